import { type Match, matchLine } from '#shared/catalog/lines';
import type { Catalog, Form } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import type { Conduct, Dialect, ReportConduct } from '../../protocols/at/dialect';
import { argumentsOf, bodyOf, commandsOf, nameOf, prefixOf, splitValues, unquote } from '../../protocols/at/syntax';
import { remembered } from '../../protocols/remembered';
import { merged, shareOut } from './chains';
import type { Entry, Follows, ReportEntry } from './entries';
import { commandOf, type Usage, usagesOf } from './forms';
import { shapeOf } from './shapes';

/** Words by code: the cause, or the cause and the next step. */
export type ErrorWords = Record<number, string | [message: string, next: string]>;
export type ErrorTables = Partial<Record<'CME' | 'CMS', ErrorWords>>;

export interface BookOptions {
  errors?: ErrorTables;
  /** Understood when typed or heard, but not listed: the standard, behind a vendor's own manual. */
  unlisted?: readonly Entry[];
}

const USUAL_TIMEOUT_MS = 5000;

function following(follows: Follows | undefined, line: string): number | 'text' | undefined {
  if (typeof follows !== 'object') return follows?.(bodyOf(line));
  return Number(splitValues(bodyOf(line))[follows.bytesAt]) || undefined;
}

/** Where a command that we do not know names its payload's length, a Ctrl-Z after that would be a stray byte. */
function countedBy(command: string, payload = ''): Pick<Conduct, 'payloadBytes'> {
  const counts = payload !== '' && argumentsOf(command).some((value) => Number(value) === payload.length);
  return counts ? { payloadBytes: payload.length } : {};
}

/** In capitals: the prefix of a report, or the whole of one such as `RING`. */
export function reportNameOf(line: string): string {
  return prefixOf(line) ?? line.replace(/\s*[:=\n].*/s, '').toUpperCase();
}

/** A device's entries, bound together: its catalog, its decoders, and what the engine must know. */
export class Book implements Dialect {
  readonly catalog: Catalog;
  readonly #understood: Catalog;
  readonly #usages = new Map<Form, Usage>();
  readonly #reports = new Map<string, ReportEntry>();
  readonly #errors: ErrorTables;

  /** Of two entries with one name, the later stands. */
  constructor(entries: readonly Entry[], { errors = {}, unlisted = [] }: BookOptions = {}) {
    this.#errors = errors;
    const listed = new Set(entries);
    const all = new Map([...unlisted, ...entries].map((entry) => [`${entry.kind} ${entry.name}`, entry]));
    this.catalog = { commands: [], reports: [] };
    this.#understood = { commands: [], reports: [] };
    for (const entry of all.values()) {
      if (entry.kind === 'report') {
        const { name, summary, layout } = entry;
        this.#reports.set(name.toUpperCase(), entry);
        if (listed.has(entry)) this.catalog.reports.push({ name, summary, fields: shapeOf(layout).fields });
        continue;
      }
      const usages = usagesOf(entry);
      for (const usage of usages) this.#usages.set(usage.form, usage);
      const command = commandOf(entry, usages);
      this.#understood.commands.push(command);
      if (listed.has(entry)) this.catalog.commands.push(command);
    }
  }

  /** Whether the family's catalog lists a form with this head, such as `AT+CREG?`. */
  lists(head: string): boolean {
    return this.catalog.commands.some(({ forms }) => forms.some((form) => form.head === head));
  }

