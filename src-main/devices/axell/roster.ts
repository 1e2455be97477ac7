import type { ReplyOf } from './catalog';
import type { Answer } from './part';
import type { Readings } from './readings';

export type NodeRecord = NonNullable<ReplyOf<'NIN'>['item']>;

/** One node of a system, as its master lists it. The master is number 0. */
export interface Member extends NodeRecord {
  number: number;
}

/** Who is who: the controller on the cable, and the nodes of its system. */
export class Roster {
  readonly #members = new Map<number, Member>();

  constructor(private readonly readings: Readings) {}

  get role(): ReplyOf<'SNI'>['role'] | undefined {
    return this.readings.value('SNI')?.role;
  }

  /** The serial number of the device on the cable. */
  get ownSerial(): string | undefined {
    return this.readings.value('SIS')?.serial ?? undefined;
  }

  /** In order of number. */
  get members(): Member[] {
    return [...this.#members.values()].sort((a, b) => a.number - b.number);
  }

  /** The serial number behind any of the three forms of address (11.3). Undefined for the device on the cable. */
  unitAt(address: string): string | undefined {
    if (address === '0' && this.role === 'master') return undefined;
    const serial = /^\d{1,2}$/.test(address) ? this.#members.get(Number(address))?.serial : address.toUpperCase();
    return serial === this.ownSerial ? undefined : (serial ?? `#${address}`);
  }

  observe({ name, args: [number = ''], data }: Answer): void {
    const record = name === 'NIN' && (data as ReplyOf<'NIN'> | null)?.item;
    if (record && /^\d{1,2}$/.test(number)) this.#members.set(Number(number), { ...record, number: Number(number) });
  }
}
