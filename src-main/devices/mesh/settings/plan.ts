// The frequency plan, and the manual's rules between its parts (sections 4, 5, 21 and 27).
import { BANDS, BANDWIDTHS_MHZ } from '../catalog/values';

interface Preset {
  frequencyMhz: number;
  /** A bit for each bandwidth's code. */
  bandwidths: number;
}

export interface SubBand {
  band: number;
  fromMhz: number;
  toMhz: number;
}

/** A part that is absent is not known, and no rule is held against it. */
export interface Plan {
  /** A bitmap in hex. */
  bands?: string | undefined;
  subBands?: SubBand[] | undefined;
  presets?: Preset[] | undefined;
}

const isOn = ({ bands }: Plan, bit: number): boolean =>
  bands === undefined || (Number.parseInt(bands, 16) & (1 << bit)) !== 0;
const holds = ({ fromMhz, toMhz }: Omit<SubBand, 'band'>, mhz: number): boolean => mhz >= fromMhz && mhz <= toMhz;

export function bandwidthsText(bitmap: number): string {
  const widths = Object.entries(BANDWIDTHS_MHZ).flatMap(([code, mhz]) => (bitmap & (1 << Number(code)) ? [mhz] : []));
  return widths.length > 0 ? `${widths.join(', ')} MHz` : 'none';
}

/** Why the radio may not use a frequency. */
export function rangeFault(plan: Plan, mhz: number): string | undefined {
  const band = BANDS.find((known) => holds(known, mhz));
  if (!band) return `${mhz} MHz is in neither band: 566 to 678 MHz, or 1420 to 1530 MHz.`;
  if (!isOn(plan, band.bit)) return `${mhz} MHz is in the ${band.label} band, which is not turned on.`;
  if (!plan.subBands?.length || plan.subBands.some((subBand) => holds(subBand, mhz))) return undefined;
  const ranges = plan.subBands.map(({ fromMhz, toMhz }) => `${fromMhz} to ${toMhz} MHz`);
  return `${mhz} MHz is outside the sub-bands: ${ranges.join(', ')}.`;
}

export function channelFault(plan: Plan, mhz: number, bandwidth: number): string | undefined {
  const outside = rangeFault(plan, mhz);
  if (outside || !plan.presets?.length) return outside;
  const preset = plan.presets.find(({ frequencyMhz }) => frequencyMhz === mhz);
  if (!preset)
    return `${mhz} MHz is not a preset. Add it, or choose from ${plan.presets.map((each) => each.frequencyMhz).join(', ')}.`;
  if (preset.bandwidths & (1 << bandwidth)) return undefined;
  return `The preset at ${mhz} MHz allows only these bandwidths: ${bandwidthsText(preset.bandwidths)}.`;
}

export function overlapFault(plan: Plan): string | undefined {
  const overlaps = ({ band }: SubBand): boolean => BANDS.some(({ number, bit }) => number === band && isOn(plan, bit));
  return !plan.subBands?.length || plan.subBands.some(overlaps)
    ? undefined
    : 'No sub-band lies in a band that is turned on. Change the two together.';
}

export function presetsFault(plan: Plan): string | undefined {
  const [first] = plan.presets?.flatMap(({ frequencyMhz }) => rangeFault(plan, frequencyMhz) ?? []) ?? [];
  return first && `${first} It is a preset: remove it, or keep its band and sub-band.`;
}
