import type { Catalog } from '#shared/catalog/types';
import { type Clock, sleep, Timer } from '#shared/clock';
import { Emitter, type Undo } from '#shared/emitter';
import type { Data, Exchange, LineState, Origin, Report, WireChunk } from '#shared/exchange';
import { cancelled, Fault, fault, type Problem } from '#shared/problem';
import type { Link } from '../links/link';
import type { Engine, EngineHost, Reply, Request } from '../protocols/engine';
import { effectOf } from './effects';
import { HeldKeys } from './held-keys';
import { LentLink } from './lent-link';
import { Secrecy } from './secrecy';
import { NO_PROMPT, type TurnRequest, Turns } from './turns';

/** What a session needs to know of the device's language. */
export interface SessionSetup {
  catalog: Catalog;
  createEngine(host: EngineHost): Engine;
  decode(reply: Reply): Data | null;
  decodeReport(line: string): Data | null;
}

const NOT_CONNECTED: Problem = { kind: 'disconnected', message: 'The link is closed.', next: 'Connect again.' };
const PARTIAL: Problem = {
  kind: 'garbled',
  message: 'Bytes were lost on the line, so the answer may not be whole.',
  next: 'Check the cable. A setting may have been changed all the same: read it back.',
};
const LENT: Problem = { kind: 'lent', message: 'The line is in use for something else.' };
/** How long a device is given to change its rate, once it has said that it will. */
const RETUNE_MS = 100;

/** One line, shared by the person and the panels. It outlives its links: a reconnection attaches a new one. */
export class Session {
  /** For the terminal. `masked` is the same with secrets hidden, for a log. */
  readonly screen = new Emitter<{ bytes: Uint8Array; masked: Uint8Array }>();
  /** Everything that crosses the link, with secrets masked. */
  readonly bytes = new Emitter<WireChunk>();
  /** What the engine has just been given. For spotting the start of a file transfer. */
  readonly heard = new Emitter<Uint8Array>();
  /** Secrets are intact here: redact before storing. */
  readonly exchanges = new Emitter<Exchange>();
  readonly reports = new Emitter<Report>();
  readonly changed = new Emitter();
  readonly restarted = new Emitter();
  readonly lost = new Emitter<Problem>();
  /** Keys that were not sent, and why. */
  readonly keysDropped = new Emitter<string>();
  rxBytes = 0;
  txBytes = 0;

  readonly #engine: Engine;
  readonly #turns: Turns;
  readonly #keys: HeldKeys;
  readonly #secrecy: Secrecy;
  #link: Link | undefined;
  #unplug: Undo[] = [];
  #gone: Problem = NOT_CONNECTED;
  #loan: LentLink | undefined;
  #masker = (bytes: Uint8Array): Uint8Array => bytes;
  #serving = false;
  #retuning = false;

  constructor(
    readonly clock: Clock,
    readonly setup: SessionSetup,
  ) {
    this.#turns = new Turns(clock, () => this.#serve());
    this.#keys = new HeldKeys(clock);
    this.#engine = setup.createEngine({
      clock,
      write: (bytes) => this.#write(bytes, this.#secrecy.sent(bytes)),
      show: (bytes) => this.screen.emit({ bytes, masked: this.#masker(bytes) }),
      typed: (reply) => this.#record(reply, 'typed'),
      unsolicited: (line) => this.reports.emit({ line, data: setup.decodeReport(line), at: clock.now() }),
      changed: () => this.#serve(),
      restarted: () => this.restarted.emit(),
      followBaud: (baud) => void this.#followBaud(baud),
      effectOf: (command) => effectOf(setup.catalog, command),
    });
    this.#secrecy = new Secrecy(setup, this.#engine);
  }

  get link(): Link | undefined {
    return this.#link;
  }

