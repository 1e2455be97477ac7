import type { Alarm } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { Observation } from '../../kit/language';
import type { Query } from '../../kit/query';
import { ask, type Reading, readingOf } from '../../kit/query';
import type { Replies } from '../../kit/replies';
import type { ReplyOf } from '../catalog';
import { get } from '../catalog';
import { replyTo } from '../language';
import type { Roster, Unit } from '../roster';
import { alarmView, keyOf, unlistedAlarm, unreadableAlarm } from './alarm-view';

/** Bounds the reading that one garbled count could cause. */
export const MAX_OPEN = 500;
/** A node is asked for its own count this often, for as long as its master's list is behind. */
const OWN_COUNT_MS = 30_000;

/** One of a unit's open alarms, from its own list or from its master's copy (6.12). */
export function openAlarmAt(
  position: number,
  { unit, number }: Unit,
  keeper: string | undefined,
): Query<ReplyOf<'OAI'>> {
  return get('OAI', { unit: keeper, args: keeper === unit ? [position] : [position, number] });
}

interface Slot {
  reading: Reading<ReplyOf<'OAI'>>;
  /** Who gave it, and so who takes its acknowledgement. */
  keeper: string | undefined;
  stale: boolean;
}

interface List {
  /** Null while the master cannot tell: the alarms are then the last that were known. */
  count: number | null;
  /** The node itself has counted more than its master, whose copy may be behind (6.2). */
  firstHand?: boolean;
  /** Oldest first (6.12). */
  slots: (Slot | undefined)[];
}

/**
 * The open alarms of every node. A new alarm always comes last in its list, and a clear moves the later ones up. So a
 * list is checked from its end, and only as far back as it has changed.
 */
export class OpenAlarms {
  /** By node number. */
  readonly #lists = new Map<number, List>();

  /** The units that were in error, with nothing listed, even after they had been asked. */
  #unexplained: number[] = [];

  constructor(
    private readonly roster: Roster,
    private readonly replies: Replies,
  ) {
    roster.renumbered.on(() => this.#lists.clear());
  }

  get alarms(): Alarm[] {
    const all = [...this.#lists].flatMap(([number, list]) => this.#alarmsIn(number, list));
    const unlisted = this.#unexplained.filter((number) => this.#isUnexplained(number));
    all.push(...unlisted.map((number) => unlistedAlarm(this.roster.unitNumbered(number))));
    return [...new Map(all.map((alarm) => [alarm.key, alarm])).values()];
  }

  /** Whether a unit is in error with no alarm listed. */
  get incomplete(): boolean {
    return this.roster.numbers.some((number) => this.#isUnexplained(number));
  }

  has(number: number, code: string): boolean {
    return this.#lists.get(number)?.slots.some((slot) => slot?.reading.data?.item?.code === code) ?? false;
  }

  /** An open alarm's event number, and the read that gave it. */
  find(key: string): { event: number; query: Query<ReplyOf<'OAI'>> } | undefined {
    for (const [number, { slots }] of this.#lists) {
      for (const [at, slot] of slots.entries()) {
        const event = slot?.reading.data?.item?.event;
        if (event === undefined || keyOf(number, event) !== key) continue;
        return { event, query: openAlarmAt(at + 1, this.roster.unitNumbered(number), slot?.keeper) };
      }
    }
    return undefined;
  }

  /** Something has been raised, cleared or acknowledged somewhere. */
  doubt(acknowledgements: boolean): void {
    for (const { slots } of this.#lists.values()) {
      for (const [at, slot] of slots.entries()) {
        const record = slot?.reading.data?.item;
        if (slot) slot.stale ||= !record || at === slots.length - 1 || (acknowledgements && !record.acknowledged);
      }
    }
  }

  /** Answers whether that has changed what no reply tells of: which units are in error with nothing listed. */
  async read(wire: Wire): Promise<boolean> {
    const { roster } = this;
    const { master } = roster;
    if (master) await this.#askNodes(wire, master);
    for (const [number, list] of this.#lists) {
      const unit = roster.unitNumbered(number);
      if (unit.unit !== undefined && !master) continue;
      const keeper = unit.unit === undefined || list.firstHand ? unit.unit : master?.unit;
      for (let at = (list.count ?? 0) - 1; at >= 0; at--) {
        if (list.slots[at]?.stale === false) continue;
        const query = openAlarmAt(at + 1, unit, keeper);
        if ((await ask(wire, query)).problem?.kind === 'garbled') await ask(wire, query);
      }
    }
    const before = this.#unexplained.join();
    this.#unexplained = roster.numbers.filter((number) => this.#isUnexplained(number));
    return this.#unexplained.join() !== before;
  }

  #isUnexplained(number: number): boolean {
    const list = this.#lists.get(number);
    return !list?.count && !list?.slots.length && this.roster.stateOf(number) === 'alarm';
  }

  async #askNodes(wire: Wire, master: Pick<Unit, 'unit'>): Promise<void> {
    const { roster, replies } = this;
    for (const number of roster.numbers.filter((each) => each > 0 && each !== roster.ownNumber)) {
      if (!this.#lists.get(number)?.firstHand && !this.#isUnexplained(number)) continue;
      if (!roster.member(number)) await replies.fetch(wire, get('NIN', { ...master, args: [number] }));
      const node = roster.reachable.find((each) => each.number === number);
      if (node) await replies.fetch(wire, get('OAC', node), OWN_COUNT_MS);
    }
  }

  /** Says whether the answer was about open alarms. */
  observe(answer: Observation): boolean {
    if (answer.name !== 'OAC' && answer.name !== 'OAI') return false;
    const { roster } = this;
    const [position, address] = answer.args;
    const number = roster.find(address === undefined ? answer.node : roster.unitAt(address))?.number;
    const counts = replyTo('OAC', answer)?.counts ?? [];
    if (answer.name === 'OAI') this.#keep(number ?? Number(address), Number(position) - 1, answer);
    else if (number === 0) this.#countAll(counts, answer.node);
    else if (number !== undefined && counts.length > 0) this.#countOwn(number, counts[0] ?? null);
    return true;
  }

  #countAll(counts: (number | null)[], master: string | undefined): void {
    // A slave knows its own alarms better than its master does.
    for (const [number, count] of counts.entries()) {
      if (master !== undefined && number === this.roster.ownNumber) continue;
      const list = this.#lists.get(number);
      if (list?.firstHand && (count ?? 0) < (list.count ?? 0) && this.roster.stateOf(number) === 'alarm') continue;
      this.#count(number, count).firstHand = false;
    }
  }

  #countOwn(number: number, count: number | null): void {
    const known = this.#lists.get(number);
    const ahead = count !== null && count > (known?.firstHand ? 0 : (known?.count ?? 0));
    this.#count(number, count).firstHand = ahead;
  }

