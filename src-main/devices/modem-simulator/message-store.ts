import { cms } from './at';
import { partOf, type Sms } from './pdu';

/** By the `<stat>` of PDU mode. */
export const STATUS_WORDS = ['REC UNREAD', 'REC READ', 'STO UNSENT', 'STO SENT', 'ALL'];
export const STATUS = { unread: 0, read: 1, unsent: 2, sent: 3, all: 4 };

export interface Slot {
  index: number;
  status: number;
  sms: Sms;
}

/** One memory for messages: the card's or the modem's. */
export class MessageStore {
  #slots: Slot[] = [];

  constructor(
    readonly name: string,
    readonly capacity: number,
  ) {}

  list(status: number = STATUS.all): Slot[] {
    return this.#slots.filter((slot) => status === STATUS.all || slot.status === status);
  }

  get full(): boolean {
    return this.#slots.length >= this.capacity;
  }

  at(index: number): Slot {
    const slot = this.#slots.find((other) => other.index === index);
    if (!slot) throw cms(321);
    return slot;
  }

  /** Every stored part of the message that has a part at `index`, in order. */
  partsAt(index: number): Slot[] {
    const slot = this.at(index);
    const reference = partOf(slot.sms)?.reference;
    if (reference === undefined) return [slot];
    return this.#slots
      .filter(({ sms }) => sms.address === slot.sms.address && partOf(sms)?.reference === reference)
      .sort((a, b) => (partOf(a.sms)?.index ?? 0) - (partOf(b.sms)?.index ?? 0));
  }

  /** Takes the lowest free index. */
  add(sms: Sms, status: number): Slot {
    if (this.full) throw cms(322);
    const gap = this.#slots.findIndex((slot, at) => slot.index !== at + 1);
    const at = gap < 0 ? this.#slots.length : gap;
    const slot = { index: at + 1, status, sms };
    this.#slots.splice(at, 0, slot);
    return slot;
  }

  remove(slots: readonly Slot[]): void {
    this.#slots = this.#slots.filter((slot) => !slots.includes(slot));
  }
}
