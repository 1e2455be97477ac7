// The two transfers that a controller carries out by itself: a download by URL, and a deployment to a node.

import { isDeepStrictEqual } from 'node:util';
import { sleep } from '#shared/clock';
import { badInput, fault } from '#shared/problem';
import { resendsIn } from '../../../procedures/transfer/progress';
import type { OutgoingFile } from '../../../protocols/zmodem/outgoing-stream';
import { run as spell } from '../catalog/writes';
import { serveOneFile } from './one-file-server';
import type { Run } from './run';
import { type Shelf, sentence, shelfFor, type Target } from './target';

const POLL_MS = 1000;
const START_MS = 30_000;

interface Status {
  state: 'done' | 'failed' | 'running' | null;
  file?: string | null;
  message: string | null;
}

interface Errand<S extends Status> {
  /** "the download of a.arf2". */
  what: string;
  shelf: Shelf;
  name: string;
  /** Where the file ends up. */
  destination: Target;
  start: string;
  abort: string;
  next: string;
  status(): Promise<S>;
  show?(status: S): void;
}

/** Starts it, follows its status to the end, and finds the file in its list. Cancel aborts it on the controller too. */
async function carryOut<S extends Status>({ job, notes }: Run, target: Target, errand: Errand<S>): Promise<void> {
  const { name, destination, shelf } = errand;
  const failed = (reason: string): Error =>
    fault('transfer-failed', `${sentence(`${errand.what} failed`)} ${sentence(reason)}`, errand.next);
  let stale: S | undefined = await errand.status();
  job.signal.throwIfAborted();
  await target.act(errand.start);
  notes.unfinished = { name, whom: destination, shelf, stage: 'arriving', fetched: true };
  for (const startedAt = job.clock.now(); ; ) {
    const status = await errand.status();
    if (status.state && !isDeepStrictEqual(status, stale)) stale = undefined;
    if (!stale) errand.show?.(status);
    if (!stale && status.state === 'done') break;
    if (stale ? job.clock.now() - startedAt > START_MS : status.state !== 'running') {
      if (!(await destination.find(name))) notes.unfinished = undefined;
      throw failed(stale ? 'it never started' : status.message || 'the controller gave no reason');
    }
    await sleep(job.clock, POLL_MS, job.signal).catch(async (error) => {
      const aborted = (await target.send(errand.abort)).ok;
      if (aborted && !(await destination.find(name))) notes.unfinished = undefined;
      throw error;
    });
  }
  if (!(await destination.find(name))) throw failed(`${destination.label} does not list the file`);
  notes.unfinished = { name, whom: destination, shelf, stage: 'stored' };
}

/** The file that a URL names. A user and password go before `ftp://` (15.11.4). */
export function fileAt(url: string): string {
  const name = /^(?:\S+@)?(?:http|ftp):\/\/[^/\s]+\/(?:\S*\/)?([\w.+-]+)$/i.exec(url)?.[1];
  if (name) return name;
  throw badInput(
    'The address must start with http:// or ftp://, and end in a plain file name.',
    'For example http://10.0.0.5/Cmn256-257.arf2.',
  );
}

/** 15.11.4, 18.4.3 */
export function download(run: Run, target: Target, url: string, show?: () => void): Promise<void> {
  const name = fileAt(url);
  const shelf = shelfFor(name);
  run.job.step(`Download ${name}`);
  return carryOut(run, target, {
    what: `the download of ${name}`,
    shelf,
    name,
    destination: target,
    start: spell(`ACT ${shelf} DOWNLOAD`, { url }),
    abort: spell(`ACT ${shelf} DOWNLOAD ABORT`),
    next: 'Check that the controller can reach that address (PING), and that no firewall is in the way.',
    status: () => target.need(`${shelf} DOWNLOAD STATUS`),
    show,
  });
}

/** Has the controller download a file from this laptop, which serves it for just that long. */
export async function serve(run: Run, target: Target, file: OutgoingFile, address: string): Promise<void> {
  const server = await serveOneFile(file, address);
  try {
    await download(run, target, server.url, () =>
      run.job.progress({ done: server.servedBytes ?? 0, total: file.size, unit: 'bytes' }),
    );
    if (server.servedBytes === file.size) return;
    run.notes.unfinished = { name: file.name, whom: target, stage: 'arriving' };
    throw fault('transfer-failed', `The controller lists ${file.name}, but did not fetch all of it.`, 'Try again.');
  } finally {
    await server.close();
  }
}

/** 18.4.6 */
export function deploy(run: Run, master: Target, name: string, to: Target): Promise<void> {
  const node = to.node ?? '';
  run.job.step(`Deploy to ${to.label}`);
  return carryOut(run, master, {
    what: `the deployment to ${to.label}`,
    shelf: 'PKG',
    name,
    destination: to,
    start: spell('ACT PKG DEPLOY', { file: name, node }),
    abort: spell('ACT PKG DEPLOY ABORT', { node }),
    next: 'Check the fibre, the power and the free space of that node.',
    status: () => master.need('PKG DEPLOY STATUS', node),
    show: ({ blocks, totalBlocks, retransmissions }) =>
      run.job.progress({
        done: blocks ?? 0,
        total: totalBlocks ?? 0,
        unit: 'items',
        detail: resendsIn(retransmissions ?? 0),
      }),
  });
}
