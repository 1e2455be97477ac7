import { textOf } from '#shared/bytes';
import { sleep, Timer } from '#shared/clock';
import { OPENING_MS } from '../../protocols/at/opening';
import { ASK_LEFT_OVER, CLOSING_MS, showsMultiplexer } from '../../protocols/left-over';
import { CLOSE_DOWN } from '../../protocols/mux/frames';
import type { Session } from '../../session/session';

/** After the engine's opening and its line feed have both gone unanswered, and before its first command. */
const ASK_AT_MS = OPENING_MS + 150;
const WATCH_MS = 3000;
const KEPT_CHARACTERS = 1024;

/** Brings a modem on a new link back to AT commands, if an earlier run left it in the multiplexer or in OBEX. */
export function recallLeftOver(session: Session, note: (text: string) => void): void {
  const { clock, link } = session;
  const timer = new Timer(clock);
  let heard = '';
  const closeDown = async (): Promise<void> => {
    await session.lend(async (lent) => {
      const undo = lent.received.on(() => {});
      lent.write(CLOSE_DOWN);
      await sleep(clock, CLOSING_MS).finally(undo);
    });
    session.reset({ kind: 'restarted', message: 'The modem had been left multiplexing.' });
    note('The modem had been left multiplexing, and was told to close down.');
  };
  const stopHearing = session.heard.on((bytes) => {
    heard = (heard + textOf(bytes)).slice(-KEPT_CHARACTERS);
    if (!showsMultiplexer(heard)) return;
    stopHearing();
    session.turn({ origin: 'job', anywhere: true }, closeDown).catch(() => {});
  });
  timer.start(ASK_AT_MS, () => {
    if (heard === '' && session.link === link && session.lineState.kind === 'unknown') link?.write(ASK_LEFT_OVER);
    timer.start(WATCH_MS, stopHearing);
  });
  link?.closed.on(() => {
    timer.stop();
    stopHearing();
  });
}
