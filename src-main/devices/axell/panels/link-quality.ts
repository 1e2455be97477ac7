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

/** The share of packets that arrived damaged since the slave started. */
export function damagedPercent(counts: ReplyOf<'SST'>): number | null {
  const { checksumErrors, lengthErrors, otherErrors, packets, broadcasts } = counts;
  if (checksumErrors === null || lengthErrors === null || otherErrors === null || packets === null) return null;
  const damaged = checksumErrors + lengthErrors + otherErrors;
  const all = damaged + packets + (broadcasts ?? 0);
  return all > 0 ? Math.round((100_000 * damaged) / all) / 1000 : null;
}
