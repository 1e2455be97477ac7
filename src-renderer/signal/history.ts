import type { Sample } from '#shared/model/site';

/** An hour of one sample a second. */
const MOST_POINTS = 3600;
/** Trimming copies the list, so it is done seldom. */
const SLACK = 400;
/** How long after its last sample a series still counts among the others. */
const STANDS_MS = 10_000;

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
  /** Grows whenever samples are added. */
  revision = 0;

  get latestAt(): number {
    return this.#latestAt;
  }

  add(samples: readonly Sample[]): void {
    this.revision++;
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

  /** `now` is the value on show, whose sample may not have come yet. */
  extremes(series: string, from: number, now: number | null = null): Extremes | undefined {
    let [least, most] = [now ?? Infinity, now ?? -Infinity];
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

  /** The lowest and the highest value that any of the series had in each step. */
  spread(series: readonly string[], from: number, stepMs: number, steps: number): [least: Trace, most: Trace] {
    const least = new Float64Array(steps).fill(Infinity);
    const most = new Float64Array(steps).fill(-Infinity);
    for (const one of series) {
      // A value stands until the next, or series that report at different moments would make the edges jump.
      let [step, held]: [number, number | null] = [0, null];
      const fill = (until: number): void => {
        for (let at = step; held !== null && at < until; at++) {
          least[at] = Math.min(least[at] as number, held);
          most[at] = Math.max(most[at] as number, held);
        }
      };
      this.#since(one, from, (at, value) => {
        const own = Math.min(steps - 1, Math.floor((at - from) / stepMs));
        fill(Math.max(own, step + 1));
        step = own;
        held = value;
      });
      fill(this.latestAt - (this.lastAt(one) ?? 0) < STANDS_MS ? steps : step + 1);
    }
    const traceOf = (values: Float64Array): Trace =>
      Array.from(values, (value) => (Number.isFinite(value) ? value : null));
    return [traceOf(least), traceOf(most)];
  }

  #since(series: string, from: number, visit: (at: number, value: number | null) => void): void {
    const { at, values } = this.#series.get(series) ?? { at: [], values: [] };
    for (let index = at.findLastIndex((moment) => moment < from) + 1; index < at.length; index++) {
      visit(at[index] as number, values[index] ?? null);
    }
  }
}
