import type { Clock } from '#shared/clock';
import { TypedLine } from '../typed-line';
import type { Grammar } from './grammar';
import { Transcript } from './transcript';

const MAX_AHEAD = 1000;

/** What the person is doing at the terminal: the line they are typing, and the commands not yet answered. */
export class Typist {
  readonly line = new TypedLine();
  /** Entered while the device was busy: commands to come, or answers that a menu will swallow. */
  ahead: string[] = [];
  /** The command under way. `transcript` is absent when we cannot be sure what it was. */
  running: { transcript?: Transcript; node?: string; awaitsEcho?: boolean } | undefined;
  /** Pieces of the half-typed line's echo, cut off by events. */
  #echoed: string[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly grammar: Grammar,
  ) {}

  /** A command's output is arriving, and nothing has been typed ahead that could be echoed after a prompt. */
  get mayQuotePrompt(): boolean {
    const transcript = this.running?.transcript;
    if (!transcript?.echoed || this.ahead.length > 0 || !this.line.empty) return false;
    return this.grammar.quotesPrompts(transcript.command);
  }

  get pendingLines(): string[] {
    return [this.line.text, this.running?.transcript?.line ?? '', ...this.ahead];
  }

  /** Enter at a shell prompt. A null line was edited with keys that only the device follows. */
  begin(line: string | null, node: string | undefined): void {
    const echoed = this.#echoed.splice(0);
    if (!line?.trim()) {
      this.running = { node, awaitsEcho: line === null };
      return;
    }
    this.running = { transcript: new Transcript(this.grammar, line, node, this.clock.now()) };
    for (const piece of echoed) this.running.transcript?.add(piece);
  }

  /** Enter anywhere else. */
  queue(line: string | null): void {
    if (this.ahead.length < MAX_AHEAD) this.ahead.push(line ?? '\t');
  }

  /** A line came while a prompt stood. Says whether the person's typing explains it. */
  explains(line: string, node: string | undefined): boolean {
    if (this.ahead.length > 0) {
      const at = this.ahead.findIndex((typed) => typed.trim() === line.trim());
      this.ahead.splice(0, at + 1);
      this.begin(at < 0 ? '' : line, node);
      this.hear(line, line);
      return true;
    }
    if (this.line.empty) return false;
    this.#echoed = [...this.#echoed.slice(-8), line];
    return true;
  }

  hear(line: string, raw: string): void {
    const { running } = this;
    if (!running) return;
    if (running.awaitsEcho) {
      running.awaitsEcho = false;
      const readable = !/\x1b(?!\[K)/.test(raw);
      if (readable) this.begin(line, running.node);
      if (readable) this.hear(line, raw);
    } else if (running.transcript?.echoed && this.#repeatsAhead(line)) {
      // Two conversations are mixed, or a menu repeats an answer that may be secret.
      running.transcript = undefined;
    } else {
      running.transcript?.add(line);
    }
  }

  /** A prompt came. Returns the command that it ends, if its reply can be trusted. */
  finish(deviceEchoes: boolean): Transcript | undefined {
    const transcript = this.running?.transcript;
    if (!this.running && this.ahead[0] === '') this.ahead.shift();
    this.running = undefined;
    this.#echoed = [];
    if (!transcript || transcript.echoed) return transcript;
    if (deviceEchoes || this.ahead.length > 0) return undefined;
    transcript.acceptWithoutEcho();
    return transcript;
  }

  forget(): void {
    this.line.clear();
    this.ahead = [];
    this.running = undefined;
    this.#echoed = [];
  }

  #repeatsAhead(line: string): boolean {
    return this.ahead.some((typed) => typed.trim() !== '' && line.trimEnd().endsWith(typed.trim()));
  }
}
