import type { Form } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import type { Driver, DriverContext } from '../device';
import type { Name, ReplyOf } from './catalog';
import type { Readings } from './readings';
import type { Roster } from './roster';

/** An exchange, looked up in the catalog and placed in the system. */
export interface Answer extends Exchange {
  /** The catalog's name for the command (`FMW LIST ITEM`), or the attribute's own where the catalog lacks it. */
  name: string;
  verb: Form['verb'];
  args: string[];
  /** The serial number of the node that answered, however it was addressed. Absent for the device on the cable. */
  unit?: string;
  /** A read whose reply differs from the last, or that had none before. */
  changed: boolean;
}

/** The decoded reply, if `answer` is one to a read of `name`. */
export function replyTo<N extends Name>(name: N, answer: Answer): ReplyOf<N> | undefined {
  return answer.name === name && answer.verb === 'read' ? ((answer.data as ReplyOf<N> | null) ?? undefined) : undefined;
}

/** What every part is given. */
export interface PartContext {
  readonly driver: DriverContext;
  /** The latest answer to each read, whoever asked. */
  readonly readings: Readings;
  /** The controller's role and its nodes. */
  readonly roster: Roster;
  /** Why this login may not write, for `Action.unavailable`. Undefined unless it is known to be read-only. */
  cannotWrite(): string | undefined;
  /** Calls every part's `show`, after a change that no reading tells of. */
  redraw(): void;
  /** The panels are drawn once, after `read`. Drawing them between its replies would leave the line idle. */
  inBulk<T>(read: () => Promise<T>): Promise<T>;
}

/** One concern of the driver: the alarm log, the nodes, an upgrade. The driver is the sum of its parts. */
export interface Part
  extends Partial<
    Pick<Driver, 'polls' | 'observeReport' | 'restarted' | 'actions' | 'settings' | 'catalog' | 'check' | 'dispose'>
  > {
  observe?(answer: Answer): void;
  /** Redraws what the part shows. Called at the start, and whenever a reading has changed. */
  show?(): void;
}

/** The default export of `<folder>/part.ts`, beside this file. */
export type PartFactory = (context: PartContext) => Part;
