import { Timer } from '#shared/clock';
import type { Problem } from '#shared/problem';
import { disconnected } from '../../links/stream';
import type { Session } from '../../session/session';

/** After a timeout the engine asks again for its prompt. This long with no byte at all, nobody is there. */
const SILENT_MS = 10_000;
const SILENT = disconnected('The other end has stopped answering.', 'The link is being opened again.');

/**
 * TCP's keepalive stops while anything is unacknowledged, so a polled peer that dies looks open for a quarter of an
 * hour. Its silence is the only sign. One silence ends one link: if the next opens, it is the device that is silent.
 */
export function watchForDeadPeer(session: Session, mayEnd: () => boolean, end: (problem: Problem) => void): void {
  const timer = new Timer(session.clock);
  let endedAtBytes = 0;
  session.exchanges.on(({ error }) => {
    const { link, rxBytes } = session;
    if (error?.kind !== 'timeout' || !link?.mayDieSilently || rxBytes === endedAtBytes || timer.running) return;
    const judge = (): void => {
      if (session.link !== link || session.rxBytes !== rxBytes) return;
      // Closing an SSH link would hang up on an install that is merely quiet.
      const { lineState } = session;
      const working = lineState.kind === 'unknown' && lineState.problem?.kind === 'device-busy';
      if (mayEnd() && !working) {
        endedAtBytes = rxBytes;
        end(SILENT);
      } else timer.start(SILENT_MS, judge);
    };
    timer.start(SILENT_MS, judge);
  });
}
