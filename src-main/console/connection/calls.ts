import { bytesOf } from '#shared/bytes';
import { type Clock, sleep, Timer } from '#shared/clock';
import { Emitter, type Source } from '#shared/emitter';
import { formatDuration } from '#shared/format';
import type { CallStatus, ConnectionStatus } from '#shared/model/connection';
import { describeProblem, Fault, type Problem } from '#shared/problem';
import { DEFAULT_IDLE_CALL_MIN, digitsToDial, type Profile } from '#shared/profile';
import { Book } from '../../devices/at';
import { standardErrors } from '../../devices/cellular/catalog/errors';
import type { Link } from '../../links/link';
import { CLEAR_LINE } from '../../protocols/clear-line';
import { type Call, DIAL_AGAIN } from '../../protocols/dial/call';
import { dial } from '../../protocols/dial/dial';
import type { Session } from '../../session/session';
import type { Jobs } from '../jobs/jobs';
import type { LineKeeper } from './line-keeper';
import type { Presence } from './presence';

const LOOK_MS = 1000;
/** A call's round trip can take a second or more, and a probe must not land in a login prompt that is on its way. */
const GREETING_MS = 3000;
const PAUSE_MS = 250;
/** Most work ends by itself when its link goes. */
const GIVING_UP_MS = 1000;
const MAY_BE_UP =
  'The modem did not confirm that it has hung up, so the call may still be charged. Switch the modem off.';

interface Caller {
  readonly id: string;
  readonly clock: Clock;
  readonly profile: Profile;
  readonly setup: { jobs: Jobs; watch: boolean };
  readonly status: ConnectionStatus;
  readonly keeper: LineKeeper;
  readonly presence: Presence;
  readonly began: Source<{ session: Session }>;
  readonly statusChanged: Emitter;
  note(text: string): void;
  reopen(): Promise<void>;
  ready(): Promise<unknown>;
}

