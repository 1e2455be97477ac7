import type { Report } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { SettingsScreen } from '#shared/model/settings';
import type { Alarm, PanelName, Severity, Site } from '#shared/model/site';
import type { Wire } from '../../session/wire';
import type { Driver } from '../device';
import type { Answer, Modem } from './modem';
import type { ModemSetting } from './settings';

/** Something that is wrong now. It is an open alarm while it lasts, and a finding of the site check. */
export interface Condition {
  code: string;
  severity: Severity;
  title: string;
  /** What shows it, in words. */
  text: string;
  advice: string;
  /** Where it is put right. */
  panel?: PanelName;
  raw?: string;
}

/** What a part adds to the panels. Fact groups with one id become one group. */
export interface View
  extends Partial<
    Pick<Site, 'panels' | 'facts' | 'tables' | 'actions' | 'banners' | 'nodes' | 'firmware' | 'mailbox'>
  > {
  conditions?: Condition[];
  /** Those of other equipment, heard of through this modem. */
  alarms?: Alarm[];
}

/** One concern of a modem's driver: the SIM, the signal, a vendor's upgrade. The driver is the sum of its parts. */
export interface Part
  extends Partial<Pick<Driver, 'polls' | 'actions' | 'restarted' | 'leave' | 'dispose' | 'savesBorrowed'>> {
  /** Every command, whoever sent it. `Modem` has already kept the answer. */
  observe?(answer: Answer): void;
  /** `name` is the report's prefix. */
  observeReport?(report: Report & { name: string }): void;
  /** Asked for after every exchange, report and action. */
  view?(): View;
  screens?: SettingsScreen[];
  /** In a safe order for writing. */
  settings?: ModemSetting[];
  /** Its polls turn a switch on, so the site check leaves them out. */
  switches?: boolean;
  /** Findings besides its conditions. The usual polls have just run. */
  check?(wire: Wire): Promise<Finding[]>;
}

export type PartFactory = (modem: Modem) => Part;
