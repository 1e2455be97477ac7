import type { Form } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import type { Driver } from '../device';

/** An exchange, looked up in the catalog and placed in the system. */
export interface Answer extends Exchange {
  /** The catalog's name for the command (`FMW LIST ITEM`), or the attribute's own where the catalog lacks it. */
  name: string;
  verb: Form['verb'];
  args: string[];
  /** The serial number of the node that answered, however it was addressed. Absent for the device on the cable. */
  unit?: string;
}

/** One concern of the driver: the alarm log, the nodes, an upgrade. The driver is the sum of its parts. */
export interface Part
  extends Partial<Pick<Driver, 'polls' | 'observeReport' | 'restarted' | 'actions' | 'settings' | 'dispose'>> {
  observe?(answer: Answer): void;
  /** Redraws what the part shows. Called whenever a reading has changed. */
  show?(): void;
}
