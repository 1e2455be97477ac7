/** A reply none of whose values is unknown. A list keeps its gaps, since its places have a meaning. */
export type Known<T> = T extends readonly (infer Item)[]
  ? Known<Item>[]
  : T extends object
    ? { [Key in keyof T]: Known<Exclude<T[Key], null>> }
    : T;

/**
 * `data`, in which to look at an unknown value calls `missing`, and so throws. `muted ? fails() : holds()` therefore
 * cannot hold for want of a value.
 */
export function known<T>(data: T, missing: (field: string) => never): Known<T> {
  if (Array.isArray(data)) return data.map((item) => known(item, missing)) as Known<T>;
  if (typeof data !== 'object' || data === null) return data as Known<T>;
  const fields = Object.entries(data).map(([field, value]) => [
    field,
    { enumerable: true, get: () => (value === null ? missing(field) : known(value, missing)) },
  ]);
  return Object.defineProperties({}, Object.fromEntries(fields)) as Known<T>;
}
