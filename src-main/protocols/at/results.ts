// Final result codes: V.250, 5.7.1; 27.007, 9.2; 27.005, 3.2.5; and those that vendors have added.
import type { Problem, RefusalKind } from '#shared/problem';
import type { Dialect } from './dialect';

export interface Result {
  error: Problem | null;
  /** The line now carries data. */
  connected?: boolean;
  /** Also sent unasked, when a call ends. */
  ofCall?: boolean;
}

const NUMERIC = ['OK', 'CONNECT', 'RING', 'NO CARRIER', 'ERROR', 'CONNECT', 'NO DIALTONE', 'BUSY', 'NO ANSWER'];

/** The word for a result code sent as a digit, under ATV0. */
export function wordFor(digit: string): string | undefined {
  return digit.length === 1 ? NUMERIC[Number(digit)] : undefined;
}

function refusal(message: string, next?: string): Result {
  return { error: { kind: 'ERROR', code: null, message, ...(next && { next }) } };
}

function endOfCall(kind: RefusalKind, message: string): Result {
  return { error: { kind, code: null, message }, ofCall: true };
}

const NO_DIALTONE = endOfCall('NO DIALTONE', 'There is no dial tone');
const RESULTS = new Map<string, Result>([
  ['OK', { error: null }],
  ['SEND OK', { error: null }],
  ['SHUT OK', { error: null }],
  ['ERROR', refusal('The device refused the command', 'Check its values. After AT+CMEE=1 the device says why.')],
  ['COMMAND NOT SUPPORT', refusal('The device does not have this command')],
  ['COMMAND NOT SUPPORTED', refusal('The device does not have this command')],
  ['NOT SUPPORTED', refusal('The device does not have this command')],
  ['TOO MANY PARAMETERS', refusal('The command has more values than the device takes')],
  ['SEND FAIL', refusal('The device could not send the data')],
  ['ABORTED', { error: { kind: 'ABORTED', code: null, message: 'The command was broken off' } }],
  ['NO CARRIER', endOfCall('NO CARRIER', 'The connection ended, or could not be made')],
  ['BUSY', endOfCall('BUSY', 'The number is busy')],
  ['NO ANSWER', endOfCall('NO ANSWER', 'Nobody answered')],
  ['DELAYED', endOfCall('DELAYED', 'The number has failed too often, and may not be dialled yet')],
  ['BLACKLISTED', endOfCall('BLACKLISTED', 'The number has failed too often, and may not be dialled again')],
  ['NO DIALTONE', NO_DIALTONE],
  ['NO DIAL TONE', NO_DIALTONE],
]);

/** Undefined for a line that is not a final result. The whole line counts: "OK" inside a text ends nothing. */
export function resultOf(line: string, dialect: Pick<Dialect, 'explain'>): Result | undefined {
  // Some modems add how long the delay lasts.
  const plain = RESULTS.get(/^DELAYED [\d:]+$/.test(line) ? 'DELAYED' : line);
  if (plain || !/CONNECT|ERROR/i.test(line)) return plain;
  if (/^CONNECT(?: ?(?:[A-Z]+ )?\d.*)?$/.test(line)) return { error: null, connected: true };
  if (/^(?:MODEM )?ERROR ?: ?\d+$/.test(line)) return refusal(`The device refused the command: ${line}`);
  const [, family, detail = ''] = /^\+?(CME|CMS|EXT|SMT) ERROR\s*(?::\s*(.*))?$/i.exec(line) ?? [];
  if (!family) return undefined;
  const kind = family.toUpperCase() === 'CMS' ? 'CMS' : 'CME';
  const number = /^(0x[\dA-F]+|\d+)(?:$|\s*[,(])/i.exec(detail)?.[1];
  if (!number) {
    const message = detail ? detail.charAt(0).toUpperCase() + detail.slice(1) : 'The device gave no reason';
    return { error: { kind, code: null, message } };
  }
  const code = Number(number);
  const words = dialect.explain(kind, code) ?? { message: `${kind} error ${code}`, next: "See the device's manual." };
  return { error: { kind, code, ...words } };
}
