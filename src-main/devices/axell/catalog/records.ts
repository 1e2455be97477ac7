// The entries of the alarm and heartbeat logs (6.10, 8.1), and an alarm source's set-up (6.8).
import {
  type Cell,
  coded,
  flag,
  group,
  mapped,
  moment,
  optional,
  quoted,
  type RecordOf,
  shaped,
  whole,
  word,
} from './cells';

export const SETTABLE_SEVERITIES = { CR: 'Critical', MA: 'Major', MI: 'Minor', WA: 'Warning' };
export const ALARM_CLASSES = {
  CO: 'Communication',
  EN: 'Environment',
  QS: 'Quality of service',
  PR: 'Processing',
  EQ: 'Equipment',
};

const SEVERITY_WORDS = {
  CR: 'critical',
  MA: 'major',
  MI: 'minor',
  WA: 'warning',
  ID: 'indeterminate',
  CL: 'cleared',
} as const;

/** A value without which the record means nothing. */
export function needed<T>(inner: Cell<T | null>): Cell<T> {
  return mapped(inner, (value) => value ?? undefined);
}

const severity = mapped(coded('Severity', { ...SETTABLE_SEVERITIES, ID: 'Indeterminate', CL: 'Cleared' }), (code) =>
  code ? SEVERITY_WORDS[code] : undefined,
);

export const alarmClass = coded('Class', ALARM_CLASSES);
export const alarmCode = shaped('Alarm source', { pattern: '[A-Za-z][A-Za-z0-9]{1,7}', expects: 'a code such as DOO' });

/** Only a master's records start with a node number, which is too short to be a time. */
const originatingNode = optional(
  mapped(shaped('Node', { pattern: '\\d{1,3}' }), (node) => (node ? Number(node) : undefined)),
);

/** A node's own sentence may hold quotes, so it runs to the last quote before the fields that follow it. */
const alarmText: Cell<string> = {
  ...quoted('Text'),
  read(words) {
    const [all, text] = /^"(.*?)"(?=(?:\s+"[^"]*"|\s+-)?\s+\S+\s+\S+$)/.exec(words.ahead) ?? [];
    if (all === undefined) return undefined;
    words.skip(all);
    return text;
  },
};

/** In the format, but missing from the manual's own dump: it is there if three words are left. */
const position: Cell<string | null> = {
  ...quoted('GPS position'),
  read: (words) => (/^\S+\s+\S+$/.test(words.ahead) ? null : words.next()?.replace(/^-$/, '') || null),
};

const alarmCells = {
  node: originatingNode,
  time: moment('Time'),
  event: needed(whole('Event')),
  code: needed(alarmCode),
  hardware: word('Hardware'),
  position: word('Position'),
  inError: flag('In error'),
  severity,
  class: alarmClass,
  acknowledged: flag('Acknowledged'),
  retransmissionsLeft: whole('Retransmissions left'),
  deliveredAt: moment('Delivered'),
  text: alarmText,
  gps: position,
  destination: whole('Destination', { min: 0, max: 8 }),
  raisedBy: whole('Event that raised it'),
};

export type AlarmRecord = RecordOf<typeof alarmCells>;
export const alarmRecord = group('Alarm', alarmCells);
export const numberedAlarmRecord = group('Alarm', { logItem: whole('Log entry'), ...alarmCells });

const heartbeatCells = {
  node: originatingNode,
  time: moment('Time'),
  event: needed(whole('Event')),
  retransmissionsLeft: whole('Retransmissions left'),
  deliveredAt: moment('Delivered'),
  message: quoted('Message'),
  destination: whole('Destination', { min: 0, max: 8 }),
};

export type HeartbeatRecord = RecordOf<typeof heartbeatCells>;
export const heartbeatRecord = group('Heartbeat', heartbeatCells);

export const sourceCells = {
  mode: coded('Reporting', {
    0: 'Sent',
    1: 'Not sent',
    2: 'Sent, and trips the relay',
    3: 'Not sent, but trips the relay',
    4: 'Disabled: always reads OK',
  }),
  acknowledge: coded('Acknowledgement', { 0: 'Required', 1: 'Not required' }),
  thresholds: {
    ...coded('Thresholds in use', { 1: 'Both', 2: 'Lower', 3: 'Upper', 4: 'None' }),
    help: 'Leave this as it is: it decides how the source is measured.',
  },
  lower: { ...whole('Lower threshold'), help: 'In the source’s own unit. Temperatures are in tenths of a degree.' },
  upper: whole('Upper threshold'),
  delayS: whole('Delay', { min: 0, unit: 's' }),
};
