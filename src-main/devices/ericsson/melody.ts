// An own melody, in the two notations of AT*ESOM.
import { badInput } from '#shared/problem';

/** One byte: the length in its top two bits, and the pitch in the rest. */
export type Note = number;
export type Notation = 'text' | 'hex';

/** The manual's page shows only the end of the top octave. The rest follows its pattern, and is unconfirmed. */
const OCTAVE = 'c #c (b)d d #d (b)e e f #f (b)g g #g (b)a a #a (b)b b'.split(' ');
const PITCHES = [...['', '+', '++'].flatMap((octave) => OCTAVE.map((name) => octave + name)), 'p'];
const PITCH_BITS = 0x3f;
const END_OF_MELODY = 0x34;
const LENGTHS_MS = [150, 225, 300, 450];
const DOTTED = 1;
const LONG = 2;

const TEXT_NOTE = /\s*(\+{0,2}(?:#|\(b\))?)([a-hp])(\.?)\s*/giy;

function parseText(text: string): Note[] {
  const notes: Note[] = [];
  let read = 0;
  for (const [whole, prefix = '', letter = '', dot] of text.matchAll(TEXT_NOTE)) {
    const pitch = PITCHES.indexOf((prefix + letter).toLowerCase().replace('h', 'b'));
    if (pitch < 0) break;
    const length = (letter === letter.toUpperCase() ? LONG : 0) + (dot ? DOTTED : 0);
    notes.push(length * 64 + pitch);
    read += whole.length;
  }
  const rest = text.slice(read).trim();
  if (rest === '') return notes;
  throw badInput(
    `Note ${notes.length + 1} of the melody, at "${rest.slice(0, 8)}", is not one that the phone has.`,
    'Write c d e f g a h, or p for a pause. Put + or ++ first to go up an octave, then # or (b) for a black key.',
  );
}

function parseHex(text: string): Note[] {
  const digits = text.replace(/\s+/g, '');
  if (!/^(?:[0-9a-f]{2})*$/i.test(digits)) {
    throw badInput('A melody in hex is two hex digits for each note.', 'Check for a missing digit, or choose text.');
  }
  const bytes = [...Buffer.from(digits, 'hex')];
  const end = bytes.findIndex((byte) => (byte & PITCH_BITS) >= PITCHES.length);
  const stray = bytes[end];
  if (stray === undefined) return bytes;
  if ((stray & PITCH_BITS) === END_OF_MELODY) return bytes.slice(0, end);
  throw badInput(
    `Note ${end + 1} of the melody, ${stray.toString(16)}, is not one that the phone has.`,
    'A note is its length (0 to 3) times 40 hex, plus a pitch from 00 to 33.',
  );
}

/** Throws bad input, naming the first note that will not do. */
export function parseMelody(melody: string, notation: Notation): Note[] {
  return notation === 'hex' ? parseHex(melody) : parseText(melody);
}

function textOf(note: Note): string {
  const length = note >> 6;
  // The phone calls the natural b "h".
  const name = (PITCHES[note & PITCH_BITS] ?? '').replace(/^(\+*)b$/, '$1h');
  const letter = name.slice(-1);
  return name.slice(0, -1) + (length & LONG ? letter.toUpperCase() : letter) + (length & DOTTED ? '.' : '');
}

export function formatMelody(notes: readonly Note[], notation: Notation): string {
  return notation === 'hex' ? Buffer.from(notes).toString('hex') : notes.map(textOf).join('');
}

export function durationMs(notes: readonly Note[]): number {
  return notes.reduce((sum, note) => sum + (LENGTHS_MS[note >> 6] ?? 0), 0);
}
