import type { Catalog, Values } from '#shared/catalog/types';
import type { Finding } from '#shared/model/finding';
import type { JobResult } from '#shared/model/job';
import type { Message } from '#shared/model/messages';
import type { Action, PanelName, Site } from '#shared/model/site';
import type { Wire } from '../../session/wire';
import type { JobContext } from '../job';
import type { Equipment } from '../settings/equipment';

/** All that a walkthrough can reach of a connection. */
export interface Workplace {
  readonly site: Readonly<Site>;
  readonly catalog: Catalog;
  readonly wire: Wire;
  /** Undefined for a family that has no settings. */
  readonly equipment: Equipment | undefined;
  /** Reads a panel afresh. */
  survey(panel: PanelName): Promise<void>;
  findings(): Promise<Finding[]>;
  /** What the phones and modems on the other connections have received. Throws if there is none. */
  phoneMessages(): Promise<Message[]>;
  /** Throws if it is not on offer. */
  action(id: string, subject: string | undefined): Action;
  /** Asks to confirm a disruptive one. */
  act(job: JobContext, id: string, subject: string | undefined, values: Values): Promise<JobResult | undefined>;
}
