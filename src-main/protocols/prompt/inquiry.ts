import { type Clock, Timer } from '#shared/clock';
import { cancelled, type Problem } from '#shared/problem';
import type { Reply, Request } from '../engine';
import type { Grammar, Prompt } from './grammar';
import type { Pattern } from './platform';
import type { Transcript } from './transcript';

export const CTRL_C = '\x03';
const TIMEOUT_MS = 8000;
/** How long a line must stand unended to be a question, or a prompt without an echo to be the answer. */
const SETTLE_MS = 400;
const BREAK_OFF_MS = 3000;

export interface InquiryHost {
  clock: Clock;
  grammar: Grammar;
  write(text: string): void;
  /** Undefined until this device has shown whether it echoes. */
  echoes: boolean | undefined;
  /** The command only reads. */
  interruptible: boolean;
  /** `inStep` is false when more of this command's reply may still come. */
  end(reply: Reply, inStep: boolean): void;
}

/** The life of one of our own commands: sent, echoed, perhaps questioned, and ended by a prompt or by silence. */
export class Inquiry {
  readonly #silence: Timer;
  readonly #settle: Timer;
  /** Why it was broken off. */
  #brokenOff: Problem | undefined;
  /** The unended line is a question that has been dealt with. */
  #asked = false;
  #ended = false;

  constructor(
    readonly request: Request,
    readonly transcript: Transcript,
    private readonly host: InquiryHost,
    private readonly atLogin: boolean,
    /** For a resynchronising query: prompts count only after a line like this. */
    private readonly answer?: Pattern,
  ) {
    this.#silence = new Timer(host.clock);
    this.#settle = new Timer(host.clock);
  }

  /** Where a login has `asked` for its password already, there is no line to send. */
  send(asked?: string): void {
    this.request.signal?.addEventListener('abort', this.#cancel);
    this.#awaitMore();
    if (asked === undefined) this.host.write(`${this.transcript.line}\r`);
    else void this.#question(asked);
  }

  line(line: string): void {
    // The rest of a question's line may repeat the answer.
    if (this.#asked) this.#asked = false;
    else if (this.transcript.add(line) || this.host.echoes === false) this.request.onLine?.(line);
    this.#awaitMore();
  }

  /** Bytes came, and `tail` is the line still open. */
  heard(tail: string): void {
    if (tail.trim() === '' || this.#ended) return;
    this.#settle.stop();
    if (this.#asked) return;
    if (this.request.converse && this.host.grammar.asksForPassword(tail)) void this.#question(tail);
    else if (this.host.grammar.isQuestion(tail, this.transcript.command))
      this.#settle.start(SETTLE_MS, () => void this.#question(tail));
  }

  prompt(prompt: Prompt): void {
    const { transcript, host } = this;
    const { grammar } = host;
    if (prompt.kind === 'login' && !this.atLogin) {
      const expected = transcript.echoed && grammar.matches(grammar.platform.endsLogin, transcript.command);
      this.end(expected ? undefined : loggedOut(grammar), true);
    } else if (this.answer) {
      if ([...transcript.early, ...transcript.lines].some((line) => grammar.matches(this.answer, line)))
        this.end(undefined, true);
      else if (transcript.echoed) this.end(undefined, transcript.lines.length > 0);
    } else if (transcript.echoed || this.#brokenOff) {
      this.end(this.#brokenOff, !this.#brokenOff);
    } else if (host.echoes === false || this.atLogin) {
      this.#endWithoutEcho();
    } else if (host.echoes === undefined) {
      this.#settle.start(SETTLE_MS, () => transcript.echoed || this.#endWithoutEcho());
    } else if (transcript.early.length > 0) {
      this.#settle.start(SETTLE_MS, () => transcript.echoed || this.end(garbled(grammar), false));
    }
  }

  end(error: Problem | undefined, inStep: boolean): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#silence.stop();
    this.#settle.stop();
    this.request.signal?.removeEventListener('abort', this.#cancel);
    this.host.end(this.transcript.reply(error), inStep);
  }

  #endWithoutEcho(): void {
    this.transcript.acceptWithoutEcho();
    this.end(undefined, true);
  }

  #awaitMore(): void {
    if (this.#brokenOff || this.#ended) return;
    const { timeoutMs = TIMEOUT_MS } = this.request;
    this.#silence.start(timeoutMs, () => this.end(timedOut(this.host.grammar, timeoutMs), false));
  }

  async #question(question: string): Promise<void> {
    this.#asked = true;
    this.#silence.stop();
    const answer = await Promise.resolve(this.request.converse?.(question.trim())).catch(() => undefined);
    if (this.#ended || this.#brokenOff) return;
    if (answer === undefined && this.host.grammar.isQuestion(question, this.transcript.command))
      return this.#breakOff(unanswered(this.host.grammar, question.trim()));
    if (answer === undefined) return this.#awaitMore();
    this.#awaitMore();
    this.host.write(`${answer}\r`);
  }

  readonly #cancel = (): void =>
    this.host.interruptible || this.#asked ? this.#breakOff(cancelled().problem) : this.end(cancelled().problem, false);

  #breakOff(problem: Problem): void {
    if (this.#brokenOff) return;
    this.#brokenOff = problem;
    this.#silence.start(BREAK_OFF_MS, () => this.end(problem, false));
    this.host.write(this.host.grammar.platform.interrupt ?? CTRL_C);
  }
}

const loggedOut = ({ noun }: Grammar): Problem => ({
  kind: 'logged-out',
  message: `The ${noun} has logged you out.`,
  next: 'Log in again.',
});

const garbled = ({ noun }: Grammar): Problem => ({
  kind: 'garbled',
  message: `The ${noun} did not repeat the command as it was sent, so its reply cannot be trusted.`,
  next: 'Check the cable for noise. If the command changes something, read that value before you send it again.',
});

function timedOut({ noun }: Grammar, timeoutMs: number): Problem {
  return {
    kind: 'timeout',
    message: `The ${noun} did not answer within ${timeoutMs / 1000} s.`,
    next: 'Check the cable and its power. If the command changes something, read that value before you send it again.',
  };
}

function unanswered({ noun }: Grammar, question: string): Problem {
  return {
    kind: 'needs-answer',
    message: `The ${noun} asked "${question}", and the command was broken off.`,
    next: 'Type the command in the terminal and answer it there.',
  };
}
