import { bytesOf, textOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import type { LineState } from '#shared/exchange';
import { isRefusal, type Problem } from '#shared/problem';
import type { Effect, Engine, EngineHost, Reply, Request } from '../engine';
import { asShown, Grammar, type Prompt } from './grammar';
import { CTRL_C, Inquiry } from './inquiry';
import { sendInMode } from './modes';
import type { Mode, Platform } from './platform';
import { Position } from './position';
import { Reader } from './reader';
import { LISTEN_MS, QUIET_MS, Recovery } from './recovery';
import { Screen } from './screen';
import { Transcript } from './transcript';
import { Typist } from './typist';

/** Whose text comes next, as far as our own commands go. */
type Turn =
  | { kind: 'in-step' }
  | { kind: 'asking'; inquiry: Inquiry }
  /** A reply may still be on its way: nothing more is asked until a probe has come back. */
  | { kind: 'late'; hidden: boolean }
  /** A command of ours crossed a logout on the wire, and will be taken for a user name. */
  | { kind: 'crossed-logout' };

const IN_STEP: Turn = { kind: 'in-step' };
const CUT_SHORT: Problem = {
  kind: 'doubtful',
  message: 'The reply went on after what looked like the prompt, so part of it is missing.',
  next: 'Type the command in the terminal to see all of it.',
};

/** A command shell that ends each reply with a prompt. */
export class PromptEngine implements Engine {
  readonly #where: Position;
  readonly #grammar: Grammar;
  readonly #typist: Typist;
  readonly #screen: Screen;
  readonly #reader: Reader;
  readonly #recovery: Recovery;
  readonly #quiet: Timer;
  readonly #keySettle: Timer;
  #turn: Turn = IN_STEP;
  /** Undefined until the device has shown it. */
  #echoes: boolean | undefined;
  /** Since we were last in step. */
  #probes = 0;
  #prompts = 0;
  /** The mode in which our last command left the device, until the person enters a line. */
  #ledTo: Mode | undefined;

  constructor(
    private readonly host: EngineHost,
    shell: Platform | Position,
  ) {
    const { clock } = host;
    this.#where = shell instanceof Position ? shell : new Position(new Grammar(shell));
    this.#grammar = this.#where.grammar;
    this.#typist = new Typist(clock, this.#grammar);
    this.#screen = new Screen((bytes) => host.show(bytes));
    this.#recovery = new Recovery(clock, this.#where, () => host.changed());
    this.#quiet = new Timer(clock);
    this.#keySettle = new Timer(clock);
    this.#reader = new Reader(clock, this.#where, this.#screen, {
      hiding: () => this.#hiding,
      command: () => this.#transcript?.command,
      inReply: () => this.#inquiry?.transcript.echoed ?? this.#typist.mayQuotePrompt,
      line: (line, raw) => this.#line(line, raw),
      event: (line) => this.#event(line),
      prompt: (prompt) => this.#prompted(prompt),
      settled: () => this.#settle(),
    });
  }

  get lineState(): LineState {
    const { running, line, ahead } = this.#typist;
    const { atLogin, standing, pauses } = this.#where;
    const { busy, trouble } = this.#recovery;
    if (this.#inquiry) return { kind: 'engaged' };
    if (atLogin) return { kind: 'login' };
    if (this.#atPasswordLogin) return { kind: 'question', secret: true, isLogin: true };
    if (!standing && this.#grammar.asksForPassword(this.#reader.unended)) return { kind: 'question', secret: true };
    if (running) return { kind: 'running', command: running.transcript?.command.split(' ', 2).join(' ') ?? '' };
    if (busy || !standing) return { kind: 'unknown', problem: busy ?? trouble };
    if (ahead.length > 0) return { kind: 'running', command: '' };
    if (!line.empty || this.#keySettle.running) return { kind: 'typing' };
    if (this.#turn.kind === 'late' || this.#reader.unended !== '') return { kind: 'unknown' };
    if (!pauses) return { kind: 'idle' };
    return { kind: 'away', reason: pauses, ...(this.#ledTo && this.#ledTo === this.#where.mode && { ledByJob: true }) };
  }

  get pendingLines(): string[] {
    const recalled = this.#typist.line.uncertain ? asShown(this.#reader.tail) : '';
    return [this.#inquiry?.transcript.line ?? '', recalled, ...this.#typist.pendingLines];
  }

  start(newLink = false): void {
    const recovery = this.#recovery;
    recovery.dirty ||= newLink;
    if (this.#where.nested !== undefined) this.#turn = { kind: 'late', hidden: false };
    recovery.lookForPrompt();
    this.#quiet.start(LISTEN_MS, () => this.#press(recovery.busy ? '' : recovery.askForPrompt()));
    this.host.changed();
  }

  stop(problem: Problem): void {
    this.#recovery.dirty ||= this.#inquiry !== undefined || !this.#typist.line.empty;
    this.#inquiry?.end(problem, false);
    this.#typist.forget();
    this.#where.standing = false;
    if (this.#turn.kind === 'late') this.#turn.hidden = false;
    this.#reader.reset();
    this.#recovery.stop(problem.kind === 'lent');
    this.#quiet.stop();
    this.#keySettle.stop();
  }

  receive(bytes: Uint8Array): void {
    const reader = this.#reader;
    const { pager, interrupt = CTRL_C } = this.#grammar.platform;
    this.#recovery.heard(textOf(bytes));
    reader.read(textOf(bytes));
    if (!this.#where.standing) this.#recovery.read(reader.tail);
    if (pager && (this.#inquiry || this.#hiding) && reader.takePager()) this.#write(pager.key);
    this.#inquiry?.heard(reader.unended);
    if (this.#turn.kind === 'crossed-logout' && this.#grammar.asksForPassword(reader.unended)) {
      this.#turn = IN_STEP;
      this.#write(interrupt);
    }
    this.#settle();
  }

  type(bytes: Uint8Array): void {
    const where = this.#where;
    const typist = this.#typist;
    if (this.#hiding) this.#screen.resumeAt(where.standing ? (where.prompt?.text ?? '') : this.#reader.tail);
    this.#turn = this.#turn.kind === 'late' ? { kind: 'late', hidden: false } : IN_STEP;
    if (bytes[0] === 0x20) this.#screen.expectSpace();
    // A pager takes one key for itself.
    for (const key of textOf(bytes).slice(this.#reader.takePager() ? 1 : 0)) {
      const answering = this.lineState.kind === 'question';
      const line = typist.line.press(key);
      if (line === undefined || answering) continue;
      this.#ledTo = undefined;
      if (!where.standing || typist.ahead.length > 0) typist.queue(line);
      else typist.begin(where.atShell ? line : '', where.node);
      if (typist.running) where.standing = false;
    }
    this.#keySettle.start(LISTEN_MS, () => this.#settle());
    this.#press(this.#recovery.takeClearing() + textOf(bytes));
  }

  request(request: Request): Promise<Reply> {
    const send = (step: Request, done: (reply: Reply) => void): void => {
      const route = this.#where.route(step);
      const proved = (reply: Reply): void =>
        step.whole && !reply.error && this.#grammar.quotesPrompts(step.line)
          ? this.#proveWhole(reply, done)
          : done(reply);
      if ('line' in route) this.#inquire(step, route.line, (reply) => proved({ ...reply, ...route.mend }));
      else done({ ...this.#transcribe(step.line).reply(route.refusal), node: undefined });
    };
    return new Promise((resolve) => sendInMode(this.#where, send, request, this.host.clock.now(), resolve));
  }

  /** A reply that ended at a quoted prompt goes on, and its true prompt then comes before a probe's answer. */
  #proveWhole(reply: Reply, done: (reply: Reply) => void): void {
    const grammar = this.#grammar;
    const [first, second = first] = grammar.platform.probes;
    const { line, answer } = first.line === reply.command ? second : first;
    const before = this.#prompts;
    const judge = ({ error, lines }: Reply): void => {
      const alone = this.#prompts === before + 1 && !lines.some((each) => grammar.promptAt(each));
      const lost = error && !isRefusal(error) ? error : null;
      if (!alone && !lost) this.#turn = { kind: 'late', hidden: true };
      done({ ...reply, error: lost ?? (alone ? null : CUT_SHORT) });
    };
    // With no echo, only its answer tells the probe's reply from the rest of the last.
    this.#inquire({ line }, line, judge, this.#echoes === false ? answer : undefined);
  }

  get #inquiry(): Inquiry | undefined {
    return this.#turn.kind === 'asking' ? this.#turn.inquiry : undefined;
  }

  /** Before any prompt, so that the question cannot be a command's. */
  get #atPasswordLogin(): boolean {
    const { passwordOnly = false, password = '(?i)^password:$' } = this.#grammar.platform;
    return passwordOnly && !this.#where.prompt && this.#grammar.matches(password, this.#reader.unended);
  }

  get #transcript(): Transcript | undefined {
    return (this.#inquiry ?? this.#typist.running)?.transcript;
  }

  get #hiding(): boolean {
    const turn = this.#turn;
    return turn.kind === 'asking' ? !turn.inquiry.request.visible : turn.kind === 'late' && turn.hidden;
  }

  #transcribe(line: string): Transcript {
    return new Transcript(this.#grammar, line, this.#where.node, this.host.clock.now());
  }

  #inquire(request: Request, line: string, done: (reply: Reply) => void, answer?: string): void {
    const where = this.#where;
    const recovery = this.#recovery;
    const asked = this.#atPasswordLogin ? this.#reader.unended : undefined;
    const atLogin = where.atLogin || asked !== undefined;
    const transcript = this.#transcribe(line);
    const effect = request.followsRestart ? 'writes' : this.#effectOf(transcript.command);
    const end = (reply: Reply, inStep: boolean): void => {
      if (transcript.echoed) this.#echoes = true;
      else if (!reply.error && !atLogin) this.#echoes = false;
      if (!inStep) this.#turn = { kind: 'late', hidden: !request.visible };
      else this.#turn = reply.error?.kind === 'logged-out' && !transcript.echoed ? { kind: 'crossed-logout' } : IN_STEP;
      if (!inStep && (reply.error?.kind === 'timeout' || !where.standing)) {
        recovery.lookForPrompt();
        const arrived = transcript.echoed || this.#echoes !== true;
        if (arrived && effect !== 'reads' && answer === undefined)
          recovery.unfinished(transcript.lines.length > 0 || this.#reader.unended !== '');
      } else if (inStep && !request.visible) this.#resume(reply, transcript);
      where.learn(reply);
      this.#ledTo = where.mode?.pauses ? where.mode : undefined;
      recovery.answered(reply, effect);
      done(reply);
      this.#settle();
    };
    recovery.dirty ||= !this.#typist.line.empty;
    if (recovery.dirty) this.#write(recovery.takeClearing());
    this.#typist.forget();
    this.#quiet.stop();
    where.standing = false;
    const write = (text: string): void => this.#write(text);
    const known = { grammar: this.#grammar, echoes: this.#echoes, interruptible: effect === 'reads' };
    const inquiry = new Inquiry(request, transcript, { clock: this.host.clock, write, end, ...known }, atLogin, answer);
    this.#turn = { kind: 'asking', inquiry };
    inquiry.send(asked);
  }

  #effectOf(command: string): Effect {
    const grammar = this.#grammar;
    if (grammar.matches(grammar.platform.restarts, command)) return 'restarts';
    return grammar.matches(grammar.platform.reads, command) ? 'reads' : (this.host.effectOf?.(command) ?? 'writes');
  }

  /** Gives the terminal back, with whatever the device said that was not an answer to us. */
  #resume({ error, lines }: Reply, { early }: Transcript): void {
    const unasked = this.#probes > 0 ? [] : early;
    for (const line of error?.kind === 'logged-out' ? [...early, ...lines] : unasked) this.#screen.interject(line);
    this.#screen.resumeAt(this.#where.prompt?.text ?? '');
  }

  #prompted(prompt: Prompt): void {
    const where = this.#where;
    const typist = this.#typist;
    const loggedIn = where.prompt?.kind === 'login' && prompt.kind === 'shell' && !where.nested;
    this.#prompts++;
    where.prompt = prompt;
    where.standing = true;
    this.#recovery.prompted(prompt);
    this.#keySettle.stop();
    if (this.#inquiry) {
      this.#inquiry.prompt(prompt);
    } else {
      const transcript = typist.finish(this.#echoes === true);
      if (transcript) this.#typed(transcript);
      if (prompt.kind === 'login') {
        if (this.#hiding) this.#screen.resumeAt(prompt.text);
        if (this.#turn.kind === 'late') this.#turn = IN_STEP;
        typist.ahead = [];
      } else if (where.escapedBy(typist.line.text)) {
        typist.forget();
        this.#turn = { kind: 'late', hidden: false };
      }
    }
    if (loggedIn) this.host.restarted();
  }

  #typed(transcript: Transcript): void {
    if (transcript.echoed) this.#echoes = true;
    const reply = transcript.reply();
    this.#where.learn(reply);
    this.#recovery.answered(reply, this.#effectOf(reply.command));
    this.host.typed(reply);
  }

  #event(line: string): void {
    if (this.#hiding) this.#screen.interject(line);
    this.#transcript?.events.push(line);
    this.host.unsolicited(line);
  }

  #line(line: string, raw: string): void {
    const where = this.#where;
    const typist = this.#typist;
    if (where.follow(line, this.#transcript?.command)) this.host.restarted();
    if (this.#inquiry) {
      where.standing &&= !this.#inquiry.transcript.echoed;
      this.#inquiry.line(line);
    } else if (typist.running) {
      typist.hear(line, raw);
    } else if (where.standing && !(where.atShell && typist.explains(line, where.node))) {
      this.#recovery.lookForPrompt();
      this.#recovery.heard(raw);
    }
    if (typist.running) where.standing = false;
    if (!where.standing) this.#recovery.read(line);
  }

  /** After anything has happened: decides what to do if nothing else does. */
  #settle(): void {
    this.#screen.flush();
    this.#quiet.stop();
    const { running, line, ahead } = this.#typist;
    const { unended } = this.#reader;
    const late = this.#turn.kind === 'late';
    const untouched = !this.#inquiry && !running && line.empty && !this.#keySettle.running;
    if (untouched && this.#where.atShell && unended === '' && !this.#recovery.busy) {
      if (ahead.length > 0) this.#quiet.start(QUIET_MS, () => this.#dropAhead());
      else if (late) this.#quiet.start(0, () => this.#probe());
    } else if (untouched && (this.#where.atShell || ahead.length === 0)) {
      const plan = this.#recovery.plan(unended, late);
      if (plan) this.#quiet.start(plan.afterMs, () => this.#press(plan.keys()));
    }
    this.host.changed();
  }

  /** Lines typed ahead that never came back as commands: a menu took them, or they are running unseen. */
  #dropAhead(): void {
    if (this.#typist.ahead.some((line) => line !== '')) this.#turn = { kind: 'late', hidden: false };
    this.#typist.ahead = [];
    this.#settle();
  }

  #probe(): void {
    const { probes } = this.#grammar.platform;
    const { line, answer } = probes[this.#probes++ % probes.length] ?? probes[0];
    const done = (): void => {
      if (this.#turn.kind !== 'late') this.#probes = 0;
    };
    this.#inquire({ line, timeoutMs: 2 * QUIET_MS }, line, done, answer);
    this.host.changed();
  }

  #press(keys: string): void {
    this.#write(keys);
    this.#settle();
  }

  #write(text: string): void {
    if (text) this.host.write(bytesOf(text));
  }
}
