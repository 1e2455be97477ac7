// The text of a command script, read against a catalog before any of it is sent.
import type { ScriptLine } from '#shared/api/terminal';
import { cautionOf } from '#shared/catalog/cautions';
import { type Match, matchAll, rangeRefusal, riskOf } from '#shared/catalog/lines';
import { MASK, redactLine } from '#shared/catalog/secrets';
import type { Catalog, Form, Risk } from '#shared/catalog/types';
import { checkValue } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import { straighten } from '#shared/terminal';

const MAX_STEPS = 10_000;
const MAX_LINE_LENGTH = 4096;
const LONGEST_WAIT_S = 3600;
const COMMENT_SENT = 'What looks like a comment is sent as part of the command. Give a comment a line of its own.';
const RISKS: readonly Risk[] = ['disruptive', 'write', 'read'];

export interface CommandStep {
  kind: 'command';
  shown: ScriptLine;
  line: string;
  forms: Form[];
  payload?: string;
  /** What the reply must hold. */
  expected: { number: number; text: string; shown: string }[];
}

export type ScriptStep = CommandStep | { kind: 'wait'; shown: ScriptLine; ms: number };

export interface Script {
  preview: ScriptLine[];
  steps: ScriptStep[];
}

/** `checked` makes a number outside the catalog's range a mistake. */
export function readScript(catalog: Catalog, text: string, checked: boolean): Script {
  if (catalog.commands.length === 0) {
    throw badInput(
      "A script must know a device's errors to stop at one, and this is a plain terminal.",
      'Connect with the device family chosen, or send the text as a file.',
    );
  }
  const lines = straighten(text)
    .split(/\r\n|[\r\n\f\v\u2028\u2029]/)
    .map((line, at) => ({ number: at + 1, line: line.replaceAll('\t', ' ').trim() }))
    .filter(({ line }) => line !== '' && !/^(?:#|\/\/)/.test(line));
  if (lines.length > MAX_STEPS)
    throw badInput(`The script has more than the limit of ${MAX_STEPS} lines.`, 'Split it.');

  const steps: ScriptStep[] = [];
  const preview = lines.map(({ number, line }): ScriptLine => {
    const unsendable = unsendableIn(line);
    // Nothing is looked up in such a line, so it may hide a secret: only its first word is shown.
    if (unsendable)
      return {
        number,
        text: line.replace(/^(\P{Cc}{0,40}?)(?:[\s=\p{Cc}].*)$|^(.{40}).+$/su, '$1$2…'),
        meaning: '',
        risk: null,
        mistake: unsendable,
      };
    if (line.startsWith(':')) return { number, risk: 'read', ...readDirective(line, number, steps) };
    const step = readCommand(catalog, line, number, checked);
    steps.push(step);
    return step.shown;
  });

  for (const step of steps) {
    const wanted = step.kind === 'command' && step.payload === undefined && payloadOf(step);
    if (wanted && !wanted.optional)
      step.shown.mistake ??= `It asks for more (${wanted.label}). Put ":data TEXT" on the next line.`;
  }
  return { preview, steps };
}

/** Throws for a script that must not start. */
export function refuseMistakes(preview: readonly ScriptLine[]): void {
  const mistakes = preview.flatMap(({ number, mistake }) => (mistake ? `Line ${number}: ${mistake}` : []));
  if (mistakes.length > 0) {
    const more = mistakes.length > 3 ? [`There are ${mistakes.length} mistakes in all.`] : [];
    throw badInput([...mistakes.slice(0, 3), ...more].join(' '), 'Nothing was sent.');
  }
  if (preview.length === 0) throw badInput('The script has no commands.', 'Write one command on each line.');
}

function unsendableIn(line: string): string | undefined {
  if (line.length > MAX_LINE_LENGTH) return `It is longer than ${MAX_LINE_LENGTH} characters. Shorten it.`;
  const odd = /[^ -~\xa1-\xff]/u.exec(line);
  if (!odd) return undefined;
  const code = (odd[0].codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return `The device cannot take the character U+${code} in column ${odd.index + 1}. Remove it.`;
}

function payloadOf({ forms }: CommandStep): Form['payload'] {
  return forms.find((form) => form.payload)?.payload;
}

/** A command's summary may speak of setting, and must not stand alone beside a line that only asks. */
function meaningOf({ command, form }: Match): string {
  const onlyAsks = form.risk === 'read' && riskOf(command) !== 'read';
  return form.label ?? `${onlyAsks ? 'Only reads: ' : ''}${command.summary}`;
}

/** A mark that stands alone, outside quotes. In `Mast #2` and `http://host` it is part of a value. */
function endsInComment(line: string): boolean {
  return /\s(?:#+|\/\/)(?:\s|$)|\s(?:#|\/\/)[a-z]{2,}\s/i.test(line.replace(/"[^"]*"/g, '""'));
}

function readCommand(catalog: Catalog, line: string, number: number, checked: boolean): CommandStep {
  const matches = matchAll(catalog, line);
  const forms = matches.map(({ form }) => form);
  const costs = forms.flatMap(({ risk, consequence }) => (risk === 'disruptive' ? (consequence ?? []) : []));
  const shown = {
    number,
    text: redactLine(catalog, line),
    meaning: matches.map(meaningOf).join('; ') || 'Not in the catalog',
    risk: RISKS.find((risk) => forms.some((form) => form.risk === risk)) ?? null,
    consequence: [...new Set(costs)].join(' ') || undefined,
    caution: cautionOf(catalog, line),
    warning: endsInComment(line) ? COMMENT_SENT : undefined,
    mistake: checked ? matches.map(rangeRefusal).find(Boolean) : undefined,
  };
  return { kind: 'command', shown, line, forms, expected: [] };
}

/** Adds a wait to `steps`, or a condition or a payload to the last of them. */
function readDirective(line: string, number: number, steps: ScriptStep[]): Omit<ScriptLine, 'number' | 'risk'> {
  const [, word = '', rest = ''] = /^:\s*(\S*)\s*(.*)$/.exec(line) ?? [];
  const name = word.toLowerCase();
  const wrong = (mistake: string, text = line): ReturnType<typeof readDirective> => ({ text, meaning: '', mistake });

  if (name === 'wait') {
    const seconds = Number(/^(\d+(?:\.\d+)?)\s*s?$/.exec(rest)?.[1]);
    if (!(seconds <= LONGEST_WAIT_S))
      return wrong(`Give the seconds to wait, up to ${LONGEST_WAIT_S}, as in ":wait 2.5".`);
    const shown = { number, text: line, meaning: `Waits ${seconds} s`, risk: 'read' as const };
    steps.push({ kind: 'wait', shown, ms: seconds * 1000 });
    return shown;
  }
  if (name !== 'expect' && name !== 'data') return wrong('After a colon comes wait, expect or data.');
  const last = steps.at(-1);
  if (last?.kind !== 'command') return wrong(`":${name}" goes straight after its command.`, `:${name}`);

  const payload = payloadOf(last);
  if (name === 'expect') {
    if (rest === '') return wrong('Give the text that the reply must hold.');
    const shown = last.forms.some(({ reply }) => reply.some(({ secret }) => secret)) ? MASK : rest;
    last.expected.push({ number, text: rest, shown });
    return { text: `:expect ${shown}`, meaning: 'Stops unless the reply holds this' };
  }
  const text = `:data ${payload?.secret ? MASK : rest}`;
  if (last.payload !== undefined) return wrong('A command takes one ":data" line.', text);
  if (!payload && last.forms.length > 0) return wrong(`Line ${last.shown.number} asks for no data.`, text);
  last.payload = rest;
  return { text, meaning: 'Sent when the device asks for it', mistake: payload && checkValue(payload, rest) };
}
