// What a step does to the device. All of it goes through the checks and confirmations that the panels use.
import { costOf } from '#shared/catalog/cautions';
import type { Values } from '#shared/catalog/types';
import { sleep } from '#shared/clock';
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { describeOutcome, Failure, worstOf } from '#shared/model/outcome';
import type { StepRecord } from '#shared/model/run';
import { describePlan, type Edit } from '#shared/model/settings';
import type { Task } from '#shared/model/walkthrough';
import { badInput, Fault, fault } from '#shared/problem';
import { readBackup } from '../../records/backup-file';
import type { BackupStore } from '../../records/backup-store';
import type { JobContext } from '../job';
import { applyEdits, requireWriteAccess, resultOf } from '../settings/apply';
import { gapsIn, takeBackup } from '../settings/backup';
import type { Named } from '../settings/compare';
import { type Equipment, unitAt, unitsOf } from '../settings/equipment';
import { planRestore, restore } from '../settings/restore';
import { amountOf, fillKnown } from './blanks';
import type { Form } from './form';
import { applies, find } from './judge';
import { formOfLine } from './lines';
import { applyInStep, enterInSheet } from './sheet';
import { Look } from './sources';
import type { Workplace } from './workplace';

type Of<Kind> = Extract<Task, { do: Kind }>;

/** One try at one step. */
export interface Attempt {
  place: Workplace;
  job: JobContext;
  backups: BackupStore;
  form: Form;
  /** As the form was filled in, secrets included. */
  given: Values;
  known: Values;
  record: StepRecord;
  remember(name: string, value: string): void;
}

const OTHER_FILE = 'file';
const LONGEST_WAIT_S = 1800;

function equipmentOf({ equipment }: Workplace): Equipment {
  if (!equipment) throw badInput('This device has no settings that Craftport knows.', 'Skip the step.');
  return equipment;
}

const optional = (text: string | undefined, { known }: Attempt): string | undefined =>
  fillKnown(text ?? '', known) || undefined;

function valuesFor(task: Of<'set' | 'action' | 'enter'>, { form, given, known }: Attempt): Values {
  const fixed = Object.entries(task.values ?? {}).map(([name, text]) => [name, fillKnown(text, known)]);
  const asked = form.fields.flatMap(({ param, of }) => {
    const value = given[param.name] ?? '';
    return of?.task === task && (value || !param.secret) ? [[of.name, value]] : [];
  });
  return Object.fromEntries([...fixed, ...asked]);
}

function note({ record }: Attempt, { outcome, message }: JobResult = {}): void {
  record.work = worstOf([record.work, outcome]);
  if (outcome || message) record.messages.push(describeOutcome(outcome, message));
}

async function write(edits: Edit[], attempt: Attempt): Promise<void> {
  if (edits.length === 0) return;
  const equipment = equipmentOf(attempt.place);
  const plan = await applyEdits(equipment, edits, attempt.job);
  attempt.record.changes.push(...plan.changes);
  const had = { message: 'The device had these settings already.' };
  note(attempt, plan.changes.length > 0 ? resultOf(equipment, { ...plan, awaits: [] }) : had);
}

async function act(task: Of<'action'>, attempt: Attempt): Promise<JobResult | undefined> {
  const { place, job } = attempt;
  await place.survey(task.panel ?? 'overview');
  return place.act(job, task.action, optional(task.subject, attempt), valuesFor(task, attempt));
}

async function send(task: Of<'send'>, attempt: Attempt): Promise<JobResult> {
  const { place, job, known } = attempt;
  const [line, node] = [fillKnown(task.line, known), optional(task.node, attempt)];
  const { risk } = formOfLine(place.catalog, line);
  const consequence = costOf(place.catalog, line);
  const title = node ? `${line} on ${node}` : line;
  if (risk !== 'read' && place.equipment) requireWriteAccess(place.equipment);
  const caution = risk !== 'disruptive';
  if (consequence) await job.ask({ kind: 'confirm', title: `Send ${title}?`, consequence, proceed: 'Send', caution });
  const { error, lines, outcome } = await place.send(line, node);
  if (error) throw outcome ? new Failure(error, outcome) : new Fault(error);
  const message = `${title}: ${lines.join(' ') || 'accepted'}`;
  return outcome && outcome !== 'refused' ? { outcome, message } : { message };
}

