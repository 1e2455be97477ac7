// +CREG, +CGREG, +CEREG and +C5GREG. Their layouts differ between the answer and the report, and between makers.
import { splitValues } from '../../../protocols/at/syntax';
import { at, custom, hex, num, optional, pick, readValues, urc } from '../../at';
import { access, bits } from './values';

export const REGISTRATION: Record<number, string> = {
  0: 'Not registered, not searching',
  1: 'Registered, home network',
  2: 'Searching',
  3: 'Registration denied',
  4: 'Unknown, or out of coverage',
  5: 'Registered, roaming',
  6: 'Registered for SMS only',
  7: 'Registered for SMS only, roaming',
  8: 'Emergency calls only',
  9: 'Registered, voice fallback not preferred',
  10: 'Registered, roaming, voice fallback not preferred',
  11: 'Attached for restricted local services only',
  80: 'Out of coverage for now',
  90: 'Not registered, the SIM has failed',
};

/** 24.008, 10.5.3.6; 24.301, 9.9.3.9; 24.501, 9.11.3.2. */
export const REJECT_CAUSES: Record<number, string> = {
  2: 'The network does not know this SIM',
  3: 'The SIM failed authentication',
  5: 'The IMEI is not accepted',
  6: 'The device is barred',
  7: 'Data service is not allowed',
  8: 'No service is allowed',
  11: 'This network is not allowed',
  12: 'This area is not allowed',
  13: 'Roaming is not allowed in this area',
  14: 'Data service is not allowed on this network',
  15: 'No suitable cell in this area',
  17: 'Network failure',
  19: 'The default data context was refused',
  22: 'The network is congested',
  27: '5G is not allowed',
  62: 'No 5G network slice is available',
  73: 'The home network does not allow this 5G network',
};

const DETAIL = { 0: 'Off', 1: 'State', 2: 'State and cell', 3: 'State, cell and cause' };
const TIMERS = { 4: 'State, cell and power saving timers', 5: 'State, cell, cause and timers' };

const place = [pick('stat', 'State', REGISTRATION), hex('area', 'Area'), hex('cell', 'Cell'), access];
const cause = [num('causeType', 'Kind of cause'), pick('cause', 'Cause', REJECT_CAUSES)];
const timers = [bits('activeTime', 'Active time', 8), bits('periodicUpdate', 'Periodic update', 8)];

/** An area is seldom as short as a state, and never comes without a cell. That is how a leading `<n>` shows. */
function leadsWithMode(values: readonly string[]): boolean {
  if (/^\d\d$/.test(values[1] ?? '') && /^(?:"|$)/.test(values[2] ?? '')) return true;
  return /^(?:0?0?\d|0?1[01])$/.test(values[1] ?? '') && (values.length !== 3 || values[2] === '');
}

/** `extras`: how many values of no interest stand between the technology and the cause. */
function read(body: string, extras: number, charset: string) {
  const values = splitValues(body);
  const n = leadsWithMode(values) ? Number(values.shift()) : null;
  // Novatel puts a routing area before the cell.
  if (/^\w{0,2},\w{3,},\d\d?$/.test(values.slice(2).join().replaceAll('"', ''))) values.splice(2, 1);
  const periods = values.slice(4).filter((value) => /^"[01]{8}"$/.test(value));
  return {
    n,
    ...readValues(place, values, charset),
    ...readValues(cause, values.slice(4 + extras), charset),
    ...readValues(timers, periods.length === 2 ? periods : [], charset),
  };
}

function stateOf(extras: number, modes: Record<number, string>) {
  const mode = pick('n', 'Reports', modes);
  const fields = [...place, ...cause, ...(4 in modes ? timers : []), mode];
  return {
    ...custom(fields, ({ bodies, charset }) => read(bodies[0] ?? '', extras, charset)),
    fit: (body: string) => Number(leadsWithMode(splitValues(body))),
  };
}

function registration<N extends string>(name: N, summary: string, extras: number, modes: Record<number, string>) {
  const state = stateOf(extras, modes);
  const keywords = ['registration', 'cell', 'roaming', 'lac', 'tac'];
  const set = optional(pick('n', 'Reports', modes));
  return [at(name, { summary, keywords, set, read: state }), urc(name, `${summary} changed`, state)];
}

export const lteRegistration = stateOf(0, { ...DETAIL, ...TIMERS });

export const registrationEntries = [
  ...registration('+CREG', 'Registration for calls and SMS', 0, DETAIL),
  ...registration('+CGREG', 'Registration for 2G and 3G data', 1, { ...DETAIL, ...TIMERS }),
  ...registration('+CEREG', 'Registration on LTE', 0, { ...DETAIL, ...TIMERS }),
  ...registration('+C5GREG', 'Registration on 5G', 2, DETAIL),
];
