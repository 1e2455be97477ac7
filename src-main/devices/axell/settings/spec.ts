import { compose } from '#shared/catalog/lines';
import type { Form, Param, TextType, Values } from '#shared/catalog/types';
import { fromWire, text } from '#shared/catalog/values';
import type { Setting, SettingValues } from '#shared/model/settings';
import { axellCatalog, type Name } from '../catalog';
import type { Asker } from './asker';

/** A setting, with how it is read and written. */
export interface Spec extends Setting {
  /** `few`: so little is being read that a bulk read would cost more. May add values that only `lines` needs. */
  read(ask: Asker, few: boolean): Promise<Values>;
  lines(values: Values, before: Values | undefined, group: SettingValues): string[];
  rank?(values: Values, before: Values | undefined): number;
}

/** The settings of one topic that a unit has, in a safe order for writing. */
export type Topic = (ask: Asker) => Promise<Spec[]>;

export type Place = Pick<Setting, 'screen' | 'group'>;

/** The catalog's first form of that verb, or its `nth`. */
export function formOf(name: Name, verb: Form['verb'], nth = 0): Form {
  const form = axellCatalog.commands.find((one) => one.name === name)?.forms.filter((one) => one.verb === verb)[nth];
  if (!form) throw new Error(`The catalog cannot ${verb} ${name}.`);
  return form;
}

/** A parameter of SET, so that its range is written down once. */
export function paramOf(name: Name, key: string, more: Partial<Param> = {}): Param {
  const found = formOf(name, 'set').params.find((param) => param.name === key);
  if (!found) throw new Error(`SET ${name} has no ${key}.`);
  return { ...found, initial: undefined, ...more };
}

/** An attribute whose SET takes what its GET gives. The catalog says all but its label. */
export function plain(name: Name, label: string, place: Place, more: Partial<Spec> = {}): Spec {
  const command = axellCatalog.commands.find((one) => one.name === name);
  const form = formOf(name, 'set');
  const writeOnly = !command?.forms.some(({ verb }) => verb === 'read');
  return {
    id: name,
    ...place,
    label,
    help: command?.summary,
    params: form.params,
    restore: form.params.some(({ secret }) => secret) ? 'never' : 'always',
    ...(writeOnly && { writeOnly }),
    ...(form.consequence && { consequence: form.consequence }),
    async read(ask) {
      const reply = await ask.text(name);
      const words = form.params.length > 1 ? reply.split(/\s+/) : [reply];
      return Object.fromEntries(form.params.map((param, at) => [param.name, fromWire(param, unlessDash(words[at]))]));
    },
    lines: (values) => [compose({ ...form, params: more.params ?? form.params }, values)],
    ...more,
  };
}

const unlessDash = (word = ''): string => (word === '-' ? '' : word);

/** The manual shows an empty place of a list as a dash, and gives no other way to empty one. */
export const orDash = (value: string | undefined): string => value || '-';

export const bit = (on: boolean | null | undefined): string => (on === true ? '1' : on === false ? '0' : '');

/** The lines of those values that differ. */
export function linesOfChanged(values: Values, before: Values | undefined, lines: [string[], string][]): string[] {
  return lines.flatMap(([names, line]) => (names.some((name) => values[name] !== before?.[name]) ? line : []));
}

/** Spaces at either end could not be read back. */
export const phraseType = (maxLength: number): TextType =>
  text({
    maxLength,
    pattern: '(?! )[ -~\\xa1-\\xff]*(?<! )',
    expects: `up to ${maxLength} Western European characters, with no space at either end`,
  });

/** Only double quotes keep a run of spaces (5.5, 9.19). They are left off where they are not needed. */
export function phrase(value = ''): string {
  return /^$| {2}|^"|"$/.test(value) ? `"${value}"` : value;
}
