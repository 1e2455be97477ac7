import type { Api } from '#shared/api/client';
import { connectionApi } from '#shared/api/connection';
import { type About, consoleApi, jobsApi } from '#shared/api/console';
import { sleep } from '#shared/clock';
import type { FileRef, Job, JobAnswer, JobResult, Question } from '#shared/model/job';
import { describeOutcome, Failure } from '#shared/model/outcome';
import { PUT_BACK, TRAPS_PANEL } from '#shared/model/trap';
import { badInput, describeProblem, Fault } from '#shared/problem';
import type { Profile } from '#shared/profile';
import { type Console, createConsole } from '../../console/console';
import { writeSafely } from '../../disk';
import { systemClock } from '../../links/system-clock';
import { TrapTests } from '../../records/trap-tests';
import { aboutHost } from '../about';
import { stayAwakeDuring } from '../stay-awake';
import type { Flags } from './flags';
import { JobDisplay } from './job-display';
import { print, printJson, say } from './output';
import { askPassword, askQuestion, askText, askToConfirm, attended } from './prompts';

const REDRAW_MS = 50;

/** Answers a job's question in the person's place, or leaves it to them with undefined. */
export type Answerer = (question: Question) => JobAnswer | undefined | Promise<JobAnswer | undefined>;

export interface ConnectOptions {
  /** A second device: `--dial` and `--mux` are meant for the command's target. */
  direct?: boolean;
  /** In place of `--device`. */
  device?: string;
  /** Polls and reconnects, as the window does. */
  watch?: boolean;
  detect?: boolean;
  /** False to stop at a login prompt. */
  logIn?: boolean;
  /** False to say nothing of what a trap test has left on the device. */
  offers?: boolean;
}

/** What a command has to work with. */
export class Cli {
  readonly #interrupted = new AbortController();
  /** Aborted by Ctrl+C. */
  readonly signal = this.#interrupted.signal;
  #console: Console | undefined;

  constructor(private readonly readFlags: () => Flags) {}

  get flags(): Flags {
    return this.readFlags();
  }

