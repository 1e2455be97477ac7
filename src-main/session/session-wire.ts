import { hasControlCharacter } from '#shared/catalog/values';
import type { Data, Exchange, LineState, Origin } from '#shared/exchange';
import { badInput, cancelled, Fault, fault } from '#shared/problem';
import { bytesPerSecondOf } from '#shared/profile';
import type { Link } from '../links/link';
import type { Request } from '../protocols/engine';
import type { Session } from './session';
import { patienceMs } from './turns';
import type { HeldWire, SendOptions, Wire } from './wire';

const MAX_LINE_LENGTH = 4096;
/** The longest that a key may wait behind a request of ours. */
const PIECE_SECONDS = 0.5;
/** A network link hides the rate of the line behind it, which may be a slow one. */
const UNKNOWN_BYTES_PER_SECOND = 3840;

export interface WireOptions {
  origin: Origin;
  /** Ends the waiting for a turn. Once a job has the line, its tidying up is let through. */
  signal?: AbortSignal;
  /** The person's own limit, in place of each command's. */
  timeoutMs?: number;
  /** The catalog's timeout for a line. */
  timeoutOf?(line: string): number | undefined;
  /** Runs at the idle prompt before anything else is sent, and throws to stop it. */
  guard?(wire: Wire, line?: string): Promise<void>;
}

export function wireOf(session: Session, options: WireOptions): Wire {
  return new SessionWire(session, options, false);
}

/** A line end inside a value would start another command. */
function refuseUnsafe(text: string, what: string): void {
  if (hasControlCharacter(text)) {
    throw badInput(`${what} holds a line end or control character, so it was not sent.`, 'Remove it and try again.');
  }
  if (/[^\x00-\xff]/.test(text)) {
    throw badInput(`${what} holds a character that the device cannot take.`, 'Use plain quotes, dashes and letters.');
  }
  if (text.length > MAX_LINE_LENGTH) {
    throw badInput(`${what} is longer than ${MAX_LINE_LENGTH} characters.`, 'Shorten it.');
  }
}

class SessionWire implements HeldWire {
  constructor(
    private readonly session: Session,
    private readonly options: WireOptions,
    private readonly held: boolean,
  ) {}

  get lineState(): LineState {
    return this.session.lineState;
  }

  get pieceBytes(): number {
    const settings = this.session.link?.control?.settings;
    return Math.floor((settings ? bytesPerSecondOf(settings) : UNKNOWN_BYTES_PER_SECOND) * PIECE_SECONDS);
  }

  async send(line: string, sendOptions: SendOptions = {}): Promise<Exchange> {
    const request = this.#request(line, sendOptions);
    const { origin, signal } = this.options;
    const at = this.session.clock.now();
    try {
      if (this.held) return await this.#sendNow(request);
      const signals = [signal, request.signal].filter((each) => each !== undefined);
      return await this.session.turn({ origin, signal: AbortSignal.any(signals) }, () => this.#sendNow(request));
    } catch (error) {
      if (!(error instanceof Fault) || error.problem.kind === 'cancelled') throw error;
      const nothing = { lines: [], data: null, unsolicited: [], durationMs: 0 };
      return { command: line, node: request.node, ok: false, error: error.problem, origin, at, ...nothing };
    }
  }

  async ask(line: string, options?: SendOptions): Promise<Data> {
    const { error, data } = await this.send(line, options);
    if (error) throw new Fault(error);
    return data ?? {};
  }

  hold<T>(reason: string, work: (wire: HeldWire) => Promise<T>, { anywhere = false } = {}): Promise<T> {
    if (this.held) return work(this);
    const { origin, signal } = this.options;
    return this.session.turn({ origin, signal, reason, anywhere }, () =>
      work(new SessionWire(this.session, this.options, true)),
    );
  }

  until(wanted: (lineState: LineState) => boolean, timeoutMs: number): Promise<LineState> {
    const { signal } = this.options;
    return this.session.until(wanted, timeoutMs, signal?.aborted ? undefined : signal);
  }

  async raw<T>(work: (link: Link) => Promise<T>): Promise<T> {
    await this.#guard();
    return this.session.lend(work);
  }

  async setBaud(baud: number): Promise<void> {
    const control = this.session.link?.control;
    if (!control) throw fault('no-line-control', 'This link has no baud rate.', 'Change it at the terminal server.');
    await control.configure({ baud });
    this.session.changed.emit();
  }

  #request(line: string, options: SendOptions): Request {
    refuseUnsafe(line, 'The command');
    if (options.node !== undefined && !/^[\w^.:-]+$/.test(options.node)) {
      throw badInput(`"${options.node}" is not a node address.`, 'Give its number, serial number or ID.');
    }
    const { converse } = options;
    const checked = async (question: string): Promise<string | undefined> => {
      const answer = await converse?.(question);
      if (answer !== undefined) refuseUnsafe(answer, 'The answer');
      return answer;
    };
    const timeoutMs = options.timeoutMs ?? this.options.timeoutMs ?? this.options.timeoutOf?.(line);
    return { ...options, line, timeoutMs, converse: converse && checked };
  }

  async #sendNow(request: Request & SendOptions): Promise<Exchange> {
    await this.#inStep();
    await this.#guard(request.line);
    await this.#inStep();
    if (request.signal?.aborted) throw cancelled();
    return this.session.request(request, request.borrowing ? 'panel' : this.options.origin);
  }

  /** After a timeout, not even the holder of the line writes until the engine has found its place. */
  async #inStep(): Promise<void> {
    const ready = ({ kind }: LineState): boolean => !this.session.link || (kind !== 'engaged' && kind !== 'unknown');
    if (!ready(this.lineState)) await this.session.until(ready, patienceMs(this.lineState));
  }

  async #guard(line?: string): Promise<void> {
    if (!this.options.guard || this.lineState.kind !== 'idle') return;
    await this.options.guard(new SessionWire(this.session, { ...this.options, guard: undefined }, true), line);
  }
}
