import { sleep, Timer } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { Report } from '#shared/exchange';
import type { Signal } from '#shared/model/site';
import { fault } from '#shared/problem';
import { prefixOf } from '../../protocols/at/syntax';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { Kit } from '../kit/kit';
import { answerTo, type Observation } from '../kit/language';
import type { Part, View } from '../kit/part';
import { ask, type Reading } from '../kit/query';
import { lineOf, query } from './catalog';
import { readMeasurement } from './catalog/measurements';
import { ACCESS, MEASUREMENTS, MEMBERS, REACHABLE } from './catalog/reads';
import type { Mesh } from './mesh';
import { splitless } from './network';
import { type Measurement, signalsOf } from './quality';
import { answered } from './radio';

/** Reports come in bursts, a line for each neighbour and port. The panels are redrawn once a burst. */
const BURST_MS = 100;
/** The radio reports about once a second. */
export const PERIOD_MS = 1200;
/** A neighbour that has missed this many milliseconds of reports is one no longer. */
const STALE_MS = 3000;
const KEPT_ODD_LINES = 5;

/** Measures the links. It leaves the report switch as the person has it, unless the radio only ever reports. */
export class Meter implements Part {
  readonly measured = new Emitter<Measurement>();
  /** A measurement of unknown layout. */
  readonly notUnderstood = new Emitter<string>();
  readonly polls: Poll[] = [
    splitless({ name: 'signal', panels: ['signal', 'nodes', 'alarms'], everyMs: 4000, shownEveryMs: 1000 }, (wire) =>
      this.#measure(wire),
    ),
  ];
  readonly #burst: Timer;
  readonly #oddLines = new Map<string, string>();
  /** Measured since the panels were last redrawn. */
  readonly #signals: Signal[] = [];
  #measuredAt = -Infinity;
  #reportedAt = -Infinity;
  /** The switch for measurement reports, as far as we have seen. */
  #reports: 'off' | 'on' | 'borrowed' = 'off';

  constructor(
    private readonly kit: Kit,
    private readonly mesh: Mesh,
  ) {
    this.#burst = new Timer(kit.context.clock);
    mesh.ended.on((ended) => this.#signals.push(...signalsOf({ ...ended, data: {}, raw: '' })));
  }

  observe(observation: Observation): void {
    const { name, verb, args, error, lines, at } = observation;
    if (name === MEASUREMENTS.name && verb === 'set' && !error) this.#reports = Number(args[0]) === 1 ? 'on' : 'off';
    if (answerTo(MEASUREMENTS, observation)?.data) for (const line of lines) this.#hear(line, at);
    const list = answerTo(REACHABLE, observation) ?? answerTo(MEMBERS, observation);
    if (list?.problem && !error && lines.length > 0) this.#keepOdd(lines.join(' '));
    if (this.#signals.length > 0) this.#sample();
  }

  observeReport({ line, at }: Report): void {
    // Some firmware sends measurements under the command's own prefix, after the OK.
    if (/^\^DRPRI?$/.test(prefixOf(line) ?? '') && this.#hear(line, at)) this.#reportedAt = at;
    if (!this.#burst.running) this.#burst.start(BURST_MS, () => this.#show());
  }

  view(): View {
    const facts = [...this.#oddLines].map(([label, text]) => ({ id: label, label, text, tone: 'warning' as const }));
    return { facts: [{ id: 'odd', panel: 'signal', title: 'Reports of unknown layout', facts }] };
  }

  async leave(wire: Wire): Promise<void> {
    if (this.#reports === 'borrowed') await wire.send(lineOf('AT^DRPR=', { reporting: 0 }), { borrowing: true });
  }

  dispose(): void {
    this.#burst.stop();
  }

  async #measure(wire: Wire): Promise<Reading<unknown> | undefined> {
    const { kit, mesh } = this;
    const { clock } = kit.context;
    const start = clock.now();
    if (mesh.joined === false) return undefined;
    const flowing = this.#reports !== 'off' && start - this.#reportedAt < PERIOD_MS;
    const asked = flowing ? undefined : await answered(wire, MEASUREMENTS);
    const unheard = (): boolean => !flowing && this.#measuredAt < start && mesh.others.some(({ lost }) => !lost);
    // Some firmware answers after its OK, and some only ever reports.
    if (unheard()) await sleep(clock, BURST_MS * 3);
    const mayBorrow = unheard() && (this.#measuredAt < 0 || this.#reports === 'borrowed');
    if (mayBorrow && (await ask(wire, query('AT^DRPR?'))).data?.reporting === 0) {
      await wire.ask(lineOf('AT^DRPR=', { reporting: 1 }), { borrowing: true });
      this.#reports = 'borrowed';
    }
    if (unheard()) await sleep(clock, PERIOD_MS);
    // The likeliest cause is that the radio has just left the mesh.
    if (unheard()) await ask(wire, ACCESS);
    mesh.expire(start - STALE_MS);
    this.#show();
    if (unheard() && mesh.joined)
      throw fault('no-measurements', 'The radio has neighbours, but gives no measurements of them.');
    return asked;
  }

  /** False for a line with no measurement: with nothing to report, some firmware gives the state of its switch. */
  #hear(raw: string, at: number): boolean {
    if (!raw.includes(',')) return false;
    this.#measuredAt = at;
    const data = readMeasurement(raw);
    if (data) {
      const channel = `Port ${data.port}${data.cell === 1 ? ', second cell' : ''}`;
      const measurement = { source: data.serial ?? this.mesh.ownId, channel, data, raw, at };
      this.mesh.hear(measurement);
      this.#signals.push(...signalsOf(measurement));
      this.measured.emit(measurement);
    } else {
      this.#keepOdd(raw);
      this.notUnderstood.emit(raw);
    }
    return true;
  }

  /** The latest of each kind and length. */
  #keepOdd(line: string): void {
    this.#oddLines.set(`${prefixOf(line)}, ${line.split(',').length} values`, line.slice(0, 500));
    for (const kind of [...this.#oddLines.keys()].slice(0, -KEPT_ODD_LINES)) this.#oddLines.delete(kind);
  }

  #sample(): void {
    this.kit.context.sample(this.#signals.splice(0));
  }

  #show(): void {
    this.#burst.stop();
    if (this.#signals.length > 0) this.#sample();
    this.kit.redraw();
  }
}
