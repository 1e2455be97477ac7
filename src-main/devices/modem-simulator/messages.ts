import { Emitter } from '#shared/emitter';
import { type Args, type AtPort, cms, later, prompt, type Reaction } from './at';
import { isHex } from './character-set';
import { MessageStore, type Slot, STATUS, STATUS_WORDS } from './message-store';
import { MessageText } from './message-text';
import type { Network } from './network';
import { addressType, readPdu, type Sms, splitText, writeDeliveryReport, writePdu } from './pdu';
import type { SimCard } from './sim-card';

const SERVICE_CENTRE = '+447700900000';
const SENDING_MS = 1200;
const DELIVERY_MS = 2500;
const SAVED_SETTINGS = ['+CSCA', '+CSMP'];
const NEED_A_CARD = '+CMGL +CMGR +CMGS +CMGW +CMGD +CMSS +CMGC +CPMS +CSCA +CSAS +CRES'.split(' ');

/** The message service of 27.005, in PDU and text mode. What is sent to the card's own number comes back. */
export class Messages {
  readonly stores = { SM: new MessageStore('SM', 30), ME: new MessageStore('ME', 100), SR: new MessageStore('SR', 10) };
  /** What has reached another number. */
  readonly delivered = new Emitter<Sms>();
  readonly #text: MessageText;
  #reference = 0;
  #longMessages = 0;
  #unacknowledged = false;

