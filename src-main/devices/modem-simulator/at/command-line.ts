import { type Clock, Timer } from '#shared/clock';
import { type DataPeer, type ProtocolInput, type Reaction, Refusal, type Step } from './answer';
import type { Commands } from './commands';
import { type Call, parseCommands } from './syntax';

type Mode =
  | { kind: 'command' }
  | { kind: 'off' }
  | { kind: 'busy'; abortable: boolean }
  | { kind: 'protocol'; take: ProtocolInput }
  | Extract<Step, { kind: 'prompt' | 'counted' | 'connect' }>;

/** One-shot misbehaviour, spent on the next command. */
export interface Mischief {
  lateMs?: number;
  interruption?: string;
}

/** What the lines of one device share. */
interface SharedDevice extends Pick<Commands, 'stored' | 'answer'> {
  readonly clock: Clock;
  readonly mischief: Mischief;
  /** Runs a handler, whose output then goes to `line`. */
  serve(line: CommandLine, handler: () => Reaction): Reaction;
}

const MAX_INPUT_BYTES = 16_384;
const MAX_HELD_REPORTS = 100;
const GUARD_MS = 1000;
const CTRL_Z = '\x1a';
const ESCAPE = '\x1b';
const RESULT_NUMBERS: Record<string, number> = {
  OK: 0,
  CONNECT: 1,
  RING: 2,
  'NO CARRIER': 3,
  ERROR: 4,
  BUSY: 7,
  'NO ANSWER': 8,
};

/** One V.250 interpreter: that of the cable, or of one channel of the multiplexer. */
export class CommandLine {
  #mode: Mode = { kind: 'command' };
  #typed = '';
  #typedAhead = '';
  #lastLine = '';
  #chain: Call[] = [];
  #heldReports: string[] = [];
  #lastDataAt = 0;
  readonly #timer: Timer;

  constructor(
    private readonly device: SharedDevice,
    /** Bytes as they are, with no framing. */
    readonly write: (text: string) => void,
  ) {
    this.#timer = new Timer(device.clock);
  }

  get idle(): boolean {
    return this.#mode.kind === 'command';
  }

  /** The far end, while the line is in data mode. */
  get peer(): DataPeer | undefined {
    return this.#mode.kind === 'connect' ? this.#mode.peer : undefined;
  }

