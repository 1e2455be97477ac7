import { bytesOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import type { Problem } from '#shared/problem';
import { Busy, showsBoot } from '../busy';
import type { Effect, EngineHost } from '../engine';
import { Backlog } from './backlog';
import { Detour } from './detour';
import type { Dialect } from './dialect';
import type { Keys } from './keys';
import { clean, LineSplitter, MAX_LINE_LENGTH, type Piece } from './line-splitter';
import { LINE_FEED_MS, OPENING, OPENING_LINE, OPENING_MS } from './opening';
import { type Result, resultOf, wordFor } from './results';
import { HOLD_MS, Resync, SETTLE_MS } from './resync';
import { Screen } from './screen';
import { commandsOf, prefixOf } from './syntax';
import { CTRL_Z, checkPayload, ESC, Turn, type TurnOptions } from './turn';

/** How long a result that may be a spare one of the command before waits for the real answer. */
const DOUBT_MS = { noEcho: 600, noLines: 200, lateOpening: 3000 };
/** The silence after which a result inside free text is believed. */
const END_OF_TEXT_MS = 300;
const LF_WAIT_MS = 50;
/** Many modems start without a word, so this much silence is taken to be enough. */
const RESTART_MS = 20_000;
const RESTARTED: Problem = {
  kind: 'restarted',
  message: 'The device restarted before it answered.',
  next: 'Check whether the command took effect.',
};

/** Gives each line that arrives to its owner: a command's echo, its result, its answer, or else nobody's. */
export class Conversation {
  readonly backlog = new Backlog();
  detour: Detour | undefined;
  personSpokeLast = true;
  lineEnd = '\r';
  readonly busy: Busy;
  readonly #splitter = new LineSplitter();
  readonly #resync = new Resync();
  readonly #screen: Screen;
  /** The one thing that is waited for: an answer, the end of a doubt, or the time to probe. */
  readonly #timer: Timer;
  readonly #lfTimer: Timer;
  /** What the last command showed of the device. Undefined after one that may have changed it. */
  #habits: { echoes: boolean; numeric: boolean } | undefined;
  #doubted: Result | undefined;
  #staleResultDue = false;
  /** The opening was given up, and no result has come since. */
  #openingOwed = false;
  /** A report whose second line is still to come. */
  #heading: string | undefined;
  #cleanup = '';
  #suspended = true;

  constructor(
    private readonly host: EngineHost,
    private readonly dialect: Dialect,
    private readonly keys: Keys,
  ) {
    this.#screen = new Screen((bytes) => host.show(bytes));
    this.busy = new Busy(host.clock);
    this.#timer = new Timer(host.clock);
    this.#lfTimer = new Timer(host.clock);
  }

  get problem(): Problem | undefined {
    return this.busy.problem ?? this.#resync.problem;
  }

  get owesCleanup(): boolean {
    return this.#cleanup !== '';
  }

  resume(newLink: boolean): void {
    this.#suspended = false;
    if (newLink) this.#cleanup ||= OPENING;
    this.#recover(this.#cleanup === OPENING && this.backlog.turns.length === 0 ? 0 : HOLD_MS);
  }

  suspend(problem: Problem): void {
    this.#suspended = true;
    for (const timer of [this.#timer, this.#lfTimer, this.detour]) timer?.stop();
    if (this.backlog.turns.some(({ conduct }) => conduct.prompt)) this.#cleanup ||= ESC;
    this.#forgetLine();
    this.backlog.abandon(problem);
  }

  forget(): void {
    this.detour = this.#habits = undefined;
    this.#cleanup = '';
    this.busy.end();
    this.backlog.clear();
  }

  /** Keys that must reach the device before our next command, to empty its line. */
  cleanUp(keys: string): void {
    this.#cleanup = keys;
    if (!this.backlog.awaited) this.#recover(HOLD_MS);
  }

  /** The person has got in first. The `AT` of a line that they erased is theirs to build on. */
  takeCleanup(): string {
    const keys = this.#cleanup === '\r' ? '' : this.#cleanup;
    if (keys.endsWith('\r')) return this.#openCleanup();
    this.#cleanup = '';
    return keys;
  }

  /** Says why not, where the command cannot be sent. */
  send(options: Omit<TurnOptions, 'startedAt'>): string | undefined {
    const turn = new Turn({ ...options, startedAt: this.host.clock.now() }, this.dialect);
    const refusal = checkPayload(turn);
    if (refusal) return refusal;
    this.#begin(turn);
    this.awaitAnswer();
    this.#write(turn.line + this.lineEnd);
    return undefined;
  }

  /** The person has entered a command. */
  follow(line: string): void {
    const turn = this.#open({ line, by: 'person', visible: true, deliver: (reply) => line && this.host.typed(reply) });
    if (turn.conduct.prompt) this.keys.beginPayload(turn.conduct.payloadBytes);
    this.awaitAnswer();
  }

  /** Starts the wait afresh. Nobody is hurried while they write a message. */
  awaitAnswer(timeoutMs = this.backlog.awaited?.timeoutMs, problem?: Problem): void {
    if (timeoutMs === undefined) return;
    this.#timer.stop();
    if (this.keys.composing) return;
    const before = this.#splitter.unfinished.length;
    this.#timer.start(timeoutMs, () => {
      const { length } = this.#splitter.unfinished;
      const arriving = length > Math.max(before, 80) && length < MAX_LINE_LENGTH;
      if (arriving) return this.awaitAnswer(timeoutMs, problem);
      this.#forgetLine();
      this.#timeOut(problem ?? timeout(timeoutMs));
    });
  }

  /** Any character would abort a slow write (V.250, 5.6.1), so that is given the rest of its usual time, or as long again. */
  #timeOut(problem: Problem): void {
    const turn = this.backlog.awaited;
    if (turn && problem !== RESTARTED) {
      const { timeoutMs: usualMs = 0, abortable, prompt } = turn.conduct;
      const effect = this.#effectOf(turn);
      const restMs = abortable ? usualMs : usualMs - turn.timeoutMs;
      if (effect === 'restarts') this.busy.begin('restarting', RESTART_MS);
      else if (effect === 'writes' && restMs > 0 && (prompt === undefined || turn.prompted))
        this.busy.begin('working', restMs);
    }
    this.breakOff(problem, HOLD_MS);
  }

  #effectOf({ line, conduct }: Turn): Effect {
    // Whether +CFUN restarts depends on its values (27.007, 8.2).
    if (/\+CFUN=\s*\d*\s*,\s*1/i.test(line)) return 'restarts';
    if (/^AT\+CFUN=\s*[014]\s*(?:,\s*0\s*)?$/i.test(line)) return 'writes';
    return conduct.reads ? 'reads' : (this.host.effectOf?.(line) ?? 'writes');
  }

  /** Stops waiting. A command that cannot be aborted keeps the line for as long as it may take. */
  breakOff(problem: Problem, holdMs?: number): void {
    const turn = this.backlog.awaited;
    if (!turn) return;
    this.#doubted = undefined;
    this.#announce(turn.sift(), turn);
    const { abortable, prompt } = turn.conduct;
    const interrupts = (abortable || prompt !== undefined) && !this.keys.typing && !this.busy.kind;
    if (interrupts) this.#write(ESC);
    this.#recover(holdMs ?? (interrupts ? SETTLE_MS : turn.timeoutMs));
    this.backlog.abandon(problem);
    this.#screen.flush();
    this.host.changed();
  }

  receive(text: string): void {
    this.#lfTimer.stop();
    for (const piece of this.#splitter.read(text)) this.#take(piece);
    if (this.#splitter.undecided) {
      this.#lfTimer.start(LF_WAIT_MS, () => {
        this.#take(this.#splitter.settle());
        this.#screen.flush();
      });
    }
    this.#screen.flush();
  }

  #open(options: Omit<TurnOptions, 'startedAt'>): Turn {
    return this.#begin(new Turn({ ...options, startedAt: this.host.clock.now() }, this.dialect));
  }

  #begin(turn: Turn): Turn {
    if (this.#doubted) this.#conclude(this.#doubted);
    this.personSpokeLast = turn.options.by === 'person';
    if (!this.personSpokeLast) this.keys.forgetEcho();
    this.backlog.add(turn);
    return turn;
  }

  #write(text: string): void {
    this.host.write(bytesOf(text));
  }

  #take(piece: Piece): void {
    const { turns } = this.backlog;
    const watched = Boolean(this.detour) || this.keys.typing || turns.some(({ options }) => options.visible);
    if (piece.kind === 'tail') this.#screen.tail(piece.raw);
    else if (piece.kind === 'part') {
      this.#screen.part(piece.raw, watched || turns.length === 0 || this.#heading !== undefined);
      this.#hearPrompt(this.#splitter.unfinished);
    } else if (piece.kind === 'data') {
      this.#screen.line(piece.raw, watched || this.#heading !== undefined);
      this.#hearData(piece.text);
    } else {
      const line = clean(piece.text);
      const idle = turns.length === 0 && (this.personSpokeLast || piece.text !== '');
      if (line === '') this.#screen.blank(piece.raw, watched || idle);
      else this.#screen.line(piece.raw, this.#hear(line, piece.loneCr));
      if (line === '') turns[0]?.hearBlank();
    }
  }

  /** Returns whether the line belongs in the terminal. */
  #hear(text: string, loneCr: boolean): boolean {
    if (this.detour) {
      this.detour.hear(text);
      return true;
    }
    const turn = this.backlog.route(text);
    const visible = turn?.options.visible ?? this.personSpokeLast;
    this.#hearPrompt(text);
    if (turn?.hearPayload(text)) return visible;

    // A digit is a result under ATV0, where it ends in CR alone and no blank line leads the answer.
    const numeric = loneCr || (this.#habits?.numeric ?? turn?.framed === false);
    const line = (numeric && wordFor(text)) || text;
    const result = resultOf(line, this.dialect);
    if (result && !(result.ofCall && (turn?.conduct.reads ?? true))) {
      if (turn?.inText && turn.deliver && this.backlog.turns.length === 1) {
        turn.hold(text);
        this.#doubt(result, END_OF_TEXT_MS);
        return visible;
      }
      if (result.connected) turn?.add(line);
      this.#hearResult(result, turn, line !== text);
      return visible || Boolean(result.connected);
    }
    const echoed = this.backlog.turns.find((other) => other.hearEcho(line));
    if (echoed) {
      if (echoed.echoed && this.backlog.turns.length === 1) this.#startOver(echoed);
      return echoed.options.visible;
    }
    const lateOpening = this.#openingOwed && line.endsWith(OPENING_LINE);
    if (lateOpening || (this.#resync.hear(line) && !turn?.claims(line))) {
      this.#staleResultDue = true;
      return visible;
    }
    if (!result && turn?.owns(line)) {
      if (this.keys.text.includes(line)) return true;
      this.#doubted = undefined;
      this.#splitter.expect(turn.add(line));
      if (!turn.overflowed) this.awaitAnswer(turn === this.backlog.awaited ? turn.conduct.resultWithinMs : undefined);
      return visible;
    }
    if (!this.keys.echoes(line)) this.#hearReport(line);
    return true;
  }

  #startOver(turn: Turn): void {
    this.#announce(turn.disown(), turn);
    if (this.#doubted) this.awaitAnswer();
    this.#doubted = undefined;
  }

  #hearPrompt(text: string): void {
    const turn = text.includes('>') ? this.backlog.turns.find((other) => other.isPrompt(text)) : undefined;
    if (!turn || this.detour) return;
    turn.prompted = true;
    const { by, payload } = turn.options;
    if (by === 'person') {
      if (!turn.conduct.prompt) this.keys.beginPayload(undefined);
    } else if (payload === undefined || !turn.deliver) this.#write(ESC);
    else this.#write(turn.conduct.payloadBytes === undefined ? payload + CTRL_Z : payload);
    this.awaitAnswer();
    this.host.changed();
  }

  #hearData(text: string): void {
    const heading = this.#heading;
    this.#heading = undefined;
    if (heading === undefined) this.backlog.turns[0]?.addData(text);
    else this.#report(`${heading}\n${text}`);
  }

  #hearReport(line: string): void {
    const { follows, restart } = this.dialect.report(line) ?? {};
    this.#splitter.expect(follows);
    if (follows === undefined) this.#report(line);
    else this.#heading = line;
    if (!restart && follows === undefined && showsBoot(line) && !prefixOf(line)) {
      this.busy.begin('restarting', RESTART_MS);
      if (!this.backlog.awaited) this.#recover(0);
      this.host.changed();
    } else if (!prefixOf(line) && this.busy.kind === 'restarting') this.busy.prolong();
    if (!restart) return;
    this.busy.end();
    if (!this.backlog.awaited) this.#recover(HOLD_MS);
    this.#habits = undefined;
    this.keys.endPayload();
    // The command may have reached it after its start, and be answered yet.
    if (this.backlog.awaited && !this.#doubted) this.awaitAnswer(SETTLE_MS, RESTARTED);
    this.host.restarted();
    this.host.changed();
  }

  #report(line: string): void {
    this.backlog.turns[0]?.addReport(line);
    this.host.unsolicited(line);
  }

  /** Lines that were taken for a command's answer, and are not. */
  #announce(lines: string[], turn: Turn): void {
    for (const line of lines) {
      if (!turn.options.visible) this.#screen.insert(line);
      this.host.unsolicited(line);
    }
  }

  #hearResult(result: Result, turn: Turn | undefined, numeric: boolean): void {
    const mayEndOpening = this.#openingOwed;
    this.#openingOwed = false;
    if (this.#staleResultDue) {
      this.#staleResultDue = false;
      return;
    }
    if (!turn) {
      if (result.connected) this.#leave(IN_DATA_MODE);
      return;
    }
    const alone = this.backlog.turns.length === 1 && turn.deliver && !this.#doubted && !result.connected;
    const unheard = alone && !turn.echoed && !turn.answered;
    const echoes = this.#habits?.echoes && turn.options.by !== 'person';
    const usualMs = echoes ? DOUBT_MS.noEcho : !result.error && turn.conduct.informs ? DOUBT_MS.noLines : 0;
    const doubtMs = mayEndOpening && !result.error ? DOUBT_MS.lateOpening : usualMs;
    const changes = commandsOf(turn.line).some((command) => /^AT(?:[EVZ]|&F)/i.test(command));
    this.#habits = changes ? undefined : { echoes: turn.echoed, numeric };
    if (unheard && doubtMs > 0) this.#doubt(result, doubtMs);
    else this.#conclude(result);
  }

  #doubt(result: Result, doubtMs: number): void {
    this.#doubted = result;
    const before = this.#splitter.unfinished;
    this.#timer.start(doubtMs, () => {
      if (this.#splitter.unfinished.length > before.length) return this.#doubt(result, doubtMs);
      this.#conclude(result);
      this.#screen.flush();
    });
  }

  #conclude({ error, connected }: Result): void {
    const turn = this.backlog.turns[0] as Turn;
    this.#doubted = undefined;
    this.#timer.stop();
    this.#announce(turn.sift(), turn);
    if (turn === this.backlog.turns.at(-1)) this.keys.endPayload();
    const reason = !error && (turn.conduct.leaves ?? (connected && IN_DATA_MODE));
    if (reason) this.#leave(reason);
    if (!error && turn.options.by !== 'engine' && this.#effectOf(turn) === 'restarts')
      this.busy.begin('restarting', RESTART_MS);
    else this.busy.end();
    this.#resync.hearResult(this.backlog.turns.length > 1);
    this.backlog.answer(error);
    if (reason) this.backlog.clear();
    else if (this.backlog.awaited) this.awaitAnswer();
    else this.#recover(SETTLE_MS);
    this.host.changed();
  }

  #leave(reason: string): void {
    this.keys.clear();
    this.detour = new Detour(reason, this.host.clock, this.dialect, (line) => {
      this.detour = undefined;
      this.#splitter.reset();
      if (line !== 'OK') this.#hearReport(line);
      this.host.changed();
    });
    this.host.changed();
  }

  #forgetLine(): void {
    this.#splitter.reset();
    this.#heading = undefined;
    this.#doubted = undefined;
    this.#staleResultDue = false;
  }

  /** While results are owed that nobody waits for, probes until the device and we agree on whose turn it is. */
  #recover(afterMs: number): void {
    if (this.#suspended || this.detour) return;
    if (this.busy.kind) {
      this.#timer.start(this.busy.leftMs, () => {
        this.#recover(0);
        this.host.changed();
      });
    } else if (this.backlog.turns.length > 0 || this.owesCleanup) {
      this.#timer.start(afterMs, () => {
        if (this.keys.typing || this.keys.composing || this.busy.kind) this.#recover(HOLD_MS);
        else if (this.owesCleanup) this.#write(this.#openCleanup());
        else this.#probe();
      });
    }
  }

  #probe(): void {
    const { line, waitMs, afresh } = this.#resync.next(this.backlog.turns.map((turn) => turn.line));
    if (afresh) this.backlog.clear();
    this.#forgetLine();
    this.#open({ line, by: 'engine', visible: false });
    this.#recover(waitMs);
    this.#write(line + this.lineEnd);
    this.host.changed();
  }

  /** Answers with the keys to send. */
  #openCleanup(): string {
    const keys = this.#cleanup;
    this.#cleanup = '';
    const alone = keys === OPENING && this.backlog.turns.length === 0;
    const turn = this.#open({ line: keys === OPENING ? OPENING_LINE : 'AT', by: 'engine', visible: false });
    const unanswered = (): void => (this.keys.typing ? this.#recover(HOLD_MS) : this.#tryLineFeed(turn));
    if (alone) this.#timer.start(OPENING_MS, unanswered);
    else this.#recover(HOLD_MS);
    return keys.replace('\r', this.lineEnd);
  }

  /** A device that ignores even this is not held against it: the first command will say what is wrong. */
  #tryLineFeed(opening: Turn): void {
    const { lineEnd } = this;
    this.lineEnd = '\r\n';
    this.#timer.start(LINE_FEED_MS, () => {
      this.lineEnd = lineEnd;
      // The LF must not become the start of the first command.
      if (!this.keys.typing) this.#write(lineEnd);
      this.#openingOwed = this.backlog.turns[0] === opening;
      if (this.#openingOwed) this.backlog.clear();
      this.host.changed();
    });
    this.#write('\n');
  }
}

const IN_DATA_MODE = 'the modem is in data mode; type +++ to come back';

function timeout(timeoutMs: number): Problem {
  return {
    kind: 'timeout',
    message: `The device did not finish its answer within ${timeoutMs / 1000} s.`,
    next: 'Check the cable, the baud rate and flow control. A setting may have been changed all the same: read it back.',
  };
}
