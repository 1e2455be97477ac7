// "Check modem": the cellular panels, on the controller's own modem.

import type { JobResult } from '#shared/model/job';
import { Fault, fault, type Problem } from '#shared/problem';
import type { JobContext } from '../../../procedures/job';
import type { HeldWire } from '../../../session/wire';
import type { ActionCall, DriverContext } from '../../device';
import { verified } from '../../kit/outcomes';
import type { PartFactory } from '../context';
import { ModemPort } from './modem-port';

const RECONNECT_MS = 30 * 60_000;
const PROMPT_MS = 10_000;
const STRANDED = 'The controller may still be joined to its modem, and then sends no alarms.';
const BY_HAND = 'Type three dashes within a second in the terminal, then Enter.';

/** Answers with why the cable is gone, if it is. Otherwise the escape has been sent, whatever happened. */
function visit(driver: DriverContext, wire: HeldWire, job: JobContext): Promise<Problem | undefined> {
  return wire.raw(async (line) => {
    const port = new ModemPort(line, job.clock);
    try {
      job.step('Asking the controller for its modem');
      await port.enter(job.signal);
      job.step('The modem has a tab of its own. Close that tab to come back');
      const title = `Modem of ${driver.site.identity.name ?? driver.site.identity.model ?? 'the controller'}`;
      await driver.nest(port, { device: '3gpp', title, signal: job.signal });
      job.step('Going back to the controller');
    } catch (error) {
      if (!port.lost) throw error;
    } finally {
      await port.escape();
    }
    return port.lost;
  });
}

/** The controller stays with its modem while the cable is out, so the escape is owed once it is back. */
async function escapeAfterBreak(wire: HeldWire, job: JobContext, lost: Problem): Promise<void> {
  job.step('Plug the cable back in, so that the controller gets its modem back');
  try {
    const { kind } = await wire.until(
      (lineState) => lineState.kind !== 'unknown' || lineState.problem !== undefined,
      job.signal.aborted ? 0 : RECONNECT_MS,
    );
    if (kind === 'unknown') await wire.raw((line) => new ModemPort(line, job.clock).escape());
  } catch {
    throw new Fault({ ...lost, next: `${STRANDED} Connect again. ${BY_HAND}` });
  }
}

function checkModem(driver: DriverContext, { wire, job }: ActionCall): Promise<JobResult> {
  return wire.hold('the modem is being checked', async (held) => {
    const lost = await visit(driver, held, job);
    if (lost) await escapeAfterBreak(held, job, lost);
    await held
      .until(({ kind }) => kind === 'idle' || kind === 'login', PROMPT_MS)
      .catch(() => Promise.reject(fault('stranded', STRANDED, BY_HAND)));
    return verified('The controller has its modem back.');
  });
}

export const modemPart: PartFactory = ({ driver, cannotWrite }) => ({
  actions: { checkModem: (call) => checkModem(driver, call) },
  view: () => ({
    actions: [
      {
        id: 'checkModem',
        panel: 'overview',
        label: 'Check modem',
        help: "Opens the controller's modem in a tab of its own: SIM, network, signal and messages.",
        risk: 'disruptive',
        consequence: 'No alarm leaves through the modem, and this controller is not watched, until you close its tab.',
        critical: true,
        unavailable: cannotWrite(),
      },
    ],
  }),
});
