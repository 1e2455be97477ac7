// The upgrade of a whole site, and what goes on from one that stopped.
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { badInput, fault, originOf, problemOf } from '#shared/problem';
import type { OutgoingFile } from '../../../protocols/zmodem/outgoing-stream';
import { unverified, verified } from '../../kit/outcomes';
import { insideNode } from './direct-access';
import { deploy } from './fetching';
import { validate } from './install';
import { type Run, siteWith } from './run';
import { SiteRecord } from './site-record';
import { describeVersions, labelsOf, sentence, type Target, type Whom } from './target';
import { holding, upgrade, VALIDATE_COSTS } from './upgrade';
import { upload, withChosenFile } from './upload';

const MASTER: Whom = { label: 'the master' };

/** Whom an upgrade is for. A standby node is its other master's to upgrade. */
export interface Chosen {
  units: Whom[];
  standby: Whom[];
}

const onStandby = (nodes: Whom[]): string[] =>
  nodes.length > 0 ? [`On standby, and left to the other master: ${labelsOf(nodes)}.`] : [];

/** By way of the master's own store (18.4.6), or straight to each node (15.10). */
function upgradeUnits(
  run: Run,
  site: SiteRecord,
  file: OutgoingFile,
  units: Whom[],
  resumed: boolean,
): Promise<JobResult> {
  const { name } = file;
  const direct = site.source?.direct ?? false;
  const nodes = units.filter(({ node }) => node);
  const withMaster = nodes.length < units.length;
  const others = site.failed.filter(({ node }) => units.every((unit) => unit.node !== node));
  return upgrade(run, {
    name,
    controllers: withMaster ? [...nodes, MASTER] : nodes,
    visitsNodes: direct && nodes.length > 0,
    warnings: others.length > 0 ? [`Left as they are, after their failure: ${labelsOf(others)}.`] : [],
    decidesLater: resumed,
    async deliver(reach) {
      // A restart clears RAM, so a file that was delivered is looked for again.
      const holds = async (whom: Whom, was: boolean | undefined): Promise<boolean> =>
        Boolean(was && (await reach(whom).find(name)));
      const lacking: Whom[] = [];
      for (const node of nodes) {
        if (await holds(node, site.unit(node)?.delivered)) await site.follow(node, 'transfer', async () => {});
        else lacking.push(node);
      }
      const fillMaster = async (): Promise<void> => {
        if (await holds(MASTER, site.uploaded)) return;
        site.uploaded = false;
        await upload(run, reach(MASTER), file);
        site.uploaded = true;
      };
      if (withMaster) await site.follow(MASTER, 'transfer', fillMaster);
      else if (!direct && lacking.length > 0) await fillMaster();
      for (const node of lacking) {
        await site.follow(node, 'transfer', () =>
          direct
            ? insideNode(run, reach(node), (inside) => upload(run, inside, file, node))
            : deploy(run, reach(MASTER), name, reach(node)),
        );
      }
    },
  });
}

function withRemarks(result: JobResult, remarks: string[]): JobResult {
  return { ...result, message: [result.message, ...remarks].join(' ') };
}

export async function upgradeSite(run: Run, { units, standby }: Chosen, direct: boolean): Promise<JobResult> {
  if (units.length === 0) throw badInput(onStandby(standby).join(), 'Connect to that master to upgrade it.');
  return withChosenFile(run.job, async (file, chosen) => {
    const { notes } = run;
    const source = { name: file.name, file: chosen, direct };
    // More units for the same file join its table.
    const site = siteWith(notes, file.name) ?? new SiteRecord(source, run.redraw);
    site.source = source;
    site.uploaded = false;
    for (const whom of units) site.enter(whom, { state: 'waiting' });
    for (const whom of standby) site.enter(whom, { state: 'standby' });
    notes.site = site;
    return withRemarks(await upgradeUnits(run, site, file, units, false), onStandby(standby));
  });
}