  /** The forms with this head as the family has them, listed or not. */
  forms(head: string): Form[] {
    return [...this.#usages.keys()].filter((form) => form.head === head);
  }

  match(command: string): Match | undefined {
    return matchLine(this.#understood, command) ?? this.#askedAsRead(command);
  }

  /** Chained commands share one record. Null where there is nothing to decode. */
  decode({ command, lines }: { command: string; lines: readonly string[] }, charset = 'IRA'): Data | null {
    let all: Data | null = null;
    for (const { data } of this.decodeEach({ command, lines }, charset))
      all = all && data ? merged(all, data) : (data ?? all);
    return all;
  }

  /** Each command of a line by itself, with its form's head (`AT+CREG?`) to tell it by. */
  decodeEach(reply: { command: string; lines: readonly string[] }, charset = 'IRA'): Decoded[] {
    const chain = this.#chainOf(reply.command);
    const shares = shareOut(reply.lines, chain);
    return chain.map(({ usage, head, prefixes, args }, at) => {
      const lines = shares[at] ?? [];
      const own = lines.filter((line) => prefixes.includes(prefixOf(line) ?? ''));
      const bodies = own.length > 0 ? own.map(bodyOf) : lines;
      return { head, args, lines, data: usage?.shape?.decode({ lines, bodies, args, charset }) ?? null };
    });
  }

  /** A report of two lines comes joined by LF. */
  decodeReport(report: string, charset = 'IRA'): Data | null {
    const entry = this.#reportOf(report);
    if (!entry) return null;
    const [first = '', ...rest] = entry.follows ? report.split('\n') : [report];
    const lines = rest.length > 0 ? [first, rest.join('\n')] : [first];
    return shapeOf(entry.layout).decode({ lines, bodies: [bodyOf(first)], args: [], charset });
  }

  conduct(command: string, payload?: string): Conduct {
    return payload === undefined ? this.#usualConduct(command) : this.#conductOf(command, payload);
  }

  #conductOf(command: string, payload?: string): Conduct {
    const usage = this.#usageOf(command);
    const prefixes = this.#prefixesOf(command);
    const isOwn = (line: string): boolean => prefixes.includes(prefixOf(line) ?? '');
    if (!usage) return { owns: (line) => isOwn(line) || undefined, ...countedBy(command, payload) };
    const { entry, form, spec, shape } = usage;
    const count = argumentsOf(command)[form.params.findIndex(({ name }) => name === spec.payloadLength)];
    return {
      timeoutMs: form.timeoutMs ?? USUAL_TIMEOUT_MS,
      reads: form.risk === 'read',
      informs: shape !== undefined && form.risk === 'read' && form.verb !== 'test',
      ...(spec.payload && count !== '0' && { prompt: spec.prompt ?? '>', secretPayload: spec.payload.secret ?? false }),
      ...(count && { payloadBytes: Number(count) }),
      ...(spec.resultWithinMs && { resultWithinMs: spec.resultWithinMs }),
      ...(spec.abortable && { abortable: true }),
      ...(spec.leaves && { leaves: spec.leaves }),
      owns: (line) => {
        if (isOwn(line)) return shape ? true : undefined;
        if (entry.answers === 'any') return /^\W\w+$/.test(line) || undefined;
        return prefixOf(line) ? false : undefined;
      },
      follows: (line) => (isOwn(line) ? following(spec.follows, line) : undefined),
      opensText: (line) => spec.textAfter !== undefined && line.startsWith(spec.textAfter),
      strays: (lines) => {
        if (!shape?.fit || lines.length < 2 || !lines.some(isOwn)) return [];
        const fits = lines.map((line) => (isOwn(line) ? (shape.fit?.(bodyOf(line)) ?? 0) : -Infinity));
        const answer = fits.lastIndexOf(Math.max(...fits));
        const stray = (line: string, at: number): boolean =>
          at !== answer && (!isOwn(line) || Boolean(spec.alsoUnasked ?? this.#reportOf(line)));
        return lines.flatMap((line, at) => (stray(line, at) ? [at] : []));
      },
    };
  }

  report(line: string): ReportConduct | undefined {
    const entry = this.#reportOf(line);
    return entry && { follows: following(entry.follows, line), restart: entry.restart };
  }

  explain(kind: 'CME' | 'CMS', code: number): { message: string; next?: string } | undefined {
    const words = this.#errors[kind]?.[code];
    return typeof words === 'string' ? { message: words } : words && { message: words[0], next: words[1] };
  }

  /** Fibocom and others answer `AT+CGMI?` as they do `AT+CGMI`. */
  #askedAsRead(command: string): Match | undefined {
    const match = /\w\s*\?$/.test(command) ? matchLine(this.#understood, command.slice(0, -1)) : undefined;
    return match?.form.verb === 'run' && match.form.risk === 'read' && match.form.reply.length > 0 ? match : undefined;
  }

  #reportOf(line: string): ReportEntry | undefined {
    return this.#reports.get(reportNameOf(line));
  }

  #prefixesOf(command: string): string[] {
    const name = nameOf(command);
    const answers = this.#usageOf(command)?.entry.answers;
    return [...(name ? [name] : []), ...(Array.isArray(answers) ? answers : [])];
  }

  readonly #usageOf = remembered((command): Usage | undefined => {
    const form = this.match(command)?.form;
    return form && this.#usages.get(form);
  });

  readonly #chainOf = remembered((line) =>
    commandsOf(line).map((command) => {
      const usage = this.#usageOf(command);
      const head = usage?.form.head ?? command.toUpperCase();
      return { usage, head, prefixes: this.#prefixesOf(command), args: argumentsOf(command).map(unquote) };
    }),
  );

  readonly #usualConduct = remembered((command) => this.#conductOf(command));
}

/** One command of a line, and its share of the answer. */
export interface Decoded {
  head: string;
  args: string[];
  lines: string[];
  data: Data | null;
}
