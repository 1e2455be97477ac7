// The text of a command script, read against a catalog before any of it is sent.
import type { ScriptLine } from '#shared/api/terminal';
import { cautionOf } from '#shared/catalog/cautions';
import { type Match, matchAll, rangeRefusal, riskOf } from '#shared/catalog/lines';
import { KEYWORD } from '#shared/catalog/secret-words';
import { MASK, maskAfter, redactLine } from '#shared/catalog/secrets';
import type { Catalog, Form, Risk } from '#shared/catalog/types';
import { checkValue } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import { straighten } from '#shared/terminal';
import { awaitsSecret, DIRECTIVES, type DialogueStep, LONGEST_WAIT_S, labelsOf, namesIn } from './script-dialogue';

const MAX_STEPS = 10_000;
const MAX_LINE_LENGTH = 4096;
const COMMENT_SENT = 'What looks like a comment is sent as part of the command. Give a comment a line of its own.';
const NEEDS_SEND =
  'A plain terminal cannot tell an error from a reply. Put ":send" before it, and ":await" its answer.';
const RISKS: readonly Risk[] = ['disruptive', 'write', 'read'];

export interface CommandStep {
  kind: 'command';
  shown: ScriptLine;
  line: string;
  forms: Form[];
  payload?: string;
  /** By `:send`: it is typed wherever the device stands, and its reply is not judged. */
  typed?: true;
  /** It carries a value of `:secret`, or answers a question for a password. */
  secret?: boolean;
  /** What the reply must hold. */
  expected: { number: number; text: string; shown: string }[];
}

export type ScriptStep =
  CommandStep | { kind: 'wait'; shown: ScriptLine; ms: number } | (DialogueStep & { shown: ScriptLine });

export interface Script {
  preview: ScriptLine[];
  steps: ScriptStep[];
  /** Those that `:keep` and `:secret` give a value. */
  names: ReadonlyMap<string, 'kept' | 'secret'>;
}

/** `checked` makes a number outside the catalog's range a mistake. */
export function readScript(catalog: Catalog, text: string, checked: boolean): Script {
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
    const [, word, rest = ''] = /^:\s*(\S*)\s*(.*)$/.exec(line) ?? [];
    const name = word?.toLowerCase();
    if (name !== undefined && name !== 'send') return readDirective(name, rest, { number, text: line }, steps);
    const step = name ? readSend(catalog, rest, number, checked, steps) : readCommand(catalog, line, number, checked);
    if (!name && catalog.commands.length === 0) step.shown.mistake = NEEDS_SEND;
    steps.push(step);
    return step.shown;
  });

  for (const step of steps) {
    const wanted = step.kind === 'command' && !step.typed && step.payload === undefined && payloadOf(step);
    if (wanted && !wanted.optional)
      step.shown.mistake ??= `It asks for more (${wanted.label}). Put ":data TEXT" on the next line.`;
  }
  const names = namesOf(steps);
  checkLabels(steps);
  for (const step of steps) if (step.kind === 'command') checkValues(step, names);
  return { preview, steps, names };
}

function namesOf(steps: readonly ScriptStep[]): Script['names'] {
  const names = new Map<string, 'kept' | 'secret'>();
  let repliesInSecret = false;
  for (const step of steps) {
    if (step.kind === 'command')
      repliesInSecret = readsSecret(step) || KEYWORD.test(`${step.line.replace(/\$\{\w+\}/g, '')} `);
    if (step.kind !== 'keep' && step.kind !== 'secret') continue;
    const secret = step.kind === 'secret' || step.secret || repliesInSecret || names.get(step.name) === 'secret';
    names.set(step.name, secret ? 'secret' : 'kept');
  }
  return names;
}

function checkLabels(steps: readonly ScriptStep[]): void {
  const labels = new Set<string>();
  for (const step of steps) {
    if (step.kind !== 'label') continue;
    if (labels.has(step.label)) step.shown.mistake = `There is another ":label ${step.label}". Rename one.`;
    labels.add(step.label);
  }
  for (const step of steps) {
    const missing = step.kind === 'await' || step.kind === 'goto' ? labelsOf(step).find((one) => !labels.has(one)) : '';
    if (missing) step.shown.mistake = `There is no ":label ${missing}". Add it, or check its spelling.`;
  }
}

