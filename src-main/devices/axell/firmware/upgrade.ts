// An upgrade from end to end: of the controller on the cable, or of a whole site.

import type { JobResult } from '#shared/model/job';
import { describeProblem, fault, problemOf } from '#shared/problem';
import { check, nameWarnings } from './checks';
import { fallBack, type Installed, install, validate } from './install';
import { type Run, siteWith, UPGRADING } from './run';
import type { Stage } from './site-record';
import { labelsOf, ON_THE_CABLE, shelfFor, Target, type Whom } from './target';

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
  /** For the person to weigh, besides what the checks find. */
  warnings?: string[];
  /** It is only part of a site's upgrade, so keeping it is not asked about. */
  decidesLater?: boolean;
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
      const outcome = await follow(run, name, whom, 'install', () => install(run, reach(whom), name));
      siteWith(run.notes, name)?.installed(whom, outcome.versions);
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
  const { decision, endings } = shelfFor(name) === 'FMW' ? await decide(run, plan, `${installed}`) : NOTHING_TO_DECIDE;
  const units = done.map(({ whom, versions }) => ({ node: whom.node ?? null, versions }));
  const outcome = endings.some((ending) => ending.outcome === 'unverified') ? 'unverified' : 'verified';
  return {
    outcome,
    message: [installed, ...messagesOf(endings)].join(' '),
    data: { file: name, installed: units, decision },
  };
}

function follow<T>({ notes }: Run, name: string, whom: Whom, stage: Stage, work: () => Promise<T>): Promise<T> {
  return siteWith(notes, name)?.follow(whom, stage, work) ?? work();
}

/** Checks, every question, and the backups: after this the person may walk away. */
async function prepare(run: Run, plan: Plan): Promise<void> {
  const { name, controllers, visitsNodes } = plan;
  const { job, logins } = run;
  job.step('Check versions, free space and alarms');
  const warnings = [...(plan.warnings ?? []), ...nameWarnings(name)];
  await holding(run, async (reach) => {
    for (const whom of controllers)
      warnings.push(...(await follow(run, name, whom, 'check', () => check(run, reach(whom)))));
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
  for (const whom of controllers)
    await follow(run, name, whom, 'backup', () => run.driver.backUp(run.wire, job, 'upgrade', whom.node));
}

interface Decided {
  decision: string | null;
  endings: JobResult[];
}

const NOTHING_TO_DECIDE: Decided = { decision: null, endings: [] };
const messagesOf = (endings: JobResult[]): string[] => endings.flatMap(({ message }) => message ?? []);

/** Validates or falls back, and keeps the site upgrade's table true. */
export function carryOut(decision: 'validate' | 'fallBack', run: Run, target: Target): Promise<JobResult> {
  const work = (): Promise<JobResult> => (decision === 'validate' ? validate : fallBack)(run, target);
  return run.notes.site?.decide(target, decision, work) ?? work();
}

async function decide(run: Run, { controllers, decidesLater }: Plan, installed: string): Promise<Decided> {
  const later = { message: 'Validate it or fall back in the Firmware panel, once you have tried it.' };
  if (decidesLater) return { decision: 'later', endings: [later] };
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
      endings.push(await carryOut(decision === 'validate' ? 'validate' : 'fallBack', run, reach(whom)));
  }).catch((error) => {
    const problem = problemOf(error);
    throw fault(problem.kind, [installed, ...messagesOf(endings), describeProblem(problem)].join(' '));
  });
  return { decision, endings };
}
