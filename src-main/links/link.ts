import type { SFTPWrapper } from 'ssh2';
import { Emitter, type Source, type Undo } from '#shared/emitter';
import type { Problem } from '#shared/problem';
import type { LineSettings } from '#shared/profile';

/** Bytes both ways, whatever carries them. */
export interface Link {
  readonly received: Source<Uint8Array>;
  /** Fires once: with the cause when the link broke, with nothing after our own `close`. */
  readonly closed: Source<Problem | undefined>;
  /** Absent where there is no serial line to control, as on raw TCP. */
  readonly control?: LineControl;
  /** The other end can be gone with `closed` not firing. */
  readonly mayDieSilently?: boolean;
  /** Over SSH, a channel for files beside the terminal's. */
  readonly openSftp?: () => Promise<SFTPWrapper>;
  /** When bytes were last lost on their way to us, on a link that can tell. */
  readonly lostAt?: number;
  /** Never throws and never waits. After the link has closed, bytes are dropped. */
  write(bytes: Uint8Array): void;
  /** Resolves once all that was written has been handed on, or the link has closed. */
  drain(): Promise<void>;
  close(): Promise<void>;
}

export interface LineControl {
  readonly settings: LineSettings;
  configure(settings: Partial<LineSettings>): Promise<void>;
  setSignals(signals: { dtr?: boolean; rts?: boolean }): Promise<void>;
  /** Null where the port cannot tell, as on a pty. */
  readSignals(): Promise<{ cts: boolean; dsr: boolean; dcd: boolean } | null>;
  sendBreak(): Promise<void>;
}

/** `link`, with another account of why it closed. */
export function closingAs(link: Link, closed: Link['closed']): Link {
  return {
    received: link.received,
    closed,
    control: link.control,
    openSftp: link.openSftp,
    write: (bytes) => link.write(bytes),
    drain: () => link.drain(),
    close: () => link.close(),
  };
}

const KEPT_BYTES = 64 * 1024;

/** A link's `received`. It keeps what arrives while nobody listens, so a greeting is not lost between owners. */
export class Inbox extends Emitter<Uint8Array> {
  #kept: Uint8Array[] = [];
  #keptBytes = 0;

  override on(listener: (bytes: Uint8Array) => void): Undo {
    const undo = super.on(listener);
    if (this.#kept.length > 0) queueMicrotask(() => this.#flush());
    return undo;
  }

  override emit(bytes: Uint8Array): void {
    this.#flush();
    if (this.heard) {
      super.emit(bytes);
    } else if (this.#keptBytes < KEPT_BYTES) {
      this.#kept.push(bytes);
      this.#keptBytes += bytes.length;
    }
  }

  #flush(): void {
    while (this.heard && this.#kept.length > 0) {
      const bytes = this.#kept.shift() as Uint8Array;
      this.#keptBytes -= bytes.length;
      super.emit(bytes);
    }
  }
}
