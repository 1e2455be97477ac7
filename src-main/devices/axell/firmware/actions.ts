import type { Values } from '#shared/catalog/types';
import type { JobResult } from '#shared/model/job';
import { badInput, fault } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { resendsIn } from '../../../procedures/transfer/progress';
import type { HeldWire } from '../../../session/wire';
import type { PartContext } from '../context';
import { pauseBus } from './direct-access';
import { download, fileAt, serve } from './fetching';
import { fallBack, validate } from './install';
import { chooseNodes, listNodes } from './node-choice';
import type { ActionName } from './offers';
import type { Run } from './run';
import { activitiesIn, fetchOf } from './standing';
import { nodeCalled, ON_THE_CABLE, SHELVES, type StoredFile, Target, type Whom } from './target';
import { holding, upgrade, upgradeSite } from './upgrade';
import { upload, withChosenFile } from './upload';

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
  return { message: `${name} is stored, and not installed.`, data: { file: name } };
}

export function handlers({ roster, replies }: PartContext): Record<ActionName, Handler> {
  const whom = (serial: string | undefined): Whom =>
    serial ? nodeCalled(serial, roster.members.find((member) => member.serial === serial)?.tag) : ON_THE_CABLE;
  /** For an action that ends in one sentence. */
  const simply =
    (work: (run: Run, target: Target) => Promise<string>): Handler =>
    async (run, { subject }) => ({ message: await on(run, whom(subject), (target) => work(run, target)) });
  const onFile =
    (work: (target: Target, file: StoredFile) => Promise<string>): Handler =>
    async (run, { subject }) => ({
      message: await on(run, ON_THE_CABLE, async (target) => work(target, await stored(target, subject))),
    });

  return {
    upgrade: (run) =>
      withChosenFile(run.job, (file) => bring(run, file.name, {}, (target) => upload(run, target, file))),

    async site(run, { values }) {
      const chosen = chooseNodes(values.nodes ?? '', await on(run, ON_THE_CABLE, listNodes));
      return withChosenFile(run.job, (file) => upgradeSite(run, file, chosen, values.route === 'direct'));
    },

    node: (run, { subject }) => withChosenFile(run.job, (file) => upgradeSite(run, file, [whom(subject)], true)),

    upload: (run) =>
      withChosenFile(run.job, async (file) => {
        const { name, bytes, resends, listed } = await on(run, ON_THE_CABLE, (target) => upload(run, target, file));
        run.notes.unfinished = undefined;
        const proof = listed ? 'is stored, and not installed' : 'was received, but the list of files could not be read';
        const message = `${name} ${proof} (${formatBytes(bytes)}, ${resendsIn(resends)}).`;
        return { message, data: { file: name, bytes, resends, listed } };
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
      const { name, shelf } = await on(run, ON_THE_CABLE, (target) => stored(target, subject));
      const { unfinished } = run.notes;
      const brokeOff = unfinished?.stage === 'arriving' && unfinished.name === name && !unfinished.whom.node;
      if (brokeOff && fetchOf(unfinished, replies)?.state !== 'done') {
        throw fault('incomplete', `The transfer of ${name} broke off, so it is not installed.`, 'Send it again.');
      }
      return upgrade(run, { name, shelf, controllers: [ON_THE_CABLE], deliver: async () => {} });
    },

    save: onFile(async (target, { name, shelf }) => {
      await target.act(`ACT ${shelf} SAVE ${name}`);
      if ((await stored(target, name)).storage === 'Flash') return `${name} is in flash, and outlives a restart.`;
      throw fault('not-confirmed', `${name} is still in RAM.`, 'Use Clean up to make room in flash.');
    }),

    delete: onFile(async (target, { name, shelf }) => {
      await target.act(`ACT ${shelf} DELETE ${name}`);
      if ((await target.find(name)) === null) return `${name} is deleted.`;
      throw fault('not-confirmed', `${name} may still be stored.`, 'Read the list again.');
    }),

    cleanUp: simply(async (_run, target) => {
      for (const shelf of SHELVES) await target.act(`ACT ${shelf} CLEANUP`);
      const usedPercent = (await target.read('SPC'))?.firmwareDiskPercent;
      return `Cleaned up.${typeof usedPercent === 'number' ? ` The firmware disk is ${usedPercent}% full.` : ''}`;
    }),

    async abort(run, { subject }) {
      const activity = activitiesIn(replies).find(({ id }) => id === subject);
      if (!activity?.abort) throw badInput('That is no longer under way.');
      await run.wire.ask(activity.abort);
      return { message: 'The controller was told to stop.' };
    },

    validate: simply(validate),
    validateNode: simply(validate),
    fallBack: simply(fallBack),
    fallBackNode: simply(fallBack),

    async pauseBus(run, { values, subject }) {
      const node = subject ? whom(subject) : (run.notes.stranded ?? ON_THE_CABLE);
      const work = (held: HeldWire): Promise<string> => pauseBus(run, new Target(held, node), values.bus ?? '0');
      // The terminal may still be inside the node.
      return { message: await run.wire.hold('a node is being freed', work, { anywhere: true }) };
    },

    async dismiss({ notes }) {
      if (notes.unfinished) notes.unfinished.dismissed = true;
      return {};
    },
  };
}
