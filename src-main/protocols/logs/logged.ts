// A saved log has only what the screen showed, so each protocol has a reader of its own beside its engine.
import type { Problem } from '#shared/problem';
import type { Reply } from '../engine';

/** One line as it stood on another terminal's screen. */
export interface LogLine {
  text: string;
  /** Where the cursor stood, if backspaces had left it short of the end. */
  cursor?: number;
  /** When the line began, or the last time that the log gave before it. 0 where it has given none. */
  at: number;
  /** The first of a recording. A file that was appended to holds several. */
  opens?: boolean;
  /** The recording stops inside it. */
  cut?: boolean;
}

export interface LoggedReply extends Reply {
  type: 'reply';
  /** The command with its node's address, where it was typed with one. */
  addressed?: string;
  /** The log does not show the command. It was worked out from the reply. */
  inferred?: boolean;
}

export type Logged = LoggedReply | { type: 'report'; line: string; at: number };

/** Reads one recording. */
export type LogReader = (lines: readonly LogLine[]) => Iterable<Logged>;

export const UNFINISHED: Problem = {
  kind: 'unfinished',
  message: 'The log does not show the end of this reply.',
};

/** With local echo on as well as the device's own, each key shows twice. */
export function undoubled(typed: string): string {
  if (typed.length < 4) return typed;
  let single = '';
  for (let at = 0; at < typed.length; at += 2) {
    if (typed[at] !== typed[at + 1]) return typed;
    single += typed[at];
  }
  return single;
}
