// A file that is not Unicode does not say its code page. The right one is the one that spells words.
import iconv from 'iconv-lite';
import type { CodePageReading } from '#shared/model/table-file';

const MOST_WORDS = 500;
const SAMPLE_WORDS = 3;
const SAMPLE_BYTES = 256 * 1024;

/** Each language's letters beyond a to z. A word keeps to one language. */
const WESTERN = ['äöüßé', 'åäöéüšž', 'æøåéüóô', 'àâæçéèêëîïôœùûüÿ', 'áéíñóúü', 'áâãàçéêíóôõúü', 'àçèéìíïòóùúü'];
const NORTH_ATLANTIC = ['áæðéíóöúýþ', 'áæðíóøúý'];
const CENTRAL = ['ąćęłńóśźż', 'áäčďéěíĺľňóôŕřšťúůýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž', 'äöüß'];
const BALTIC = ['ąčęėįšųūž', 'āčēģīķļņšūž', 'äõöüšž'];
const TURKISH = ['âçğıîöşûüİ'];

const VOWEL = '[aeiouyáâäåæéêëíîóôöõúüýąęěėįųůūőűăāēīı]';
/** Letters where no language puts them. */
const MISPLACED = new RegExp(
  [
    'ì(?=.)|ñ(?![aeiouyáéíóú])|^ð|þ(?![aeiouyáéíóúýæöjrv])|è[aeiou]|ø[íá]|œ[cmpw]',
    `(?<!${VOWEL}|r)[čćřňńğşţ](?!${VOWEL}|r)`,
  ].join('|'),
);
/** Signs that stand in or beside a word by right: O’Brien, 5 °C, Nº 4, m², £20, 10 µs. */
const PUNCTUATION = new RegExp(
  [
    '[\\s’´–—…·°]',
    '(?<!\\p{L})[‘‚“”„«»•§©®™€×±¿¡µ]|[‘“”«»©®™ºª](?!\\p{L})',
    '(?<!\\p{L})[£¥¢¼½¾](?!\\p{L})|(?<=(?<!\\p{L})[kcm]?m)[²³]',
  ].join('|'),
  'u',
);

const latin =
  (alphabets: string[]) =>
  (word: string): boolean => {
    const lower = word.replaceAll('İ', 'ı').toLowerCase();
    const accented = lower.match(/[^a-z]/g) ?? [];
    const mostAccents = /[a-z]/.test(lower) ? Math.max(3, word.length * 0.6) : 2;
    if (accented.length > mostAccents || /\p{Ll}[^\P{Lu}A-Z]/u.test(word)) return false;
    return !MISPLACED.test(lower) && alphabets.some((letters) => accented.every((letter) => letters.includes(letter)));
  };

const script =
  (letters: RegExp) =>
  (word: string): boolean =>
    letters.test(word) && !/\p{Ll}\p{Lu}/u.test(word);

const western = latin([...WESTERN, ...NORTH_ATLANTIC]);
const cyrillic = script(/^[а-яёєіїґўјљњћђџ№]+$/i);
const han = script(/^[A-Z]*[\p{sc=Han}\u3001-\u30ff（）]{2}[\p{sc=Han}\u3001-\u30ff（）A-Z]*$/u);

const CODE_PAGES: [encoding: iconv.Encoding, label: string, spells: (word: string) => boolean][] = [
  ['windows-1252', 'Western', western],
  ['windows-1250', 'Central European', latin(CENTRAL)],
  ['windows-1254', 'Turkish', latin(TURKISH)],
  ['windows-1257', 'Baltic', latin(BALTIC)],
  ['windows-1251', 'Cyrillic', cyrillic],
  ['windows-1253', 'Greek', script(/^\p{sc=Greek}+$/u)],
  ['windows-1255', 'Hebrew', script(/^[א-ת]+$/)],
  ['windows-1256', 'Arabic', script(/^\p{sc=Arabic}+$/u)],
  ['windows-874', 'Thai', script(/^\p{sc=Thai}+$/u)],
  ['shift_jis', 'Japanese', han],
  ['gbk', 'Simplified Chinese', han],
  ['big5', 'Traditional Chinese', han],
  ['euc-kr', 'Korean', script(/^\p{sc=Hangul}{2,}$/u)],
  ['iso-8859-2', 'Central European, ISO', latin(CENTRAL)],
  ['koi8-r', 'Cyrillic, KOI8', cyrillic],
  ['cp850', 'Western, DOS', western],
  ['cp852', 'Central European, DOS', latin(CENTRAL)],
  ['cp866', 'Cyrillic, DOS', cyrillic],
  ['macintosh', 'Western, Mac', western],
];

