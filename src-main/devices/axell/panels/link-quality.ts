import type { Grade, Tone } from '#shared/model/site';
import type { Replies } from '../../kit/replies';
import type { ReplyOf } from '../catalog';
import { get } from '../catalog';

/** A sound link draws no attention. */
export function troubleIn(grade: Grade | undefined): Tone | undefined {
  return grade === 'poor' ? 'bad' : grade === 'fair' ? 'warning' : undefined;
}

/** A rule of thumb: the manual grades nothing, and its own example of a working bus loses 0.35% (9.26). */
export function gradeOfLoss(lostPercent: number): Grade {
  return lostPercent <= 0.5 ? 'excellent' : lostPercent <= 2 ? 'good' : lostPercent <= 5 ? 'fair' : 'poor';
}

/** A link that has raised its own data quality alarm is poor, whatever its figure. */
export function gradeOfQuality(
  percent: number | null | undefined,
  inError: boolean | null | undefined,
): Grade | undefined {
  if (inError) return 'poor';
  return typeof percent === 'number' && percent >= 0 && percent <= 100
    ? gradeOfLoss(Math.round(1000 - percent * 10) / 10)
    : undefined;
}

export function gradeOfLink(replies: Replies, unit: string | undefined): Grade | undefined {
  const quality = replies.value(get('RQL', { unit }))?.qualityPercent;
  return gradeOfQuality(quality, replies.value(get('RXQ', { unit }))?.inError);
}

/** The packets that a slave has received since it started, and how many of them were damaged. */
export function tallyOf(counts: ReplyOf<'SST'>): { packets: number; errors: number } | undefined {
  const { checksumErrors, lengthErrors, otherErrors, packets, broadcasts } = counts;
  if (checksumErrors === null || lengthErrors === null || otherErrors === null || packets === null) return undefined;
  const errors = checksumErrors + lengthErrors + otherErrors;
  return { errors, packets: errors + packets + (broadcasts ?? 0) };
}

export function damagedPercent(counts: ReplyOf<'SST'>): number | null {
  const { packets = 0, errors = 0 } = tallyOf(counts) ?? {};
  return packets > 0 ? Math.round((100_000 * errors) / packets) / 1000 : null;
}
