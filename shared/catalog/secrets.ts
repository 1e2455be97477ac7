// The secrets that Craftport knows of. What is stored is masked further, by storable.ts.
import type { Data, Exchange } from '../exchange';
import { commandsIn, matchAll, matchLine } from './lines';
import { endOf, NESTED_SECRET } from './secret-words';
import type { Catalog, Field, Form, Param } from './types';
import { checkValue, fromWire } from './values';

export const MASK = '••••';

const holdsSecret = (fields: readonly Field[]): boolean =>
  fields.some((field) => field.secret || holdsSecret(field.fields ?? []));

const formsIn = (catalog: Catalog, line: string): Form[] => matchAll(catalog, line).map(({ form }) => form);

/** Each line of `text`, less what follows `keyword` in it. */
export function maskAfter(keyword: RegExp, text: string): string {
  if (!keyword.test(text)) return text;
  return text.replace(/.+/g, (line) => {
    const end = endOf(keyword, line) ?? line.length;
    const lead = /^[\s:=>]*/.exec(line.slice(end))?.[0] ?? '';
    return end + lead.length < line.length ? line.slice(0, end) + lead + MASK : line;
  });
}

/** A copy of plain data, with each text in it changed. */
export function mapTexts<T>(value: T, change: (text: string) => string): T {
  return JSON.parse(JSON.stringify(value), (_key, each) => (typeof each === 'string' ? change(each) : each));
}

const maskNested = (text: string): string => maskAfter(NESTED_SECRET, text);

/** Whether a whole or half-typed line may carry a secret, or be answered with one. */
export function touchesSecret(catalog: Catalog, line: string): boolean {
  return formsIn(catalog, line).some(
    (form) => form.params.some((param) => param.secret) || form.payload?.secret || holdsSecret(form.reply),
  );
}

/** A value that does not fit its place may be the secret, typed in the wrong one. */
const fits = (param: Param | undefined, arg: string): boolean => !!param && !checkValue(param, fromWire(param, arg));

/** Free text fits anywhere, so it proves nothing. */
const isOpen = (param: Param | undefined, arg: string): boolean =>
  !param?.secret && param?.type.kind !== 'text' && fits(param, arg);

/** The line with its secret values masked. */
export function redactLine(catalog: Catalog, line: string): string {
  return commandsIn(line)
    .map(({ text, lookup }) => {
      const ending = /;*$/.exec(lookup)?.[0] ?? '';
      const bare = lookup.slice(0, lookup.length - ending.length);
      const match = matchLine(catalog, bare);
      const first = match?.form.params.findIndex((param) => param.secret) ?? -1;
      if (!match || match.args.length === 0) return text;
      if (first < 0) {
        const valuesAt = Math.max(0, text.length - (lookup.length - match.lead.length));
        return text.slice(0, valuesAt) + maskNested(text.slice(valuesAt));
      }
      const { form, args, lead } = match;
      // With values left out or added, their places prove nothing: hide all that could be the secret.
      const placed = form.separator !== ' ' || args.length === form.params.length;
      const earliest = form.params.slice(0, first).filter((param) => !param.optional).length;
      const hidden = (arg: string, at: number): boolean =>
        placed ? !isOpen(form.params[at], arg) : at >= earliest || !fits(form.params[at], arg);
      const shown = args.map((arg, at) => (arg && hidden(arg, at) ? MASK : arg)).join(form.separator);
      return text.slice(0, text.length - (lookup.length - lead.length)) + shown + (form.tail ?? '') + ending;
    })
    .join('');
}

function redactData(fields: readonly Field[], data: Data): Data {
  const redacted = { ...data };
  for (const { name, secret, fields: inner } of fields) {
    const value = data[name];
    if (value === null || value === undefined) continue;
    if (secret) redacted[name] = MASK;
    else if (inner && Array.isArray(value)) redacted[name] = value.map((record) => redactData(inner, record));
    else if (inner) redacted[name] = redactData(inner, value as Data);
  }
  return redacted;
}

/** Whether `redactExchange` looks only for nested commands in this command's exchanges. */
export function isSecretFree(catalog: Catalog, command: string): boolean {
  return redactLine(catalog, command) === command && !touchesSecret(catalog, command);
}

/** The exchange as it may be listed or printed. */
export function redactExchange(catalog: Catalog, exchange: Exchange): Exchange {
  const command = redactLine(catalog, exchange.command);
  const fields = formsIn(catalog, exchange.command).flatMap((form) => form.reply);
  const { error, data, lines } = exchange;
  if (command === exchange.command && !holdsSecret(fields)) {
    if (fields.length === 0 || !lines.some((line) => NESTED_SECRET.test(line))) return exchange;
    return { ...exchange, lines: lines.map(maskNested), data: mapTexts(data, maskNested) };
  }
  return {
    ...exchange,
    command,
    // A device may repeat a secret that it was given, so the lines go either way.
    lines: lines.map(() => MASK),
    data: data && redactData(fields, data),
    error: error && { ...error, message: error.message.replaceAll(exchange.command, command) },
  };
}

function secretsIn(fields: readonly Field[], data: Data): string[] {
  return fields.flatMap(({ name, secret, fields: inner = [] }) =>
    [data[name] ?? []].flat().flatMap((value) => (secret ? String(value) || [] : secretsIn(inner, value as Data))),
  );
}

/** For a program that reads `lines`: as `redactExchange`, but a line in which the secret was found keeps the rest. */
export function redactForOutput(catalog: Catalog, exchange: Exchange): Exchange {
  const redacted = redactExchange(catalog, exchange);
  const { command, data, lines } = exchange;
  if (!data || redacted.command !== command) return redacted;
  const secrets = secretsIn(
    formsIn(catalog, command).flatMap((form) => form.reply),
    data,
  ).sort((one, other) => other.length - one.length);
  const less = (line: string): string => secrets.reduce((rest, secret) => rest.replaceAll(secret, MASK), line);
  if (!secrets.every((secret) => lines.some((line) => line.includes(secret)))) return redacted;
  return {
    ...redacted,
    lines: lines.map((line, at) => (less(line) === line ? (redacted.lines[at] ?? MASK) : less(line))),
  };
}
