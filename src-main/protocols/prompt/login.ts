import { hasControlCharacter } from '#shared/catalog/values';
import type { Exchange, LineState } from '#shared/exchange';
import { badInput, Fault, fault } from '#shared/problem';
import { answerOnce } from '../answer-once';
import type { Request } from '../engine';

interface Line {
  readonly lineState: LineState;
  send(line: string, options: Omit<Request, 'line'>): Promise<Exchange>;
}

/** The little of a session's wire that a login needs. */
interface LoginWire {
  hold<T>(reason: string, work: (line: Line) => Promise<T>, options: { anywhere: boolean }): Promise<T>;
}

/** Logs in at the login prompt. Does nothing where somebody is logged in already. */
export function loginOf({
  noun,
}: {
  noun: string;
}): (wire: LoginWire, user: string, password: string) => Promise<void> {
  return (wire, user, password) => logIn(noun, wire, user, password);
}

async function logIn(noun: string, wire: LoginWire, user: string, password: string): Promise<void> {
  if (hasControlCharacter(password)) throw badInput('The password holds a control character.', 'Type it again.');
  const atLogin = ({ lineState: state }: Line): boolean =>
    state.kind === 'login' || (state.kind === 'question' && state.isLogin === true);
  const work = async (line: Line): Promise<void> => {
    if (line.lineState.kind === 'idle') return;
    if (!atLogin(line)) {
      throw fault('no-login-prompt', `The ${noun} is not asking for a login.`, 'Press Enter in the terminal.');
    }
    const named = line.lineState.kind === 'login';
    if (named && !/^[^\s@]+$/.test(user)) throw badInput('A user name is one word.', 'Check the user name.');
    const { error, lines } = await line.send(named ? user : '', {
      converse: answerOnce(password),
      visible: true,
      timeoutMs: 15_000,
    });
    if (error && error.kind !== 'ERROR' && error.kind !== 'needs-answer') throw new Fault(error);
    if (!error && !atLogin(line)) return;
    const reason = lines.find((text) => /incorrect|fail|denied|invalid|error/i.test(text));
    throw fault(
      'login-refused',
      `The ${noun} refused the ${named ? `login of ${user}` : 'password'}${reason ? ` ("${reason.trim()}")` : ''}.`,
      named ? 'Check the user name and the password: capitals matter in both.' : 'Check it: capitals matter.',
    );
  };
  await wire.hold('logging in', work, { anywhere: true });
}
