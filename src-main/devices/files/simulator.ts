// The simulator that a file's transcripts make: a shell of its own, or its family's simulator with their replies.
import { bytesOf, textOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import { Emitter, type Undo } from '#shared/emitter';
import type { Link } from '../../links/link';
import type { Device } from '../device';
import type { Control, Simulator, SimulatorOptions } from '../simulator';
import type { Description } from './description';
import { Playback } from './playback';
import type { ModeSpec, ShellSpec } from './schema';

export const SIMULATED_PASSWORD = 'demo';
const MAX_LINE_LENGTH = 1024;
const RESTART_MS = 3000;
/** By then a family's simulator has given all of its own answer to a command that it does not know. */
const FAMILY_DONE_MS = 60;

const printed = (lines: readonly string[]): string => lines.map((line) => `${line}\r\n`).join('');

function edited(line: string, key: string): string {
  if (key === '\b' || key === '\x7f') return line.slice(0, -1);
  if (key === '\x15' || key === '\x03') return '';
  return key >= ' ' ? (line + key).slice(0, MAX_LINE_LENGTH) : line;
}

type Place =
  | { at: 'prompt'; mode: ModeSpec | undefined }
  | { at: 'login' }
  /** `to` is where the right password leads, and `back` a wrong one. */
  | { at: 'password'; to: Place; back: Place };

export class ShellSimulator implements Simulator {
  readonly controls: Control[];
  readonly #playback: Playback;
  readonly #said = new Emitter<string>();
  readonly #restart: Timer;
  #place: Place;
  #line = '';
  #lastLine = '';

  constructor(
    private readonly description: Description,
    private readonly shell: ShellSpec,
    { clock, loggedIn }: SimulatorOptions,
  ) {
    this.#playback = new Playback(description);
    this.controls = this.#playback.controls;
    this.#restart = new Timer(clock);
    this.#place = shell.login && !loggedIn ? { at: 'login' } : this.#start;
  }

  attach(link: Link): Undo {
    const undo = [
      this.#said.on((text) => link.write(bytesOf(text))),
      link.received.on((bytes) => {
        const said = [...textOf(bytes)].map((key) => (this.#restart.running ? '' : this.#press(key))).join('');
        if (said) this.#said.emit(said);
      }),
    ];
    return () => undo.map((each) => each());
  }

  stop(): void {
    this.#restart.stop();
  }

  get #start(): Place {
    return { at: 'prompt', mode: this.shell.modes.find(({ enter }) => !enter) };
  }

  get #prompt(): string {
    const place = this.#place;
    return (
      (place.at === 'prompt' ? place.mode : place.at === 'login' ? this.shell.login : undefined)?.prompt ?? 'Password: '
    );
  }

  /** Answers with what the device prints. */
  #press(key: string): string {
    const before = this.#line;
    this.#line = key === '\r' ? '' : edited(before, key);
    if (key === '\x03' && this.#place.at === 'password') this.#place = this.#place.back;
    if (key === '\x03') return `^C\r\n${this.#prompt}`;
    if (key === '\r') return `\r\n${printed(this.#enter(before))}${this.#restart.running ? '' : this.#prompt}`;
    if (this.#place.at === 'password') return '';
    return this.#line.length > before.length ? key : '\b \b'.repeat(before.length - this.#line.length);
  }

  #enter(typed: string): string[] {
    const place = this.#place;
    if (place.at === 'password') {
      this.#place = typed === SIMULATED_PASSWORD ? place.to : place.back;
      return typed === SIMULATED_PASSWORD ? [] : ['Password incorrect'];
    }
    if (place.at === 'login') {
      if (typed !== '') this.#place = { at: 'password', to: this.#start, back: place };
      return [];
    }
    const line = (typed === '' && this.shell.emptyLineRepeats ? this.#lastLine : typed).trim();
    this.#lastLine = line;
    const { command } = this.description.match(line) ?? {};
    const spelt = command?.line ?? line;
    const { modes } = this.shell;
    const entered = modes.find(({ enter }) => enter?.command === spelt && enter.from === place.mode?.name);
    const mode = spelt === place.mode?.leave ? modes.find(({ name }) => name === place.mode?.enter?.from) : entered;
    if (mode)
      this.#place = entered?.password
        ? { at: 'password', to: { at: 'prompt', mode }, back: place }
        : { at: 'prompt', mode };
    if (mode || line === '') return [];
    if (command?.spec.mode && command.spec.mode !== place.mode?.name) return this.#playback.answer('?').lines;
    if (command?.form.restarts) {
      this.#place = this.#start;
      this.#restart.start(RESTART_MS, () => this.#said.emit(`\r\n${this.#prompt}`));
    }
    return this.#playback.answer(line).lines;
  }
}

/** The family's simulator hears every line. Where one is the file's, its answer is replaced, less its echo and prompt. */
export function extendSimulator(description: Description, family: Device, options: SimulatorOptions): Simulator {
  const playback = new Playback(description);
  const base = family.simulators[0]?.create(options);
  const isModem = family.recognise?.by === 'at';

  function attach(link: Link): Undo {
    const timer = new Timer(options.clock);
    let typed = '';
    let held: string | undefined;
    const replace = (line: string): void => {
      const { lines, refused } = playback.answer(line);
      const [, echo = '', prompt = ''] = /^([^\r\n]*)(?:.*[\r\n])?(.*)$/s.exec(held ?? '') ?? [];
      const result = refused ? (lines.length > 0 ? [] : ['ERROR']) : lines.at(-1) === 'OK' ? [] : ['OK'];
      held = undefined;
      link.write(
        bytesOf(`${echo}${isModem ? '\r' : ''}\r\n${printed([...lines, ...(isModem ? result : [])])}${prompt}`),
      );
    };
    const stopHearing = link.received.on((bytes) => {
      for (const key of textOf(bytes)) {
        const line = typed;
        typed = key === '\r' ? '' : edited(typed, key);
        if (key !== '\r' || !playback.knows(line)) continue;
        held = '';
        timer.start(FAMILY_DONE_MS, () => replace(line));
      }
    });
    const write = (bytes: Uint8Array): void => {
      if (held === undefined) link.write(bytes);
      else held += textOf(bytes);
    };
    const { received, closed, control } = link;
    const detach = base?.attach({
      received,
      closed,
      control,
      write,
      drain: () => link.drain(),
      close: () => link.close(),
    });
    return () => [stopHearing(), timer.stop(), detach?.()];
  }

  return { attach, controls: [...(base?.controls ?? []), ...playback.controls], stop: () => base?.stop() };
}
