import type { Problem } from '../problem';
import type { TableLayout } from './table-file';

/** One row of a rollout's spreadsheet. An empty cell is absent. */
export interface PlannedSite {
  /** As the spreadsheet numbers it. */
  row: number;
  /** Where several sheets hold sites. */
  sheet?: string;
  site: string;
  ipAddress?: string;
  /** Where the address is given as DHCP. */
  addressing?: 'DYNAMIC';
  netmask?: string;
  gateway?: string;
  /** An IP address, a host name or a phone number. */
  alarmDestination?: string;
  apn?: string;
  attenuationDb?: number;
}

export type PlanColumn = Exclude<keyof PlannedSite, 'row' | 'sheet' | 'addressing'>;

export const PLAN_HEADINGS: Record<PlanColumn, string> = {
  site: 'Site',
  ipAddress: 'IP address',
  netmask: 'Netmask',
  gateway: 'Gateway',
  alarmDestination: 'Alarm destination',
  apn: 'APN',
  attenuationDb: 'Attenuation (dB)',
};

export const PLAN_COLUMNS = Object.keys(PLAN_HEADINGS) as PlanColumn[];

/** A cell as a person would write it. */
export function plannedText(site: PlannedSite, column: PlanColumn): string | number | undefined {
  return column === 'ipAddress' && site.addressing ? 'DHCP' : site[column];
}

export interface PlanMistake {
  row: number;
  sheet?: string;
  /** The row's site, or '' where it names none. */
  site: string;
  /** Names the row and the column, and says what to write. */
  message: string;
}

/** A row with a mistake is left out whole, so that one slip at the office does not stop every other site. */
export interface SitePlan {
  sites: PlannedSite[];
  mistakes: PlanMistake[];
  /** What was passed over, or deserves a second look. */
  notes: string[];
}

/** A file as far as it is understood: with its plan, or with the problem that a person's choices may mend. */
export interface PlanReading {
  layout: TableLayout;
  plan?: SitePlan;
  problem?: Problem;
}
