import { isDeepStrictEqual } from 'node:util';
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
const SHARED_KEYS = ['facts', 'tables', 'actions', 'banners'] as const;

type Contribution = Partial<Pick<Site, (typeof SHARED_KEYS)[number]>>;

/** What the panels show of one device. Its driver writes here, and callers follow. */
export class SiteBoard {
  readonly site: Site = emptySite();
  readonly board = new Board<Site>(Object.keys(this.site) as (keyof Site)[], (key) => this.site[key]);
  readonly alarmLog = new Journal<Alarm>(MAX_LOG_ENTRIES);
  readonly samples = new Journal<Sample>(MAX_SAMPLES);
  readonly #contributions = new Map<string, Contribution>();

  constructor(private readonly clock: Clock) {}

  update(changes: Partial<Site>): void {
    Object.assign(this.site, changes);
    this.board.touch(...(Object.keys(changes) as (keyof Site)[]));
  }

  contribute(owner: string, parts: Contribution): void {
    const before = this.#contributions.get(owner) ?? {};
    this.#contributions.set(owner, { ...before, ...parts });
    const all = [...this.#contributions.values()];
    const changed = SHARED_KEYS.filter(
      (key) => parts[key] && (parts[key] === before[key] || !isDeepStrictEqual(parts[key], before[key])),
    );
    if (changed.length === 0) return;
    this.update(Object.fromEntries(changed.map((key) => [key, all.flatMap<unknown>((each) => each[key] ?? [])])));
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
