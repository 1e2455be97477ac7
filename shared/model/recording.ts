import type { TrafficEntry, WireChunk } from '../exchange';
import { type Patch, patched } from '../patch';
import type { Run } from './run';
import { type Alarm, emptySite, type Sample, type Site } from './site';
import type { VisitEvent } from './visit';

/** How the panels changed. */
export interface Frame {
  at: number;
  patch: Patch;
}

/** All that the panels need to show any moment of a past visit, or of another terminal's log. Oldest first. */
export interface Recording {
  title: string;
  device: string;
  simulated: boolean;
  /** False for a log without times, where each exchange counts as one second. */
  timed: boolean;
  startedAt: number;
  endedAt: number;
  frames: Frame[];
  traffic: TrafficEntry[];
  /** `at` is when the entry was read. */
  alarmLog: { at: number; alarm: Alarm }[];
  samples: Sample[];
  capture: WireChunk[];
  events: VisitEvent[];
  /** Each as it last stood. */
  runs: Run[];
  /** What is missing from it, in words. */
  gaps: string[];
}

/** How many of `items` had happened by `at`. */
export function countBy(items: readonly { at: number }[], at: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.at ?? 0) <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}

const FRAMES_PER_STOP = 64;

/** The panels at any moment, in a time that does not grow with the recording once it has been passed through. */
export class SiteHistory {
  readonly #stops: Site[] = [emptySite()];

  constructor(private readonly frames: readonly Frame[]) {}

  /** With no moment, as they stood at the end. */
  at(moment = Number.POSITIVE_INFINITY): Site {
    const count = countBy(this.frames, moment);
    const stop = Math.min(this.#stops.length - 1, Math.floor(count / FRAMES_PER_STOP));
    let site = this.#stops[stop] as Site;
    for (let done = stop * FRAMES_PER_STOP; done < count; ) {
      site = patched(site, this.frames[done++]?.patch ?? []);
      if (done === this.#stops.length * FRAMES_PER_STOP) this.#stops.push(site);
    }
    return site;
  }
}
