import type { Clock } from '#shared/clock';
import {
  type Alarm,
  emptySite,
  type PanelName,
  type Sample,
  type Signal,
  type Site,
  seriesOf,
} from '#shared/model/site';
import type { Problem } from '#shared/problem';
import { Board, Journal } from './feeds';

const MAX_LOG_ENTRIES = 50_000;
const MAX_SAMPLES = 200_000;

/** What the panels show of one device. Its driver writes here, and callers follow. */
export class SiteBoard {
  readonly site: Site = emptySite();
  readonly board = new Board<Site>(Object.keys(this.site) as (keyof Site)[], (key) => this.site[key]);
  readonly alarmLog = new Journal<Alarm>(MAX_LOG_ENTRIES);
  readonly samples = new Journal<Sample>(MAX_SAMPLES);

  constructor(private readonly clock: Clock) {}

  update(changes: Partial<Site>): void {
    Object.assign(this.site, changes);
    this.board.touch(...(Object.keys(changes) as (keyof Site)[]));
  }

  sample(signals: Signal[]): void {
    const latest = new Map([...this.site.signal, ...signals].map((signal) => [seriesOf(signal), signal]));
    this.update({ signal: [...latest.values()] });
    const at = this.clock.now();
    this.samples.add(signals.map((signal) => ({ series: seriesOf(signal), at, value: signal.value })));
  }

  /** After a failure, the values on show are still those of the last good read. */
  noteRead(panel: PanelName, problem: Problem | undefined): void {
    const now = this.clock.now();
    const { freshness } = this.site;
    this.update({
      freshness: { ...freshness, [panel]: problem ? { at: freshness[panel]?.at ?? now, problem } : { at: now } },
    });
  }
}
