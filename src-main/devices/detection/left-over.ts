import { textOf } from '#shared/bytes';
import { CLEAR_LINE } from '../../protocols/clear-line';
import { ASK_LEFT_OVER, CLOSING_MS, showsMultiplexer } from '../../protocols/left-over';
import { CLOSE_DOWN } from '../../protocols/mux/frames';
import type { Listener } from './listener';

const OBEX_ENDED = '\xa0\x00\x03';

/**
 * Whether a modem had been left in the multiplexer or in OBEX, and has been told to leave it. Only a line that is
 * wholly silent is asked, and only with `mayAsk`.
 */
export async function recallModem(line: Listener, mayAsk: boolean): Promise<boolean> {
  const found = (): boolean => showsMultiplexer(line.heard) || line.heard.startsWith(OBEX_ENDED);
  if (mayAsk && line.heard === '') {
    await line.ask(textOf(ASK_LEFT_OVER), CLOSING_MS, found);
    if (!found()) line.say(CLEAR_LINE);
  }
  if (!found()) return false;
  if (showsMultiplexer(line.heard)) line.say(textOf(CLOSE_DOWN));
  await line.until(CLOSING_MS, () => false);
  line.forget();
  return true;
}
