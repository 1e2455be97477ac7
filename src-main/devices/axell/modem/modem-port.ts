// ACCESS MODEM (7.25): the controller joins our line to its modem until three dashes come within a second.

import { bytesOf, textOf } from '#shared/bytes';
import { type Clock, sleep, Timer } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import { Fault, fault, type Problem } from '#shared/problem';
import { Inbox, type LineControl, type Link } from '../../../links/link';
import { run } from '../catalog/writes';
import { promptAt } from '../lmt/grammar';

const ENTER = run('ACCESS MODEM');
/** The manual does not say how long the controller waits for a busy modem. */
const ENTER_TRIES = 30;
const ESCAPE_TRIES = 3;
const ANSWER_MS = 1500;
/** A message can quote a prompt, but then more follows it. */
const PROMPT_QUIET_MS = 200;
const LOOK_MS = 50;
const KEPT_LENGTH = 1000;
const ESC = '\x1b';
const CLEAR_LINE = '\x15';

/** The controller's line rate says how much fits in a piece. The line itself is the controller's, not the modem's. */
function withoutChanges(control: LineControl): LineControl {
  const refuse = (): Promise<never> =>
    Promise.reject(fault('no-line-control', 'This line leads to the controller, not straight to the modem.'));
  return {
    settings: control.settings,
    configure: refuse,
    setSignals: refuse,
    sendBreak: refuse,
    readSignals: async () => null,
  };
}

/** The modem, as a link. It closes by itself if the controller's prompt comes back. */
export class ModemPort implements Link {
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  readonly control: LineControl | undefined;
  readonly #quiet: Timer;
  #heard = '';
  #open = false;
  #atPrompt = false;
  #unenteredKeys = 0;
  /** Why the cable to the controller is gone. */
  lost: Problem | undefined;

  constructor(
    private readonly line: Link,
    private readonly clock: Clock,
  ) {
    this.control = line.control && withoutChanges(line.control);
    this.#quiet = new Timer(clock);
    line.received.on((bytes) => this.#hear(bytes));
    line.closed.on((problem) => {
      this.#quiet.stop();
      this.lost = problem;
      this.#end(problem);
    });
  }

  /** Ends once the modem itself has answered. */
  async enter(signal: AbortSignal): Promise<void> {
    const answered = (): boolean => /[\r\n](?:OK|0)\r/.test(this.#heard);
    this.line.write(bytesOf(`${ENTER}\r`));
    await this.#wait(() => false, signal);
    for (let tries = 0; tries < ENTER_TRIES && !this.#over && !answered(); tries++) {
      this.line.write(bytesOf('AT\r'));
      await this.#wait(answered, signal);
    }
    if (this.lost) throw new Fault(this.lost);
    if (this.#atPrompt) {
      const said = this.#heard.split(/[\r\n]+/).find((text) => text.trim() && !text.includes(ENTER) && !promptAt(text));
      throw fault(
        'refused',
        `The controller did not hand over its modem${said ? `: ${said.trim()}` : '.'}`,
        'If it is dialling or starting the modem, try again in a minute.',
      );
    }
    if (!answered())
      throw fault(
        'silent',
        'The modem does not answer AT commands.',
        'Check that one is fitted, then power-cycle it with ACT RCD.',
      );
    await sleep(this.clock, LOOK_MS);
    this.#open = true;
  }

  /** Whether the prompt is back. No line end is sent: it would run what was left half typed at the modem. */
  async escape(): Promise<boolean> {
    await this.close();
    if (!this.#over) this.line.write(bytesOf(ESC + '\b'.repeat(this.#unenteredKeys)));
    for (let tries = 0; tries < ESCAPE_TRIES && !this.#over; tries++) {
      this.line.write(bytesOf('---'));
      await this.#wait(() => false);
    }
    if (!this.#over) this.line.write(bytesOf(CLEAR_LINE));
    return this.#atPrompt;
  }

  write(bytes: Uint8Array): void {
    if (!this.#open) return;
    const entered = bytes.lastIndexOf(0x0d);
    this.#unenteredKeys = Math.min(
      KEPT_LENGTH,
      entered < 0 ? this.#unenteredKeys + bytes.length : bytes.length - entered - 1,
    );
    this.line.write(bytes);
  }

  drain(): Promise<void> {
    return this.line.drain();
  }

  async close(): Promise<void> {
    this.#end(undefined);
  }

  get #over(): boolean {
    return this.#atPrompt || this.lost !== undefined;
  }

  #hear(bytes: Uint8Array): void {
    this.#heard = (this.#heard + textOf(bytes)).slice(-KEPT_LENGTH);
    if (this.#open) this.received.emit(bytes);
    const lastLine = /[^\r\n]*$/.exec(this.#heard)?.[0] ?? '';
    if (!promptAt(lastLine)) {
      this.#quiet.stop();
      return;
    }
    this.#quiet.start(PROMPT_QUIET_MS, () => {
      this.#atPrompt = true;
      this.#end(undefined);
    });
  }

  #end(problem: Problem | undefined): void {
    if (!this.#open) return;
    this.#open = false;
    this.closed.emit(problem);
  }

  async #wait(done: () => boolean, signal?: AbortSignal): Promise<void> {
    for (let waited = 0; waited < ANSWER_MS && !this.#over && !done(); waited += LOOK_MS)
      await sleep(this.clock, LOOK_MS, signal);
  }
}
