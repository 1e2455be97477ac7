import { bytesOf } from '#shared/bytes';
import { type Clock, Timer } from '#shared/clock';
import { Emitter, type Source } from '#shared/emitter';
import { Fault, type Problem } from '#shared/problem';
import { Inbox, type LineControl, type Link } from './link';
import { disconnected } from './stream';
import { DO, DONT, encodeData, encodeSubnegotiation, IAC, TelnetDecoder, WILL, WONT } from './telnet-codec';

const BINARY = 0;
const ECHO = 1;
const SUPPRESS_GO_AHEAD = 3;
const TIMING_MARK = 6;
const TERMINAL_TYPE = 24;

/** No server opens with a higher one. */
const LAST_USUAL_OPTION = 49;
const BACKSPACE = 8;

const NEGOTIATION_MS = 2000;
const QUIET_MS = 5000;
const PROBE_MS = 10_000;
/** 1200 baud. A probe waits behind our data until the server's own serial line has carried it. */
const SLOWEST_BYTES_PER_MS = 0.12;

/** One direction's options, with the states of RFC 1143 that keep the two ends from answering each other for ever. */
class Side {
  readonly states = new Map<number, 'asked' | 'on'>();

  constructor(
    private readonly accepted: number[],
    private readonly say: (agree: boolean, option: number) => void,
  ) {}

  ask(option: number): void {
    this.states.set(option, 'asked');
    this.say(true, option);
  }

  hear(wanted: boolean, option: number): void {
    const before = this.states.get(option);
    const on = wanted && this.accepted.includes(option);
    if (on) this.states.set(option, 'on');
    else this.states.delete(option);
    if (before !== 'asked' && wanted !== (before === 'on')) this.say(on, option);
  }
}

export async function openTelnet(socket: Link, peer: string, clock: Clock): Promise<Link> {
  const link = new TelnetLink(socket, peer, clock);
  await link.negotiated();
  return link;
}

export class TelnetLink implements Link {
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  readonly subnegotiated = new Emitter<{ option: number; bytes: number[] }>();
  control?: LineControl;
  readonly #negotiating = new Emitter();
  readonly #ours: Side;
  readonly #theirs: Side;
  readonly #silence: Timer;
  /** A raw port never answers our greeting, or the device behind it echoes it. Telnet's escapes would then be data. */
  #peerKind: 'unheard' | 'telnet' | 'echoing' | 'raw' = 'unheard';
  #greeting = true;
  #saidBytes = 0;
  #answersProbes = false;
  #carriedAt = 0;
  #ended: Problem | undefined;

