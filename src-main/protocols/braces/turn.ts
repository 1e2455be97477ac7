import type { Problem } from '#shared/problem';
import { type Frame, frameText, isCollision, isStatus, type Token } from './frames';

const MAX_KEPT = 16;

/** One frame sent, and what has come back for it. It has no timers of its own. */
export class Turn {
  readonly replies: string[] = [];
  readonly unsolicited: string[] = [];
  heardBytes = 0;
  /** Other answers were due while it waited, so a `>` proves nothing. */
  doubtful = false;
  #acks = 0;
  #foreignReplies = 0;
  #broken = '';
  #noisy = false;

  constructor(
    readonly request: Frame,
    readonly startedAt: number,
  ) {}

  /** Another request's reply may bring a `>` of its own, so only one beyond those counts. */
  get acknowledged(): boolean {
    return this.#acks > this.#foreignReplies;
  }

  get answered(): boolean {
    return isStatus(this.request) ? this.replies.length > 0 : this.acknowledged;
  }

  get garbled(): boolean {
    return this.#broken !== '';
  }

  hear({ kind, text }: Token): void {
    if (kind === 'ack') this.#acks++;
    else if (kind === 'noise') this.#noisy ||= text.trim() !== '';
    else if (kind === 'broken') this.#broken = (this.#broken + text).slice(0, 200);
    else if (this.replies.length < MAX_KEPT) this.replies.push(text);
  }

  /** A reply to something else came in between. */
  passOver(reply: string, unasked: boolean): void {
    this.#foreignReplies++;
    if (unasked && this.unsolicited.length < MAX_KEPT) this.unsolicited.push(reply);
  }

  get lines(): string[] {
    return this.#broken && this.problem ? [...this.replies, this.#broken] : this.replies;
  }

  get problem(): Problem | null {
    const { address } = this.request;
    const sent = frameText(this.request);
    const apart =
      address === undefined
        ? 'On an RS-485 bus, give the address of one unit.'
        : `Check that only one unit has address ${address}.`;
    if (this.replies.length > 1 || isCollision(this.#broken)) {
      return { kind: 'collision', message: `More than one unit answered ${sent}.`, next: apart };
    }
    if (this.answered && this.doubtful && !isStatus(this.request)) {
      const message = `A > followed ${sent}, but it may have been for another request.`;
      return { kind: 'doubtful', message, next: 'Read the value back.' };
    }
    if (this.answered) return null;
    if (this.garbled) {
      const next = `Check the cable and its termination. ${apart}`;
      return { kind: 'broken-frame', message: `The answer to ${sent} was a broken frame.`, next };
    }
    if (this.#noisy) {
      return { kind: 'timeout', message: `Only noise came back for ${sent}.`, next: 'Check the baud rate.' };
    }
    const next =
      address === undefined
        ? 'Check the cable, the baud rate and that remote control is on. A unit on RS-485 needs its address.'
        : `Check that a unit has address ${address} and is powered, and the polarity of the pair.`;
    return { kind: 'timeout', message: `No answer to ${sent}.`, next };
  }
}