  /** Started on first use. */
  console(host: About['host'] = 'cli'): Console {
    if (!this.#console) {
      this.#console = createConsole({ clock: systemClock, about: aboutHost(host) });
      stayAwakeDuring(this.#console.jobs);
      if (host === 'cli' && attended() && !this.flags.yes) this.#console.jobs.attend();
      this.#console.connections.added.on(({ calls }) => calls?.told.on(say));
      this.#console.visits.changed.on(({ status: { problem } }) => {
        if (problem) say(`This visit is not being recorded. ${describeProblem(problem)}`);
      });
    }
    return this.#console;
  }

  readonly api: Api = (method, input, signal = this.signal) => this.console().api(method, input, signal);

  /** Prints a result: as JSON under `--json`, and otherwise in words. */
  show(json: unknown, words: () => string): void {
    if (this.flags.json) printJson(json, 2);
    else print(words());
  }

  /** Prints how work that writes has ended. Its `outcome` joins the JSON, which a failure after a write has too. */
  async showOutcome(work: Promise<JobResult>): Promise<void> {
    const result = await work.catch((error: unknown) => {
      if (this.flags.json && error instanceof Failure) printJson({ outcome: error.outcome, error: error.problem }, 2);
      throw error;
    });
    const { outcome, message, data: json } = result;
    const takesKey = outcome && !Array.isArray(json);
    if (outcome && !takesKey && this.flags.json) say(describeOutcome(outcome, message));
    this.show(takesKey ? { ...Object(json), outcome } : json, () => describeOutcome(outcome, message));
  }

  profile(target: string, device: string | undefined = this.flags.device): Profile {
    const { baud, dataBits, parity, stopBits, flow, user, address, timeout, key, legacySsh, rememberPassword } =
      this.flags;
    const line = Object.fromEntries(
      Object.entries({ baud, dataBits, parity, stopBits, flow }).filter(([, value]) => value),
    );
    const { jump } = this.flags;
    const ssh =
      key || legacySsh || rememberPassword || jump
        ? { keyFile: key, legacyAlgorithms: legacySsh, rememberPassword, jump }
        : undefined;
    const { mux, dial, hangUpAfter: idleCallMin } = this.flags;
    return { target, device, line, user, address, timeoutMs: timeout && timeout * 1000, mux, dial, idleCallMin, ssh };
  }

  /** Opens the target, logs in if it asks, and answers with the connection's id. It is closed at exit. */
  async connect(
    target: string,
    { device, watch = false, detect, logIn = true, offers = true, direct }: ConnectOptions = {},
  ): Promise<string> {
    const profile = { ...this.profile(target, device), ...(direct && { dial: undefined, mux: undefined }) };
    const connection = await this.api(connectionApi.open, { profile, watch, detect });
    const state = await this.attend(this.api(connectionApi.ready, { connection }));
    if (state === 'login' && logIn) {
      const nameless = this.console().connections.get(connection).status.stance.kind === 'question';
      const user = nameless ? '' : (this.flags.user ?? (await askUser()));
      await this.api(connectionApi.logIn, {
        connection,
        user,
        password: await askPassword(nameless ? 'The password' : `The password of ${user}`, 'user'),
      });
    }
    if (offers) await this.#offerToPutBack(connection);
    return connection;
  }

  /** What a trap test left on this device when its cable was pulled. Only a person is asked, and others are warned. */
  async #offerToPutBack(connection: string): Promise<void> {
    const { about, connections } = this.console();
    const { device } = connections.get(connection).status;
    const tests = await new TrapTests(about.home).list().catch(() => []);
    if (!tests.some((test) => test.device === device) || connections.get(connection).status.stance.kind !== 'idle')
      return;
    const { banners } = await this.api(connectionApi.survey, { connection, panels: [TRAPS_PANEL] });
    const banner = banners.find(({ action }) => action === PUT_BACK);
    if (!banner) return;
    if (!attended() || this.flags.yes) return say(`Warning: ${banner.text} "craftport traps put-back" undoes it.`);
    if (!(await askToConfirm(`${banner.text} It can be put back now.`, false).catch(() => false))) return;
    const { outcome, message } = await this.job(await this.api(connectionApi.act, { connection, action: PUT_BACK }));
    say(describeOutcome(outcome, message));
  }

  /** Follows a job to its end, and throws its problem. Ctrl+C cancels it and lets it tidy up. */
  async job(id: string, answerer?: Answerer): Promise<JobResult> {
    const job = this.console().jobs.get(id);
    const cancel = (): void => job.cancel();
    this.signal.addEventListener('abort', cancel);
    const display = new JobDisplay();
    await this.attend(job.ended, answerer, (jobs) => jobs.some((each) => each.id === id) && display.show(job.view));
    display.show(job.view);
    this.signal.removeEventListener('abort', cancel);
    const { state } = job.view;
    if (state.kind === 'failed')
      throw state.outcome ? new Failure(state.problem, state.outcome) : new Fault(state.problem);
    return state.kind === 'done' ? state.result : {};
  }

  /** Puts the questions of all jobs to the person while `work` lasts. */
  async attend<T>(work: Promise<T>, answerer?: Answerer, look?: (jobs: Job[]) => unknown): Promise<T> {
    const { api, clock, jobs: running } = this.console();
    const done = new AbortController();
    let refusal: unknown;
    const follow = async (): Promise<void> => {
      for (let since = 0; ; await sleep(clock, REDRAW_MS, done.signal)) {
        const {
          changes: { jobs = [] },
          cursor,
        } = await api(consoleApi.watch, { since }, done.signal);
        since = cursor;
        look?.(jobs);
        for (const { id, state } of jobs) {
          if (state.kind !== 'asking') continue;
          try {
            const given = await answerer?.(state.question);
            const answer = given ?? (await askQuestion(state.question, this.flags.yes, (path) => this.file(path)));
            if (running.get(id).view.state.kind === 'asking') await api(jobsApi.answer, { job: id, answer });
          } catch (error) {
            refusal ??= error;
            await api(jobsApi.cancel, { job: id });
          }
          // The same question may come again, and would not show as a change.
          since = 0;
        }
      }
    };
    follow().catch(() => {});
    const result = await work.catch((error: unknown) => Promise.reject(refusal ?? error)).finally(() => done.abort());
    if (refusal) throw refusal;
    return result;
  }

  /** Hands a file of the person's to the API, without copying it. */
  file(path: string): FileRef {
    return this.console().files.offer(path);
  }

  save(file: FileRef, path: string): Promise<void> {
    return writeSafely(path, this.console().files.contentOf(file));
  }

  /** For a command that runs until it is stopped. */
  untilInterrupted(): Promise<void> {
    return new Promise((resolve) =>
      this.signal.aborted ? resolve() : this.signal.addEventListener('abort', () => resolve()),
    );
  }

  interrupt(): void {
    this.#interrupted.abort();
  }

  async close(): Promise<void> {
    await this.#console?.close();
  }
}

function askUser(): Promise<string> {
  if (!attended())
    throw badInput('The device asks for a login.', 'Give --user NAME, and the password in CRAFTPORT_PASSWORD.');
  return askText('User name', (name) => (name ? undefined : 'Give a user name.'));
}
