// ^DRPRI (section 6): one line for each neighbour and antenna port. Its layout is told by its length.
import type { Data } from '#shared/exchange';
import { bodyOf, splitValues } from '../../../protocols/at/syntax';
import { custom, num, pick, readValues, type Shape, type Slot } from '../../at';
import { address, cell, frequency, serial } from './values';

const measured = (name: string, label: string, unit?: string, scale?: number): Slot =>
  num(name, label, { unknown: [32767], ...(unit && { unit }), ...(scale && { scale }) });

const port = pick('port', 'Antenna port', { 1: 'Port 1', 2: 'Port 2' });
const cellId = num('cellId', 'Cell identity');
const levels = [
  measured('rssiDbm', 'RSSI', 'dBm'),
  measured('pathLossDb', 'Path loss', 'dB'),
  measured('rsrpDbm', 'RSRP', 'dBm'),
];
const reception = [
  measured('snrDb', 'SNR', 'dB'),
  num('distanceM', 'Distance', { unit: 'm', unknown: [32767] }),
  measured('txPowerDbm', 'Transmit power', 'dBm'),
  num('receivedBytes', 'Received in the period', { unit: 'bytes' }),
];
const errors = measured('errorPercent', 'Block errors in the period', '%');

const MESH = [
  cell,
  frequency,
  cellId,
  pick('oneWay', 'Direction', { 0: 'Both ways', 1: 'One way' }),
  address('address', 'IP address'),
  serial('serial', 'Neighbour'),
  port,
  ...levels,
  ...reception,
  errors,
  num('peakRate', 'Peak rate'),
  measured('txMcs', 'Modulation and coding, sent'),
  measured('txBlocks', 'Resource blocks, sent'),
  measured('rxMcs', 'Modulation and coding, received'),
  measured('rxBlocks', 'Resource blocks, received'),
  measured('cqi', 'Channel quality'),
  pick('rank', 'Rank', { 1: 'One stream', 2: 'MIMO' }),
  measured('totalErrorPercent', 'Block errors since joining', '%'),
  measured('maxSnrDb', 'Highest SNR', 'dB'),
  measured('minSnrDb', 'Lowest SNR', 'dB'),
];

// Related firmware names no neighbour. Its last values are left unread.
const rsrq = measured('rsrqDb', 'RSRQ', 'dB', 10);
const uplink = { ...frequency, name: 'uplinkMhz', label: 'Uplink frequency' };
const sent = num('sentBytes', 'Sent in the period', { unit: 'bytes' });
const LAYOUTS: Record<number, Slot[]> = {
  25: MESH,
  20: [port, frequency, cellId, ...levels, rsrq, ...reception, sent, errors],
  22: [port, cell, frequency, cellId, ...levels, uplink, ...reception, sent, errors],
};

/** Null for a layout that is not known: read by the wrong one, a path loss would pass for a level. */
function readMeasurement(line: string): Data | null {
  const values = splitValues(bodyOf(line));
  const slots = LAYOUTS[values.length];
  if (!slots) return null;
  const data = readValues(slots, values, 'IRA');
  const named = slots === MESH ? data.serial !== null : !values.some((value) => value.includes('.'));
  return named && typeof data.port === 'number' && data.port <= 2 ? data : null;
}

export const measurement: Shape = custom([...MESH, rsrq, uplink, sent], ({ lines }) => readMeasurement(lines[0] ?? ''));

export const measurements: Shape = custom(
  [
    { name: 'measurements', label: 'Measurements', fields: measurement.fields },
    { name: 'notUnderstood', label: 'Lines of unknown layout' },
  ],
  ({ lines }) => {
    // With nothing to report, some firmware answers with the state of its switch.
    const read = lines.filter((line) => line.includes(',')).map((line) => ({ line, data: readMeasurement(line) }));
    return {
      measurements: read.flatMap(({ data }) => data ?? []),
      notUnderstood: read.flatMap(({ line, data }) => (data ? [] : [line])),
    };
  },
);
