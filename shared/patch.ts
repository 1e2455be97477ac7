// The difference between two JSON values, small enough to store many times a minute.

type Key = string | number;
type Container = Record<Key, unknown>;

/** Each step puts a value at a path, or with no value removes that key. The empty path is the whole. */
export type Patch = [path: Key[], value?: unknown][];

const isContainer = (value: unknown): value is Container => typeof value === 'object' && value !== null;
const shapeOf = (value: Container): number => (Array.isArray(value) ? value.length : -1);
const own = (value: Container, key: Key): unknown => (Object.hasOwn(value, key) ? value[key] : undefined);

export function patchBetween(before: unknown, after: unknown, path: Key[] = []): Patch {
  if (before === after) return [];
  if (after === undefined) return [[path]];
  if (!isContainer(before) || !isContainer(after) || shapeOf(before) !== shapeOf(after)) return [[path, after]];
  const keys = Array.isArray(after) ? [...after.keys()] : Object.keys({ ...before, ...after });
  return keys.flatMap((key) => patchBetween(own(before, key), own(after, key), [...path, key]));
}

function put(target: unknown, [key, ...rest]: Key[], value: unknown): unknown {
  if (key === undefined) return value;
  const container = isContainer(target) ? target : {};
  const inner = put(own(container, key), rest, value);
  if (Array.isArray(container)) return container.map((item, at) => (at === key ? inner : item));
  const copy = { ...container, [key]: inner };
  if (inner === undefined) delete copy[key];
  return copy;
}

/** Leaves `value` as it is, and shares with it every part that the patch does not touch. */
export function patched<T>(value: T, patch: Patch): T {
  return patch.reduce<unknown>((whole, [path, part]) => put(whole, path, part), value) as T;
}
