import type { Values } from '#shared/catalog/types';
import type { JobResult } from '#shared/model/job';
import { badInput, fault } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { resendsIn } from '../../../procedures/transfer/progress';
import type { HeldWire } from '../../../session/wire';
import { readBack, unverified, verified } from '../../kit/outcomes';
import { run as spell } from '../catalog/writes';
import type { PartContext } from '../context';
import { pauseBus } from './direct-access';
import { download, fileAt, serve } from './fetching';
import { chooseNodes, listNodes } from './node-choice';
import type { ActionName } from './offers';
import type { Run } from './run';
import { type Chosen, resumeSite, upgradeSite, validateSite } from './site';
import { activitiesIn, fetchOf } from './standing';
import { nodeCalled, ON_THE_CABLE, SHELVES, type StoredFile, Target, type Whom } from './target';
import { carryOut, holding, upgrade } from './upgrade';
import { upload, withChosenFile } from './upload';

const ABORT_MS = 10_000;

type Handler = (run: Run, call: { values: Values; subject?: string }) => Promise<JobResult>;

function on<T>(run: Run, whom: Whom, work: (target: Target) => Promise<T>): Promise<T> {
  return holding(run, (reach) => work(reach(whom)));
}

async function stored(target: Target, name = ''): Promise<StoredFile> {
  const file = await target.find(name);
  if (file) return file;
  throw fault('no-such-file', `The controller does not list ${name}.`, 'A restart clears RAM. Upload it again.');
}

/** Gets a file onto the controller on the cable, and installs it unless told only to store it. */
async function bring(
  run: Run,
  name: string,
  { afterwards }: Values,
  deliver: (target: Target) => Promise<unknown>,
): Promise<JobResult> {
  if (afterwards !== 'store') {
    return upgrade(run, { name, controllers: [ON_THE_CABLE], deliver: (reach) => deliver(reach(ON_THE_CABLE)) });
  }
  await on(run, ON_THE_CABLE, deliver);
  run.notes.unfinished = undefined;
  return { ...verified(`${name} is stored, and not installed.`), data: { file: name } };
}

/** Verified only where fewer files are stored, or the disk is less full. */
async function cleanUp(_run: Run, target: Target): Promise<JobResult> {
  const usage = async (): Promise<(number | null | undefined)[]> => [
    (await target.read('SPC'))?.firmwareDiskPercent,
    (await target.read('FMW LIST COUNT'))?.count,
    (await target.read('PKG LIST COUNT'))?.count,
  ];
  const before = await usage();
  for (const shelf of SHELVES) await target.act(spell(`ACT ${shelf} CLEANUP`));
  const after = await usage();
  const disk = typeof after[0] === 'number' ? ` The firmware disk is ${after[0]}% full.` : '';
  const freed = after.some((now, at) => (now ?? Infinity) < (before[at] ?? 0));
  return freed
    ? verified(`Cleaned up.${disk}`)
    : unverified(`It was accepted, but no space is seen to be freed.${disk}`);
}

