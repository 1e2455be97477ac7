import type { DriverContext } from '../device';
import type { Kit } from '../kit/kit';
import type { Part } from '../kit/part';
import type { Replies } from '../kit/replies';
import type { OpenAlarms } from './panels/open-alarms';
import type { RecentErrors } from './panels/recent-errors';
import type { Roster } from './roster';

/** What every part of the driver is given. */
export interface PartContext {
  readonly kit: Kit;
  readonly driver: DriverContext;
  readonly replies: Replies;
  readonly roster: Roster;
  readonly openAlarms: OpenAlarms;
  readonly recentErrors: RecentErrors;
  /** Why this login may not write, for `Action.unavailable`. Undefined unless it is known to be read-only. */
  cannotWrite(): string | undefined;
}

export type PartFactory = (context: PartContext) => Part;
