// A modem as a link to the device that answers its call: V.250, 6.3.
import { type Clock, sleep } from '#shared/clock';
import { Fault, fault, type Problem } from '#shared/problem';
import type { Link } from '../../links/link';
import type { Dialect } from '../at/dialect';
import type { Answer } from '../borrowed-line';
import { CLEAR_LINE } from '../clear-line';
import { Call } from './call';
import { ModemLine } from './modem-line';

/** A controller allows a call 45 s (Axell 7.9), and a modem usually gives up by itself after 60. */
const CONNECT_MS = 90_000;
const AT_MS = 700;
const LATE_MS = 2 * AT_MS;
const ABORT_MS = 2000;
const MODEM_BAUDS = [115200, 9600, 57600, 38400, 19200, 230400, 460800, 921600];

const ADVICE: Record<string, string> = {
  BUSY: 'Somebody may be logged in, or the repeater is delivering an alarm. Dial again in a few minutes.',
  'NO ANSWER': 'Check the number, and that the repeater has power and is set up for data calls.',
  'NO CARRIER': 'Check the number and the signal, and that both SIMs allow data calls: many networks have ended them.',
  'NO DIALTONE': 'Check the telephone line, or that the modem is on a network.',
  DELAYED: 'Check the number, and dial again in a few minutes.',
  BLACKLISTED: 'Check the number, then switch the modem off and on.',
  ERROR: 'Check its SIM and its registration, and that it can make data calls: most LTE modules cannot.',
};

export interface DialOptions {
  clock: Clock;
  signal: AbortSignal;
  /** The modem's rate was not given, so others may be tried. */
  findRate: boolean;
  /** The words for numbered errors. */
  errors?: Pick<Dialect, 'explain'>;
  /** A call that was given up could not be shown to have ended. */
  mayBeUp(): void;
}

/** Dials once. The call owns `link` from here on, and closes it also when no call is made. */
export async function dial(link: Link, number: string, options: DialOptions): Promise<Call> {
  const modem = new ModemLine(link, options.clock);
  let undoing: string | undefined;
  const restore = async (): Promise<unknown> => undoing && modem.ask(undoing, AT_MS);
  try {
    undoing = await wake(modem, options);
    return new Call(modem, await connect(modem, number, options), restore);
  } catch (error) {
    await restore().catch(() => {});
    await link.close();
    throw error;
  }
}

/** Brings the modem to where it answers commands in words. Gives the command that undoes what that took. */
async function wake(modem: ModemLine, { clock, signal, findRate }: DialOptions): Promise<string | undefined> {
  const { control } = modem.link;
  const first = control?.settings.baud;
  let unanswered = false;
  const answers = async (command: string): Promise<boolean> => {
    const answer = await modem.ask(command, AT_MS, signal);
    // This may be the late answer to an earlier try, and its own must not pass for the result of dialling.
    if (answer && unanswered) await sleep(clock, LATE_MS, signal);
    unanswered ||= !answer;
    return answer?.line === 'OK';
  };
  const tune = async (baud: number | undefined): Promise<void> => {
    if (baud !== undefined && baud !== control?.settings.baud) await control?.configure({ baud });
  };

  const echoed = (): boolean => modem.heard.includes('AT\r');

  for (const baud of findRate && control ? new Set([first, ...MODEM_BAUDS]) : [first]) {
    await tune(baud);
    // A modem that finds its rate from the first command does not answer that one.
    for (const command of [`${CLEAR_LINE}AT\r`, 'AT\r']) {
      if (await answers(command)) return undefined;
      if (/(?:^|[\r\n])0\r/.test(modem.heard) && (await answers('ATV1\r'))) return 'ATV0\r';
      if (/[>#$:] ?$/.test(modem.heard)) break;
    }
    if (/AT\r\s*$/.test(modem.heard) && (await answers('ATQ0V1\r'))) return 'ATQ1\r';
    if (echoed()) break;
  }
  if (!echoed()) await tune(first);
  // A program that was killed may have left it in a call.
  if ((await modem.escape(signal)).answered && (await answers('ATH\r'))) return undefined;
  throw fault(
    'no-modem',
    'No modem answers on this port, so nothing was dialled.',
    'Check its power, its cable and the baud rate. To work on a device that is on the cable itself, give no number.',
  );
}

async function connect(modem: ModemLine, number: string, { signal, mayBeUp, errors }: DialOptions): Promise<Answer> {
  const giveUp = async (): Promise<void> => {
    // Any key ends the dialling, unless the call connects just then.
    const connected = /CONNECT/.test(modem.heard);
    const answer = connected ? undefined : await modem.ask('\r', ABORT_MS).catch(() => undefined);
    if ((!answer || answer.connected) && !(await modem.hangUp())) mayBeUp();
  };
  signal.throwIfAborted();
  const answer = await modem.ask(`ATD${number}\r`, CONNECT_MS, signal, errors).catch(async (error: unknown) => {
    await giveUp();
    throw error;
  });
  if (answer?.connected) return answer;
  if (answer?.error) throw new Fault(refusal(answer.line, answer.error, number));
  if (answer) {
    if ((await modem.ask('ATH\r', ABORT_MS))?.line !== 'OK') mayBeUp();
    throw fault('no-data-call', `The modem made no data call to ${number}.`, ADVICE.ERROR);
  }
  await giveUp();
  const message = `${number} was not connected within ${CONNECT_MS / 1000} s, and the modem did not say why.`;
  throw fault('timeout', message, ADVICE['NO ANSWER']);
}

function refusal(line: string, problem: Problem, number: string): Problem {
  const { kind, message } = problem;
  const cause = kind === 'NO CARRIER' ? 'No connection could be made' : message;
  return { ...problem, message: `${line} when dialling ${number}. ${cause}.`, next: ADVICE[kind] ?? ADVICE.ERROR };
}
