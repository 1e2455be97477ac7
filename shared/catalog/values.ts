import { counted } from '../format';
import { badInput } from '../problem';
import type { Choice, ChoiceType, NumberType, Param, TextType, ValueType } from './types';

type Options<T> = Omit<T, 'kind'>;

export function integer(options: Options<NumberType> = {}): NumberType {
  return { kind: 'number', step: 1, ...options };
}

export function decimal(options: Options<NumberType> = {}): NumberType {
  return { kind: 'number', ...options };
}

/** Wire values and their words: `choices({ 0: 'Off', 1: 'On' })`. */
export function choices(labels: Record<string, string>): Choice[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

export function choice(labels: Record<string, string>): ChoiceType {
  return { kind: 'choice', choices: choices(labels) };
}

export function text(options: Options<TextType> = {}): TextType {
  return { kind: 'text', ...options };
}

const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const MASK_OCTET = '(?:255|254|252|248|240|224|192|128|0)';

export const ipv4: TextType = text({
  pattern: `${OCTET}(?:\\.${OCTET}){3}`,
  expects: 'an IPv4 address such as 192.168.1.20',
});

export const netmask: TextType = text({
  pattern: [0, 1, 2, 3].map((full) => '255\\.'.repeat(full) + MASK_OCTET + '\\.0'.repeat(3 - full)).join('|'),
  expects: 'a netmask such as 255.255.255.0',
});

export function param(name: string, label: string, type: ValueType, more: Partial<Param> = {}): Param {
  return { name, label, type, ...more };
}

/** What a type accepts, as words to follow "must be". */
export function expectation(type: ValueType): string {
  switch (type.kind) {
    case 'choice':
      return `${type.choices.length > 1 ? 'one of ' : ''}${listChoices(type.choices)}`;
    case 'number':
      return numberExpectation(type) + specialExpectation(type);
    case 'text':
      if (type.expects) return type.expects;
      if (type.maxLength === undefined)
        return (type.minLength ?? 0) > 1
          ? `at least ${type.minLength} characters`
          : type.minLength
            ? 'some text'
            : 'text';
      if (type.minLength === type.maxLength) return counted(type.maxLength, 'character');
      return `${type.minLength ? `${type.minLength} to` : 'at most'} ${withUnit(type.maxLength, 'characters')}`;
  }
}

function listChoices(list: Choice[]): string {
  return list.map(({ value, label }) => (value === label ? value : `${value} (${label})`)).join(', ');
}

/** "576 bytes" and "1 byte", but "1 ms". */
function withUnit(amount: number | string, unit = ''): string {
  return `${amount} ${Number(amount) === 1 ? unit.replace(/^([a-z]{3,})s$/, '$1') : unit}`.trim();
}

function specialExpectation(type: NumberType): string {
  if (!type.special) return '';
  const inRange = type.special.every(({ value }) => fitsNumber(type, value));
  return `, ${inRange ? 'such as' : 'or'} ${listChoices(type.special)}`;
}

function numberExpectation({ min, max, gap, step, unit }: NumberType): string {
  const words = [step === 1 ? 'a whole number' : 'a number'];
  const steps = step === undefined || step === 1 ? '' : ` in steps of ${step}`;
  if (min !== undefined && max === undefined && !gap) return `${words[0]} from ${withUnit(min, unit)} up${steps}`;
  if (min !== undefined) words.push(`from ${min}`);
  if (gap) words.push(`to ${gap[0]} or from ${gap[1]}`);
  if (max !== undefined) words.push(`${min === undefined ? 'up to' : 'to'} ${max}`);
  if (unit) words.push(words.length > 1 ? unit : `in ${unit}`);
  return words.join(' ') + steps;
}

/** A control character in a value could end the line and start another command. */
export function hasControlCharacter(value: string): boolean {
  return /[\p{Cc}\u2028\u2029]/u.test(value);
}

/** Why `value` will not do, or undefined when it will. */
export function checkValue(param: Param, value: string): string | undefined {
  const { type } = param;
  // A label that is a clause, or has a pause in it, would run into the sentence.
  const label = /^(?:While|When|If|After|Before|For|We) |, /.test(param.label) ? `"${param.label}"` : param.label;
  if (value === '') {
    const mayBeEmpty = param.optional || ((param.quoted || param.quotedIf) && type.kind === 'text' && fits(type, ''));
    const wanted = expectation(type);
    return mayBeEmpty ? undefined : `${label} is needed${/^(?:some )?text$/.test(wanted) ? '' : `: ${wanted}`}.`;
  }
  const plain = type.kind === 'text' && type.multiline ? value.replace(/\r?\n/g, '') : value;
  if (hasControlCharacter(plain)) return `${label} holds a line end or control character. Remove it.`;
  if (param.quoted && value.includes('"')) return `${label} cannot hold a double quote. Remove it.`;
  return fits(type, value) ? undefined : `${label} must be ${expectation(type)}.`;
}

function fits(type: ValueType, value: string): boolean {
  switch (type.kind) {
    case 'choice':
      return type.choices.some((choice) => choice.value === value);
    case 'number':
      return isSpecial(type, value) || fitsNumber(type, value);
    case 'text':
      return (
        value.length >= (type.minLength ?? 0) &&
        value.length <= (type.maxLength ?? Infinity) &&
        (type.pattern === undefined || new RegExp(`^(?:${type.pattern})$`).test(value))
      );
  }
}

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

function isSpecial(type: NumberType, value: string): boolean {
  return type.special?.some((choice) => choice.value === value) ?? false;
}

function fitsNumber({ min, max, gap, step }: NumberType, value: string): boolean {
  if (!NUMBER.test(value)) return false;
  const number = Number(value);
  if (number < (min ?? -Number.MAX_SAFE_INTEGER) || number > (max ?? Number.MAX_SAFE_INTEGER)) return false;
  if (gap && number > gap[0] && number < gap[1]) return false;
  const steps = step === undefined ? 0 : (number - (min ?? 0)) / step;
  return Math.abs(steps - Math.round(steps)) < 1e-6;
}

/** Drops the binary dust of scaling: 14.35 × 100 is 1435, not 1434.9999999999998. */
function tidy(number: number): number {
  return Number(number.toPrecision(15));
}

/** A checked value as it goes on the wire. */
export function toWire(param: Param, value: string): string {
  const refusal = checkValue(param, value);
  if (refusal) throw badInput(refusal);
  const { type } = param;
  let wire = value;
  if (type.kind === 'number' && !isSpecial(type, value)) {
    const number = tidy(Number(value) * (type.scale ?? 1));
    const sign = number < 0 ? '-' : type.signed === 'always' || (type.signed && number > 0) ? '+' : '';
    wire = sign + String(Math.abs(number)).padStart(type.digits ?? 0, '0');
  }
  const quoted = param.quoted || (param.quotedIf !== undefined && new RegExp(param.quotedIf).test(wire));
  return (param.prefix ?? '') + (quoted ? `"${wire}"` : wire);
}

/** The inverse of `toWire`. What does not look as the type expects comes back unchanged, for `checkValue` to judge. */
export function fromWire({ type, prefix, quoted, quotedIf }: Param, wire: string): string {
  let value = prefix && wire.startsWith(prefix) ? wire.slice(prefix.length) : wire;
  if (quoted || quotedIf) value = value.replace(/^"(.*)"$/s, '$1');
  if (type.kind !== 'number' || isSpecial(type, value) || !NUMBER.test(value)) return value;
  return String(tidy(Number(value) / (type.scale ?? 1)));
}

/** A value in words: a choice's label, or a number with its unit. */
export function describeValue(type: ValueType, value: string): string {
  if (type.kind === 'text' || value === '') return value;
  const named = (type.kind === 'choice' ? type.choices : type.special)?.find((choice) => choice.value === value);
  if (named) return named.label;
  return type.kind === 'number' ? withUnit(value, type.unit) : value;
}
