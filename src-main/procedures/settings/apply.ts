import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { Failure, outcomeOf } from '#shared/model/outcome';
import { type Edit, FATES, type Plan } from '#shared/model/settings';
import {
  badInput,
  cancelled,
  Fault,
  fault,
  isRefusal,
  originOf,
  type Problem,
  problemOf,
  stoppedShort,
} from '#shared/problem';
import type { Wire } from '../../session/wire';
import { sendAsAdmin } from '../admin-password';
import type { JobContext } from '../job';
import { type Equipment, endsTheWork } from './equipment';
import { planEdits, planOf, type Step } from './plan';
import { inWords, isSame } from './words';

interface Attempt {
  step: Step;
  fate: keyof typeof FATES;
  problem?: Problem;
}

/** Throws unless what can be read of the change is as it was written. */
async function readBack({ settings }: Equipment, wire: Wire, step: Step): Promise<'written' | 'blind'> {
  const { setting, node, changed, values } = step;
  if (setting.writeOnly) return 'blind';
  const reading = (await settings.read(wire, [setting.id], node))[setting.id];
  if (!reading) throw fault('undecoded', 'It could not be read back.');
  if ('problem' in reading) throw new Fault(reading.problem);
  const readable = changed.filter(({ name, secret }) => !secret || reading.values[name]);
  const wrong = readable.find((param) => !isSame(param, reading.values[param.name], values[param.name]));
  if (!wrong) return readable.length === changed.length ? 'written' : 'blind';
  const [held, wanted] = [reading.values, values].map((from) => inWords(wrong, from[wrong.name]) || 'nothing');
  throw fault('NOT TAKEN', `${wrong.label} reads back as ${held}, not ${wanted}.`);
}

/** The line is held, so that neither a key nor Cancel can come between the lines of one setting. */
async function write(equipment: Equipment, attempt: Attempt, job: JobContext): Promise<void> {
  const { step } = attempt;
  await equipment.wire.hold(`writing ${step.shown.label}`, async (wire) => {
    for (const [at, line] of step.lines.entries()) {
      attempt.fate = 'doubtful';
      const { error } = await sendAsAdmin(job, wire, line, { node: step.node });
      if (!error) continue;
      if (at === 0 && isRefusal(error)) attempt.fate = 'refused';
      if (at === 0 && stoppedShort(error)) attempt.fate = 'waiting';
      // A device may repeat what it refuses, and that may be a secret.
      throw new Fault({ ...error, message: error.message.replaceAll(line, step.shown.lines[at] ?? '') });
    }
    attempt.fate = await readBack(equipment, wire, step);
    step.shown.outcome = attempt.fate === 'written' ? 'verified' : 'unverified';
  });
}

/** Writes one step and reads it back. It never throws: the attempt says what became of it. */
export async function attemptStep(equipment: Equipment, step: Step, job: JobContext): Promise<Attempt> {
  const attempt: Attempt = { step, fate: 'waiting' };
  try {
    await write(equipment, attempt, job);
  } catch (error) {
    attempt.problem = problemOf(error);
    if (originOf(attempt.problem) === 'read-back') attempt.fate = 'refused';
  }
  if (attempt.fate !== 'waiting') equipment.sent?.(step.shown, FATES[attempt.fate]);
  return attempt;
}

const titleOf = ({ node, shown }: Step): string =>
  node === undefined ? shown.label : `${shown.label} on ${shown.unit}`;

function account(attempts: Attempt[], cause: Problem, again: string): Fault {
  const lists = Object.entries(FATES).flatMap(([fate, words]) => {
    const titles = attempts.filter((attempt) => attempt.fate === fate).map(({ step }) => titleOf(step));
    return titles.length > 0 ? `${words}: ${titles.join('; ')}.` : [];
  });
  const done = attempts.filter(({ fate }) => fate === 'written' || fate === 'blind').length;
  const message = [`${done} of ${counted(attempts.length, 'change')} made.`, cause.message, ...lists].join(' ');
  const problem = { kind: cause.kind, message, next: [cause.next, again].filter(Boolean).join(' ') };
  const has = (wanted: Attempt['fate']): boolean => attempts.some(({ fate }) => fate === wanted);
  if (attempts.every(({ fate }) => fate === 'waiting')) return new Fault(problem);
  return new Failure(problem, has('refused') && !has('doubtful') ? 'refused' : 'unverified');
}

/** A step that is ranked after a neighbour is safe only once that one has been taken: a gain after the mute. */
const waitsFor = (step: Step, earlier: Step): boolean =>
  step.node === earlier.node && step.setting.screen === earlier.setting.screen && step.rank > earlier.rank;

interface Manner {
  /** Goes on after the device has refused one setting. It always stops when the device stops answering. */
  persistent: boolean;
  /** What finishes the work, if it stops. */
  again: string;
}

