import { type Clock, Timer } from '#shared/clock';
import { EscapeReader, isText, tokensOf, withoutEscapes } from '#shared/escapes';
import { asShown, type Prompt } from './grammar';
import type { Position } from './position';
import type { Screen } from './screen';

const MAX_LINE_LENGTH = 8192;
const PROMPT_SETTLE_MS = 50;
const LEADING_NOISE = /^(?:[\x00-\x1a ]|\^C)+/;

export interface Listener {
  /** What arrives is kept off the terminal. */
  hiding(): boolean;
  /** The command under way. */
  command(): string | undefined;
  /** What arrives is that command's output, in which a prompt may be only quoted. */
  inReply(): boolean;
  line(shown: string, raw: string): void;
  event(line: string): void;
  prompt(prompt: Prompt): void;
  /** A prompt has been believed some time after it came. */
  settled(): void;
}

/** Cuts what a shell sends into lines, unasked lines and prompts, wherever its chunks were split. */
export class Reader {
  #escapes = new EscapeReader();
  /** The line still open, as received. */
  #tail = '';
  /** The second half of the line end that has just begun. */
  #restOfLineEnd = '';
  /** A line of a reply that was a prompt and nothing else. It was a real one if only unasked lines follow. */
  #doubted: Prompt | undefined;
  /** A pager's prompt whose line has ended. The pager still waits if an unasked line ended it. */
  #pager: { line: string; waits: boolean } | undefined;
  readonly #quiet: Timer;

  constructor(
    clock: Clock,
    private readonly where: Position,
    private readonly screen: Screen,
    private readonly listener: Listener,
  ) {
    this.#quiet = new Timer(clock);
  }

  get tail(): string {
    return this.#tail;
  }

  /** The open line as it reads. */
  get unended(): string {
    return asShown(this.#tail).trim();
  }

  read(text: string): void {
    this.#quiet.stop();
    const whole = this.#escapes.read(text).join('');
    for (const [piece] of whole.matchAll(/[^\r\n]*[\r\n]|[^\r\n]+/g)) this.#take(piece);
    if (this.#doubted) this.#awaitQuiet();
  }

  /** Takes a pager's prompt off the open line. Says whether there was one. */
  takePager(): boolean {
    const { grammar } = this.where;
    const { pager } = grammar.platform;
    if (pager && grammar.matches(pager.prompt, this.unended)) this.#tail = '';
    else if (!this.#pager?.waits) return false;
    this.#pager = undefined;
    return true;
  }

  reset(): void {
    this.#quiet.stop();
    this.#escapes = new EscapeReader();
    this.#tail = '';
    this.#doubted = undefined;
    this.#pager = undefined;
  }

  /** Takes one line with its line end, or the start of one. */
  #take(piece: string, quiet = false): void {
    const { listener, screen } = this;
    const hidden = listener.hiding();
    if (!hidden) screen.pass(piece);
    const repeated = piece !== '' && piece === this.#restOfLineEnd;
    this.#restOfLineEnd = repeated ? '' : piece.endsWith('\r') ? '\n' : piece.endsWith('\n') ? '\r' : '';
    if (repeated) return;
    const body = this.#restOfLineEnd ? piece.slice(0, -1) : piece;
    const ended = body.length < piece.length || this.#tail.length > MAX_LINE_LENGTH;
    this.#tail += body;

    const prompt = this.#takePrompt(ended, quiet);
    if (prompt) {
      this.#releasePager();
      if (!hidden && !ended && this.#tail === '') screen.promptPassed(prompt.text);
      listener.prompt(prompt);
      if (hidden && !listener.hiding()) screen.pass(this.#tail + piece.slice(body.length));
    }
    if (ended) this.#endLine();
  }

  #endLine(): void {
    const raw = this.#tail;
    const plain = withoutEscapes(raw);
    const at = this.#eventAt(plain);
    // What stood before an event goes on after it.
    this.#tail = at > 0 ? plain.slice(0, at) : '';
    const shown = asShown(raw);
    if (at >= 0) {
      if (this.#pager) this.#pager.waits = true;
      this.listener.event(asShown(plain.slice(at)));
    } else if (shown.trim() !== '') {
      this.#releaseDoubted();
      this.#releasePager();
      if (this.#isPager(shown.trim())) this.#pager = { line: shown, waits: false };
      else this.listener.line(shown, raw);
    }
  }

  /** The echo of a command may hold what looks like an unasked line. */
  #eventAt(line: string): number {
    const at = this.where.grammar.eventAt(line);
    return at >= 0 && this.listener.command()?.includes(line.slice(at).trim()) ? -1 : at;
  }

  #isPager(line: string): boolean {
    const { grammar } = this.where;
    return this.listener.inReply() && grammar.find(grammar.platform.pager?.prompt, line)?.[0] === line;
  }

  /** More has come without a key, so it was only quoted. */
  #releasePager(): void {
    const line = this.#pager?.line;
    this.#pager = undefined;
    if (line) this.listener.line(line, line);
  }

  #takePrompt(ended: boolean, quiet: boolean): Prompt | undefined {
    const { where, listener } = this;
    const plain = withoutEscapes(this.#tail);
    const start = plain.replace(LEADING_NOISE, '');
    const command = listener.command();
    const prompt =
      where.promptAt(start, ended ? undefined : command) ?? (quiet && start === '' ? this.#doubted : undefined);
    if (!prompt) return undefined;
    const rest = start.slice(prompt.text.length);
    if (listener.inReply() && !quiet && where.grammar.eventAt(rest) !== 0) {
      // With other text after it, it is a quotation.
      if (rest !== '') return undefined;
      if (where.grammar.quotesPrompts(command ?? '')) {
        if (ended) {
          this.#releaseDoubted();
          this.#doubted = prompt;
          this.#tail = '';
        } else this.#awaitQuiet();
        return undefined;
      }
    }
    this.#doubted = undefined;
    this.#tail = after(this.#tail, plain.length - rest.length);
    return prompt;
  }

  #releaseDoubted(): void {
    const text = this.#doubted?.text;
    this.#doubted = undefined;
    if (text) this.listener.line(text, text);
  }

  #awaitQuiet(): void {
    this.#quiet.start(this.where.grammar.platform.promptSettleMs ?? PROMPT_SETTLE_MS, () => {
      const start = withoutEscapes(this.#tail).replace(LEADING_NOISE, '');
      const alone = start === (this.where.promptAt(start)?.text ?? '');
      if (alone) this.#take('', true);
      this.listener.settled();
    });
  }
}

/** What is left of `raw` past so many characters, and past the escape sequences among and after them. */
function after(raw: string, characters: number): string {
  let left = characters;
  let at = 0;
  for (const token of tokensOf(raw)) {
    const escapes = !isText(token) && token.startsWith('\x1b');
    if (!escapes && token.length > left) return raw.slice(at + left);
    if (!escapes) left -= token.length;
    at += token.length;
  }
  return '';
}
