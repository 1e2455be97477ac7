// A master's copy of a node's alarms may be behind (6.2), so no one source is believed when it says that there are none.
import {
  type Claim,
  claim,
  fails,
  failsIfAny,
  holds,
  optionalClaim,
  type Proof,
  type Shortfall,
  unknown,
} from '../../kit/claims';
import { get } from '../catalog';
import { alarmView, IN_ERROR, keyOf, unreadableAlarm } from '../panels/alarm-view';
import { MAX_OPEN, openAlarmAt } from '../panels/open-alarms';
import type { Roster, Unit } from '../roster';

/** Each of a unit's open alarms, as `keeper` lists them. One that is counted and cannot be read is a finding too. */
async function listed({ attempt }: Proof, unit: Unit, keeper: string | undefined, count: number): Promise<Shortfall[]> {
  const found: Shortfall[] = [];
  for (let position = 1; position <= Math.max(1, Math.min(count, MAX_OPEN)); position++) {
    const reading = await attempt(openAlarmAt(position, unit, keeper));
    const record = reading.data?.item;
    const {
      key,
      severity,
      title,
      text,
      raw,
      advice = '',
    } = record
      ? alarmView({ key: keyOf(unit.number, record.event), node: unit.id, copies: [record], raw: reading.raw })
      : unreadableAlarm(`open/${unit.number}/${position}`, unit.id, reading);
    found.push({
      id: `alarm/${key}`,
      severity,
      text: text && text !== title ? `${title} ("${text}")` : title,
      evidence: [raw || text],
      fix: { text: advice, panel: 'alarms' },
    });
  }
  return found;
}

/** What the master's summaries say of one unit: undefined for what they have no place for, null for a dash. */
async function summaryOf({ readWithGaps, readIfPresent }: Proof, { number }: Unit, master: Pick<Unit, 'unit'>) {
  const count = (await readWithGaps(get('OAC', master))).counts[number];
  const inError = (await readIfPresent(get('NST', master)))?.inError[number];
  if (inError !== undefined) return { count, inError };
  return { count, inError: (await readIfPresent(get('NIN', { ...master, args: [number] })))?.item?.inError };
}

export function noAlarm(unit: Unit, roster: Roster): Claim {
  return claim('no-alarm', 'No alarm is open', async (proof) => {
    const master = roster.inSystem ? roster.master : undefined;
    const onCable = unit.unit === undefined;
    const own = (await (onCable ? proof.read(get('OAC')) : proof.readIfPresent(get('OAC', unit))))?.counts[0];
    if (own) {
      const copied = master && (await proof.attempt(get('OAC', master))).data?.counts[unit.number];
      // The master's copy tells how far its delivery has come.
      return failsIfAny(await listed(proof, unit, master && !onCable && copied === own ? master.unit : unit.unit, own));
    }
    const { count, inError } = master ? await summaryOf(proof, unit, master) : { count: own, inError: false };
    if (count) return failsIfAny(await listed(proof, unit, master?.unit, count));
    if (inError) {
      const fix = { text: IN_ERROR.advice, panel: 'alarms' };
      return fails({ id: `node-in-error/${unit.id}`, severity: 'major', text: IN_ERROR.title, fix });
    }
    const id = `unread/oac/${master?.unit ?? roster.own.id}`;
    if (own === null || (own === undefined && count !== 0)) return unknown('Its open alarms are not counted.', { id });
    if (onCable || (count !== null && inError !== null)) return holds();
    return unknown('It answers, but its master does not know its state.', { id });
  });
}

/** A node that cannot be asked still has the alarms that its master last knew of. */
export function lastKnownAlarms(unit: Unit, master: Pick<Unit, 'unit'>): Claim {
  return claim('no-alarm', 'Its master lists no alarm for it', async (proof) => {
    const count = (await proof.readWithGaps(get('OAC', master))).counts[unit.number];
    return failsIfAny(await listed(proof, unit, master.unit, count ?? 0));
  });
}

/** SCN may count what no list shows yet (9.12). What the lists do show is each unit's own claim. */
export function countersAgree(head: Unit, roster: Roster): Claim {
  return optionalClaim(
    'counters',
    'The counters show no alarm beyond those listed',
    async ({ read, readWithGaps, readIfPresent }) => {
      const { openAlarms, nodesInError } = await read(get('SCN', head));
      const { counts } = await readWithGaps(get('OAC', head));
      const flags = roster.inSystem && nodesInError > 0 ? (await readIfPresent(get('NST', head)))?.inError : undefined;
      const troubled = roster.numbers.filter((at) => counts[at] || flags?.[at] || roster.stateOf(at) === 'lost').length;
      const open = counts.reduce<number>((sum, count) => sum + (count ?? 0), 0);
      if (openAlarms <= open && nodesInError <= troubled) return holds();
      return fails({
        id: `unlisted-alarms/${head.id}`,
        severity: 'major',
        text:
          openAlarms > open
            ? `The counters give ${openAlarms} for open alarms, but the lists show ${open}`
            : `The counters give ${nodesInError} for nodes in error, but the lists show ${troubled}`,
        fix: { text: 'Wait a minute for the lists to catch up, then check again.', panel: 'alarms' },
      });
    },
  );
}
