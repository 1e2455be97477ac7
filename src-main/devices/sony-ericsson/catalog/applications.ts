import { anyOf, at, caution, type FormSpec, flag, num, optional, pick, rows, type Slot, str, urc } from '../../at';
import { ensemble, more, stored, supports } from './common';

const MAIL = {
  0: 'New message',
  1: 'Inbox (text Y fetches mail)',
  2: 'Outbox',
  3: 'Drafts',
  4: 'Attach a picture',
  5: 'Attach a sound',
  6: 'Attach a video',
  7: 'Attach a vCard',
  8: 'Attach a vCalendar',
};

const APPLICATIONS: [code: number, label: string, functions: Record<number, string>][] = [
  [
    0,
    'Messages',
    {
      0: 'New SMS',
      1: 'Inbox',
      2: 'Unsent',
      3: 'New template',
      4: 'Sent',
      5: 'New SMS to the contact in the second text',
      6: 'New SMS laid out for email',
      7: 'New SMS laid out for the web',
      8: 'Add a picture',
      9: 'Add a melody',
    },
  ],
  [
    1,
    'Phonebook',
    {
      0: 'New number',
      1: 'Find and call',
      2: 'Find and edit',
      3: 'New voice label',
      4: 'New group',
      5: 'New email address',
    },
  ],
  [2, 'Email', { ...MAIL, 9: 'Attach a URL' }],
  [
    3,
    'Browser',
    {
      0: 'Enter an address',
      1: 'Go to an address',
      2: 'New bookmark',
      3: 'Edit the home page',
      4: 'Home page',
      5: 'Last page',
    },
  ],
  [4, 'Calendar', { 0: 'New appointment', 1: 'New task', 2: 'Tasks', 3: 'Today', 4: 'Week', 5: 'Month' }],
  [6, 'MMS', { ...MAIL, 9: 'Attach a vNote', 10: 'Attach a theme' }],
  [7, 'Notes', { 0: 'New note', 1: 'List' }],
  [8, 'Pictures', { 0: 'Show full screen', 1: 'Thumbnails of a folder', 2: 'Delete', 255: 'Close' }],
  [9, 'Sounds', { 0: 'Play a file', 255: 'Close' }],
  [10, 'Camera', { 0: 'Start' }],
  [11, 'Media player', { 0: 'Play a file' }],
];

const CONSEQUENCES: Record<string, string> = {
  Browser: 'Going to a page opens a data connection, which may be charged.',
  Pictures: 'A deleted picture cannot be brought back.',
};

/** The first value of a form that is told from its fellows by it. */
const only = <N extends string>(name: N, label: string, code: number, words: string) =>
  pick(name, label, { [code]: words }, { initial: String(code) });

const applicationForms = APPLICATIONS.map(([code, label, functions]) => {
  const attaches = label === 'Email' || label === 'MMS';
  const consequence = CONSEQUENCES[label];
  return {
    label,
    params: [
      only('application', 'Application', code, label),
      ...optional(pick('function', 'Function', functions), str('text', 'Text, name or path')),
      attaches
        ? more('Attachments', '\\d+,"[^"]*"', '4,"//filesystem/pictures/mast.jpg"')
        : str('text2', 'Second text', { optional: true }),
    ],
    ...(consequence && { consequence }),
    ...(attaches && { cautions: [caution('Fetches mail, which may be charged.', { function: anyOf(1), text: 'Y' })] }),
  };
});

function java(code: number, label: string, params: Slot[], spec: FormSpec = {}): FormSpec {
  return { label, params: [only('action', 'Action', code, label), ...params], ...spec };
}

const applicationId = num('id', 'Application ID', { min: 0 });
const suiteId = num('suite', 'Suite ID', { min: 0 });
const javaList: FormSpec = {
  risk: 'read',
  reply: rows('applications', 'Applications', [str('name', 'Name'), applicationId]),
};

const mime = str('application', 'Application', {
  initial: 'application/SEMC.audioplayer',
  help: 'A MIME type. After application/SEMC. come audioplayer, audiorecorder, FMtuner, TV, videoplayer, videorecorder, imageviewer or imagerecorder.',
});
const applicationState = [mime, pick('state', 'State', { 0: 'Stopped', 1: 'Running', 2: 'Running, minimised' })];
const applicationAction = pick('action', 'Action', { 0: 'Stop', 1: 'Start', 2: 'Start minimised' });
const bookmarkAction = pick('action', 'Action', { 0: 'Delete', 1: 'Add' });

export const applications = [
  ...ensemble('S9', 'Applications', [
    at('*EAPP', {
      summary: "Open one of the phone's applications at a given screen",
      notes: 'OK means that the request was understood, and not that the application ran.',
      set: applicationForms,
      test: {
        reply: rows('applications', 'Applications', [num('code', 'Application'), str('functions', 'Functions')]),
      },
    }),
    at('*EJAVA', {
      summary: 'List, install, run or delete Java applications',
      keywords: ['midlet', 'jar'],
      timeoutMs: 30_000,
      set: [
        java(1, 'List those installed', [], javaList),
        java(5, 'List those running', [], javaList),
        java(3, 'Install', [str('path', 'JAD or JAR path', { minLength: 1 }), ...optional(str('jar', 'JAR path'))], {
          cautions: [caution('An installed application of that name is replaced.')],
        }),
        java(4, 'Run', [applicationId], { cautions: [caution('It may send data or messages, which may be charged.')] }),
        java(6, 'Stop', [suiteId], {
          cautions: [caution('What it is doing stops, and what it has not saved is lost.')],
        }),
        java(2, 'Delete', [suiteId], { consequence: 'The application and its data are deleted.' }),
      ],
    }),
  ]),
  ...ensemble('S35', 'Applications', [
    at('*SEAPP', {
      summary: 'Start or stop a media application',
      set: [mime, applicationAction],
      test: supports(applicationAction),
    }),
    at('*SEAPPIR', {
      summary: 'Report when a media application starts or stops',
      set: { params: [flag('reporting', 'Report')], reply: applicationState },
    }),
    urc('*SEAPPI', 'A media application has started or stopped', applicationState),
  ]),
  ...ensemble('S29', 'Applications', [
    stored(
      '*EWDT',
      'How long the browser waits for a page',
      [num('timeoutS', 'Download timeout', { min: 15, max: 300, unit: 's' })],
      {
        keywords: ['wap'],
      },
    ),
    stored(
      '*EWCT',
      'How long the browser waits for a data call',
      [num('timeoutS', 'Connection timeout', { min: 60, max: 300, unit: 's' })],
      {
        keywords: ['wap'],
      },
    ),
    at('*EWBA', {
      summary: 'Add, delete or count browser bookmarks',
      keywords: ['wap', 'url'],
      set: [bookmarkAction, str('url', 'Address', { minLength: 1 }), ...optional(str('title', 'Title'))],
      read: [num('bookmarks', 'Bookmarks')],
      test: supports(
        bookmarkAction,
        num('urlLength', 'Longest address'),
        num('titleLength', 'Longest title'),
        num('capacity', 'Most bookmarks'),
      ),
      cautions: [caution('The bookmark is deleted.', { action: anyOf(0) })],
    }),
  ]),
];