async function remember({ name, reading, otherwise }: Of<'remember'>, attempt: Attempt): Promise<undefined> {
  const found = await find(new Look(attempt.place, attempt.known), reading);
  const value = found[0]?.value ?? otherwise;
  if (value === undefined) {
    throw fault('not-found', `The device does not give what this step needs (${name}).`, 'Check the answers before.');
  }
  attempt.remember(name, value);
}

async function wait({ seconds, why }: Of<'wait'>, { job, known }: Attempt): Promise<undefined> {
  const total = Math.ceil(Math.min(amountOf(seconds, known), LONGEST_WAIT_S));
  job.step(why);
  for (let done = 0; done < total; done++) {
    job.progress({ done: (100 * done) / total, total: 100, unit: 'percent' });
    await sleep(job.clock, 1000, job.signal);
  }
}

async function backUp({ withNodes }: Of<'backUp'>, { place, job, backups }: Attempt): Promise<JobResult> {
  const { site } = place;
  await place.survey('nodes');
  const backup = await takeBackup(equipmentOf(place), withNodes ? unitsOf(site) : [unitAt(site, undefined)], job);
  const name = backups.nameOf(await backups.saveAnywhere(backup, (news) => job.print(news)));
  const read = backup.units.filter(({ missing }) => !missing);
  return { message: [`${counted(read.length, 'unit')} backed up as ${name}.`, ...gapsIn(backup)].join(' ') };
}

async function chooseBackup({ place, job, backups }: Attempt): Promise<Named> {
  const stored = (await backups.list(equipmentOf(place).device)).slice(0, 8);
  const choices = stored.map(({ name, unit, takenAt, before }) => ({
    value: name,
    label: `${unit}, ${new Date(takenAt).toLocaleString('sv').slice(0, 16)}`,
    help: before ? `Taken by itself, before: ${before}` : undefined,
  }));
  const title = 'The backup to restore';
  const all = [...choices, { value: OTHER_FILE, label: 'Another file' }];
  const name = stored.length > 0 ? await job.ask({ kind: 'choice', title, choices: all }) : OTHER_FILE;
  if (name !== OTHER_FILE) return { name, backup: await readBackup(backups.pathOf(name), name) };
  const file = await job.ask({ kind: 'file', title, accept: '.json' });
  return { name: file.name, backup: await readBackup(job.files.pathOf(file), file.name) };
}

async function restoreChosen({ keep }: Of<'restore'>, attempt: Attempt): Promise<JobResult> {
  const { place, job, backups, record } = attempt;
  const equipment = equipmentOf(place);
  const named = await chooseBackup(attempt);
  if (keep) {
    const list = named.backup.units[0]?.settings[keep.setting]?.values?.list ?? '';
    attempt.remember(keep.name, list);
    attempt.remember(keep.count, list && String(list.split(',').length));
  }
  const restoration = await planRestore(equipment, named, job, { identity: true });
  const { plan } = restoration;
  for (const line of describePlan(plan)) job.print(line);
  await restore(equipment, restoration, backups, job, { alwaysAsk: true });
  record.changes.push(...plan.changes);
  record.messages.push(...describePlan({ ...plan, changes: [] }));
  const { outcome, message } = resultOf(equipment, plan);
  return { outcome, message: `From ${named.name}: ${message}` };
}

function carryOut(task: Exclude<Task, Of<'set'>>, attempt: Attempt): Promise<JobResult | undefined> {
  switch (task.do) {
    case 'action':
      return act(task, attempt);
    case 'send':
      return send(task, attempt);
    case 'remember':
      return remember(task, attempt);
    case 'sheet':
      return applyInStep(task.tasks ?? [], attempt);
    case 'enter':
      return enterInSheet(attempt.place, optional(task.row, attempt), valuesFor(task, attempt));
    case 'wait':
      return wait(task, attempt);
    case 'backUp':
      return backUp(task, attempt);
    case 'restore':
      return restoreChosen(task, attempt);
  }
}

/** In their order. Settings that follow each other are planned as one, so that the rules between them are kept. */
export async function doTasks(tasks: readonly Task[], attempt: Attempt): Promise<void> {
  const { place, form, known } = attempt;
  const edits: Edit[] = [];
  for (const task of tasks) {
    if (task.do !== 'set') await write(edits.splice(0), attempt);
    if (form.without.has(task) || !(await applies(new Look(place, known), task.when))) continue;
    if (task.do === 'set') {
      const [id, node] = [fillKnown(task.setting, known), optional(task.node, attempt)];
      edits.push({ id, node, values: valuesFor(task, attempt) });
      continue;
    }
    note(attempt, await carryOut(task, attempt));
  }
  await write(edits, attempt);
}
