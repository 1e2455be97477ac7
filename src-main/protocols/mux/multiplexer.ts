import { textOf } from '#shared/bytes';
import { type Clock, sleep, Timer } from '#shared/clock';
import { Emitter, whenFound } from '#shared/emitter';
import { fault, type Problem, problemOf } from '#shared/problem';
import { Inbox, type Link } from '../../links/link';
import { BorrowedLine } from '../borrowed-line';
import { showsBoot } from '../busy';
import { enterMultiplexer } from './entering';
import { FrameLine } from './frame-line';
import { encodeFrame, encodeMessage, type Frame, MESSAGE, type Message, messagesIn } from './frames';
import { Outbox } from './outbox';

const CHANNELS = [1, 2];
/** Data valid, ready to receive and ready to communicate (5.4.6.3.7). */
const READY = 0x8d;
const STOP = 0x02;
const TEST_PATTERN = Uint8Array.of(0x43, 0x50);
const TEST = encodeMessage({ type: MESSAGE.test, command: true, value: TEST_PATTERN });
/** No modem restarts quicker. After this long without a frame, it is tested before it is sent anything. */
const TRUST_MS = 1000;
/** Bytes outside any frame may be the start of a boot loader's message, which no frame should interrupt. */
const STRAY_MS = 100;
const BOOT_SILENCE_MS = 20_000;
const READY_MS = 20_000;
const RETURN_MS = 60_000;
const GREETING = /^(?:[+^]SYSSTART|RDY)\r/m;
const KEPT_CHARACTERS = 4096;
const WITHOUT = 'Connect without the multiplexer.';

/** `testing`: to a modem that is back at AT commands a frame is a command with noise in it, so no data goes out. */
type State = 'down' | 'up' | 'testing' | 'closed';

interface Channel extends Link {
  readonly received: Inbox;
  readonly closed: Emitter<Problem | undefined>;
  lostAt?: number;
}

/** The host's side of 27.010. Its two channels outlast a restart of the modem, after which it is started again. */
export class Multiplexer {
  readonly channels: readonly [Channel, Channel];
  /** The modem had left the multiplexer, and is in a new one: each channel starts afresh. */
  readonly restarted = new Emitter();
  /** For the Traffic view. */
  readonly noted = new Emitter<string>();
  /** The modem has not come back. */
  readonly failed = new Emitter<Problem>();
  /** How often the line has lost its place between two frames. */
  damaged = 0;
  readonly #outbox: Outbox;
  readonly #changed = new Emitter();
  readonly #stop = new AbortController();
  readonly #doubt: Timer;
  #state: State = 'down';
  #line: FrameLine | undefined;
  /** When the modem last proved to be multiplexing, and what has come outside frames since. */
  #provedAt = 0;
  #stray = '';
  /** What it showed at the start. Against the standard, some set C/R in their data, as only our own echo should. */
  #habits = { answersTests: false, setsCr: false };
  #returning: Promise<void> | undefined;
  #closing: Promise<void> | undefined;

