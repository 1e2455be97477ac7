import { bytesOf, textOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import type { LineState } from '#shared/exchange';
import type { Problem } from '#shared/problem';
import { Busy, showsBoot } from '../../../protocols/busy';
import { CANCEL_TRANSFER, CLEAR_LINE, receiverWaits } from '../../../protocols/clear-line';
import type { Effect, Engine, EngineHost, Reply, Request } from '../../../protocols/engine';
import { diagnoseSilence } from '../../../protocols/silence';
import {
  asksForPassword,
  asShown,
  EVENT,
  eventAt,
  type Prompt,
  promptAt,
  quotesPrompts,
  reboots,
  splitAddress,
} from './grammar';
import { Inquiry } from './inquiry';
import { Screen } from './screen';
import { Transcript } from './transcript';
import { Typist } from './typist';
import { Whereabouts } from './whereabouts';

const MAX_LINE_LENGTH = 8192;
/** How long a device gets to speak first, and a key to be echoed. */
const LISTEN_MS = 250;
/** How long the line stays quiet before we conclude that nothing more is coming. */
const QUIET_MS = 1000;
/** Longer, so that no key of ours lands in a boot loader between two of its messages. */
const STRAY_QUIET_MS = 5000;
/** How long a controller that was told to reboot is left alone, for the same reason. */
const REBOOT_MS = 120_000;
const DIAGNOSE_MS = 2500;
/** How long a prompt must stand alone to be more than a quotation. */
const QUOTATION_MS = 150;
/** How long a write that has not come back is left alone: one that has printed something, and one that has not. */
const WORK_MS = 600_000;
const SILENT_WORK_MS = 30_000;
/** A prompt this soon after a restart was ordered comes from a device that has yet to go down. */
const GOING_DOWN_MS = 2000;
const BREAK = '\x03';

/** Taken in turn, so that a late answer to one is not taken for the next. */
const PROBES = [
  { line: 'GET RID', answer: /^\w\w-\w\w-\w{4}\s*$/ },
  { line: 'GET SWV', answer: /^"[^"]*" "[^"]*" "[^"]*"\s*$/ },
  { line: 'GET TIM', answer: /^\d{6}\s*$/ },
] as const;

/** The command shell of an Axell controller's Local Maintenance Terminal port. */
export class LmtEngine implements Engine {
  readonly #where = new Whereabouts();
  readonly #typist: Typist;
  readonly #screen: Screen;
  readonly #quiet: Timer;
  readonly #keySettle: Timer;
  readonly #diagnosis: Timer;
  readonly #quotation: Timer;
  #inquiry: Inquiry | undefined;
  /** The line still open, as received. */
  #tail = '';
  /** The second half of the line end that has just begun. */
  #restOfLineEnd = '';
  /** A command of ours crossed a logout on the wire, and will be taken for a user name. */
  #strayAtLogin = false;
  #echoes: boolean | undefined;
  /** A reply may still be on its way: nothing more is asked until a probe has come back. */
  #outOfStep = false;
  /** What arrives is the rest of a hidden exchange. */
  #hidingLateReply = false;
  /** The device may hold part of a line, which a bare carriage return would run. */
  #dirty = false;
  /** Since the last nudge, for telling silence from noise. */
  #heard = '';
  #nudged = false;
  readonly #busy: Busy;
  #upAfter = 0;
  #cancelled = false;
  #trouble: Problem | undefined;
  #probes = 0;

  constructor(private readonly host: EngineHost) {
    this.#busy = new Busy(host.clock);
    this.#typist = new Typist(host.clock);
    this.#screen = new Screen((bytes) => host.show(bytes));
    this.#quiet = new Timer(host.clock);
    this.#keySettle = new Timer(host.clock);
    this.#diagnosis = new Timer(host.clock);
    this.#quotation = new Timer(host.clock);
  }

  get lineState(): LineState {
    const { running, line, ahead } = this.#typist;
    const where = this.#where;
    if (this.#inquiry) return { kind: 'engaged' };
    if (where.atLogin) return { kind: 'login' };
    if (!where.standing && asksForPassword(asShown(this.#tail))) return { kind: 'question', secret: true };
    if (running) return { kind: 'running', command: running.transcript?.command.split(' ', 2).join(' ') ?? '' };
    if (this.#busy.kind) return { kind: 'unknown', problem: this.#busy.problem };
    if (!where.standing) return { kind: 'unknown', problem: this.#trouble };
    if (ahead.length > 0) return { kind: 'running', command: '' };
    if (!line.empty || this.#keySettle.running) return { kind: 'typing' };
    if (this.#outOfStep || asShown(this.#tail).trim() !== '') return { kind: 'unknown' };
    return where.nested
      ? { kind: 'away', reason: `the terminal is logged in to node ${where.nested}` }
      : { kind: 'idle' };
  }

  get pendingLines(): string[] {
    const recalled = this.#typist.line.uncertain ? asShown(this.#tail) : '';
    return [this.#inquiry?.transcript.line ?? '', recalled, ...this.#typist.pendingLines];
  }

  start(newLink = false): void {
    this.#dirty ||= newLink;
    this.#outOfStep ||= this.#where.nested !== undefined;
    this.#lookForPrompt();
    this.#quiet.start(LISTEN_MS, () => this.#nudge());
    this.host.changed();
  }

  stop(problem: Problem): void {
    this.#dirty ||= this.#inquiry !== undefined || !this.#typist.line.empty;
    this.#inquiry?.end(problem, false);
    if (problem.kind === 'lent') this.#busy.end();
    this.#typist.forget();
    this.#where.standing = false;
    this.#hidingLateReply = false;
    this.#tail = '';
    for (const timer of [this.#quiet, this.#keySettle, this.#diagnosis, this.#quotation]) timer.stop();
  }

  receive(bytes: Uint8Array): void {
    const text = textOf(bytes);
    if (this.#heard.length < 256) this.#heard += text.slice(0, 256);
    this.#quotation.stop();
    this.#busy.prolong();
    for (const [piece] of text.matchAll(/[^\r\n]*[\r\n]|[^\r\n]+/g)) this.#take(piece);
    if (showsBoot(this.#tail)) this.#booting();
    this.#inquiry?.heard(asShown(this.#tail));
    if (this.#strayAtLogin && asksForPassword(asShown(this.#tail))) {
      this.#strayAtLogin = false;
      this.host.write(bytesOf(BREAK));
    }
    this.#settle();
  }

  type(bytes: Uint8Array): void {
    const where = this.#where;
    const typist = this.#typist;
    if (this.#hidingLateReply) this.#screen.resumeAt(where.standing ? (where.prompt?.text ?? '') : this.#tail);
    this.#hidingLateReply = false;
    this.#strayAtLogin = false;
    const clearing = this.#dirty ? CLEAR_LINE : '';
    this.#dirty = false;
    if (bytes[0] === 0x20) this.#screen.expectSpace();
    for (const key of textOf(bytes)) {
      const answering = this.lineState.kind === 'question';
      const line = typist.line.press(key);
      if (line === undefined || answering) continue;
      if (!where.standing || typist.ahead.length > 0) typist.queue(line);
      else typist.begin(where.atShell ? line : '', where.node);
      if (typist.running) where.standing = false;
    }
    this.#keySettle.start(LISTEN_MS, () => this.#settle());
    this.host.write(bytesOf(clearing + textOf(bytes)));
    this.#settle();
  }

  request(request: Request): Promise<Reply> {
    const where = this.#where;
    const unaddressed = request.node === undefined && splitAddress(request.line).node === undefined;
    const escapesDna = unaddressed && !request.asTyped && where.redirectedTo !== undefined;
    const address = escapesDna ? where.ownAddress : request.node;
    const line = address === undefined ? request.line : `@${address} ${request.line}`;
    const transcript = new Transcript(line, where.node, this.host.clock.now());
    if (escapesDna && address === undefined) {
      return Promise.resolve({ ...transcript.reply(redirected(where.redirectedTo)), node: undefined });
    }
    return new Promise((resolve) => {
      this.#inquire(request, transcript, (reply) => resolve(escapesDna ? { ...reply, node: where.nested } : reply));
    });
  }

  #inquire(request: Request, transcript: Transcript, done: (reply: Reply) => void, answer?: RegExp): void {
    const { atLogin } = this.#where;
    const effect = request.followsRestart ? 'writes' : this.#effectOf(transcript.command);
    const end = (reply: Reply, inStep: boolean): void => {
      this.#inquiry = undefined;
      if (transcript.echoed) this.#echoes = true;
      else if (!reply.error && !atLogin) this.#echoes = false;
      this.#strayAtLogin = reply.error?.kind === 'logged-out' && !transcript.echoed;
      this.#outOfStep = !inStep;
      this.#hidingLateReply = !inStep && !request.visible;
      if (reply.error?.kind === 'timeout') this.#lookForPrompt();
      else if (inStep && !request.visible) this.#resume(reply, transcript);
      const said = transcript.lines.length > 0 || asShown(this.#tail).trim() !== '';
      const arrived = transcript.echoed || this.#echoes !== true;
      if (!inStep && arrived && !this.#where.standing && !this.#busy.kind && effect !== 'reads')
        this.#busy.begin('working', said ? WORK_MS : SILENT_WORK_MS);
      this.#learn(reply, transcript, effect);
      done(reply);
      this.#settle();
    };
    const write = (text: string): void => this.host.write(bytesOf(text));
    if (this.#dirty || !this.#typist.line.empty) this.#clearLine();
    this.#typist.forget();
    this.#strayAtLogin = false;
    this.#quiet.stop();
    this.#where.standing = false;
    this.#inquiry = new Inquiry(
      request,
      transcript,
      { ...this.host, write, echoes: this.#echoes, interruptible: effect === 'reads', end },
      atLogin,
      answer,
    );
    this.#inquiry.send();
  }

  /** Gives the terminal back, with whatever the device said that was not an answer to us. */
  #resume({ error, lines }: Reply, { early }: Transcript): void {
    const unasked = this.#hidingLateReply || this.#probes > 0 ? [] : early;
    for (const line of error?.kind === 'logged-out' ? [...early, ...lines] : unasked) this.#screen.interject(line);
    this.#screen.resumeAt(this.#where.prompt?.text ?? '');
  }

  get #hiding(): boolean {
    return this.#inquiry ? !this.#inquiry.request.visible : this.#hidingLateReply;
  }

  get #command(): string | undefined {
    return (this.#inquiry ?? this.#typist.running)?.transcript?.command;
  }

  /** Takes one line with its line end, or the start of one. */
  #take(piece: string, quiet = false): void {
    const hidden = this.#hiding;
    if (!hidden) this.#screen.pass(piece);
    const repeated = piece !== '' && piece === this.#restOfLineEnd;
    this.#restOfLineEnd = repeated ? '' : piece.endsWith('\r') ? '\n' : piece.endsWith('\n') ? '\r' : '';
    if (repeated) return;
    const body = this.#restOfLineEnd ? piece.slice(0, -1) : piece;
    const ended = body.length < piece.length || this.#tail.length > MAX_LINE_LENGTH;
    this.#tail += body;

    const prompt = this.#promptInTail(ended, quiet);
    if (prompt) {
      this.#tail = this.#tail.slice(this.#tail.indexOf(prompt.text) + prompt.text.length);
      if (!hidden && !ended && this.#tail === '') this.#screen.promptPassed(prompt.text);
      this.#prompted(prompt);
      if (hidden && !this.#hiding) this.#screen.pass(this.#tail + piece.slice(body.length));
    }
    if (!ended) return;

    const raw = this.#tail;
    const at = eventAt(raw);
    // What stood before an event goes on after it.
    this.#tail = at > 0 ? raw.slice(0, at) : '';
    if (at >= 0) this.#event(asShown(raw.slice(at)));
    else if (asShown(raw).trim() !== '') this.#line(asShown(raw), raw);
  }

  #promptInTail(ended: boolean, quiet: boolean): Prompt | undefined {
    if (!ended) this.#where.learnPrompt(this.#tail, this.#command);
    const start = this.#tail.replace(/^(?:\x1b\[[\d;?]*[A-Za-z]|[\x00-\x1a ]|\^C)+/, '');
    const prompt = promptAt(start, this.#where.learnedPrompt);
    if (!prompt || !this.#inquiry?.transcript.echoed) return prompt;
    // Inside a reply, a prompt with other text after it is a quotation, as in INF's examples.
    const rest = start.slice(prompt.text.length);
    if (!EVENT.startsWith(rest.slice(0, EVENT.length))) return undefined;
    if (quiet || rest.startsWith(EVENT) || !quotesPrompts(this.#command ?? '')) return prompt;
    this.#quotation.start(QUOTATION_MS, () => {
      this.#take('', true);
      this.#settle();
    });
    return undefined;
  }

  #prompted(prompt: Prompt): void {
    const where = this.#where;
    const typist = this.#typist;
    if (prompt.kind === 'login' || this.host.clock.now() >= this.#upAfter) this.#busy.end();
    // An event may be followed by the prompt alone, whatever the line holds.
    this.#dirty &&= this.#heard.includes(EVENT);
    this.#cancelled = false;
    const loggedIn = where.prompt?.kind === 'login' && prompt.kind === 'shell' && !where.nested;
    where.prompt = prompt;
    where.standing = true;
    this.#trouble = undefined;
    this.#diagnosis.stop();
    this.#keySettle.stop();
    if (this.#inquiry) {
      this.#inquiry.prompt(prompt);
    } else {
      const transcript = typist.finish(this.#echoes === true);
      if (transcript) this.#answered(transcript);
      if (prompt.kind === 'login') this.#atLogin(prompt);
      else if (typist.line.text.endsWith('---')) this.#escaped();
    }
    if (loggedIn) this.host.restarted();
  }

  #answered(transcript: Transcript): void {
    if (transcript.echoed) this.#echoes = true;
    const reply = transcript.reply();
    this.#learn(reply, transcript);
    this.host.typed(reply);
  }

  #effectOf(command: string): Effect {
    if (reboots(command)) return 'restarts';
    return /^GET\b/i.test(command) ? 'reads' : (this.host.effectOf?.(command) ?? 'writes');
  }

  #booting(): void {
    this.#upAfter = 0;
    this.#busy.begin('restarting', REBOOT_MS);
  }

  #learn(reply: Reply, { lines }: Transcript, effect = this.#effectOf(reply.command)): void {
    this.#where.learn(reply);
    const rebooting = effect === 'restarts' && reply.node === undefined && reply.error?.kind !== 'ERROR';
    if (!rebooting || this.#where.atLogin || (this.#where.standing && lines.some(showsBoot))) return;
    this.#busy.begin('restarting', Math.max(REBOOT_MS, this.#busy.leftMs));
    this.#upAfter = this.host.clock.now() + GOING_DOWN_MS;
  }

  #atLogin(prompt: Prompt): void {
    if (this.#hidingLateReply) this.#screen.resumeAt(prompt.text);
    this.#hidingLateReply = false;
    this.#outOfStep = false;
    this.#typist.ahead = [];
  }

  /** Three dashes leave ACCESS MODEM and ACCESS NODE (7.25, 11.6.7). */
  #escaped(): void {
    this.#typist.forget();
    this.#outOfStep = true;
  }

  #event(line: string): void {
    if (this.#hiding) this.#screen.interject(line);
    (this.#inquiry ?? this.#typist.running)?.transcript?.events.push(line);
    this.host.unsolicited(line);
  }

  #line(line: string, raw: string): void {
    const where = this.#where;
    const typist = this.#typist;
    if (showsBoot(line)) this.#booting();
    if (where.follow(line, this.#command)) this.host.restarted();
    if (this.#inquiry) {
      where.standing &&= !this.#inquiry.transcript.echoed;
      this.#inquiry.line(line);
    } else if (typist.running) {
      typist.hear(line, raw);
    } else if (where.standing && !(where.atShell && typist.explains(line, where.node))) {
      this.#lookForPrompt();
    }
    if (typist.running) where.standing = false;
  }

  #lookForPrompt(): void {
    this.#where.standing = false;
    this.#heard = '';
    this.#nudged = false;
    this.#diagnosis.start(DIAGNOSE_MS, () => {
      this.#trouble = diagnoseSilence(this.#heard);
      this.host.changed();
    });
  }

  /** After anything has happened: decides what to do if nothing else does. */
  #settle(): void {
    this.#screen.flush();
    this.#quiet.stop();
    const { running, line, ahead } = this.#typist;
    const { atShell, standing } = this.#where;
    const untouched = !this.#inquiry && !running && line.empty && !this.#keySettle.running;
    const tail = asShown(this.#tail).trim();
    if (untouched && !standing && receiverWaits(this.#heard) && !this.#cancelled) {
      this.#busy.end();
      this.#quiet.start(0, () => this.#cancelTransfer());
    } else if (untouched && this.#busy.kind) {
      this.#quiet.start(this.#busy.leftMs, () => this.#nudge());
    } else if (untouched && atShell && tail === '') {
      if (ahead.length > 0) this.#quiet.start(QUIET_MS, () => this.#dropAhead());
      else if (this.#outOfStep) this.#quiet.start(0, () => this.#probe());
    } else if (untouched && atShell) {
      this.#quiet.start(QUIET_MS, () => this.#nudge(CLEAR_LINE));
    } else if (untouched && !standing && ahead.length === 0 && !this.#nudged && !/[:?\]]$/.test(tail)) {
      this.#quiet.start(this.#outOfStep || !this.#where.prompt ? QUIET_MS : STRAY_QUIET_MS, () => this.#nudge());
    } else if (untouched && !standing && ahead.length === 0 && this.#heard.trim() === '') {
      // Only its echo came back: a console server's own pty takes keys that arrive before it has opened its port.
      this.#quiet.start(STRAY_QUIET_MS, () => this.#nudge());
    }
    this.host.changed();
  }

  /** Lines typed ahead that never came back as commands: a menu took them, or they are running unseen. */
  #dropAhead(): void {
    this.#outOfStep ||= this.#typist.ahead.some((line) => line !== '');
    this.#typist.ahead = [];
    this.#settle();
  }

  /** A bare carriage return draws a prompt. It is repeated only while nothing but its echo is heard. */
  #nudge(keys = CLEAR_LINE): void {
    if (this.#busy.kind) {
      this.#settle();
      return;
    }
    const first = this.#dirty && !this.#cancelled;
    if (first) this.#quiet.start(QUIET_MS, () => this.#cancelTransfer());
    else this.#quiet.start(STRAY_QUIET_MS, () => this.#nudge());
    this.#nudged = true;
    this.#dirty = false;
    this.host.write(bytesOf(`${keys}\r`));
  }

  #cancelTransfer(): void {
    this.#cancelled = true;
    this.#lookForPrompt();
    this.#nudge(CANCEL_TRANSFER + CLEAR_LINE);
  }

  #clearLine(): void {
    this.#dirty = false;
    this.host.write(bytesOf(CLEAR_LINE));
  }

  #probe(): void {
    const { line, answer } = PROBES[this.#probes++ % PROBES.length] ?? PROBES[0];
    const transcript = new Transcript(line, this.#where.node, this.host.clock.now());
    const done = (): void => {
      if (!this.#outOfStep) this.#probes = 0;
    };
    this.#inquire({ line, timeoutMs: 2 * QUIET_MS }, transcript, done, answer);
    this.host.changed();
  }
}

function redirected(node: string | undefined): Problem {
  return {
    kind: 'redirected',
    message: `SET DNA sends every command to node ${node}, and this controller's own address is not known yet.`,
    next: 'Type SET DNA in the terminal.',
  };
}
