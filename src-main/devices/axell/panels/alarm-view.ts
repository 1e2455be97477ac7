// An alarm record as the Alarms panel shows it.
import { counted } from '#shared/format';
import type { Alarm, Fact } from '#shared/model/site';
import { describeProblem } from '#shared/problem';
import type { Reading } from '../../kit/query';
import { guideTo } from '../../sms/alarm-guide';
import { ALARM_CLASSES, type AlarmRecord } from '../catalog/records';
import type { Unit } from '../roster';
import { spaced } from './facts';

const LOGIN_CODES = ['VLI', 'LGO'];

export const keyOf = (node: number, event: number): string => `${node}/${event}`;

export function deliveryOf({
  deliveredAt,
  retransmissionsLeft,
}: Pick<AlarmRecord, 'deliveredAt' | 'retransmissionsLeft'>): string {
  if (deliveredAt) return `Delivered ${spaced(deliveredAt)}`;
  if (retransmissionsLeft === null) return 'Not delivered';
  return retransmissionsLeft > 0
    ? `Not delivered yet, ${counted(retransmissionsLeft, 'try', 'tries')} left`
    : 'Not delivered, no tries left';
}

interface Placed {
  key: string;
  node: string;
  /** The log holds one copy for each destination (7.1). */
  copies: [AlarmRecord, ...AlarmRecord[]];
  /** The key of the raise, for a clear. */
  raisedBy?: string;
  raw?: string;
}

export function alarmView({ key, node, copies, raisedBy, raw }: Placed): Alarm {
  const [{ event, code, severity, time, text, hardware, position, gps, class: kind }] = copies;
  const guide = guideTo(code, text);
  const cleared = severity === 'cleared';
  const where = { Hardware: hardware, [guide.notice ? 'User or position' : 'Position']: position, 'GPS position': gps };
  const details: Fact[] = [
    { id: 'class', label: 'Class', text: kind && ALARM_CLASSES[kind] },
    ...Object.entries(where).flatMap(([label, value]) => (value ? { id: label, label, text: value } : [])),
    ...copies.map((copy, at) => ({
      id: `delivery${at + 1}`,
      label: copies.length > 1 ? `Report ${at + 1}` : 'Report',
      text: deliveryOf(copy),
    })),
  ];
  const told = copies.every(({ acknowledged }) => acknowledged !== null);
  return {
    key,
    node,
    event,
    sequence: event,
    code,
    severity,
    time,
    text,
    title: cleared ? (guide.cleared ?? `${guide.title}: cleared`) : guide.title,
    ...(!cleared && { advice: guide.advice }),
    ...(!guide.notice && { condition: raisedBy ?? key }),
    ...(LOGIN_CODES.includes(code) && { login: true }),
    ...(told && { acknowledged: copies.every(({ acknowledged }) => acknowledged) }),
    details,
    raw,
  };
}

/** Stands in for a record that is there but cannot be read, so that it is not taken for none. */
export function unreadableAlarm(key: string, node: string | null, { raw, problem }: Partial<Reading<unknown>>): Alarm {
  return {
    key,
    node,
    event: null,
    code: '?',
    severity: 'indeterminate',
    time: null,
    text: raw || (problem?.message ?? ''),
    title: 'Alarm that could not be read',
    advice: problem
      ? describeProblem(problem)
      : 'The record was not understood. If it differs each time it is read, check the cable for noise.',
    raw,
  };
}

export const IN_ERROR = {
  title: 'In error, though no alarm is listed',
  advice: 'Its master’s list may be behind. Type ACT AAS and the node’s serial number, or connect to the node itself.',
};

/** Stands in for the alarms of a unit that is known to have some, so that it is not taken for healthy. */
export function unlistedAlarm({ id, number }: Pick<Unit, 'id' | 'number'>): Alarm {
  const blank = { event: null, code: '?', severity: 'indeterminate', time: null, text: '' } as const;
  return { key: `in-error/${number}`, node: id, ...blank, ...IN_ERROR };
}
