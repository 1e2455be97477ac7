import { Emitter } from '#shared/emitter';
import type { NodeState } from '#shared/model/site';
import type { Observation } from '../kit/language';
import type { Replies } from '../kit/replies';
import type { ReplyOf } from './catalog';
import { get } from './catalog';
import { replyTo } from './language';

/** The most that any reply has room for (6.13), and the master. */
const MAX_UNITS = 49;
const NUMBER = /^\d{1,2}$/;
/** Made once, since drawing each node asks for it many times. */
const OWN_ROLE = get('SNI');

type Role = ReplyOf<'SNI'>['role'];
type Contact = ReplyOf<'NCO'>['contact'];

/** One node of a system, as its master lists it. The master is number 0. */
export type Member = NonNullable<ReplyOf<'NIN'>['item']> & { number: number };

/** Any controller of the site, the one on the cable included. */
export interface Unit {
  /** Its `SiteNode.id`. */
  id: string;
  /** What readings and requests know it by. Undefined for the device on the cable. */
  unit: string | undefined;
  /** For a sentence: "Exit 7 (56FR)". */
  label: string;
  number: number;
}

/** The model's name tells its role (11.2). */
export function roleOfModel(model: string): Role {
  return /-M$|^HUB$/.test(model) ? 'master' : model.endsWith('-S') ? 'slave' : 'stand-alone';
}

/** The numbers in use: those that NCO lists, and those that NON counts past the end of a full list (11.6.2). */
export function numbersIn(contact: Contact | undefined, count: number): number[] {
  const upTo = (length: number, first: number): number[] => Array.from({ length }, (_, at) => first + at);
  if (!contact) return upTo(Math.min(count, MAX_UNITS), 0);
  const listed = [0, ...contact.flatMap((state, at) => (state === null ? [] : at + 1))];
  const beyond = contact.at(-1) === null ? 0 : Math.min(count, MAX_UNITS) - listed.length;
  return [...listed, ...upTo(beyond, contact.length + 1)];
}

/** Who is who: the controller on the cable, and the nodes of its system. */
export class Roster {
  /** The nodes may have new numbers: whatever was kept by number is void. */
  readonly renumbered = new Emitter();
  readonly #members = new Map<number, Member>();
  #count = 0;

  constructor(private readonly replies: Replies) {}

  get role(): Role | undefined {
    const said = this.replies.value(OWN_ROLE)?.role;
    const model = said ? undefined : this.replies.value(get('MDL'))?.model;
    return said ?? (model ? roleOfModel(model) : undefined);
  }

  get inSystem(): boolean {
    return this.role === 'master' || this.role === 'slave';
  }

  /** The serial number of the device on the cable. */
  get ownSerial(): string | undefined {
    const nameplate = this.replies.value(get('SIS'));
    return nameplate?.serial ?? this.#members.get(this.ownNumber)?.serial ?? nameplate?.controllerSerial ?? undefined;
  }

  /** -1 for a slave that its master has not numbered yet. */
  get ownNumber(): number {
    return this.role === 'slave' ? (this.replies.value(get('NNO'))?.number ?? -1) : 0;
  }

  /** Where to ask what only a master knows. Undefined where there is no master, or no way through to it (11.5.2). */
  get master(): { unit: string | undefined } | undefined {
    if (this.role !== 'slave') return this.role === 'stand-alone' ? undefined : { unit: undefined };
    const unit = this.#members.get(0)?.serial;
    return unit && this.replies.value(get('NLS'))?.granted ? { unit } : undefined;
  }

  /** A slave that has no way through to its master. */
  get cutOff(): boolean {
    return this.role === 'slave' && this.replies.value(get('NLS'))?.granted === false;
  }

