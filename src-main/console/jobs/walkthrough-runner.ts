import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { type OpenedStep, WALKTHROUGH_PANEL, type Walking } from '#shared/api/walkthroughs';
import type { Values } from '#shared/catalog/types';
import type { FileRef } from '#shared/model/job';
import type { Run } from '#shared/model/run';
import type { Walkthrough } from '#shared/model/walkthrough';
import { badInput, fault, type Problem, problemOf } from '#shared/problem';
import { judge } from '../../procedures/walkthrough/judge';
import { prefixed, recordAt, recordFor } from '../../procedures/walkthrough/progress';
import { Look } from '../../procedures/walkthrough/sources';
import { Walk } from '../../procedures/walkthrough/walk';
import type { Workplace } from '../../procedures/walkthrough/workplace';
import { BackupStore } from '../../records/backup-store';
import { type Progress, ProgressFolder } from '../../records/walkthrough-progress';
import type { Services } from '../api/handler';
import type { Connection } from '../connection/connection';
import { Board } from '../connection/feeds';
import type { RunningJob } from './running-job';
import { isFor } from './walkthrough-library';
import { workplaceOf } from './workplace';

const MOST_PHOTOS = 12;

interface Start {
  how: 'afresh' | 'resume' | 'either';
  plan?: Record<string, string | number> | undefined;
  withoutSheet?: boolean | undefined;
  /** The folders of the runs on other connections. */
  inUse: (string | undefined)[];
}

interface Active {
  walk: Walk;
  folder: ProgressFolder;
  unit: string;
}

