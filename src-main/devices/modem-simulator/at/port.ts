import { bytesOf, textOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import { Emitter, type Undo } from '#shared/emitter';
import type { Link } from '../../../links/link';
import type { DataPeer, Reaction } from './answer';
import { CommandLine, type Mischief } from './command-line';
import { Commands } from './commands';

const BOOT_MS = 1500;

/** The device's side of a V.250 line. It knows E, Q, V, Z, &F, S3 to S5 and +CMEE; a device declares the rest. */
export class AtPort extends Commands {
  /** Power is lost. Volatile settings and all that `after` had pending are gone. */
  readonly halted = new Emitter();
  /** Power is back, and commands are taken again. */
  readonly booted = new Emitter();
  mischief: Mischief = {};
  #link: Link | undefined;
  readonly #cable: CommandLine;
  /** Of the multiplexer. They share every setting. */
  #channels: CommandLine[] = [];
  #served: CommandLine | undefined;
  readonly #pending = new Set<Undo>();

  constructor(readonly clock: Clock) {
    super();
    this.#cable = new CommandLine(this, (text) => text !== '' && this.#link?.write(bytesOf(text)));
    this.setting('E', '(0,1)', '1');
    this.setting('Q', '(0,1)', '0');
    this.setting('V', '(0,1)', '1');
    this.setting('S3', '(0-127)', '13');
    this.setting('S4', '(0-127)', '10');
    this.setting('S5', '(0-127)', '8');
    this.setting('+CMEE', '(0-2)', '0');
    this.define({ Z: { run: () => this.reset('volatile') }, '&F': { run: () => this.reset('volatile') } });
  }

  attach(link: Link): Undo {
    this.#link = link;
    const undo = link.received.on((bytes) => this.#cable.receive(textOf(bytes)));
    return () => {
      undo();
      if (this.#link === link) this.#link = undefined;
    };
  }

  /** Another interpreter, for a channel of the multiplexer. */
  openChannel(write: (text: string) => void): { receive(text: string): void; close(): void } {
    const line = new CommandLine(this, write);
    this.#channels = [...this.#channels, line];
    const close = (): void => {
      line.stop();
      this.#channels = this.#channels.filter((other) => other !== line);
    };
    return { receive: (text) => line.receive(text), close };
  }

  serve(line: CommandLine, handler: () => Reaction): Reaction {
    this.#served = line;
    try {
      return handler();
    } finally {
      this.#served = undefined;
    }
  }

  /** Bytes as they are, with no framing: to the command being served, or else to the data call or the cable. */
  write(text: string): void {
    this.#speaking.write(text);
  }

  /** Information lines, now: for a command that prints before it waits or fails. */
  print(...lines: string[]): void {
    this.#speaking.print(...lines);
  }

  /** Unsolicited lines, on every line that is free. They wait while a command or a data call has each. */
  report(...lines: string[]): void {
    const free = this.#lines.filter(({ idle }) => idle);
    for (const line of free.length > 0 ? free : this.#lines.slice(-1)) line.report(...lines);
  }

  /** A timer that a restart cancels. */
  after(ms: number, run: () => void): Undo {
    const stop = this.clock.after(ms, () => {
      cancel();
      run();
    });
    const cancel = (): void => {
      this.#pending.delete(cancel);
      stop();
    };
    this.#pending.add(cancel);
    return cancel;
  }

  /** Whether a line is in data mode with this peer. */
  carries(peer: DataPeer): boolean {
    return this.#lines.some((line) => line.peer === peer);
  }

  /** The far end of the data call has gone. */
  hangUp(): void {
    for (const line of this.#lines) line.hangUp();
  }

  restart(bootMs: number = BOOT_MS): void {
    this.stop();
    this.reset('volatile');
    this.halted.emit();
    this.after(bootMs, () => {
      this.#cable.start();
      this.booted.emit();
    });
  }

  /** Switches off, until the next `restart`. */
  stop(): void {
    for (const cancel of this.#pending) cancel();
    for (const line of [this.#cable, ...this.#channels]) line.stop();
    this.#channels = [];
  }

  get #lines(): CommandLine[] {
    return this.#channels.length > 0 ? this.#channels : [this.#cable];
  }

  get #speaking(): CommandLine {
    return this.#served ?? this.#lines.find(({ peer }) => peer) ?? this.#cable;
  }
}
