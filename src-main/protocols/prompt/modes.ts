import type { Problem } from '#shared/problem';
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
  const moveTo = (name: string, arrived: (failure?: Problem) => void, tried: string[] = []): void => {
    const from = where.mode?.name ?? '';
    const line = where.atShell && !tried.includes(from) ? where.stepToward(name) : undefined;
    if (where.atShell && from === name) arrived();
    else if (line === undefined) arrived(unreached(name));
    else {
      const { converse, visible } = request;
      send({ line, converse, visible }, ({ error }) =>
        error ? arrived(error) : moveTo(name, arrived, [...tried, from]),
      );
    }
  };
  if (wanted === undefined || home === undefined || wanted === home) {
    send(request, done);
    return;
  }
  moveTo(wanted, (error) => {
    const goHome = (reply: Reply): void => moveTo(home, () => done(reply));
    if (error) goHome({ command: request.line, lines: [], unsolicited: [], error, startedAt });
    else send(request, goHome);
  });
}

function unreached(mode: string): Problem {
  return {
    kind: 'wrong-mode',
    message: `The device did not enter its ${mode} mode, so the command was not sent.`,
    next: 'Enter that mode in the terminal, then try again.',
  };
}
