import { action, attribute, command } from './builders';
import {
  coded,
  count,
  day,
  flag,
  group,
  mapped,
  measure,
  moment,
  optional,
  percent,
  phrase,
  quoted,
  remark,
  shaped,
  split,
  text,
  timeOfDay,
  word,
} from './cells';
import { repeaterId, restart, versions } from './common';
import { either, oneLine } from './replies';

const CLOCK_CHANGE =
  'A heartbeat is sent at once, the traffic logs are cleared, and unacknowledged alarms are sent all over again.';

/** `127 days, 4:08.55`. */
const spelledUptime = mapped(text('Uptime'), (spelled) => {
  const parts = /^(?:(\d+) days?, )?(\d+):(\d\d)[.:](\d\d)$/.exec(spelled);
  const [days = 0, hours = 0, minutes = 0, seconds = 0] = parts?.slice(1).map((part) => Number(part ?? 0)) ?? [];
  return parts ? ((days * 24 + hours) * 60 + minutes) * 60 + seconds : undefined;
});

const secondsSince1970 = mapped(shaped('Time', { pattern: '\\d{1,10}' }), (seconds) =>
  seconds === null ? null : new Date(Number(seconds) * 1000).toISOString().slice(0, 19),
);

export const system = [
  attribute('DAT', {
    section: '9.2',
    summary: 'Date on the controller’s clock',
    access: 'read-write',
    value: { date: day('Date') },
    consequence: CLOCK_CHANGE,
  }),
  attribute('LTG', {
    section: '9.7',
    summary: 'Whether the site name is locked against changes',
    access: 'read-write',
    value: { locked: flag('Lock', 'Unlocked', 'Locked') },
  }),
  attribute('MDL', {
    section: '9.8',
    summary: 'Model code; a master’s ends in -M and a slave’s in -S',
    access: 'read',
    value: { model: shaped('Model', { pattern: '[!-~]+' }) },
  }),
  attribute('MDD', {
    section: '9.9',
    summary: 'The model in words',
    access: 'read',
    value: { description: text('Description') },
  }),
  attribute('MSG', {
    section: '9.10',
    summary: 'Event numbers of the latest alarm and of each kind of report',
    access: 'read',
    value: {
      alarm: count('Latest alarm'),
      heartbeat: count('Latest heartbeat'),
      utilization: count('Latest utilization report'),
      location: count('Latest location report'),
    },
  }),
  attribute('RID', {
    section: '9.11',
    summary: 'The ID by which the element manager knows this unit',
    access: 'read-write',
    value: { id: repeaterId('Repeater ID') },
    consequence: 'If an element manager knows this unit, its database is corrupted and it stops monitoring the unit.',
  }),
  attribute('SCN', {
    section: '9.12',
    summary: 'Counts of open alarms, nodes in error and log entries',
    access: 'read',
    value: {
      openAlarms: count('Open alarms'),
      nodesInError: count('Nodes in error'),
      unacknowledged: count('Unacknowledged alarms'),
      logEntries: count('Log entries'),
    },
  }),
  attribute('SHW', {
    section: '9.13',
    summary: 'Which inputs, door switch and relay this unit has',
    access: 'read',
    value: {
      fitted: split(
        '',
        group('Fitted', {
          EX1: flag('Input 1'),
          EX2: flag('Input 2'),
          EX3: flag('Input 3'),
          EX4: flag('Input 4'),
          DOO: flag('Door switch'),
          RLY: flag('Relay'),
        }),
      ),
    },
  }),
  attribute('SIS', {
    section: '9.14',
    summary: 'Serial numbers, hardware versions and first start of the controller and its equipment',
    keywords: ['serial number'],
    access: 'read',
    value: {
      boot: quoted('Boot loader'),
      controllerSerial: word('Controller serial number'),
      controllerHardware: word('Controller hardware'),
      serial: word('Equipment serial number'),
      article: word('Article number'),
      controllerInitializedAt: moment('Controller first started'),
      initializedAt: moment('Equipment first started'),
      factory: remark('Factory note'),
    },
  }),
  attribute('SIT', {
    section: '9.15',
    summary: 'When the controller was first started',
    access: 'read',
    key: { format: optional(coded('Format', { '-N': 'Seconds since 1970' })) },
    reply: either(oneLine({ time: moment('Time') }), oneLine({ time: secondsSince1970 })),
  }),
  attribute('SPC', {
    section: '9.16',
    summary: 'Processor load, memory and disk use',
    access: 'read',
    value: {
      load: measure('Load now', { min: 0 }),
      load5Min: measure('Load over 5 minutes', { min: 0 }),
      load15Min: measure('Load over 15 minutes', { min: 0 }),
      memoryPercent: percent('Memory'),
      systemDiskPercent: percent('System disk'),
      firmwareDiskPercent: percent('Firmware disk'),
      tempDiskPercent: percent('Temporary disk'),
      openAlarms: count('Open alarms'),
      logEntries: count('Alarm log entries'),
      heartbeatEntries: count('Heartbeat log entries'),
      reserved: remark('Reserved'),
    },
  }),
  attribute('SUT', {
    section: '9.17',
    summary: 'Time since the controller started',
    keywords: ['uptime'],
    access: 'read',
    key: { format: optional(coded('Format', { '-F': 'Days, hours, minutes and seconds' })) },
    reply: either(oneLine({ uptimeS: count('Uptime', 's') }), oneLine({ uptimeS: spelledUptime })),
  }),
  attribute('SWV', {
    section: '9.18',
    summary: 'The three firmware versions that are running',
    access: 'read',
    value: versions,
  }),
  attribute('TAG', {
    section: '9.19',
    summary: 'The site’s name',
    notes: 'Refused while LTG locks it. Runs of spaces survive only inside double quotes.',
    access: 'read-write',
    value: { tag: phrase('Name', 30) },
  }),
  attribute('TIM', {
    section: '9.20',
    summary: 'Time on the controller’s clock',
    access: 'read-write',
    value: { time: timeOfDay('Time') },
    consequence: CLOCK_CHANGE,
    readBack: false,
  }),
  action('RHW', {
    section: '9.21',
    summary: 'Resets every active module',
    consequence: 'Radio modules restart, and service drops for a moment.',
  }),
  action('RSR', { section: '9.22', summary: 'Restarts the controller’s software', ...restart() }),
  command('SYSADMIN', {
    section: '9.24',
    summary: 'Becomes system administrator, after asking for that password; EXIT leaves',
    elevates: true,
  }),
  command('REBOOT', {
    section: '9.25',
    summary: 'Reboots the controller',
    notes: 'Needs SYSADMIN first.',
    ...restart('', 'By the manual, RF is not affected.'),
    spellings: ['REB', 'REBO', 'REBOO', 'ACT REBOOT'],
  }),
  attribute('GPS LOCATION', {
    section: '17.2.1',
    summary: 'Where the unit is, in WGS84 degrees',
    access: 'read',
    reply: either(
      oneLine({
        location: split(
          ';',
          group('Location', {
            latitude: measure('Latitude', { min: -90, max: 90, unit: '°' }),
            longitude: measure('Longitude', { min: -180, max: 180, unit: '°' }),
          }),
        ),
      }),
      oneLine({ location: mapped(word('Location'), (word) => (word === null ? null : undefined)) }),
    ),
  }),
  attribute('GPS SUPPORT', {
    section: '17.2.2',
    summary: 'Whether the unit has a GPS receiver',
    access: 'read',
    value: { supported: flag('Has GPS') },
  }),
  attribute('GPS CONFIG', {
    section: '17.2.3',
    summary: 'Whether alarms and heartbeats carry the position',
    access: 'read-write',
    value: { enabled: flag('Position in reports', 'Off', 'On') },
  }),
];
