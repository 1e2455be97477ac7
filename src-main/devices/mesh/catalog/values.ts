// The values that several of the radio's commands share.
import { ipv4 } from '#shared/catalog/values';
import { bare, custom, num, pick, rows, type Shape, type Slot, str } from '../../at';
import type { DataOf, NumberOptions } from '../../at/slots';

export const BANDS = [
  { number: 66, bit: 2, label: '1.4 GHz', fromMhz: 1420, toMhz: 1530 },
  { number: 71, bit: 10, label: '600 MHz', fromMhz: 566, toMhz: 678 },
] as const;

/** In MHz, by code. The code is also the bit in a preset's bitmap. No radio has 15 MHz. */
export const BANDWIDTHS_MHZ: Record<string, number> = { 0: 1.4, 1: 3, 2: 5, 3: 10, 5: 20 };

export const AFTER_RESTART = 'Takes effect at the next radio restart: AT+CFUN=0, then AT+CFUN=1.';

/** One of a list. A code that the manual lacks is unknown. */
export function coded<N extends string>(
  name: N,
  label: string,
  labels: Record<number, string>,
  options: Pick<Slot, 'optional' | 'initial' | 'help'> = {},
): Slot<N, number> {
  return pick(name, label, labels, { ...options, closed: true });
}

export const onOff = <N extends string>(name: N, label: string): Slot<N, number> =>
  coded(name, label, { 0: 'Off', 1: 'On' });

/** A record on each line. Null unless each was understood: a garbled list must not pass for a shorter one. */
export function wholeRows<N extends string, S extends Slot>(
  name: N,
  label: string,
  slots: S[],
): Shape<Record<N, DataOf<S>[]>> {
  const shape = rows(name, label, slots);
  return custom(shape.fields, (answer) => {
    const data = shape.decode(answer);
    return data && data[name].length === answer.bodies.filter(Boolean).length ? data : null;
  });
}

/** The wire counts in 100 kHz. Radios for other bands exist, so a frequency is read wherever it lies. */
export function megahertz<N extends string>(name: N, label: string, band?: (typeof BANDS)[number]): Slot<N, number> {
  const [upper, lower] = BANDS;
  const range: NumberOptions = band
    ? { min: band.fromMhz, max: band.toMhz }
    : { min: lower.fromMhz, max: upper.toMhz, gap: [lower.toMhz, upper.fromMhz] };
  return num(name, label, { ...range, step: 0.1, scale: 10, unit: 'MHz', wider: true });
}

export const frequency = { ...megahertz('frequencyMhz', 'Frequency'), help: '566 to 678, or 1420 to 1530.' };

export const bandwidth = coded(
  'bandwidth',
  'Bandwidth',
  Object.fromEntries(Object.entries(BANDWIDTHS_MHZ).map(([code, mhz]) => [code, `${mhz} MHz`])),
);

export const bandwidthMhz = num('bandwidthMhz', 'Bandwidth', { unit: 'MHz' });

export function withBandwidth<T extends { bandwidth: number | null }>(data: T): T & { bandwidthMhz: number | null } {
  return { ...data, bandwidthMhz: BANDWIDTHS_MHZ[String(data.bandwidth)] ?? null };
}

export const power = num('powerDbm', 'Power', { min: -40, max: 40, unit: 'dBm', quoted: true });

export const cell = coded(
  'cell',
  'Cell',
  { 0: 'Primary', 1: 'Secondary' },
  { optional: true, help: 'Needed by a radio with two cells, and refused by a radio with one.' },
);

/** Some of the manual's reports end in a stray `<>`. */
export function serial<N extends string>(name: N, label: string): Slot<N, string> {
  const read = (wire: string): string | null => /^([0-9A-F]{7})(?:<>)?$/i.exec(wire.trim())?.[1]?.toUpperCase() ?? null;
  return bare(name, label, { pattern: '[0-9A-Fa-f]{7}', expects: 'a serial number of 7 hex digits', read });
}

export function address<N extends string>(name: N, label: string): Slot<N, string> {
  const { kind: _kind, ...type } = ipv4;
  const read = (wire: string): string | null => {
    const octets = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/.exec(wire.trim())?.slice(1);
    return octets?.every((octet) => Number(octet) <= 255) ? wire.trim() : null;
  };
  return str(name, label, { ...type, read });
}

export const MAC_PATTERN = '[0-9A-Fa-f]{2}(?::[0-9A-Fa-f]{2}){5}';

export const mac = str('mac', 'MAC address', {
  pattern: MAC_PATTERN,
  expects: 'a MAC address such as 00:01:02:AB:CD:EF',
  read: (wire) => wire.trim().toUpperCase(),
});

/** The first value of a command that does several things: it chooses the form. */
export function selector<N extends string>(name: N, code: number, label: string): Slot<N, number> {
  return coded(name, 'Operation', { [code]: label }, { initial: String(code) });
}

export const operation = (code: number, label: string): Slot<'operation', number> => selector('operation', code, label);
