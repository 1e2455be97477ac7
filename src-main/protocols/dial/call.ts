import { bytesOf, textOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { Problem } from '#shared/problem';
import { bytesPerSecondOf } from '#shared/profile';
import { Inbox, type Link } from '../../links/link';
import { disconnected, MAX_UNSENT_BYTES } from '../../links/stream';
import type { Answer } from '../borrowed-line';
import { CarrierWatch } from './carrier';
import type { ModemLine } from './modem-line';
import { Outbox } from './outbox';

export const DIAL_AGAIN = 'Dial again when you want to go on: Craftport never redials by itself.';
const NO_CARRIER: Problem = {
  kind: 'NO CARRIER',
  code: null,
  message: 'NO CARRIER: the call has ended.',
  next: DIAL_AGAIN,
};
/** A line that stops part-way for this long is the far end's, such as the echo of a typed N. */
const UNFINISHED_MS = 250;
/** Silence for this long after NO CARRIER shows that the modem said it. */
const SEQUEL_MS = 300;
const RESUME_MS = 3000;
const DCD_LOOK_MS = 500;
/** How long the last bytes get to leave before the call is ended. */
const LINGER_MS = 2000;

/** A data call, as a link to the device that answered. It has no line settings: those are the modem's. */
export class Call implements Link {
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  /** Fires once the port is free. False if the call may still be up. */
  readonly hungUp = new Emitter<boolean>();
  /** Why it ended by itself. */
  problem: Problem | undefined;
  /** When the far end was last heard. */
  heardAt: number | undefined;
  readonly #carrier = new CarrierWatch();
  readonly #outbox: Outbox;
  readonly #unfinished: Timer;
  readonly #dcdLook: Timer;
  #doubting: Promise<void> = Promise.resolve();
  #ending: Promise<void> | undefined;

  constructor(
    private readonly modem: ModemLine,
    connect: Answer,
    /** Puts back what was changed on the modem in order to dial. */
    private readonly restore: () => Promise<unknown>,
  ) {
    this.#outbox = new Outbox(modem, paceFor(modem.link, connect.line));
    this.#unfinished = new Timer(modem.clock);
    this.#dcdLook = new Timer(modem.clock);
    modem.link.closed.on(() => void this.#end({ ...(modem.lost ?? NO_CARRIER), next: DIAL_AGAIN }));
    this.#goOnline(modem.heard.slice(connect.end));
    void this.#watchDcd(false);
  }

  write(bytes: Uint8Array): void {
    if (this.#ending) return;
    if (this.#outbox.length > MAX_UNSENT_BYTES) void this.#end(disconnected('The call takes no data.', DIAL_AGAIN));
    else this.#outbox.add(textOf(bytes));
  }

  drain(): Promise<void> {
    return this.#outbox.drain();
  }

  async close(): Promise<void> {
    const timer = new Timer(this.modem.clock);
    await Promise.race([this.drain(), new Promise<void>((resolve) => timer.start(LINGER_MS, resolve))]);
    timer.stop();
    return this.#end(undefined);
  }

  #goOnline(data: string): void {
    if (this.#ending) return;
    this.modem.onData = (text) => this.#receive(text);
    this.#receive(data);
  }

  /** What is to be sent is held before anything is passed on, since a listener may answer at once. */
  #receive(text: string): void {
    const end = this.#carrier.read(text);
    this.#unfinished.stop();
    if (end !== undefined) {
      this.#outbox.hold();
      this.modem.onData = undefined;
      this.modem.heard = text.slice(end);
      this.#doubting = this.#doubt();
    } else if (this.#carrier.suspicious) {
      this.#outbox.hold();
      this.#unfinished.start(UNFINISHED_MS, () => this.#outbox.release());
    } else {
      this.#outbox.release();
    }
    if (text.trim() !== '') this.heardAt = this.modem.clock.now();
    if (text !== '') this.received.emit(bytesOf(text.slice(0, end)));
  }

  /**
   * More text after NO CARRIER may be the modem's own reports, or the rest of a log in which the far end quoted those
   * words. Nothing more is sent to it until the modem has shown that the call is up, by leaving and rejoining it.
   */
  async #doubt(): Promise<void> {
    const { modem } = this;
    try {
      const sequel = await modem.wait(() => /\S/.test(modem.heard) || undefined, SEQUEL_MS);
      const escaped = sequel && !this.#ending ? await modem.escape() : undefined;
      const rejoined = escaped?.answered && !this.#ending ? await modem.ask('ATO\r', RESUME_MS) : undefined;
      if (escaped && rejoined?.connected) return this.#goOnline(escaped.data + modem.heard.slice(rejoined.end));
    } catch {
      // The cable is gone, which has ended the call already.
    }
    void this.#end(NO_CARRIER);
  }

  /** A modem that loses its power says nothing. Not every cable carries DCD, so only its fall counts. */
  async #watchDcd(wasUp: boolean): Promise<void> {
    const signals = await this.modem.link.control?.readSignals().catch(() => null);
    if (!signals || this.#ending) return;
    if (wasUp && !signals.dcd) return this.#end(NO_CARRIER);
    this.#dcdLook.start(DCD_LOOK_MS, () => void this.#watchDcd(signals.dcd));
  }

  #end(problem: Problem | undefined): Promise<void> {
    if (this.#ending) return this.#ending;
    this.#outbox.discard();
    this.#unfinished.stop();
    this.#dcdLook.stop();
    this.modem.onData = undefined;
    this.problem = problem;
    this.#ending = this.#hangUp();
    this.closed.emit(problem);
    return this.#ending;
  }

  /** Also after NO CARRIER: the far end may have said it, and a call that stays up goes on costing. */
  async #hangUp(): Promise<void> {
    await this.#doubting;
    const onHook = await this.modem.hangUp();
    if (onHook) await this.restore().catch(() => {});
    await this.modem.link.close();
    this.hungUp.emit(onHook);
  }
}

/** Without flow control, a cable that is faster than the call would overrun the modem. */
function paceFor({ control }: Link, connect: string): number | undefined {
  const baud = Number(/\d{3,}/.exec(connect)?.[0]);
  const line = control?.settings;
  return line?.flow === 'none' && baud >= 300 && baud < line.baud
    ? bytesPerSecondOf({ ...line, baud }) / 1000
    : undefined;
}
