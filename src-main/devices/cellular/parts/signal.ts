// Signal levels, their grades, and the alarm for a weak one.
import type { Finding } from '#shared/model/finding';
import type { Fact, Grade, Signal, Tone } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { Modem } from '../modem';
import type { Condition, Part } from '../part';

interface Metric {
  label: string;
  unit: string;
  /** Its key in a decoded reply. */
  key: string;
  /** The lower bounds of excellent, good and fair. Rules of thumb. */
  bounds: [number, number, number];
  scale: [number, number];
}

/** The one that says most of the level comes first. */
const METRICS = {
  rsrp: { label: 'RSRP', unit: 'dBm', key: 'rsrpDbm', bounds: [-80, -90, -100], scale: [-130, -60] },
  rscp: { label: 'RSCP', unit: 'dBm', key: 'rscpDbm', bounds: [-75, -85, -95], scale: [-120, -50] },
  rssi: { label: 'RSSI', unit: 'dBm', key: 'rssiDbm', bounds: [-65, -75, -85], scale: [-113, -51] },
  rsrq: { label: 'RSRQ', unit: 'dB', key: 'rsrqDb', bounds: [-10, -15, -20], scale: [-20, -3] },
  ecno: { label: 'Ec/No', unit: 'dB', key: 'ecnoDb', bounds: [-6, -10, -15], scale: [-24, 0] },
  snr: { label: 'SINR', unit: 'dB', key: 'snrDb', bounds: [20, 13, 0], scale: [-10, 30] },
} satisfies Record<string, Metric>;
export type MetricName = keyof typeof METRICS;

const LEVELS: MetricName[] = ['rsrp', 'rscp', 'rssi'];
const EXTENDED: MetricName[] = ['rsrp', 'rsrq', 'rscp', 'ecno'];
const GRADES: Grade[] = ['excellent', 'good', 'fair'];
const TONES: Partial<Record<Grade, Tone>> = { fair: 'warning', poor: 'bad' };
/** How far above poor a level must rise to end the alarm, so that one on the edge does not flap. */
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

function levelOf(modem: Modem, metric: MetricName): number | null {
  const { key } = METRICS[metric];
  return modem.number('AT+CSQ', key) ?? modem.number('AT+CESQ', key);
}

/** Those of the serving cell that are known. */
export function levelFacts(modem: Modem): Fact[] {
  return [...EXTENDED, 'rssi' as const]
    .map((metric) => levelFact(metric, levelOf(modem, metric)))
    .filter(({ text }) => text);
}

export function signalPart(modem: Modem): Part {
  /** Plotted once they have had a value: an LTE modem has no RSCP to miss. */
  const plotted = new Set<MetricName>();
  let weak: Condition | undefined;

  async function read(wire: Wire): Promise<void> {
    await modem.read(wire, 'AT+CESQ');
    await modem.read(wire, 'AT+CSQ');
  }

  function judge(): void {
    const metric = LEVELS.find((each) => levelOf(modem, each) !== null);
    const value = metric ? levelOf(modem, metric) : null;
    if (!metric || value === null || value >= METRICS[metric].bounds[2] + (weak ? RECOVERY_DB : 0)) {
      weak = undefined;
      return;
    }
    const advice = 'Check the antenna and its cable, then aim it in Signal.';
    weak = {
      code: 'weak-signal',
      severity: 'minor',
      title: 'Weak signal',
      text: `${METRICS[metric].label} is ${value} dBm`,
      advice,
      panel: 'signal',
    };
  }

  return {
    polls: [
      { name: 'signal', panels: ['signal'], everyMs: 5000, shownEveryMs: 1000, run: read },
      { name: 'aim', panels: ['signal/aim'], everyMs: 250, onlyWhenShown: true, run: read },
    ],
    observe({ head, lines }) {
      if (head !== 'AT+CSQ' && head !== 'AT+CESQ') return;
      for (const metric of EXTENDED) if (levelOf(modem, metric) !== null) plotted.add(metric);
      const metrics = head === 'AT+CSQ' ? ['rssi' as const] : [...plotted];
      const raw = lines.join('\n');
      if (metrics.length > 0)
        modem.context.sample(
          metrics.map((metric) => ({ ...signalOf(modem.source, metric, levelOf(modem, metric)), raw })),
        );
      judge();
    },
    view: () => ({ conditions: weak ? [weak] : [] }),
    async check(): Promise<Finding[]> {
      if (levelFacts(modem).length > 0) return [];
      const evidence = ['AT+CESQ', 'AT+CSQ'].flatMap((head) => modem.answer(head)?.lines ?? []);
      return [
        {
          id: 'signal-unknown',
          severity: 'indeterminate',
          text: 'The modem reports no signal level',
          evidence,
          fix: { text: 'Check the antenna.', panel: 'signal' },
        },
      ];
    },
  };
}