  /** In order of number. */
  get members(): Member[] {
    return [...this.#members.values()].sort((a, b) => a.number - b.number);
  }

  /** Every number that is in use, whether or not its NIN has been read. */
  get numbers(): number[] {
    const counted = numbersIn(this.#contact, this.#count);
    return [...new Set([this.ownNumber, ...counted, ...this.#members.keys()])].sort((a, b) => a - b);
  }

  get own(): Unit {
    return this.unitNumbered(this.ownNumber);
  }

  /** The device on the cable, and each node that can be expected to answer. A lost one would hold up the line. */
  get reachable(): Unit[] {
    const answers = (number: number): boolean =>
      this.master !== undefined && this.#members.has(number) && ['ok', 'alarm'].includes(this.stateOf(number));
    const numbers = this.numbers.filter((number) => number === this.ownNumber || answers(number));
    return numbers.map((number) => this.unitNumbered(number));
  }

  member(number: number): Member | undefined {
    return this.#members.get(number);
  }

  modelOf(number: number): string | null {
    return (number === this.ownNumber ? this.replies.value(get('MDL')) : this.member(number))?.model ?? null;
  }

  /** A node goes by its number until its serial number is known. */
  unitNumbered(number: number): Unit {
    const own = number === this.ownNumber;
    const member = this.#members.get(number);
    const serial = own ? this.ownSerial : member?.serial;
    const tag = own ? this.replies.value(get('TAG'))?.tag : member?.tag;
    const id = serial ?? (own ? 'local' : `#${number}`);
    const label = tag && serial ? `${tag} (${serial})` : tag || serial || (own ? 'This unit' : `Node ${number}`);
    return { id, unit: own ? undefined : id, label, number };
  }

  /** The unit that readings know by this name. */
  find(unit: string | undefined): Unit | undefined {
    return this.numbers.map((number) => this.unitNumbered(number)).find((known) => known.unit === unit);
  }

  /** The serial number behind any of the three forms of address (11.3). Undefined for the device on the cable. */
  unitAt(given: string): string | undefined {
    const address = given.replace(/^@/, '').toUpperCase();
    if (NUMBER.test(address)) return this.unitNumbered(Number(address)).unit;
    const idOf = (unit?: string): string | undefined => this.replies.value(get('RID', { unit }))?.id?.toUpperCase();
    if ([this.ownSerial, idOf()].includes(address)) return undefined;
    // A node's ID ends in its serial number, unless somebody has changed it.
    const named = ({ serial }: Member): boolean =>
      serial === address || (idOf(serial) ? idOf(serial) === address : address.endsWith(`-${serial}`));
    const member = this.members.find(named);
    return member ? this.unitNumbered(member.number).unit : address;
  }

  stateOf(number: number): NodeState {
    const own = number === this.ownNumber;
    const contact = own ? undefined : this.#contact?.[number - 1];
    // A slave that is cut off only remembers what its master last told it.
    if (!own && this.cutOff) return 'unknown';
    if (contact === '1') return 'lost';
    if (contact === '2') return 'standby';
    // Past the end of NCO, a dash in the node's entry is what tells that there is no contact (11.4.3).
    const member = this.member(number);
    if (!own && number > (this.#contact?.length ?? Infinity) && member?.inError === null) {
      return member.standby ? 'standby' : 'lost';
    }
    const open = own ? this.replies.value(get('SCN'))?.openAlarms : undefined;
    const listed = this.replies.value(get('NST'))?.inError[number];
    const inError = typeof open === 'number' ? open > 0 : listed === undefined ? member?.inError : listed;
    return typeof inError === 'boolean' ? (inError ? 'alarm' : 'ok') : 'unknown';
  }

  observe(answer: Observation): void {
    const count = answer.node === undefined ? replyTo('NON', answer)?.count : undefined;
    if (!answer.error && (answer.name === 'NODE DELETE' || answer.name === 'NODE SORT')) this.#forget();
    if (typeof count === 'number' && count !== this.#count) {
      if (count < this.#count) this.#forget();
      this.replies.expire((name) => name === 'NIN');
      this.#count = Math.min(count, MAX_UNITS);
    }
    const record = replyTo('NIN', answer)?.item;
    if (record) this.#enrol(answer.args[0] ?? '', record);
  }

  get #contact(): Contact | undefined {
    const { master } = this;
    return master && this.replies.value(get('NCO', master))?.contact;
  }

  #enrol(address: string, record: Omit<Member, 'number'>): void {
    const before = this.members.find(({ serial }) => serial === record.serial)?.number;
    const number = NUMBER.test(address) ? Number(address) : before;
    if (number === undefined) return;
    const displaced = (this.#members.get(number)?.serial ?? record.serial) !== record.serial;
    if (displaced || (before ?? number) !== number) this.#forget();
    this.#members.set(number, { ...record, number });
  }

  #forget(): void {
    for (const number of this.#members.keys()) if (number > 0) this.#members.delete(number);
    this.replies.expire((name) => ['NIN', 'NON', 'NNO', 'NST', 'NCO', 'NLU', 'OAC'].includes(name));
    this.renumbered.emit();
  }
}
