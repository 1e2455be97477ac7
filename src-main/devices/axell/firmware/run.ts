import type { JobContext } from '../../../procedures/job';
import type { Wire } from '../../../session/wire';
import type { DriverContext } from '../../device';
import type { Logins } from './logins';
import type { SiteRecord } from './site-record';
import type { Shelf, Versions, Whom } from './target';

/** How far a file had got. It is noted before each step, so that it still stands if the cable is pulled in that step. */
export type Unfinished = {
  name: string;
  whom: Whom;
  /** The list that holds it, where its name does not tell. */
  shelf?: Shelf;
  dismissed?: boolean;
} /** `fetched`: by the controller itself, and not by ZMODEM. */ & (
  | { stage: 'arriving'; fetched?: boolean }
  | { stage: 'stored' }
  | { stage: 'installing'; before: Versions }
);

/** What outlives a job and its link. */
export interface Notes {
  unfinished?: Unfinished;
  /** A node that may still be in direct access (11.6.8). */
  stranded?: Whom;
  site?: SiteRecord;
}

/** What each step of an upgrade works with. */
export interface Run {
  job: JobContext;
  wire: Wire;
  driver: DriverContext;
  logins: Logins;
  notes: Notes;
  /** The notes have changed. */
  redraw(): void;
}

/** Completes "Paused: ...". */
export const UPGRADING = 'an upgrade is under way';

/** The site upgrade's table, if it is about this file. */
export function siteWith({ site }: Notes, name: string): SiteRecord | undefined {
  return site?.source?.name === name ? site : undefined;
}
