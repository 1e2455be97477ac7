import { MASK } from '#shared/catalog/secrets';
import type { Param, Values } from '#shared/catalog/types';
import { describeValue } from '#shared/catalog/values';
import type { FieldChange, Setting } from '#shared/model/settings';

/** `05` and `5` are one number. */
export function isSame({ type }: Param, one: string | undefined, other: string | undefined): boolean {
  return one === other || (type.kind === 'number' && !!one && !!other && Number(one) === Number(other));
}

export function inWords({ type, secret }: Param, value: string | undefined): string | null {
  if (value === undefined) return null;
  return secret && value ? MASK : describeValue(type, value);
}

export function fieldChange(param: Param, before: Values | undefined, after: Values | undefined): FieldChange {
  const { name, label } = param;
  const old = before && param.secret ? (before[name] ?? '') : before?.[name];
  return { label, before: inWords(param, old), after: inWords(param, after?.[name]) };
}

/** A label that stands without its screen: "Alarm sources: Door open". */
export function fullLabel({ group, label }: Setting): string {
  return label.toLowerCase().includes(group.toLowerCase().replace(/s$/, '')) ? label : `${group}: ${label}`;
}
