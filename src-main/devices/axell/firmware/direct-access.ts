import { bytesOf } from '#shared/bytes';
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import { Fault, fault } from '#shared/problem';
import type { HeldWire } from '../../../session/wire';
import { verified } from '../../kit/outcomes';
import { run as spell } from '../catalog/writes';
import { logIn } from '../lmt/login';
import type { Run } from './run';
import { atAPrompt, ON_THE_CABLE, sentence, Target } from './target';

/** Long enough for a pulled cable to be put back, and for a node's receiver to give up. */
const PROMPT_MS = 120_000;
/** The manual asks for a second. */
const ESCAPE_GUARD_MS = 1300;
/** 11.6.8 */
const BUS_PAUSE_S = 360;
const WAKE_TRIES = 5;
const CLEAR_LINE = '\x15';

/** Does `work` logged in to a node over its fibre (11.6.7), and logs out of it however that ends. */
export async function insideNode(run: Run, node: Target, work: (inside: Target) => Promise<unknown>): Promise<void> {
  const { job, logins, notes } = run;
  const { wire, label } = node;
  const { user, password } = await logins.account();
  job.signal.throwIfAborted();
  job.step(`Log in to ${label}`);
  const prompt = new Target(wire, { label });
  const { error } = await prompt.send(spell('ACCESS NODE', { node: node.node }), { timeoutMs: 30_000 });
  if (error?.kind === 'ERROR') throw new Fault(error);
  notes.stranded = node;
  try {
    if (error) throw new Fault(error);
    if (wire.lineState.kind !== 'login') throw fault('no-login-prompt', sentence(`${label} offered no login`));
    await logIn(wire, user, password);
    // A file must never land on the master in place of the node.
    const { serial } = await prompt.need('SIS');
    if (serial !== node.node) throw fault('other-device', `The direct access led to ${serial}, not to ${label}.`);
    await work(prompt);
    job.step(`Log out of ${label}`);
  } finally {
    await leaveNode(run, wire).catch(() => {});
    if (await answers(run, node).catch(() => false)) notes.stranded = undefined;
  }
  if (notes.stranded) {
    throw fault('node-stranded', sentence(`${label} does not answer the master any more`), 'Use Pause the bus.');
  }
}

/** A logout frees the node at once. The escape sequence only frees the master, so it comes last. */
async function leaveNode({ job }: Run, wire: HeldWire): Promise<void> {
  const { kind } = await wire.until(atAPrompt, PROMPT_MS).catch(() => wire.lineState);
  if (kind === 'away') await wire.send('exit');
  if (wire.lineState.kind === 'idle') return;
  await wire.raw(async (link) => {
    await sleep(job.clock, ESCAPE_GUARD_MS);
    link.write(bytesOf('---'));
    await sleep(job.clock, ESCAPE_GUARD_MS);
    // If the master had left by itself, the dashes now stand at its own prompt.
    link.write(bytesOf(CLEAR_LINE));
  });
  await wire.until((lineState) => lineState.kind === 'idle', 20_000);
}

async function answers({ job }: Run, node: Target): Promise<boolean> {
  for (let tries = 0; tries < WAKE_TRIES && node.wire.lineState.kind === 'idle'; tries++) {
    if (await node.read('SWV')) return true;
    await sleep(job.clock, 1000);
  }
  return false;
}

/** Frees a node that is stuck in direct access, by silencing its bus until it times out. */
export async function pauseBus(run: Run, node: Target, bus: string): Promise<JobResult> {
  const { job, notes } = run;
  const master = new Target(node.wire, ON_THE_CABLE);
  if (node.wire.lineState.kind === 'away') await leaveNode(run, node.wire);
  await master.ready();
  if (!(await answers(run, node))) {
    job.step(`Pause bus ${bus}`);
    await master.act(spell('BUSPAUSE', { bus, pauseS: BUS_PAUSE_S }));
    for (let done = 0; done < BUS_PAUSE_S; done += 5) {
      job.progress({ done: (100 * done) / BUS_PAUSE_S, total: 100, unit: 'percent' });
      await sleep(job.clock, 5000, job.signal);
      // Keeps the master's idle logout from firing.
      if (done % 30 === 0) await master.read('SUT');
    }
    job.step(`Call ${node.label}`);
    if (!(await answers(run, node))) {
      throw fault('node-stranded', sentence(`${node.label} still does not answer`), 'Try the other bus.');
    }
  }
  notes.stranded = undefined;
  return verified(sentence(`${node.label} answers the master again`));
}
