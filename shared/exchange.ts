import type { Problem } from './problem';

/** A decoded reply. Keys carry their units (`rssiDbm`); null means unknown. */
export type Data = { [key: string]: unknown };

/** Who sent a command: the person at the terminal, a panel that polls, or a form, job or script. */
export type Origin = 'typed' | 'panel' | 'job';

/** One command and its answer. */
export interface Exchange {
  command: string;
  ok: boolean;
  lines: string[];
  data: Data | null;
  unsolicited: string[];
  error: Problem | null;
  origin: Origin;
  /** The node that answered, as it was addressed. Absent for the device on the cable. */
  node?: string;
  /** Laptop time, in milliseconds since 1970. */
  at: number;
  durationMs: number;
}

/** A line that the device sent unasked. */
export interface Report {
  line: string;
  data: Data | null;
  at: number;
}

/** A row of the Traffic view. Secrets are already masked. */
export type TrafficEntry =
  ({ type: 'exchange' } & Exchange) | ({ type: 'report' } & Report) | { type: 'note'; text: string; at: number };

/** Bytes as they crossed the link. Secrets are already masked. */
export interface WireChunk {
  direction: 'rx' | 'tx';
  bytes: Uint8Array;
  at: number;
}

/** Where the conversation stands. Panels may speak only while it is `idle`. */
export type LineState =
  | { kind: 'idle' }
  /** One of our own requests is on the wire; the person's keys wait for it. */
  | { kind: 'engaged' }
  | { kind: 'typing' }
  /** A typed command has not come back yet: a long reply, a menu, a trace. */
  | { kind: 'running'; command: string }
  | { kind: 'login' }
  | {
      kind: 'question';
      secret: boolean;
      /** It is a login that asks for no user name. */
      isLogin?: true;
    }
  /** The line leads elsewhere: a nested login, a data mode, a file transfer. `reason` completes "Paused: ...". */
  | {
      kind: 'away';
      reason: string;
      /** A command of a job led there, and its next may follow. Only the panels wait. */
      ledByJob?: true;
    }
  /** No prompt in sight. */
  | { kind: 'unknown'; problem?: Problem };

/** Why panels cannot use the line, as words to follow "Paused: ". Undefined when they can. */
export function pauseReason(lineState: LineState): string | undefined {
  switch (lineState.kind) {
    case 'idle':
    case 'engaged':
      return undefined;
    case 'typing':
      return 'a line is half typed';
    case 'running':
      return lineState.command ? `${lineState.command} is running` : 'the device is answering you';
    case 'login':
      return 'not logged in';
    case 'question':
      return lineState.secret ? 'the device is asking for a password' : 'the device is asking a question';
    case 'away':
      return lineState.reason;
    case 'unknown':
      return 'waiting for the device to answer';
  }
}