  /** Where the conversation stands, whoever has the line. */
  get lineState(): LineState {
    if (!this.#link) return { kind: 'unknown' };
    if (this.#retuning) return { kind: 'engaged' };
    return this.#loan ? { kind: 'away', reason: this.heldFor ?? 'the line is in use' } : this.#engine.lineState;
  }

  /** Why a job has the line to itself. */
  get heldFor(): string | undefined {
    return this.#turns.current?.reason;
  }

  /** `heard` is what came over the link before it was ours. */
  attach(link: Link, heard?: Uint8Array): void {
    this.#link = link;
    this.#engine.start(true);
    if (heard?.length) this.#receive(heard);
    this.#unplug = [
      link.received.on((bytes) => this.#receive(bytes)),
      link.closed.on((cause = NOT_CONNECTED) => {
        this.detach({ ...cause, kind: 'disconnected' });
        this.lost.emit(cause);
      }),
    ];
  }

  /** Lets go of the link without closing it. Whatever waits for it fails at once. */
  detach(problem: Problem = NOT_CONNECTED): void {
    for (const undo of this.#unplug.splice(0)) undo();
    this.#link = undefined;
    this.#gone = problem;
    this.#keys.clear();
    this.#loan?.end(problem);
    this.#loan = undefined;
    this.#engine.stop(problem);
    this.#serve();
  }

  /** The device has started afresh on the same link. The request under way ends with `problem`; those that wait go on. */
  reset(problem: Problem): void {
    this.#keys.clear();
    this.#loan?.end(problem);
    this.#loan = undefined;
    this.#engine.stop(problem);
    this.#engine.forget?.();
    if (this.#link) this.#engine.start();
  }

  /** The person's keys. They go out at once, or next. */
  type(keys: Uint8Array): void {
    if (!this.#link) throw new Fault(this.#gone);
    if (this.#keys.full)
      throw fault('line-busy', 'Too much typing is waiting for the line.', 'Wait for it to be sent.');
    this.#keys.add(keys);
    this.#serve();
  }

  /** Masks all bytes, both ways, for whatever stores them, until this is undone. */
  conceal(): Undo {
    this.#secrecy.concealed = true;
    return () => {
      this.#secrecy.concealed = false;
    };
  }

  /** Runs `work` as the line's only writer. */
  turn<T>(request: TurnRequest, work: () => Promise<T>): Promise<T> {
    return this.#turns.take(request, async () => {
      try {
        return await work();
      } finally {
        if (request.reason && this.#keys.stale) {
          this.#keys.clear();
          this.keysDropped.emit(`Keys pressed while ${request.reason} were not sent`);
        }
      }
    });
  }

  /** Only for the holder of the turn. */
  async request(request: Request, origin: Origin): Promise<Exchange> {
    if (!this.#link) throw new Fault(this.#gone);
    const { converse } = request;
    const answerInSecret = async (question: string): Promise<string | undefined> => {
      const answer = await converse?.(question);
      this.#secrecy.expectAnswer();
      return answer;
    };
    return this.#record(await this.#engine.request({ ...request, converse: converse && answerInSecret }), origin);
  }

  /** Only for the holder of the turn. */
  async lend<T>(work: (link: Link) => Promise<T>): Promise<T> {
    if (!this.#link) throw new Fault(this.#gone);
    // A borrower may carry secrets that this session's catalog cannot see, so its bytes are only counted.
    const loan = new LentLink(this.#link, (bytes) => this.#write(bytes));
    this.#loan = loan;
    this.#engine.stop(LENT);
    this.changed.emit();
    try {
      return await work(loan);
    } finally {
      loan.end(undefined);
      if (this.#loan === loan) {
        this.#engine.start();
        const undo = loan.received.on((bytes) => this.#engine.receive(bytes));
        await Promise.resolve();
        undo();
        this.#loan = undefined;
        this.#serve();
      }
    }
  }

  /** Waits for a lineState, through reconnections. */
  until(wanted: (lineState: LineState) => boolean, timeoutMs: number, signal?: AbortSignal): Promise<LineState> {
    return new Promise((resolve, reject) => {
      const timer = new Timer(this.clock);
      const end = (settle: () => void): void => {
        timer.stop();
        undo();
        signal?.removeEventListener('abort', cancel);
        settle();
      };
      const cancel = (): void => end(() => reject(cancelled()));
      const check = (): void => {
        const { lineState } = this;
        if (wanted(lineState)) end(() => resolve(lineState));
      };
      const undo = this.changed.on(check);
      signal?.addEventListener('abort', cancel);
      timer.start(timeoutMs, () => end(() => reject(new Fault(this.#link ? NO_PROMPT : this.#gone))));
      if (signal?.aborted) cancel();
      else check();
    });
  }

  async #followBaud(baud: number): Promise<void> {
    const control = this.#link?.control;
    if (!control) return;
    this.#retuning = true;
    // A port that refuses the rate is left with a silent device, which the engine reports.
    await Promise.allSettled([control.configure({ baud }), sleep(this.clock, RETUNE_MS)]);
    this.#retuning = false;
    this.#serve();
  }

  #receive(bytes: Uint8Array): void {
    this.rxBytes += bytes.length;
    if (this.#loan) {
      this.#loan.received.emit(bytes);
      return;
    }
    this.#masker = this.#secrecy.receiving(bytes);
    this.bytes.emit({ direction: 'rx', bytes: this.#masker(bytes), at: this.clock.now() });
    this.#engine.receive(bytes);
    this.heard.emit(bytes);
  }

  #write(bytes: Uint8Array, recorded?: Uint8Array): void {
    this.txBytes += bytes.length;
    this.#link?.write(bytes);
    if (recorded) this.bytes.emit({ direction: 'tx', bytes: recorded, at: this.clock.now() });
  }

  #record(heard: Reply, origin: Origin): Exchange {
    const partial = !heard.error && (this.#link?.lostAt ?? -Infinity) >= heard.startedAt;
    const reply = partial ? { ...heard, error: PARTIAL } : heard;
    const { startedAt: at, ...rest } = reply;
    const data = this.setup.decode(reply);
    const exchange = { ...rest, ok: reply.error === null, data, origin, at, durationMs: this.clock.now() - at };
    this.exchanges.emit(exchange);
    return exchange;
  }

  /** The person comes first: their keys, and only then the next turn. */
  #serve(): void {
    if (this.#serving) return;
    this.#serving = true;
    try {
      this.#secrecy.follow();
      while (this.#link && !this.#turns.current && this.lineState.kind !== 'engaged') {
        const keys = this.#keys.next();
        if (!keys) break;
        this.#secrecy.expectKeys();
        this.#engine.type(keys);
      }
      if (this.#link) this.#turns.offer(this.lineState);
      else this.#turns.refuseAll(this.#gone);
    } finally {
      this.#serving = false;
    }
    this.changed.emit();
  }
}
