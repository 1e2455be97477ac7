// What a controller sends to the element manager or by SMS: alarms (6.1) and heartbeats (chapter 16).
import {
  type Cell,
  flag,
  group,
  mapped,
  type RecordOf,
  readAll,
  remark,
  shaped,
  text,
  whole,
  word,
} from './catalog/cells';
import { repeaterId } from './catalog/common';
import { alarmClass, alarmCode, needed, severity } from './catalog/records';
import { momentOf } from './catalog/words';

/** Messages put the date first, unlike the logs. */
const sentAt: Cell<string> = mapped(group('Time', { date: word('Date'), time: word('Time') }), ({ date, time }) =>
  momentOf(time ?? '', date ?? ''),
);

const sender = { repeaterId: needed(repeaterId('Repeater ID')), number: needed(whole('Message number')) };

const alarmCells = {
  ...sender,
  kind: mapped(needed(shaped('Kind', { pattern: 'ALARM' })), () => 'alarm' as const),
  time: sentAt,
  code: needed(alarmCode),
  severity,
  class: alarmClass,
  inError: flag('In error'),
  hardware: word('Hardware'),
  position: word('Position'),
  text: mapped(remark('Text'), (words) => words ?? ''),
};

const heartbeatCells = {
  ...sender,
  kind: mapped(needed(shaped('Kind', { pattern: 'STATE' })), () => 'heartbeat' as const),
  time: sentAt,
  /** Laid out by each model's own manual, unless it starts with `DYN`. */
  report: text('Report'),
};

export type AlarmMessage = RecordOf<typeof alarmCells>;

export interface HeartbeatMessage extends RecordOf<typeof heartbeatCells> {
  /** The keys of a dynamic heartbeat, such as `LOC` and `IP`. Empty for a model's own. */
  values: Record<string, string>;
}

/** Null for any other text. */
export function parseAxellMessage(message: string): AlarmMessage | HeartbeatMessage | null {
  const line = message.replace(/[\r\n]+/g, ' ');
  const alarm = readAll(group('Alarm', alarmCells), line);
  if (alarm) return alarm;
  const heartbeat = readAll(group('Heartbeat', heartbeatCells), line);
  if (!heartbeat) return null;
  const pairs = /^DYN\b/.test(heartbeat.report) ? [...heartbeat.report.matchAll(/(\w+)=(\S*)/g)] : [];
  return { ...heartbeat, values: Object.fromEntries(pairs.map(([, key, value]) => [key, value])) };
}