  private constructor(
    private readonly link: Link,
    private readonly clock: Clock,
  ) {
    this.#doubt = new Timer(clock);
    this.#outbox = new Outbox(link, () => this.#doubt.running || this.#testIn(TRUST_MS));
    this.channels = [this.#channel(1), this.#channel(2)];
    link.closed.on((problem) => this.#end(problem));
  }

  /** Takes a modem that is at AT commands, or was left multiplexing. On a failure it is left at AT commands. */
  static async start(link: Link, clock: Clock, signal: AbortSignal): Promise<Multiplexer> {
    const multiplexer = new Multiplexer(link, clock);
    await multiplexer.#open(signal);
    return multiplexer;
  }

  get frameBytes(): number {
    return this.#outbox.frameBytes;
  }

  /** Waits until the modem is known to be multiplexing, through a restart if need be, or until all is over. */
  async confirm(signal?: AbortSignal): Promise<void> {
    this.#testIfStale();
    await whenFound(this.#changed, () => this.#state === 'up' || this.#state === 'closed' || undefined, signal);
  }

  /** Brings the modem back to AT commands, and leaves the link open. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      this.#stop.abort();
      await this.#returning;
      if (this.#line) await this.#closeDown(this.#line, CHANNELS);
      this.#end(undefined);
    })();
    return this.#closing;
  }

  #channel(number: number): Channel {
    return {
      received: new Inbox(),
      closed: new Emitter(),
      control: this.link.control,
      write: (bytes) => {
        if (this.#state !== 'up' && this.#state !== 'testing') return;
        this.#testIfStale();
        if (!this.#outbox.add(number, bytes))
          this.noted.emit(`Channel ${number} is full: ${bytes.length} bytes were lost.`);
      },
      drain: () => this.#outbox.drain(number),
      close: () => this.close(),
    };
  }

  #become(state: State): void {
    if (this.#state === 'closed') return;
    this.#state = state;
    this.#doubt.stop();
    if (state === 'down' || state === 'closed') this.#outbox.clear();
    this.#outbox.hold('doubt', state !== 'up');
    this.#changed.emit();
  }

  async #open(signal: AbortSignal): Promise<void> {
    const line = new FrameLine(this.link, this.clock, await enterMultiplexer(this.link, this.clock, signal));
    this.#line = line;
    this.#outbox.frameBytes = line.settings.frameBytes;
    line.frames.on((frame) => this.#take(frame));
    line.stray.on((bytes) => this.#drop(bytes));
    const opened: number[] = [];
    try {
      for (const number of [0, ...CHANNELS]) {
        const answer = await line.command(number, 'SABM');
        if (!answer) throw fault('timeout', `The modem did not open channel ${number} of the multiplexer.`, WITHOUT);
        if (answer.kind === 'DM')
          throw fault('ERROR', `The modem refused channel ${number} of the multiplexer.`, WITHOUT);
        if (number > 0) opened.push(number);
      }
      // Many modems send nothing on a channel until they have had its status.
      const statuses = CHANNELS.map((number) => line.tell(MESSAGE.status, Uint8Array.of((number << 2) | 3, READY)));
      const [tested] = await Promise.all([line.tell(MESSAGE.test, TEST_PATTERN), ...statuses]);
      this.#habits = { answersTests: tested !== undefined, setsCr: tested?.cr ?? true };
      await this.#awaitFlow(signal);
    } catch (error) {
      await this.#closeDown(line, opened);
      throw error;
    }
    this.#proved();
    if (this.#returning) this.restarted.emit();
    this.#become('up');
  }

  /** Some modems open a channel before it takes data. What waited in it would be answered in place of a later command. */
  async #awaitFlow(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    for (const endAt = this.clock.now() + READY_MS; this.#outbox.stopped; await sleep(this.clock, STRAY_MS, signal)) {
      if (this.clock.now() < endAt) continue;
      throw fault('timeout', 'The modem opened its channels, but takes no data on them.', WITHOUT);
    }
  }

  async #closeDown(line: FrameLine, open: readonly number[]): Promise<void> {
    this.#become('down');
    await Promise.all(open.map((number) => line.command(number, 'DISC')));
    const closed = (await line.tell(MESSAGE.closeDown)) ?? (await line.command(0, 'DISC'));
    if (!closed && this.#state !== 'closed')
      this.noted.emit('The modem did not confirm that the multiplexer has closed.');
    this.#leaveFrames();
  }

  #leaveFrames(): void {
    this.#become('down');
    this.#line?.release();
    this.#line = undefined;
  }

  #end(problem: Problem | undefined): void {
    if (this.#state === 'closed') return;
    this.#stop.abort();
    this.#leaveFrames();
    for (const { closed } of this.channels) closed.emit(problem);
    this.#become('closed');
  }

  #take(frame: Frame): void {
    const { channel, kind, information } = frame;
    if (this.#proves(frame)) this.#proved();
    else this.#testIn(STRAY_MS);
    if (kind === 'DISC' && !frame.cr) {
      this.link.write(encodeFrame(channel, 'UA'));
      if (channel <= CHANNELS.length) this.#fall('The modem closed a channel of the multiplexer.');
    }
    if ((kind !== 'UIH' && kind !== 'UI') || information.length === 0) return;
    if (channel === 0) for (const message of messagesIn(information)) this.#obey(message);
    else this.channels[channel - 1]?.received.emit(information);
  }

