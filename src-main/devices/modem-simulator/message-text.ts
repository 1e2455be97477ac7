import { type Args, type AtPort, cms } from './at';
import { fromCharacterSet, hexOf, isHex, septetsOf, toCharacterSet } from './character-set';
import { addressType, alphabetOf, firstOctet, type Sms, textOfSms, userData } from './pdu';

/** Messages as text mode shows and takes them (27.005 3). */
export class MessageText {
  constructor(private readonly port: AtPort) {}

  get #set(): string {
    return this.port.stored('+CSCS').text();
  }

  get #detailed(): boolean {
    return this.port.stored('+CSDH').number() === 1;
  }

  #quote(text: string): string {
    return `"${toCharacterSet(this.#set, text)}"`;
  }

  /** Whatever is not plain GSM text is shown as the hex of its octets (27.005 3.1). */
  body(sms: Sms): string {
    if (alphabetOf(sms.coding) === 'gsm' && sms.header.length === 0) return toCharacterSet(this.#set, textOfSms(sms));
    return hexOf(userData(sms).slice(1));
  }

  /** What follows the status in `+CMGL`. */
  listed(sms: Sms): string {
    const details = this.#detailed ? `,${addressType(sms.address)},${userData(sms)[0]}` : '';
    return `${this.#quote(sms.address)},,${sms.time && `"${sms.time}"`}${details}`;
  }

  /** What follows the status in `+CMGR`, and the whole of `+CMT`. */
  heading(sms: Sms): string {
    const delivered = sms.direction === 'deliver';
    const lead = `${this.#quote(sms.address)},${delivered ? `,"${sms.time}"` : ''}`;
    if (!this.#detailed) return lead;
    const centre = [this.#quote(sms.serviceCentre), addressType(sms.serviceCentre)];
    const validity = delivered ? [] : [167];
    return [
      lead,
      addressType(sms.address),
      firstOctet(sms),
      0,
      sms.coding,
      ...validity,
      ...centre,
      userData(sms)[0],
    ].join();
  }

  number(args: Args, index: number): string {
    const number = fromCharacterSet(this.#set, args.text(index));
    if (!/^\+?\d{1,20}$/.test(number)) throw cms(305);
    return number;
  }

  /** The message that was typed at the prompt, under `+CSMP`. */
  compose(address: string, typed: string): Sms {
    const parameters = this.port.stored('+CSMP');
    const coding = parameters.number(3);
    const gsm = alphabetOf(coding) === 'gsm';
    const octets = isHex(typed) ? [...Buffer.from(typed, 'hex')] : null;
    const body = gsm ? septetsOf(fromCharacterSet(this.#set, typed)) : octets;
    if (!body || body.length > (gsm ? 160 : 140)) throw cms(305);
    const wantsReport = (parameters.number(0) & 0x20) !== 0;
    return { direction: 'submit', address, serviceCentre: '', coding, header: [], body, time: '', wantsReport };
  }
}
