// How far a site upgrade has come on each unit. It outlives the job, so that the work can go on after a failure.
import { isDeepStrictEqual } from 'node:util';
import type { FileRef, JobResult } from '#shared/model/job';
import { OUTCOME_LABELS, outcomeOf } from '#shared/model/outcome';
import type { Table, TableRow, Tone } from '#shared/model/site';
import { originOf, type Problem, problemOf } from '#shared/problem';
import { shelfFor, type Versions, type Whom } from './target';

export const SITE_PANEL = 'firmware/site';

const STAGES = {
  check: { running: 'Checking', done: 'Checked' },
  backup: { running: 'Backing up', done: 'Backed up' },
  transfer: { running: 'Sending the file', done: 'Has the file' },
  install: { running: 'Installing', done: 'Installed' },
  validate: { running: 'Validating', done: 'Validated' },
  fallBack: { running: 'Falling back', done: 'Fell back' },
};
export type Stage = keyof typeof STAGES;

type Progress =
  | { state: 'waiting' | 'standby' }
  | { state: 'running' | 'done'; stage: Stage }
  /** `stopped`: by Cancel or a lost line, before anything was changed. `failed`: before anything was installed. */
  | { state: 'stopped' | 'failed' | 'refused' | 'unverified'; stage: Stage; why: string };

interface Unit {
  whom: Whom;
  progress: Progress;
  /** The file reached it whole. */
  delivered?: boolean;
  /** What it ran when the installation was sent. */
  before?: Versions;
  /** What it was read to run once it was installed. */
  after?: Versions;
}

const TONES: Partial<Record<Progress['state'], Tone>> = { failed: 'bad', refused: 'bad', unverified: 'warning' };
const OUTCOMES = { ...OUTCOME_LABELS, failed: 'Failed', stopped: 'Stopped' };

const isPast = (stage: Stage): boolean => stage === 'validate' || stage === 'fallBack';

function runsIt({ progress }: Unit): boolean {
  if (!('stage' in progress)) return false;
  return progress.stage === 'validate' || (progress.stage === 'install' && progress.state === 'done');
}

function endingOf(stage: Stage, problem: Problem, sent: boolean): Progress {
  const why = problem.message;
  if (sent) return { state: outcomeOf(problem) === 'refused' ? 'refused' : 'unverified', stage, why };
  if (problem.kind === 'cancelled' || originOf(problem) === 'line') return { state: 'stopped', stage, why };
  return { state: problem.kind === 'rejected' ? 'refused' : 'failed', stage, why };
}

export class SiteRecord {
  readonly #units = new Map<string | undefined, Unit>();
  /** The master's copy, which is deployed, was uploaded whole. */
  uploaded = false;

  constructor(
    /** Undefined where the upgrade was made before this connection. */
    public source: { name: string; file: FileRef; direct: boolean } | undefined,
    private readonly changed: () => void,
  ) {}

  /** The nodes, then the master. */
  get #all(): Unit[] {
    return [...this.#units.values()].sort((a, b) => Number(!a.whom.node) - Number(!b.whom.node));
  }

