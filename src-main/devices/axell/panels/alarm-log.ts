import type { Alarm, LogProgress } from '#shared/model/site';
import type { DriverContext } from '../../device';
import type { Observation } from '../../kit/language';
import type { AlarmRecord } from '../catalog/records';
import { replyTo } from '../language';
import type { Roster } from '../roster';
import { alarmView, keyOf, unreadableAlarm } from './alarm-view';
import { lastTries } from './log-reader';

/** Twice what a controller holds. */
const MAX_ENTRIES = 4000;

interface Entry {
  key: string;
  number: number;
  /** Fixed once it is known: numbers change when nodes are sorted or deleted. */
  node: string;
  copies: [AlarmRecord, ...AlarmRecord[]];
  raw: string | undefined;
}

const sourceOf = ({ number, copies: [{ code, hardware, position }] }: Entry): string =>
  [number, code, hardware, position].join(' ');
const eventOf = ({ copies: [{ event }] }: Entry): number => event;
const isClear = ({ copies: [{ severity }] }: Entry): boolean => severity === 'cleared';

/** The log of the device on the cable, gathered from whatever stretches of it anybody has read. */
export class AlarmLog {
  readonly #entries = new Map<string, Entry>();
  /** Clears that do not name their raise, as on firmware like that of the manual's dump (6.26). */
  readonly #unpaired = new Map<Entry, Entry | undefined>();
  readonly #unreadable = new Set<string>();
  readonly #isLastTry = lastTries();
  #lastEvent = 0;
  #read = 0;
  #total: number | null = null;

  constructor(
    private readonly driver: DriverContext,
    private readonly roster: Roster,
  ) {}

  get progress(): LogProgress {
    return { read: Math.min(this.#read, this.#total ?? Infinity), total: this.#total };
  }

  eventOf(key: string): number | undefined {
    return this.#entries.get(key)?.copies[0].event;
  }

  observe(answer: Observation): void {
    if (answer.name === 'NIN' || answer.name === 'SIS') this.#nameNodes();
    if (answer.node !== undefined || answer.error) return;
    if (answer.name === 'CLO') this.#read = 0;
    this.#total = replyTo('LLN', answer)?.count ?? replyTo('SCN', answer)?.logEntries ?? this.#total;
    const single = replyTo('LIT', answer)?.item ?? replyTo('NUA', answer)?.item;
    if (single) this.#add([single], answer.lines);
    if (answer.name === 'LOGDUMP ALARM') this.#addDump(answer);
    // An action reads its acknowledgement back. Of one that is typed, this is all that we hear.
    if (answer.name === 'ACK' && answer.origin === 'typed') this.acknowledge(Number(answer.args[0]));
  }

  #addDump(answer: Observation): void {
    const lines = answer.lines.filter((line) => line.trim() !== '');
    const { items, unreadable } = replyTo('LOGDUMP ALARM', answer) ?? { items: [], unreadable: lines };
    this.#add(
      items,
      lines.filter((line) => !unreadable.includes(line)),
    );
    const lost = this.#isLastTry(answer) ? unreadable.filter((line) => !this.#unreadable.has(line)) : [];
    if (lost.length === 0 || this.#unreadable.size > MAX_ENTRIES) return;
    for (const line of lost) this.#unreadable.add(line);
    this.#read += lost.length;
    // It belongs somewhere beside the last one that was understood.
    const sequence = this.#lastEvent - 0.5;
    this.driver.log(lost.map((raw) => ({ ...unreadableAlarm(`unreadable/${raw}`, null, { raw }), sequence })));
  }

  #add(records: AlarmRecord[], lines: string[]): void {
    const touched = records.flatMap((record, at) => this.#file(record, lines[at]) ?? []);
    for (const [clear, raise] of this.#unpaired) {
      const candidates = touched.includes(clear) ? [...this.#entries.values()] : touched;
      const nearer = candidates.filter(
        (entry) =>
          eventOf(entry) < eventOf(clear) &&
          eventOf(entry) > (raise ? eventOf(raise) : -1) &&
          !isClear(entry) &&
          sourceOf(entry) === sourceOf(clear),
      );
      const [nearest] = nearer.sort((a, b) => eventOf(b) - eventOf(a));
      if (!nearest) continue;
      this.#unpaired.set(clear, nearest);
      touched.push(clear);
    }
    this.#publish([...new Set(touched)]);
  }

  /** Undefined for a record that is known already, just as it is. */
  #file(record: AlarmRecord, raw: string | undefined): Entry | undefined {
    const number = record.node ?? this.roster.ownNumber;
    const key = keyOf(number, record.event);
    const known = this.#entries.get(key);
    this.#lastEvent = record.event;
    if (known) {
      const at = known.copies.findIndex(({ destination }) => destination === record.destination);
      if (at >= 0 && known.raw === raw) return undefined;
      if (at < 0) this.#read++;
      known.copies[at < 0 ? known.copies.length : at] = record;
      known.raw = raw;
      return known;
    }
    const entry: Entry = { key, number, node: this.roster.unitNumbered(number).id, copies: [record], raw };
    this.#entries.set(key, entry);
    this.#read++;
    if (isClear(entry) && record.raisedBy === null) this.#unpaired.set(entry, undefined);
    const [oldest] = this.#entries.values();
    if (oldest && this.#entries.size > MAX_ENTRIES) {
      this.#entries.delete(oldest.key);
      this.#unpaired.delete(oldest);
    }
    return entry;
  }

  acknowledge(event: number): void {
    const entries = [...this.#entries.values()].filter((entry) => eventOf(entry) === event);
    for (const { copies } of entries)
      for (const [at, copy] of copies.entries()) copies[at] = { ...copy, acknowledged: true };
    this.#publish(entries);
  }

  #nameNodes(): void {
    const nameless = [...this.#entries.values()].filter(({ node }) => node.startsWith('#') || node === 'local');
    const named = nameless.filter(({ node, number }) => this.roster.unitNumbered(number).id !== node);
    for (const entry of named) entry.node = this.roster.unitNumbered(entry.number).id;
    this.#publish(named);
  }

  #publish(entries: Entry[]): void {
    if (entries.length > 0) this.driver.log(entries.map((entry) => this.#view(entry)));
  }

  #view(entry: Entry): Alarm {
    const raise = isClear(entry) ? entry.copies[0].raisedBy : null;
    return alarmView({
      ...entry,
      raisedBy: raise === null ? this.#unpaired.get(entry)?.key : keyOf(entry.number, raise),
    });
  }
}
