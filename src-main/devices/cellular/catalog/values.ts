// Values that several commands share.
import { flag, num, pick, type Slot, str, word } from '../../at';
import { decodeAscii } from '../../at/charset';
import type { TextOptions } from '../../at/slots';

/** A string that is never more than ASCII, which modems encode under `+CSCS` or not, as they please. */
export function ascii<N extends string>(name: N, label: string, options: TextOptions = {}): Slot<N, string> {
  return str(name, label, { ...options, read: decodeAscii });
}

export function phoneNumber<N extends string>(name: N, label: string): Slot<N, string> {
  return ascii(name, label, { pattern: '\\+?[0-9*#]{1,20}', expects: 'a phone number such as +447700900123' });
}

export function secretCode<N extends string>(name: N, label: string, least = 4): Slot<N, string> {
  const expects = least === 8 ? '8 digits' : `${least} to 8 digits`;
  return str(name, label, { pattern: `\\d{${least},8}`, expects, secret: true });
}

/** A timer or cycle, written as its bits. */
export function bits<N extends string>(name: N, label: string, count: number, help?: string): Slot<N, string> {
  return ascii(name, label, {
    pattern: `[01]{${count}}`,
    expects: `${count} bits such as ${'1'.padStart(count, '0')}`,
    help,
  });
}

export const numberType = num('numberType', 'Type of number', {
  min: 128,
  max: 255,
  help: '145 for an international number, 129 for any other.',
});

export const serviceClass = num('class', 'Classes', {
  min: 1,
  max: 255,
  help: 'The sum of 1 voice, 2 data, 4 fax and 8 SMS.',
});

export const reporting = flag('n', 'Reports');

export const cid = num('cid', 'Context', { min: 0, max: 255, initial: '1' });

export const PDP_TYPES = { IP: 'IPv4', IPV6: 'IPv6', IPV4V6: 'IPv4 and IPv6', PPP: 'PPP', 'Non-IP': 'Non-IP' };
export const pdpType = word('type', 'Protocol', PDP_TYPES, { initial: 'IP', read: decodeAscii });

/** 27.007, 7.3. */
export const ACCESS: Record<number, string> = {
  0: 'GSM',
  1: 'GSM Compact',
  2: 'UMTS',
  3: 'EDGE',
  4: 'HSDPA',
  5: 'HSUPA',
  6: 'HSPA',
  7: 'LTE',
  8: 'EC-GSM-IoT',
  9: 'NB-IoT',
  10: 'LTE on a 5G core',
  11: '5G',
  12: '5G (NG-RAN)',
  13: 'LTE with 5G',
};
export const access = pick('act', 'Technology', ACCESS);

/** How long a modem may wait for the card, and for the network. */
export const SIM_MS = 20_000;
export const NETWORK_MS = 180_000;
