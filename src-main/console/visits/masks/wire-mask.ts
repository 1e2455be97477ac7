import { KEYWORD, NESTED_COMMAND } from '#shared/catalog/secret-words';
import { clearLength, Verdicts } from '#shared/catalog/storable';
import type { Catalog } from '#shared/catalog/types';
import type { Undo } from '#shared/emitter';
import type { LineState, WireChunk } from '#shared/exchange';
import { TypedLine } from '../../../protocols/typed-line';
import type { Session } from '../../../session/session';
import { AwaitedEcho, type Unechoed } from './awaited-echo';
import { DeviceText } from './device-text';
import { Questions } from './questions';
import { starred } from './stars';

const latin1 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
/** A run of text, or one control key. */
const PIECE = /[^\0-\x1f\x7f]+|[\0-\x1f\x7f]/g;
const LONGEST_ECHO = 4096;
const LATEST_ECHO_MS = 1000;

/**
 * Masks the bytes of a line for storing. The session has masked the secrets that it knows; this masks whatever else
 * is not known to be free of one. Lengths, times and the order of chunks are kept.
 */
export class WireMask {
  readonly #catalog: Catalog;
  readonly #verdicts: Verdicts;
  readonly #line = new TypedLine();
  readonly #device = new DeviceText();
  readonly #questions = new Questions(this.#device);
  readonly #echo: AwaitedEcho;
  readonly #undo: Undo[];
  /** What a reply to a known command is searched for. To a modem, an AT command is its own echo. */
  readonly #nested: RegExp | undefined;
  /** What ends a command that needs no Enter. */
  readonly #tail: string | undefined;
  /** The device may repeat something that was masked: until its reply has ended, and then to the end of that chunk. */
  #reply: 'clear' | 'masked' | 'ended' = 'clear';
  #known = true;
  /** Masked keys whose echo may still come. A modem is idle at once after a line that has no `AT`. */
  #owed = { keys: 0, until: 0 };
  /** The line answers a question of the device's, and is no command. */
  #answering = false;
  /** What stood before the last command. It is no part of a reply. */
  #prompt = '';
  /** Keys that were stored in clear, and whose echo may be too. */
  #clearEcho = '';
  /** Enters whose line the device has yet to end, and how many of those lines may echo an answer. */
  #linesOwed = 0;
  #linesMasked = 0;
  #answered = true;

  /** With `screen`, what the terminal is shown takes the place of what was received. `typedAt` is for the person's keys. */
  constructor(
    private readonly session: Session,
    source: 'wire' | 'screen',
    store: (chunk: WireChunk, typedAt: LineState | undefined) => void,
  ) {
    const { clock, setup } = session;
    const forms = setup.catalog.commands.flatMap((command) => command.forms);
    const typedAt = new WeakMap<WireChunk, LineState>();
    this.#catalog = setup.catalog;
    this.#verdicts = new Verdicts(setup.catalog);
    this.#nested = forms.some(({ head }) => head.startsWith('AT+')) ? undefined : NESTED_COMMAND;
    this.#tail = forms.every(({ tail }) => tail) ? forms[0]?.tail : undefined;
    this.#echo = new AwaitedEcho(clock, (chunk) => store(chunk, typedAt.get(chunk)));
    this.#undo = [
      session.changed.on(() => this.#follow()),
      session.bytes.on((chunk) => {
        if (this.#reply === 'ended') this.#reply = 'clear';
        if (chunk.direction === 'tx') {
          const { text, unechoed } = this.#sent(latin1(chunk.bytes));
          const masked = { ...chunk, bytes: Buffer.from(text, 'latin1') };
          if (session.lineState.kind !== 'engaged') typedAt.set(masked, session.lineState);
          this.#echo.sent(masked, unechoed);
        } else if (source === 'wire') this.#receive(chunk);
      }),
    ];
    if (source === 'wire') return;
    this.#undo.push(
      session.screen.on(({ masked }) => this.#receive({ direction: 'rx', bytes: masked, at: clock.now() })),
    );
  }

  /** Stores what is still held back, and hears no more. */
  close(): void {
    for (const undo of this.#undo) undo();
    this.#echo.flush();
  }

  get #plain(): boolean {
    return this.#catalog.commands.length === 0;
  }

  /** No catalog describes what is at the other end: a plain terminal, a data call, a nested login. */
  get #uncharted(): boolean {
    return this.#plain || this.session.lineState.kind === 'away';
  }