  #count(number: number, count: number | null): List {
    const list = this.#lists.get(number) ?? { count, slots: [] };
    this.#lists.set(number, list);
    const moved = list.count !== count;
    list.count = count === null ? null : Math.min(Math.max(0, Math.trunc(count)), MAX_OPEN);
    if (list.count !== null) list.slots.splice(list.count);
    const last = list.slots.at(-1);
    if (last && moved) last.stale = true;
    return list;
  }

  #keep(number: number, at: number, answer: Observation): void {
    if (!Number.isInteger(number) || !Number.isInteger(at) || at < 0 || at >= MAX_OPEN) return;
    const list = this.#lists.get(number) ?? { count: 0, slots: [] };
    this.#lists.set(number, list);
    const reading = readingOf<ReplyOf<'OAI'>>(answer);
    if (reading.data?.item === null) {
      if (list.count !== null && at < list.count) this.#count(number, at);
      return;
    }
    if (reading.problem && at >= (list.count ?? 0)) return;
    const before = list.slots[at - 1];
    if (before && list.slots[at]?.reading.data?.item?.event !== reading.data?.item?.event) before.stale = true;
    list.slots[at] = { reading, keeper: answer.node, stale: false };
    list.count &&= Math.max(list.count, at + 1);
  }

  #alarmsIn(number: number, { count, slots }: List): Alarm[] {
    const node = this.roster.unitNumbered(number).id;
    const outOfSight = count === null || (number !== this.roster.ownNumber && !this.roster.master);
    return slots.flatMap((slot, at) => {
      if (!slot) return [];
      const { data, raw } = slot.reading;
      if (!data?.item) return unreadableAlarm(`open/${number}/${at + 1}`, node, slot.reading);
      const alarm = alarmView({ key: keyOf(number, data.item.event), node, copies: [data.item], raw });
      const text = 'Last known: the node is out of contact';
      if (outOfSight) alarm.details?.unshift({ id: 'lastKnown', label: 'State', text, tone: 'warning' });
      return alarm;
    });
  }
}
