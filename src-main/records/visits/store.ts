import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Clock } from '#shared/clock';
import { formatDate, formatTime } from '#shared/format';
import { signatureSchema } from '#shared/model/certificate';
import type { Visit, VisitList, VisitNotes } from '#shared/model/visit';
import { badInput, type Fault, fault, problemOf } from '#shared/problem';
import { codeOf, entriesIn, exclusively, unreadable, unwritable, whyUnwritable } from '../../disk';
import { isRunning } from '../running-process';
import { StoredFile } from '../stored-file';
import {
  HEARTBEAT_MS,
  moment,
  NOTES_FILE,
  parseStamped,
  SUMMARY_FILE,
  type Summary,
  summarySchema,
  VERSION,
} from './formats';
import { missingFromTraffic } from './reader';
import { dropCopy, finishStrikes, strikeFromVisit } from './strike/strike';

const NO_NOTES: VisitNotes = { site: '', technician: '', notes: [] };
const notesSchema = z.object({
  site: z.string(),
  technician: z.string(),
  customer: z.string().optional(),
  workOrder: z.string().optional(),
  signatures: z.array(signatureSchema).optional(),
  notes: z.array(z.object({ id: z.string(), at: moment, text: z.string() })),
  strikes: z.array(z.object({ at: moment, places: z.int() })).optional(),
});
const MOST_READ_AT_ONCE = 32;

const notesIn = (folder: string): StoredFile<VisitNotes> =>
  new StoredFile(join(folder, NOTES_FILE), { version: VERSION, schema: notesSchema, empty: NO_NOTES });

const stillRecorded = (): Fault => badInput('That visit is being recorded.', 'Close its connection first.');

const neverRecorded = (id: string): Fault =>
  fault(
    'not-recorded',
    `Visit ${id} was not recorded: its summary never reached the disk.`,
    'If the disk is full, free some space. The visit can be deleted.',
  );

export interface Search {
  /** A visit must hold every word. */
  query: string;
  /** Looks through every command and reply too. */
  traffic: boolean;
}

/** The visits in the data folder, a folder each. There is no index, so nothing is read until it is asked for. */
export class VisitStore {
  readonly root: string;
  /** Changes take their turns: a note that was added during a strike would be lost with the former folder. */
  readonly #inTurn = pLimit(1);

  constructor(
    home: string,
    private readonly clock: Clock,
  ) {
    this.root = join(home, 'visits');
  }

  /** Sorts by time, and is unlikely to meet its like on a colleague's laptop. */
  newId(): string {
    const now = this.clock.now();
    return `${formatDate(now)}_${formatTime(now).replaceAll(':', '')}_${randomBytes(3).toString('hex')}`;
  }

  /** Throws unless it is there. */
  folderOf(id: string): string {
    const folder = join(this.root, id);
    if (/^[^\\/.\0][^\\/\0]*$/.test(id) && existsSync(folder)) return folder;
    const code = whyUnwritable(this.root);
    const refusal = code && unwritable(this.root, { code }).problem;
    if (refusal)
      throw badInput(`There is no visit ${id}, and none is being recorded. ${refusal.message}`, refusal.next);
    throw badInput(`There is no visit ${id}.`, 'List the visits to see their names.');
  }

  async read(id: string): Promise<Visit> {
    return (await this.#read(id)).visit;
  }

  async list({ query, traffic }: Search, signal?: AbortSignal): Promise<VisitList> {
    // Nothing can be finished in a folder that is missing or read-only, and its visits are still to be listed.
    await this.#inTurn(() => finishStrikes(this.root)).catch(() => {});
    const entries = await entriesIn(this.root);
    const ids = entries.filter((entry) => entry.isDirectory() && !entry.name.startsWith('.')).map(({ name }) => name);
    const wanted = query.toLowerCase().split(/\s+/).filter(Boolean);
    const list: VisitList = { visits: [], unreadable: [] };
    const consider = async (id: string): Promise<void> => {
      const { visit, text } = await this.#read(id);
      let missing = wanted.filter((word) => !text.includes(word));
      if (traffic && missing.length > 0) missing = await missingFromTraffic(this.folderOf(id), missing, signal);
      if (missing.length === 0) list.visits.push(visit);
    };
    await pLimit(MOST_READ_AT_ONCE).map(ids, (id) => {
      signal?.throwIfAborted();
      return consider(id).catch((error) => list.unreadable.push({ id, problem: problemOf(error) }));
    });
    list.visits.sort((one, other) => other.startedAt - one.startedAt || (one.id < other.id ? 1 : -1));
    return list;
  }

  async annotate(id: string, edit: (notes: VisitNotes) => VisitNotes): Promise<Visit> {
    await this.#changing(id, (folder) => notesIn(folder).change(edit));
    return this.read(id);
  }

  /** Takes each line of `text` out of all the visit's files, and answers with the number of places. */
  strike(id: string, text: string): Promise<number> {
    return this.#changing(id, async (folder) => {
      if ((await this.read(id)).state === 'recording') throw stillRecorded();
      const at = this.clock.now();
      return strikeFromVisit(folder, text, at, (copy, places) =>
        notesIn(copy).change((old) => ({ ...old, strikes: [...(old.strikes ?? []), { at, places }] })),
      );
    });
  }

  /** A damaged visit can be deleted too. */
  async remove(id: string): Promise<void> {
    const folder = this.folderOf(id);
    const visit = await this.read(id).catch(() => undefined);
    if (visit?.state === 'recording') throw stillRecorded();
    await this.#inTurn(() => Promise.all([rm(folder, { recursive: true, maxRetries: 3 }), dropCopy(folder)])).catch(
      (error) => Promise.reject(unwritable(folder, error)),
    );
  }

  /** The lock stands beside the folder, which a strike replaces, and keeps another copy's change waiting too. */
  #changing<T>(id: string, change: (folder: string) => Promise<T>): Promise<T> {
    return this.#inTurn(() => {
      const folder = this.folderOf(id);
      return exclusively(folder, () => change(folder));
    });
  }

  async #read(id: string): Promise<{ visit: Visit; text: string }> {
    const path = join(this.folderOf(id), SUMMARY_FILE);
    const json = await readFile(path, 'utf8').catch((error: unknown) => {
      throw codeOf(error) === 'ENOENT' ? neverRecorded(id) : unreadable(path, error);
    });
    const summary = parseStamped(json, 'visit', summarySchema, `${SUMMARY_FILE} of ${id}`);
    const { pid: _, words, ...facts } = summary;
    const visit = { id, state: this.#stateOf(summary), ...facts, ...(await notesIn(this.folderOf(id)).read()) };
    const { title, target, device, identity, site, technician, customer, workOrder, notes } = visit;
    const named = [id, title, target, device, ...Object.values(identity), site, technician, customer, workOrder];
    return { visit, text: [...named, ...notes.map(({ text }) => text), ...words].join('\n').toLowerCase() };
  }

  #stateOf({ pid, endedAt }: Summary): Visit['state'] {
    if (pid === null) return 'ended';
    return this.clock.now() - endedAt < 3 * HEARTBEAT_MS && isRunning(pid) ? 'recording' : 'cut-off';
  }
}
