import type { Sample } from '#shared/model/site';

/** An hour of one sample a second. */
const MOST_POINTS = 3600;
/** Trimming copies the list, so it is done seldom. */
const SLACK = 400;

interface Points {
  at: number[];
  values: (number | null)[];
}

/** Null is a reading that failed, drawn as a gap. Undefined is a moment with no reading, which the line passes. */
export type Trace = (number | null | undefined)[];

export interface Extremes {
  least: number;
  most: number;
}

/** The recent points of every series of one connection. */
export class History {
  readonly #series = new Map<string, Points>();
  #latestAt = 0;

  get latestAt(): number {
    return this.#latestAt;
  }

  add(samples: readonly Sample[]): void {
    for (const { series, at, value } of samples) {
      const points = this.#series.get(series) ?? { at: [], values: [] };
      this.#series.set(series, points);
      points.at.push(at);
      points.values.push(value);
      if (points.at.length > MOST_POINTS + SLACK) {
        points.at = points.at.slice(-MOST_POINTS);
        points.values = points.values.slice(-MOST_POINTS);
      }
      this.#latestAt = Math.max(this.#latestAt, at);
    }
  }

  /** Drops the series that have had no sample since then, such as those of a node that has left. */
  forgetBefore(at: number): void {
    for (const [series, points] of this.#series) if ((points.at.at(-1) ?? 0) < at) this.#series.delete(series);
  }

  firstAt(series: string): number | undefined {
    return this.#series.get(series)?.at[0];
  }

  lastAt(series: string): number | undefined {
    return this.#series.get(series)?.at.at(-1);
  }

  extremes(series: string, from: number): Extremes | undefined {
    let [least, most] = [Infinity, -Infinity];
    this.#since(series, from, (_at, value) => {
      if (value === null) return;
      least = Math.min(least, value);
      most = Math.max(most, value);
    });
    return least <= most ? { least, most } : undefined;
  }

  /** One value for each of `steps` moments. Of several in one step, a failure or the widest swing is kept. */
  trace(series: string, from: number, stepMs: number, steps: number): Trace {
    const trace: Trace = new Array(steps).fill(undefined);
    let [step, before] = [-1, 0];
    this.#since(series, from, (at, value) => {
      const own = Math.min(steps - 1, Math.floor((at - from) / stepMs));
      if (own !== step) before = trace[step] ?? value ?? 0;
      step = own;
      const held = trace[step];
      if (held === null) return;
      if (held === undefined || value === null || Math.abs(value - before) > Math.abs(held - before))
        trace[step] = value;
    });
    return trace;
  }

  #since(series: string, from: number, visit: (at: number, value: number | null) => void): void {
    const { at, values } = this.#series.get(series) ?? { at: [], values: [] };
    for (let index = at.findLastIndex((moment) => moment < from) + 1; index < at.length; index++) {
      visit(at[index] as number, values[index] ?? null);
    }
  }
}
