// The three ways in which a file reaches a controller: ZMODEM, a URL, and the fibre from its master.
import { networkInterfaces } from 'node:os';
import { every, sleep } from '#shared/clock';
import { problemOf } from '#shared/problem';
import type { IncomingFile } from '../../../../protocols/zmodem/incoming-copy';
import { type Offer, receiveFiles } from '../../../../protocols/zmodem/receive';
import { masterOf } from '../commands/nodes';
import type { Controller } from '../controller';
import type { Call } from '../grammar';
import { quote, Refusal, refuse } from '../rules';
import { stamp } from '../stamps';
import { install, notifyPackage } from './installer';
import { type Errand, type Shelf, storeOf } from './store';

const NO_SPACE = 'Not enough space for the file, run cleanup.';
const PRETENDED = { bytes: 1_800_000, ms: 6000 };
const DEPLOY = { blockBytes: 4096, tickMs: 500, blocksPerTick: 10, tries: 3 };

/** What was received of a transfer that broke off stays in the list, as 15.11.3 suggests. */
export async function upload({ unit, session }: Call): Promise<string> {
  const store = storeOf(unit);
  let refusal: string | undefined;
  const accept = ({ name, size }: Offer): IncomingFile | undefined => {
    if ((size ?? 0) > store.freeBytes('RAM')) {
      refusal = NO_SPACE;
      return undefined;
    }
    let bytes = 0;
    return {
      begin: (offset) => {
        bytes = offset;
      },
      append: (data) => {
        bytes += data.length;
      },
      end: (complete) => void (unit.up && store.add(name, bytes, complete)),
    };
  };
  session.print('Start the Z-modem transfer now. Press Ctrl-X five times to abort.');
  const files = await session
    .raw((link) => receiveFiles(link, { clock: unit.world.clock, accept, patienceMs: 120_000 }))
    .catch((error) => {
      refusal = problemOf(error).kind === 'timeout' ? 'Upload timed out.' : 'Upload aborted.';
      return [];
    });
  session.print('');
  return refusal ? refuse(refusal) : `Received ${files.map(({ name }) => name).join(', ') || 'nothing'}.`;
}

const isThisComputer = (host: string): boolean =>
  Object.values(networkInterfaces()).some((addresses) => addresses?.some(({ address }) => address === host));

/** How long the file is. Only this computer is really asked: every other server is make-believe. */
async function fetchFile(unit: Controller, url: URL, signal: AbortSignal): Promise<number> {
  if (storeOf(unit).mishaps.delete('download')) refuse('Connection closed by server.');
  if (url.protocol === 'http:' && isThisComputer(url.hostname)) {
    const response = await fetch(url, { signal, redirect: 'manual' });
    if (!response.ok) refuse(`Server replied ${response.status}.`);
    let bytes = 0;
    for await (const chunk of response.body ?? []) bytes += chunk.length;
    return bytes;
  }
  const { kind } = unit.network.route(url.hostname);
  if (kind === 'unknown-host') refuse('Could not resolve host name.');
  await sleep(unit.clock, PRETENDED.ms, signal);
  return kind === 'open' ? PRETENDED.bytes : refuse('Could not connect to server.');
}

/** 15.11.4, 18.4.3. Refuses at once what cannot start. The promise gives the reason for a failure. */
export function download({ unit, args: [address, ...options] }: Call, shelf: Shelf): Promise<string | undefined> {
  const store = storeOf(unit);
  if (address === undefined) refuse('Missing URL.');
  if (store.downloads[shelf]?.abort) refuse('A download is already in progress.');
  const plain = address.replace(/^[^/]*@(?=ftp:)/, '');
  const name = plain.split('/').at(-1) || '-';
  const wants = (option: string): boolean => options.some((word) => word.toLowerCase() === option);
  const stop = new AbortController();
  const errand: Errand = { status: `2 ${name}`, abort: () => stop.abort() };
  store.downloads[shelf] = errand;

  const work = async (): Promise<undefined> => {
    if (!/^(http|ftp):\/\/[^/]+\/.*[^/]$/.test(plain) || !URL.canParse(plain)) refuse('Illegal URL for file.');
    const bytes = await fetchFile(unit, new URL(plain), stop.signal);
    if (bytes > store.freeBytes('RAM')) refuse(NO_SPACE);
    const file = store.add(name, bytes, true);
    if (wants('save')) store.save(file);
    if (wants('activate')) void install(unit, shelf, file);
  };
  const reasonOf = (error: unknown): string =>
    error instanceof Refusal
      ? error.message
      : stop.signal.aborted
        ? 'Download aborted.'
        : 'Could not connect to server.';
  return work()
    .catch(reasonOf)
    .then((failure) => {
      errand.status = `${failure ? 1 : 0} ${name} ${stamp(unit.wallMs)}${failure ? ` ${quote(failure)}` : ''}`;
      errand.abort = undefined;
      if (shelf === 'PKG') notifyPackage(unit, name, 'download', !failure);
      else
        unit.alarms.notify({ code: 'FWU', text: `${name.slice(0, 32)} download ${failure ? 'failed' : 'complete'}.` });
      return failure;
    });
}

export function nodeAt(unit: Controller, address: string | undefined): string {
  return masterOf(unit).entryAt(address)?.serial ?? refuse('Packages can only be deployed to slave nodes.');
}

/** 18.4.6 */
export function deploy(unit: Controller, name: string | undefined, address: string | undefined): void {
  const [system, store, serial] = [masterOf(unit), storeOf(unit), nodeAt(unit, address)];
  const file = store.find(name);
  if (store.deployments.get(serial)?.abort) refuse(`A deployment to ${serial} is already in progress.`);
  const total = Math.ceil(file.bytes / DEPLOY.blockBytes);
  const startedAt = stamp(unit.wallMs);
  let [blocks, resent, silences] = [0, 0, 0];
  const statusOf = (state: number, ending: string): string =>
    `${state} ${file.name} ${blocks} ${total} ${resent} ${startedAt} ${ending}`;
  const errand: Errand = { status: statusOf(2, '- -'), abort: () => end('Deployment aborted') };
  store.deployments.set(serial, errand);

  const end = (failure?: string): void => {
    stop();
    errand.abort = undefined;
    errand.status = statusOf(failure ? 1 : 0, `${stamp(unit.wallMs)}${failure ? ` ${quote(failure)}` : ''}`);
    const outcome = failure ? `deployment to ${serial} failed.` : `deployed to ${serial} successfully.`;
    const text = `${file.name.slice(0, 36)} ${outcome}`;
    unit.alarms.notify({ code: 'PKG', hardware: serial, position: 'DEPLOY', status: failure ? 1 : 0, text });
  };
  const stop = every(unit.clock, DEPLOY.tickMs, () => {
    const node = system.reach(serial, unit);
    const heard = node && unit.world.random() * 1000 < (system.fibreOf(serial)?.quality ?? 0);
    if (heard) blocks = Math.min(total, blocks + DEPLOY.blocksPerTick);
    else resent++;
    errand.status = statusOf(2, '- -');
    if (!node) return ++silences === DEPLOY.tries ? end('No reply from node') : undefined;
    const theirs = storeOf(node);
    if (theirs.mishaps.delete('deploy')) return end('No reply from node');
    if (file.bytes > theirs.freeBytes('RAM')) return end('Not enough space on node');
    if (blocks < total) return;
    theirs.add(file.name, file.bytes, file.whole, 'PKG');
    end();
  });
}
