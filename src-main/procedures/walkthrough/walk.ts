import type { OpenedStep } from '#shared/api/walkthroughs';
import { acceptValues } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import { hasControlCharacter } from '#shared/catalog/values';
import { type Clock, sleep } from '#shared/clock';
import { outcomeIn, worstOf } from '#shared/model/outcome';
import { isOpen, type Outcome, type Run, type StepRecord } from '#shared/model/run';
import { appliesSheet, type Step } from '#shared/model/walkthrough';
import { badInput, fault, problemOf } from '#shared/problem';
import type { BackupStore } from '../../records/backup-store';
import type { Progress } from '../../records/walkthrough-progress';
import type { JobContext } from '../job';
import { backUpBefore } from '../settings/backup';
import { inWords } from '../settings/words';
import { fillForReading } from './blanks';
import { type Form, formOf } from './form';
import { allHold, applies, judge, rowsOf } from './judge';
import { knownAt, recordAt, reopenAfter, spread, stepOf } from './progress';
import { Look } from './sources';
import { doTasks } from './tasks';
import type { Workplace } from './workplace';

const WATCH_EVERY_MS = 1000;

export interface WalkHost {
  clock: Clock;
  backups: BackupStore;
  /** Nobody is there to fill in the sheet. */
  withoutSheet?: boolean | undefined;
  /** The run has changed, in a way that is not worth storing. */
  show(): void;
  save(): Promise<void>;
}

/** One run of a walkthrough on one device. Its caller sees to it that one thing is done at a time. */
export class Walk {
  #opened: { record: StepRecord; form: Form } | undefined;

  constructor(
    readonly progress: Progress,
    private readonly host: WalkHost,
  ) {}

  get run(): Run {
    return this.progress.run;
  }

  /** Without `key`, the first open step: on the way to it, branches are decided and repeated steps are spread. */
  async open(place: Workplace, key?: string): Promise<OpenedStep | null> {
    const record = key === undefined ? await this.#next(place) : this.#reached(key);
    if (!record) return null;
    const step = stepOf(this.progress, record);
    const known = knownAt(this.progress, record);
    const form = await formOf(place, new Look(place, known), step);
    this.#opened = { record, form };
    const { section, diagram, panel, photo, caution } = step;
    return {
      key: record.key,
      section,
      title: record.title,
      text: step.text.map((text) => fillForReading(text, known)),
      caution: caution && fillForReading(caution, known),
      diagram,
      panel,
      photo: photo && fillForReading(photo, known),
      params: form.fields.map(({ param }) => param),
      intentions: form.intentions,
      hasChecks: step.checks !== undefined,
      appliesSheet: appliesSheet(step),
    };
  }

