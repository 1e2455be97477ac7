// ^DRPRI (section 6): one line for each neighbour and antenna port. Its layout is told by its length.
import { bodyOf, splitValues } from '../../../protocols/at/syntax';
import { custom, num, readValues, type Slot } from '../../at';
import type { DataOf } from '../../at/slots';
import { address, cell, coded, frequency, megahertz, serial } from './values';

/** The radio's mark for an invalid value, 32767, lies outside every range. */
const measured = <N extends string>(name: N, label: string, min: number, max: number, unit?: string): Slot<N, number> =>
  num(name, label, { min, max, ...(unit && { unit }) });

const port = coded('port', 'Antenna port', { 1: 'Port 1', 2: 'Port 2' });
const cellId = num('cellId', 'Cell identity');
const levels = [
  measured('rssiDbm', 'RSSI', -141, -44, 'dBm'),
  measured('pathLossDb', 'Path loss', 0, 191, 'dB'),
  measured('rsrpDbm', 'RSRP', -141, -44, 'dBm'),
];
const reception = [
  measured('snrDb', 'SNR', -50, 50, 'dB'),
  measured('distanceM', 'Distance', 0, 5000, 'm'),
  measured('txPowerDbm', 'Transmit power', -50, 50, 'dBm'),
  // The manual's upper limit is damaged, and its own example exceeds it.
  num('receivedBytes', 'Received in the period', { min: 0, unit: 'bytes' }),
];
const errors = measured('errorPercent', 'Block errors in the period', 0, 100, '%');

const MESH = [
  cell,
  frequency,
  cellId,
  coded('oneWay', 'Direction', { 0: 'Both ways', 1: 'One way' }),
  address('address', 'IP address'),
  serial('serial', 'Neighbour'),
  port,
  ...levels,
  ...reception,
  errors,
  num('peakRate', 'Peak rate'),
  measured('txMcs', 'Modulation and coding, sent', 0, 29),
  measured('txBlocks', 'Resource blocks, sent', 6, 100),
  measured('rxMcs', 'Modulation and coding, received', 0, 29),
  measured('rxBlocks', 'Resource blocks, received', 6, 100),
  measured('cqi', 'Channel quality', 1, 15),
  coded('rank', 'Rank', { 1: 'One stream', 2: 'MIMO' }),
  measured('totalErrorPercent', 'Block errors since joining', 0, 100, '%'),
  measured('maxSnrDb', 'Highest SNR', -40, 40, 'dB'),
  measured('minSnrDb', 'Lowest SNR', -40, 40, 'dB'),
];

// Related firmware names no neighbour. Its last values are left unread.
const rsrq = num('rsrqDb', 'RSRQ', { unit: 'dB', scale: 10, unknown: [32767] });
const uplink = megahertz('uplinkMhz', 'Uplink frequency');
const sent = num('sentBytes', 'Sent in the period', { unit: 'bytes' });
const EVERY = [...MESH, rsrq, uplink, sent];
const LAYOUTS: Record<number, typeof EVERY> = {
  25: MESH,
  20: [port, frequency, cellId, ...levels, rsrq, ...reception, sent, errors],
  22: [port, cell, frequency, cellId, ...levels, uplink, ...reception, sent, errors],
};

/** No layout has every value. */
export type Measured = Partial<DataOf<(typeof EVERY)[number]>>;

/** Null for a layout that is not known: read by the wrong one, a path loss would pass for a level. */
export function readMeasurement(line: string): Measured | null {
  const values = splitValues(bodyOf(line));
  const slots = LAYOUTS[values.length];
  if (!slots) return null;
  const data = readValues(slots, values, 'IRA');
  const named = slots === MESH ? data.serial !== null : !values.some((value) => value.includes('.'));
  return named && data.port !== null ? data : null;
}

export const measurement = custom(EVERY, ({ lines }) => readMeasurement(lines[0] ?? ''));

export const measurements = custom(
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
