// The lines with which a script talks to any device by its text alone: keys, waits, branches, secrets and kept values.
import { asksForSecret, KEYWORD } from '#shared/catalog/secret-words';

export const LONGEST_WAIT_S = 3600;
const NAME = String.raw`[a-z]\w{0,39}`;
const TEXT = `"[^"]+"|'[^']+'`;
const BRANCH = `(${TEXT})(?: +goto +(${NAME}))?`;
const AWAIT = String.raw`(?:(?<seconds>\d+(?:\.\d+)?) ?s? +)?(?<branches>${BRANCH}(?: +or +${BRANCH})*)(?: +else +goto +(?<otherwise>${NAME}))?`;
const KEYS = new Map(Object.entries({ space: ' ', esc: '\x1b', tab: '\t' }));

export interface Branch {
  text: string;
  /** Absent: the script goes on with its next line. */
  label: string | undefined;
}

export type DialogueStep =
  | { kind: 'press'; key: string }
  | { kind: 'await'; seconds: number | undefined; branches: Branch[]; otherwise: string | undefined }
  | { kind: 'keep'; name: string; after: string; before: string | undefined; secret: boolean }
  | { kind: 'secret'; name: string; title: string }
  | { kind: 'label' | 'goto'; label: string }
  | { kind: 'fail'; message: string };

interface Directive {
  /** Said of a line that `read` cannot make out. */
  usage: string;
  read(rest: string): { step: DialogueStep; meaning: string } | undefined;
}

const whole = (pattern: string, text: string): string[] => new RegExp(`^${pattern}$`, 'i').exec(text)?.slice(1) ?? [];
const unquoted = (text: string): string => text.slice(1, -1);
export const anyOf = (branches: readonly Branch[]): string => branches.map(({ text }) => `"${text}"`).join(' or ');

const place = (kind: 'label' | 'goto', meaning: string): Directive => ({
  usage: `Give one name, as in ":${kind} ready".`,
  read(rest) {
    const [label] = whole(`(${NAME})`, rest);
    return label ? { step: { kind, label }, meaning: `${meaning} ${label}` } : undefined;
  },
});

export const DIRECTIVES = new Map<string, Directive>(
  Object.entries<Directive>({
    press: {
      usage: 'Give Space, Esc, Tab, one character, or a key such as Ctrl+C.',
      read(rest) {
        const [letter] = whole(String.raw`ctrl ?[+-] ?([a-z\]])`, rest);
        const named = letter ? String.fromCharCode(letter.charCodeAt(0) & 0x1f) : KEYS.get(rest.toLowerCase());
        const key = rest.length === 1 ? rest : named;
        return key ? { step: { kind: 'press', key }, meaning: 'Presses this key, with no Enter' } : undefined;
      },
    },
    await: {
      usage: `Write it as :await 30 "login:" or "ready" goto done else goto silent, with up to ${LONGEST_WAIT_S} seconds.`,
      read(rest) {
        const found = new RegExp(`^${AWAIT}$`, 'i').exec(rest)?.groups;
        const seconds = found?.seconds === undefined ? undefined : Number(found.seconds);
        if (!found?.branches || (seconds ?? 0) > LONGEST_WAIT_S) return undefined;
        const { otherwise } = found;
        const each = [...found.branches.matchAll(new RegExp(BRANCH, 'gi'))];
        const branches = each.map(([, text = '', label]) => ({ text: unquoted(text), label }));
        const meaning = `Waits for the text, and without it ${otherwise ? `goes to ${otherwise}` : 'stops'}`;
        return { step: { kind: 'await', seconds, branches, otherwise }, meaning };
      },
    },
    keep: {
      usage: 'Write it as :keep serial after "Serial:", or :keep volts after "Output" before "V".',
      read(rest) {
        const [name, after, before] = whole(`(${NAME}) +after +(${TEXT})(?: +before +(${TEXT}))?`, rest);
        if (!name || !after) return undefined;
        const secret = KEYWORD.test(`${name} ${unquoted(after)} `);
        const step = { name, after: unquoted(after), before: before && unquoted(before), secret };
        return { step: { kind: 'keep', ...step }, meaning: `Keeps a value of the reply as \${${name}}` };
      },
    },
    secret: {
      usage: 'Give it a name, as in ":secret password", and then the question to ask, if you wish.',
      read(rest) {
        const [name, title] = whole(`(${NAME})(?: +(.{1,200}))?`, rest);
        if (!name) return undefined;
        const meaning = `Asks you for \${${name}}, which is never stored`;
        return { step: { kind: 'secret', name, title: title ?? `The script's ${name}` }, meaning };
      },
    },
    label: place('label', 'Marks this place as'),
    goto: place('goto', 'Goes on at'),
    fail: {
      usage: 'Give the reason, as in ":fail The login was refused".',
      read: (message) => (message ? { step: { kind: 'fail', message }, meaning: 'Stops as a failure' } : undefined),
    },
  }),
);

const VARIABLE = new RegExp(String.raw`\$\{(${NAME})\}`, 'gi');

export const namesIn = (text: string): string[] => [...text.matchAll(VARIABLE)].map(([, name = '']) => name);

/** A name that `valueFor` does not know stays as it is written: U-Boot and Linux have variables of their own. */
export function filledIn(text: string, valueFor: (name: string) => string | undefined): string {
  return text.replace(VARIABLE, (written, name: string) => valueFor(name) ?? written);
}

export function labelsOf(step: DialogueStep): string[] {
  if (step.kind === 'goto') return [step.label];
  if (step.kind !== 'await') return [];
  return [...step.branches.map(({ label }) => label), step.otherwise].flatMap((label) => label ?? []);
}

/** Whether the next line of the script may be a password that is written out. */
export function awaitsSecret(branches: readonly Branch[]): boolean {
  return branches.some(({ text, label }) => !label && (asksForSecret(`${text}:`) || /ssword/i.test(text)));
}
