import { compose } from '#shared/catalog/lines';
import type { JobResult } from '#shared/model/job';
import type { SettingsScreen } from '#shared/model/settings';
import type { Action, FactGroup, Table } from '#shared/model/site';
import { Fault } from '#shared/problem';
import type { Wire } from '../../../../session/wire';
import type { ActionCall } from '../../../device';
import { unverified } from '../../../kit/outcomes';
import { formOf, type Runnable, run } from '../../catalog/writes';
import type { PartContext } from '../../context';
import { MOST_ITEMS } from '../lists';

/** A trace may say nothing for hours. */
const PATIENCE_MS = 24 * 3_600_000;

/** The controller that a screen is showing. */
export interface Sight extends PartContext {
  /** A node's serial number. Undefined for the device on the cable. */
  unit: string | undefined;
}

type Unplaced<T> = Omit<T, 'panel'>;

export interface Task extends Unplaced<Omit<Action, 'id' | 'unavailable'>> {
  /** A read-only account may use it too. */
  open?: boolean;
  /** Absent for always. */
  offered?(sight: Sight): boolean;
  run(call: ActionCall, sight: Sight): Promise<JobResult | undefined>;
}

interface Shown {
  facts?: Unplaced<FactGroup>[];
  /** For the rows of a table of settings. */
  live?: FactGroup['facts'];
  tables?: Unplaced<Table>[];
  /** Tables that follow the settings. */
  below?: Unplaced<Table>[];
}

/** What a screen has besides its settings. */
export interface Screen extends SettingsScreen {
  /** Absent for every controller. */
  fitted?(context: PartContext): boolean;
  /** How often `read` runs while the screen is shown. */
  everyMs?: number;
  read?(wire: Wire, sight: Sight): Promise<void>;
  show?(sight: Sight): Shown;
  /** By action id. */
  tasks?: Record<string, Task>;
}

/** Only attributes can be addressed to a node. Commands run where we are logged in. */
export const onTheCable = ({ unit }: Sight): boolean => unit === undefined;

/** The catalog's parameters, risk and consequence for a command. */
export function asCatalogued(words: Runnable): Pick<Task, 'params' | 'risk' | 'consequence'> {
  const { params, risk, consequence } = formOf(words);
  return { params, risk, consequence };
}

/** One line whose effect no read shows. `accepted` says where the person can look instead. */
export function unseen(words: Runnable, label: string, accepted: string, more: Partial<Task> = {}): Task {
  return {
    label,
    ...asCatalogued(words),
    async run({ wire, values }, { unit }) {
      await wire.ask(compose(formOf(words), values), { node: unit });
      return unverified(accepted);
    },
    ...more,
  };
}

/** Shows each line as it comes, until the command ends or the person stops it. */
export function follow({ wire, job }: ActionCall, line: string): Promise<JobResult> {
  return wire.hold(`${line} is running`, async (held) => {
    job.print(`> ${line}`);
    const onLine = (text: string): void => job.print(text);
    const { error } = await held.send(line, { onLine, signal: job.signal, timeoutMs: PATIENCE_MS });
    if (error && error.kind !== 'cancelled') throw new Fault(error);
    return { message: error ? 'Stopped.' : 'Finished.' };
  });
}

export function trace(words: Extract<Runnable, `TRACE ${string}`>, label: string, help?: string): Task {
  return { label, help, risk: 'read', open: true, offered: onTheCable, run: (call) => follow(call, run(words)) };
}

/** `[1, 2, 3]` for 3. */
export function upTo(count: number | null | undefined): number[] {
  return Array.from({ length: Math.min(count ?? 0, MOST_ITEMS) }, (_, at) => at + 1);
}