  /** `offers`: further options of ours. */
  constructor(
    private readonly socket: Link,
    private readonly peer: string,
    private readonly clock: Clock,
    offers: number[] = [],
  ) {
    const ours = new Side([BINARY, SUPPRESS_GO_AHEAD, TERMINAL_TYPE, ...offers], (agree, option) =>
      this.#say(agree ? WILL : WONT, option),
    );
    const theirs = new Side([BINARY, ECHO, SUPPRESS_GO_AHEAD, ...offers], (agree, option) =>
      this.#say(agree ? DO : DONT, option),
    );
    this.#ours = ours;
    this.#theirs = theirs;
    this.#silence = new Timer(clock);
    const decoder = new TelnetDecoder({
      get binaryIn() {
        return theirs.states.get(BINARY) === 'on';
      },
      data: (bytes) => this.received.emit(bytes),
      negotiate: (verb, option) => this.#hear(verb, option),
      subnegotiate: (option, bytes) => {
        // RFC 1091: SEND is 1, IS is 0.
        if (option === TERMINAL_TYPE && bytes[0] === 1) this.subnegotiate(option, [0, ...bytesOf('VT100')]);
        else this.subnegotiated.emit({ option, bytes });
      },
    });
    socket.received.on((bytes) => {
      if (this.#peerKind === 'unheard' && !this.#greeting && !bytes.includes(IAC)) this.#peerKind = 'raw';
      else if (this.#peerKind === 'unheard' && !this.#greeting) this.#foundTelnet();
      if (this.#peerKind === 'raw') this.received.emit(bytes);
      else decoder.push(bytes);
      if (this.#answersProbes && !this.#ended) this.#silence.start(QUIET_MS, () => this.#probe());
    });
    socket.closed.on((problem) => this.#end(problem));
    // First, since no server opens with it: heard first, it is our own echo.
    this.#say(DO, TIMING_MARK);
    for (const option of [BINARY, ...offers]) ours.ask(option);
    theirs.ask(BINARY);
  }

  /** Waits until it is settled how our bytes are to be sent. A server that never says gets them as they are. */
  async negotiated(): Promise<void> {
    const settled = (): true | undefined => ([...this.#ours.states.values()].includes('asked') ? undefined : true);
    await this.expect(this.#negotiating, settled, NEGOTIATION_MS);
    this.#greeting = false;
    if (this.#peerKind === 'echoing') this.#peerKind = 'raw';
    // The greeting has then been typed at the device, where it would spoil the first line, such as a user's name.
    if (this.#peerKind !== 'telnet') this.socket.write(new Uint8Array(this.#saidBytes).fill(BACKSPACE));
  }

  /** The first thing from `source` that `pick` takes, or nothing in time. Throws when the link closes. */
  expect<T, R>(source: Source<T>, pick: (value: T) => R | undefined, timeoutMs: number): Promise<R | undefined> {
    return new Promise((resolve, reject) => {
      if (this.#ended) return reject(new Fault(this.#ended));
      const settle = (picked?: R): void => {
        for (const undo of undos) undo();
        if (this.#ended) reject(new Fault(this.#ended));
        else resolve(picked);
      };
      const undos = [
        this.clock.after(timeoutMs, () => settle()),
        this.closed.on(() => settle()),
        source.on((value) => {
          const picked = pick(value);
          if (picked !== undefined) settle(picked);
        }),
      ];
    });
  }

  agreed(option: number): boolean {
    return this.#ours.states.get(option) === 'on';
  }

  subnegotiate(option: number, bytes: number[]): void {
    this.socket.write(encodeSubnegotiation(option, bytes));
  }

  write(bytes: Uint8Array): void {
    this.#carriedAt = Math.max(this.#carriedAt, this.clock.now()) + bytes.length / SLOWEST_BYTES_PER_MS;
    this.socket.write(this.#peerKind === 'telnet' ? encodeData(bytes, this.agreed(BINARY)) : bytes);
  }

  drain(): Promise<void> {
    return this.socket.drain();
  }

  close(): Promise<void> {
    return this.socket.close();
  }

  #say(verb: number, option: number): void {
    this.#saidBytes += 3;
    this.socket.write(Uint8Array.of(IAC, verb, option));
  }

  /** Only now is this option asked for, since its number is Ctrl+C to a device on a raw port. */
  #foundTelnet(): void {
    this.#peerKind = 'telnet';
    this.#theirs.ask(SUPPRESS_GO_AHEAD);
  }

  #hear(verb: number, option: number): void {
    if (this.#peerKind === 'unheard') {
      // An echo may drop the option, which is a control character, or show it as ^F.
      if (verb === DO && (option === TIMING_MARK || option > LAST_USUAL_OPTION)) this.#peerKind = 'echoing';
      else this.#foundTelnet();
    }
    if (this.#peerKind !== 'telnet') return;
    if (verb === DO || verb === DONT) this.#ours.hear(verb === DO, option);
    else if (option !== TIMING_MARK) this.#theirs.hear(verb === WILL, option);
    else {
      this.#answersProbes = true;
      this.#carriedAt = 0;
    }
    this.#negotiating.emit();
  }

  /** RFC 860: the server answers a timing mark itself, so nothing reaches the device. */
  #probe(): void {
    this.#say(DO, TIMING_MARK);
    this.#silence.start(PROBE_MS + Math.max(0, this.#carriedAt - this.clock.now()), () => {
      this.#end(disconnected(`${this.peer} stopped answering.`));
      void this.socket.close();
    });
  }

  #end(problem: Problem | undefined): void {
    if (this.#ended) return;
    this.#ended = problem ?? disconnected(`The link to ${this.peer} was closed.`);
    this.#silence.stop();
    this.closed.emit(problem);
  }
}
