import { type Clock, every } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { Problem } from '#shared/problem';
import { closingAs, type Link } from './link';
import { disconnected } from './stream';

const TICK_MS = 2000;
const SLEPT_MS = 30_000;

export const SLEPT: Problem = disconnected('The laptop was asleep.', 'The link is being opened again.');

/**
 * After the laptop has slept, a socket's peer has long given up and an adapter's handle may be dead, and neither says
 * so. Sleep shows as a gap in the clock, in every host. The link then ends, to be opened and probed afresh.
 */
export function endingOnSleep(link: Link, clock: Clock): Link {
  const closed = new Emitter<Problem | undefined>();
  let slept: Problem | undefined;
  let tickedAt = clock.now();
  const stop = every(clock, TICK_MS, () => {
    if (clock.now() - tickedAt > SLEPT_MS) {
      slept = SLEPT;
      void link.close();
    }
    tickedAt = clock.now();
  });
  link.closed.on((problem) => {
    stop();
    closed.emit(slept ?? problem);
  });
  return closingAs(link, closed);
}
