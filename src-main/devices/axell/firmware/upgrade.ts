// An upgrade from end to end: of the controller on the cable, or of a whole site.

import type { JobResult } from '#shared/model/job';
import { describeProblem, fault, problemOf } from '#shared/problem';
import type { OutgoingFile } from '../../../protocols/zmodem/outgoing-stream';
import { check, nameWarnings } from './checks';
import { insideNode } from './direct-access';
import { deploy } from './fetching';
import { fallBack, type Installed, install, validate } from './install';
import { type Run, UPGRADING } from './run';
import { ON_THE_CABLE, shelfFor, Target, type Whom } from './target';
import { upload } from './upload';

export const VALIDATE_COSTS = 'The previous firmware is dropped: there is no way back to it.';
export const FALLBACK_COSTS =
  'The controller restarts into the previous firmware, and every setting changed since the upgrade is lost.';
const MAX_WARNINGS = 6;

/** Holds the line, and gives `work` the way to each controller. */
export function holding<T>({ wire }: Run, work: (reach: (whom: Whom) => Target) => Promise<T>): Promise<T> {
  return wire.hold(UPGRADING, (held) => work((whom) => new Target(held, whom)));
}

interface Plan {
  name: string;
  /** In the order of installation. */
  controllers: Whom[];
  /** Gets the file onto all of them. */
  deliver(reach: (whom: Whom) => Target): Promise<unknown>;
  /** Whether the delivery logs in to nodes. */
  visitsNodes?: boolean;
}

/** Nothing is installed anywhere until the file is whole everywhere. */
export async function upgrade(run: Run, plan: Plan): Promise<JobResult> {
  const { job } = run;
  const { name, controllers } = plan;
  await prepare(run, plan);

  const done: (Installed & { whom: Whom })[] = [];
  const untouched = [...controllers];
  await holding(run, async (reach) => {
    await plan.deliver(reach);
    for (const whom of controllers) {
      untouched.shift();
      const outcome = await install(run, reach(whom), name);
      if (controllers.length > 1) job.print(outcome.text);
      done.push({ ...outcome, whom });
    }
  }).catch((error) => {
    if (controllers.length === 1) throw error;
    const { kind, message, next } = problemOf(error);
    const tally = done.length ? `Upgraded: ${labelsOf(done.map(({ whom }) => whom))}.` : 'No upgrade is confirmed.';
    throw fault(kind, `${message} ${tally}${untouched.length ? ` Not started: ${labelsOf(untouched)}.` : ''}`, next);
  });

  const installed = done.length === 1 ? done[0]?.text : `${name} is installed on ${labelsOf(controllers)}.`;
  const { decision, endings } =
    shelfFor(name) === 'FMW' ? await decide(run, controllers, `${installed}`) : NOTHING_TO_DECIDE;
  const units = done.map(({ whom, versions }) => ({ node: whom.node ?? null, versions }));
  const outcome = endings.some((ending) => ending.outcome === 'unverified') ? 'unverified' : 'verified';
  return {
    outcome,
    message: [installed, ...messagesOf(endings)].join(' '),
    data: { file: name, installed: units, decision },
  };
}

const labelsOf = (controllers: Whom[]): string => controllers.map(({ label }) => label).join(', ');

/** Checks, every question, and the backups: after this the person may walk away. */
async function prepare(run: Run, { name, controllers, visitsNodes }: Plan): Promise<void> {
  const { job, logins } = run;
  job.step('Check versions, free space and alarms');
  const warnings = nameWarnings(name);
  await holding(run, async (reach) => {
    for (const whom of controllers) warnings.push(...(await check(run, reach(whom))));
    await logins.learnUser(reach(ON_THE_CABLE));
  });
  const more = warnings.splice(MAX_WARNINGS).length;
  const several = controllers.length > 1;
  await job.ask({
    kind: 'confirm',
    title: `Install ${name}?`,
    consequence: [
      `It will be installed on ${labelsOf(controllers)}${several ? ', in that order' : ''}.`,
      `${several ? 'Each' : 'That unit'} ${shelfFor(name) === 'FMW' ? 'restarts' : 'may restart'}, and reports no alarms for about a minute.`,
      ...(visitsNodes ? ['While a node is uploaded to, no alarm on its bus is watched.'] : []),
      ...warnings,
      ...(more ? [`The job's output lists ${more} more.`] : []),
    ].join(' '),
    proceed: 'Install',
  });
  const onTheCable = controllers.some(({ node }) => !node);
  if (onTheCable) await logins.admin();
  if (onTheCable || visitsNodes) await logins.account(visitsNodes ? 'to log in to each node' : undefined);
  for (const { node } of controllers) await run.driver.backUp(run.wire, job, 'upgrade', node);
}

interface Decided {
  decision: string | null;
  endings: JobResult[];
}

const NOTHING_TO_DECIDE: Decided = { decision: null, endings: [] };
const messagesOf = (endings: JobResult[]): string[] => endings.flatMap(({ message }) => message ?? []);

async function decide(run: Run, controllers: Whom[], installed: string): Promise<Decided> {
  const later = { message: 'Validate it or fall back in the Firmware panel, once you have tried it.' };
  const choices = [
    { value: 'later', label: 'Decide later', help: 'The new firmware runs, and you can still fall back.' },
    { value: 'validate', label: 'Validate', help: VALIDATE_COSTS },
    { value: 'fall-back', label: 'Fall back', help: FALLBACK_COSTS },
  ];
  // Closing the question does not undo an upgrade that has been confirmed.
  const decision = await run.job
    .ask({ kind: 'choice', title: 'Keep the new firmware?', choices, unattended: 'later' })
    .catch(() => 'later');
  if (decision === 'later') return { decision, endings: [later] };
  const endings: JobResult[] = [];
  await holding(run, async (reach) => {
    for (const whom of controllers)
      endings.push(await (decision === 'validate' ? validate : fallBack)(run, reach(whom)));
  }).catch((error) => {
    const problem = problemOf(error);
    throw fault(problem.kind, [installed, ...messagesOf(endings), describeProblem(problem)].join(' '));
  });
  return { decision, endings };
}

/** By way of the master's own store (18.4.6), or straight to each node (15.10). */
export function upgradeSite(run: Run, file: OutgoingFile, chosen: Whom[], direct: boolean): Promise<JobResult> {
  const nodes = chosen.filter(({ node }) => node);
  const master = { ...ON_THE_CABLE, label: 'the master' };
  const withMaster = nodes.length < chosen.length;
  return upgrade(run, {
    name: file.name,
    controllers: withMaster ? [...nodes, master] : nodes,
    visitsNodes: direct && nodes.length > 0,
    async deliver(reach) {
      if (withMaster || !direct) await upload(run, reach(master), file);
      for (const node of nodes) {
        if (direct) await insideNode(run, reach(node), (inside) => upload(run, inside, file, node));
        else await deploy(run, reach(master), file.name, reach(node));
      }
    },
  });
}
