import type { Clock } from '#shared/clock';
import type { LineState } from '#shared/exchange';
import type { Problem } from '#shared/problem';

/** One command of ours, on its way to the wire. */
export interface Request {
  line: string;
  /** How long the device may stay silent. Absent for the protocol's usual time. */
  timeoutMs?: number;
  /** The node to ask. Absent for the device on the cable, wherever the person has redirected their own typing. */
  node?: string;
  /** The shell's mode that it needs, by name. Absent for whichever the device is in. */
  mode?: string;
  /** With no `node`, goes wherever a typed line would: a script follows its own redirections. */
  asTyped?: boolean;
  /** Sent after the device's prompt for it. */
  payload?: Uint8Array;
  /** Answers a question that the command asks. With no answer, the command is broken off. */
  converse?: (question: string) => string | undefined | Promise<string | undefined>;
  /** Sees each reply line as it comes. */
  onLine?: (line: string) => void;
  /** Stops waiting, and breaks the command off where that can do no harm. */
  signal?: AbortSignal;
  /** The command starts work that ends in a restart. The caller follows that work, and sits the restart out itself. */
  followsRestart?: boolean;
  /** Proves, at the cost of one more question, that a prompt inside the reply has not cut it short. */
  whole?: boolean;
  /** Shown in the terminal as if typed. */
  visible?: boolean;
}

/** What came back, not yet decoded. */
export interface Reply {
  /** Without a node address. */
  command: string;
  node?: string;
  lines: string[];
  unsolicited: string[];
  error: Problem | null;
  startedAt: number;
}

/** What a command does to the device. One that `reads`, a trace included, is the only kind that may be interrupted. */
export type Effect = 'reads' | 'writes' | 'restarts';

/** All that an engine may do to the world. */
export interface EngineHost {
  readonly clock: Clock;
  write(bytes: Uint8Array): void;
  /** To the terminal. */
  show(bytes: Uint8Array): void;
  /** A command that the person typed has been answered. */
  typed(reply: Reply): void;
  /** A line that nobody asked for, whether or not a command was under way. */
  unsolicited(line: string): void;
  /** `lineState` may have changed. */
  changed(): void;
  /** The device rebooted, or a login began or ended: what was known of it may be stale. */
  restarted(): void;
  /** The device has changed its own rate. Nothing more is written until our end has followed. */
  followBaud?(baud: number): void;
  /** By the catalog. Without one, every command is taken to write. */
  effectOf?(command: string): Effect;
}

/**
 * One protocol: bytes in, exchanges out. The session decides who may write and when; the engine knows where the
 * conversation stands, and keeps our own requests off the terminal.
 */
export interface Engine {
  readonly lineState: LineState;
  /** Commands whose echo or reply may be on the wire now, a half-typed one included. For masking secrets. */
  readonly pendingLines: readonly string[];
  /**
   * The line is ours: newly opened, reopened, or handed back after raw use. Finds out where the device stands.
   * On a `newLink`, somebody else may have left a line half typed.
   */
  start(newLink?: boolean): void;
  /** The line is gone or lent out. Ends the request under way with `problem`, and stops all timers. */
  stop(problem: Problem): void;
  /** After `stop`: the device is known to be at its prompt, so what it was in the middle of is forgotten. */
  forget?(): void;
  receive(bytes: Uint8Array): void;
  /** Writes the person's keys, and follows what they mean. Never called while `engaged`. */
  type(bytes: Uint8Array): void;
  /** Turns `engaged` before it returns. Never rejects, and never sends anything twice. */
  request(request: Request): Promise<Reply>;
}
