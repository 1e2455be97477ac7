import { bytesOf } from '#shared/bytes';
import { sleep } from '#shared/clock';
import type { Dialect } from '../at/dialect';
import { type Answer, BorrowedLine, findResult } from '../borrowed-line';

/** V.250 asks for a second of silence on each side of `+++`. The rest is for bytes that are still on their way. */
export const GUARD_MS = 1200;
const ESCAPE_MS = 2500;
const HANG_UP_MS = 5000;
const LINE_FEED_MS = 100;
const DTR_LOW_MS = 1000;

/** The cable to the modem that makes a call: its commands, and the silences that they need. */
export class ModemLine extends BorrowedLine {
  #quietSince = -Infinity;

  /** Resolves once the text has left. */
  async write(text: string): Promise<void> {
    this.link.write(bytesOf(text));
    await this.link.drain();
    this.#quietSince = this.clock.now();
  }

  /** Undefined if no result comes in time. Throws when cancelled, or when the cable is gone. */
  async ask(
    text: string,
    waitMs: number,
    signal?: AbortSignal,
    errors?: Pick<Dialect, 'explain'>,
  ): Promise<Answer | undefined> {
    this.heard = '';
    void this.write(text);
    const answer = await this.wait(() => findResult(this.heard, { errors }), waitMs, signal);
    if (!answer?.connected || this.heard[answer.end - 1] === '\n') return answer;
    // The line feed of CONNECT is not the far end's first byte.
    await this.wait(() => this.heard[answer.end], LINE_FEED_MS);
    return findResult(this.heard);
  }

  /** Leaves data mode. Only a modem that was in it answers. Gives what the far end said meanwhile. */
  async escape(signal?: AbortSignal): Promise<{ answered: boolean; data: string }> {
    await this.link.drain();
    await sleep(this.clock, this.#quietSince + GUARD_MS - this.clock.now(), signal);
    await this.write('+++');
    const from = this.heard.length;
    await sleep(this.clock, GUARD_MS, signal);
    const at = await this.wait(() => /\r\nOK\r\n/.exec(this.heard.slice(from))?.index, ESCAPE_MS - GUARD_MS, signal);
    return { answered: at !== undefined, data: this.heard.slice(0, at === undefined ? undefined : from + at) };
  }

  /** Whether the modem has confirmed that it is on hook. */
  async hangUp(): Promise<boolean> {
    const onHook = async (): Promise<boolean> => {
      const answer = await this.ask('ATH\r', HANG_UP_MS);
      return answer?.line === 'OK' || answer?.line === 'NO CARRIER';
    };
    try {
      this.heard = '';
      if (!(await this.escape()).answered) await this.#dropDtr();
      return await onHook();
    } catch {
      return false;
    }
  }

  /** For a modem whose escape is switched off. A virtual port has no DTR. */
  async #dropDtr(): Promise<void> {
    const { control } = this.link;
    if (!(await control?.readSignals().catch(() => null))?.dcd) return;
    await control?.setSignals({ dtr: false }).catch(() => {});
    await sleep(this.clock, DTR_LOW_MS);
    await control?.setSignals({ dtr: true }).catch(() => {});
  }
}
