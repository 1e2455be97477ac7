// The IrMC objects of the manual's chapter "OBEX Formats".
import { Refusal } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import { ANSWER, Inbox, type Objects } from '../../modem-simulator/obex';

const lines = (...each: string[]): string => each.map((line) => `${line}\r\n`).join('');
const card = (...fields: string[]): string => lines('BEGIN:VCARD', 'VERSION:2.1', ...fields, 'END:VCARD');
const event = (...fields: string[]): string => lines('BEGIN:VEVENT', ...fields, 'END:VEVENT');
const luid = (number: number): string => number.toString(16).toUpperCase().padStart(12, '0');

/** One of each encoding and character set. */
const CONTACTS = [
  card('N:Control room', 'TEL;WORK:+447700900456'),
  card('N;ENCODING=QUOTED-PRINTABLE;CHARSET=ISO-8859-1:=C5kesson;Bj=F6rn', 'TEL;CELL:+46701740605'),
  card(`N;ENCODING=8BIT;CHARSET=UTF-8:${Buffer.from('Wójcik;Łucja').toString('latin1')}`, 'TEL:+447700900321'),
  card(`N;ENCODING=BASE-64;CHARSET=UTF-8:${Buffer.from('Диспетчер').toString('base64')}`, '', 'TEL:+447700900654'),
];
const EVENTS = [
  event(
    'DTSTART:20260302T230000',
    'DTEND:20260302T233000',
    'AALARM:20260302T224500',
    'CATEGORIES:MEETING',
    'SUMMARY;QUOTED-PRINTABLE;CHARSET=ISO-8859-1:Handover with Bj=F6rn',
    'LOCATION;QUOTED-PRINTABLE;CHARSET=ISO-8859-1:Exit 7',
  ),
  event('DTSTART:20260309', 'DTEND:20260311', 'CATEGORIES:MISCELLANEOUS', 'SUMMARY:North tunnel closed'),
];
const MAX_ENTRIES = 1000;

/** The phone book or the calendar. Its entries are kept as they came. */
class Store {
  #entries: { id: number; text: string }[] = [];
  #changes: string[] = [];
  #counter = 0;

  constructor(
    private readonly kind: { extension: string; entry: RegExp; wrap(entries: string): string },
    initial: string[],
  ) {
    for (const text of initial) this.#entries.push(this.#entry(text));
  }

  /** `path` is what follows `telecom/pb` or `telecom/cal`. */
  get(path: string): string | undefined {
    const { extension, wrap } = this.kind;
    const totals = [`Total-Records:${this.#entries.length}`, `Maximum-Records:${MAX_ENTRIES}`];
    const since = /^\/luid\/(\d+)\.log$/.exec(path)?.[1];
    if (path === extension) return wrap(this.#entries.map(({ text }) => text).join(''));
    if (path === '/info.log') return lines(...totals, 'IEL:0x08', 'HD:YES', 'SAT:CC');
    if (path === '/luid/cc.log') return String(this.#counter);
    if (since)
      return lines(...totals, ...this.#changes.filter((change) => Number(change.split(':')[1]) > Number(since)));
    const entry = this.#entries[this.#placeOf(path)];
    return entry && wrap(entry.text);
  }

  put(path: string, content: string): number {
    const { extension, entry } = this.kind;
    if (!path.endsWith(extension)) return this.get(path) === undefined ? ANSWER.notFound : ANSWER.forbidden;
    const texts = content.match(entry) ?? [];
    const [at, replaced] =
      path === extension
        ? [0, this.#entries.length]
        : path === `/luid/${extension}`
          ? [this.#entries.length, 0]
          : [this.#placeOf(path), 1];
    if (at < 0) return ANSWER.notFound;
    if (texts.length === 0) return ANSWER.wrongType;
    if (this.#entries.length - replaced + texts.length > MAX_ENTRIES) return ANSWER.tooLarge;
    this.#entries.splice(at, replaced, ...texts.map((text) => this.#entry(text)));
    return ANSWER.done;
  }

  #entry(text: string): { id: number; text: string } {
    const id = ++this.#counter;
    this.#changes = [`M:${id}::${luid(id)}`, ...this.#changes].slice(0, MAX_ENTRIES);
    return { id, text };
  }

  #placeOf(path: string): number {
    const { extension } = this.kind;
    return this.#entries.findIndex(({ id }, at) =>
      [`/${at + 1}${extension}`, `/luid/${luid(id).toLowerCase()}${extension}`].includes(path),
    );
  }
}

export class PhoneObjects implements Objects {
  readonly #inbox = new Inbox();
  readonly #stores = new Map([
    [
      'pb',
      new Store({ extension: '.vcf', entry: /^BEGIN:VCARD.*?^END:VCARD\s*/gims, wrap: (cards) => cards }, CONTACTS),
    ],
    [
      'cal',
      new Store(
        {
          extension: '.vcs',
          entry: /^BEGIN:(VEVENT|VTODO).*?^END:\1\s*/gims,
          wrap: (events) =>
            `${lines('BEGIN:VCALENDAR', 'VERSION:1.0', 'PRODID:Sony Ericsson Calendar 1.0')}${events}END:VCALENDAR\r\n`,
        },
        EVENTS,
      ),
    ],
  ]);
  #ownCard: string;

  constructor(private readonly modem: Modem) {
    this.#ownCard = card('N:Field phone', `TEL;CELL:${modem.sim.number}`);
  }

  get(name: string): string | undefined {
    const { identity, calendar } = this.modem;
    const [, store = '', path = ''] = this.#split(name);
    switch (name.toLowerCase()) {
      case 'telecom/devinfo.txt':
        return lines(
          `MANU:${identity.manufacturer}`,
          'MOD:K750i',
          `SW-VERSION:${identity.revision}`,
          'HW-VERSION:P1B',
          `SN:${identity.imei}`,
          'IRMC-VERSION:1.1',
          'PB-TYPE-TX:VCARD2.1',
          'CAL-TYPE-TX:VCAL1.0',
          'INBOX:MULTIPLE',
        );
      case 'telecom/rtc.txt':
        return `20${calendar.now().slice(0, 17).replace(/[/:]/g, '').replace(',', 'T')}`;
      case 'telecom/pb/0.vcf':
        return this.#ownCard;
      default:
        return this.#stores.get(store)?.get(path) ?? this.#inbox.get(name);
    }
  }

  put(name: string, content: string): number {
    const [, store = '', path = ''] = this.#split(name);
    switch (name.toLowerCase()) {
      case 'telecom/devinfo.txt':
        return ANSWER.forbidden;
      case 'telecom/rtc.txt':
        return this.#setClock(content);
      case 'telecom/pb/0.vcf':
        this.#ownCard = content;
        return ANSWER.done;
      default:
        return this.#stores.get(store)?.put(path, content) ?? this.#inbox.put(name, content);
    }
  }

  #split(name: string): string[] {
    return /^telecom\/(pb|cal)(.*)$/.exec(name.toLowerCase()) ?? [];
  }

  #setClock(content: string): number {
    try {
      this.modem.calendar.set(content.replace(/^20(..)(..)(..)T(..)(..)(..)Z?\s*$/, '$1/$2/$3,$4:$5:$6'));
      return ANSWER.done;
    } catch (error) {
      if (error instanceof Refusal) return ANSWER.badRequest;
      throw error;
    }
  }
}
