// A controller's counters run from its start, so a fibre that was mended an hour ago would still look broken in them.
import type { Grade } from '#shared/model/site';
import { gradeOfLoss } from './link-quality';

const LATELY_MS = 300_000;
/** With fewer packets, one that is lost by chance would make a sound link poor. Several are no chance. */
const ENOUGH = { packets: 50, errors: 3 };

interface Tally {
  packets: number;
  errors: number;
}

interface Lately {
  /** Null until the counters have been read twice, with traffic between. */
  percent: number | null;
  grade: Grade | undefined;
}

/** The errors between readings of counters that only grow. */
export class RecentErrors {
  readonly #readings = new Map<string, (Tally & { at: number })[]>();

  add(link: string, at: number, tally: Tally): void {
    const before = this.#readings.get(link) ?? [];
    const last = before.at(-1);
    const wasCleared = last !== undefined && (tally.packets < last.packets || tally.errors < last.errors);
    // A long reply is read seldom, so the last reading may be somewhat older than the rest are allowed to be.
    const isRecent = (reading: { at: number }): boolean => at - reading.at <= (reading === last ? 2 : 1) * LATELY_MS;
    this.#readings.set(link, [...(wasCleared ? [] : before.filter(isRecent)), { ...tally, at }]);
  }

  of(link: string): Lately {
    const readings = this.#readings.get(link) ?? [];
    const [first, last] = [readings[0], readings.at(-1)];
    const packets = (last?.packets ?? 0) - (first?.packets ?? 0);
    const errors = Math.min(packets, (last?.errors ?? 0) - (first?.errors ?? 0));
    if (packets <= 0) return { percent: null, grade: undefined };
    const percent = Math.round((100_000 * errors) / packets) / 1000;
    return { percent, grade: packets >= ENOUGH.packets || errors >= ENOUGH.errors ? gradeOfLoss(percent) : undefined };
  }

  /** Counting begins again with the next reading. */
  restart(): void {
    this.#readings.clear();
  }
}
