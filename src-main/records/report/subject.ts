import { type Recording, SiteHistory } from '#shared/model/recording';
import type { Site } from '#shared/model/site';
import { describeStrikes, type Visit, type VisitEvent } from '#shared/model/visit';
import { nodeNamesOf } from '../visits/node-names';

function calendarOf(timeZone: string): Intl.DateTimeFormat {
  // Swedish dates are ISO's.
  const inZone = (zone: string) =>
    new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'medium', timeZone: zone });
  try {
    return inZone(timeZone);
  } catch {
    return inZone('UTC');
  }
}

/** The visit that a report is about. Its times are those of the laptop that recorded it, wherever it is printed. */
export class Subject {
  /** As it was left. */
  readonly site: Site;
  readonly nameOf: (node: string | null | undefined) => string;
  readonly #calendar: Intl.DateTimeFormat;

  constructor(
    readonly visit: Visit,
    readonly recording: Recording,
  ) {
    this.site = new SiteHistory(recording.frames).at();
    this.nameOf = nodeNamesOf(this.site);
    this.#calendar = calendarOf(visit.timeZone);
  }

  get timeZone(): string {
    return this.#calendar.resolvedOptions().timeZone;
  }

  events<Type extends VisitEvent['type']>(type: Type): (VisitEvent & { type: Type })[] {
    return this.recording.events.filter((event): event is VisitEvent & { type: Type } => event.type === type);
  }

  /** The last site check. */
  get check(): (VisitEvent & { type: 'check' }) | undefined {
    return this.events('check').at(-1);
  }

  /** What the recording has lost. What is merely too long to show, or was struck, is no damage. */
  get damage(): string[] {
    const struck = this.visit.strikes && describeStrikes(this.visit.strikes);
    return this.recording.gaps.filter((gap) => gap !== struck && !gap.startsWith('Only the last'));
  }

  changesAfter(event: VisitEvent): number {
    const { events } = this.recording;
    return events.slice(events.indexOf(event)).filter(({ type }) => type === 'command').length;
  }

  /** "2026-03-02 14:05:09". */
  moment(at: number): string {
    return this.#calendar.format(at);
  }

  /** Without the date, on the day that the visit began. */
  time(at: number): string {
    return this.moment(at).replace(this.moment(this.visit.startedAt).slice(0, 11), '');
  }
}
