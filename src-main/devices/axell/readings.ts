import type { Problem } from '#shared/problem';
import type { Name, ReplyOf } from './catalog';
import type { Answer } from './part';

/** Room for every read of 48 nodes. A script that reads without end pushes out the oldest (rule 10). */
const MAX_READINGS = 5000;

/** One answer to a read. `data` is null whenever `problem` is set (rule 7). */
export interface Reading<T> {
  command: string;
  data: T | null;
  raw: string;
  problem?: Problem;
  at: number;
}

export interface Where {
  /** A node's serial number. Absent for the device on the cable. */
  unit?: string;
  args?: readonly (string | number)[];
}

const keyOf = (name: string, { unit = '', args = [] }: Where): string => [unit, name, ...args].join(' ').toUpperCase();

export function readingOf<T>({ command, data, lines, error, at }: Answer): Reading<T> {
  const raw = lines.join('\n');
  if (!error && data) return { command, data: data as T, raw, at };
  const problem = error ?? {
    kind: 'garbled',
    message: `The reply to ${command} was not understood.`,
    next: 'Type the command in the terminal to see it. If it differs each time, check the cable for noise.',
  };
  return { command, data: null, raw, problem, at };
}

/** The latest answer to each read of each unit. */
export class Readings {
  readonly #latest = new Map<string, Reading<unknown>>();

  /** Undefined until it has been asked. */
  get<N extends Name>(name: N, where: Where = {}): Reading<ReplyOf<N>> | undefined {
    return this.#latest.get(keyOf(name, where)) as Reading<ReplyOf<N>> | undefined;
  }

  /** Undefined unless it was read and understood. */
  value<N extends Name>(name: N, where?: Where): ReplyOf<N> | undefined {
    return this.get(name, where)?.data ?? undefined;
  }

  /** Says whether the answer differs from the last. */
  record(answer: Answer): boolean {
    const key = keyOf(answer.name, answer);
    const [last, reading] = [this.#latest.get(key), readingOf(answer)];
    this.#latest.delete(key);
    this.#latest.set(key, reading);
    const [oldest = ''] = this.#latest.keys();
    if (this.#latest.size > MAX_READINGS) this.#latest.delete(oldest);
    return last?.raw !== reading.raw || last.problem?.kind !== reading.problem?.kind;
  }
}
