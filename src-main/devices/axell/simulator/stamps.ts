// A controller's clock has no zone, so its "wall time" is kept as if it were UTC.

const iso = (wallMs: number): string => new Date(wallMs).toISOString();

export const isoDate = (wallMs: number): string => iso(wallMs).slice(0, 10);
export const isoTime = (wallMs: number): string => iso(wallMs).slice(11, 19);
export const hhmmss = (wallMs: number): string => isoTime(wallMs).replaceAll(':', '');
export const ddmmyy = (wallMs: number): string => isoDate(wallMs).slice(2).split('-').reverse().join('');

/** `HHMMSS DDMMYY`, as most replies give a point in time. */
export const stamp = (wallMs: number): string => `${hhmmss(wallMs)} ${ddmmyy(wallMs)}`;

/** Undefined for a date or time that does not exist. */
export function wallTimeOf(date: string, time: string): number | undefined {
  if (!/^\d{6}$/.test(date) || !/^\d{6}$/.test(time)) return undefined;
  const [day, month = 0, year = 0, ...rest] = (`${date}${time}`.match(/../g) ?? []).map(Number);
  const wallMs = Date.UTC(year + (year < 70 ? 2000 : 1900), month - 1, day, ...rest);
  return stamp(wallMs) === `${time} ${date}` ? wallMs : undefined;
}

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
