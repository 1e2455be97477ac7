// Commands to an Axell controller by SMS (chapter 15). Only the acknowledgement's form is on record:
// `01-42-4711 00242 ACT ACK 00023`. Other commands are written the same way, one to a message.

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
 * The commands that a text may answer, of those that wait, and what it says. A reply may repeat the ID and the number,
 * and the command. One that repeats neither could be the late reply to any of them.
 */
export function replyIn<Command extends SmsCommand>(
  message: string,
  waiting: readonly Command[],
): { commands: Command[]; lines: string[] } {
  const text = message.trim();
  const [header = '', repeaterId = '', number] = HEADER.exec(text) ?? [];
  const body = text.slice(header.length);
  if (header && /^(?:ALARM|STATE)\s+\d{6}\b/.test(body)) return { commands: [], lines: [] };
  const isNamed = (each: SmsCommand): boolean =>
    each.repeaterId.toUpperCase() === repeaterId.toUpperCase() && each.number === Number(number);
  const isRepeated = ({ line }: SmsCommand): boolean =>
    body.toUpperCase().startsWith(line.toUpperCase()) && /^(?:$|[\s:])/.test(body.slice(line.length));
  const candidates = header ? waiting.filter(isNamed) : [...waiting];
  const repeated = candidates.filter(isRepeated);
  const reply = repeated[0] ? body.slice(repeated[0].line.length).replace(/^:?\s*/, '') : body;
  const lines = reply.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  return { commands: repeated.length > 0 ? repeated : candidates, lines };
}
