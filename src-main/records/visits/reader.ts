import { createReadStream } from 'node:fs';
import { open, readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import type { WireChunk } from '#shared/exchange';
import type { Frame, Recording } from '#shared/model/recording';
import type { Run } from '#shared/model/run';
import { describeStrikes, type Visit } from '#shared/model/visit';
import { formatBytes } from '#shared/sizes';
import { CHUNK_HEAD_BYTES, damaged, headAt, moment, parseStamped, RUN_FILE, STREAMS, type Stream } from './formats';

/** Of each list, a replay and a report take this much from the end. */
const MOST_BYTES = 32_000_000;
const MOST_CAPTURE_BYTES = 4_000_000;
const FIRST_LINE_BYTES = 256;
const LF = 0x0a;

const record = z.looseObject({ at: moment });
const SHAPES = {
  exchanges: z.union([
    record.extend({ type: z.literal('exchange'), command: z.string(), lines: z.array(z.string()) }),
    record.extend({ type: z.literal('report'), line: z.string() }),
    record.extend({ type: z.literal('note'), text: z.string() }),
  ]),
  panels: record.extend({ patch: z.array(z.tuple([z.array(z.union([z.string(), z.int()]))], z.unknown())) }),
  'alarm-log': record.extend({ alarm: z.looseObject({ key: z.string() }) }),
  samples: record.extend({ series: z.string(), value: z.number().nullable() }),
  events: record.extend({ type: z.string() }),
};

/** Where a stream's records lie. One that a kill left without even its first line has none. */
export async function locate(folder: string, stream: Stream): Promise<{ path: string; start: number; size: number }> {
  const path = join(folder, STREAMS[stream]);
  const size = (await stat(path).catch(() => undefined))?.size ?? 0;
  if (size === 0) return { path, start: 0, size };
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(FIRST_LINE_BYTES)).finally(() => file.close());
  const end = buffer.indexOf(LF);
  if (end < 0 && size < FIRST_LINE_BYTES) return { path, start: size, size };
  parseStamped(buffer.toString('utf8', 0, end), stream, z.unknown(), `${STREAMS[stream]} of ${basename(folder)}`);
  return { path, start: end + 1, size };
}

async function* blocksOf(path: string, start: number, size: number): AsyncGenerator<Buffer> {
  if (start < size) yield* createReadStream(path, { start, end: size - 1, highWaterMark: 256 * 1024 });
}

