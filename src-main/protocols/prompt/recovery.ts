import { type Clock, Timer } from '#shared/clock';
import type { Problem } from '#shared/problem';
import { Busy } from '../busy';
import { CANCEL_TRANSFER, CLEAR_LINE, receiverWaits } from '../clear-line';
import type { Effect, Reply } from '../engine';
import { diagnoseSilence } from '../silence';
import type { Prompt } from './grammar';
import type { Position } from './position';

/** How long the line stays quiet before we conclude that nothing more is coming. */
export const QUIET_MS = 1000;
/** How long a device gets to speak first, and a key to be echoed. */
export const LISTEN_MS = 250;
/** Longer, so that no key of ours lands in a boot loader between two of its messages. */
const STRAY_QUIET_MS = 5000;
const DIAGNOSE_MS = 2500;
/** The silences after which a device is asked for its prompt all the same. */
const RESTART_MS = 120_000;
const WORK_MS = 600_000;
const SILENT_WORK_MS = 30_000;
/** A prompt this soon after a restart was ordered comes from a device that has yet to go down. */
const GOING_DOWN_MS = 2000;
const KEPT_CHARACTERS = 256;

/** How far the search for a prompt has got. */
type Search =
  { kind: 'found' } | { kind: 'listening' | 'asked' | 'cancelled-transfer'; heard: string; trouble?: Problem };

/** What to do if the line stays quiet so long. */
export interface Plan {
  afterMs: number;
  keys(): string;
}

/** Gets a prompt back, without running a half-typed line, interrupting a write or stopping a boot. */
export class Recovery {
  /** The device may hold part of a line, which a carriage return would run. */
  dirty = false;
  #search: Search = { kind: 'found' };
  /** Before this, a shell's prompt does not show that a restart is over. */
  #upAfter = 0;
  readonly #busy: Busy;
  readonly #diagnosis: Timer;

  constructor(
    private readonly clock: Clock,
    private readonly where: Position,
    private readonly changed: () => void,
  ) {
    this.#busy = new Busy(clock);
    this.#diagnosis = new Timer(clock);
  }

  /** Why the device is left alone. */
  get busy(): Problem | undefined {
    return this.#busy.problem;
  }

  get trouble(): Problem | undefined {
    return this.#search.kind === 'found' ? undefined : this.#search.trouble;
  }

  get clearLine(): string {
    return this.where.grammar.platform.clearLine ?? CLEAR_LINE;
  }

  /** The keys that must go before any others. */
  takeClearing(): string {
    const keys = this.dirty ? this.clearLine : '';
    this.dirty = false;
    return keys;
  }

  lookForPrompt(kind: 'listening' | 'cancelled-transfer' = 'listening'): void {
    this.where.standing = false;
    this.#search = { kind, heard: '' };
    this.#diagnosis.start(DIAGNOSE_MS, () => {
      if (this.#search.kind !== 'found') this.#search.trouble = diagnoseSilence(this.#search.heard);
      this.changed();
    });
  }

  heard(text: string): void {
    if (!this.where.standing) this.#busy.prolong();
    if (this.#search.kind !== 'found') this.#search.heard = (this.#search.heard + text).slice(-KEPT_CHARACTERS);
  }

  /** A line, or the start of one. */
  read(text: string): void {
    const { grammar } = this.where;
    const { emptyLineRepeats, probes } = grammar.platform;
    // U-Boot answers the probe that draws its prompt with the line that it also boots with.
    const isAnswer = emptyLineRepeats && this.#search.kind === 'asked' && grammar.matches(probes[0].answer, text);
    if (isAnswer || !grammar.showsBoot(text)) return;
    this.#upAfter = 0;
    this.#busy.begin('restarting', RESTART_MS);
  }

  prompted({ kind }: Prompt): void {
    const heard = this.#search.kind === 'found' ? '' : this.#search.heard;
    // An unasked line may be followed by the prompt alone, whatever the line holds.
    this.dirty &&= heard.split(/[\r\n]/).some((line) => this.where.grammar.eventAt(line) >= 0);
    this.#search = { kind: 'found' };
    this.#diagnosis.stop();
    if (kind === 'login' || this.clock.now() >= this.#upAfter) this.#busy.end();
  }

  /** A command that does more than read has reached the device, and has not come back. */
  unfinished(saidSomething: boolean): void {
    if (!this.#busy.kind) this.#busy.begin('working', saidSomething ? WORK_MS : SILENT_WORK_MS);
  }

  answered({ node, error, lines }: Reply, effect: Effect): void {
    const { where } = this;
    if (effect !== 'restarts' || node !== undefined || error?.kind === 'ERROR' || error?.kind === 'needs-answer')
      return;
    // Its farewell may be followed by one last prompt, but the boot's own messages only by a new one.
    const booted = lines.some((line) => where.grammar.showsBoot(line) && !/going down/i.test(line));
    if (where.atLogin || (where.standing && booted)) return;
    this.#busy.begin('restarting', Math.max(RESTART_MS, this.#busy.leftMs));
    this.#upAfter = this.clock.now() + GOING_DOWN_MS;
  }

  /** For a line that nobody is using, and that is not simply idle. `owed`: a late reply of ours may explain its text. */
  plan(unended: string, owed: boolean): Plan | undefined {
    const search = this.#search;
    const ask = (afterMs: number): Plan => ({ afterMs, keys: () => this.askForPrompt() });
    const cancel = (afterMs: number): Plan => ({ afterMs, keys: () => this.#cancelTransfer() });
    if (search.kind !== 'found' && receiverWaits(search.heard))
      return cancel(search.kind === 'cancelled-transfer' ? STRAY_QUIET_MS : 0);
    if (this.#busy.kind) return ask(this.#busy.leftMs);
    if (search.kind === 'found') return this.where.atShell ? ask(QUIET_MS) : undefined;
    if (search.kind === 'listening') {
      if (/[:?\]]$/.test(unended)) return undefined;
      // Words or dots with no line end are work in progress.
      if (!owed && /^[ -~]*(?:[A-Za-z]{4}|\.{3}|#{3})[ -~]*$/.test(unended) && !/[>$]$|[^#]#$/.test(unended))
        return ask(WORK_MS);
      return ask(owed || !this.where.prompt ? QUIET_MS : STRAY_QUIET_MS);
    }
    // A file receiver swallows every key, and speaks only every ten seconds.
    if (search.kind === 'asked' && search.heard === '') return cancel(QUIET_MS);
    // Only an echo came back: a console server's own pty takes keys that arrive before it has opened its port.
    return /^[\s\b\x07\x15\x18]*$/.test(search.heard) ? ask(STRAY_QUIET_MS) : undefined;
  }

  askForPrompt(): string {
    const { emptyLineRepeats, probes } = this.where.grammar.platform;
    if (this.#search.kind === 'listening') this.#search.kind = 'asked';
    this.dirty = false;
    return `${this.clearLine}${emptyLineRepeats ? probes[0].line : ''}\r`;
  }

  /** A borrower of the line sits out any restart itself. */
  stop(lent: boolean): void {
    this.#diagnosis.stop();
    if (lent) this.#busy.end();
  }

  #cancelTransfer(): string {
    this.#busy.end();
    this.lookForPrompt('cancelled-transfer');
    return CANCEL_TRANSFER + this.askForPrompt();
  }
}