/** Goes on with the units that were not started, or with those that failed, which are sent the file anew. */
export async function resumeSite(run: Run, which: 'remaining' | 'failed'): Promise<JobResult> {
  const { site } = run.notes;
  const doubtful = site?.[which].filter((whom) => site.unit(whom)?.progress.state === 'unverified') ?? [];
  if (!site?.source || site[which].length === 0) throw badInput('No unit is left for that.');
  // To install twice would drop the firmware that it can fall back to.
  await holding(run, async (reach) => {
    for (const whom of doubtful) site.settle(whom, await reach(whom).need('SWV'));
  });
  const units = site[which];
  if (units.length === 0) return verified(`${site.source.name} had been installed on ${labelsOf(doubtful)}.`);
  const work = (file: OutgoingFile): Promise<JobResult> => upgradeUnits(run, site, file, units, true);
  if (which === 'failed') site.distrust(units);
  const result = await withChosenFile(run.job, work, site.source.file);
  const left = [...site.failed, ...site.remaining];
  return withRemarks(result, left.length > 0 ? [`Not upgraded: ${labelsOf(left)}.`] : []);
}

/** After an upgrade on another day: the units that still keep their previous firmware. */
async function findUnvalidated(run: Run, everyone: Whom[]): Promise<{ site: SiteRecord; unread: Whom[] }> {
  const site = new SiteRecord(undefined, run.redraw);
  const unread: Whom[] = [];
  run.job.step('Find the units that can fall back');
  await holding(run, async (reach) => {
    for (const whom of everyone) {
      const kept = await reach(whom).read('FMW FALLBACK LIST');
      if (!kept) unread.push(whom);
      else if (describeVersions(kept)) {
        // For the table, which says what each runs.
        await reach(whom).read('SWV');
        site.enter(whom, { state: 'done', stage: 'install' });
      }
    }
  });
  return { site, unread };
}

/** Goes on past a unit that refuses. A unit whose upgrade failed keeps its way back. */
export async function validateSite(run: Run, everyone: () => Promise<Whom[]>): Promise<JobResult> {
  const { job, notes } = run;
  const { site, unread } = notes.site?.source
    ? { site: notes.site, unread: [] }
    : await findUnvalidated(run, await everyone());
  const units = site.unvalidated;
  const silent = unread.length > 0 ? [`No answer from ${labelsOf(unread)}.`] : [];
  if (units.length === 0) {
    const message = ['No unit is waiting to be validated.', ...silent].join(' ');
    return silent.length > 0 ? unverified(message) : { message };
  }
  await job.ask({
    kind: 'confirm',
    title: `Validate ${counted(units.length, 'unit')}?`,
    consequence: [sentence(labelsOf(units)), VALIDATE_COSTS, ...silent].join(' '),
    proceed: 'Validate',
  });
  notes.site = site;
  const refusals: string[] = [];
  const attempt = async (target: Target): Promise<void> => {
    try {
      await site.decide(target, 'validate', () => validate(run, target, { quietly: true }));
    } catch (error) {
      const problem = problemOf(error);
      if (originOf(problem) === 'line') throw error;
      refusals.push(sentence(`${target.label}: ${problem.message}`));
    }
  };
  job.step('Validate');
  await holding(run, async (reach) => {
    for (const [done, whom] of units.entries()) {
      job.signal.throwIfAborted();
      job.progress({ done, total: units.length, unit: 'items', detail: whom.label });
      await attempt(reach(whom));
    }
    job.progress({ done: units.length, total: units.length, unit: 'items' });
  });
  const left = site.unvalidated;
  const tally = `Validated: ${units.length - left.length} of ${counted(units.length, 'unit')}.`;
  if (refusals.length > 0) throw fault('not-confirmed', [tally, ...refusals].join(' '), 'Use Validate all again.');
  if (left.length > 0) return unverified([tally, `Nothing shows it on ${labelsOf(left)}.`, ...silent].join(' '));
  return (silent.length > 0 ? unverified : verified)([tally, ...silent].join(' '));
}
