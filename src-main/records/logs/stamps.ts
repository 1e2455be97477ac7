// What PuTTY, Tera Term, minicom and tio add to a log of their own accord.

const TIME = String.raw`\d\d:\d\d:\d\d(?:[.,]\d{1,9})?`;

/** Tera Term, minicom and tio. Minicom's stamp for each second stands alone, and lacks its closing bracket. */
const DATED = new RegExp(String.raw`^\[(\d{4})[-/.](\d\d)[-/.](\d\d)[ T](${TIME})(Z|[+-]\d\d:\d\d)?(?:\] ?|$)`);
/** Older Tera Term: `[Mon Mar 02 04:08:20.123 2026]`. */
const WORDED = new RegExp(String.raw`^\[[A-Z][a-z]{2} ([A-Z][a-z]{2}) ([ \d]?\d) (${TIME}) (\d{4})\] ?`);
const EPOCH = /^\[(\d{10}\.\d{3,6})\] ?/;
/** A time of day, since the start or since the line before: nothing tells which. Tera Term puts days in front. */
const UNDATED = new RegExp(String.raw`^\[(?:(?:\d+ |tio )?${TIME}|\d+\.\d{3})\] ?`);
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';

/** PuTTY writes its header wherever the file ended, so it may follow a prompt. */
export const PUTTY_HEADER = /(?:=~){11}= PuTTY log (\d{4})\.(\d\d)\.(\d\d) (\d\d:\d\d:\d\d) (?:=~){11}=(?:\r*\n|\r)?/g;

/** A date and time anywhere in a program's lead, with whatever it puts between their parts. */
const ANY_DATED = /(\d{4})[-/.](\d\d)[-/.](\d\d)\D{1,3}(\d\d:\d\d:\d\d)(?:[.,:](\d{1,9}))?(Z|[+-]\d\d:\d\d)?/;

/** Parsing is slow, and the next line's minute is mostly the same. */
let lastMinute = { text: '', at: Number.NaN };

/** A time with no zone is the laptop's. */
export function momentOf(year = '', month = '', day = '', time = '', zone = ''): number | undefined {
  const text = `${year}-${month.padStart(2, '0')}-${day.trim().padStart(2, '0')}T${time.slice(0, 5)}${zone}`;
  if (text !== lastMinute.text) lastMinute = { text, at: Date.parse(text) };
  const ms = Number(time.slice(9, 12).padEnd(3, '0'));
  return lastMinute.at + 1000 * Number(time.slice(6, 8)) + ms || undefined;
}

export function momentIn(lead: string): number | undefined {
  const [, year, month, day, time, fraction = '0', zone] = ANY_DATED.exec(lead) ?? [];
  return year ? momentOf(year, month, day, `${time}.${fraction}`, zone) : undefined;
}

/** The timestamp that a line starts with. `at` is absent where it has no date. */
export function stampOf(line: string): { length: number; at?: number | undefined } {
  if (line[0] !== '[') return { length: 0 };
  const dated = DATED.exec(line);
  if (dated) return { length: dated[0].length, at: momentOf(dated[1], dated[2], dated[3], dated[4], dated[5]) };
  const [worded, month = '', day, time, year] = WORDED.exec(line) ?? [];
  if (worded) return { length: worded.length, at: momentOf(year, String(MONTHS.indexOf(month) / 3 + 1), day, time) };
  const [epoch, seconds] = EPOCH.exec(line) ?? [];
  if (epoch) return { length: epoch.length, at: Math.round(Number(seconds) * 1000) };
  return { length: UNDATED.exec(line)?.[0].length ?? 0 };
}

/** What tio says of itself, which is in a log that was copied from its screen. */
export function isTioMessage(text: string): boolean {
  return /^(?:tio v?\d\S*|Press ctrl-\w q to quit|Connected(?: to \S+)?|Disconnected|Waiting for tty device\.*)$/.test(
    text,
  );
}
