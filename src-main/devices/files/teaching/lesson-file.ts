// The device file that a lesson makes.
import { HIDDEN, isNumber, type Lesson, type Mark, type Taught } from '#shared/model/lesson';
import { badInput } from '#shared/problem';
import type { LineSettings } from '#shared/profile';
import { literally, Patterns } from '../patterns';
import { DEVICE_FILE_VERSION, type FieldSpec } from '../schema';
import { yaml } from '../source';
import { namesSecret, PAGER, withoutSecrets } from './session-text';
import { patternFor, shapeOf } from './value-pattern';

const POLL_S = 5;
const LONG_POLL_S = 30;

interface Learnt extends Pick<Taught, 'command' | 'onlyReads'> {
  reply: string[];
  fields: Record<string, FieldSpec>;
  values: Record<string, string | number>;
  transcript: string[];
  /** What an exchange takes on the wire. */
  bytes: number;
}

const asciiWords = (text: string): string[] =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [];

/** "Float voltage" is `floatVoltage`. Keys are unique in the file, since each names a series in the Signal panel. */
function keyFor(name: string, taken: Set<string>): string {
  const joined = asciiWords(name).reduce((key, word) => key + word.charAt(0).toUpperCase() + word.slice(1), '');
  const stem = (/^[A-Z]/.test(joined) ? joined.charAt(0).toLowerCase() + joined.slice(1) : `value${joined}`).slice(
    0,
    40,
  );
  let key = stem;
  for (let count = 2; taken.has(key); count++) key = `${stem}${count}`;
  taken.add(key);
  return key;
}

function fieldOf({ name, kind, unit }: Mark, key: string): FieldSpec {
  const label = name.trim();
  if (kind === 'number') return { label, ...(unit.trim() && { unit: unit.trim() }), signal: key };
  if (kind === 'firmware') return { label, firmware: label };
  return kind === 'model' || kind === 'serial' ? { label, identity: kind } : { label };
}

const textOf = (lines: readonly string[], { line, from, to }: Mark): string => lines[line]?.slice(from, to) ?? '';

function learn({ command, lines, marks, onlyReads }: Taught, secrets: readonly string[], keys: Set<string>): Learnt {
  if (namesSecret(command) || secrets.some((secret) => command.includes(secret)))
    throw badInput('A command that holds a secret cannot be stored.', 'Take its marks away.');
  const learnt: Learnt = { command, onlyReads, reply: [], fields: {}, values: {}, transcript: [], bytes: 0 };
  const shown = marks.filter(({ kind }) => kind !== 'secret').sort((a, b) => a.line - b.line || a.from - b.from);
  const safe = lines.map((line) => withoutSecrets(line, secrets));
  // Hiding a secret moves what follows it on its line.
  const placed = shown.map((mark) => {
    const from = withoutSecrets((lines[mark.line] ?? '').slice(0, mark.from), secrets).length;
    return { ...mark, from, to: from + mark.to - mark.from, value: textOf(lines, mark) };
  });
  for (const { value, ...mark } of placed) {
    if (textOf(safe, mark) !== value || value.includes(HIDDEN))
      throw badInput('A marked value holds a secret.', 'Take its mark away.');
    if (mark.name.trim() === '') throw badInput(`"${value}" has no name yet.`, 'Give it one.');
    if (mark.kind === 'number' && !isNumber(value)) throw badInput(`"${value}" is no plain number.`, 'Make it text.');
    const key = keyFor(mark.name, keys);
    const pattern = new Patterns(() => `The line of "${value}"`).within(0, () => patternFor(safe, mark, key, placed));
    if (!pattern) throw badInput(`Nothing tells "${value}" from the text of another line.`, 'Take its mark away.');
    learnt.reply.push(pattern);
    learnt.fields[key] = fieldOf(mark, key);
    learnt.values[key] = mark.kind === 'number' ? Number(value) : value;
  }
  // Below a heading such as "Community", a secret stands with no keyword on its own line.
  const wary = lines.some(namesSecret);
  // A secret field keeps this command's replies out of the visit's record, once they are polled.
  const guarded = safe.find((line) => line.includes(HIDDEN)) ?? lines.find(namesSecret);
  if (guarded !== undefined) {
    const key = keyFor('secret', keys);
    learnt.reply.push(`^${shapeOf(guarded.slice(0, Math.max(0, guarded.indexOf(HIDDEN))))}(?<${key}>.+)`);
    learnt.fields[key] = { secret: true };
  }
  const transcript = safe.filter((_, at) => !wary || shown.some(({ line }) => line === at));
  return { ...learnt, transcript, bytes: [command, ...lines].join('\r\n').length };
}

/** `line` is how the port stands. An exchange of more than `pieceBytes` would keep a key waiting. */
export function writeDeviceFile(
  lesson: Lesson,
  line: LineSettings | null,
  pieceBytes: number,
): { name: string; text: string } {
  const { prompt, habits } = lesson;
  const secrets = lesson.commands.flatMap(({ lines, marks }) =>
    marks.flatMap((mark) => (mark.kind === 'secret' && textOf(lines, mark)) || []),
  );
  const keys = new Set(['rows']);
  const learnt = lesson.commands
    .filter(({ marks }) => marks.some(({ kind }) => kind !== 'secret'))
    .map((taught) => learn(taught, secrets, keys));
  if (learnt.length === 0) throw badInput('No value is marked yet.', 'Click one in the reply.');
  const [quickest] = learnt.filter(({ onlyReads }) => onlyReads).sort((one, other) => one.bytes - other.bytes);
  if (!quickest)
    throw badInput('A panel needs a command that only reads.', 'Tick the box if you are sure of this one.');
  const name = asciiWords(lesson.label).join('-').slice(0, 40);
  if (name === '') throw badInput('The device has no name yet.', 'Give it one, with a letter from A to Z or a digit.');

  const probe = { ask: quickest.command, answer: quickest.reply[0] };
  const said = learnt.flatMap(({ transcript }) => transcript);
  const errors = habits.errors.filter((start) => !said.some((each) => each.startsWith(start)));
  const shape = shapeOf(prompt.trim());
  const commandOf = ({ command, onlyReads, reply, fields, bytes }: Learnt): object => ({
    summary: `What ${command} shows`.slice(0, 200),
    title: command,
    ...(onlyReads && { risk: 'read', ...(bytes > pieceBytes ? { poll: LONG_POLL_S, long: true } : { poll: POLL_S }) }),
    reply,
    fields,
  });
  const file = {
    version: DEVICE_FILE_VERSION,
    name,
    label: lesson.label.trim(),
    ...(line && { line }),
    // Many devices show a bare `>` or `#`, and the person has vouched for the command on this one alone.
    ...(/[a-z]{2}/i.test(prompt) && { recognise: { ...probe } }),
    shell: {
      modes: [{ prompt: prompt.trimStart(), ...(shape !== literally(prompt.trim()) && { pattern: shape }) }],
      ...(habits.login && { login: { prompt: habits.login } }),
      ...(habits.pages && { pager: { prompt: PAGER } }),
      ...(errors.length > 0 && { errors: errors.map((start) => `^${literally(start)}\\b`) }),
      probes: [probe],
      // Nothing in the lesson shows that `STATUS` is as harmless as `status`.
      caseSensitive: true,
    },
    commands: Object.fromEntries(learnt.map((each) => [each.command, commandOf(each)])),
    transcripts: learnt.map(({ command, transcript, values }) => ({
      send: command,
      reply: `${transcript.join('\n')}\n`,
      values,
    })),
  };
  return { name, text: yaml().stringify(file, { lineWidth: 0 }) };
}
