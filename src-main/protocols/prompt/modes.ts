import { originOf, type Problem } from '#shared/problem';
import type { Reply, Request } from '../engine';
import type { Position } from './position';

/** With callbacks, so that no key of the person's can get in between two steps. */
type Send = (request: Request, done: (reply: Reply) => void) => void;

/** Sends a request in the mode that it needs, then goes back to the one that the person was in. */
export function sendInMode(
  where: Position,
  send: Send,
  request: Request,
  startedAt: number,
  done: (reply: Reply) => void,
): void {
  const [wanted, home] = [request.mode, where.mode?.name];
  if (wanted === undefined || home === undefined) {
    send(request, done);
    return;
  }
  // The password is for the way there, and for no question of the command itself.
  const { converse: answer, ...command } = request;
  const moveTo = (name: string, arrived: (failure?: Problem) => void, tried: string[] = []): void => {
    const from = where.mode?.name ?? '';
    const line = where.atShell && !tried.includes(from) ? where.stepToward(name) : undefined;
    if (where.atShell && from === name) arrived();
    else if (line === undefined) arrived(unreached(name));
    else {
      let password: 'wanted' | 'given' | undefined;
      const converse = async (question: string): Promise<string | undefined> => {
        if (!where.grammar.asksForPassword(question)) return undefined;
        const given = await answer?.(question);
        password ??= given === undefined ? 'wanted' : 'given';
        return given;
      };
      send({ line, converse, visible: request.visible }, ({ error }) => {
        const cutOff = error && (error.kind === 'cancelled' || ['line', 'silence'].includes(originOf(error)));
        if (cutOff) arrived(error);
        else if (password && (error || where.mode?.name === from)) arrived(lockedOut(line, password));
        else if (error) arrived(unreached(name, error.message));
        else moveTo(name, arrived, [...tried, from]);
      });
    }
  };
  if (wanted === home) send(command, done);
  else
    moveTo(wanted, (error) => {
      const goHome = (reply: Reply): void => moveTo(home, () => done(reply));
      if (error) goHome({ command: request.line, lines: [], unsolicited: [], error, startedAt });
      else send(command, goHome);
    });
}

function unreached(mode: string, reason = ''): Problem {
  return {
    kind: 'wrong-mode',
    message: `The device did not enter its ${mode} mode, so the command was not sent. ${reason}`.trim(),
    next: 'Enter that mode in the terminal, then try again.',
  };
}

function lockedOut(line: string, password: 'wanted' | 'given'): Problem {
  return password === 'given'
    ? {
        kind: 'password-refused',
        message: `The device refused the password for "${line}", so the command was not sent.`,
        next: "Check the administrator's password: capitals matter.",
      }
    : {
        kind: 'needs-password',
        message: `"${line}" asks for a password, so the command was not sent.`,
        next: `Type "${line}" in the terminal first. On the command line, set CRAFTPORT_ADMIN_PASSWORD.`,
      };
}
