import { bytesOf, textOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import type { LineState } from '#shared/exchange';
import { badInput, cancelled, type Problem } from '#shared/problem';
import type { Engine, EngineHost, Reply, Request } from '../engine';
import { Conversation } from './conversation';
import type { Dialect } from './dialect';
import { Keys, type Stroke } from './keys';
import { ESC } from './turn';

/** The silence on each side of `+++`: S12's usual second, and a margin. */
const GUARD_MS = 1200;
const ESCAPE = '+++';

/** V.250, 27.007 and 27.005. It clears a new link's line, then sends nothing of its own unless something goes wrong. */
export class AtEngine implements Engine {
  readonly #keys = new Keys();
  readonly #talk: Conversation;
  readonly #guard: Timer;
  /** A request is under way, and this ends it. */
  #answer: ((reply: Reply) => void) | undefined;
  #running = false;

  constructor(
    private readonly host: EngineHost,
    dialect: Dialect,
  ) {
    this.#talk = new Conversation(host, dialect, this.#keys);
    this.#guard = new Timer(host.clock);
  }

  get lineState(): LineState {
    const { detour, backlog, owesCleanup, problem, busy } = this.#talk;
    const { awaited } = backlog;
    if (!this.#running) return { kind: 'unknown' };
    if (this.#answer) return { kind: 'engaged' };
    if (detour) return { kind: 'away', reason: detour.reason };
    if (this.#keys.composing) return { kind: 'question', secret: awaited?.conduct.secretPayload ?? false };
    if (this.#keys.typing) return { kind: 'typing' };
    // Only its name: the values may be a PIN.
    if (awaited) return { kind: 'running', command: /^AT\W?[A-Z]*(?:=?\?)?/i.exec(awaited.line)?.[0] ?? '' };
    if (backlog.turns.length === 0 && !owesCleanup && !busy.kind) return { kind: 'idle' };
    return problem ? { kind: 'unknown', problem } : { kind: 'unknown' };
  }

  get pendingLines(): readonly string[] {
    const sent = this.#talk.backlog.turns.map(({ line }) => line);
    return this.#keys.typing ? [...sent, this.#keys.text] : sent;
  }

  start(newLink = false): void {
    this.#running = true;
    this.#talk.resume(newLink);
    this.host.changed();
  }

  stop(problem: Problem): void {
    this.#running = false;
    this.#guard.stop();
    // The device still holds what was half typed. Finished by a line end of ours, it would run.
    if (this.#keys.composing) this.#talk.cleanUp(ESC);
    else if (this.#keys.typing) this.#talk.cleanUp(`${'\b'.repeat(this.#keys.text.length)}\r`);
    this.#keys.clear();
    this.#talk.suspend(problem);
    this.#answer?.(this.#bare(ESCAPE, problem));
    this.host.changed();
  }

  forget(): void {
    this.#talk.forget();
  }

  receive(bytes: Uint8Array): void {
    this.#talk.receive(textOf(bytes));
  }

  type(bytes: Uint8Array): void {
    const typed = textOf(bytes);
    const { detour } = this.#talk;
    detour?.sent(typed);
    let wire = detour ? typed : this.#talk.takeCleanup();
    for (const key of detour ? '' : typed) {
      const stroke = this.#keys.press(key);
      // The device's last command may be a panel's, or a PIN that a form sent. The person means their own.
      const spelledOut = stroke?.kind === 'repeat' && !this.#talk.personSpokeLast;
      wire += spelledOut ? `${this.#keys.command.slice(1)}\r` : key;
      if (stroke?.kind === 'command' || spelledOut) wire += this.#talk.lineEnd.slice(1);
      if (stroke) this.#follow(stroke);
    }
    this.host.write(bytesOf(wire));
    this.host.changed();
  }

  request({ line, payload, signal, visible = false, timeoutMs, onLine }: Request): Promise<Reply> {
    return new Promise((resolve) => {
      const cancel = (): void => {
        if (this.#guard.running) deliver(this.#bare(line, cancelled().problem));
        else this.#talk.breakOff(cancelled().problem);
      };
      const deliver = (reply: Reply): void => {
        signal?.removeEventListener('abort', cancel);
        this.#guard.stop();
        this.#answer = undefined;
        resolve({ ...reply, command: line });
        this.host.changed();
      };
      this.#answer = deliver;
      if (signal?.aborted) return deliver(this.#bare(line, cancelled().problem));
      signal?.addEventListener('abort', cancel);
      const refusal =
        line === ESCAPE
          ? this.#escape(deliver)
          : this.#talk.send({
              line,
              by: 'request',
              payload: payload && textOf(payload),
              visible,
              timeoutMs,
              onLine,
              deliver,
            });
      if (refusal) deliver(this.#bare(line, badInput(refusal).problem));
      else this.host.changed();
    });
  }

  #follow(stroke: Stroke): void {
    if (stroke.kind === 'payload-ended') this.#talk.awaitAnswer();
    else if (stroke.kind === 'erased') this.#talk.cleanUp('\r');
    else this.#talk.follow(stroke.kind === 'command' ? stroke.line : this.#keys.command);
  }

  /** Leaves a data call up, and comes back to commands. Says why not, where it cannot. */
  #escape(deliver: (reply: Reply) => void): string | undefined {
    if (!this.#talk.detour) return 'The device is not in a data call, so there is nothing to escape from.';
    this.#guard.start(GUARD_MS, () => {
      this.#talk.detour?.sent(ESCAPE);
      if (this.#talk.detour) this.host.write(bytesOf(ESCAPE));
      this.#guard.start(2 * GUARD_MS, () => {
        const stayed = {
          kind: 'timeout',
          message: 'The device stayed in data mode.',
          next: 'Drop DTR, or restart it.',
        };
        deliver(this.#bare(ESCAPE, this.#talk.detour ? stayed : null));
      });
    });
    return undefined;
  }

  #bare(command: string, error: Problem | null): Reply {
    return { command, lines: [], unsolicited: [], error, startedAt: this.host.clock.now() };
  }
}
