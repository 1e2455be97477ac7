// The values that several of the radio's commands share.

import { ipv4 } from '#shared/catalog/values';
import type { Data } from '#shared/exchange';
import { bare, num, pick, type Slot, str } from '../../at';

export const BANDS = [
  { number: 66, bit: 2, label: '1.4 GHz', fromMhz: 1420, toMhz: 1530 },
  { number: 71, bit: 10, label: '600 MHz', fromMhz: 566, toMhz: 678 },
] as const;

/** In MHz, by code. The code is also the bit in a preset's bitmap. No radio has 15 MHz. */
export const BANDWIDTHS_MHZ: Record<string, number> = { 0: 1.4, 1: 3, 2: 5, 3: 10, 5: 20 };

export const CIPHERS = { 0: 'None', 1: 'SNOW 3G', 2: 'AES', 3: 'ZUC' };
export const AFTER_RESTART = 'Takes effect at the next radio restart: AT+CFUN=0, then AT+CFUN=1.';

/** The wire counts in 100 kHz. */
export function megahertz(name: string, label: string, fromMhz = 566, toMhz = 1530): Slot {
  return num(name, label, { min: fromMhz, max: toMhz, step: 0.1, scale: 10, unit: 'MHz', wider: true });
}

export const frequency: Slot = { ...megahertz('frequencyMhz', 'Frequency'), help: '566 to 678, or 1420 to 1530.' };

export const bandwidth: Slot = pick(
  'bandwidth',
  'Bandwidth',
  Object.fromEntries(Object.entries(BANDWIDTHS_MHZ).map(([code, mhz]) => [code, `${mhz} MHz`])),
);

export const bandwidthMhz: Slot = num('bandwidthMhz', 'Bandwidth', { unit: 'MHz' });

export function withBandwidth(data: Data): Data {
  return { ...data, bandwidthMhz: BANDWIDTHS_MHZ[String(data.bandwidth)] ?? null };
}

export const power: Slot = num('powerDbm', 'Power', { min: -40, max: 40, unit: 'dBm', quoted: true });

export const cell: Slot = pick(
  'cell',
  'Cell',
  { 0: 'Primary', 1: 'Secondary' },
  { optional: true, help: 'Needed by a radio with two cells, and refused by a radio with one.' },
);

/** Some of the manual's reports end in a stray `<>`. */
export function serial(name: string, label: string): Slot {
  const read = (wire: string): string | null => /^([0-9A-F]{7})(?:<>)?$/i.exec(wire.trim())?.[1]?.toUpperCase() ?? null;
  return bare(name, label, { pattern: '[0-9A-Fa-f]{7}', expects: 'a serial number of 7 hex digits', read });
}

export function address(name: string, label: string): Slot {
  const { kind: _kind, ...type } = ipv4;
  const read = (wire: string): string | null => (/^\d{1,3}(?:\.\d{1,3}){3}$/.test(wire.trim()) ? wire.trim() : null);
  return str(name, label, { ...type, read });
}

export const MAC_PATTERN = '[0-9A-Fa-f]{2}(?::[0-9A-Fa-f]{2}){5}';

export const mac: Slot = str('mac', 'MAC address', {
  pattern: MAC_PATTERN,
  expects: 'a MAC address such as 00:01:02:AB:CD:EF',
  read: (wire) => wire.trim().toUpperCase(),
});

/** The first value of a command that does several things: it chooses the form. */
export function operation(code: number, label: string, name = 'operation'): Slot {
  return pick(name, 'Operation', { [code]: label }, { initial: String(code) });
}