export function handlers({ roster, replies }: PartContext): Record<ActionName, Handler> {
  const whom = (serial: string | undefined): Whom =>
    serial ? nodeCalled(serial, roster.members.find((member) => member.serial === serial)?.tag) : ON_THE_CABLE;
  const onUnit =
    (work: (run: Run, target: Target) => Promise<JobResult>): Handler =>
    (run, { subject }) =>
      on(run, whom(subject), (target) => work(run, target));
  const onFile =
    (work: (target: Target, file: StoredFile) => Promise<JobResult>): Handler =>
    (run, { subject }) =>
      on(run, ON_THE_CABLE, async (target) => work(target, await stored(target, subject)));

  const decided = (decision: 'validate' | 'fallBack'): Handler =>
    onUnit((run, target) => carryOut(decision, run, target));

  async function choose(run: Run, text: string): Promise<Chosen> {
    const chosen = chooseNodes(text, await on(run, ON_THE_CABLE, listNodes));
    const resting = roster.members.filter(({ number }) => roster.stateOf(number) === 'standby');
    const standby = chosen.filter(({ node }) => resting.some(({ serial }) => serial === node));
    return { units: chosen.filter((unit) => !standby.includes(unit)), standby };
  }

  return {
    upgrade: (run) =>
      withChosenFile(run.job, (file) => bring(run, file.name, {}, (target) => upload(run, target, file))),

    site: async (run, { values }) => upgradeSite(run, await choose(run, values.nodes ?? ''), values.route === 'direct'),
    node: (run, { subject }) => upgradeSite(run, { units: [whom(subject)], standby: [] }, true),
    continueSite: (run) => resumeSite(run, 'remaining'),
    retryFailed: (run) => resumeSite(run, 'failed'),
    validateAll: (run) => validateSite(run, async () => (await choose(run, 'all')).units),

    upload: (run) =>
      withChosenFile(run.job, async (file) => {
        const { name, bytes, resends, listed } = await on(run, ON_THE_CABLE, (target) => upload(run, target, file));
        run.notes.unfinished = undefined;
        const proof = listed ? 'is stored, and not installed' : 'was received, but the list of files could not be read';
        const message = `${name} ${proof} (${formatBytes(bytes)}, ${resendsIn(resends)}).`;
        return { ...(listed ? verified : unverified)(message), data: { file: name, bytes, resends, listed } };
      }),

    async download(run, { values }) {
      const { url = '' } = values;
      return bring(run, fileAt(url), values, (target) => download(run, target, url));
    },

    serve: (run, { values }) =>
      withChosenFile(run.job, (file) =>
        bring(run, file.name, values, (target) => serve(run, target, file, values.address ?? '')),
      ),

    async install(run, { subject }) {
      const { name } = await on(run, ON_THE_CABLE, (target) => stored(target, subject));
      const { unfinished } = run.notes;
      const brokeOff = unfinished?.stage === 'arriving' && unfinished.name === name && !unfinished.whom.node;
      if (brokeOff && fetchOf(unfinished, replies)?.state !== 'done') {
        throw fault('incomplete', `The transfer of ${name} broke off, so it is not installed.`, 'Send it again.');
      }
      return upgrade(run, { name, controllers: [ON_THE_CABLE], deliver: async () => {} });
    },

    save: onFile(async (target, { name, shelf, storage }) => {
      await target.act(spell(`ACT ${shelf} SAVE`, { file: name }));
      if (storage === 'Flash') return unverified(`${name} was in flash already.`);
      if ((await stored(target, name)).storage === 'Flash')
        return verified(`${name} is in flash, and outlives a restart.`);
      throw fault('not-confirmed', `${name} is still in RAM.`, 'Use Clean up to make room in flash.');
    }),

    delete: onFile(async (target, { name, shelf }) => {
      await target.act(spell(`ACT ${shelf} DELETE`, { file: name }));
      const left = await target.find(name);
      if (left) throw fault('not-confirmed', `${name} is still stored.`, 'Try again.');
      return left === null
        ? verified(`${name} is deleted.`)
        : unverified(`${name} may still be stored: the list could not be read.`);
    }),

    cleanUp: onUnit(cleanUp),

    async abort(run, { subject }) {
      const { abort } = activitiesIn(replies).find(({ id }) => id === subject) ?? {};
      if (!abort) throw badInput('That is no longer under way.');
      await run.wire.ask(abort.line);
      return readBack(run, abort.status, {
        shows: ({ state }) => state === 'failed',
        done: 'The transfer has stopped.',
        undone: ({ state }) => (state === 'done' ? 'The transfer had finished already.' : 'The transfer goes on.'),
        withinMs: ABORT_MS,
      });
    },

    validate: decided('validate'),
    validateNode: decided('validate'),
    fallBack: decided('fallBack'),
    fallBackNode: decided('fallBack'),

    async pauseBus(run, { values, subject }) {
      const node = subject ? whom(subject) : (run.notes.stranded ?? ON_THE_CABLE);
      const work = (held: HeldWire): Promise<JobResult> => pauseBus(run, new Target(held, node), values.bus ?? '0');
      // The terminal may still be inside the node.
      return run.wire.hold('a node is being freed', work, { anywhere: true });
    },

    async dismiss({ notes }) {
      if (notes.unfinished) notes.unfinished.dismissed = true;
      return {};
    },
  };
}