/** The walkthrough of one connection: whose run it is, where that is stored, and one piece of work on it at a time. */
export class WalkthroughRunner {
  readonly board = new Board<Walking>(['run', 'unsaved'], (key) =>
    key === 'run' ? (this.#active?.walk.run ?? null) : this.#unsaved,
  );
  #active: Active | undefined;
  #unsaved: Problem | null = null;
  #job: RunningJob | undefined;
  readonly #oneAtATime = pLimit(1);

  constructor(
    private readonly services: Services,
    private readonly connection: Connection,
  ) {}

  get folderInUse(): string | undefined {
    return this.#active?.folder.path;
  }

  /** What tells this unit from any other. A simulator never passes for the real unit of the same serial number. */
  async identify(signal: AbortSignal): Promise<string> {
    const { unit, status } = this.connection;
    const identity = await unit.driver.identify(this.connection.wire(signal));
    if (identity !== null) return JSON.stringify([unit.device.name, status.simulator?.name, identity]);
    throw fault(
      'unconfirmed-device',
      'The device does not say who it is.',
      'Check the cable and the login, then try again.',
    );
  }

  folderFor(walkthrough: Walkthrough, unit: string): ProgressFolder {
    return new ProgressFolder(this.services.about.home, walkthrough.name, unit);
  }

  async start(walkthrough: Walkthrough, options: Start, signal: AbortSignal): Promise<Run> {
    this.#requireIdle();
    const { device } = this.connection.unit;
    if (!isFor(walkthrough, device)) {
      const message = `"${walkthrough.title}" is for ${walkthrough.devices.join(', ')}, and this device is ${device.name}.`;
      throw badInput(message, 'Choose another walkthrough.');
    }
    const place = this.#place(signal);
    await place.survey('overview');
    const unit = await this.identify(signal);
    const folder = this.folderFor(walkthrough, unit);
    if (options.inUse.includes(folder.path)) throw badInput('Another tab is running this walkthrough on this device.');
    const progress = (await this.#resumed(folder, options.how)) ?? (await this.#begin(walkthrough, place, folder));
    if (options.plan) {
      Object.assign(progress.known, prefixed('plan', options.plan));
      progress.run.plannedSite = String(options.plan.site ?? '');
    }
    const { clock, about } = this.services;
    const { withoutSheet } = options;
    const host = { clock, withoutSheet, backups: new BackupStore(about.home), show: () => this.board.touch('run') };
    const active: Active = { folder, unit, walk: new Walk(progress, { ...host, save: () => this.#save(active) }) };
    this.#active = active;
    await this.#save(active);
    return progress.run;
  }

  async leave(): Promise<void> {
    const job = this.#runningJob;
    job?.cancel();
    await job?.ended;
    this.#active = undefined;
    this.board.touch('run');
  }

  open(key: string | undefined, signal: AbortSignal): Promise<OpenedStep | null> {
    return this.#inTurn(async (active) => {
      await this.#requireSameUnit(active, signal);
      return active.walk.open(this.#place(signal), key);
    });
  }

  /** Answers with the job's id. */
  perform(key: string, values: Values, checksOnly: boolean): Promise<string> {
    return this.#inTurn((active) => {
      this.#requireIdle();
      const { walk } = active;
      const work = checksOnly ? walk.prepareChecks(key) : walk.prepare(key, values);
      const { title } = recordAt(walk.run, key);
      const id = this.connection.startJob({ title, panel: WALKTHROUGH_PANEL }, async (job) => {
        await this.#requireSameUnit(active, job.signal);
        await work(this.#place(job.signal), job);
        return { data: key };
      });
      this.#job = this.services.jobs.get(id);
      return id;
    });
  }

  skip(key: string, reason: string): Promise<void> {
    return this.#inTurn(({ walk }) => {
      this.#requireIdle();
      return walk.skip(key, reason);
    });
  }

  addPhoto(key: string, source: FileRef): Promise<void> {
    return this.#inTurn(async (active) => {
      const { photos, title } = recordAt(active.walk.run, key);
      if (photos.length >= MOST_PHOTOS) throw badInput(`A step holds at most ${MOST_PHOTOS} photos.`, 'Remove one.');
      photos.push({ file: await active.folder.addPhoto(this.services.files.pathOf(source), source), caption: title });
      await this.#save(active);
    });
  }

  removePhoto(key: string, photo: string): Promise<void> {
    return this.#inTurn(async (active) => {
      const { file } = this.#photoAt(key, photo);
      await active.walk.dropPhoto(key, file);
      await active.folder.removePhoto(file);
    });
  }

  photo(key: string, photo: string): FileRef {
    return this.services.files.offer(join(this.#current.folder.path, this.#photoAt(key, photo).file));
  }

  #photoAt(key: string, photo: string): { file: string } {
    const found = recordAt(this.#current.walk.run, key).photos.find(({ file }) => file === photo);
    if (!found) throw badInput('That photo has been removed.');
    return found;
  }

  get #current(): Active {
    if (!this.#active) throw badInput('No walkthrough is running on this connection.', 'Start one.');
    return this.#active;
  }

  get #runningJob(): RunningJob | undefined {
    return this.#job?.running ? this.#job : undefined;
  }

  #requireIdle(): void {
    if (this.#runningJob) throw badInput('A step is under way.', 'Wait for it, or stop it.');
  }

  /** A cable can be moved between two steps, with nothing on the line to show it. */
  async #requireSameUnit({ unit }: Active, signal: AbortSignal): Promise<void> {
    if ((await this.identify(signal)) === unit) return;
    throw fault('other-device', 'This walkthrough was started on another device.', 'Plug that one back in to go on.');
  }

  #inTurn<T>(work: (active: Active) => T | Promise<T>): Promise<T> {
    return this.#oneAtATime(() => work(this.#current));
  }

  #place(signal: AbortSignal): Workplace {
    return workplaceOf(this.connection, this.services.connections, signal);
  }

  async #resumed(folder: ProgressFolder, how: Start['how']): Promise<Progress | undefined> {
    const progress = how === 'afresh' ? undefined : await folder.read();
    if (!progress && how === 'resume') throw badInput('This walkthrough has not been run on this device.', 'Start it.');
    if (!progress || (how === 'either' && progress.run.finishedAt !== null)) return undefined;
    if (progress.run.identity.serial === null) {
      await this.services.jobs.ask(this.connection.id, {
        kind: 'confirm',
        title: 'Is this the same unit?',
        consequence: 'It gives no serial number, so only its model could be compared. On another unit, start afresh.',
        proceed: 'It is the same',
      });
    }
    return progress;
  }

  async #begin(walkthrough: Walkthrough, place: Workplace, folder: ProgressFolder): Promise<Progress> {
    const identity = { ...place.site.identity };
    const results = await judge(new Look(place, prefixed('device', identity)), walkthrough.requires ?? []);
    const unmet = results.find(({ verdict }) => verdict !== 'holds');
    if (unmet) {
      const message = `This walkthrough needs: ${unmet.label}. Found: ${unmet.evidence.join('; ')}`;
      throw badInput(message, unmet.advice.join(' ') || undefined);
    }
    folder.startAfresh();
    const run: Run = {
      id: randomUUID(),
      walkthrough: walkthrough.name,
      title: walkthrough.title,
      identity,
      simulated: this.connection.status.simulator !== null,
      plannedSite: null,
      startedAt: this.services.clock.now(),
      finishedAt: null,
      steps: walkthrough.steps.map(recordFor),
    };
    return { walkthrough, run, known: {}, rows: {} };
  }

  /** A full disk is shown, and the work goes on. */
  async #save({ walk, folder }: Active): Promise<void> {
    const { identity } = this.connection.panels.site;
    // A step may have renamed it.
    if (identity.serial === walk.run.identity.serial) walk.run.identity = { ...identity };
    this.#unsaved = await folder.write(walk.progress).then(() => null, problemOf);
    this.board.touch('run', 'unsaved');
    this.services.walked.emit({ connection: this.connection.id, run: structuredClone(walk.run), folder: folder.path });
  }
}
