import type { Level } from '#shared/model/levels';
import { type Signal, seriesOf } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import { gradeOfLevel } from '../../kit/levels';
import type { PartFactory } from '../context';
import type { Unit } from '../roster';
import { recordLevels } from './claims';
import {
  ATTENUATIONS,
  isMeasure,
  isOffAir,
  isolationMargin,
  LEVELS,
  levelsIn,
  MEASURES,
  type Measure,
  openDesign,
  queryOf,
} from './readings';

/** An attenuation moves only when it is written, and a write has it read again. */
const ATTENUATION_MS = 300_000;
/** A master's replies are long, and cover every fibre. */
const MASTER_MS = 5000;
const MASTER_OF_WHOLE_SITE_MS = 20_000;
const PACE_MS = { aiming: 400, catchingUp: 200, watched: 1200, drawn: 5000, background: 300_000 };
const SCALES: Record<string, Signal['scale']> = {
  masterInput: [-30, 10],
  repeaterInput: [-60, -10],
  donor: [-110, -30],
  optical: [-25, 5],
  pilot: [-70, -20],
  isolation: [0, 40],
};
const ALL: Measure[] = [...LEVELS, ...ATTENUATIONS];

/** Levels and attenuations as signal values. The nodes are read in turn, and only while somebody looks at them. */
export const levels: PartFactory = (context) => {
  const { driver, replies, roster } = context;
  /** What each reply last gave, by unit and attribute. */
  const shown = new Map<string, Signal[]>();
  const isIn = (panel: string): boolean => driver.attention.panels.includes(panel);
  const readAt = (unit: Unit): number => replies.get(queryOf('ILV', unit))?.at ?? -Infinity;
  const others = (): Unit[] => roster.reachable.filter(({ unit, number }) => unit !== undefined && number !== 0);
  /** Signal with no node chosen may stay open for hours, and must leave most of a slow line free. */
  const watchesWholeSite = (): boolean =>
    !isIn('levels') && !isIn('signal/aim') && driver.attention.node === undefined && others().length > 0;

  const signalOf = (level: Level, raw?: string): Signal => ({
    ...level,
    grade: gradeOfLevel(level),
    scale: SCALES[level.kind ?? ''],
    ...(level.kind === 'donor' && { leads: true }),
    raw,
  });

  /** What a unit said before it was lost, or before a read failed, is no longer known of it. */
  const signalsOf = (name: Measure, unit: Unit, inContact: boolean): Signal[] => {
    const { data, raw } = (inContact && replies.get(queryOf(name, unit))) || {};
    if (data) return levelsIn(context, name, unit, data).map((level) => signalOf(level, raw));
    const last = shown.get(`${unit.id} ${name}`) ?? [];
    return last.map((signal) => ({ ...signal, value: null, belowDetection: undefined, grade: undefined, raw }));
  };

  const marginOf = (unit: Unit): Signal[] => {
    const paths = ATTENUATIONS.map((name) => replies.value(queryOf(name, unit)));
    return isolationMargin(context, unit, paths).map((level) => signalOf(level));
  };

  /** Grades and places every level again, and adds no point to a plot. */
  const regrade = (): void => {
    const inContact = new Set(roster.reachable.map(({ id }) => id));
    const before = new Set([...shown.values()].flat().map(seriesOf));
    const units = roster.numbers.map((number) => roster.unitNumbered(number));
    const next = units.flatMap((unit) => [
      ...ALL.map((name) => [`${unit.id} ${name}`, signalsOf(name, unit, inContact.has(unit.id))] as const),
      [`${unit.id} margin`, marginOf(unit)] as const,
    ]);
    shown.clear();
    for (const [key, signals] of next) shown.set(key, signals);
    const now = new Map([...shown.values()].flat().map((signal) => [seriesOf(signal), signal]));
    if (before.size + now.size === 0) return;
    const kept = driver.site.signal.filter((signal) => now.has(seriesOf(signal)) || !before.has(seriesOf(signal)));
    driver.update({ signal: [...new Map([...kept.map((it) => [seriesOf(it), it] as const), ...now]).values()] });
  };

  const read = async (wire: Wire, unit: Unit, maxAgeMs = 0): Promise<void> => {
    for (const name of LEVELS) await replies.fetch(wire, queryOf(name, unit), maxAgeMs);
    for (const name of ATTENUATIONS) await replies.fetch(wire, queryOf(name, unit), ATTENUATION_MS);
  };

  const stopListening = driver.design.changed.on(regrade);

  return {
    polls: [
      {
        name: 'levels',
        panels: ['signal', 'levels'],
        standsAlone: true,
        everyMs: PACE_MS.background,
        get shownEveryMs() {
          if (isIn('signal/aim')) return PACE_MS.aiming;
          if (others().some((unit) => readAt(unit) === -Infinity)) return PACE_MS.catchingUp;
          return isIn('nodes') || watchesWholeSite() ? PACE_MS.drawn : PACE_MS.watched;
        },
        async run(wire) {
          await openDesign(context);
          const looking = isIn('signal') || isIn('levels');
          const attended = roster.reachable.find(({ id }) => looking && id === driver.attention.node);
          if (attended) await read(wire, attended);
          if (attended && isIn('signal/aim') && attended.number === 0) return;
          const masterMs = watchesWholeSite() ? MASTER_OF_WHOLE_SITE_MS : MASTER_MS;
          for (const unit of roster.reachable.filter(({ unit, number }) => !unit || (looking && number === 0))) {
            await read(wire, unit, unit.number === 0 && !isOffAir(context, unit) ? masterMs : 0);
          }
          const [longestUnread] = others().sort((one, other) => readAt(one) - readAt(other) || 0);
          if (looking && longestUnread && !isIn('signal/aim')) await read(wire, longestUnread);
        },
        async survey(wire) {
          await openDesign(context);
          for (const unit of roster.reachable) await read(wire, unit);
        },
      },
      {
        // Which racks a master has decides the sheet's rows.
        name: 'racks',
        panels: ['sheet'],
        onlyWhenShown: true,
        everyMs: MASTER_MS,
        async run(wire) {
          for (const head of roster.reachable.filter(({ number }) => number === 0)) {
            for (const name of ATTENUATIONS) await replies.fetch(wire, queryOf(name, head), ATTENUATION_MS);
          }
        },
      },
    ],
    observe({ name, verb, node }, changed) {
      if (changed && ['NCO', 'NIN', 'NON', 'NLS', 'SIS'].includes(name) && shown.size > 0) regrade();
      const unit = verb === 'read' && isMeasure(name) && roster.role ? roster.find(node) : undefined;
      if (!unit || !isMeasure(name)) return;
      const signals = signalsOf(name, unit, true);
      const gone = shown
        .get(`${unit.id} ${name}`)
        ?.some((old) => signals.every((it) => seriesOf(it) !== seriesOf(old)));
      if (gone) regrade();
      const margin = MEASURES[name].unit === 'dB' ? marginOf(unit) : [];
      shown.set(`${unit.id} ${name}`, signals);
      if (margin.length > 0) shown.set(`${unit.id} margin`, margin);
      if (signals.length > 0) driver.sample([...signals, ...margin]);
    },
    levels: (reader) => recordLevels(context, reader),
    dispose: stopListening,
  };
};
