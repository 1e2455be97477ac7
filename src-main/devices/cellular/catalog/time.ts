const TIME = /^(\d{4}|\d\d?)[/-](\d\d?)[/-](\d\d?)[, T]\s*(\d\d?):(\d\d?)(?::(\d\d?))?[\s,]*(.*)/;
const LAST_ZONE_MIN = 14 * 60;

const two = (number: number): string => String(number).padStart(2, '0');

/** In quarter hours, unless it is written as a clock writes it: `+05:30`, `+0530`, `GMT+8`. */
function zoneOf(text: string): string {
  const [, named, sign, first, second] = /^(GMT|UTC)?([+-])\s*(\d\d?)(?::?(\d\d))?(?!\d)/.exec(text) ?? [];
  const minutes = named || second ? Number(first) * 60 + Number(second ?? 0) : Number(first) * 15;
  if (!sign || minutes > LAST_ZONE_MIN) return '';
  return `${minutes === 0 ? '+' : sign}${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
}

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
  const daysInMonth = (Date.UTC(fullYear, month) - Date.UTC(fullYear, month - 1)) / 86_400_000;
  const isDay = fullYear >= 1000 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth;
  if (!isDay || hour > 23 || minute > 59 || second > 59) return null;
  return local + zoneOf(match[7] ?? '');
}
