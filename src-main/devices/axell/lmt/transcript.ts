import type { Problem } from '#shared/problem';
import type { Reply } from '../../../protocols/engine';
import { objectionIn } from '../catalog/acceptance';
import { errorIn, splitAddress } from './grammar';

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
    /** As on the wire. */
    readonly line: string,
    /** Where the line goes if it names no node. */
    private readonly defaultNode: string | undefined,
    private readonly startedAt: number,
  ) {}

  get command(): string {
    return splitAddress(this.line).command;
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
    const { command, node = this.defaultNode } = splitAddress(this.line);
    const { lines, events: unsolicited, startedAt } = this;
    const problem = error ?? errorIn(command, lines) ?? objectionIn(command, lines);
    return { command, ...(node && { node }), lines, unsolicited, error: problem, startedAt };
  }

  /** An event can cut the echo in two, and the device may then repeat it from the start. */
  #takeEcho(piece: string): boolean {
    const expected = squeeze(this.line);
    const seen = [this.#echoSoFar + piece, piece].find((start) => expected.startsWith(start));
    if (seen === undefined) return false;
    this.#echoSoFar = seen;
    this.echoed = seen === expected;
    return true;
  }
}
