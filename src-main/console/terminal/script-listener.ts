// What the device has printed since a script last sent something, as the person sees it.
import { Timer } from '#shared/clock';
import { Emitter, type Undo, whenFound } from '#shared/emitter';
import { decoderFor } from '#shared/encodings';
import { EscapeReader, isText } from '#shared/escapes';
import { fault } from '#shared/problem';
import { terminalSettingsOf } from '#shared/terminal';
import type { Connection } from '../connection/connection';

const MOST_HEARD = 256 * 1024;
const OPEN_LINE_BYTES = 512;
const QUIET_MS = 300;
const LONGEST_SETTLING_MS = 3000;

export class ScriptListener {
  readonly #news = new Emitter();
  readonly #escapes = new EscapeReader();
  readonly #undo: Undo[];
  #text = '';
  /** How much of the text an earlier wait has used. */
  #used = 0;
  /** The line that was sent, until its echo has passed. Our own words are no answer. */
  #echo = '';

  constructor(private readonly connection: Connection) {
    const { session } = connection.unit;
    const decode = decoderFor(terminalSettingsOf(connection.profile).encoding);
    // The prompt or question at which the device stands came before the script began.
    this.#take(decode(connection.scrollback.last(OPEN_LINE_BYTES)));
    this.#text = this.#text.slice(this.#text.lastIndexOf('\n') + 1);
    this.#undo = [
      session.screen.on(({ bytes }) => this.#take(decode(bytes))),
      session.changed.on(() => this.#news.emit()),
    ];
  }

  get lastLine(): string {
    return this.#text.trimEnd().split('\n').at(-1) ?? '';
  }

  close(): void {
    for (const undo of this.#undo) undo();
  }

  /** What came before `line` is no answer to it. */
  sending(line: string): void {
    this.#text = '';
    this.#used = 0;
    this.#echo = line;
  }

  /** The index of the text that came first. Undefined if none came in time. */
  first(texts: readonly string[], timeoutMs: number, signal: AbortSignal): Promise<number | undefined> {
    return this.#until(timeoutMs, signal, (heard) => {
      const found = texts.map((text, index) => ({ index, text, at: heard.indexOf(text, this.#used) }));
      const [first] = found.filter(({ at }) => at >= 0).sort((one, other) => one.at - other.at);
      if (first) this.#used = first.at + first.text.length;
      return first?.index;
    });
  }

  /** The word that follows `after` on its line, or all up to `before`. It counts only once its end has come. */
  value(
    after: string,
    before: string | undefined,
    timeoutMs: number,
    signal: AbortSignal,
  ): Promise<string | undefined> {
    return this.#until(timeoutMs, signal, (heard) => {
      const at = heard.indexOf(after);
      const [rest = ''] = at < 0 ? [] : (/^.*\n?/.exec(heard.slice(at + after.length)) ?? []);
      if (before === undefined) return /^[ \t]*(\S+)\s/.exec(rest)?.[1];
      const end = rest.trimStart().indexOf(before);
      return end > 0 ? rest.trimStart().slice(0, end).trim() : undefined;
    });
  }

  /** Waits until the device has fallen quiet. */
  async settled(signal: AbortSignal): Promise<void> {
    const { clock } = this.connection;
    for (const end = clock.now() + LONGEST_SETTLING_MS; clock.now() < end; ) {
      const before = this.#text;
      if (!(await this.#until(QUIET_MS, signal, () => this.#text !== before || undefined))) return;
    }
  }

  #take(raw: string): void {
    for (const token of this.#escapes.read(raw)) {
      if (token === '\b') this.#text = this.#text.slice(0, -1);
      else if (token === '\r' || token === '\n') this.#endLine();
      else if (token === '\t' || isText(token)) this.#text += token;
    }
    const excess = this.#text.length - MOST_HEARD;
    if (excess > 0) [this.#text, this.#used] = [this.#text.slice(excess), Math.max(0, this.#used - excess)];
    this.#news.emit();
  }

  #endLine(): void {
    if (this.#echo && this.#text.endsWith(this.#echo)) this.sending('');
    else if (!this.#text.endsWith('\n')) this.#text += '\n';
  }

  /** Less an end that may yet turn out to be the echo. */
  get #certain(): string {
    for (let length = this.#echo.length; length > 0; length--)
      if (this.#text.endsWith(this.#echo.slice(0, length))) return this.#text.slice(0, -length);
    return this.#text;
  }

  async #until<T>(
    timeoutMs: number,
    signal: AbortSignal,
    find: (heard: string) => T | undefined,
  ): Promise<T | undefined> {
    const { session } = this.connection.unit;
    const timer = new Timer(this.connection.clock);
    let late = false;
    timer.start(timeoutMs, () => {
      late = true;
      this.#news.emit();
    });
    const look = (): { found: T | undefined } | undefined => {
      const found = find(this.#certain);
      if (found === undefined && !session.link) throw fault('disconnected', 'The link was lost.', 'Connect again.');
      return found !== undefined || late ? { found } : undefined;
    };
    return (await whenFound(this.#news, look, signal).finally(() => timer.stop())).found;
  }
}