function checkValues(step: CommandStep, names: Script['names']): void {
  const { line, payload = '', shown, typed } = step;
  const isSecret = (name: string): boolean => names.get(name) === 'secret';
  const used = namesIn(`${line} ${payload}`);
  const unknown = names.size > 0 && used.find((name) => !names.has(name));
  if (unknown) shown.warning ??= `The script gives \${${unknown}} no value, so it is sent as written.`;
  step.secret ||= used.some(isSecret);
  // A command is recorded, less the values that its catalog knows to be secret.
  const recorded = typed ? '' : `${shown.text} ${payloadOf(step)?.secret ? '' : payload}`;
  const exposed = namesIn(recorded).find(isSecret);
  if (exposed) shown.mistake ??= `This command would be recorded with the secret \${${exposed}} in it.`;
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

const readsSecret = ({ forms }: CommandStep): boolean => forms.some(({ reply }) => reply.some(({ secret }) => secret));

/** A command's summary may speak of setting, and must not stand alone beside a line that only asks. */
function meaningOf({ command, form }: Match): string {
  const onlyAsks = form.risk === 'read' && riskOf(command) !== 'read';
  return form.label ?? `${onlyAsks ? 'Only reads: ' : ''}${command.summary}`;
}

/** A mark that stands alone, outside quotes. In `Mast #2` and `http://host` it is part of a value. */
function endsInComment(line: string): boolean {
  return /\s(?:#+|\/\/)(?:\s|$)|\s(?:#|\/\/)[a-z]{2,}\s/i.test(line.replace(/"[^"]*"/g, '""'));
}

export function readCommand(catalog: Catalog, line: string, number: number, checked: boolean): CommandStep {
  const matches = matchAll(catalog, line);
  const forms = matches.map(({ form }) => form);
  const costs = forms.flatMap(({ risk, consequence }) => (risk === 'disruptive' ? (consequence ?? []) : []));
  const shown = {
    number,
    text: catalog.commands.length > 0 ? redactLine(catalog, line) : maskAfter(KEYWORD, line),
    meaning: matches.map(meaningOf).join('; ') || 'Not in the catalog',
    risk: RISKS.find((risk) => forms.some((form) => form.risk === risk)) ?? null,
    consequence: [...new Set(costs)].join(' ') || undefined,
    caution: cautionOf(catalog, line),
    warning: endsInComment(line) ? COMMENT_SENT : undefined,
    mistake: checked ? matches.map(rangeRefusal).find(Boolean) : undefined,
  };
  return { kind: 'command', shown, line, forms, expected: [] };
}

function readSend(
  catalog: Catalog,
  line: string,
  number: number,
  checked: boolean,
  earlier: readonly ScriptStep[],
): CommandStep {
  const step = readCommand(catalog, line, number, checked);
  const last = earlier.at(-1);
  const answers = last?.kind === 'await' && awaitsSecret(last.branches);
  const onlyNames = line.replace(/\$\{\w+\}/g, '') === '';
  step.shown.text = `:send ${onlyNames ? line : answers ? MASK : step.shown.text}`.trim();
  if (step.forms.length === 0) step.shown.meaning = line ? 'Typed as it stands, with Enter' : 'Presses Enter';
  return { ...step, typed: true, secret: answers && line !== '' };
}

/** Adds a step to `steps`, or a condition or a payload to the last of them. */
function readDirective(
  name: string,
  rest: string,
  { number, text: line }: Pick<ScriptLine, 'number' | 'text'>,
  steps: ScriptStep[],
): ScriptLine {
  const right = (meaning: string, text = line): ScriptLine => ({ number, risk: 'read', text, meaning });
  const wrong = (mistake: string, text = line): ScriptLine => ({ ...right('', text), mistake });

  const directive = DIRECTIVES.get(name);
  if (directive) {
    const read = directive.read(rest);
    if (!read) return wrong(directive.usage);
    const shown = { ...right(read.meaning), ...(read.step.kind === 'press' && { risk: null }) };
    steps.push({ ...read.step, shown });
    return shown;
  }
  if (name === 'wait') {
    const seconds = Number(/^(\d+(?:\.\d+)?)\s*s?$/.exec(rest)?.[1]);
    if (!(seconds <= LONGEST_WAIT_S))
      return wrong(`Give the seconds to wait, up to ${LONGEST_WAIT_S}, as in ":wait 2.5".`);
    const shown = right(`Waits ${seconds} s`);
    steps.push({ kind: 'wait', shown, ms: seconds * 1000 });
    return shown;
  }
  if (name !== 'expect' && name !== 'data')
    return wrong(`After a colon comes wait, expect or data, or one of send, ${[...DIRECTIVES.keys()].join(', ')}.`);
  const last = steps.at(-1);
  if (last?.kind !== 'command') return wrong(`":${name}" goes straight after its command.`, `:${name}`);
  if (last.typed) return wrong('After ":send", use ":await" and another ":send".', `:${name}`);

  const payload = payloadOf(last);
  if (name === 'expect') {
    if (rest === '') return wrong('Give the text that the reply must hold.');
    const shown = readsSecret(last) ? MASK : rest;
    last.expected.push({ number, text: rest, shown });
    return right('Stops unless the reply holds this', `:expect ${shown}`);
  }
  const text = `:data ${payload?.secret ? MASK : rest}`;
  if (last.payload !== undefined) return wrong('A command takes one ":data" line.', text);
  if (!payload && last.forms.length > 0) return wrong(`Line ${last.shown.number} asks for no data.`, text);
  last.payload = rest;
  return { ...right('Sent when the device asks for it', text), mistake: payload && checkValue(payload, rest) };
}
