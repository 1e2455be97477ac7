const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

/** `next`, with every part that equals its old self replaced by that, so that its views are not drawn again. */
export function keepEqual<T>(old: unknown, next: T): T {
  if (old === next || !isRecord(old) || !isRecord(next) || Array.isArray(old) !== Array.isArray(next)) return next;
  const entries = Object.entries(next).map(([key, value]) => [key, keepEqual(old[key], value)] as const);
  const same =
    entries.length === Object.keys(old).length && entries.every(([key, value]) => key in old && old[key] === value);
  if (same) return old as T;
  return (Array.isArray(next) ? entries.map(([, value]) => value) : Object.fromEntries(entries)) as T;
}
