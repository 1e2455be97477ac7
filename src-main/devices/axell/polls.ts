import type { Poll } from '../../session/poll';

/** A log takes nearly all of a slow line. While one is being read, the other polls come this much more seldom. */
const SLOWDOWN = { watched: 6, background: 20 };

/** What a person wants first on arriving. The list of nodes takes seconds on a slow line. */
const FIRST = ['identity', 'overview', 'alarms'];

/** The polls in the order of their first run, with the short ones making way while a long one runs. */
export function scheduled(polls: readonly Poll[]): Poll[] {
  let longReads = 0;
  const slowed = (ms: number | undefined, watched: boolean): number | undefined =>
    ms && longReads > 0 ? ms * (watched ? SLOWDOWN.watched : SLOWDOWN.background) : ms;
  const rank = ({ name }: Poll): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
  return polls
    .toSorted((a, b) => rank(a) - rank(b))
    .map((poll) => ({
      ...poll,
      get everyMs() {
        // New alarms matter wherever the person is looking.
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
