// How any family's levels are graded and claimed.
import {
  describeLevel,
  describeLimits,
  describePlanned,
  headroomOf,
  type Level,
  nameOfLevel,
  verdictOnLevel,
  verdictOnLimits,
  verdictOnPlan,
} from '#shared/model/levels';
import type { Grade } from '#shared/model/site';
import { failsIfAny, type Judgement, type Shortfall, unknown } from './claims';

/** A level this close to a limit will cross it on a warm day. */
const NEAR_DB = 1;

export function gradeOfLevel(level: Level): Grade | undefined {
  const verdict = verdictOnLevel(level);
  if (verdict !== 'within') return verdict === 'outside' ? 'poor' : undefined;
  // An attenuation or a margin does not drift.
  return level.unit === 'dBm' && (headroomOf(level) ?? Infinity) < NEAR_DB ? 'fair' : 'good';
}

const STANDARDS = {
  limits: { verdictOn: verdictOnLimits, wanted: describeLimits, lead: 'it must be' },
  plan: { verdictOn: verdictOnPlan, wanted: describePlanned, lead: 'the plan says' },
};

/** Whether each of `levels` keeps its limits, or the plan. `finding` is what a level that does not amounts to. */
export function judgeLevels(
  levels: readonly Level[],
  against: keyof typeof STANDARDS,
  finding: (level: Level) => Omit<Shortfall, 'text'>,
): Judgement {
  const { verdictOn, wanted, lead } = STANDARDS[against];
  const shortfalls = levels
    .filter((level) => verdictOn(level) === 'outside')
    .map((level): Shortfall => {
      const due = level.value === null ? '' : `, and ${lead} ${wanted(level)}`;
      const reads = level.value === null ? 'below detection' : describeLevel(level);
      return { ...finding(level), text: `${nameOfLevel(level)} is ${reads}${due}` };
    });
  const unread = levels.filter((level) => verdictOn(level) === 'unknown');
  if (shortfalls.length === 0 && (unread.length > 0 || levels.length === 0)) {
    return unknown(
      `The device gives no value${unread.length > 0 ? ` for: ${unread.map(nameOfLevel).join('; ')}` : ''}.`,
    );
  }
  const said = (level: Level): string =>
    `${level.channel ?? level.label}: ${describeLevel(level)} (${wanted(level) || 'no limits set'})`;
  return failsIfAny(shortfalls, levels.map(said).join('; '));
}