  print(...lines: string[]): void {
    const end = this.#lineEnd;
    if (lines.length > 0) this.write((this.#on('V') ? end : '') + lines.join(end) + end);
  }

  report(...lines: string[]): void {
    if (this.#mode.kind === 'command') this.print(...lines);
    else if (this.#mode.kind !== 'off' && this.#heldReports.length < MAX_HELD_REPORTS)
      this.#heldReports.push(lines.join(this.#lineEnd));
  }

  hangUp(): void {
    if (this.#mode.kind === 'connect') this.#finish('NO CARRIER');
  }

  start(): void {
    this.#mode = { kind: 'command' };
  }

  stop(): void {
    this.#timer.stop();
    this.#mode = { kind: 'off' };
    this.#typed = '';
    this.#typedAhead = '';
    this.#heldReports = [];
  }

  #on(name: string): boolean {
    return this.device.stored(name).number() !== 0;
  }

  #character(register: string): string {
    return String.fromCharCode(this.device.stored(register).number());
  }

  get #lineEnd(): string {
    return this.#character('S3') + this.#character('S4');
  }

  receive(text: string): void {
    for (let rest = text; rest !== ''; ) rest = this.#take(rest);
  }

  /** Takes what belongs to the present mode, and returns the remainder. */
  #take(text: string): string {
    const mode = this.#mode;
    switch (mode.kind) {
      case 'off':
        return '';
      case 'command':
        return this.#takeLine(text);
      case 'busy':
        if (mode.abortable && text !== '\n') this.#finish('OK');
        else this.#typedAhead = (this.#typedAhead + text).slice(0, MAX_INPUT_BYTES);
        return '';
      case 'prompt':
        return this.#takePrompted(text, mode.next);
      case 'counted': {
        const wanted = mode.bytes - this.#typed.length;
        this.#typed += text.slice(0, wanted);
        if (text.length >= wanted) this.#submit(mode.next);
        return text.slice(wanted);
      }
      case 'connect':
        this.#takeData(text, mode.peer);
        return '';
      case 'protocol':
        return mode.take(text) ?? '';
    }
  }

  #edit(keys: string): void {
    const backspace = this.#character('S5');
    for (const key of keys) {
      if (key === backspace || key === '\x7f') this.#typed = this.#typed.slice(0, -1);
      else if (this.#typed.length < MAX_INPUT_BYTES) this.#typed += key;
    }
    if (this.#on('E')) this.write(keys);
  }

  #takeLine(text: string): string {
    const end = text.indexOf(this.#character('S3')) + 1;
    this.#edit(end ? text.slice(0, end) : text);
    const again = /^\s*a\/$/i.test(this.#typed);
    if (!end && !again) return '';
    const overflowed = this.#typed.length >= MAX_INPUT_BYTES;
    // Whatever comes before the prefix is noise (V.250 5.2.1).
    const body = again ? this.#lastLine : /AT(.*).$/is.exec(this.#typed)?.[1];
    this.#typed = '';
    if (body !== undefined) this.#execute(overflowed ? null : body);
    return end ? text.slice(end).replace(/^\n/, '') : '';
  }

  #takePrompted(text: string, next: (text: string) => Reaction): string {
    const end = text.search(/[\r\x1a\x1b]/);
    this.#edit(end < 0 ? text : text.slice(0, end));
    if (end < 0) return '';
    if (text[end] === CTRL_Z) {
      this.#submit(next);
    } else if (text[end] === ESCAPE) {
      this.#finish('OK');
    } else {
      this.#typed = `${this.#typed}\n`.slice(0, MAX_INPUT_BYTES);
      this.write(`${this.#lineEnd}> `);
    }
    return text.slice(end + 1);
  }

  /** `+++` is an escape only with a second of silence on both sides. Until then the pluses are held back. */
  #takeData(text: string, peer: DataPeer): void {
    const quiet = this.#typed !== '' || this.device.clock.now() - this.#lastDataAt >= GUARD_MS;
    this.#lastDataAt = this.device.clock.now();
    this.#typed += text;
    const pass = (): void => {
      const data = this.#typed;
      this.#typed = '';
      this.#timer.stop();
      peer.receive(data);
    };
    const escapeCall = (): void => {
      peer.escaped?.();
      this.#finish('OK');
    };
    if (quiet && '+++'.startsWith(this.#typed)) this.#timer.start(GUARD_MS, this.#typed === '+++' ? escapeCall : pass);
    else pass();
  }

  #submit(next: (text: string) => Reaction): void {
    const payload = this.#typed;
    this.#typed = '';
    this.#proceed(() => next(payload));
  }

  #execute(body: string | null): void {
    this.#lastLine = body ?? '';
    const calls = body === null ? null : parseCommands(body);
    this.#chain = calls ?? [];
    const start = (): void => {
      if (!calls) throw new Refusal();
    };
    const { lateMs } = this.device.mischief;
    delete this.device.mischief.lateMs;
    this.#proceed(lateMs ? () => ({ kind: 'later', ms: lateMs, abortable: false, next: start }) : start);
  }

  /** Takes one step, then the rest of the line's commands, until one has to wait. */
  #proceed(step: () => Reaction): void {
    this.#mode = { kind: 'busy', abortable: false };
    try {
      let answer = this.device.serve(this, step);
      while (typeof answer !== 'object' || Array.isArray(answer)) {
        this.print(...[answer ?? []].flat());
        const call = this.#chain.shift();
        answer = call ? this.device.serve(this, () => this.device.answer(call)) : { kind: 'final', result: 'OK' };
      }
      this.#enter(answer);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#finish(this.#wordsFor(error));
    }
  }

  #enter(step: Step): void {
    if (this.#mode.kind === 'off') return;
    if (step.kind === 'final') {
      this.#finish(step.result);
    } else if (step.kind === 'later') {
      this.#mode = { kind: 'busy', abortable: step.abortable };
      this.#timer.start(step.ms, () => this.#proceed(step.next));
    } else if (step.kind === 'protocol') {
      this.#result(step.result);
      this.#mode = { kind: 'protocol', take: step.start({ write: this.write, end: (result) => this.#finish(result) }) };
    } else {
      this.#mode = step;
      this.#lastDataAt = this.device.clock.now();
      if (step.kind === 'connect') this.#result('CONNECT');
      else if (step.kind === 'prompt' || step.prompt)
        this.write(this.#lineEnd + (step.kind === 'prompt' ? '> ' : step.prompt));
    }
  }

  #wordsFor({ reason }: Refusal): string {
    const style = this.device.stored('+CMEE').number();
    // +CMEE=0 silences only the equipment's errors, not the message service's (27.007 9.1).
    if (!reason || (style === 0 && reason.family === 'CME')) return 'ERROR';
    return `+${reason.family} ERROR: ${style === 2 ? reason.words : reason.code}`;
  }

  #result(result: string): void {
    if (this.#on('Q')) return;
    const number = RESULT_NUMBERS[result];
    if (this.#on('V') || number === undefined) this.print(result);
    else this.write(number + this.#character('S3'));
  }

  #finish(result: string | null): void {
    if (this.#mode.kind === 'off') return;
    this.#timer.stop();
    if (this.device.mischief.interruption) this.print(this.device.mischief.interruption);
    delete this.device.mischief.interruption;
    if (result !== null) this.#result(result);
    this.#mode = { kind: 'command' };
    this.#typed = '';
    for (const report of this.#heldReports.splice(0)) this.print(report);
    const typedAhead = this.#typedAhead;
    this.#typedAhead = '';
    this.receive(typedAhead);
  }
}