  /** A modem that is back at AT commands echoes our frames. */
  #proves({ kind, cr, channel, information }: Frame): boolean {
    if (channel === 0 && messagesIn(information).some(isOurTest)) return false;
    return kind === 'UA' || kind === 'DM' || !cr || this.#habits.setsCr;
  }

  #proved(): void {
    this.#provedAt = this.clock.now();
    this.#stray = '';
    this.#doubt.stop();
    if (this.#state === 'up') this.#outbox.hold('doubt', false);
  }

  #obey(message: Message): void {
    const { type, command, value } = message;
    if (!command || isOurTest(message)) return;
    const known = Object.values(MESSAGE).includes(type);
    const response = known ? { type, value } : { type: MESSAGE.unsupported, value: Uint8Array.of(type | 2) };
    this.link.write(encodeMessage({ ...response, command: false }));
    const [address = 0, signals = 0] = value;
    if (type === MESSAGE.status) this.#outbox.stop(address >> 2, Boolean(signals & STOP));
    if (type === MESSAGE.flowOn || type === MESSAGE.flowOff) this.#outbox.hold('flow', type === MESSAGE.flowOff);
    if (type === MESSAGE.closeDown) this.#fall('The modem closed the multiplexer.');
  }

  #drop(bytes: Uint8Array): void {
    if (this.#state === 'down') return;
    if (this.#stray === '') this.damaged++;
    this.#stray = (this.#stray + textOf(bytes)).slice(-KEPT_CHARACTERS);
    // Whose frame it was cannot be told.
    for (const channel of this.channels) channel.lostAt = this.clock.now();
    // Inside a damaged frame, the same words would follow its header.
    const plainText = !/\xef/.test(this.#stray);
    if (plainText && (GREETING.test(this.#stray) || showsBoot(this.#stray))) this.#fall('The modem has restarted.');
    else if (this.#state === 'up') {
      this.#outbox.hold('doubt', true);
      this.#testIn(STRAY_MS);
    }
  }

  #testIn(ms: number): void {
    if (this.#state === 'up') this.#doubt.start(ms, () => void this.#test());
  }

  #testIfStale(): void {
    if (this.#stray === '' && this.clock.now() - this.#provedAt > TRUST_MS) void this.#test();
  }

  async #test(): Promise<void> {
    const line = this.#line;
    if (!line || this.#state !== 'up') return;
    let alive = !/\r\n(?:OK|ERROR)\r\n$/.test(this.#stray);
    if (this.#habits.answersTests) {
      this.#become('testing');
      alive = (await line.ask(TEST, (frame) => this.#proves(frame))) !== undefined;
    }
    if (this.#line !== line || this.#closing) return;
    if (alive) this.#become('up');
    else this.#fall('The modem has left the multiplexer, as it does when it restarts.');
  }

  #fall(why: string): void {
    if (this.#state !== 'up' && this.#state !== 'testing') return;
    this.#leaveFrames();
    this.noted.emit(why);
    this.#returning = this.#return().catch((error: unknown) => {
      if (this.#stop.signal.aborted) return;
      const problem = { ...problemOf(error), kind: 'disconnected' };
      this.#end(problem);
      this.failed.emit(problem);
    });
  }

  async #return(): Promise<void> {
    const { signal } = this.#stop;
    const line = new BorrowedLine(this.link, this.clock);
    line.heard = this.#stray;
    const greeted = (): true | undefined => GREETING.test(line.heard) || undefined;
    await line.until(greeted, showsBoot(line.heard) ? BOOT_SILENCE_MS : 0, signal).finally(() => line.release());
    for (const endAt = this.clock.now() + RETURN_MS; ; await sleep(this.clock, TRUST_MS, signal)) {
      try {
        return await this.#open(signal);
      } catch (error) {
        if (signal.aborted || this.clock.now() >= endAt) throw error;
      }
    }
  }
}

function isOurTest({ type, command, value }: Message): boolean {
  return command && type === MESSAGE.test && textOf(value) === textOf(TEST_PATTERN);
}
