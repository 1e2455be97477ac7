// What must be true of a unit's levels. Each model has its own attributes for them, so every claim is optional.
import { ON_THEIR_WORD } from '#shared/model/claim';
import type { Level } from '#shared/model/levels';
import { describeProblem } from '#shared/problem';
import { type Claim, type Judgement, optionalClaim, type Proof, type Shortfall, unknown } from '../../kit/claims';
import { judgeLevels } from '../../kit/levels';
import type { Reader } from '../../kit/reader';
import type { PartContext } from '../context';
import type { Unit } from '../roster';
import { rackRow } from './kinds';
import {
  ATTENUATIONS,
  hasIsolation,
  isBySlot,
  isOfFibre,
  isOffAir,
  isolationMargin,
  LEVELS,
  levelsIn,
  MEASURES,
  type Measure,
  PLANNED_IN,
  queryOf,
  RACKS,
} from './readings';

const CLEAN = 'Clean both connectors of the fibre, seat them fully, and look for a tight bend.';
const ADVICE: Record<string, string> = {
  masterInput: 'If it is too high, add attenuation. If it is too low, check the cable from the base station.',
  repeaterInput: 'Check the master’s input and attenuation, and compensate the fibre.',
  donor: 'Aim the donor antenna, and check its feeder.',
  optical: CLEAN,
  pilot: `${CLEAN} Then compensate it.`,
  attenuation: 'Set it as the link budget says.',
  isolation: 'Add attenuation, or move the antennas apart and measure the isolation again.',
};

/** A dark fibre carries nothing, an overdriven converter breaks, and a repeater that oscillates jams the cell. */
function severityOf({ kind, value, limits }: Level): Shortfall['severity'] {
  const dark = value === null && (kind === 'optical' || kind === 'pilot');
  const overdriven = kind === 'masterInput' && value !== null && value > (limits?.most ?? Infinity);
  return dark || overdriven || kind === 'isolation' ? 'major' : 'minor';
}

/** The unit itself, and for a fibre's level the master at its other end. */
function measurers({ roster }: PartContext, name: Measure, unit: Unit): Unit[] {
  return isOfFibre(name) && unit.number !== 0 && roster.master ? [unit, roster.unitNumbered(0)] : [unit];
}

async function read(context: PartContext, proof: Proof, name: Measure, unit: Unit): Promise<Level[]> {
  const found: Level[][] = [];
  for (const measurer of measurers(context, name, unit)) {
    const query = queryOf(name, measurer);
    // The master's reply is shared by every node, whose own reply is what the claim cannot do without.
    const reply = measurer === unit ? await proof.readWithGaps(query) : await proof.readIfPresent(query);
    if (reply) found.push(levelsIn(context, name, measurer, reply));
  }
  const levels = found.flat().filter(({ source, kind }) => source === unit.id && kind !== undefined);
  if (found[0]?.length !== 0 || unit.number === 0 || name === 'ATD' || name === 'ATU') return levels;
  // A node's dash is no level, whatever its master measures at the other end.
  const planned = context.driver.design.planned(unit.id, PLANNED_IN[name]);
  return [...levels, { ...MEASURES[name], source: unit.id, value: null, planned }];
}

export function levelClaims(context: PartContext, unit: Unit): Claim[] {
  const { driver, replies, roster } = context;
  const { design } = driver;
  const levelClaim = (id: string, text: string, against: 'limits' | 'plan', find: (proof: Proof) => Promise<Level[]>) =>
    optionalClaim(id, text, async (proof): Promise<Judgement> => {
      const levels = await find(proof);
      if (design.problem) return unknown(describeProblem(design.problem), { id: 'unread/limits' });
      return judgeLevels(levels, against, (level) => ({
        id: [id, unit.id, level.metric, level.channel ?? []].flat().join('/'),
        severity: against === 'plan' ? 'warning' : severityOf(level),
        fix: { text: ADVICE[level.kind ?? ''] ?? CLEAN, panel: 'signal' },
      }));
    });
  const readAll = (names: readonly Measure[]) => async (proof: Proof) => {
    const levels: Level[] = [];
    for (const name of names) levels.push(...(await read(context, proof, name, unit)));
    return levels;
  };
  const withinLimits = (id: string, name: Measure, label: string = MEASURES[name].label): Claim =>
    levelClaim(id, `The ${label.toLowerCase()} is within its limits`, 'limits', readAll([name]));

  // What a master measures slot by slot is claimed of each node.
  const hasFibre = (name: Measure): boolean => {
    const reply = replies.value(queryOf(name, unit));
    return roster.inSystem && (unit.number !== 0 || (reply !== undefined && !isBySlot(reply)));
  };
  const rows = [unit.id, ...Array.from({ length: RACKS }, (_, at) => rackRow(unit.id, at + 1))];
  const planned = LEVELS.filter((name) => rows.some((row) => design.planned(row, PLANNED_IN[name]) !== undefined));
  const { least, most } = design.limits.find(({ id }) => id === 'attenuation')?.limits ?? {};
  return [
    withinLimits('input-level', 'ILV', isOffAir(context, unit) ? 'Donor level' : undefined),
    hasFibre('OLV') && withinLimits('optical-level', 'OLV'),
    hasFibre('PTL') && withinLimits('pilot-level', 'PTL'),
    (least ?? most) !== undefined &&
      levelClaim('attenuation', 'The attenuation is within its limits', 'limits', readAll(ATTENUATIONS)),
    planned.length > 0 &&
      levelClaim('planned-levels', 'The levels are as planned', 'plan', async (proof) =>
        (await readAll(planned)(proof)).filter((level) => level.planned !== undefined),
      ),
    hasIsolation(context, unit) &&
      levelClaim('isolation', 'The gain keeps its margin under the isolation', 'limits', async (proof) => {
        const paths = [await proof.readWithGaps(queryOf('ATD', unit)), await proof.readWithGaps(queryOf('ATU', unit))];
        const cell = (column: string): number | undefined => design.planned(unit.id, column);
        proof.cite(
          `${ON_THEIR_WORD}an isolation of ${cell('isolationDb')} dB, and a full gain of ${cell('fullGainDb')} dB`,
        );
        return isolationMargin(context, unit, paths);
      }),
  ].filter((each) => each !== false);
}

/** Every level of every unit in contact, from the very replies that the claims rest on. */
export async function recordLevels(context: PartContext, reader: Reader): Promise<Level[]> {
  const levels: Level[] = [];
  for (const unit of context.roster.reachable) {
    const replyTo = async (name: Measure) => (await reader.reading(queryOf(name, unit))).data;
    for (const name of [...LEVELS, ...ATTENUATIONS]) {
      const reply = await replyTo(name);
      if (reply) levels.push(...levelsIn(context, name, unit, reply));
    }
    levels.push(...isolationMargin(context, unit, [await replyTo('ATD'), await replyTo('ATU')]));
  }
  return levels;
}
