// What a person shows Craftport of an unknown device: its prompt, some commands, and the values in their replies.
import { z } from 'zod';

export const MAX_REPLY_LINES = 300;
export const MAX_REPLY_COLUMNS = 300;
/** Stands for a secret. It is plain ASCII, since the file's simulator prints it. */
export const HIDDEN = '****';

const words = z.string().max(200);
const replySchema = z.array(z.string().max(MAX_REPLY_COLUMNS + HIDDEN.length)).max(MAX_REPLY_LINES);

const markSchema = z.object({
  /** In the reply, from 0. */
  line: z.int().min(0),
  from: z.int().min(0),
  to: z.int().min(1),
  name: words,
  kind: z.enum(['number', 'text', 'model', 'serial', 'firmware', 'secret']),
  unit: z.string().max(20),
});
export type Mark = z.infer<typeof markSchema>;

const habitsSchema = z.object({
  /** Its question for a user name. */
  login: words.optional(),
  pages: z.boolean(),
  /** The words with which its refusals start. */
  errors: z.array(words).max(20),
});

const taughtSchema = z.object({
  command: words,
  lines: replySchema,
  marks: z.array(markSchema).max(60),
  /** The person's word that it changes nothing. Without it, the command is never polled. */
  onlyReads: z.boolean(),
});
export type Taught = z.infer<typeof taughtSchema>;

export const lessonSchema = z.object({
  label: words,
  prompt: words,
  habits: habitsSchema,
  commands: z.array(taughtSchema).max(20),
});
export type Lesson = z.infer<typeof lessonSchema>;

/** What a terminal session shows of its device, with secrets hidden. */
export interface Seen {
  /** Empty where none stands out. */
  prompt: string;
  habits: Lesson['habits'];
  /** Each with its latest whole reply, the newest first. */
  commands: Pick<Taught, 'command' | 'lines'>[];
}

export interface Word {
  text: string;
  from: number;
  to: number;
}

const SERIAL = String.raw`\d+\p{L}+\d[\p{L}\d-]*`;
/** `53,4` is one value, but `1,2,3` is three. */
const WITH_COMMA = String.raw`(?<![\d.],?)[-+]?\d+,\d+(?!\d|[.,]\d)`;
const FIGURES = String.raw`[-+]?\d+(?:[.:/-]\d+)*`;
const WORD = new RegExp(String.raw`${SERIAL}|${WITH_COMMA}|${FIGURES}|\p{L}[\p{L}\d_]*(?:[./-][\p{L}\d_]+)*`, 'gu');

/** What can be marked. A unit is a word of its own, even where it touches its number. */
export function wordsIn(line: string): Word[] {
  return [...line.matchAll(WORD)].map(({ 0: text, index: from }) => ({ text, from, to: from + text.length }));
}

export const isNumber = (text: string): boolean => /^[-+]?\d+(?:\.\d+)?$/.test(text);

const UNIT = /^ ?([mkM]?(?:V(?:DC|AC|dc|ac|A)?|Ah?|Wh?|Hz)|dB[mc]?|%|°?[CF]|rpm|RPM|m?s|min|h|[kMG]B)(?![\p{L}\d])/u;

/** A first guess at a word that the person has picked, from the words around it. */
export function markOf(lines: readonly string[], line: number, { text, from, to }: Word): Mark {
  const whole = lines[line] ?? '';
  const lead = /(?:\p{L}{2,}[ _](?:\d{1,2} ?)?)?\p{L}{2,}(?: \d{1,2}(?=:))?(?=[\s:=.]*$)/u.exec(whole.slice(0, from));
  const name = (lead?.[0] ?? '').replace(/^./u, (first) => first.toUpperCase());
  const number = isNumber(text);
  return {
    line,
    from,
    to,
    name,
    kind: number ? 'number' : 'text',
    unit: (number && UNIT.exec(whole.slice(to))?.[1]) || '',
  };
}