export interface CodePageGuess {
  /** Null where a person has to say. */
  encoding: string | null;
  /** One for each spelling, the likeliest first. */
  readings: CodePageReading[];
  /** Another reading that spells words as well as the one that was taken. */
  rival?: CodePageReading;
}

/** The stretches between ASCII's separators that hold a byte beyond ASCII. No code page has those inside a character. */
function foreignStretches(bytes: Buffer): Buffer[] {
  const found = new Set<string>();
  let length = 0;
  for (const [stretch] of bytes.toString('latin1').matchAll(/[^\0-\x3f]+/g)) {
    if (!/[\x80-\xff]/.test(stretch) || found.has(stretch)) continue;
    found.add(stretch.slice(0, SAMPLE_BYTES));
    length += stretch.length;
    if (found.size >= MOST_WORDS || length >= SAMPLE_BYTES) break;
  }
  return [...found].map((stretch) => Buffer.from(stretch, 'latin1'));
}

const wordsOf = (text: string): string[] =>
  text
    .split(PUNCTUATION)
    .flatMap((part) => part.split(/[@[-`{-~]/))
    .filter((word) => /[^\0-\x7f]/.test(word));

/** Windows-1252 where it gives plausible words, or else the only code page that does. */
export function guessCodePage(bytes: Buffer): CodePageGuess {
  const stretches = foreignStretches(bytes);
  const tried = CODE_PAGES.map(([encoding, label, spells]) => {
    const texts = stretches.map((stretch) => iconv.decode(stretch, encoding));
    const misspelt = texts.filter((text) => !wordsOf(text).every(spells));
    return { encoding, label, texts, misspelt };
  });
  const [home] = tried;
  const ranked = tried
    .filter(({ texts }, at) => tried.findIndex((other) => other.texts.join() === texts.join()) === at)
    .sort((a, b) => a.misspelt.length - b.misspelt.length);
  const flawless = ranked.filter(({ misspelt }) => misspelt.length === 0);
  // One odd word among many good ones is a slip of the keyboard, not another code page.
  const atHome = ranked[0] === home && (home?.misspelt.length ?? 0) <= stretches.length / 4;
  const taken = atHome || flawless.length === 1 ? ranked[0] : undefined;
  // A lone letter or sign spells something in many a script.
  const rival = flawless.find(
    (other) => other !== taken && other.texts.some((text, at) => text.length > 2 && text !== taken?.texts[at]),
  );

  // The words on which the two likeliest readings differ tell a person the most.
  const [first, second] = [ranked[0], rival && taken ? rival : taken === home ? ranked[1] : home];
  const telling = [...stretches.keys()]
    .sort((a, b) => Number(first?.texts[a] === second?.texts[a]) - Number(first?.texts[b] === second?.texts[b]))
    .slice(0, SAMPLE_WORDS);
  const readingOf = ({ encoding, label, texts }: (typeof tried)[number]): CodePageReading => ({
    encoding,
    label,
    sample: telling.map((at) => texts[at]?.slice(0, 30).replace(/\p{Cc}/gu, '\ufffd')).join(', '),
  });
  return {
    encoding: taken?.encoding ?? null,
    readings: ranked.map(readingOf),
    ...(taken && rival && { rival: readingOf(rival) }),
  };
}
