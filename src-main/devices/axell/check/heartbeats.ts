// Settings can be right and the far end deaf. Only a delivered heartbeat shows that a destination hears (chapter 8).
import { type Claim, claim, fails, holds, optionalClaim, type Proof } from '../../kit/claims';
import { Unread } from '../../kit/query';
import { get } from '../catalog';
import type { HeartbeatRecord } from '../catalog/records';
import { deliveryOf } from '../panels/alarm-view';
import { duration } from '../panels/facts';
import type { Unit } from '../roster';
import { readClock } from './unit';

export const REPORTING_FIX = {
  text: 'Set up a destination under Reporting, then send a heartbeat to prove it.',
  panel: 'settings/reporting',
};
const SEND_ONE = {
  ...REPORTING_FIX,
  text: 'Send a heartbeat under Reporting, wait for it to arrive, then check again.',
};

/** Two heartbeats' worth of copies for eight destinations (7.1). */
const MAX_SEARCHED = 16;
/** A heartbeat that falls due still has its call to make. */
const GRACE_S = 600;
const DAY_S = 86_400;
/** The most that RCH can be (8.5). */
const LONGEST_INTERVAL_MIN = 100_000;

/** Places in the list of destinations, from 0. */
interface Places {
  working: number[];
  configured: number[];
}

/** The newest record of one destination. */
interface Last {
  place: number;
  record: HeartbeatRecord;
}

async function recordAt(proof: Proof, head: Unit, position: number): Promise<HeartbeatRecord> {
  const query = get('HIT', { ...head, args: [position] });
  const { item } = await proof.readWithGaps(query);
  if (!item)
    throw new Unread({ kind: 'doubtful', message: `The log has no entry ${position}, though HLN counts it.` }, query);
  return item;
}

/** Reads from the newest end, which may be either (8.1, 8.9), until each destination has been seen. */
async function lastOfEach(proof: Proof, head: Unit, { working, configured }: Places): Promise<Last[]> {
  const { count } = await proof.read(get('HLN', head));
  if (count < 1) return [];
  const firstIsNewest = (await recordAt(proof, head, 1)).event > (await recordAt(proof, head, count)).event;
  const seen: HeartbeatRecord[] = [];
  let found: Last[] = [];
  for (let depth = 0; depth < Math.min(count, MAX_SEARCHED) && found.length < working.length; depth++) {
    const position = firstIsNewest ? depth + 1 : count - depth;
    seen.push(await recordAt(proof, head, position));
    // The manual's example counts destinations from 0, but nothing says that all firmware does.
    const numbers = seen.map(({ destination }) => destination);
    const first = !numbers.includes(0) && numbers.includes(Math.max(...configured) + 1) ? 1 : 0;
    found = working.flatMap((place) => {
      const record = seen.find(({ destination }) => (destination ?? first) - first === place);
      return record ? { place, record } : [];
    });
  }
  return found;
}

/** The interval runs from the last delivery (8.5), on the controller's own clock. */
async function overdueOf(proof: Proof, head: Unit, lasts: Last[]): Promise<string[]> {
  const cycle = await proof.readIfPresent(get('RCH', head));
  // With heartbeats off, one that was sent by hand is good for a day.
  const intervalS = (cycle?.intervalMin ?? LONGEST_INTERVAL_MIN) * 60 || DAY_S;
  const { time } = await readClock(proof, head);
  return lasts.flatMap(({ place, record: { deliveredAt } }) => {
    const ageS = (Date.parse(`${time}Z`) - Date.parse(`${deliveredAt}Z`)) / 1000;
    if (ageS > intervalS + GRACE_S) return `Destination ${place + 1} has had no heartbeat for ${duration(ageS)}`;
    return ageS > -DAY_S ? [] : `The last heartbeat to destination ${place + 1} is dated in the future`;
  });
}

export function delivered(head: Unit, places: Places): Claim {
  return claim('delivered', 'The last heartbeat has reached each destination, and none is overdue', async (proof) => {
    const lasts = await lastOfEach(proof, head, places);
    const faults = places.working.flatMap((place) => {
      const record = lasts.find((last) => last.place === place)?.record;
      if (!record) return `No heartbeat has proved destination ${place + 1}`;
      return record.deliveredAt
        ? []
        : `The last heartbeat has not reached destination ${place + 1} (${deliveryOf(record)})`;
    });
    if (faults.length > 0) {
      const givenUp = lasts.some(({ record }) => !record.deliveredAt && (record.retransmissionsLeft ?? 0) <= 0);
      const severity = givenUp ? 'major' : 'warning';
      return fails({ id: `undelivered/${head.id}`, severity, text: faults.join('; '), fix: REPORTING_FIX });
    }
    const overdue = await overdueOf(proof, head, lasts);
    if (overdue.length === 0) return holds();
    return fails({ id: `heartbeat-overdue/${head.id}`, severity: 'major', text: overdue.join('; '), fix: SEND_ONE });
  });
}

export function heartbeatsOn(head: Unit): Claim {
  return optionalClaim('heartbeats-on', 'Heartbeats are sent', async ({ read }) => {
    const { intervalMin } = await read(get('RCH', head));
    if (intervalMin > 0) return holds(`One every ${duration(intervalMin * 60)}.`);
    return fails({
      id: `no-heartbeat/${head.id}`,
      severity: 'minor',
      text: 'No heartbeat is ever sent, so nobody will notice if the site falls silent',
      fix: { ...REPORTING_FIX, text: 'Set the time between heartbeats under Reporting.' },
    });
  });
}
