// The files of a visit's folder. docs/visits.md describes them for other programs.
import { z } from 'zod';
import type { WireChunk } from '#shared/exchange';
import type { Photo, Run } from '#shared/model/run';
import { type Fault, fault } from '#shared/problem';

export const VERSION = 1;
export const SUMMARY_FILE = 'visit.json';
export const NOTES_FILE = 'notes.json';

/** The files that only grow. Each starts with a line that names its format and version. */
export const STREAMS = {
  capture: 'capture.bin',
  exchanges: 'exchanges.jsonl',
  panels: 'panels.jsonl',
  'alarm-log': 'alarm-log.jsonl',
  samples: 'samples.jsonl',
  events: 'events.jsonl',
} as const;
export type Stream = keyof typeof STREAMS;

const plain = (text: string): string => text.replace(/[^\w.-]/g, '_').slice(-100);

export const RUN_FILE = /^walkthrough-[\w.-]+\.json$/;
export const runFileOf = (run: Run): string => `walkthrough-${plain(run.id)}.json`;
export const photoFileOf = (run: Run, photo: Photo): string => `photo-${plain(run.id)}-${plain(photo.file)}`;

export function isVisitFile(name: string): boolean {
  const fixed: string[] = [SUMMARY_FILE, NOTES_FILE, ...Object.values(STREAMS)];
  return fixed.includes(name) || RUN_FILE.test(name) || /^photo-[\w.-]+\.[a-z]+$/i.test(name);
}

/** The last moment that a `Date` can hold. */
export const moment = z.number().min(0).max(8.64e15);
const said = z.string().nullable();

export const summarySchema = z.object({
  startedAt: moment,
  endedAt: moment,
  timeZone: z.string(),
  title: z.string(),
  target: z.string(),
  device: z.string(),
  identity: z.object({ model: said, name: said, id: said, serial: said }),
  simulated: z.boolean(),
  openAlarms: z.int().nullable(),
  changes: z.int(),
  /** The process that is recording it. Null once it has ended in order. */
  pid: z.int().positive().nullable(),
  /** Names of nodes, alarms and changes, so that a search need not open the large files. */
  words: z.array(z.string()),
});
export type Summary = z.infer<typeof summarySchema>;

/** The summary is written this often, so a staler one is not being recorded. */
export const HEARTBEAT_MS = 10_000;

export function stamped(format: string, content: object = {}): object {
  return { format: `craftport-${format}`, version: VERSION, ...content };
}

export function damaged(name: string): Fault {
  return fault('damaged-file', `${name} is damaged.`, 'Get another copy of the visit, or delete it.');
}

/** Reads what `stamped` made. `name` is what messages call the file. */
export function parseStamped<T>(text: string, format: string, schema: z.ZodType<T>, name: string): T {
  try {
    const json: unknown = JSON.parse(text);
    const { version } = z.object({ format: z.literal(`craftport-${format}`), version: z.int() }).parse(json);
    if (version <= VERSION) return schema.parse(json);
  } catch {
    throw damaged(name);
  }
  throw fault('newer-file', `${name} was written by a newer Craftport.`, 'Update Craftport.');
}

export const lineOf = (record: object): Buffer => Buffer.from(`${JSON.stringify(record)}\n`);

/** Before each chunk of a capture: its direction, its time as a double, and its length, all little-endian. */
export const CHUNK_HEAD_BYTES = 13;
const DIRECTIONS = { rx: 0x3c, tx: 0x3e };

export function headOf({ direction, at, bytes }: WireChunk): Buffer {
  const head = Buffer.allocUnsafe(CHUNK_HEAD_BYTES);
  head.writeUInt8(DIRECTIONS[direction], 0);
  head.writeDoubleLE(at, 1);
  head.writeUInt32LE(bytes.length, 9);
  return head;
}

/** Undefined where no chunk starts at `offset`. */
export function headAt(buffer: Buffer, offset: number): (Omit<WireChunk, 'bytes'> & { length: number }) | undefined {
  const direction = (['rx', 'tx'] as const).find((name) => DIRECTIONS[name] === buffer[offset]);
  return direction && { direction, at: buffer.readDoubleLE(offset + 1), length: buffer.readUInt32LE(offset + 9) };
}
