// Another terminal's log, as the exchanges that Craftport would have made of it.
import { setImmediate } from 'node:timers/promises';
import { MAX_LOG_BYTES } from '#shared/api/logs';
import type { TrafficEntry } from '#shared/exchange';
import { badInput } from '#shared/problem';
import { FIRST_READERS, familyIn, senseIn } from '../../devices/detection/in-log';
import type { Device } from '../../devices/device';
import { deviceNamed } from '../../devices/registry';
import type { Logged, LoggedReply, LogLine } from '../../protocols/logs/logged';
import { logLines } from '../../records/logs/log-lines';
import { readTextFile } from '../../records/text-file';
import { RecordMask } from './masks/record-mask';
import { offlineUnit } from './offline-unit';
import type { Conversation } from './replay';

const MAX_LINES = 1_000_000;
/** Open connections share this process, so the work stops for them this often. */
const BREATHE_EVERY_MS = 20;

/** Secrets are masked. */
export type LogEntry = TrafficEntry & Pick<LoggedReply, 'addressed'>;

export interface DecodedLog extends Conversation {
  entries: LogEntry[];
  /** What the reader should know of how it was read. */
  notes: string[];
}

export interface LogOptions {
  /** What messages call the file. */
  name: string;
  /** Otherwise it is worked out from the content. */
  device?: string | undefined;
  signal?: AbortSignal;
}

async function forEach<T>(items: Iterable<T>, signal: AbortSignal | undefined, take: (item: T) => void): Promise<void> {
  let breathedAt = performance.now();
  for (const item of items) {
    take(item);
    if (performance.now() - breathedAt < BREATHE_EVERY_MS) continue;
    await setImmediate(undefined, { signal });
    breathedAt = performance.now();
  }
}

async function recordingsIn(text: string, { name, signal }: LogOptions): Promise<LogLine[][]> {
  const recordings: LogLine[][] = [];
  let count = 0;
  await forEach(logLines(text), signal, (line) => {
    if (++count > MAX_LINES) throw badInput(`${name} has more than the limit of a million lines.`, 'Split it.');
    if (line.opens) recordings.push([]);
    recordings.at(-1)?.push(line);
  });
  return recordings;
}

async function readAs(device: Device, recordings: LogLine[][], signal: AbortSignal | undefined): Promise<Logged[]> {
  const logged: Logged[] = [];
  for (const lines of recordings) await forEach(device.readLog?.(lines) ?? [], signal, (each) => logged.push(each));
  return logged;
}

async function read(recordings: LogLine[][], options: LogOptions): Promise<{ device: Device; logged: Logged[] }> {
  const { name, signal } = options;
  const readings = [];
  for (const device of options.device ? [deviceNamed(options.device)] : FIRST_READERS) {
    const logged = await readAs(device, recordings, signal);
    readings.push({ device, logged, sense: senseIn(logged) });
  }
  const [best] = readings.sort((a, b) => b.sense - a.sense);
  if (best && options.device) {
    if (best.logged.length > 0) return best;
    throw badInput(`${name} holds nothing that reads as "${best.device.label}".`, 'Let Craftport work out the device.');
  }
  if (!best?.sense) {
    const next = 'It must show commands and their replies, of a repeater, a modem, a mesh radio or a converter.';
    throw badInput(`${name} is not a terminal log of any device that Craftport knows.`, next);
  }
  const device = familyIn(best.logged, best.device);
  return device === best.device ? best : { device, logged: await readAs(device, recordings, signal) };
}

/** The driver follows along, since an answer's meaning can rest on an earlier one: a modem's character set. */
async function decoded(device: Device, logged: Logged[], signal: AbortSignal | undefined): Promise<LogEntry[]> {
  const { unit } = offlineUnit(device, () => 0);
  const { driver, session } = unit;
  const entries: LogEntry[] = [];
  const mask = new RecordMask(device.catalog);
  unit.traffic.on((entry) => entries.push(mask.entry(entry)));
  await forEach(logged, signal, (each) => {
    if (each.type === 'report') {
      session.reports.emit({ line: each.line, at: each.at, data: driver.decodeReport?.(each.line) ?? null });
      return;
    }
    const { type: _type, inferred: _inferred, addressed, startedAt: at, ...reply } = each;
    const place = entries.length;
    session.exchanges.emit({
      ...reply,
      ok: !reply.error,
      data: driver.decode(each),
      origin: 'typed',
      at,
      durationMs: 0,
    });
    const entry = entries[place];
    if (addressed && entry?.type === 'exchange')
      entry.addressed = addressed.replace(reply.command, () => entry.command);
  }).finally(() => unit.dispose());
  return entries;
}

export async function decodeLog(text: string, options: LogOptions): Promise<DecodedLog> {
  const recordings = await recordingsIn(text, options);
  const { device, logged } = await read(recordings, options);
  const entries = await decoded(device, logged, options.signal);
  const inferred = logged.filter((each) => each.type === 'reply' && each.inferred).length;
  const notes = [
    inferred > 0 && `Commands that the log does not show were worked out from their replies: ${inferred}.`,
    recordings.length > 1 && `The file holds ${recordings.length} recordings, which are read as being of one device.`,
  ].filter((note) => note !== false);
  // PuTTY gives a time only for the start of each recording.
  const times = new Set(entries.map(({ at }) => at));
  const timed = !times.has(0) && times.size > recordings.length;
  return { title: options.name, device, entries, timed, notes };
}

export async function decodeLogFile(path: string, options: LogOptions): Promise<DecodedLog> {
  return decodeLog(await readTextFile(path, { name: options.name, maxBytes: MAX_LOG_BYTES, verbatim: true }), options);
}