/** The calls of a connection that is dialled. Each costs money, so each is one that the person asked for. */
export class Calls {
  /** What a person who is not watching the window should be told. */
  readonly told = new Emitter<string>();
  /** A call may have been left up. */
  problem: Problem | undefined;
  readonly #number: string;
  readonly #idleMs: number;
  readonly #timer: Timer;
  #times: { startedAt: number; endedAt: number | null } | undefined;
  #workedAt = 0;
  #hangsUpAt: number | null = null;
  #portFree: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Caller,
    number: string,
  ) {
    this.#number = digitsToDial(number);
    this.#idleMs = (connection.profile.idleCallMin ?? DEFAULT_IDLE_CALL_MIN) * 60_000;
    this.#timer = new Timer(connection.clock);
    connection.began.on(({ session }) =>
      session.exchanges.on(({ origin }) => {
        if (origin !== 'panel') this.#workedAt = connection.clock.now();
      }),
    );
  }

  get status(): CallStatus {
    return { number: this.#number, startedAt: null, endedAt: null, ...this.#times, hangsUpAt: this.#hangsUpAt };
  }

  /** Resolves once the last call has been hung up. */
  async ended(): Promise<void> {
    await this.#portFree;
  }

  async place(openModem: () => Promise<Link>, signal: AbortSignal): Promise<Link> {
    const { clock, profile } = this.connection;
    await this.#portFree;
    signal.throwIfAborted();
    const modem = await openModem();
    this.#times = this.problem = undefined;
    this.#tell(`Dialling ${this.#number}`);
    const findRate = profile.line?.baud === undefined;
    const errors = new Book([], { errors: standardErrors });
    const call = await dial(modem, this.#number, { clock, signal, findRate, errors, mayBeUp: () => this.#warn() });
    this.#follow(call);
    try {
      await this.#awaitGreeting(call, signal);
      return call;
    } catch (error) {
      await call.close();
      throw error;
    }
  }

  #follow(call: Call): void {
    const { clock } = this.connection;
    const times: { startedAt: number; endedAt: number | null } = { startedAt: clock.now(), endedAt: null };
    this.#times = times;
    this.#workedAt = times.startedAt;
    this.#watchIdle();
    call.closed.on((problem) => {
      times.endedAt = clock.now();
      this.#hangsUpAt = null;
      this.#timer.stop();
      if (problem) this.#timer.start(GIVING_UP_MS, () => void this.#offerToGoOn(problem));
    });
    this.#portFree = new Promise<boolean>((resolve) => call.hungUp.on(resolve)).then((onHook) => {
      this.#tell(`The call to ${this.#number} lasted ${formatDuration((times.endedAt ?? 0) - times.startedAt)}.`);
      if (!onHook && call.problem?.kind !== 'NO CARRIER') this.#warn();
    });
  }

  async #awaitGreeting(call: Call, signal: AbortSignal): Promise<void> {
    const { clock, profile } = this.connection;
    const listen = async (): Promise<void> => {
      const endAt = clock.now() + GREETING_MS;
      while (clock.now() < Math.min(endAt, (call.heardAt ?? Infinity) + PAUSE_MS) && !call.problem)
        await sleep(clock, PAUSE_MS / 5, signal);
      if (call.problem) throw new Fault(call.problem);
    };
    await listen();
    // Detection waits for a prompt only as long as a cable takes.
    if (call.heardAt !== undefined || profile.device !== undefined) return;
    call.write(bytesOf(`${CLEAR_LINE}\r`));
    await listen();
  }

  /** The panels' own reading keeps no call up, and neither does a job that waits for an answer. */
  #watchIdle(): void {
    const { clock, presence, setup, id, keeper, statusChanged } = this.connection;
    const waitedFor = !setup.watch && this.connection.status.stance.kind === 'engaged';
    if (waitedFor || setup.jobs.all.some((job) => job.connection === id && job.state.kind === 'running'))
      this.#workedAt = clock.now();
    const dueAt = Math.max(this.#workedAt, presence.seenAt) + this.#idleMs;
    const before = this.#hangsUpAt;
    this.#hangsUpAt = dueAt - clock.now() <= Math.min(60_000, this.#idleMs / 2) ? dueAt : null;
    if (this.#hangsUpAt !== before) statusChanged.emit();
    this.#timer.start(LOOK_MS, () => this.#watchIdle());
    if (clock.now() < dueAt) return;
    const message = `The call was ended after ${formatDuration(this.#idleMs)} with nothing done.`;
    keeper.interrupt({ kind: 'idle-call', message, next: DIAL_AGAIN });
  }

  /** An upgrade waits for its controller to restart, which ends the call. */
  async #offerToGoOn(problem: Problem): Promise<void> {
    const { setup, id, keeper } = this.connection;
    const waiting = setup.jobs.all.find((job) => job.connection === id && job.state.kind === 'running');
    if (!waiting) return;
    this.told.emit(describeProblem(problem));
    const choices = [
      { value: 'dial', label: 'Dial again', help: 'A controller that is restarting answers after about a minute.' },
      { value: 'stop', label: 'Stop waiting' },
    ];
    const title = `The call has ended during "${waiting.title}"`;
    const choice = await setup.jobs.ask(id, { kind: 'choice', title, choices, unattended: 'stop' }).catch(() => 'stop');
    if (keeper.state.kind !== 'failed') return;
    if (choice === 'stop') return setup.jobs.stop(id);
    await this.connection.reopen();
    await this.connection.ready().catch(() => {});
    const { link } = this.connection.status;
    if (link.kind === 'failed') await this.#offerToGoOn(link.problem);
  }

  #warn(): void {
    this.problem = { kind: 'call-may-be-up', message: MAY_BE_UP };
    this.#tell(MAY_BE_UP);
    this.connection.statusChanged.emit();
  }

  #tell(text: string): void {
    this.connection.note(text);
    this.told.emit(text);
  }
}
