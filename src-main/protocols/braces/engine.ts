import { bytesOf, textOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import type { LineState } from '#shared/exchange';
import { badInput, cancelled, type Problem } from '#shared/problem';
import type { Engine, EngineHost, Reply, Request } from '../engine';
import {
  answers,
  busAddress,
  type Frame,
  FrameScanner,
  frameText,
  isReply,
  isStatus,
  parseFrame,
  type Token,
} from './frames';
import { Overdue } from './overdue';
import { Turn } from './turn';

const USUAL_TIMEOUT_MS = 1000;
/** After an answer, the line is kept this long to hear whether a second unit answers too. */
const SETTLE_MS = 25;
/** How long the `>` after a reply, or the rest of a broken frame, may lag. */
const LAG_MS = 200;
/** Past this, arriving bytes no longer put off the timeout: noise cannot hold the line for ever. */
const MAX_REPLY_BYTES = 256;
const MAX_TYPED_AHEAD = 32;
/** Enter, Escape, Ctrl+C and Ctrl+U give up a half-typed frame. */
const GIVES_UP = '\r\n\x1b\x03\x15';

export interface BracesOptions {
  /** The unit that a request with no address of its own goes to. Absent on RS-232. */
  address?: string | undefined;
  /** Status requests that only a unit with some option answers. */
  optional: readonly string[];
}

interface Pending {
  turn: Turn;
  typed: boolean;
  shown: boolean;
  timeoutMs: number;
  end(stopped?: Problem): void;
}

/** A protocol of frames in braces. It has no prompt: the line is idle between frames. */
export class BracesEngine implements Engine {
  readonly pendingLines: readonly string[] = [];
  readonly #heard = new FrameScanner();
  readonly #keys = new FrameScanner();
  readonly #overdue: Overdue;
  readonly #timer: Timer;
  /** Oldest first. Only a paste puts more than one here. */
  #pending: Pending[] = [];
  #started = false;
  #request: { stopped?: Problem } | undefined;
  /** Whether the last word on the line was the person's, so that a `>` or an echo is theirs to see. */
  #personsLine = true;
  /** How much of the frame now arriving is already on the terminal. */
  #shownLength = 0;
  /** Whether a `>` follows each reply. Some units send it first, some never. */
  #ackTrails = true;
  /** The latest overdue reply to come in since the last frame was sent. */
  #lastLate: Frame | undefined;
  /** When a reply that nothing waited for last came. Its `>` may be still on the way. */
  #strayAt = -Infinity;
  #adapterEchoes = false;
  readonly #heardFrom = new Set<string | undefined>();

  constructor(
    private readonly host: EngineHost,
    private readonly options: BracesOptions,
  ) {
    this.#overdue = new Overdue(host.clock);
    this.#timer = new Timer(host.clock);
  }

  get lineState(): LineState {
    if (!this.#started) return { kind: 'unknown' };
    if (this.#request) return { kind: 'engaged' };
    if (this.#keys.open) return { kind: 'typing' };
    const [first] = this.#pending;
    return first ? { kind: 'running', command: frameText(first.turn.request) } : { kind: 'idle' };
  }

  start(): void {
    this.#started = true;
    this.#adapterEchoes = false;
    this.host.changed();
  }

  stop(problem: Problem): void {
    this.#started = false;
    if (this.#request) this.#request.stopped = problem;
    this.#keys.flush();
    this.#heard.flush();
    this.#shownLength = 0;
    while (this.#pending.length > 0) this.#endFirst(problem);
    this.host.changed();
  }

  type(bytes: Uint8Array): void {
    this.#personsLine = true;
    this.host.write(bytes);
    // A converter echoes nothing, and nobody should have to type blind.
    if (!this.#adapterEchoes)
      this.#show(
        textOf(bytes)
          .replace(/[^ -~\r]/g, '')
          .replaceAll('\r', '\r\n'),
      );
    for (const key of textOf(bytes)) {
      if (GIVES_UP.includes(key)) this.#keys.flush();
      else for (const token of this.#keys.push(key)) if (token.kind === 'frame') this.#followTyped(token.frame);
    }
    this.host.changed();
  }

  receive(bytes: Uint8Array): void {
    for (const token of this.#heard.push(textOf(bytes))) this.#hear(token);
    if (this.#adapterEchoes && this.#keys.open && !this.#request) {
      // An adapter's echo of a half-typed frame is shown key by key.
      this.#show(this.#heard.open.slice(this.#shownLength));
      this.#shownLength = this.#heard.open.length;
    }
    const turn = this.#pending[0]?.turn;
    if (!turn || turn.heardBytes > MAX_REPLY_BYTES) return;
    turn.heardBytes += bytes.length;
    this.#wait();
  }

  async request(request: Request): Promise<Reply> {
    const startedAt = this.host.clock.now();
    const frame = this.#frameFor(request);
    if ('kind' in frame) return { command: request.line, lines: [], unsolicited: [], error: frame, startedAt };
    this.#request = {};
    this.host.changed();
    const reply = await this.#converse(frame, request);
    this.#request = undefined;
    this.host.changed();
    return { ...reply, startedAt };
  }

  #frameFor({ line, node }: Request): Frame | Problem {
    const frame = parseFrame(line.trim());
    if (!frame) return badInput(`${line} is not a frame.`, 'Write one request in braces, such as {SG}.').problem;
    const given = frame.address ?? node ?? this.options.address;
    if (!given) return frame;
    const address = busAddress(given);
    return address ? { ...frame, address } : badInput(`${given} is no bus address.`, 'Use 00 to 31.').problem;
  }

  async #converse(
    frame: Frame,
    { timeoutMs = USUAL_TIMEOUT_MS, visible = false, signal, onLine }: Request,
  ): Promise<Reply> {
    const unsent = (error: Problem): Reply => ({ ...this.#replyOf(new Turn(frame, 0)), error });
    const doubt = await this.#clearDoubt(frame, timeoutMs);
    if (this.#request?.stopped) return unsent(this.#request.stopped);
    if (doubt) return unsent({ ...doubt, message: `${doubt.message} ${frameText(frame)} was not sent.` });
    if (signal?.aborted) return unsent(cancelled().problem);
    const reply = await this.#send(frame, timeoutMs, visible);
    for (const line of reply.lines) onLine?.(line);
    if (reply.error?.kind !== 'timeout' || !this.options.optional.includes(frame.name)) return reply;
    // Silence means "not fitted" only if the unit answers something else, and its own answer was not merely late.
    const marker = await this.#send(this.#overdue.marker(frame.address), timeoutMs, false);
    if (marker.error) return reply;
    const late = this.#lastLate && answers(this.#lastLate, frame) ? [frameText(this.#lastLate)] : [];
    return { ...reply, lines: late, error: null };
  }

  /** Asks each unit that may still owe a confusing answer something else first. Says why, if doubt remains. */
  async #clearDoubt(frame: Frame, timeoutMs: number): Promise<Problem | undefined> {
    const addresses = new Set(this.#overdue.rivals(frame).map(({ address }) => address));
    if (this.#strayAckDue && !isStatus(frame)) addresses.add(frame.address);
    let cause: Problem = { kind: 'timeout', message: 'A unit is still answering earlier requests.' };
    for (const address of addresses) {
      cause = (await this.#send(this.#overdue.marker(address), timeoutMs, false)).error ?? cause;
      // Another address, which has never answered anything, is empty.
      if (address !== frame.address && !this.#heardFrom.has(address)) this.#overdue.clear(address);
    }
    return this.#overdue.rivals(frame).length > 0 ? cause : undefined;
  }

  get #strayAckDue(): boolean {
    return this.host.clock.now() - this.#strayAt < LAG_MS;
  }

  #send(frame: Frame, timeoutMs: number, shown: boolean): Promise<Reply> {
    while (this.#pending.length > 0) this.#endFirst();
    const turn = new Turn(frame, this.host.clock.now());
    const stopped = this.#request?.stopped;
    if (stopped) return Promise.resolve({ ...this.#replyOf(turn), error: stopped });
    return new Promise((resolve) => {
      const end = (problem?: Problem): void => {
        if (shown) this.#show('\r\n');
        resolve(this.#replyOf(turn, problem));
      };
      this.#pending.push({ turn, typed: false, shown, timeoutMs, end });
      this.#personsLine = false;
      this.#lastLate = undefined;
      if (shown) this.#show(`${frameText(frame)}\r\n`);
      this.#wait();
      this.host.write(bytesOf(frameText(frame)));
    });
  }

  #followTyped(frame: Frame): void {
    if (this.#pending.length >= MAX_TYPED_AHEAD) this.#endFirst();
    const turn = new Turn(frame, this.host.clock.now());
    // Typing is never held back, so it may overlap other answers.
    turn.doubtful = this.#pending.length > 0 || this.#strayAckDue || this.#overdue.rivals(frame).length > 0;
    for (const earlier of this.#pending) earlier.turn.doubtful ||= !earlier.turn.answered;
    const end = (stopped?: Problem): void => {
      const reply = this.#replyOf(turn, stopped);
      const unfitted = reply.error?.kind === 'timeout' && this.options.optional.includes(frame.name);
      if (reply.error?.kind === 'doubtful') this.#overdue.add(frame, true);
      if (!this.#keys.open) this.#show('\r\n');
      this.host.typed(unfitted ? { ...reply, error: null } : reply);
    };
    this.#pending.push({ turn, typed: true, shown: true, timeoutMs: USUAL_TIMEOUT_MS, end });
    if (this.#pending.length === 1) this.#wait();
  }

  #hear(token: Token): void {
    const unseen = token.text.slice(this.#shownLength);
    this.#shownLength = 0;
    if (this.#take(token)) this.#show(unseen);
  }

  /** Gives a token to whatever waits for it, and says whether it belongs on the terminal. */
  #take(token: Token): boolean {
    if (token.kind === 'frame') {
      if (isReply(token.frame)) return this.#takeReply(token);
      // The first echo is of a frame that we have shown ourselves.
      const unseen = this.#adapterEchoes && this.#personsLine;
      this.#adapterEchoes = true;
      return unseen;
    }
    const [first] = this.#pending;
    if (first) {
      if (token.kind === 'ack' && first.turn.replies.length > 0) this.#ackTrails = true;
      first.turn.hear(token);
      return first.shown;
    }
    if (token.kind === 'broken' && !this.#keys.open) this.host.unsolicited(token.text);
    return this.#personsLine || (token.kind !== 'ack' && token.text.trim() !== '');
  }

  #takeReply(token: Token & { kind: 'frame' }): boolean {
    const late = this.#overdue.claim(token.frame);
    const wanting = this.#pending.filter(({ turn }) => answers(token.frame, turn.request));
    const owner = wanting.find(({ turn }) => !turn.answered) ?? wanting[0];
    this.#heardFrom.add(token.frame.address);
    if (late || !owner) {
      this.#strayAt = this.host.clock.now();
      this.#pending[0]?.turn.passOver(token.text, !late);
      if (late) this.#lastLate = token.frame;
      else this.host.unsolicited(token.text);
      return !late || late.typed || (owner?.typed ?? false);
    }
    while (this.#pending[0] !== owner) this.#endFirst();
    this.#overdue.clear(owner.turn.request.address);
    owner.turn.hear(token);
    return owner.shown;
  }

  #wait(): void {
    this.#timer.stop();
    const [first] = this.#pending;
    if (!first) return;
    const { turn, timeoutMs } = first;
    let waitMs = timeoutMs;
    if (turn.answered && !this.#heard.open) waitMs = this.#ackTrails && !turn.acknowledged ? LAG_MS : SETTLE_MS;
    else if (turn.garbled) waitMs = Math.min(LAG_MS, timeoutMs);
    this.#timer.start(waitMs, () => {
      if (!this.#keys.open) for (const token of this.#heard.flush()) this.#hear(token);
      if (turn.answered && !turn.acknowledged) this.#ackTrails = false;
      this.#endFirst();
      this.host.changed();
    });
  }

  #endFirst(stopped?: Problem): void {
    const first = this.#pending.shift();
    if (!first) return;
    if (!first.turn.answered) this.#overdue.add(first.turn.request, first.typed);
    this.#wait();
    first.end(stopped);
  }

  #replyOf(turn: Turn, stopped?: Problem): Reply {
    const { request, lines, unsolicited, startedAt } = turn;
    const command = frameText({ ...request, address: undefined });
    const error = stopped && !turn.answered ? stopped : turn.problem;
    const reply = { command, lines, unsolicited, error, startedAt };
    return request.address === undefined ? reply : { ...reply, node: request.address };
  }

  #show(text: string): void {
    if (text) this.host.show(bytesOf(text));
  }
}
