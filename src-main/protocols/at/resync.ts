// After a timeout, hold the line, then ask something whose answer cannot be mistaken.
import type { Problem } from '#shared/problem';
import { prefixOf } from './syntax';

/** Every 27.007 device has it, with or without a SIM, and never sends its answer unasked. */
const PROBE = 'AT+CMEE?';
/** For when the first is still owed, so that a late answer to one is not taken for the other's. */
const OTHER_PROBE = 'AT+CMEE=?';
const QUICK_PROBES = 4;
const QUICK_MS = 1000;
const SLOW_MS = 3000;

/** How long a late result is waited for before the first probe. */
export const HOLD_MS = 400;
/** After a result that could be any command's, how long the others are waited for. */
export const SETTLE_MS = 1000;

const SILENT: Problem = {
  kind: 'silent',
  message: 'The device does not answer AT commands.',
  next: 'Check its power, the cable, the baud rate and flow control. If it is in a data call, type +++.',
};
const NO_RESULTS: Problem = {
  kind: 'quiet',
  message: 'The device answers, but its result codes are turned off.',
  next: 'Type ATQ0 in the terminal.',
};

/** The probe that a line answers, if any. */
export function probeAnsweredBy(line: string): string | undefined {
  if (prefixOf(line) !== '+CMEE') return undefined;
  return /:\s*\d\s*$/.test(line) ? PROBE : OTHER_PROBE;
}

/** Chooses the probes, and knows their answers when they come late themselves. */
export class Resync {
  #tries = 0;
  /** One result with no proof may be that of a slow modem which has yet to reach the probe. */
  #unprovenRounds = 0;
  #last = PROBE;
  #understood = false;
  #everSent = false;
  #answeredWithoutResult = false;
  #heardResult = false;

  /** What to tell the person, once a second probe has been needed. */
  get problem(): Problem | undefined {
    if (this.#tries < 2) return undefined;
    return this.#answeredWithoutResult ? NO_RESULTS : SILENT;
  }

  /**
   * `owed` are the commands that have had no result. `afresh`: they are to be forgotten, as the device has no answer
   * that would prove its place, and has gone quiet since its last result.
   */
  next(owed: readonly string[]): { line: string; waitMs: number; afresh: boolean } {
    if (this.#heardResult) this.#unprovenRounds++;
    const afresh = this.#heardResult && !this.#understood && this.#unprovenRounds > 1;
    if (this.#understood)
      this.#last =
        [PROBE, OTHER_PROBE].find((probe) => !owed.includes(probe)) ??
        (owed.findLast((line) => line === PROBE || line === OTHER_PROBE) as string);
    // A device that is not 27.007 may pass over the probe, and still answer a plain AT.
    else if (!afresh) this.#last = this.#tries % 2 === 0 ? PROBE : 'AT';
    if (!this.#heardResult) this.#tries++;
    this.#heardResult = false;
    this.#everSent = true;
    return { line: this.#last, waitMs: this.#tries > QUICK_PROBES ? SLOW_MS : QUICK_MS, afresh };
  }

  /** Whether the line is the answer to a probe. */
  hear(line: string): boolean {
    if (!probeAnsweredBy(line)) return false;
    this.#understood = true;
    this.#answeredWithoutResult = true;
    return this.#everSent;
  }

  hearResult(stillOwed: boolean): void {
    this.#answeredWithoutResult = false;
    this.#heardResult = stillOwed;
    if (!stillOwed) this.#tries = 0;
  }
}
