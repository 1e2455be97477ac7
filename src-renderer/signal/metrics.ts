import type { Signal } from '#shared/model/site';
import { rankOf } from '../ui/severity';

/** The series that share a plot. */
export interface Metric {
  name: string;
  label: string;
  unit: string;
  signals: Signal[];
}

export function metricsOf(signals: readonly Signal[]): Metric[] {
  const metrics = new Map<string, Metric>();
  for (const signal of signals.toSorted((a, b) => Number(b.leads ?? false) - Number(a.leads ?? false))) {
    const { metric: name, label, unit } = signal;
    const metric = metrics.get(name) ?? { name, label, unit, signals: [] };
    metrics.set(name, metric);
    metric.signals.push(signal);
  }
  return [...metrics.values()];
}

/** Where a value stands on its gauge: 0 at the worst end, 1 at the best. */
export function fractionOf(value: number, [worst, best]: readonly [number, number]): number {
  return Math.min(1, Math.max(0, (value - worst) / (best - worst) || 0));
}

/** Grows as the value gets better. Without a scale, more is better. */
export function meritOf({ scale }: Pick<Signal, 'scale'>, value: number): number {
  return scale && scale[1] < scale[0] ? -value : value;
}

/** The known value with the worst grade, and of those the worst. */
export function worstOf(signals: readonly Signal[]): Signal | undefined {
  const merit = (signal: Signal): number => meritOf(signal, signal.value ?? signal.belowDetection ?? 0);
  return signals
    .filter(({ value, grade }) => value !== null || grade)
    .sort((a, b) => rankOf(a.grade) - rankOf(b.grade) || merit(a) - merit(b))[0];
}
