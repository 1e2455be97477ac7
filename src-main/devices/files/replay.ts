// A file's own test: its transcripts must give their values, and no pattern may run away.
import { isDeepStrictEqual } from 'node:util';
import type { Mistake } from '#shared/model/device-file';
import type { Problem } from '#shared/problem';
import { asShown } from '../../protocols/prompt/grammar';
import { type Description, patternsIn } from './description';
import { unlessStopped } from './patterns';
import type { TranscriptSpec } from './schema';
import { FileGrammar, probesOf } from './shell';
import type { Path } from './source';

/** Lines that make a repeat inside a repeat run away: a long run, with an end that does not fit. */
const AWKWARD_RUNS = ['a', 'A', '1', ' ', '-', '.', 'a ', '1.', '1 '].map((run) => `${run.repeat(60)}\x01`);

export const linesOf = ({ reply }: TranscriptSpec): string[] => (reply ? reply.replace(/\n$/, '').split('\n') : []);

/** Only the keys that the transcript gives are compared. A list must have just its rows. */
function* differences(wanted: unknown, found: unknown, path: Path): Generator<[Path, string]> {
  const shown = (value: unknown): string => (value === undefined ? 'nothing' : JSON.stringify(value));
  if (Array.isArray(wanted) && Array.isArray(found) && wanted.length !== found.length)
    yield [path, `The reply gives ${found.length} of them, not ${wanted.length}`];
  else if (wanted && found && typeof wanted === 'object' && typeof found === 'object')
    for (const [key, value] of Object.entries(wanted))
      yield* differences(value, Reflect.get(found, key), [...path, Array.isArray(wanted) ? Number(key) : key]);
  else if (!isDeepStrictEqual(wanted, found)) yield [path, `The reply gives ${shown(found)}, not ${shown(wanted)}`];
}

function* inTranscript(description: Description, transcript: TranscriptSpec, path: Path): Generator<[Path, string]> {
  const { shell } = description.file;
  const { send, values, refused = false } = transcript;
  const grammar = shell && new FileGrammar(description, shell);
  const lines = linesOf(transcript)
    .map(asShown)
    .filter((line) => line.trim() !== '' && grammar?.eventAt(line) !== 0 && (shell || line !== 'OK'));
  const error = grammar?.errorIn(send, lines);
  if (grammar && refused && !error) yield [path, `The reply to "${send}" matches none of the shell's errors`];
  if (error && !refused) yield [path, `The reply to "${send}" reads as an error: ${error.message}`];
  if (error || refused) return;
  for (const { line, answer } of probesOf(description)) {
    if (line === send && !transcript.case && !lines.some((each) => description.patterns.find(answer, each)))
      yield [path, `No line of the reply to "${send}" matches ${answer}, which is to recognise it`];
  }
  const command = description.match(send)?.command;
  const data = command && description.decode(command, lines);
  if (command?.stopped) yield [['commands', command.line], command.stopped.message];
  else if (!command && (shell || values)) yield [[...path, 'send'], `"${send}" is none of the commands`];
  else if (data) yield* differences(values ?? {}, data, [...path, 'values']);
  else if (values || command?.reader.columns.length) yield [path, `The reply to "${send}" is not understood`];
}

export function replay(description: Description): Mistake[] {
  const { file, source, patterns } = description;
  const mistakes: Mistake[] = [];
  const slowAt = (path: Path) => (problem: Problem) =>
    void mistakes.push(source.mistake(path, `The pattern was stopped, since it took too long. ${problem.next}`));
  const said = file.transcripts.flatMap(linesOf).slice(0, 50);
  for (const [path, pattern] of patternsIn(file)) {
    const lead = /^\^?([\w :=-]*)(?![*+?{])/.exec(pattern)?.[1] ?? '';
    const trials = [...AWKWARD_RUNS.map((run) => lead + run), ...said.map((line) => `${line.slice(0, 200)}\x01`)];
    unlessStopped(() => patterns.within(0, () => trials.map((line) => patterns.find(pattern, line))), slowAt(path));
    // Each takes its time to stop, and the ports wait meanwhile.
    if (mistakes.length > 0) return mistakes;
  }
  for (const [at, transcript] of file.transcripts.entries()) {
    const path = ['transcripts', at];
    const found = unlessStopped(() => [...inTranscript(description, transcript, path)], slowAt(path)) ?? [];
    mistakes.push(...found.map(([where, message]) => source.mistake(where, message)));
  }
  return mistakes;
}
