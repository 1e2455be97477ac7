import { Fault } from '#shared/problem';
import { splitValues, unquote } from '../../protocols/at/syntax';
import { at, caution, custom, num, optional, pick, str, topic } from '../at';
import { durationMs, formatMelody, type Notation, parseMelody } from './melody';

export const greetingMode = pick('mode', 'Greeting', { 0: 'None', 1: 'My own text', 2: 'The standard one' });
export const greetingText = str('text', 'Text', {
  pattern: '[ -~¡-ÿ]*',
  expects: 'Western European letters, digits and signs',
  help: 'Only with "My own text". Left out, the last one is used again.',
});

const slot = num('slot', 'Melody', { min: 1, max: 8 });
const TEXT_NOTE = '(?:\\+{0,2}(?:#[cdfgaCDFGA]|\\(b\\)[degabhDEGABH]|[a-hA-H])|[pP])\\.?';
const HEX_NOTE = '(?:[0-24-689acdeACDE][0-9a-fA-F]|[37bfBF][0-4])';

export const textMelody = str('melody', 'Notes', {
  pattern: `(?:${TEXT_NOTE})*`,
  expects: 'notes such as cde+C.p#f(b)b: c d e f g a h or p, with + or ++ and then # or (b) before them',
  help: 'c lasts 150 ms, c. 225, C 300 and C. 450. + and ++ go up an octave or two, and p is a pause.',
});

const hexMelody = str('melody', 'Notes', {
  pattern: `${HEX_NOTE}*`,
  expects: 'two hex digits for each note: its length (00, 40, 80 or c0) plus its pitch (00 to 33)',
});

export interface Melody {
  slot: number;
  text: string | null;
  hex: string | null;
  durationMs: number | null;
}

const UNREADABLE = { text: null, hex: null, durationMs: null };

/** The notation that it came in is kept as the phone wrote it. */
function inBoth(melody: string, notation: Notation): Omit<Melody, 'slot'> {
  const notes = parseMelody(melody, notation);
  const text = notation === 'text' ? melody : formatMelody(notes, 'text');
  return { text, hex: formatMelody(notes, 'hex'), durationMs: durationMs(notes) };
}

/** The page shows no answer, so the slot and the format may both be missing. With no format, text is tried first. */
function readMelody(body: string, at: number): Melody {
  const values = splitValues(body);
  const [slot, melody = '', format] = /^\d$/.test(values[0] ?? '') ? values : [String(at + 1), ...values];
  const notations: Notation[] = format === '1' ? ['hex'] : format === '0' ? ['text'] : ['text', 'hex'];
  for (const notation of notations) {
    try {
      return { slot: Number(slot), ...inBoth(unquote(melody), notation) };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
    }
  }
  return { slot: Number(slot), ...UNREADABLE };
}

const melodies = custom(
  [
    {
      name: 'melodies',
      label: 'Melodies',
      fields: [
        { name: 'slot', label: 'Melody' },
        { name: 'text', label: 'Notes' },
        { name: 'hex', label: 'In hex' },
        { name: 'durationMs', label: 'Lasts', unit: 'ms' },
      ],
    },
  ],
  ({ bodies }) => ({ melodies: bodies.map(readMelody) }),
);

export const ericssonEntries = topic('Greeting and melodies', [
  at('*ETXT', {
    summary: 'The greeting shown when the phone is switched on',
    keywords: ['welcome', 'start-up text'],
    set: [
      {
        label: 'Own text',
        params: [pick('mode', 'Greeting', { 1: 'My own text' }, { initial: '1' }), ...optional(greetingText)],
      },
      { label: 'None or standard', params: [pick('mode', 'Greeting', { 0: 'None', 2: 'The standard one' })] },
    ],
    read: [greetingMode, greetingText],
    test: { reply: [str('modes', 'Modes'), num('textLength', 'Longest text')] },
  }),
  at('*ESOM', {
    summary: "Write or read the phone's own melodies",
    keywords: ['ringtone', 'tune'],
    set: [
      {
        label: 'In text',
        params: [...optional(slot), textMelody, pick('format', 'Written in', { 0: 'Text' }, { optional: true })],
      },
      {
        label: 'In hex',
        params: [...optional(slot), hexMelody, pick('format', 'Written in', { 1: 'Hex' }, { initial: '1' })],
      },
    ],
    read: melodies,
    test: {},
    cautions: [caution('The melody in that place is overwritten.')],
  }),
]);