  constructor(
    private readonly port: AtPort,
    private readonly sim: SimCard,
    private readonly network: Network,
    private readonly timeNow: () => string,
  ) {
    this.#text = new MessageText(port);
    this.#declareSettings();
    const list = (args: Args): string[] => this.#list(args);
    const write = (args: Args): Reaction => this.#write(args);
    const acknowledge = (): void => {
      if (!this.#unacknowledged) throw cms(340);
      this.#unacknowledged = false;
    };
    port.define({
      '+CMGL': {
        run: list,
        set: list,
        test: () => `+CMGL: (${this.#inText ? STATUS_WORDS.map((word) => `"${word}"`).join() : '0-4'})`,
      },
      '+CMGR': { set: (args) => this.#read(this.store(0).at(args.number(0))), test: '' },
      '+CMGS': { set: (args) => this.#take(args, (sms) => this.#sendNow('+CMGS', sms)), test: '' },
      '+CMGW': { run: write, set: write, test: '' },
      '+CMSS': { set: (args) => this.#sendStored(args), test: '' },
      '+CMGC': { set: () => prompt((command) => this.#sendCommand(command)), test: '' },
      '+CMGD': {
        set: (args) => this.#delete(args),
        test: () =>
          `+CMGD: (${this.store(0)
            .list()
            .map(({ index }) => index)
            .join()}),(0-4)`,
      },
      '+CNMA': { run: acknowledge, set: acknowledge, test: '(0-2)' },
    });
    port.guard(NEED_A_CARD, () => sim.need('CMS'));
  }

  /** The memory that `+CPMS` chose for reading (0), writing (1) or receiving (2). */
  store(use: 0 | 1 | 2): MessageStore {
    return this.stores[this.port.stored('+CPMS').text(use) as keyof Messages['stores']];
  }

  /** The messages that a text takes. */
  parts(direction: Sms['direction'], address: string, text: string): Sms[] {
    const time = direction === 'deliver' ? this.timeNow() : '';
    return splitText(text, ++this.#longMessages).map((part) => ({
      direction,
      address,
      serviceCentre: SERVICE_CENTRE,
      time,
      ...part,
    }));
  }

  /** A text arrives from the network. */
  receive(from: string, text: string): void {
    for (const sms of this.parts('deliver', from, text)) this.#deliver(sms);
  }

  /** Hands a message to the network, and returns its reference. */
  transmit(sms: Sms): number {
    if (!this.network.registered) throw cms(331);
    this.#reference = (this.#reference + 1) % 256;
    const reference = this.#reference;
    this.port.after(DELIVERY_MS, () => {
      const time = this.timeNow();
      if (sms.wantsReport) this.#reportDelivery(sms, reference, time);
      if (sms.address !== this.sim.number) return this.delivered.emit(sms);
      this.#deliver({ ...sms, direction: 'deliver', serviceCentre: SERVICE_CENTRE, time, wantsReport: false });
    });
    return reference;
  }

  get #inText(): boolean {
    return this.port.stored('+CMGF').number() === 1;
  }

  #declareSettings(): void {
    const { port } = this;
    port.setting('+CMGF', '(0,1)', '0');
    port.setting('+CSDH', '(0,1)', '0');
    port.setting('+CNMI', '(0-3),(0-3),(0-3),(0-2),(0,1)', '2,1,0,0,0');
    port.setting('+CSMP', '(0-255),,(0-255),(0-255)', '17,167,0,0', { test: '' });
    port.setting('+CSCA', ',(128-255)', `"${SERVICE_CENTRE}",145`, { saved: true, test: '' });
    const service = port.setting('+CSMS', '(0,1)', '0');
    const memories = port.setting('+CPMS', Array(3).fill('("SM","ME","SR")').join(), '"SM","SM","SM"', { saved: true });
    const usage = (named: boolean): string => {
      const stores = ([0, 1, 2] as const).map((use) => this.store(use));
      return `+CPMS: ${stores.map((store) => `${named ? `"${store.name}",` : ''}${store.list().length},${store.capacity}`).join()}`;
    };
    let profile = SAVED_SETTINGS.map((name) => port.stored(name).values);
    const save = (): void => {
      profile = SAVED_SETTINGS.map((name) => port.stored(name).values);
    };
    const restore = (): void => {
      for (const [at, name] of SAVED_SETTINGS.entries()) port.stored(name).values = profile[at] ?? [];
    };
    port.define({
      '+CPMS': {
        read: () => usage(true),
        set: (args) => {
          memories.write(args);
          return usage(false);
        },
      },
      '+CSMS': {
        read: () => `+CSMS: ${service.number()},1,1,1`,
        set: (args) => {
          service.write(args);
          return '+CSMS: 1,1,1';
        },
      },
      '+CSAS': { run: save, set: save, test: '(0)' },
      '+CRES': { run: restore, set: restore, test: '(0)' },
    });
  }

  #deliver(sms: Sms): void {
    const indication = this.port.stored('+CNMI');
    const route = indication.number(0) === 0 ? 0 : indication.number(1);
    const store = this.store(2);
    if (route === 2) {
      const { hex, length } = writePdu(sms);
      this.#unacknowledged = true;
      this.port.report(
        ...(this.#inText ? [`+CMT: ${this.#text.heading(sms)}`, this.#text.body(sms)] : [`+CMT: ,${length}`, hex]),
      );
    } else if (!store.full) {
      const { index } = store.add(sms, STATUS.unread);
      if (route !== 0) this.port.report(`+CMTI: "${store.name}",${index}`);
    }
  }

  #reportDelivery(sms: Sms, reference: number, time: string): void {
    if (this.port.stored('+CNMI').number(3) !== 1) return;
    const { hex, length } = writeDeliveryReport(sms, reference, time);
    const inText = `+CDS: 6,${reference},"${sms.address}",${addressType(sms.address)},"${time}","${time}",0`;
    this.port.report(...(this.#inText ? [inText] : [`+CDS: ${length}`, hex]));
  }

  #status(args: Args, index: number, fallback: number): number {
    if (!args.has(index)) return fallback;
    const status = this.#inText ? STATUS_WORDS.indexOf(args.text(index)) : '01234'.indexOf(args.text(index));
    if (status < 0) throw cms(this.#inText ? 305 : 304);
    return status;
  }

  /** Showing a message marks it as read. */
  #show(slot: Slot, lead: string, heading: string): string[] {
    const { status, sms } = slot;
    if (status === STATUS.unread) slot.status = STATUS.read;
    if (this.#inText) return [`${lead}"${STATUS_WORDS[status]}",${heading}`, this.#text.body(sms)];
    const { hex, length } = writePdu(sms);
    return [`${lead}${status},,${length}`, hex];
  }

  #list(args: Args): string[] {
    const slots = this.store(0).list(this.#status(args, 0, STATUS.unread));
    return slots.flatMap((slot) => this.#show(slot, `+CMGL: ${slot.index},`, this.#text.listed(slot.sms)));
  }

  #read(slot: Slot): string[] {
    return this.#show(slot, '+CMGR: ', this.#text.heading(slot.sms));
  }

  /** Prompts for a message in the present mode. */
  #take(args: Args, next: (sms: Sms) => Reaction): Reaction {
    if (this.#inText) {
      const address = args.has(0) ? this.#text.number(args, 0) : '';
      return prompt((typed) => next(this.#text.compose(address, typed)));
    }
    if (!/^\d+$/.test(args.raw[0] ?? '')) throw cms(304);
    return prompt((hex) => {
      const sms = readPdu({ hex: hex.trim(), length: args.number(0) });
      if (!sms) throw cms(304);
      return next(sms);
    });
  }

  #sendNow(name: string, sms: Sms, sent?: () => void): Reaction {
    if (sms.direction !== 'submit' || sms.address === '') throw cms(302);
    return later(SENDING_MS, () => {
      const reference = this.transmit(sms);
      sent?.();
      return `${name}: ${reference}`;
    });
  }

  #write(args: Args): Reaction {
    const status = this.#status(args, this.#inText ? 2 : 1, STATUS.unsent);
    return this.#take(args, (sms) => `+CMGW: ${this.store(1).add(sms, status).index}`);
  }

  #sendStored(args: Args): Reaction {
    const slot = this.store(1).at(args.number(0));
    const address = args.has(1) ? this.#text.number(args, 1) : slot.sms.address;
    return this.#sendNow('+CMSS', { ...slot.sms, address }, () => {
      slot.status = STATUS.sent;
    });
  }

  #sendCommand(command: string): Reaction {
    if (!isHex(command)) throw cms(304);
    if (!this.network.registered) throw cms(331);
    return later(SENDING_MS, () => `+CMGC: ${this.#reference}`);
  }

  #delete(args: Args): void {
    const store = this.store(0);
    const flag = args.number(1, '(0-4)', 0);
    const doomed = [STATUS.read, STATUS.sent, STATUS.unsent, STATUS.unread].slice(0, flag);
    store.remove(
      flag === 0 ? [store.at(args.number(0))] : store.list().filter(({ status }) => doomed.includes(status)),
    );
  }
}
