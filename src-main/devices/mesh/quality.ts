// What a measurement says of a link. The limits are rules of thumb from LTE, whose air interface these radios use.
import type { Grade, Signal } from '#shared/model/site';
import type { Measured } from './catalog/measurements';

/** One neighbour on one antenna port. */
export interface Measurement {
  source: string;
  channel: string;
  data: Measured;
  raw: string;
  at: number;
}

/** One neighbour, by channel. */
export type Heard = ReadonlyMap<string, Measurement>;
export type Quantity = Exclude<keyof Measured, 'serial' | 'address'>;

interface Metric extends Pick<Signal, 'metric' | 'label' | 'unit' | 'scale'> {
  key: Quantity;
  /** Where excellent, good and fair end. */
  limits?: [number, number, number];
}

const RSRP: Metric = {
  metric: 'rsrp',
  key: 'rsrpDbm',
  label: 'RSRP',
  unit: 'dBm',
  scale: [-125, -60],
  limits: [-80, -90, -100],
};
const SNR: Metric = { metric: 'snr', key: 'snrDb', label: 'SNR', unit: 'dB', scale: [-10, 30], limits: [20, 13, 0] };
const ERRORS: Metric = {
  metric: 'errorRate',
  key: 'errorPercent',
  label: 'Error rate',
  unit: '%',
  scale: [50, 0],
  limits: [2, 5, 10],
};

const METRICS: Metric[] = [
  RSRP,
  SNR,
  { metric: 'rssi', key: 'rssiDbm', label: 'RSSI', unit: 'dBm', scale: [-110, -44], limits: [-65, -75, -85] },
  { metric: 'pathLoss', key: 'pathLossDb', label: 'Path loss', unit: 'dB', scale: [150, 60] },
  { metric: 'distance', key: 'distanceM', label: 'Distance', unit: 'm' },
  ERRORS,
  // The manual does not say how long a period is, so this is not turned into a rate.
  { metric: 'throughput', key: 'receivedBytes', label: 'Throughput', unit: 'B/report' },
];

const GRADES: Grade[] = ['excellent', 'good', 'fair', 'poor'];
/** An alarm clears only this far back inside its limit, so that a link on the edge does not flap. */
const MARGIN = 3;

/** How far `value` is on the good side of `limit`. */
function headroom(metric: Metric, value: number, limit: number): number {
  return metric === ERRORS ? limit - value : value - limit;
}

function gradeOf(metric: Metric, value: number | null): Grade | undefined {
  if (value === null || !metric.limits) return undefined;
  return GRADES[metric.limits.filter((limit) => headroom(metric, value, limit) < 0).length];
}

/** The highest on any port: a link lives on its better antenna. */
export function highest(heard: Heard, key: Quantity): number | null {
  let most: number | null = null;
  for (const measurement of heard.values()) {
    const value = measurement.data[key] ?? null;
    if (value !== null && (most === null || value > most)) most = value;
  }
  return most;
}

function isPoor(heard: Heard, metric: Metric, already: boolean): boolean {
  const value = highest(heard, metric.key);
  return value !== null && headroom(metric, value, metric.limits?.[2] ?? 0) < (already ? MARGIN : 0);
}

export const isWeak = (heard: Heard, already: boolean): boolean =>
  isPoor(heard, RSRP, already) || isPoor(heard, SNR, already);
export const isLossy = (heard: Heard, already: boolean): boolean => isPoor(heard, ERRORS, already);

/** The worse of its level and its signal to noise. */
export function linkGrade(heard: Heard): Grade | undefined {
  const grades = [RSRP, SNR].map((metric) => gradeOf(metric, highest(heard, metric.key)));
  return GRADES.findLast((grade) => grades.includes(grade));
}

export function signalsOf(measurement: Measurement): Signal[] {
  const { source, channel, raw } = measurement;
  return METRICS.map((known) => {
    const { metric, label, unit, scale } = known;
    const value = measurement.data[known.key] ?? null;
    const signal: Signal = { source, metric, channel, label, unit, value };
    const grade = gradeOf(known, value);
    if (grade) signal.grade = grade;
    if (scale) signal.scale = scale;
    if (value === null && raw) signal.raw = raw;
    return signal;
  });
}
