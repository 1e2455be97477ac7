import { counted } from '#shared/format';
import { outcomeOf } from '#shared/model/outcome';
import type { Edit, Plan } from '#shared/model/settings';
import { badInput, cancelled, Fault, fault, isRefusal, type Problem, problemOf } from '#shared/problem';
import type { Wire } from '../../session/wire';
import type { JobContext } from '../job';
import { type Equipment, endsTheWork } from './equipment';
import { planEdits, planOf, type Step } from './plan';
import { inWords, isSame } from './words';

const FATES = {
  written: 'Written',
  blind: 'Written, but cannot be read back',
  doubtful: 'Sent, but not confirmed',
  refused: 'Refused',
  waiting: 'Not written',
};

interface Outcome {
  step: Step;
  fate: keyof typeof FATES;
  problem?: Problem;
}

async function readBack({ settings }: Equipment, wire: Wire, step: Step): Promise<Problem | undefined> {
  const { setting, node, changed, values } = step;
  const reading = (await settings.read(wire, [setting.id], node))[setting.id];
  if (!reading) return { kind: 'undecoded', message: 'It could not be read back.' };
  if ('problem' in reading) return reading.problem;
  const readable = changed.filter(({ name, secret }) => !secret || reading.values[name]);
  const wrong = readable.find((param) => !isSame(param, reading.values[param.name], values[param.name]));
  if (!wrong) return undefined;
  const [held, wanted] = [reading.values, values].map((from) => inWords(wrong, from[wrong.name]) || 'nothing');
  return { kind: 'NOT TAKEN', message: `${wrong.label} reads back as ${held}, not ${wanted}.` };
}

/** The line is held, so that neither a key nor Cancel can come between the lines of one setting. */
async function write(equipment: Equipment, outcome: Outcome): Promise<void> {
  const { step } = outcome;
  await equipment.wire.hold(`writing ${step.shown.label}`, async (wire) => {
    for (const [at, line] of step.lines.entries()) {
      outcome.fate = 'doubtful';
      const { error } = await wire.send(line, { node: step.node });
      if (!error) continue;
      if (at === 0 && isRefusal(error)) outcome.fate = 'refused';
      // A device may repeat what it refuses, and that may be a secret.
      throw new Fault({ ...error, message: error.message.replaceAll(line, step.shown.lines[at] ?? '') });
    }
    const problem = step.setting.writeOnly ? undefined : await readBack(equipment, wire, step);
    if (problem) throw new Fault(problem);
    outcome.fate = step.setting.writeOnly ? 'blind' : 'written';
  });
}

const titleOf = ({ node, shown }: Step): string =>
  node === undefined ? shown.label : `${shown.label} on ${shown.unit}`;

function account(outcomes: Outcome[], cause: Problem, again: string): Fault {
  const lists = Object.entries(FATES).flatMap(([fate, words]) => {
    const titles = outcomes.filter((outcome) => outcome.fate === fate).map(({ step }) => titleOf(step));
    return titles.length > 0 ? `${words}: ${titles.join('; ')}.` : [];
  });
  const done = outcomes.filter(({ fate }) => fate === 'written' || fate === 'blind').length;
  const message = [`${done} of ${counted(outcomes.length, 'change')} made.`, cause.message, ...lists].join(' ');
  return fault(cause.kind, message, [cause.next, again].filter(Boolean).join(' '));
}

interface Manner {
  /** Goes on after the device has refused one setting. It always stops when the device stops answering. */
  persistent: boolean;
  /** What finishes the work, if it stops. */
  again: string;
}

/** Writes each step and reads it back. If any fails, throws a problem that says what became of every one. */
export async function carryOut(equipment: Equipment, steps: Step[], job: JobContext, manner: Manner): Promise<void> {
  const outcomes = steps.map((step): Outcome => ({ step, fate: 'waiting' }));
  let cause: Problem | undefined;
  job.step('Writing and reading back');
  for (const [done, outcome] of outcomes.entries()) {
    job.progress({ done, total: steps.length, unit: 'items' });
    try {
      if (job.signal.aborted) throw cancelled();
      await write(equipment, outcome);
    } catch (error) {
      outcome.problem = problemOf(error);
    }
    const { step, fate, problem } = outcome;
    if (fate !== 'waiting') equipment.sent?.(step.shown, FATES[fate]);
    job.print(`${FATES[fate]}: ${titleOf(step)}${problem ? ` (${problem.message})` : ''}`);
    if (!problem) continue;
    const stops = !manner.persistent || endsTheWork(problem) || outcomeOf(problem) !== 'refused';
    if (stops || !cause) cause = problem;
    if (stops) break;
  }
  if (cause) throw account(outcomes, cause, manner.again);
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

export async function getConsent(steps: Step[], job: JobContext, { reviewed, alwaysAsk }: Consent): Promise<void> {
  const lines = steps.flatMap(({ shown }) => shown.lines);
  if (reviewed && reviewed.join('\n') !== lines.join('\n')) {
    throw badInput('The device has changed since the review, so nothing was written.', 'Review the changes again.');
  }
  const costs = new Set(steps.flatMap(({ shown }) => shown.consequence ?? []));
  if (reviewed || (costs.size === 0 && !alwaysAsk)) return;
  const title = `Write ${counted(steps.length, 'setting')}?`;
  await job.ask({
    kind: 'confirm',
    title,
    consequence: [...costs].join(' ') || 'None of them is disruptive.',
    proceed: 'Write',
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

/** How a plan that has been carried out is summed up. */
export function summaryOf({ site }: Equipment, { changes, awaits }: Plan): string {
  if (changes.length === 0) return 'Nothing differs, so nothing was written.';
  const labels = awaits.map((id) => `"${site.actions.find((action) => action.id === id)?.label ?? id}"`);
  const waiting = labels.length > 0 ? ` Some take effect only after ${labels.join(' and ')}, under Settings.` : '';
  return `${counted(changes.length, 'setting')} written.${waiting}`;
}
