// Another terminal's log, as the exchanges that Craftport would have made of it.
import { setImmediate } from 'node:timers/promises';
import { redactExchange } from '#shared/catalog/secrets';
import type { TrafficEntry } from '#shared/exchange';
import { formatCount } from '#shared/format';
import type { Driver } from '../../devices/device';
import type { LoggedReply } from '../../protocols/logs/logged';
import { type LogText, logTextOf } from '../../records/logs/log-text';
import { type LogOptions, loggedIn, type Survey, surveyLog } from './log-survey';
import { RecordMask } from './masks/record-mask';
import { offlineUnit } from './offline-unit';
import type { Conversation } from './replay';

/** The window holds all of a log at once. */
const MAX_SHOWN_LINES = 1_000_000;
const BATCH_ENTRIES = 250;
const MAX_QUOTED_LENGTH = 200;

/** Secrets are masked. A line that was not understood is a note, with its `unreadLine`. */
export type LogEntry = TrafficEntry & Pick<LoggedReply, 'addressed'> & { unreadLine?: number };

export interface DecodedLog extends Conversation {
  entries: LogEntry[];
  /** What the reader should know of how it was read. */
  notes: string[];
}

const counted = (count: number, one: string, many: string): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** One reading of a log from end to end. It keeps nothing of what it has handed on. */
export class LogDecoding {
  readonly counts = { recordings: 0, inferred: 0, unread: 0, finished: 0, unfinished: 0 };
  readonly #mask: RecordMask;

  constructor(readonly survey: Survey) {
    this.#mask = new RecordMask(survey.device.catalog);
  }

  /** Open connections share this process, so the work stops for them between batches. */
  async *batches(signal?: AbortSignal): AsyncGenerator<LogEntry[]> {
    const { unit } = offlineUnit(this.survey.device, () => 0);
    const { driver } = unit;
    let batch: LogEntry[] = [];
    try {
      for (const each of loggedIn(this.survey)) {
        if (each.type === 'recording') this.counts.recordings++;
        else if (each.type === 'reply') batch.push(this.#exchange(each, driver));
        else if (each.type === 'unread') batch.push(this.#unread(each.number, each.text, each.at));
        else batch.push(this.#mask.entry({ ...each, data: unlessTripped(() => driver.decodeReport?.(each.line)) }));
        if (batch.length < BATCH_ENTRIES) continue;
        yield batch;
        batch = [];
        await setImmediate(undefined, { signal });
      }
      yield batch;
    } finally {
      unit.dispose();
    }
  }

  /** Complete once the batches have ended. */
  get notes(): string[] {
    const { recordings, inferred, unread, unfinished } = this.counts;
    return [
      inferred > 0 && `Commands that the log does not show were worked out from their replies: ${inferred}.`,
      recordings > 1 && `The file holds ${recordings} recordings, which are read as being of one device.`,
      unfinished > 0 && `The log does not show the end of ${counted(unfinished, 'reply', 'replies')}.`,
      unread > 0 && `${counted(unread, 'line was', 'lines were')} not understood.`,
    ].filter((note) => note !== false);
  }

  #exchange(reply: LoggedReply, driver: Driver): LogEntry {
    const { command, node, lines, unsolicited, error, startedAt: at, addressed } = reply;
    const { catalog, logReader } = this.survey.device;
    const data = unlessTripped(() => driver.decode(reply));
    const exchange: LogEntry & { type: 'exchange' } = {
      type: 'exchange',
      command,
      node,
      lines,
      unsolicited,
      error,
      ok: !error,
      data,
      at,
      durationMs: 0,
      origin: 'typed',
    };
    // The driver's panels are not wanted here, so it hears only what it needs to decode the rest.
    if (logReader?.changesMeaning?.test(command)) unlessTripped(() => driver.observe(exchange));
    this.counts[error?.kind === 'unfinished' ? 'unfinished' : 'finished']++;
    if (reply.inferred) this.counts.inferred++;
    const entry = this.#mask.passes(exchange)
      ? exchange
      : this.#mask.entry({ ...exchange, ...redactExchange(catalog, exchange) });
    if (addressed) entry.addressed = addressed.replace(command, () => entry.command);
    return entry;
  }

  #unread(unreadLine: number, text: string, at: number): LogEntry {
    this.counts.unread++;
    const masked = this.#mask.foreign(text.trim().slice(0, 4 * MAX_QUOTED_LENGTH));
    const quoted = masked.length > MAX_QUOTED_LENGTH ? `${masked.slice(0, MAX_QUOTED_LENGTH)}…` : masked;
    return { type: 'note', text: `Not understood, line ${unreadLine}: ${quoted}`, at, unreadLine };
  }
}

/** A reply that trips a decoder up costs that one value. Its lines are still shown. */
function unlessTripped<T>(work: () => T): NonNullable<T> | null {
  try {
    return work() ?? null;
  } catch {
    return null;
  }
}

/** The whole log at once, for the window. */
export async function decodeLog(text: string | LogText, options: LogOptions): Promise<DecodedLog> {
  const survey = await surveyLog(typeof text === 'string' ? logTextOf(text) : text, {
    ...options,
    maxLines: MAX_SHOWN_LINES,
  });
  const decoding = new LogDecoding(survey);
  const entries: LogEntry[] = [];
  for await (const batch of decoding.batches(options.signal)) entries.push(...batch);
  // PuTTY gives a time only for the start of each recording.
  const times = new Set(entries.flatMap(({ type, at }) => (type === 'note' ? [] : at)));
  const timed = !times.has(0) && times.size > decoding.counts.recordings;
  return { title: options.name, device: survey.device, entries, timed, notes: decoding.notes };
}
