import type { Clock } from '#shared/clock';
import { isRefusal } from '#shared/problem';
import type { Wire } from '../../session/wire';
import type { Language, Observation } from './language';
import { ask, keyOf, type Query, type Reading, readingOf } from './query';

/** Room for every read of 48 nodes. A script that reads without end pushes out the oldest. */
const MAX_REPLIES = 5000;
/** A unit that lacks a command is not asked for it again for this long. It may only have been starting up. */
const LACK_HOLDS_MS = 120_000;

interface Kept {
  name: string;
  node: string | undefined;
  line: string;
  reading: Reading<unknown>;
  expired: boolean;
}

/** The latest answer to each query of each unit, whoever asked. */
export class Replies {
  readonly #latest = new Map<string, Kept>();

  constructor(
    private readonly clock: Clock,
    private readonly language: Pick<Language, 'lacks' | 'refusalHoldsMs'>,
  ) {}

  /** Undefined until it has been asked. */
  get<T>(query: Query<T>): Reading<T> | undefined {
    return this.#latest.get(keyOf(query))?.reading as Reading<T> | undefined;
  }

  /** Undefined unless it was read and understood. */
  value<T>(query: Query<T>): T | undefined {
    return this.get(query)?.data ?? undefined;
  }

  /** Whether the unit's last word on it was that it has no such command. */
  lacks(query: Query<unknown>): boolean {
    const problem = this.get(query)?.problem;
    return problem !== undefined && this.language.lacks(problem);
  }

  /** Asks only if the last answer is missing, expired, failed or older than `maxAgeMs`. */
  async fetch<T>(wire: Wire, query: Query<T>, maxAgeMs = Infinity): Promise<Reading<T>> {
    const reading = this.get(query);
    if (reading && !this.#latest.get(keyOf(query))?.expired) {
      const refusalMs = isRefusal(reading.problem) ? this.language.refusalHoldsMs?.(query) : undefined;
      const goodForMs = refusalMs ?? (this.lacks(query) ? LACK_HOLDS_MS : reading.problem ? 0 : maxAgeMs);
      if (this.clock.now() - reading.at < goodForMs) return reading;
    }
    return ask(wire, query);
  }

  async fetchAll(wire: Wire, queries: readonly Query<unknown>[], maxAgeMs?: number): Promise<void> {
    for (const query of queries) await this.fetch(wire, query, maxAgeMs);
  }

  /** Makes the next `fetch` ask again. The values stay on show meanwhile. */
  expire(which: (name: string, node: string | undefined, line: string) => boolean = () => true): void {
    for (const kept of this.#latest.values()) kept.expired ||= which(kept.name, kept.node, kept.line);
  }

  forget(...queries: Query<unknown>[]): void {
    for (const query of queries) this.#latest.delete(keyOf(query));
  }

  /** Answers whether it differs from the last. */
  keep(observation: Observation): boolean {
    const { name, node, command } = observation;
    const key = keyOf({ node, line: command });
    const last = this.#latest.get(key)?.reading;
    const reading = readingOf(observation);
    this.#latest.delete(key);
    this.#latest.set(key, { name, node, line: command, reading, expired: false });
    const [oldest = ''] = this.#latest.keys();
    if (this.#latest.size > MAX_REPLIES) this.#latest.delete(oldest);
    return last?.raw !== reading.raw || last.problem?.message !== reading.problem?.message;
  }
}
