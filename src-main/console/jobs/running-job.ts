import { acceptValues } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import type { Clock } from '#shared/clock';
import type { Answers, Job, JobAnswer, JobResult, Progress, Question } from '#shared/model/job';
import { outcomeIn } from '#shared/model/outcome';
import { badInput, cancelled, problemOf } from '#shared/problem';
import type { JobContext, JobFiles } from '../../procedures/job';

const MAX_OUTPUT_LINES = 500;
const MAX_STEPS = 500;
/** A rate taken over less than this jumps about. */
const RATE_AFTER_MS = 500;

export type Work = (job: JobContext) => Promise<JobResult | undefined>;

/** One job from start to end. `view` is what callers see of it. */
export class RunningJob implements JobContext {
  readonly #stop = new AbortController();
  readonly signal = this.#stop.signal;
  /** Never rejects. */
  readonly ended: Promise<void>;
  #asking: { resolve(answer: JobAnswer): void; reject(error: unknown): void } | undefined;
  #measuredFrom: { at: number; done: number; total: number } | undefined;

  constructor(
    readonly view: Job,
    work: Work,
    readonly clock: Clock,
    readonly files: JobFiles,
    private readonly changed: () => void,
    private readonly attended: boolean,
  ) {
    this.ended = Promise.resolve()
      .then(() => work(this))
      .then(
        (result = {}) => this.#end({ kind: 'done', result }),
        (error: unknown) => {
          const outcome = outcomeIn(error);
          this.#end({ kind: 'failed', problem: problemOf(error), ...(outcome && { outcome }) });
        },
      );
  }

  get running(): boolean {
    return this.view.state.kind === 'running' || this.view.state.kind === 'asking';
  }

  step(label: string, { within = false } = {}): void {
    this.#endSteps('done', within);
    this.#measuredFrom = undefined;
    this.view.steps = [...this.view.steps.slice(1 - MAX_STEPS), { label, state: 'running' }];
    this.changed();
  }

  progress(progress: Progress): void {
    if (this.view.steps.length === 0) this.step(this.view.title);
    const now = this.clock.now();
    this.#measuredFrom ??= { at: now, done: progress.done, total: progress.total };
    const { at, done, total } = this.#measuredFrom;
    const perSecond =
      now - at >= RATE_AFTER_MS && progress.done > done ? ((progress.done - done) * 1000) / (now - at) : null;
    // A list that has grown on the way, as a check's claims do, may grow again.
    const grows = progress.unit === 'items' && progress.total > total;
    const leftMs = grows ? null : perSecond && (Math.max(0, progress.total - progress.done) * 1000) / perSecond;
    const step = this.view.steps.at(-1);
    if (step) step.progress = { ...progress, perSecond, leftMs };
    this.changed();
  }

  print(line: string): void {
    this.view.output = [...this.view.output.slice(1 - MAX_OUTPUT_LINES), line];
    this.view.printed++;
    this.changed();
  }

  ask<Q extends Question>(question: Q): Promise<Answers[Q['kind']]> {
    return new Promise((resolve, reject) => {
      if (this.signal.aborted) return reject(cancelled());
      this.#asking = { resolve: resolve as (answer: JobAnswer) => void, reject };
      if (question.kind === 'confirm' && question.caution && !this.attended) {
        this.print(`Warning: ${question.consequence}`);
        return this.#stopAsking()?.resolve(true);
      }
      this.view.state = { kind: 'asking', question };
      this.changed();
    });
  }

  /** An answer that will not do is refused, and the question stands. */
  answer(answer: JobAnswer): void {
    const { state } = this.view;
    if (state.kind !== 'asking') throw badInput('That question has been answered already.');
    const accepted = this.#accept(state.question, answer);
    this.#stopAsking()?.resolve(accepted);
  }

  cancel(): void {
    this.#stop.abort();
    this.#stopAsking()?.reject(cancelled());
  }

  #accept(question: Question, answer: JobAnswer): JobAnswer {
    const isRecord = typeof answer === 'object';
    if (question.kind === 'form' && isRecord) return acceptValues(question.params, answer as Values);
    const fits = {
      confirm: () => answer === true,
      password: () => typeof answer === 'string',
      choice: () => question.kind === 'choice' && question.choices.some(({ value }) => value === answer),
      file: () => isRecord && typeof answer.size === 'number' && this.files.pathOf(answer as Answers['file']),
      form: () => false,
    };
    if (!fits[question.kind]()) throw badInput(`That is no answer to "${question.title}".`);
    return answer;
  }

  #stopAsking(): { resolve(answer: JobAnswer): void; reject(error: unknown): void } | undefined {
    const asking = this.#asking;
    this.#asking = undefined;
    if (asking && this.running) this.view.state = { kind: 'running' };
    this.changed();
    return asking;
  }

  #endSteps(state: 'done' | 'failed', keepOuter = false): void {
    const open = this.view.steps.filter((step) => step.state === 'running');
    for (const step of open.slice(keepOuter ? 1 : 0)) step.state = state;
  }

  #end(state: Extract<Job['state'], { kind: 'done' | 'failed' }>): void {
    this.#endSteps(state.kind);
    this.view.state = state;
    this.changed();
  }
}
