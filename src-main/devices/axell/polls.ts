import type { Poll } from '../../session/poll';

/** A log takes nearly all of a slow line. While one is being read, the other polls come this much more seldom. */
const SLOWDOWN = 4;

/** The same polls, with the short ones making way while a long one runs. */
export function makingWay(polls: readonly Poll[]): Poll[] {
  let longReads = 0;
  const slowed = (ms: number | undefined): number | undefined => (ms && longReads > 0 ? ms * SLOWDOWN : ms);
  return polls.map((poll) => ({
    ...poll,
    get everyMs() {
      return slowed(poll.everyMs);
    },
    get shownEveryMs() {
      return slowed(poll.shownEveryMs);
    },
    async run(wire) {
      if (poll.long) longReads++;
      try {
        await poll.run(wire);
      } finally {
        if (poll.long) longReads--;
      }
    },
  }));
}
