// Applies the sheet as one job. Each piece is stored as it ends, so whatever stops the job, the next one goes on from there.
import { basename } from 'node:path';
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { describeOutcome, Failure, outcomeOf, worstOf } from '#shared/model/outcome';
import { FATES, type PlannedChange } from '#shared/model/settings';
import { type CellEdit, describePreview, type PieceResult, summarise } from '#shared/model/sheet';
import { badInput, cancelled, Fault, originOf, type Problem, problemOf } from '#shared/problem';
import type { BackupStore } from '../../records/backup-store';
import type { JobContext } from '../job';
import { attemptStep, requireWriteAccess } from '../settings/apply';
import { backupOf } from '../settings/backup';
import { endsTheWork } from '../settings/equipment';
import { type Asked, withEdits, withResult } from './entries';
import { planSheet, previewOf, type SheetPlan, type Work } from './plan';
import type { SheetPlace } from './sheet-driver';

const MOST_NAMED = 5;

export interface ApplyOptions {
  backups: BackupStore;
  /** Made only once the work has been agreed to. */
  edits?: readonly CellEdit[] | undefined;
  /** The keys of the changes that the person has seen and agreed to. */
  reviewed?: readonly string[] | undefined;
  /** Told of each setting that has been written. */
  wrote?(change: PlannedChange): void;
}

type Ending = Omit<PieceResult, 'at'> & { problem?: Problem };

async function getConsent(plan: SheetPlan, job: JobContext, reviewed: ApplyOptions['reviewed']): Promise<void> {
  const preview = previewOf(plan);
  const { changes, consequences } = preview;
  if (reviewed) {
    if (changes.every(({ key }) => reviewed.includes(key))) return;
    throw badInput('The site has changed since the preview, so nothing was written.', 'Preview the changes again.');
  }
  for (const line of describePreview(preview)) job.print(line);
  if (consequences.length === 0) return;
  const title = `Make ${summarise(changes)}?`;
  await job.ask({ kind: 'confirm', title, consequence: consequences.join(' '), proceed: 'Apply' });
}

async function carryOut(place: SheetPlace, work: Work, job: JobContext): Promise<Ending> {
  if ('step' in work) {
    const { fate, problem } = await attemptStep(place.equipment, work.step, job);
    if (!problem) return { done: true, outcome: work.step.shown.outcome, text: `${FATES[fate]}.` };
    const outcome = fate === 'waiting' ? undefined : fate === 'refused' ? 'refused' : 'unverified';
    return { done: false, outcome, text: problem.message, problem };
  }
  const { line: command, node, run } = work.piece;
  const ending = await run({ wire: place.equipment.wire, job }).then(
    ({ outcome = 'unverified', message = '' }) => ({ done: true, outcome, text: message }),
    (error: unknown) => {
      const problem = problemOf(error);
      return { done: false, outcome: outcomeOf(problem), text: problem.message, problem };
    },
  );
  const { label, unit } = work.shown;
  place.ended({ command, node, outcome: ending.outcome, text: ending.text, task: { label, unit } });
  return ending;
}

/** What became of it all. Throws unless every piece is done. */
function account(ended: readonly { unit: string; ending: Ending }[], total: number, stop?: Problem): JobResult {
  const done = ended.filter(({ ending }) => ending.done);
  const outcome = worstOf(ended.map(({ ending }) => ending.outcome));
  const blind = done.filter(({ ending }) => ending.outcome !== 'verified').length;
  const doubt = blind > 0 ? [`${blind} of them could not be proved by a read-back.`] : [];
  if (done.length === total) {
    const made = total === 0 ? 'Nothing differs, so nothing was written.' : `${summarise(done)} made.`;
    return { outcome: blind > 0 ? 'unverified' : 'verified', message: [made, ...doubt].join(' ') };
  }
  const failed = new Map<string, string>();
  for (const { unit, ending } of ended) if (!ending.done && !failed.has(unit)) failed.set(unit, ending.text);
  const message = [
    `${done.length} of ${counted(total, 'change')} made.`,
    ...doubt,
    ...[...failed].slice(0, MOST_NAMED).map(([unit, text]) => `${unit}: ${text}`),
    ...(failed.size > MOST_NAMED ? [`And ${counted(failed.size - MOST_NAMED, 'more unit')}.`] : []),
    ...(stop && ![...failed.values()].includes(stop.message) ? [stop.message] : []),
  ].join(' ');
  const next = 'The rest stays on the sheet. Apply it again to go on: nothing that is done is sent twice.';
  const problem = { kind: stop?.kind ?? 'incomplete', message, next };
  throw outcome ? new Failure(problem, outcome === 'refused' ? outcome : 'unverified') : new Fault(problem);
}

/** Goes on past a node that refuses or falls silent. It stops only when the device on the cable can take no more. */
export async function applySheet(place: SheetPlace, job: JobContext, options: ApplyOptions): Promise<JobResult> {
  const { design, equipment } = place;
  const { backups, edits = [], reviewed, wrote } = options;
  job.step('Reading the present values');
  const plan = await planSheet(place, withEdits(design.sheet, edits));
  const { work, kept, blocked, found } = plan;
  if (work.length > 0) requireWriteAccess(equipment);
  await getConsent(plan, job, reviewed);

  const note = (asked: readonly Asked[], { done, outcome, text }: Ending): Promise<void> => {
    const result = { done, outcome, text, at: job.clock.now() };
    return design.change((sheet) => asked.reduce((rest, each) => withResult(rest, each, result), sheet));
  };
  const backup = work.some((each) => 'step' in each) && (await backups.save(backupOf(equipment, found, job, 'sheet')));
  if (edits.length > 0) await design.change((sheet) => withEdits(sheet, edits));
  if (kept.length > 0) await note(kept, { done: true, outcome: 'verified', text: 'It had this value already.' });

  const ended: { unit: string; ending: Ending }[] = [];
  for (const { unit, asked, problem } of blocked) {
    const ending = { done: false, text: problem.message };
    await note(asked, ending);
    ended.push(...asked.map(() => ({ unit, ending })));
  }
  const total = ended.length + work.length;
  /** By row. Each request to a silent node would wait out its own timeout. */
  const silent = new Set<string>();
  let stop: Problem | undefined;
  if (work.length > 0) job.step('Writing and reading back');
  for (const [done, each] of work.entries()) {
    const { row, unit, label } = each.shown;
    stop ??= job.signal.aborted ? cancelled().problem : undefined;
    if (stop) break;
    job.progress({ done, total: work.length, unit: 'items', detail: unit });
    const ending: Ending = silent.has(row)
      ? { done: false, text: 'Not sent: the node had stopped answering.' }
      : await carryOut(place, each, job);
    await note([each.asked], ending);
    ended.push({ unit, ending });
    if ('step' in each && ending.done) wrote?.(each.step.shown);
    // Whoever has the grid before them sees it in the cell.
    if (!ending.done && !reviewed) job.print(`${unit}: ${label}. ${describeOutcome(ending.outcome, ending.text)}`);

    const { problem } = ending;
    const isSilent = problem !== undefined && originOf(problem) === 'silence';
    const node = 'step' in each ? each.step.node : each.piece.node;
    if (problem && (endsTheWork(problem) || (isSilent && node === undefined))) stop = problem;
    if (isSilent) silent.add(row);
  }
  if (!stop && work.length > 0) job.progress({ done: work.length, total: work.length, unit: 'items' });
  const { outcome, message } = account(ended, total, stop);
  return {
    outcome,
    message: backup ? `${message} The values from before are in the backup ${basename(backup)}.` : message,
  };
}
