// A saved log has only what the screen showed, so each protocol has a reader of its own beside its engine.
import type { Problem } from '#shared/problem';
import type { Reply } from '../engine';
import type { LogLine, Lookahead } from './lookahead';

export interface LoggedReply extends Reply {
  type: 'reply';
  /** The command with its node's address, where it was typed with one. */
  addressed?: string;
  /** The log does not show the command. It was worked out from the reply. */
  inferred?: boolean;
}

export type Logged =
  | LoggedReply
  | { type: 'report'; line: string; at: number }
  /** A line that is no part of any exchange. */
  | { type: 'unread'; text: string; number: number; at: number };

export const unread = ({ text, number, at }: LogLine): Logged => ({ type: 'unread', text, number, at });

/** Where a protocol's own text starts in a line, whatever a program has put before it. */
export interface LogMarks {
  command: RegExp;
  reply?: RegExp;
}

export interface LogReader {
  marks: LogMarks;
  /** The commands that change how later replies are decoded. */
  changesMeaning?: RegExp;
  /** Reads one recording. */
  read(lines: Lookahead): Iterable<Logged>;
}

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
