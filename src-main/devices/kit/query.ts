// What is asked of a device, and what came of asking.
import type { Field } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import { Fault, originOf, type Problem } from '#shared/problem';
import type { Wire } from '../../session/wire';

/** A harmless read, spelt by its catalog. `T` is its decoded reply. */
export interface Query<T> {
  /** The catalog's name for the command. */
  readonly name: string;
  readonly line: string;
  readonly fields: readonly Field[];
  /** Absent for the device on the cable. */
  readonly node?: string | undefined;
  /** In place of the catalog's. */
  readonly timeoutMs?: number | undefined;
  /** Its reply may hold a secret that the catalog does not mark, and so stays out of the evidence. */
  readonly secret?: boolean;
  /** Never set. It carries the reply's type from the catalog to the code that reads it. */
  readonly reply?: T;
}

/** One answer to a query: its value, or why there is none. */
export type Reading<T> = { command: string; raw: string; at: number } & (
  | { data: T; problem?: undefined }
  | { data: null; problem: Problem }
);

/** A read that failed, with what the device said. */
export class Unread extends Fault {
  constructor(
    problem: Problem,
    readonly query: Query<unknown>,
    readonly raw = '',
  ) {
    super(problem);
  }
}

export const onNode = <T>(node: string | undefined, query: Query<T>): Query<T> => ({ ...query, node });

export const keyOf = ({ node = '', line }: Pick<Query<unknown>, 'node' | 'line'>): string => `${node} ${line}`;

export function notUnderstood(command: string): Problem {
  return {
    kind: 'garbled',
    message: `The reply to ${command} was not understood.`,
    next: 'Type the command in the terminal to see it. If it differs each time, check the cable for noise.',
  };
}

/** False when it was the line, the login or the person that ended the exchange: that tells nothing of the value. */
export function wasAnswered({ error, durationMs }: Pick<Exchange, 'error' | 'durationMs'>): boolean {
  if (!error) return true;
  const origin = originOf(error);
  return origin === 'device' || origin === 'reply' || (origin === 'silence' && durationMs > 0);
}

/** The one place where a decoded reply gets its type back: the catalog that spelt the query also decoded it. */
export function readingOf<T>(reply: Pick<Exchange, 'command' | 'data' | 'lines' | 'error' | 'at'>): Reading<T> {
  const { command, data, error, at } = reply;
  const raw = reply.lines.join('\n');
  if (!error && data) return { command, data: data as T, raw, at };
  return { command, data: null, raw, problem: error ?? notUnderstood(command), at };
}

/** Asks now. One value that cannot be read comes back as a problem; losing the line throws. */
export async function ask<T>(wire: Wire, { line, node, timeoutMs }: Query<T>): Promise<Reading<T>> {
  const exchange = await wire.send(line, { node, timeoutMs });
  if (exchange.error && !wasAnswered(exchange)) throw new Fault(exchange.error);
  return readingOf(exchange);
}

/** The value of a reading that the work cannot go on without. */
export function required<T>(reading: Reading<T>): T {
  if (reading.problem) throw new Fault(reading.problem);
  return reading.data;
}