  #follow(): void {
    if (this.#plain || (this.#reply !== 'masked' && this.#line.empty && this.#linesMasked === 0)) return;
    const { kind } = this.session.lineState;
    if (kind !== 'idle' && (kind !== 'login' || !this.#line.empty)) return;
    const echoed = this.#owed.keys === 0 || this.session.clock.now() > this.#owed.until;
    if (this.#reply === 'masked' && echoed) this.#reply = 'ended';
    this.#linesMasked = 0;
    this.#line.clear();
  }

  #sent(keys: string): { text: string; unechoed: Unechoed[] } {
    const ours = this.session.lineState.kind === 'engaged';
    const uncharted = this.#uncharted;
    const unechoed: Unechoed[] = [];
    if (ours) this.#line.clear();
    const text = keys.replace(PIECE, (piece, at: number) => {
      if (this.#line.empty && piece !== '\n') this.#begin(uncharted);
      if (piece < ' ' || piece === '\x7f') return this.#control(piece, uncharted);
      const { text: before } = this.#line;
      for (const key of piece) this.#line.press(key);
      const ends = /[\r\n]/.test(keys.charAt(at + piece.length)) || (!!this.#tail && piece.endsWith(this.#tail));
      const clear =
        uncharted && this.#questions.answering ? '' : piece.slice(0, this.#clearOf(before + piece, ends, piece));
      // The session masks the answer to a question that it knows of, and its echo.
      this.#answering = (ours ? before === '' : this.#answering) && /^[* ]+$/.test(piece);
      if (clear.length < piece.length) this.#maskReply(piece.length);
      this.#clearEcho = (this.#clearEcho + clear).slice(0, LONGEST_ECHO);
      if (this.#tail && ends) this.#line.clear();
      if (!uncharted) return clear + starred(piece.slice(clear.length));
      if (clear !== '') unechoed.push({ keys: clear, at });
      return starred(piece);
    });
    if (ours) this.#line.clear();
    return { text, unechoed };
  }

  #begin(uncharted: boolean): void {
    const { kind } = this.session.lineState;
    this.#answering = kind === 'login' || kind === 'question';
    if (this.#answered) {
      if (this.#reply === 'clear' && !this.#answering) this.#prompt = this.#device.openLine;
      this.#linesOwed = 0;
      this.#clearEcho = '';
    }
    if (!uncharted) return;
    this.#questions.begin(!this.#answered);
    if (!this.#answered) return;
    // There is no telling here when a reply has ended, but the person has read it.
    this.#reply = 'clear';
    if (!this.#questions.answering) this.#device.forgetAnswers();
  }

  /** How much of `piece`, which ends `line`, holds no secret. */
  #clearOf(line: string, whole: boolean, piece: string): number {
    if (this.#plain) return piece.length;
    // Only the device knows what a line holds once it has been recalled, or the cursor has moved in it.
    if (this.#line.uncertain || line.length > this.#line.text.length) return 0;
    const clear = whole ? this.#verdicts.on(line).clear : clearLength(this.#catalog, line, false);
    return Math.max(0, clear - (line.length - piece.length));
  }

  #control(key: string, uncharted: boolean): string {
    const { text } = this.#line;
    const entered = this.#line.press(key);
    if (this.#line.uncertain) this.#maskReply();
    if (entered === undefined) return key;
    this.#answered = false;
    this.#linesOwed++;
    if (uncharted && this.#questions.answering) {
      this.#linesMasked = this.#linesOwed;
      this.#device.expectRepeat(text);
    }
    if (uncharted) this.#questions.enter(text);
    if (this.#plain) return key;
    const { clear, known, readsSecret } = this.#verdicts.on(text);
    this.#known = known;
    if (clear < text.length || readsSecret) this.#maskReply();
    return key;
  }

  #maskReply(keys = 0): void {
    if (this.#plain || this.#answering) return;
    this.#owed = {
      keys: (this.#reply === 'masked' ? this.#owed.keys : 0) + keys,
      until: this.session.clock.now() + LATEST_ECHO_MS,
    };
    this.#reply = 'masked';
  }

  #receive(chunk: WireChunk): void {
    const raw = latin1(chunk.bytes);
    const uncharted = this.#uncharted;
    const text = this.#maskEcho(this.#device.take(raw, uncharted || !this.#known ? KEYWORD : this.#nested), uncharted);
    this.#owed.keys = Math.max(0, this.#owed.keys - raw.length);
    if (!uncharted) this.#device.heardKeyword = false;
    for (let at = raw.indexOf('\n'); at >= 0 && this.#linesOwed > 0; at = raw.indexOf('\n', at + 1)) this.#linesOwed--;
    this.#answered ||= this.#linesOwed === 0 || /[^\r\n][:>#$] ?$/.test(raw.slice(-3));
    this.#echo.received(text === raw ? chunk : { ...chunk, bytes: Buffer.from(text, 'latin1') }, text);
  }

  /** Whether the line that `text` leaves open is the usual prompt, or its start. */
  #atPrompt(text: string): boolean {
    const { openLine } = this.#device;
    return (
      openLine !== '' && this.#prompt.startsWith(openLine) && openLine.endsWith(text.slice(text.lastIndexOf('\n') + 1))
    );
  }

  #maskEcho(text: string, uncharted: boolean): string {
    let start = 0;
    while (start < text.length && text[start] === this.#clearEcho[start]) start++;
    this.#clearEcho = start < text.length ? '' : this.#clearEcho.slice(start);
    let end = 0;
    while (this.#linesMasked > 0 && end < text.length) {
      const lineEnd = text.indexOf('\n', end);
      end = lineEnd < 0 ? text.length : lineEnd + 1;
      if (lineEnd >= 0) this.#linesMasked--;
    }
    if (this.#reply !== 'clear' || (uncharted && this.#questions.answering && !this.#line.empty)) end = text.length;
    if (this.#reply !== 'clear' && this.#atPrompt(text)) end = text.lastIndexOf('\n') + 1;
    return end > start ? text.slice(0, start) + starred(text.slice(start, end)) + text.slice(end) : text;
  }
}
