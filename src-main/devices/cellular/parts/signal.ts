// Signal levels, their grades, and the alarms for poor ones.
import type { Fact, Grade, Signal, Tone } from '#shared/model/site';
import type { AnswerOf } from '../../at/queries';
import type { Condition } from '../conditions';
import { ask, type Modem, type ModemPart } from '../modem';

export const BASIC = ask('AT+CSQ');
export const EXTENDED = ask('AT+CESQ');

interface Metric {
  label: string;
  unit: string;
  /** The lower bounds of excellent, good and fair. Rules of thumb. */
  bounds: [number, number, number];
  scale: [number, number];
}

const METRICS = {
  rsrp: { label: 'RSRP', unit: 'dBm', bounds: [-80, -90, -100], scale: [-130, -60] },
  // LTE's lowest step is read as -20, and stands for anything below -19.5 (27.007, 8.69).
  rsrq: { label: 'RSRQ', unit: 'dB', bounds: [-10, -15, -19.5], scale: [-20, -3] },
  rscp: { label: 'RSCP', unit: 'dBm', bounds: [-75, -85, -95], scale: [-120, -50] },
  ecno: { label: 'Ec/No', unit: 'dB', bounds: [-6, -10, -15], scale: [-24, 0] },
  rssi: { label: 'RSSI', unit: 'dBm', bounds: [-65, -75, -85], scale: [-113, -51] },
  snr: { label: 'SINR', unit: 'dB', bounds: [20, 13, 0], scale: [-10, 30] },
} satisfies Record<string, Metric>;
type MetricName = keyof typeof METRICS;

export interface Level {
  metric: MetricName;
  value: number;
  /** Set for the 5G carrier of a modem that is anchored on LTE. */
  channel?: string;
}

const GRADES: Grade[] = ['excellent', 'good', 'fair'];
const TONES: Partial<Record<Grade, Tone>> = { fair: 'warning', poor: 'bad' };
/** How far above poor a level must rise to end its alarm, so that one on the edge does not flap. */
const RECOVERY_DB = 3;

function gradeOf(metric: MetricName, value: number): Grade {
  return GRADES[METRICS[metric].bounds.findIndex((bound) => value >= bound)] ?? 'poor';
}

/** A graded value for `DriverContext.sample`. */
export function signalOf(source: string, metric: MetricName, value: number | null): Signal {
  const { label, unit, scale } = METRICS[metric];
  return { source, metric, label, value, unit, scale, ...(value !== null && { grade: gradeOf(metric, value) }) };
}

/** A column of the Nodes table. */
export function levelFact(metric: MetricName, value: number | null): Fact {
  const { label, unit } = METRICS[metric];
  const tone = value === null ? undefined : TONES[gradeOf(metric, value)];
  return { id: metric, label, text: value === null ? null : `${value} ${unit}`, value, ...(tone && { tone }) };
}

/** Those that were measured. Of the strengths, the one that says most comes first. */
export function levelsIn(extended?: AnswerOf<typeof EXTENDED>, basic?: AnswerOf<typeof BASIC>): Level[] {
  const measured = (metric: MetricName, value: number | null | undefined, channel?: string): Level[] =>
    typeof value === 'number' ? [{ metric, value, ...(channel && { channel }) }] : [];
  const channel = typeof (extended?.rsrpDbm ?? extended?.rsrqDb) === 'number' ? '5G' : undefined;
  return [
    ...measured('rsrp', extended?.rsrpDbm),
    ...measured('rsrq', extended?.rsrqDb),
    ...measured('rsrp', extended?.ssRsrpDbm, channel),
    ...measured('rsrq', extended?.ssRsrqDb, channel),
    ...measured('snr', extended?.ssSinrDb, channel),
    ...measured('rscp', extended?.rscpDbm),
    ...measured('ecno', extended?.ecnoDb),
    ...measured('rssi', basic?.rssiDbm ?? extended?.rssiDbm),
  ];
}

const isStrength = ({ metric }: Level): boolean => METRICS[metric].unit === 'dBm';
export const strengthIn = (levels: Level[]): Level[] => levels.filter(isStrength).slice(0, 1);
export const qualityIn = (levels: Level[]): Level[] => levels.filter((level) => !isStrength(level));

export function levelsInWords(levels: Level[]): string {
  const inWords = ({ metric, value, channel = '' }: Level): string =>
    `${channel} ${METRICS[metric].label} is ${value} ${METRICS[metric].unit}`.trim();
  return levels.map(inWords).join(', ');
}

/** For strengths, or else for qualities. `before` is what they were last judged to be. */
export function signalTrouble(levels: Level[], before?: Condition): Condition | undefined {
  const poor = levels.filter(({ metric, value }) => value < METRICS[metric].bounds[2] + (before ? RECOVERY_DB : 0));
  if (poor.length === 0) return undefined;
  const text = levelsInWords(poor);
  if (!poor.some(isStrength)) return poorQuality(text);
  const advice = 'Check the antenna and its cable, then aim it in Signal.';
  return { severity: 'minor', text, panel: 'signal', code: 'weak-signal', title: 'Weak signal', advice };
}

export function poorQuality(text: string): Condition {
  const advice = 'Turn the antenna toward one mast and away from sources of interference, while you watch Signal.';
  return { severity: 'minor', text, panel: 'signal', code: 'poor-quality', title: 'Poor signal quality', advice };
}

const levelsOf = ({ replies }: Modem): Level[] => levelsIn(replies.value(EXTENDED), replies.value(BASIC));

/** Those of the serving cell that are known. */
export function levelFacts(modem: Modem): Fact[] {
  return levelsOf(modem).flatMap(({ metric, value, channel }) => (channel ? [] : levelFact(metric, value)));
}

export function signalPart(modem: Modem): ModemPart {
  /** Plotted once they have had a value: an LTE modem has no RSCP to miss. */
  const plotted = new Map<string, Omit<Level, 'value'>>();
  const seriesOf = ({ metric, channel }: Omit<Level, 'value'>): string => `${metric}/${channel}`;
  let weak: Condition | undefined;
  let poor: Condition | undefined;
  const run = modem.reads(EXTENDED, BASIC);

  return {
    polls: [
      { name: 'signal', panels: ['signal'], everyMs: 5000, shownEveryMs: 1000, run },
      { name: 'aim', panels: ['signal/aim'], everyMs: 250, onlyWhenShown: true, run },
    ],
    observe({ command, lines }) {
      if (command !== BASIC.line && command !== EXTENDED.line) return;
      const levels = levelsOf(modem);
      for (const level of levels) if (level.metric !== 'rssi') plotted.set(seriesOf(level), level);
      const series: Omit<Level, 'value'>[] = command === BASIC.line ? [{ metric: 'rssi' }] : [...plotted.values()];
      const signals = series.map(({ metric, channel }) => {
        const value = levels.find((level) => seriesOf(level) === seriesOf({ metric, channel }))?.value ?? null;
        return { ...signalOf(modem.source, metric, value), ...(channel && { channel }), raw: lines.join('\n') };
      });
      if (signals.length > 0) modem.context.sample(signals);
      weak = signalTrouble(strengthIn(levels), weak);
      poor = signalTrouble(qualityIn(levels), poor);
    },
    conditions: () => [weak ?? [], poor ?? []].flat(),
  };
}
