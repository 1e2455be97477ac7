import { matchLine } from '#shared/catalog/lines';
import { Timer } from '#shared/clock';
import { isRefusal } from '#shared/problem';
import type { Observation } from '../../kit/language';
import { axellCatalog, readLine } from '../catalog';
import type { PartFactory } from '../context';

/** A run of writes, such as a restore, is read back once, after the last. */
const AFTER_WRITE_MS = 400;
const UNWRITTEN = /^(NIN|HELP|INF|NODESTAT|SIS|MDL|MDD|SHW|SNI)$/;
const POLLS = ['identity', 'overview', 'nodes', 'alarms', 'firmware'];

/** One that timed out may have been carried out all the same. */
function mayHaveWritten({ verb, name, command, error }: Observation): boolean {
  const harmless = verb === 'read' || name === 'DNA' || matchLine(axellCatalog, command)?.form.risk === 'read';
  return !harmless && !isRefusal(error);
}

/** Has the panels read again after a write, whoever sent it. */
export const afterWrite: PartFactory = ({ driver, replies, roster }) => {
  const timer = new Timer(driver.clock);
  return {
    observe(observation) {
      if (!mayHaveWritten(observation)) return;
      const written = observation.node;
      timer.start(AFTER_WRITE_MS, () => {
        for (const poll of POLLS) driver.refresh(poll);
      });
      // The master's list of nodes holds a copy of each one's name and versions.
      const number = roster.find(written)?.number;
      const entry = number === undefined ? undefined : readLine('NIN', [number]);
      const copied = (name: string, line: string): boolean =>
        name === 'NIN' && written !== undefined && line === (entry ?? line);
      replies.expire((name, unit, line) => copied(name, line) || (unit === written && !UNWRITTEN.test(name)));
    },
    dispose: () => timer.stop(),
  };
};
