// Levels and attenuations, and the limits that they are held to.
import { z } from 'zod';
import { formatMeasure } from '../format';

const bound = z.number().min(-200).max(200).optional();

/** Both ends are allowed values. An absent end is open. */
export const limitsSchema = z.strictObject({
  least: bound,
  most: bound,
  /** How far a level may lie from the one that was planned. */
  toleranceDb: z.number().min(0).max(60).optional(),
});
export type Limits = z.infer<typeof limitsSchema>;

/** Levels that share their limits. The same metric has others at a master than at a repeater. */
export interface LevelKind {
  /** Stable: the limits are stored under it. */
  id: string;
  label: string;
  unit: string;
  /** Until the person sets their own. */
  usual: Limits;
  /** Where the usual limits come from. */
  help: string;
}

/** A kind with the limits that are in force. */
export interface LimitsInForce extends LevelKind {
  limits: Limits;
}

/** What a signal value has if it is a level. */
export interface Judged {
  /** A `LevelKind.id`. Absent where no claim rests on it: a spare fibre, a slot with no node. */
  kind?: string;
  /** It is too weak to measure, and `value` is null. This is the weakest that the device can. */
  belowDetection?: number;
  limits?: Limits;
  /** Absent unless somebody has entered one. */
  planned?: number;
}

/** One reading of a level or an attenuation. */
export interface Level extends Judged {
  /** A node's id. A fibre's levels are those of the node that it feeds, at whichever end they are measured. */
  source: string;
  /** `inputLevel`, `opticalLevel`, `pilotLevel`, `downlinkAttenuation`, `uplinkAttenuation`, `isolationMargin`. */
  metric: string;
  /** "Downlink", "Uplink", "Rack 2". */
  channel?: string;
  label: string;
  value: number | null;
  unit: string;
}

/** `unjudged`: it was read, and there is nothing to hold it to. */
export type LevelVerdict = 'within' | 'outside' | 'unjudged' | 'unknown';

export const BELOW_DETECTION = 'Below detection';

/** How far inside its nearer limit it lies. Negative outside them, and undefined with no value or no limit. */
export function headroomOf({ value, limits: { least, most } = {} }: Level): number | undefined {
  if (value === null || (least === undefined && most === undefined)) return undefined;
  return Number(Math.min(value - (least ?? -Infinity), (most ?? Infinity) - value).toFixed(6));
}

/** Against its limits. A level that should be there and is below detection is outside any. */
export function verdictOnLimits(level: Level): LevelVerdict {
  if (level.belowDetection !== undefined) return level.kind === undefined ? 'unjudged' : 'outside';
  if (level.value === null) return 'unknown';
  const headroom = headroomOf(level);
  return headroom === undefined ? 'unjudged' : headroom < 0 ? 'outside' : 'within';
}

export function verdictOnPlan({ value, planned, belowDetection, limits }: Level): LevelVerdict {
  if (planned === undefined) return 'unjudged';
  if (value === null) return belowDetection === undefined ? 'unknown' : 'outside';
  return Number(Math.abs(value - planned).toFixed(6)) > (limits?.toleranceDb ?? 0) ? 'outside' : 'within';
}

/** Against its limits and the plan together: the least good. */
export function verdictOnLevel(level: Level): LevelVerdict {
  const both = [verdictOnLimits(level), verdictOnPlan(level)];
  return (['outside', 'unknown', 'within'] as const).find((verdict) => both.includes(verdict)) ?? 'unjudged';
}

/** "Optical level, uplink". */
export function nameOfLevel({ label, channel }: Pick<Level, 'label' | 'channel'>): string {
  return channel ? `${label}, ${channel.toLowerCase()}` : label;
}

/** "-3.2 dBm" or "Below detection". Null where it is not known. */
export function describeLevel({ value, unit, belowDetection }: Level): string | null {
  if (value !== null) return formatMeasure(value, unit);
  return belowDetection === undefined ? null : BELOW_DETECTION;
}

/** "-15 to 6 dBm", "at least -85 dBm". Empty where there is none. */
export function describeLimits({ limits: { least, most } = {}, unit }: Pick<Level, 'limits' | 'unit'>): string {
  if (least === undefined) return most === undefined ? '' : `at most ${formatMeasure(most, unit)}`;
  return most === undefined ? `at least ${formatMeasure(least, unit)}` : `${least} to ${formatMeasure(most, unit)}`;
}

/** "-3 dBm ± 2 dB". Empty where none was planned. */
export function describePlanned({ planned, unit, limits }: Level): string {
  return planned === undefined ? '' : `${formatMeasure(planned, unit)} ± ${limits?.toleranceDb ?? 0} dB`;
}
