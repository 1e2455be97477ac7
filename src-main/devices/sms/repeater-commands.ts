// Commands to an Axell controller by SMS (chapter 15). Only the acknowledgement's form is on record:
// `01-42-4711 00242 ACT ACK 00023`. Other commands are written the same way, one to a message.
import { parseAxellMessage } from './repeater-messages';

export const REPEATER_ID = '\\w\\w-\\w\\w-\\w{4}';
export const LAST_NUMBER = 99_999;
const HEADER = new RegExp(`^(${REPEATER_ID})\\s+(\\d{1,10})(?:\\s+|$)`);

export interface SmsCommand {
  repeaterId: string;
  /** Tells its reply from that of another. */
  number: number;
  line: string;
}

const padded = (number: number): string => String(number).padStart(5, '0');

export const acknowledgementOf = (event: number): string => `ACT ACK ${padded(event)}`;

/** No reply is given to an acknowledgement (6.23). */
export const isAnswered = (line: string): boolean => !/^(?:@\S+\s+)?ACT\s+ACK\b/i.test(line);

export function commandText({ repeaterId, number, line }: SmsCommand): string {
  return `${repeaterId} ${padded(number)} ${line}`;
}

/**
 * Which of the commands that wait, oldest first, a text answers, and with what. A reply may repeat the ID and the number,
 * and the command. One that repeats neither belongs to the oldest: a late reply is not the next command's.
 */
export function replyIn<Command extends SmsCommand>(
  message: string,
  waiting: readonly Command[],
): { command: Command; lines: string[] } | undefined {
  const text = message.trim();
  const [header = '', repeaterId, number] = HEADER.exec(text) ?? [];
  const body = text.slice(header.length);
  if (parseAxellMessage(text) || (header && /^(?:ALARM|STATE)\s+\d{6}\b/.test(body))) return undefined;
  const own = waiting.filter((each) => !header || each.repeaterId.toUpperCase() === repeaterId?.toUpperCase());
  const isRepeated = ({ line }: SmsCommand): boolean =>
    body.toUpperCase().startsWith(line.toUpperCase()) && /^(?:$|[\s:])/.test(body.slice(line.length));
  const command = header ? own.find((each) => each.number === Number(number)) : (own.find(isRepeated) ?? own[0]);
  if (!command) return undefined;
  const reply = isRepeated(command) ? body.slice(command.line.length).replace(/^:?\s*/, '') : body;
  return { command, lines: reply.split(/[\r\n]+/).filter((line) => line.trim() !== '') };
}
