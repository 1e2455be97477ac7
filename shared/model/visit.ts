import type { Problem } from '../problem';
import type { Signature } from './certificate';
import type { ClaimResult } from './claim';
import type { Finding } from './finding';
import type { Level } from './levels';
import type { Outcome } from './outcome';
import type { PlannedChange } from './settings';
import type { Alarm, Identity } from './site';

export interface Note {
  id: string;
  at: number;
  text: string;
}

/** What the technician adds to a visit, then or later. */
export interface VisitNotes {
  /** Empty where the device's own name will do. */
  site: string;
  technician: string;
  customer?: string | undefined;
  workOrder?: string | undefined;
  /** Those drawn on its certificate. */
  signatures?: Signature[] | undefined;
  notes: Note[];
  /** Each time that text was struck from the visit. Absent where none has been. */
  strikes?: { at: number; places: number }[] | undefined;
}

/** What the recorder knows of a visit as a whole. */
export interface VisitFacts {
  startedAt: number;
  /** Of a visit that has not ended, the last sign of life. */
  endedAt: number;
  /** The laptop's, as in `Europe/Stockholm`. */
  timeZone: string;
  title: string;
  target: string;
  device: string;
  identity: Identity;
  simulated: boolean;
  /** How many were open at the end. Null where they were never read. */
  openAlarms: number | null;
  /** How many commands that change something were sent. */
  changes: number;
}

/** One connection from opening to closing, as it is listed. */
export interface Visit extends VisitFacts, VisitNotes {
  /** The name of its folder. */
  id: string;
  /** `cut-off`: Craftport was killed, or the laptop lost its power. */
  state: 'recording' | 'ended' | 'cut-off';
}

export interface VisitList {
  /** Newest first. */
  visits: Visit[];
  unreadable: { id: string; problem: Problem }[];
}

/** What a read-back made of a command that the device had accepted. */
export interface LineEnding {
  command: string;
  node?: string | undefined;
  outcome: Outcome;
  text: string;
  /** What it was for, in a customer's words, and on which unit. */
  task?: { label: string; unit: string };
}

/** Something that happened during a visit, besides the traffic. */
export type VisitEvent = { at: number } & (
  | /** The alarms that were open when they were first read. */ { type: 'arrival'; readAt: number; alarms: Alarm[] }
  | { type: 'raised' | 'cleared'; alarm: Alarm }
  /** A command that changes something, whoever sent it. `refusal` is null where the device took it. */
  | { type: 'command'; command: string; node?: string; typed: boolean; refusal: string | null }
  | ({ type: 'read-back' } & LineEnding)
  | { type: 'setting'; change: PlannedChange; outcome: string }
  | { type: 'job'; title: string; ok: boolean; message: string; outcome?: Outcome }
  /** Older visits have no `claims` or `levels`. */
  | { type: 'check'; findings: Finding[]; claims?: ClaimResult[]; levels?: Level[] }
  | { type: 'note'; text: string }
  /** The recording has a hole here. */
  | { type: 'gap'; text: string }
);

/** How the recording of an open connection goes. */
export interface RecorderStatus {
  /** Null until the link has been open. */
  visit: string | null;
  problem: Problem | null;
}

/** What a visit is called in lists, file names and its report. */
export function siteOf({ site, title }: Pick<Visit, 'site' | 'title'>): string {
  return site || title;
}

export function describeStrikes(strikes: NonNullable<VisitNotes['strikes']>): string {
  const places = strikes.reduce((sum, strike) => sum + strike.places, 0);
  return `Text has been struck from this visit, in ${places} ${places === 1 ? 'place' : 'places'}.`;
}

/** Whether two visits were to the same unit, as far as it has said who it is. */
export function sameUnit(one: VisitFacts, other: VisitFacts): boolean {
  const key = (['serial', 'id', 'name'] as const).find((name) => one.identity[name] && other.identity[name]);
  return one.device === other.device && key !== undefined && one.identity[key] === other.identity[key];
}

export interface VisitComparison {
  before: Visit;
  after: Visit;
  /** Null is unknown. */
  differences: { topic: string; label: string; before: string | null; after: string | null }[];
  /** What could not be compared, or is not alike. */
  warnings: string[];
}
