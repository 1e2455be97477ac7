import { type Args, cms, prompt } from '../../modem-simulator/at';
import { fromCharacterSet, toCharacterSet } from '../../modem-simulator/character-set';
import { type MessageStore, STATUS, STATUS_WORDS } from '../../modem-simulator/message-store';
import type { Modem } from '../../modem-simulator/modem';
import { type Sms, textOfSms } from '../../modem-simulator/pdu';

const MEMORIES = '("ME","SM","SR")';
const STATUSES = `(${STATUS_WORDS.map((word) => `"${word}"`).join()})`;
const SENDING_MS = 1200;

/** Chapter 7: whole messages, over the same store that the standard commands use. */
export function addLongMessages(modem: Modem): void {
  const { port, messages, network, sim } = modem;
  const characterSet = (): string => port.stored('+CSCS').text();
  let lastId = 0;

  const encodings = '("AUTO","7BIT_ASCII","7BIT_GSM","7BIT_IA5","8BIT_LATIN","16BIT_UCS2")';
  const format = port.setting('+SQNSMSCFG', `("3GPP","3GPP2","TEXT"),${encodings},(0,1)`, '"3GPP","AUTO",0');

  const count = (store: MessageStore, words: string[]): string[] =>
    words.map((word) => `+SQNSMSCOUNT: ${store.list(STATUS_WORDS.indexOf(word)).length},${store.name},${word}`);

  const transmit = (name: string, id: number, sms: Sms): void => {
    if (!network.registered) {
      port.report(`${name}RES: SENT ERROR,${id},331`);
      return;
    }
    port.report(`${name}RES: SENT OK,${id},${messages.transmit(sms)}`);
    port.after(SENDING_MS, () => port.report(`${name}RES: ACK OK,${id}`));
  };

  const queue = (name: string, to: string, text: string, keep: boolean): string[] => {
    if (!/^\+?\d{1,20}$/.test(to)) throw cms(305);
    const store = messages.store(1);
    return messages.parts('submit', to, fromCharacterSet(characterSet(), text)).flatMap((sms) => {
      const kept = keep ? [`${name}: STORED,${store.name},${store.add(sms, STATUS.sent).index}`] : [];
      const id = ++lastId;
      port.after(SENDING_MS, () => transmit(name, id, sms));
      return [...kept, `${name}: ID,${id}`];
    });
  };

  const read = (args: Args): string[] => {
    const store = messages.store(0);
    const { status, sms } = store.at(args.number(0));
    const parts = store.partsAt(args.number(0));
    for (const part of parts) if (part.status === STATUS.unread) part.status = STATUS.read;
    return [
      `+SQNSMSREAD: "${STATUS_WORDS[status]}","SEND UNSET",${modem.quote(sms.address)},"${sms.time}","${sms.time}",0,""`,
      toCharacterSet(characterSet(), parts.map((part) => textOfSms(part.sms)).join('')),
    ];
  };

  port.define({
    '+SQNSMSCFG': {
      set: (args) => {
        format.write(args);
        return `+SQNSMSCFG: ${format.values.join()}`;
      },
    },
    '+SQNSMSCOUNT': {
      run: () => count(messages.store(0), STATUS_WORDS),
      set: (args) => {
        const store = messages.stores[args.text(0, MEMORIES).toUpperCase() as keyof typeof messages.stores];
        return count(store, args.has(1) ? [args.text(1, STATUSES).toUpperCase()] : STATUS_WORDS);
      },
      test: `${MEMORIES},${STATUSES}`,
    },
    '+SQNSMSLIST': {
      run: () => {
        const store = messages.store(0);
        const firstParts = store.list().filter((slot) => store.partsAt(slot.index)[0] === slot);
        return firstParts.length > 0 ? `+SQNSMSLIST: ${firstParts.map(({ index }) => index).join()}` : undefined;
      },
    },
    '+SQNSMSREAD': { set: read },
    '+SQNSMSDELETE': { set: (args) => messages.store(0).remove(messages.store(0).partsAt(args.number(0))) },
    '+SQNSMSSEND': {
      set: (args) => queue('+SQNSMSSEND', args.text(0), args.text(1), args.number(2, '(0,1)', 0) === 1),
    },
    '+SQNSMSMLSEND': {
      set: (args) => prompt((text) => queue('+SQNSMSMLSEND', args.text(0), text, args.number(1, '(0,1)', 0) === 1)),
      test: '<to>[,<save>[,<priority>[,<cbkNumber>]]]',
    },
  });
  const needCard = ['COUNT', 'LIST', 'READ', 'DELETE', 'SEND', 'MLSEND'].map((name) => `+SQNSMS${name}`);
  port.guard(needCard, () => sim.need('CMS'));
}