  /** Refuses what will not do before any of it starts. The work throws unless the step passes. */
  prepare(key: string, values: Values): (place: Workplace, job: JobContext) => Promise<void> {
    const { record, form } = this.#openedAt(key);
    const step = stepOf(this.progress, record);
    const params = form.fields.map(({ param }) => param);
    const given = acceptValues(params, values);
    if (step.photo && record.photos.length === 0) {
      throw badInput('This step needs a photo.', 'Add one, or skip the step with a reason.');
    }
    return (place, job) =>
      this.#attempt(record, async () => {
        const known = knownAt(this.progress, record);
        const changed: string[] = [];
        const remember = (name: string, value: string): void => {
          if (this.progress.known[name] !== value) changed.push(name);
          this.progress.known[name] = value;
          known[name] = value;
        };
        for (const { param, of } of form.fields) if (!of) remember(param.name, given[param.name] ?? '');
        const answered = params.filter(({ name }) => given[name]);
        const answers = answered.map((param) => ({
          label: param.label,
          text: inWords(param, given[param.name]) ?? '',
        }));
        // What an earlier attempt wrote blindly is still not shown by this one.
        const work = worstOf(record.changes.map(({ outcome }) => outcome));
        Object.assign(record, { answers, messages: [], checks: [], work });
        try {
          await this.host.save();
          await this.#backUpOnce(place, job, step, record);
          await doTasks(step.tasks ?? [], {
            place,
            job,
            backups: this.host.backups,
            form,
            given,
            known,
            record,
            remember,
          });
        } finally {
          reopenAfter(this.progress, record, changed);
        }
        await this.#watch(place, job, step, record);
      });
  }

  /** For a step whose tasks are done, and whose checks did not hold. */
  prepareChecks(key: string): (place: Workplace, job: JobContext) => Promise<void> {
    const record = this.#reached(key);
    if (record.checks.length === 0) throw badInput('This step has not come to its checks.', 'Do the step first.');
    return (place, job) => this.#attempt(record, () => this.#watch(place, job, stepOf(this.progress, record), record));
  }

  async skip(key: string, reason: string): Promise<void> {
    const record = this.#reached(key);
    if (reason.trim() === '') throw badInput('Say why the step is skipped: it goes into the report.');
    if (hasControlCharacter(reason)) throw badInput('The reason holds a line end or control character. Remove it.');
    record.reason = reason.trim();
    await this.#settle(record, 'skipped');
  }

  /** A step that called for a photo is open again without one. */
  dropPhoto(key: string, file: string): Promise<void> {
    const record = recordAt(this.run, key);
    record.photos = record.photos.filter((photo) => photo.file !== file);
    const lacking = stepOf(this.progress, record).photo && record.photos.length === 0 && record.outcome !== 'skipped';
    return lacking ? this.#settle(record, 'waiting') : this.host.save();
  }

  /** The order of steps guards the equipment, so none can be taken before those ahead of it. */
  #reached(key: string): StepRecord {
    const record = recordAt(this.run, key);
    const first = this.run.steps.find(isOpen);
    if (record.outcome === 'not-needed') throw badInput(`"${record.title}" does not apply here.`);
    if (record.outcome !== 'waiting' || record.attempts > 0 || record === first) return record;
    throw badInput(`"${first?.title}" comes first.`, 'Do it, or skip it with a reason.');
  }

  #openedAt(key: string): { record: StepRecord; form: Form } {
    if (this.#opened?.record.key !== key) throw badInput('Another step has been opened since.', 'Open this one again.');
    return this.#opened;
  }

  async #next(place: Workplace): Promise<StepRecord | undefined> {
    for (;;) {
      const record = this.run.steps.find(isOpen);
      if (!record) return undefined;
      const step = stepOf(this.progress, record);
      const look = new Look(place, knownAt(this.progress, record));
      const unwanted = this.host.withoutSheet && appliesSheet(step) && record.attempts === 0;
      if (step.each && record.key === step.id) spread(this.progress, record, await rowsOf(look, step.each));
      else if (!unwanted && (await applies(look, step.when))) return record;
      await this.#settle(record, 'not-needed');
    }
  }

  async #attempt(record: StepRecord, work: () => Promise<void>): Promise<void> {
    Object.assign(record, { outcome: 'waiting', attempts: record.attempts + 1, problem: undefined, reason: undefined });
    this.run.finishedAt = null;
    this.host.show();
    try {
      await work();
    } catch (error) {
      const problem = problemOf(error);
      if (problem.kind !== 'cancelled') record.problem = problem;
      record.work = worstOf([record.work, outcomeIn(error)]);
      await this.#settle(record, record.problem || record.checks.length > 0 ? 'failed' : 'waiting');
      throw error;
    }
    const failed = record.checks.filter(({ verdict }) => verdict !== 'holds');
    const readsDevice = stepOf(this.progress, record).checks?.some(({ value }) => value === undefined);
    const proved =
      (readsDevice && record.checks.length > 0) || (record.changes.length > 0 && record.work !== 'unverified');
    await this.#settle(record, failed.length > 0 ? 'failed' : proved ? 'passed' : 'done');
    const shortfalls = failed.map(
      ({ label, verdict }) => `${verdict === 'fails' ? 'Not met' : 'Not known'}: ${label}.`,
    );
    if (failed.length > 0) throw fault('check-failed', shortfalls.join(' '));
  }

  /** How the device stood before the run's first change. */
  async #backUpOnce({ equipment }: Workplace, job: JobContext, step: Step, record: StepRecord): Promise<void> {
    const writes = step.tasks?.some((task) => task.do === 'set' || task.do === 'send');
    if (!writes || !equipment || this.progress.backup) return;
    const { backups } = this.host;
    this.progress.backup = backups.nameOf(await backUpBefore('walkthrough', equipment, backups, job));
    record.messages.push(`The settings from before the walkthrough are in the backup ${this.progress.backup}.`);
  }

  async #watch(place: Workplace, job: JobContext, { checks, watchS = 0 }: Step, record: StepRecord): Promise<void> {
    if (!checks) return;
    const { clock } = this.host;
    const endAt = clock.now() + watchS * 1000;
    job.step(watchS > 0 ? 'Watching the device' : 'Reading the device');
    for (;;) {
      record.checks = await judge(new Look(place, knownAt(this.progress, record)), checks);
      if (allHold(record.checks) || clock.now() >= endAt) return;
      this.host.show();
      await sleep(clock, WATCH_EVERY_MS, job.signal);
    }
  }

  #settle(record: StepRecord, outcome: Outcome): Promise<void> {
    const at = this.host.clock.now();
    Object.assign(record, { outcome, at });
    this.run.finishedAt = this.run.steps.some(isOpen) ? null : at;
    return this.host.save();
  }
}
