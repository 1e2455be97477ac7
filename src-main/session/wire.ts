import type { Data, Exchange, LineState } from '#shared/exchange';
import type { Link } from '../links/link';
import type { Request } from '../protocols/engine';

export interface SendOptions extends Omit<Request, 'line'> {
  /** Borrows a reporting switch or puts it back. It is listed as the panels', whoever's reading caused it. */
  borrowing?: boolean;
}

/** The line as a poll or a job sees it. Each request waits its turn, behind the person. */
export interface Wire {
  /** How many bytes an exchange may take, echo and prompt included, for a key to wait under half a second. */
  readonly pieceBytes: number;
  /** A refusal, timeout or lost link comes back as the exchange's `error`. Throws only for bad input or a cancel. */
  send(line: string, options?: SendOptions): Promise<Exchange>;
  /** As `send`, but throws the error, and answers with the decoded reply (empty where there is none). */
  ask(line: string, options?: SendOptions): Promise<Data>;
  /** Keeps the line for several steps. `reason` completes "Paused: ...". Waits for the idle prompt unless `anywhere`. */
  hold<T>(reason: string, work: (wire: HeldWire) => Promise<T>, options?: { anywhere?: boolean }): Promise<T>;
  /** Changes our own end's rate, to follow a device that has changed its own. */
  setBaud(baud: number): Promise<void>;
}

/** The line while one job has it. Requests go out at any prompt: a login, a nested session. */
export interface HeldWire extends Wire {
  readonly lineState: LineState;
  /** Waits for a lineState, through reboots and reconnections. Throws `timeout`. */
  until(wanted: (lineState: LineState) => boolean, timeoutMs: number): Promise<LineState>;
  /**
   * Lends the bytes themselves, for a file transfer or another protocol. The engine hears nothing meanwhile, and
   * finds its place again afterwards. What arrives once `work` has stopped listening goes to the engine.
   */
  raw<T>(work: (link: Link) => Promise<T>): Promise<T>;
}
