// 27.007, 12.2: the SIM's own applications.
import { anyOf, at, caution, flag, octets, optional, pick, rows, topic, urc } from '../../at';
import { SIM_MS } from './values';

export const TOOLKIT = 'The SIM acts on it, and may send messages or place calls.';

const cardState = pick('state', 'Card', {
  0: 'Starting',
  1: 'Waiting for the profile',
  2: 'Profile taken, still starting',
  3: 'Waiting for its PIN',
  4: 'Active',
});
const activation = [cardState, flag('laterProfile', 'Takes a profile after start-up')];
const STORAGES = { 0: 'Terminal', 1: 'Modem' };
const storage = pick('storage', 'Profile', {
  ...STORAGES,
  2: "Modem's default",
  3: 'Card',
  4: "The card's service table",
  5: 'Facilities that only the modem may have',
});
const profile = octets('profile', 'Facilities');
const profiles = rows('profiles', 'Profiles', [storage, profile]);

export const toolkitEntries = topic('SIM toolkit', [
  at('+CUSATA', {
    summary: 'Start the toolkit, or ask how far the card is',
    run: activation,
    set: {
      params: [
        pick('activation', 'Do', {
          0: 'Only ask',
          1: "Enable the terminal's facilities",
          2: "Send the modem's profile",
          3: 'Send both profiles',
        }),
      ],
      reply: activation,
    },
  }),
  at('+CUSATD', {
    summary: 'Which toolkit profile the card gets at start-up',
    set: optional(
      pick('download', 'Profile', {
        0: "The modem's default",
        1: "The terminal's and the modem's",
        2: 'None until +CUSATA',
      }),
      flag('reporting', 'Reports'),
    ),
    read: true,
    cautions: [
      caution('At the next start the SIM waits for the terminal, and the modem may stay off the network.', {
        download: anyOf(1, 2),
      }),
    ],
  }),
  at('+CUSATE', {
    summary: 'Send a toolkit envelope to the card',
    timeoutMs: SIM_MS,
    set: {
      params: [octets('envelope', 'Envelope', { minLength: 2 })],
      reply: [octets('response', 'Answer'), pick('busy', 'Card', { 0: 'Done', 1: 'Busy', 2: 'Busy after retries' })],
    },
    answers: ['+CUSATE2'],
    cautions: [caution(TOOLKIT)],
  }),
  at('+CUSATR', {
    summary: 'Read the toolkit profiles',
    run: profiles,
    set: { params: [storage], reply: profiles, risk: 'read' },
  }),
  at('+CUSATT', {
    summary: "Answer the card's last toolkit command",
    timeoutMs: SIM_MS,
    // It carries what the user typed when the card asked for a code.
    set: [octets('response', 'Terminal response', { minLength: 2, secret: true })],
    cautions: [caution(TOOLKIT)],
  }),
  at('+CUSATW', {
    summary: 'Write a toolkit profile, or reset them',
    run: true,
    set: {
      params: [pick('storage', 'Profile', STORAGES), ...optional(profile)],
      reply: [
        pick('storage', 'In conflict with', { ...STORAGES, 5: "The modem's own facilities" }),
        octets('conflict', 'Conflicts'),
      ],
    },
    cautions: [
      caution('The stored toolkit profile is replaced. A SIM that relies on it may stop working at the next start.'),
    ],
  }),
  urc('+CUSATS', 'The card has come further in its start-up', [cardState]),
  urc('+CUSATP', 'The card has a toolkit command for the terminal', [octets('command', 'Command')]),
  urc('+CUSATEND', 'The toolkit session has ended'),
]);
