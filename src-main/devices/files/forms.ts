// A command's line, such as `set float {volts}`, as a catalog has it.
import type { Form, Param, ValueType } from '#shared/catalog/types';
import { choice, decimal, ipv4, netmask, text } from '#shared/catalog/values';
import { capitalised } from '#shared/format';
import type { CommandSpec, ParamSpec } from './schema';

const BLANK = /("?)\{([a-zA-Z]\w*)\}\1/g;

/** `floatVolts` and `float_volts` are "Float volts". */
export const labelOf = (name: string): string =>
  capitalised(name.replace(/([a-z\d])([A-Z])|_/g, '$1 $2').toLowerCase());

function typeOf({ type, choices, min, max, step, unit, scale, maxLength }: ParamSpec): ValueType {
  const limits = { min, max, step, unit, scale };
  if (choices) return choice(choices);
  if (type === 'ipv4' || type === 'netmask') return { ipv4, netmask }[type];
  const isNumber = type ? type === 'number' : Object.values(limits).some((limit) => limit !== undefined);
  return isNumber ? decimal(limits) : text({ maxLength });
}

function paramOf(name: string, spec: ParamSpec, quoted: boolean): Param {
  const { label = labelOf(name), help, optional, rest, secret } = spec;
  return { name, label, type: typeOf(spec), help, optional, rest, secret, quoted };
}

/** A word between two values, as in `interface {port} description {text}`, is a value with one choice. */
const wordParam = (word: string): Param => ({
  name: `[${word}]`,
  label: word,
  type: choice({ [word]: word }),
  initial: word,
});

export const isWord = ({ name }: Param): boolean => name.startsWith('[');

/** Throws a `SyntaxError` for a line that no form can spell. */
export function formOf(line: string, spec: CommandSpec): Omit<Form, 'reply'> {
  const { risk, consequence, restarts, timeoutS } = spec;
  const specs = new Map(Object.entries(spec.params ?? {}));
  const blanks = [...line.matchAll(BLANK)];
  const [head = '', ...between] = line.split(new RegExp(BLANK.source)).filter((_, at) => at % 3 === 0);
  const tail = between.pop();
  const separator = between[0]?.charAt(0) ?? (/^AT/i.test(head) ? ',' : ' ');
  const fits = (gap: string): boolean => (separator === ' ' ? /^ (?:\S+ )*$/.test(gap) : gap === separator);
  if (head === '') throw new SyntaxError('A command cannot start with a value');
  if (separator === '' || !between.every(fits))
    throw new SyntaxError('Its values must be parted by spaces, or all by the same character');
  const params = blanks.flatMap(([, quote, name = ''], at) => [
    paramOf(name, specs.get(name) ?? {}, quote === '"'),
    ...(separator === ' ' ? (between[at]?.match(/\S+/g) ?? []).map(wordParam) : []),
  ]);
  return {
    verb: risk === 'read' ? 'read' : params.length > 0 ? 'set' : 'run',
    ...{ head, separator, tail, params, risk, consequence, restarts },
    timeoutMs: timeoutS && timeoutS * 1000,
    // A setting says what reads its command back.
    readBack: false,
  };
}

export const nameOf = ({ head }: Pick<Form, 'head'>): string => head.replace(/[\s=?,]+$/, '') || head;
