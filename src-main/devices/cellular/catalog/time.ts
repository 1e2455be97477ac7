const TIME = /^(\d{4}|\d\d?)[/-](\d\d?)[/-](\d\d?)[, T]\s*(\d\d?):(\d\d?)(?::(\d\d?))?(?:[\s,]*([+-])\s*(\d\d?))?/;

const two = (number: number): string => String(number).padStart(2, '0');

/** ISO 8601 for a time of 27.007, 8.15, whose zone is in quarter hours. Null where it is no real time. */
export function isoOf(text: string): string | null {
  const match = TIME.exec(text);
  if (!match) return null;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  // A clock that was never set starts in 1970 or 1980.
  const fullYear = year > 99 ? year : year + (year >= 70 ? 1900 : 2000);
  const local = `${fullYear}-${two(month)}-${two(day)}T${two(hour)}:${two(minute)}:${two(second)}`;
  if (new Date(`${local}Z`).toJSON()?.slice(0, local.length) !== local) return null;
  if (match[8] === undefined) return local;
  const quarters = Number(match[8]);
  return `${local}${quarters === 0 ? '+' : match[7]}${two(Math.floor(quarters / 4))}:${two((quarters % 4) * 15)}`;
}
