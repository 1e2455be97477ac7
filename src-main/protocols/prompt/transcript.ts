import type { Problem } from '#shared/problem';
import type { Reply } from '../engine';
import type { Grammar } from './grammar';

const MAX_LINES = 5000;
const squeeze = (text: string): string => text.replace(/\s+/g, '').toUpperCase();

/** One command's echo and reply, as they come in. */
export class Transcript {
  /** The device has repeated the command, so what follows is its reply and nobody else's. */
  echoed = false;
  /** What came before the echo: the reply of a device that does not echo, or else somebody else's. */
  early: string[] = [];
  lines: string[] = [];
  readonly events: string[] = [];
  #echoSoFar = '';

  constructor(
    private readonly grammar: Grammar,
    /** As on the wire. */
    readonly line: string,
    /** Where the line goes if it names no node. */
    private readonly defaultNode: string | undefined,
    private readonly startedAt: number,
  ) {}

  get command(): string {
    return this.grammar.splitAddress(this.line).command;
  }

  /** Says whether the line is part of the reply proper. */
  add(line: string): boolean {
    if (!this.echoed && this.#takeEcho(squeeze(line))) return false;
    const kept = this.echoed ? this.lines : this.early;
    if (kept.push(line) > MAX_LINES) kept.splice(0, MAX_LINES / 10);
    return this.echoed;
  }

  /** For a device that does not echo. */
  acceptWithoutEcho(): void {
    this.lines = this.early;
    this.early = [];
  }

  reply(error?: Problem): Reply {
    const { command, node = this.defaultNode } = this.grammar.splitAddress(this.line);
    const { lines, events: unsolicited, startedAt } = this;
    const problem = error ?? this.grammar.errorIn(command, lines);
    return { command, ...(node && { node }), lines, unsolicited, error: problem, startedAt };
  }

  /**
   * An event can cut the echo in two, and the device may then repeat it from the start. So does the screen's edge,
   * where a line editor may repeat one character, or show only the end of the line after a `<` or `$`.
   */
  #takeEcho(piece: string): boolean {
    const expected = squeeze(this.line);
    const scrolled = /^[<$].{8}/.test(piece) && expected.endsWith(piece.slice(1));
    const overlapped = this.#echoSoFar.endsWith(piece.charAt(0)) ? this.#echoSoFar + piece.slice(1) : piece;
    const seen = [scrolled ? expected : this.#echoSoFar + piece, piece, overlapped].find((start) =>
      expected.startsWith(start),
    );
    if (seen === undefined) return false;
    this.#echoSoFar = seen;
    this.echoed = seen === expected;
    return true;
  }
}
