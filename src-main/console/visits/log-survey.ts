// A first, quick pass over a log, which finds its layout and its device from a sample.
import { setImmediate } from 'node:timers/promises';
import { badInput } from '#shared/problem';
import { FIRST_READERS, familyIn, MAKER_CLUE, senseIn } from '../../devices/detection/in-log';
import type { Device } from '../../devices/device';
import { deviceNamed } from '../../devices/registry';
import { type Logged, type LogMarks, unread } from '../../protocols/logs/logged';
import { type LogLine, Lookahead } from '../../protocols/logs/lookahead';
import { type Layout, layoutOf } from '../../records/logs/layout';
import { LineSplitter } from '../../records/logs/log-lines';
import type { LogText } from '../../records/logs/log-text';
import { Unwrapper } from '../../records/logs/unwrap';

const FIRST_SAMPLE_LENGTH = 16 * 1024;
const SAMPLE_LENGTH = 1024;
const MAX_CLUES = 64;

export interface LogOptions {
  /** What messages call the file. */
  name: string;
  /** Otherwise it is worked out from the content. */
  device?: string | undefined;
  maxLines?: number;
  signal?: AbortSignal;
}

/** All that is needed to read the log from end to end. */
export interface Survey {
  text: LogText;
  endsByCr: boolean;
  layout: Layout | undefined;
  device: Device;
}

/** The log as its device reads it, one recording after another. */
export function* loggedIn({ text, endsByCr, layout, device }: Survey): Generator<Logged | { type: 'recording' }> {
  const splitter = new LineSplitter(endsByCr);
  const foreign: Logged[] = [];
  const unwrapper = layout && new Unwrapper(layout, (line) => foreign.push(unread(line)));
  const pieces = (function* () {
    for (const piece of text()) yield unwrapper?.unwrap(splitter.split(piece)) ?? splitter.split(piece);
    if (unwrapper) yield unwrapper.end();
  })();
  let ahead: readonly LogLine[] | undefined = [];
  function* recording(): Generator<readonly LogLine[]> {
    for (let begun = false; ahead; ahead = pieces.next().value ?? undefined) {
      const lines: readonly LogLine[] = ahead;
      const end = lines.findIndex(({ opens }, at) => opens && (begun || at > 0));
      begun ||= lines.length > 0;
      if (end >= 0) ahead = lines.slice(end);
      yield end < 0 ? lines : lines.slice(0, end);
      if (end >= 0) return;
    }
  }
  try {
    while (ahead && device.logReader) {
      yield { type: 'recording' };
      for (const each of device.logReader.read(new Lookahead(recording()))) {
        yield each;
        if (foreign.length > 0) yield* foreign.splice(0);
      }
    }
    yield* foreign;
  } finally {
    pieces.return();
  }
}

/** Whole lines, from the one that holds `index`. */
function excerpt(piece: string, index: number, length: number): string {
  const start = Math.max(piece.lastIndexOf('\n', index), piece.lastIndexOf('\r', index)) + 1;
  const toLineEnd = piece.slice(index + length).search(/[\r\n]/);
  return piece.slice(start, toLineEnd < 0 ? undefined : index + length + toLineEnd + 1);
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** The start of the conversation, a little from ever farther on, and wherever a maker may be named. */
async function sampleOf(
  text: LogText,
  marks: readonly LogMarks[],
  { name, maxLines, signal }: LogOptions,
): Promise<{ samples: string[]; endsByCr: boolean }> {
  const anyMark = new RegExp(
    marks.flatMap(({ command, reply }) => [command.source, reply?.source ?? []].flat()).join('|'),
    'm',
  );
  const [samples, clues] = [[] as string[], new Set<string>()];
  let [opening, lines, count, nextSample, endsByCr] = ['', 0, 0, 0, true];
  for (const piece of text()) {
    opening ||= excerpt(piece, 0, FIRST_SAMPLE_LENGTH);
    endsByCr &&= !piece.includes('\n');
    if (maxLines) lines += countOf(endsByCr ? '\r' : '\n', piece);
    if (maxLines && lines > maxLines)
      throw badInput(`${name} has more than the limit of a million lines.`, 'Split it, or use craftport decode.');
    const index = count++ >= nextSample ? piece.search(anyMark) : -1;
    const first = index >= 0 && samples.length === 0;
    // What comes before the first mark may be the same conversation, in hex or with no prompt.
    const from = first && index < FIRST_SAMPLE_LENGTH / 2 ? 0 : index;
    if (index >= 0) samples.push(excerpt(piece, from, first ? FIRST_SAMPLE_LENGTH : SAMPLE_LENGTH));
    if (index >= 0) nextSample = 2 * count;
    for (const { 0: clue, index: at } of clues.size < MAX_CLUES ? piece.matchAll(MAKER_CLUE) : []) {
      const sampled = first && at < from + FIRST_SAMPLE_LENGTH - SAMPLE_LENGTH;
      if (!clues.has(clue) && !sampled && clues.size < MAX_CLUES) samples.push(excerpt(piece, at, SAMPLE_LENGTH / 2));
      clues.add(clue);
    }
    if (count % 32 === 0) await setImmediate(undefined, { signal });
  }
  if (count === 0) throw badInput(`${name} is empty.`, 'Check that the terminal has closed its log.');
  return { samples: samples.length > 0 ? samples : [opening], endsByCr };
}

export async function surveyLog(text: LogText, options: LogOptions): Promise<Survey> {
  const { name } = options;
  const chosen = options.device ? deviceNamed(options.device) : undefined;
  const readers = chosen ? [chosen] : FIRST_READERS;
  const marks = readers.flatMap(({ logReader }) => logReader?.marks ?? []);
  const { samples, endsByCr } = await sampleOf(text, marks, options);
  const lines = samples.flatMap((sample) => new LineSplitter(endsByCr).split(sample).map((line) => line.text));

  const readings = readers.map((device) => {
    const layout = device.logReader && layoutOf(lines, [device.logReader.marks]);
    const logged = samples.flatMap((sample) => [...loggedIn({ text: () => [sample], endsByCr, layout, device })]);
    const read = logged.filter((each) => each.type === 'reply' || each.type === 'report');
    return { device, layout, read, sense: senseIn(read) };
  });
  const [best] = readings.sort((a, b) => b.sense - a.sense);
  if (chosen && !best?.read.length)
    throw badInput(`${name} holds nothing that reads as "${chosen.label}".`, 'Let Craftport work out the device.');
  if (!best || (!chosen && !best.sense)) {
    const next = 'It must show commands and their replies, of a repeater, a modem, a mesh radio or a converter.';
    throw badInput(`${name} is not a terminal log of any device that Craftport knows.`, next);
  }
  return { text, endsByCr, layout: best.layout, device: chosen ?? familyIn(best.read, best.device) };
}
