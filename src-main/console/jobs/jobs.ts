import { type Clock, sleep } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { Answers, Job, Question } from '#shared/model/job';
import { badInput, cancelled } from '#shared/problem';
import type { JobFiles } from '../../procedures/job';
import { RunningJob, type Work } from './running-job';

const MAX_ENDED = 50;
/** How long cancelled jobs get to bring their device back to its prompt. */
const TIDY_MS = 5000;

export interface JobSpec {
  title: string;
  connection?: string;
  panel?: string;
  critical?: boolean;
}

/** All long work: under way, or ended and not yet dismissed. */
export class Jobs {
  readonly changed = new Emitter();
  /** As it ended, for the visit's record. */
  readonly ended = new Emitter<Job>();
  readonly #jobs = new Map<string, RunningJob>();
  #count = 0;
  #attended = false;

  constructor(
    private readonly clock: Clock,
    private readonly files: JobFiles,
  ) {}

  get all(): Job[] {
    return [...this.#jobs.values()].map(({ view }) => view);
  }

  /** The running jobs that must not be cut off. */
  get critical(): Job[] {
    return this.#running().flatMap(({ view }) => (view.critical ? view : []));
  }

  /** A person is there to be asked about cautions. */
  attend(): void {
    this.#attended = true;
  }

  get(id: string): RunningJob {
    const job = this.#jobs.get(id);
    if (!job) throw badInput('That job has ended.');
    return job;
  }

  /** Answers with the job's id. */
  start({ connection, critical = false, ...spec }: JobSpec, work: Work): string {
    const id = `job-${++this.#count}`;
    const progress = { startedAt: this.clock.now(), steps: [], output: [], printed: 0 };
    const view: Job = {
      id,
      connection: connection ?? null,
      critical,
      ...spec,
      ...progress,
      state: { kind: 'running' },
    };
    const job = new RunningJob(view, work, this.clock, this.files, () => this.changed.emit(), this.#attended);
    void job.ended.then(() => this.ended.emit(view));
    const ended = [...this.#jobs].filter(([, other]) => !other.running);
    for (const [old] of ended.slice(0, -MAX_ENDED)) this.#jobs.delete(old);
    this.#jobs.set(id, job);
    this.changed.emit();
    return id;
  }

  /** Puts one question, outside any other job. */
  async ask<Q extends Question>(connection: string, question: Q): Promise<Answers[Q['kind']]> {
    let answer: Answers[Q['kind']] | undefined;
    const id = this.start({ title: question.title, connection }, async (job) => {
      answer = await job.ask(question);
      return undefined;
    });
    await this.get(id).ended;
    this.dismiss(id);
    if (answer === undefined) throw cancelled();
    return answer;
  }

  dismiss(id: string): void {
    if (this.#jobs.get(id)?.running) throw badInput('That job is still running.', 'Cancel it first.');
    this.#jobs.delete(id);
    this.changed.emit();
  }

  busyWith(connection: string): boolean {
    return this.#running(connection).length > 0;
  }

  /** Cancels the jobs of one connection, or all, and gives them a moment to tidy up. */
  async stop(connection?: string): Promise<void> {
    const jobs = this.#running(connection);
    if (jobs.length === 0) return;
    for (const job of jobs) job.cancel();
    const waiting = new AbortController();
    await Promise.race([Promise.all(jobs.map(({ ended }) => ended)), sleep(this.clock, TIDY_MS, waiting.signal)]);
    waiting.abort();
  }

  #running(connection?: string): RunningJob[] {
    return [...this.#jobs.values()].filter(
      ({ running, view }) => running && (!connection || view.connection === connection),
    );
  }
}