/** Writes each step and reads it back. If any fails, throws a problem that says what became of every one. */
export async function carryOut(equipment: Equipment, steps: Step[], job: JobContext, manner: Manner): Promise<void> {
  const attempts = steps.map((step): Attempt => ({ step, fate: 'waiting' }));
  let cause: Problem | undefined;
  job.step('Writing and reading back');
  for (const [done, attempt] of attempts.entries()) {
    job.progress({ done, total: steps.length, unit: 'items' });
    const refused = attempts.find(({ step, fate }) => fate === 'refused' && waitsFor(attempt.step, step));
    if (refused) {
      job.print(`${FATES.waiting}: ${titleOf(attempt.step)} (It is not safe without "${titleOf(refused.step)}".)`);
      continue;
    }
    if (job.signal.aborted) attempt.problem = cancelled().problem;
    else Object.assign(attempt, await attemptStep(equipment, attempt.step, job));
    const { step, fate, problem } = attempt;
    job.print(`${FATES[fate]}: ${titleOf(step)}${problem ? ` (${problem.message})` : ''}`);
    if (!problem) continue;
    const stops = !manner.persistent || endsTheWork(problem) || outcomeOf(problem) !== 'refused';
    if (stops || !cause) cause = problem;
    if (stops) break;
  }
  if (cause) throw account(attempts, cause, manner.again);
  job.progress({ done: steps.length, total: steps.length, unit: 'items' });
}

export function requireWriteAccess({ site }: Equipment): void {
  if (site.account?.readOnly) {
    throw fault('read-only', 'This account is read-only.', 'Log in with an account that may write.');
  }
}

export interface Consent {
  /** The lines that the person has seen and agreed to. No others are sent, and nothing more is asked. */
  reviewed?: readonly string[] | undefined;
  /** Asks even where no change is disruptive. */
  alwaysAsk?: boolean;
}

export async function getConsent(
  steps: Step[],
  job: JobContext,
  { reviewed, alwaysAsk }: Consent,
  warnings: readonly string[] = [],
): Promise<void> {
  const lines = steps.flatMap(({ shown }) => shown.lines);
  if (reviewed && reviewed.join('\n') !== lines.join('\n')) {
    throw badInput('The device has changed since the review, so nothing was written.', 'Review the changes again.');
  }
  const costs = new Set(steps.flatMap(({ shown }) => shown.consequence ?? []));
  const cautions = new Set([...warnings, ...steps.flatMap(({ shown }) => shown.caution ?? [])]);
  const mustAsk = costs.size > 0 || alwaysAsk;
  if (reviewed || (!mustAsk && cautions.size === 0)) return;
  const [first, second] = steps;
  const title = first && !second ? `Change "${titleOf(first)}"?` : `Write these ${steps.length} settings?`;
  await job.ask({
    kind: 'confirm',
    title,
    consequence: [...new Set([...cautions, ...costs])].join(' ') || 'Nothing in it is disruptive.',
    proceed: 'Write',
    ...(!mustAsk && { caution: true }),
  });
}

/** Sends what differs in a safe order, reads each back, and stops at the first failure. */
export async function applyEdits(
  equipment: Equipment,
  edits: readonly Edit[],
  job: JobContext,
  reviewed?: readonly string[],
): Promise<Plan> {
  requireWriteAccess(equipment);
  job.step('Reading the present values');
  const steps = await planEdits(equipment, edits);
  await getConsent(steps, job, { reviewed });
  await carryOut(equipment, steps, job, { persistent: false, again: 'Apply again to send the rest.' });
  return planOf(steps);
}

/** How a plan that has been carried out ends. It is verified only if every change was, and nothing went unread. */
export function resultOf({ site }: Equipment, { changes, awaits, omitted }: Plan): JobResult {
  const labels = awaits.map((id) => `"${site.actions.find((action) => action.id === id)?.label ?? id}"`);
  const blind = changes.filter(({ outcome }) => outcome !== 'verified').map(({ label }) => label);
  const unread = omitted.flatMap((omission) => (omission.unread ? omission.labels : []));
  const none = unread.length > 0 ? 'Nothing was written.' : 'Nothing differs, so nothing was written.';
  const sentences = [
    changes.length === 0 ? none : `${counted(changes.length, 'setting')} written.`,
    blind.length > 0 && `Cannot be read back: ${blind.join('; ')}.`,
    unread.length > 0 && `Not read, so not restored: ${unread.join('; ')}.`,
    labels.length > 0 &&
      `${changes.length === 1 ? 'It takes' : 'Some take'} effect only after ${labels.join(' and ')}, under Settings.`,
  ];
  const outcome = blind.length + unread.length > 0 ? 'unverified' : 'verified';
  return { outcome, message: sentences.filter(Boolean).join(' ') };
}