  #those(test: (unit: Unit) => boolean): Whom[] {
    return this.#all.filter(test).map(({ whom }) => whom);
  }

  /** Not yet installed, through no fault of their own. */
  get remaining(): Whom[] {
    return this.#those(({ progress }) => {
      if (!('stage' in progress)) return progress.state === 'waiting';
      if (isPast(progress.stage)) return false;
      return progress.state === 'stopped' || (progress.state === 'done' && progress.stage !== 'install');
    });
  }

  get failed(): Whom[] {
    return this.#those(({ progress }) => 'why' in progress && progress.state !== 'stopped' && !isPast(progress.stage));
  }

  /** They run the new firmware, and can still fall back. */
  get unvalidated(): Whom[] {
    if (this.source && shelfFor(this.source.name) === 'PKG') return [];
    const validated = ({ progress }: Unit): boolean => progress.state === 'done' && progress.stage === 'validate';
    return this.#those((unit) => runsIt(unit) && !validated(unit));
  }

  unit({ node }: Whom): Readonly<Unit> | undefined {
    return this.#units.get(node);
  }

  /** Starts a unit afresh. */
  enter({ label, node }: Whom, progress: Progress): void {
    this.#units.set(node, { whom: { label: node ? label : 'the master', node }, progress });
    this.changed();
  }

  /** A copy that was refused may have been damaged on its way. */
  distrust(units: Whom[]): void {
    this.uploaded = false;
    for (const unit of this.#all) if (units.includes(unit.whom)) unit.delivered = false;
  }

  /** The installation is about to be sent: from here on, a failure leaves its result in doubt. */
  installing({ node }: Whom, before: Versions): void {
    const unit = this.#units.get(node);
    if (unit) unit.before = before;
  }

  /** Only for versions that have just been read back. */
  installed({ node }: Whom, after: Versions): void {
    const unit = this.#units.get(node);
    if (unit) Object.assign(unit, { after, progress: { state: 'done', stage: 'install' } } satisfies Partial<Unit>);
    this.changed();
  }

  /** An installation whose end was not seen did take place, if the unit now runs other versions. */
  settle(whom: Whom, now: Versions | undefined): void {
    const { progress, before } = this.unit(whom) ?? {};
    if (progress?.state !== 'unverified' || progress.stage !== 'install') return;
    if (now && before && !isDeepStrictEqual(now, before)) this.installed(whom, now);
  }

  /** Does `work`, and notes how it went. A unit that is not in the table is left out of it. */
  async follow<T>({ node }: Whom, stage: Stage, work: () => Promise<T>): Promise<T> {
    const unit = this.#units.get(node);
    if (!unit) return work();
    if (stage === 'install') unit.before = undefined;
    unit.progress = { state: 'running', stage };
    this.changed();
    try {
      const result = await work();
      unit.progress = { state: 'done', stage };
      if (stage === 'transfer') unit.delivered = true;
      return result;
    } catch (error) {
      const sent = isPast(stage) || (stage === 'install' && unit.before !== undefined);
      unit.progress = endingOf(stage, problemOf(error), sent);
      throw error;
    } finally {
      this.changed();
    }
  }

  /** As `follow`, for what is decided about a unit that runs the new firmware. */
  async decide(whom: Whom, stage: 'validate' | 'fallBack', work: () => Promise<JobResult>): Promise<JobResult> {
    const unit = this.#units.get(whom.node);
    if (!unit || !runsIt(unit)) return work();
    const result = await this.follow(whom, stage, work);
    if (result.outcome !== 'verified') unit.progress = { state: 'unverified', stage, why: result.message ?? '' };
    this.changed();
    return result;
  }

  table(versionsOf: (whom: Whom) => Versions | undefined): Table {
    const labels = { unit: 'Unit', version: 'Runs', stage: 'Stage', outcome: 'Outcome' };
    return {
      id: 'siteUpgrade',
      panel: SITE_PANEL,
      title: this.source ? `Site upgrade with ${this.source.name}` : 'Site upgrade',
      columns: Object.entries(labels).map(([id, label]) => ({ id, label })),
      rows: this.#all.map((unit) => rowOf(unit, versionsOf(unit.whom))),
      empty: 'No unit is chosen.',
    };
  }
}

function rowOf(unit: Unit, versions: Versions | undefined): TableRow {
  const { whom, progress, after } = unit;
  const row = (stage: string, outcome: string, tone?: Tone, known = true): TableRow => {
    // The target's number alone, since its product's name is the same before and after.
    const parts = [versions?.common, versions?.target?.split(' ').at(-1)].filter(Boolean);
    const version = known && versions ? parts.join('\u00a0·\u00a0') : null;
    const cells = { unit: whom.node ? whom.label : 'The master', version, stage, outcome };
    return { id: whom.node ?? 'master', cells: progress.state === 'standby' ? { ...cells, version: '' } : cells, tone };
  };
  if (!('stage' in progress))
    return progress.state === 'standby' ? row('On standby', 'Left to its own master') : row('Waiting', '');
  const { running, done } = STAGES[progress.stage];
  if ('why' in progress) {
    const inDoubt = progress.state === 'unverified' && progress.stage !== 'validate';
    return row(running, `${OUTCOMES[progress.state]}. ${progress.why}`, TONES[progress.state], !inDoubt);
  }
  if (progress.state === 'running') return row(`${running}…`, '');
  if (progress.stage === 'fallBack') return row(done, 'Runs its previous firmware', 'warning');
  if (!runsIt(unit)) return row(done, 'Not installed yet');
  if (after && versions && !isDeepStrictEqual(after, versions))
    return row(done, 'Its version has changed since', 'warning');
  return row(done, OUTCOME_LABELS.verified, 'good');
}
