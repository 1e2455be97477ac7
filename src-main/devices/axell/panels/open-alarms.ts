import type { Alarm } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { Observation } from '../../kit/language';
import { ask, type Reading, readingOf } from '../../kit/query';
import type { ReplyOf } from '../catalog';
import { get } from '../catalog';
import { replyTo } from '../language';
import type { Roster } from '../roster';
import { alarmView, keyOf, unreadableAlarm } from './alarm-view';

/** Bounds the reading that one garbled count could cause. */
const MAX_OPEN = 500;

interface Slot {
  reading: Reading<ReplyOf<'OAI'>>;
  /** Who gave it, and so who takes its acknowledgement. */
  keeper: string | undefined;
  stale: boolean;
}

interface List {
  /** Null while the master cannot tell: the alarms are then the last that were known. */
  count: number | null;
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

  constructor(private readonly roster: Roster) {
    roster.renumbered.on(() => this.#lists.clear());
  }

  get alarms(): Alarm[] {
    const all = [...this.#lists].flatMap(([number, list]) => this.#alarmsIn(number, list));
    return [...new Map(all.map((alarm) => [alarm.key, alarm])).values()];
  }

  has(number: number, code: string): boolean {
    return this.#lists.get(number)?.slots.some((slot) => slot?.reading.data?.item?.code === code) ?? false;
  }

  keeperOf(key: string): { event: number; unit: string | undefined } | undefined {
    for (const [number, { slots }] of this.#lists) {
      for (const slot of slots) {
        const event = slot?.reading.data?.item?.event;
        if (event !== undefined && keyOf(number, event) === key) return { event, unit: slot?.keeper };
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

  async read(wire: Wire): Promise<void> {
    const { master, ownNumber } = this.roster;
    for (const [number, list] of this.#lists) {
      if (number !== ownNumber && !master) continue;
      for (let at = (list.count ?? 0) - 1; at >= 0; at--) {
        if (list.slots[at]?.stale === false) continue;
        const listed = number === ownNumber || number === 0 ? [] : [number];
        const where = { unit: number === ownNumber ? undefined : master?.unit, args: [at + 1, ...listed] };
        const { problem } = await ask(wire, get('OAI', where));
        if (problem?.kind === 'garbled') await ask(wire, get('OAI', where));
      }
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
    else if (number !== undefined && counts.length > 0) this.#count(number, counts[0] ?? null);
    return true;
  }

  #countAll(counts: (number | null)[], master: string | undefined): void {
    // A slave knows its own alarms better than its master does.
    for (const [number, count] of counts.entries()) {
      if (master === undefined || number !== this.roster.ownNumber) this.#count(number, count);
    }
  }

  #count(number: number, count: number | null): void {
    const list = this.#lists.get(number) ?? { count, slots: [] };
    this.#lists.set(number, list);
    const moved = list.count !== count;
    list.count = count === null ? null : Math.min(Math.max(0, Math.trunc(count)), MAX_OPEN);
    if (list.count !== null) list.slots.splice(list.count);
    const last = list.slots.at(-1);
    if (last && moved) last.stale = true;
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