/** Whole lines, a block at a time. A last line without its end was torn by a kill, and is left out. */
async function* linesOf(path: string, start: number, size: number): AsyncGenerator<string[]> {
  let rest: Buffer[] = [];
  for await (const block of blocksOf(path, start, size)) {
    const end = block.lastIndexOf(LF);
    if (end < 0) rest.push(block);
    else {
      yield Buffer.concat([...rest, block.subarray(0, end)])
        .toString()
        .split('\n');
      rest = [block.subarray(end + 1)];
    }
  }
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

async function readList<T>(folder: string, stream: keyof typeof SHAPES, gaps: string[]): Promise<T[]> {
  const { path, start, size } = await locate(folder, stream);
  // Events are few, and the first of them matter as much as the last.
  const from = stream === 'events' ? start : Math.max(start, size - MOST_BYTES);
  const items: T[] = [];
  let unreadable = 0;
  for await (const lines of linesOf(path, from, size)) {
    for (const item of lines.map(parsed)) {
      if (SHAPES[stream].safeParse(item).success) items.push(item as T);
      else if (from === start || items.length > 0) unreadable++;
    }
  }
  if (from > start) gaps.push(`Only the last ${formatBytes(MOST_BYTES)} of ${STREAMS[stream]} are shown.`);
  if (unreadable > 0) gaps.push(`Damaged lines of ${STREAMS[stream]} are left out: ${unreadable}.`);
  return items;
}

/** Every chunk that crossed the link, in order. Throws on reaching damage. */
export async function* readCapture(folder: string): AsyncGenerator<WireChunk[]> {
  const { path, start, size } = await locate(folder, 'capture');
  let rest: Buffer = Buffer.alloc(0);
  for await (const block of blocksOf(path, start, size)) {
    const buffer = Buffer.concat([rest, block]);
    const chunks: WireChunk[] = [];
    let offset = 0;
    while (offset + CHUNK_HEAD_BYTES <= buffer.length) {
      const head = headAt(buffer, offset);
      if (!head || head.length > MOST_BYTES) {
        yield chunks;
        throw damaged(`${STREAMS.capture} of ${basename(folder)}`);
      }
      const end = offset + CHUNK_HEAD_BYTES + head.length;
      if (end > buffer.length) break;
      chunks.push({ direction: head.direction, at: head.at, bytes: buffer.subarray(end - head.length, end) });
      offset = end;
    }
    rest = buffer.subarray(offset);
    yield chunks;
  }
}

async function readCaptureEnd(folder: string, gaps: string[]): Promise<WireChunk[]> {
  const blocks: { chunks: WireChunk[]; bytes: number }[] = [];
  let [held, cut] = [0, false];
  try {
    for await (const chunks of readCapture(folder)) {
      const bytes = chunks.reduce((sum, chunk) => sum + CHUNK_HEAD_BYTES + chunk.bytes.length, 0);
      blocks.push({ chunks, bytes });
      for (held += bytes; held > MOST_CAPTURE_BYTES; cut = true) held -= blocks.shift()?.bytes ?? 0;
    }
  } catch (error) {
    gaps.push((error as Error).message);
  }
  if (cut) gaps.push(`Only the last ${formatBytes(MOST_CAPTURE_BYTES)} of ${STREAMS.capture} are shown.`);
  // Copies, or each would take its whole block along to the window.
  return blocks.flatMap(({ chunks }) => chunks.map((chunk) => ({ ...chunk, bytes: new Uint8Array(chunk.bytes) })));
}

const runSchema = z.object({ run: z.looseObject({ startedAt: moment, steps: z.array(z.looseObject({})) }) });

async function readRuns(folder: string, gaps: string[]): Promise<Run[]> {
  const runs: Run[] = [];
  for (const name of (await readdir(folder)).filter((each) => RUN_FILE.test(each))) {
    try {
      const { run } = parseStamped(await readFile(join(folder, name), 'utf8'), 'run', runSchema, name);
      runs.push(run as unknown as Run);
    } catch (error) {
      gaps.push((error as Error).message);
    }
  }
  return runs.sort((one, other) => one.startedAt - other.startedAt);
}

/** Patches mean nothing without the whole that they build on. */
function fromFirstWhole(frames: Frame[]): Frame[] {
  const first = frames.findIndex(({ patch }) => patch[0]?.[0].length === 0);
  return first < 0 ? [] : frames.slice(first);
}

/** `wire: false` leaves out the bulky part, which a report or a comparison does not need. */
export async function readRecording(folder: string, visit: Visit, { wire = true } = {}): Promise<Recording> {
  const { title, device, simulated, startedAt } = visit;
  const gaps: string[] = [];
  const lists = {
    frames: fromFirstWhole(await readList(folder, 'panels', gaps)),
    events: await readList<Recording['events'][number]>(folder, 'events', gaps),
    samples: await readList<Recording['samples'][number]>(folder, 'samples', gaps),
    alarmLog: wire ? await readList<Recording['alarmLog'][number]>(folder, 'alarm-log', gaps) : [],
    traffic: wire ? await readList<Recording['traffic'][number]>(folder, 'exchanges', gaps) : [],
    capture: wire ? await readCaptureEnd(folder, gaps) : [],
  };
  const runs = await readRuns(folder, gaps);
  const endedAt = Math.max(visit.endedAt, ...Object.values(lists).map((list) => list.at(-1)?.at ?? 0));
  for (const event of lists.events) if (event.type === 'gap') gaps.push(event.text);
  if (visit.strikes) gaps.push(describeStrikes(visit.strikes));
  const notes = visit.notes.map(({ at, text }) => ({ type: 'note' as const, at, text }));
  lists.events = [...lists.events, ...notes].sort((one, other) => one.at - other.at);
  return { title, device, simulated, timed: true, startedAt, endedAt, ...lists, runs, gaps };
}

/** Those of `words`, in lower case, that no command, reply or report of the visit holds. */
export async function missingFromTraffic(folder: string, words: string[], signal?: AbortSignal): Promise<string[]> {
  const { path, start, size } = await locate(folder, 'exchanges');
  let missing = words;
  for await (const lines of linesOf(path, start, size)) {
    signal?.throwIfAborted();
    const entries = lines.map((line) => SHAPES.exchanges.safeParse(parsed(line)).data);
    const said = entries.flatMap((entry) => [entry?.command, entry?.lines, entry?.line, entry?.text]);
    const text = said.join('\n').toLowerCase();
    missing = missing.filter((word) => !text.includes(word));
    if (missing.length === 0) break;
  }
  return missing;
}

const sentSchema = record.extend({ type: z.literal('exchange'), command: z.string(), origin: z.string().optional() });

/** Every exchange of the visit, however long it is, each with its stored `text`. */
export async function* exchangesIn(folder: string): AsyncGenerator<z.infer<typeof sentSchema> & { text: string }> {
  const { path, start, size } = await locate(folder, 'exchanges');
  for await (const lines of linesOf(path, start, size)) {
    for (const text of lines) {
      const { data } = sentSchema.safeParse(parsed(text));
      if (data) yield { ...data, text };
    }
  }
}
