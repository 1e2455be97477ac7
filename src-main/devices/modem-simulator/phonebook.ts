import { type Args, cme } from './at';
import { fromCharacterSet } from './character-set';
import type { Modem } from './modem';
import { typeOfNumber } from './shorthand';

interface Contact {
  number: string;
  name: string;
  /** When the call was, in a list of calls. */
  time?: string;
}

const SIZES = { ME: 1000, SM: 99, FD: 10, LD: 10, TA: 10, DC: 30, RC: 30, MC: 30, MV: 10, HP: 1000, BC: 1 };
type Storage = keyof typeof SIZES;
const WRITABLE = ['ME', 'SM', 'FD', 'TA'];
const CALL_LISTS = ['DC', 'RC', 'MC'];
const MAX_LENGTH = 30;

/** 27.007 8.11 to 8.14. A book's position is its place in the list, from 1. */
export class Phonebook {
  readonly #books: Partial<Record<Storage, (Contact | undefined)[]>> = {
    ME: [{ number: '+447700900456', name: 'Control room/W' }],
    SM: [
      { number: '12356', name: 'Klaus' },
      { number: '90510', name: 'Dieter' },
      undefined,
      { number: '54321', name: 'Helmut' },
    ],
  };

  constructor(private readonly modem: Modem) {
    const { port } = modem;
    const names = `(${Object.keys(SIZES)
      .map((name) => `"${name}"`)
      .join()})`;
    const chosen = port.setting('+CPBS', `${names},`, '"ME"', {
      test: names,
      check: ([storage, pin2 = '']) => storage === 'FD' && modem.sim.verifyPin2(pin2),
      changed: () => chosen.values.splice(1),
    });
    const positions = (): string => `(1-${SIZES[this.#storage]}),${MAX_LENGTH}`;
    port.define({
      '+CPBR': { set: (args) => this.#read(args), test: () => `+CPBR: ${positions()},${MAX_LENGTH}` },
      '+CPBF': { set: (args) => this.#find(this.#text(args, 0)), test: `${MAX_LENGTH},${MAX_LENGTH}` },
      '+CPBW': { set: (args) => this.#write(args), test: () => `+CPBW: ${positions()},(128-255),${MAX_LENGTH}` },
    });
    port.guard(['+CPBR', '+CPBF', '+CPBW'], () => ['SM', 'FD', 'LD'].includes(this.#storage) && modem.sim.need());
  }

  nameOf(number: string): string | undefined {
    return this.#contacts.find((contact) => contact?.number === number)?.name.replace(/\/[HWMFO]$/, '');
  }

  /** Puts a call at the top of a list of calls. */
  note(list: 'DC' | 'RC' | 'MC', number: string): void {
    const call = { number, name: this.nameOf(number) ?? '', time: this.modem.calendar.now() };
    this.#books[list] = [call, ...this.#book(list)].slice(0, SIZES[list]);
    if (list === 'DC') this.#books.LD = [{ number, name: '' }, ...this.#book('LD')].slice(0, SIZES.LD);
  }

  /** The number that a dial string stands for: itself, `L`, `>SM3` or `>"Klaus"`. */
  resolve(target: string): string {
    const [, storage = this.#storage, position, name] = /^>(?:(ME|SM|LD)?(\d+)|"(.*)")$/i.exec(target) ?? [];
    let contact: Contact | undefined = { number: target.replace(/[DWTP,!@]/gi, ''), name: '' };
    if (/^L$/i.test(target)) contact = this.#book('DC')[0];
    else if (position) contact = this.#book(storage.toUpperCase() as Storage)[Number(position) - 1];
    else if (name) contact = this.#contacts.find((other) => other?.name === name);
    if (!contact) throw cme(22);
    if (!/^\+?[\d*#A-C]+$/.test(contact.number)) throw cme(27, 'invalid characters in dial string');
    return contact.number;
  }

  get #storage(): Storage {
    return this.modem.port.stored('+CPBS').text() as Storage;
  }

  get #contacts(): (Contact | undefined)[] {
    return [...this.#book('ME'), ...this.#book('SM')];
  }

  #book(storage: Storage = this.#storage): (Contact | undefined)[] {
    this.#books[storage] ??= [];
    return this.#books[storage];
  }

  #text(args: Args, index: number): string {
    return fromCharacterSet(this.modem.port.stored('+CSCS').text(), args.text(index, '', ''));
  }

  #position(args: Args, index: number): number {
    const position = args.number(index);
    if (position < 1 || position > SIZES[this.#storage]) throw cme(21);
    return position;
  }

  #list(prefix: string, wanted: (contact: Contact, position: number) => boolean): string[] {
    return this.#book().flatMap((contact, at) => {
      if (!contact || !wanted(contact, at + 1)) return [];
      const { number, name, time } = contact;
      const when = time ? `,"${time.slice(0, 8)}","${time.slice(9, 14)}"` : '';
      return `${prefix}: ${at + 1},"${number}",${typeOfNumber(number)},${this.modem.quote(name)}${when}`;
    });
  }

  #read(args: Args): string[] {
    const [first, last] = [this.#position(args, 0), this.#position(args, args.has(1) ? 1 : 0)];
    return this.#list('+CPBR', (_, position) => position >= first && position <= last);
  }

  #find(start: string): string[] {
    if (CALL_LISTS.includes(this.#storage)) throw cme(4);
    return this.#list('+CPBF', ({ name }) => ` ${name}`.toLowerCase().includes(` ${start.toLowerCase()}`));
  }

  #write(args: Args): void {
    if (!WRITABLE.includes(this.#storage)) throw cme(3);
    const book = this.#book();
    const asked = args.has(0) ? this.#position(args, 0) - 1 : -1;
    const old = book[asked];
    if (!args.has(1) && !args.has(3)) {
      if (old) book[asked] = undefined;
      return;
    }
    const contact = {
      number: args.text(1, '', old?.number),
      name: args.has(3) ? this.#text(args, 3) : (old?.name ?? ''),
    };
    if (contact.name.length > MAX_LENGTH || contact.number.length > MAX_LENGTH) throw cme(24);
    const at = old ? asked : [...book, undefined].indexOf(undefined);
    if (at >= SIZES[this.#storage]) throw cme(20);
    book[at] = contact;
  }
}
