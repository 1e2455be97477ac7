// Values that several commands share.
import type { TextType } from '#shared/catalog/types';
import { flag, num, pick, type Slot, str, word } from '../../at';
import { decodeAscii } from '../../at/charset';

/** A string that is never more than ASCII, which modems encode under `+CSCS` or not, as they please. */
export function ascii(name: string, label: string, options: Omit<TextType, 'kind'> & Partial<Slot> = {}): Slot {
  const slot = str(name, label, options);
  return { ...slot, read: decodeAscii };
}

export function phoneNumber(name: string, label: string): Slot {
  return ascii(name, label, { pattern: '\\+?[0-9*#]{1,20}', expects: 'a phone number such as +447700900123' });
}

export function secretCode(name: string, label: string, least = 4): Slot {
  const expects = least === 8 ? '8 digits' : `${least} to 8 digits`;
  return str(name, label, { pattern: `\\d{${least},8}`, expects, secret: true });
}

/** A timer or cycle, written as its bits. */
export function bits(name: string, label: string, count: number, help?: string): Slot {
  return ascii(name, label, {
    pattern: `[01]{${count}}`,
    expects: `${count} bits such as ${'1'.padStart(count, '0')}`,
    help,
  });
}

export const numberType: Slot = num('numberType', 'Type of number', {
  min: 128,
  max: 255,
  help: '145 for an international number, 129 for any other.',
});

export const serviceClass: Slot = num('class', 'Classes', {
  min: 1,
  max: 255,
  help: 'The sum of 1 voice, 2 data, 4 fax and 8 SMS.',
});

export const reporting: Slot = flag('n', 'Reports');

export const cid: Slot = num('cid', 'Context', { min: 0, max: 255, initial: '1' });

export const PDP_TYPES = { IP: 'IPv4', IPV6: 'IPv6', IPV4V6: 'IPv4 and IPv6', PPP: 'PPP', 'Non-IP': 'Non-IP' };
export const pdpType: Slot = word('type', 'Protocol', PDP_TYPES, { initial: 'IP', read: decodeAscii });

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
export const access: Slot = pick('act', 'Technology', ACCESS);

/** How long a modem may wait for the card, and for the network. */
export const SIM_MS = 20_000;
export const NETWORK_MS = 180_000;
