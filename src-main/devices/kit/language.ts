import type { Catalog, Form } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import type { Problem } from '#shared/problem';
import type { Driver } from '../device';
import { keyOf, type Query, type Reading, readingOf } from './query';

/** One command of an exchange, whoever sent it, looked up in the catalog and placed on its unit. */
export interface Observation extends Pick<Exchange, 'node' | 'lines' | 'data' | 'error' | 'origin' | 'at'> {
  /** The catalog's name for it. */
  name: string;
  /** For a read, spelt as its `Query.line` is, however it was typed. */
  command: string;
  verb: Form['verb'];
  args: string[];
  /** Whether it goes into the store of replies. Not for a write, nor for records that come by the thousand. */
  keep: boolean;
}

/** What the kit must know of a family's command language. */
export interface Language extends Pick<Driver, 'decode' | 'decodeReport'> {
  catalog: Catalog;
  /** None for an exchange that tells nothing, and several for a line that chains commands. */
  observationsIn(exchange: Exchange): Observation[];
  /** Whether a refusal means that the unit has no such command. */
  lacks(problem: Problem): boolean;
  /** Whether a refusal means that the node did not answer its master. */
  isOutOfReach?(problem: Problem): boolean;
  /** How long a refusal of `query` stands before a poll asks again, where the family knows better than the kit. */
  refusalHoldsMs?(query: Query<unknown>): number | undefined;
  /** The id of the finding for a query that a claim could not read. `node` is the claim's. */
  unreadId(query: Query<unknown>, node: string | undefined): string;
}

/** The reading in `observation`, if that is an answer to `query`. */
export function answerTo<T>(query: Query<T>, observation: Observation): Reading<T> | undefined {
  const matches = keyOf(query) === keyOf({ node: observation.node, line: observation.command });
  return matches ? readingOf(observation) : undefined;
}
