import type { Catalog, Values } from '#shared/catalog/types';
import type { CheckedClaims } from '#shared/model/finding';
import type { JobResult } from '#shared/model/job';
import type { Message } from '#shared/model/messages';
import type { SentLine } from '#shared/model/outcome';
import type { Action, PanelName, Site } from '#shared/model/site';
import type { Wire } from '../../session/wire';
import type { JobContext } from '../job';
import type { Equipment } from '../settings/equipment';
import type { SheetPlace } from '../sheet/sheet-driver';

/** All that a walkthrough can reach of a connection. */
export interface Workplace {
  readonly site: Readonly<Site>;
  readonly catalog: Catalog;
  readonly wire: Wire;
  /** Undefined for a family that has no settings. */
  readonly equipment: Equipment | undefined;
  readonly connectedAt: number;
  /** Throws for a family that has none. */
  sheet(): Promise<SheetPlace>;
  /** Reads a panel afresh. */
  survey(panel: PanelName): Promise<void>;
  /** Runs the site check. */
  check(): Promise<CheckedClaims>;
  /** Reads a write back. */
  send(line: string, node: string | undefined): Promise<SentLine>;
  /** What the phones and modems on the other connections have received. Throws if there is none. */
  phoneMessages(): Promise<Message[]>;
  /** Throws if it is not on offer. */
  action(id: string, subject: string | undefined): Action;
  /** Asks first about one that is disruptive, or has a caution. */
  act(job: JobContext, id: string, subject: string | undefined, values: Values): Promise<JobResult | undefined>;
}
