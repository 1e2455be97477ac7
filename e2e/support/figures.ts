// A benchmark is a vitest test in e2e/bench/*.bench.ts, or a Playwright one in e2e/bench/*.spec.ts, that reports figures.
import { appendFileSync } from 'node:fs';

export interface Figure {
  /** "Alarm log of 2,000 entries at 9600 baud". */
  name: string;
  /** What was measured, and what it is set against in the same run: "251 s", "wire time 231 s". */
  measured: string;
  baseline?: string;
  /** The number that the target applies to, usually their ratio, and its unit: `×`, `%`, `ms`. */
  value: number;
  unit: string;
  target: { atMost: number } | { atLeast: number };
}

/** `npm run bench` gathers these into one table, and fails if a target is missed. */
export function report(figure: Figure): void {
  const line = JSON.stringify(figure);
  if (process.env.CRAFTPORT_FIGURES) appendFileSync(process.env.CRAFTPORT_FIGURES, `${line}\n`);
  else console.log(line);
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ?? Number.NaN;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

export async function timeMs(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
