// What the kit must know of any device that speaks AT.
import type { Match } from '#shared/catalog/lines';
import type { Param } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import { isRefusal, type Problem } from '#shared/problem';
import { commandsOf, unquote } from '../../protocols/at/syntax';
import type { Language, Observation } from '../kit/language';
import type { Book } from './book';

/** `charset` gives the set that the device is in at the moment (+CSCS). */
export function atLanguage(book: Book, charset: () => string = () => 'IRA'): Omit<Language, 'unreadId'> {
  return {
    catalog: book.catalog,
    decode: (reply) => (reply.error && reply.lines.length === 0 ? null : book.decode(reply, charset())),
    decodeReport: (line) => book.decodeReport(line, charset()),
    observationsIn: (exchange) => observationsIn(book, exchange, charset()),
    lacks,
  };
}

function lacks({ kind, code, message }: Problem): boolean {
  return kind === 'ERROR' || (kind === 'CME' && (code === 4 || /not supported/i.test(message)));
}

/** Any harmless form but `=?` has the verb `read`. A secret value is left empty, in `args` and in `command`. */
function observationsIn(book: Book, exchange: Exchange, charset: string): Observation[] {
  const { error, origin, at, node } = exchange;
  const commands = commandsOf(exchange.command);
  return book.decodeEach(exchange, charset).flatMap(({ lines, data }, place) => {
    const command = commands[place] ?? '';
    const match = book.match(command);
    // A chain's error does not say which command it is about. Those that had answered before a refusal are whole.
    const whole = !error || (commands.length > 1 && isRefusal(error) && lines.length > 0);
    if (!match || (!whole && commands.length > 1)) return [];
    const { form } = match;
    // A modem that refuses `AT+CGMI?` still has `AT+CGMI`.
    if (!whole && form.verb === 'run' && command.endsWith('?')) return [];
    const harmless = form.risk === 'read';
    const values = valuesIn(match);
    return {
      name: match.command.name,
      command: form.head + values.join(',').replace(/,+$/, '') + (form.tail ?? ''),
      verb: harmless && form.verb !== 'test' ? 'read' : form.verb,
      args: values.map(unquote),
      keep: harmless,
      lines,
      data: whole ? data : null,
      error: whole ? null : error,
      origin,
      at,
      ...(node && { node }),
    };
  });
}

/** As a form would have written them. Values past the form's last may be anything, so they are dropped. */
function valuesIn({ command, form, args }: Match): string[] {
  // A line may fit the wrong one of two forms, and its PIN is no less a PIN for that.
  const rivals = command.forms.filter(({ head }) => head === form.head);
  const isSecret = (at: number): boolean => rivals.some(({ params }) => params[at]?.secret);
  return form.params.slice(0, args.length).map((param, at) => (isSecret(at) ? '' : spelt(param, args[at] ?? '')));
}

function spelt({ type, quoted }: Param, arg: string): string {
  if (arg === '') return arg;
  const given = unquote(arg);
  const listed =
    type.kind === 'choice' && type.choices.find(({ value }) => value.toUpperCase() === given.toUpperCase());
  const value = listed ? listed.value : type.kind === 'text' ? given : given.replace(/^0+(?=\d+$)/, '');
  return quoted ? `"${value}"` : value;
}
