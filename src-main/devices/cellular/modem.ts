import { matchLine } from '#shared/catalog/lines';
import type { Exchange, Report } from '#shared/exchange';
import type { Fact } from '#shared/model/site';
import { Fault, originOf } from '#shared/problem';
import type { Wire } from '../../session/wire';
import type { Book } from '../at';
import { UNKNOWN_CHARSET } from '../at/charset';
import { atLanguage } from '../at/language';
import { formsOf, linesOf, queriesOf, reportsOf } from '../at/queries';
import type { DriverContext } from '../device';
import type { FactOptions } from '../kit/facts';
import { Kit } from '../kit/kit';
import type { Language, Observation } from '../kit/language';
import type { Part } from '../kit/part';
import { type Query, readingOf } from '../kit/query';
import { standard } from './catalog';
import type { Condition } from './conditions';

export const ask = queriesOf(standard);
export const heard = reportsOf(standard);
export const SERIAL_NUMBER = ask('AT+CGSN');
export const SIM = ask('AT+CPIN?');

export interface ModemPart extends Part {
  /** What is wrong just now. Each is an open alarm while it lasts. */
  conditions?(): Condition[];
  /** Whether it has a switch to put back. */
  borrows?(): boolean;
}

/** The typed answer to any read of the query's command, whatever its form and values. */
export function answerIn<T>({ name }: Query<T>, observation: Observation): T | undefined {
  const reads = observation.name === name && observation.verb === 'read';
  return (reads && readingOf<T>(observation).data) || undefined;
}

/** Whether it sets or runs one of these commands, taken or not. */
export function writesTo({ name, verb }: Observation, ...commands: { name: string }[]): boolean {
  return verb !== 'read' && verb !== 'test' && commands.some((command) => command.name === name);
}

/** Wavecom modems send no OK after the SIM's state. */
function whole(exchange: Exchange): Exchange {
  const { command, error, lines } = exchange;
  return command === SIM.line && error?.kind === 'timeout' && lines.length > 0
    ? { ...exchange, error: null }
    : exchange;
}

function languageOf(book: Book, charset: () => string, unreadNames: Record<string, string>): Language {
  const at = atLanguage(book, charset);
  return {
    ...at,
    observationsIn: (exchange) => at.observationsIn(whole(exchange)),
    // Every modem has +CPIN, so a bare ERROR is about the card.
    refusalHoldsMs: ({ name }) => (name === SIM.name ? 0 : undefined),
    unreadId: ({ name }) => `unread/${unreadNames[name] ?? name.replace(/^AT\W/, '').toLowerCase()}`,
  };
}

/** The kit of one modem. It asks only what the family's catalog lists, and knows the modem's character set. */
export class Modem extends Kit {
  /** The standard's lines and forms, as this family narrows them. */
  readonly line;
  readonly form;
  charset: string = UNKNOWN_CHARSET;
  /** When it was seen to have restarted, until the person dismisses that. */
  restartedAt: number | undefined;
  #id: string | undefined;

  constructor(
    context: DriverContext,
    readonly book: Book,
    unreadNames: Record<string, string>,
  ) {
    super(
      context,
      languageOf(book, () => this.charset, unreadNames),
    );
    this.line = linesOf(standard, book);
    this.form = formsOf(standard, book);
  }

  /** The modem's node. */
  get id(): string {
    return this.#id ?? this.replies.value(SERIAL_NUMBER)?.imei ?? 'modem';
  }

  /** As `id`, which stays the same from now on: a plot must not change its name. */
  get source(): string {
    this.#id = this.id;
    return this.#id;
  }

  lists({ line }: Query<unknown>): boolean {
    return matchLine(this.book.catalog, line) !== undefined;
  }

  /** Whether the family's manual gives this code a meaning. */
  documents<T>(query: Query<T>, key: keyof T, code: string | number | null): boolean {
    const field = this.#inFamily(query).fields.find(({ name }) => name === key);
    return field?.choices?.some(({ value }) => value === String(code)) ?? false;
  }

  override fact<T, Key extends keyof T & string>(
    query: Query<T>,
    key: Key,
    options?: FactOptions<NonNullable<T[Key]>>,
  ): Fact[] {
    return super
      .fact(this.#inFamily(query), key, { code: query.name.slice('AT'.length), ...options })
      .map((fact) => (fact.text === '' ? { ...fact, text: null, value: null } : fact));
  }

  /** Undefined where the modem lacks or refuses it. Throws when the modem is silent or gone. */
  async read<T>(wire: Wire, query: Query<T>, maxAgeMs = 0): Promise<T | undefined> {
    if (!this.lists(query)) return undefined;
    await this.replies.fetch(wire, query, maxAgeMs);
    const problem = this.replies.get(query)?.problem;
    if (problem && originOf(problem) === 'silence') throw new Fault(problem);
    return this.replies.value(query);
  }

  /** A poll's work: each of these, afresh. */
  reads(...queries: Query<unknown>[]): (wire: Wire) => Promise<void> {
    return async (wire) => {
      for (const query of queries) await this.read(wire, query);
    };
  }

  /** Takes a report for the latest answer to `query`. */
  keepAs({ name, line: command }: Query<unknown>, { line, data, at }: Report): void {
    const answer = { lines: [line], data, error: null, at };
    this.replies.keep({ ...answer, name, command, verb: 'read', args: [], keep: true, origin: 'panel' });
  }

  #inFamily<T>(query: Query<T>): Query<T> {
    return { ...query, fields: this.book.match(query.line)?.form.reply ?? query.fields };
  }
}
