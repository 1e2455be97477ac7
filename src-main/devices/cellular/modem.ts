import type { Command, Form } from '#shared/catalog/types';
import type { Data, Origin } from '#shared/exchange';
import type { Fact } from '#shared/model/site';
import { Fault, isRefusal, type Problem } from '#shared/problem';
import { nameOf } from '../../protocols/at/syntax';
import type { Wire } from '../../session/wire';
import type { Book } from '../at';
import type { Decoded } from '../at/book';
import { decodeAscii, UNKNOWN_CHARSET } from '../at/charset';
import type { DriverContext } from '../device';

/** One command of an exchange, with its share of the answer. */
export interface Answer extends Decoded {
  error: Problem | null;
  origin: Origin;
}

/** A refusal may be about the moment, such as a modem that is still starting. */
const ASK_AGAIN_MS = 120_000;

function isUnknownCommand({ kind, code, message }: Problem): boolean {
  return kind === 'ERROR' || (kind === 'CME' && (code === 4 || /not supported/i.test(message)));
}

/** What is known of one modem, for all the parts of its driver. Answers are kept by their form's head: `AT+CREG?`. */
export class Modem {
  readonly #answers = new Map<string, Answer>();
  readonly #refusedAt = new Map<string, number>();
  readonly #forms: Map<string, Form>;
  #id: string | undefined;
  charset: string = UNKNOWN_CHARSET;
  /** When it was seen to have restarted, until the person dismisses that. */
  restartedAt: number | undefined;

  constructor(
    readonly context: DriverContext,
    readonly book: Book,
  ) {
    this.#forms = new Map(book.catalog.commands.flatMap(({ forms }) => forms.map((form) => [form.head, form])));
  }

  /** The modem's node. */
  get id(): string {
    return this.#id ?? this.text('AT+CGSN', 'imei') ?? 'modem';
  }

  /** As `id`, which stays the same from now on: a plot must not change its name. */
  get source(): string {
    this.#id = this.id;
    return this.#id;
  }

  command(name: string): Command | undefined {
    return this.book.catalog.commands.find((command) => command.name === name);
  }

  /** Whether the family's catalog lists the form. */
  lists(head: string): boolean {
    return this.#forms.has(head);
  }

  /** Listed, and not lately refused as unknown. */
  has(head: string): boolean {
    return this.lists(head) && this.context.clock.now() - (this.#refusedAt.get(head) ?? -Infinity) >= ASK_AGAIN_MS;
  }

  answer(head: string): Answer | undefined {
    return this.#answers.get(head);
  }

  /** Empty until it has been answered. */
  data(head: string): Data {
    return this.answer(head)?.data ?? {};
  }

  text(head: string, key: string): string | null {
    const value = this.data(head)[key];
    return typeof value === 'string' && value !== '' ? value : null;
  }

  number(head: string, key: string): number | null {
    const value = this.data(head)[key];
    return typeof value === 'number' ? value : null;
  }

  records(head: string, key: string): Data[] {
    const value = this.data(head)[key];
    return Array.isArray(value) ? value : [];
  }

  /** One value of an answer, in the catalog's words. None until it is answered, or if the modem lacks the command. */
  fact(head: string, key: string, more: Partial<Fact> = {}): Fact[] {
    const answer = this.answer(head);
    if (!answer || (answer.error && isUnknownCommand(answer.error))) return [];
    const field = this.#forms.get(head)?.reply.find(({ name }) => name === key);
    const value = this.number(head, key) ?? this.text(head, key);
    const words = field?.choices?.find((choice) => choice.value === String(value))?.label;
    const text = value === null ? null : (words ?? [value, field?.unit ?? ''].join(' ').trim());
    const problem = value === null && answer.error ? { problem: answer.error } : {};
    return [
      {
        id: key,
        label: field?.label ?? key,
        text,
        value,
        code: nameOf(head),
        raw: answer.lines.join('\n'),
        ...problem,
        ...more,
      },
    ];
  }

  /** Asks, unless the modem lacks the command. Null for a refusal; throws when the modem is silent or gone. */
  async read(wire: Wire, line: string): Promise<Data | null> {
    if (!this.has(line.replace(/=(?!\?).*/, '='))) return null;
    const { error, data, lines } = await wire.send(line);
    if (!error || (lines.length > 0 && error.kind === 'timeout')) return data ?? {};
    if (isRefusal(error)) return null;
    throw new Fault(error);
  }

  /** Reads what has not been read since it was last forgotten. */
  async readOnce(wire: Wire, ...heads: string[]): Promise<void> {
    for (const head of heads) if (this.answer(head)?.error !== null) await this.read(wire, head);
  }

  keep(answer: Answer): void {
    const { head, error, args, data } = answer;
    if (error && isUnknownCommand(error) && answer.origin !== 'typed')
      this.#refusedAt.set(head, this.context.clock.now());
    if (!error) this.#refusedAt.delete(head);
    if (head === 'AT+CSCS?' && typeof data?.charset === 'string') this.charset = data.charset;
    if (head === 'AT+CSCS=' && !error) this.charset = decodeAscii(args[0] ?? 'IRA').toUpperCase();
    if ((head === 'ATZ' || head === 'AT&F') && !error) this.charset = UNKNOWN_CHARSET;
    // Values can be a PIN, and an unknown command's head is whatever was typed.
    if (this.lists(head)) this.#answers.set(head, { ...answer, args: [] });
  }

  forget(...heads: string[]): void {
    for (const head of heads) this.#answers.delete(head);
  }

  /** The SIM or the modem has changed, so what it refused it may now answer. */
  forgetRefusals(): void {
    this.#refusedAt.clear();
  }
}
