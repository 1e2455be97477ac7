import type { Poll } from '../../session/poll';

/** A log takes nearly all of a slow line. While one is being read, the other polls come this much more seldom. */
const SLOWDOWN = { watched: 6, background: 20 };

/** The same polls, with the short ones making way while a long one runs. New alarms count as watched anywhere. */
export function makingWay(polls: readonly Poll[]): Poll[] {
  let longReads = 0;
  const slowed = (ms: number | undefined, watched: boolean): number | undefined =>
    ms && longReads > 0 ? ms * (watched ? SLOWDOWN.watched : SLOWDOWN.background) : ms;
  return polls.map((poll) => ({
    ...poll,
    get everyMs() {
      return slowed(poll.everyMs, poll.name === 'alarms' || poll.onlyWhenShown === true);
    },
    get shownEveryMs() {
      return slowed(poll.shownEveryMs, true);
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
