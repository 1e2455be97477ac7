import { compose } from '#shared/catalog/lines';
import type { JobResult } from '#shared/model/job';
import type { SettingsScreen } from '#shared/model/settings';
import type { Action, FactGroup, Table } from '#shared/model/site';
import { Fault } from '#shared/problem';
import type { Wire } from '../../../../session/wire';
import type { ActionCall } from '../../../device';
import type { Name } from '../../catalog';
import type { PartContext } from '../../context';
import { formOf } from '../spec';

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
export function asCatalogued(name: Name, nth = 0): Pick<Task, 'params' | 'risk' | 'consequence'> {
  const { params, risk, consequence } = formOf(name, 'run', nth);
  return { params, risk, consequence };
}

/** One line, as the catalog has it. */
export function oneLine(name: Name, label: string, done: string, more: Partial<Task> = {}): Task {
  return {
    label,
    ...asCatalogued(name),
    async run({ wire, values }, { unit }) {
      await wire.ask(compose(formOf(name, 'run'), values), { node: unit });
      return { message: done };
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

export function trace(name: Name, label: string, help?: string): Task {
  return { label, help, risk: 'read', open: true, offered: onTheCable, run: (call) => follow(call, name) };
}

/** `[1, 2, 3]` for 3. A garbled count must not keep the line busy for long. */
export function upTo(count: number | null | undefined): number[] {
  return Array.from({ length: Math.min(count ?? 0, 200) }, (_, at) => at + 1);
}
