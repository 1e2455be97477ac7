// Where things stand, worked out from the controller's own answers: after a pulled cable, or on a first connection.

import { isDeepStrictEqual } from 'node:util';
import type { Tone } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { Query } from '../../kit/query';
import type { Replies } from '../../kit/replies';
import { get, readLine } from '../catalog';
import { run as spell } from '../catalog/writes';
import type { PartContext } from '../context';
import type { Unfinished } from './run';
import { describeVersions, SHELVES, type Shelf, sentence, shelfFor } from './target';

export interface Verdict {
  tone: Tone;
  text: string;
}

/** An installation, download or deployment, as its status tells it. */
export interface Activity {
  id: string;
  kind: 'install' | 'download' | 'deploy';
  what: string;
  file: string;
  state: 'done' | 'failed' | 'failed-restarting' | 'running';
  message: string;
  /** The line that stops it, and the read that shows whether it has. */
  abort?: { line: string; status: Query<{ state: string | null }> };
}

const MAX_FILES = 100;

const shelfOf = ({ name, shelf }: Unfinished): Shelf => shelf ?? shelfFor(name);

export async function readStanding(
  wire: Wire,
  { replies, roster }: PartContext,
  unfinished: Unfinished | undefined,
): Promise<void> {
  for (const shelf of SHELVES) {
    for (const what of ['INSTALL', 'DOWNLOAD'] as const) await wire.send(readLine(`${shelf} ${what} STATUS`));
  }
  if (roster.role === 'master') await wire.send(readLine('PKG DEPLOY LIST'));
  for (const serial of replies.value(get('PKG DEPLOY LIST'))?.serials ?? []) {
    await wire.send(readLine('PKG DEPLOY STATUS', [serial]));
  }
  if (!unfinished) return;
  const { node } = unfinished.whom;
  const shelf = shelfOf(unfinished);
  if (node) await wire.send(readLine(`${shelf} INSTALL STATUS`), { node });
  await wire.send(readLine('SWV'), { node });
  const { data } = await wire.send(readLine(`${shelf} LIST COUNT`), { node });
  for (let number = 1; number <= Math.min(Number(data?.count), MAX_FILES); number++) {
    await wire.send(readLine(`${shelf} LIST ITEM`, [number]), { node });
  }
}

export function activitiesIn(replies: Replies): Activity[] {
  const local = SHELVES.flatMap(
    (shelf) =>
      [
        {
          id: `${shelf} install`,
          kind: 'install',
          what: 'Installation',
          ...replies.value(get(`${shelf} INSTALL STATUS`)),
        },
        {
          id: `${shelf} download`,
          kind: 'download',
          what: 'Download',
          abort: { line: spell(`ACT ${shelf} DOWNLOAD ABORT`), status: get(`${shelf} DOWNLOAD STATUS`) },
          ...replies.value(get(`${shelf} DOWNLOAD STATUS`)),
        },
      ] as const,
  );
  const deployments = (replies.value(get('PKG DEPLOY LIST'))?.serials ?? []).map((serial) => {
    const query = get('PKG DEPLOY STATUS', { args: [serial] });
    const status = replies.value(query);
    const message = status?.message || (status?.totalBlocks ? `${status.blocks} of ${status.totalBlocks} blocks` : '');
    const abort = { line: spell('ACT PKG DEPLOY ABORT', { node: serial }), status: query };
    return { id: serial, kind: 'deploy', what: `Deployment to ${serial}`, abort, ...status, message } as const;
  });
  return [...local, ...deployments].flatMap(({ state, file, message, ...rest }) =>
    state ? { ...rest, state, file: file ?? '', message: message ?? '' } : [],
  );
}

/** What became of an upgrade that Craftport lost sight of. */
export function verdictOn(unfinished: Unfinished, replies: Replies): Verdict {
  const { name, whom } = unfinished;
  const [unit, shelf] = [whom.node, shelfOf(unfinished)];
  const say = (tone: Tone, ...texts: string[]): Verdict => ({ tone, text: texts.map(opening).join(' ') });
  const opening = (text: string): string => (text.startsWith(name) ? `${text}.` : sentence(text));
  const versions = replies.value(get('SWV', { unit }));
  if (!versions) return say('warning', `the upgrade with ${name} was interrupted, and ${whom.label} does not answer`);
  const running = `${whom.label} runs ${describeVersions(versions)}`;

  if (unfinished.stage === 'installing') {
    const status = replies.value(get(`${shelf} INSTALL STATUS`, { unit }));
    const state = status?.file === name ? status.state : null;
    if (state === 'running') return say('warning', `${name} is being installed on ${whom.label}`, 'keep its power on');
    if (state?.startsWith('failed')) return say('bad', `${name} was not installed`, status?.message ?? '', running);
    if (!isDeepStrictEqual(versions, unfinished.before)) return say('good', `${name} was installed`, running);
    if (state === 'done' && shelfFor(name) === 'PKG') return say('good', `${name} was installed on ${whom.label}`);
    if (state === 'done') return say('warning', `${name} is installed, and ${whom.label} is about to restart`);
    return say('bad', `nothing shows that ${name} was installed`, running, 'its alarm log may tell why');
  }

  const count = Math.min(replies.value(get(`${shelf} LIST COUNT`, { unit }))?.count ?? 0, MAX_FILES);
  const listed = Array.from({ length: count }, (_, at) => at + 1).some(
    (number) => replies.value(get(`${shelf} LIST ITEM`, { unit, args: [number] }))?.item?.name === name,
  );
  const fetching = fetchOf(unfinished, replies)?.state;
  if (fetching === 'running') return say('warning', `${name} is still on its way to ${whom.label}`);
  if (unfinished.stage === 'arriving' && fetching !== 'done') {
    const advice = listed ? 'the copy there is incomplete: send it again' : 'send it again';
    return say('warning', `the transfer of ${name} to ${whom.label} broke off, and it was not installed`, advice);
  }
  if (listed) return say('warning', `${name} is stored on ${whom.label}, and has not been installed`);
  return say('warning', `${name} was not installed, and ${whom.label} no longer has it`, 'send it again');
}

/** The download or deployment that was bringing the file, which goes on without us. */
export function fetchOf(unfinished: Unfinished, replies: Replies): Activity | undefined {
  const { name, whom } = unfinished;
  if (unfinished.stage !== 'arriving' || !unfinished.fetched) return undefined;
  const id = whom.node ?? `${shelfFor(name)} download`;
  return activitiesIn(replies).find((activity) => activity.id === id && activity.file === name);
}
