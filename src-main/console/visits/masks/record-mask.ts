import { KEYWORD, NESTED_VALUES } from '#shared/catalog/secret-words';
import { isSecretFree, MASK, mapTexts, maskAfter } from '#shared/catalog/secrets';
import { storableLine, Verdicts } from '#shared/catalog/storable';
import type { Catalog } from '#shared/catalog/types';
import type { Exchange, TrafficEntry } from '#shared/exchange';
import type { VisitEvent } from '#shared/model/visit';
import { remembered } from '../../../protocols/remembered';

/** A device may cut short what it repeats, so any run of this many characters counts as a repeat. */
const RUN_LENGTH = 4;
const MOST_VALUES = 200;

const valuesIn = (text: string): string[] => text.match(/[^\s",;=•]{4,}/g) ?? [];

function repeats(text: string, values: readonly string[]): boolean {
  const lower = text.toLowerCase();
  return values.some((value) =>
    [...value.slice(RUN_LENGTH - 1)].some((_, at) => lower.includes(value.slice(at, at + RUN_LENGTH).toLowerCase())),
  );
}

/** Masks the exchanges and messages of one connection for storing, where the secrets that are known already are. */
export class RecordMask {
  readonly #verdicts: Verdicts;
  /** The latest values that were masked. A later message may quote one. */
  #values: string[] = [];

  constructor(private readonly catalog: Catalog) {
    this.#verdicts = new Verdicts(catalog);
  }

  entry<Entry extends TrafficEntry>(entry: Entry): Entry {
    if (entry.type === 'exchange') return { ...entry, ...this.#exchange(entry) };
    if (entry.type === 'note') return { ...entry, text: this.#message(entry.text) };
    return entry.data ? entry : { ...entry, line: this.#unasked(entry.line) };
  }

  /** A quick test for the usual exchange, in which neither this mask nor the catalog's would change anything. */
  passes({ command, lines, unsolicited, error }: Exchange): boolean {
    if (error || unsolicited.length > 0 || !this.#isOpen(command)) return false;
    return !lines.some((line) => line === MASK || NESTED_VALUES.test(line));
  }

  readonly #isOpen = remembered((command) => {
    const { clear, known } = this.#verdicts.on(command);
    return known && clear === command.length && isSecretFree(this.catalog, command);
  });

  /** A line of another program's log, of which nothing is known. */
  foreign(line: string): string {
    return this.#unasked(line);
  }

  event(event: VisitEvent): VisitEvent {
    if (event.type === 'job') return { ...event, message: this.#message(event.message) };
    const sent = event.type !== 'command' && 'command' in event ? String(event.command) : '';
    const stored = storableLine(this.catalog, sent);
    if (stored === sent) return withoutNested(event);
    // What was read back may quote the values that were sent.
    return mapTexts(event, (text) => (text === sent ? stored : this.#message(text)));
  }

  /** Words of ours that may quote a command or a reply. */
  #message(text: string): string {
    const masked = this.#values.reduce((rest, value) => rest.replaceAll(value, MASK), text);
    return maskAfter(NESTED_VALUES, masked);
  }

  #unasked(line: string): string {
    return maskAfter(KEYWORD, this.#message(line));
  }

  #exchange(exchange: Exchange): Exchange {
    const { command, lines, data, error } = exchange;
    const { clear, known, readsSecret } = this.#verdicts.on(command);
    const masked = clear < command.length;
    const values = masked ? valuesIn(command.slice(clear)) : [];
    if (masked) this.#values = [...new Set([...values, ...this.#values])].slice(0, MOST_VALUES);
    const line = (text: string): string => {
      if (readsSecret || repeats(text, values)) return MASK;
      // The values may only pick a record, whose secrets come back quoted, as those of `AT+QICSGP=1` do.
      if (!known) return masked && text.includes('"') ? MASK : this.#unasked(text);
      return maskAfter(NESTED_VALUES, text);
    };
    const stored = lines.map(line);
    const changed = stored.some((text, at) => text !== lines[at]);
    return {
      ...exchange,
      command: masked ? command.slice(0, clear) + MASK : command,
      lines: stored,
      // Beside a secret, free text proves nothing: a user name and a password may have changed places.
      data: lines.includes(MASK) ? mapTexts(data, () => MASK) : changed ? mapTexts(data, line) : data,
      unsolicited: exchange.unsolicited.map((text) => this.#message(text)),
      error: error && { ...error, message: this.#message(error.message) },
    };
  }
}

/** Panels, events and runs are made of known commands, but a value in them may itself be a command. */
export function withoutNested<T extends object>(record: T): T {
  return NESTED_VALUES.test(JSON.stringify(record))
    ? mapTexts(record, (text) => maskAfter(NESTED_VALUES, text))
    : record;
}
