import { cme } from './answer';

/** `AT+X`, `AT+X?`, `AT+X=?` and `AT+X=1`. A basic command such as `ATE0` is a `run` with its number as argument. */
export type Verb = 'run' | 'read' | 'test' | 'set';

export interface Call {
  /** In upper case, without `AT`: `+CREG`, `^DRPS`, `E`, `&F`, `S3`. */
  name: string;
  verb: Verb;
  args: Args;
}

/** Splits at the commas that are outside quotes and brackets. */
export function splitList(list: string): string[] {
  const items = [''];
  for (const [token] of list.matchAll(/"[^"]*"|\([^)]*\)|./gs)) {
    if (token === ',') items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

export function unquote(value: string): string {
  return value.replace(/^"(.*)"$/s, '$1');
}

/** Whether a range, written as `=?` answers it (`(0-2,255)`, `("IP","IPV6")`), holds a value. No range holds all. */
export function within(range: string, value: string): boolean {
  if (range === '') return true;
  const plain = unquote(value);
  const number = /^[+-]?\d+$/.test(plain) ? Number(plain) : Number.NaN;
  return splitList(range.replace(/^\((.*)\)$/, '$1')).some((item) => {
    const [, min, max = min] = /^([+-]?\d+)(?:[-~]([+-]?\d+))?$/.exec(item.replaceAll('"', '')) ?? [];
    // "8859-1" is a name, though it looks like a range.
    if (unquote(item).toUpperCase() === plain.toUpperCase() && (min === undefined || item.startsWith('"'))) return true;
    return number >= Number(min) && number <= Number(max);
  });
}

/** A command's values. One that is out of range, or left out with no fallback, refuses the command. */
export class Args {
  /** `raw` is as it was typed, quotes included. */
  constructor(readonly raw: readonly string[]) {}

  has(index: number): boolean {
    return Boolean(this.raw[index]);
  }

  text(index: number, range = '', fallback?: string): string {
    const value = this.raw[index];
    if (value && within(range, value)) return unquote(value);
    if (value || fallback === undefined) throw cme(50);
    return fallback;
  }

  number(index: number, range = '', fallback?: number): number {
    const value = this.text(index, range, fallback?.toString());
    if (!/^[+-]?\d+$/.test(value)) throw cme(50);
    return Number(value);
  }
}

const EXTENDED = /^([+^*$%#!][A-Z][\w!%./:-]*|\*)(?:(\?)|(=\?)|=((?:"[^"]*"|[^;"])*))?(?:;|$)/i;
const REGISTER = /^(S\d+|(?!D)&?[A-Z](?=[?=]))(?:(\?)|(=\?)|=(\d*));?/i;
const DIAL = /^(D)(.*)/is;
const BASIC = /^(&?[A-Z])(\d*);?/i;

/** The commands of what follows `AT` (V.250 5.2 to 5.4), or null where it is malformed. */
export function parseCommands(body: string): Call[] | null {
  const calls: Call[] = [];
  let rest = body.replace(/("[^"]*")| /g, '$1');
  while (rest !== '') {
    const long = EXTENDED.exec(rest) ?? REGISTER.exec(rest);
    const match = long ?? DIAL.exec(rest) ?? BASIC.exec(rest);
    if (!match) return null;
    const [whole, name = ''] = match;
    const values = long ? long[4] : match[2];
    const verb = long?.[2] ? 'read' : long?.[3] ? 'test' : long && values !== undefined ? 'set' : 'run';
    calls.push({ name: name.toUpperCase(), verb, args: new Args(values ? splitList(values) : []) });
    rest = rest.slice(whole.length);
  }
  return calls;
}
