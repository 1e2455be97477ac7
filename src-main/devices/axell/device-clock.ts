import type { Reading } from '../kit/query';
import type { ReplyOf } from './catalog';
import { duration } from './panels/facts';

const DAY_S = 86_400;
/** Further out than this, an alarm's time can no longer be matched with other equipment's logs. */
export const CLOCK_TOLERANCE_S = 120;

export interface DeviceClock {
  /** With no zone, as the device keeps it. */
  time: string;
  /** How far it is ahead of the laptop's local time. */
  offsetS: number;
}

/** Joins DAT and TIM, between which midnight may have passed. */
export function clockOf(date: Reading<ReplyOf<'DAT'>>, time: Reading<ReplyOf<'TIM'>>): DeviceClock | undefined {
  if (!date.data?.date || !time.data?.time) return undefined;
  return clockAt({ date: date.data.date, at: date.at }, { time: time.data.time, at: time.at });
}

export function clockAt(date: { date: string; at: number }, time: { time: string; at: number }): DeviceClock {
  // The device drops the fraction of its second.
  const ofDayS = Date.parse(`1970-01-01T${time.time}Z`) / 1000 + 0.5;
  const midnights = -Math.floor((ofDayS - (time.at - date.at) / 1000) / DAY_S);
  const deviceS = Date.parse(date.date) / 1000 + midnights * DAY_S + ofDayS;
  const laptopS = time.at / 1000 - new Date(time.at).getTimezoneOffset() * 60;
  return { time: new Date(deviceS * 1000).toISOString().slice(0, 19), offsetS: Math.trunc(deviceS - laptopS) || 0 };
}

/** Completes "The clock is ...". */
export function describeOffset(offsetS: number): string {
  if (Math.abs(offsetS) <= 2) return 'in step with the laptop';
  return `${duration(Math.abs(offsetS))} ${offsetS > 0 ? 'ahead of' : 'behind'} the laptop`;
}
