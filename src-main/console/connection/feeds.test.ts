import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Journal, Scrollback } from './feeds';

const bursts = fc.array(fc.record({ size: fc.nat(50), read: fc.boolean() }), { maxLength: 30 });
const counting = (from, length) => Array.from({ length }, (_, at) => (from + at) % 256);

const kinds = {
  journal: () => {
    const journal = new Journal(20);
    return { add: (items) => journal.add(items), read: (since) => journal.read({ since, wait: false }) };
  },
  scrollback: () => {
    const ring = new Scrollback(20);
    const read = async (since) => {
      const page = await ring.read({ since, wait: false });
      return { ...page, items: page.items.flatMap((bytes) => [...bytes]) };
    };
    return { add: (items) => ring.add(Uint8Array.from(items)), read };
  },
};

test.each(Object.keys(kinds))(
  "a %s's follower gets every item in order, or is told how many it missed",
  async (kind) => {
    const follow = async (steps) => {
      const feed = kinds[kind]();
      let [written, since] = [0, 0];
      for (const { size, read } of steps) {
        feed.add(counting(written, size));
        written += size;
        while (read && since < written) {
          const { items, skipped, cursor } = await feed.read(since);
          expect(items).toEqual(counting(since + skipped, items.length));
          expect(cursor).toBe(since + skipped + items.length);
          expect(written - since - skipped).toBeLessThanOrEqual(22);
          if (written - since <= 20) expect(skipped).toBe(0);
          since = cursor;
        }
      }
    };
    await fc.assert(fc.asyncProperty(bursts, follow), { seed: 1 });
  },
);
