// What a step asks for: its own questions, and the parameters of the settings and actions that it names.
import type { Param, ValueType } from '#shared/catalog/types';
import { choice, decimal, describeValue, ipv4, netmask, text } from '#shared/catalog/values';
import type { Step, StepQuestion, Task } from '#shared/model/walkthrough';
import { badInput, Fault, fault } from '#shared/problem';
import { readUnit, unitAt } from '../settings/equipment';
import { fullLabel } from '../settings/words';
import { blanksIn, fill, fillKnown, namesOf } from './blanks';
import { describeSending, describeWriting, settled } from './intentions';
import { applies, cellOf, rowsOf } from './judge';
import type { Look } from './sources';
import type { Workplace } from './workplace';

type Filled = Extract<Task, { do: 'set' | 'action' }>;

export interface Field {
  param: Param;
  /** The task that it is for, and its name there. Absent for a question. */
  of?: { task: Task; name: string };
}

export interface Form {
  fields: Field[];
  /** The tasks that have been ruled out already. */
  without: Set<Task>;
  intentions: string[];
}

const FORMATS = {
  ipv4,
  netmask,
  phone: text({ pattern: '\\+?\\d{3,20}', expects: 'a phone number such as +447700900123' }),
};

async function typeOf(look: Look, { label, format, number, choices, among }: StepQuestion): Promise<ValueType> {
  if (format) return FORMATS[format];
  if (number) return decimal(number);
  if (choices) return choice(choices);
  if (!among) return text({ maxLength: 200 });
  const rows = await rowsOf(look, among);
  if (rows.length === 0) throw fault('no-choice', `${label}: the device lists none.`, 'Try again, or skip the step.');
  return {
    kind: 'choice',
    choices: rows.map((row) => ({ value: cellOf(row, among.field ?? 'id') ?? '', label: row.label })),
  };
}

async function questionField(look: Look, question: StepQuestion): Promise<Field> {
  const { name, label, help, optional } = question;
  const initial = Object.hasOwn(look.known, name) ? look.known[name] : fill(question.initial ?? '', look.known);
  const type = await typeOf(look, question);
  return {
    param: { name, label: fill(label, look.known), help: help && fill(help, look.known), optional, initial, type },
  };
}

function fieldsOf(task: Filled, owner: string, params: readonly Param[], look: Look): Field[] {
  return (task.ask ?? []).flatMap((name): Field | [] => {
    const param = params.find((each) => each.name === name);
    // Models differ in what they take, and so a parameter that this one lacks is not asked for.
    if (!param) return [];
    const given = task.initial?.[name] ?? '';
    // A value that was read from the device as empty stays empty, where the parameter may be.
    const wasRead = blanksIn(given).some((blank) => !blank.startsWith('plan.') && Object.hasOwn(look.known, blank));
    const initial = param.secret ? '' : fill(given, look.known) || (wasRead && param.optional ? '' : param.initial);
    return { param: { ...param, name: `${owner}.${name}`, initial }, of: { task, name } };
  });
}

async function addSetting(
  form: Form,
  place: Workplace,
  look: Look,
  step: Step,
  task: Filled & { do: 'set' },
): Promise<void> {
  const { equipment } = place;
  const id = fillKnown(task.setting, look.known);
  const node = fillKnown(task.node ?? '', look.known) || undefined;
  const state =
    equipment && (await readUnit(equipment, unitAt(place.site, node), (all) => all.filter((it) => it.id === id)));
  const setting = state?.settings.find((each) => each.id === id);
  if (!setting) {
    if (!task.ifFitted) throw badInput(`This device has no setting called ${id}.`, 'Skip the step.');
    form.without.add(task);
    return;
  }
  const reading = state?.readings[id];
  if (reading && 'problem' in reading) throw new Fault(reading.problem);
  const name = fullLabel(setting);
  const params = setting.params.map((param): Param => {
    const label = setting.params.length > 1 ? `${setting.label}: ${param.label}` : name;
    if (param.secret) return { ...param, label, optional: true, help: 'Leave it empty to keep the present one.' };
    const now = reading?.values[param.name];
    const help = [now && `Now ${describeValue(param.type, now)}.`, param.help].filter(Boolean).join(' ');
    return { ...param, label, help, initial: now ?? param.initial };
  });
  form.fields.push(...fieldsOf(task, id, params, look));
  if (task.ask) form.intentions.push('Write the values above where they differ, and read them back');
  const fixed = Object.entries(task.values ?? {}).map(([param, value]) => [param, settled(value, step, look.known)]);
  const writing = describeWriting(setting, node, Object.fromEntries(fixed));
  if (writing) form.intentions.push(writing);
}

async function addAction(
  form: Form,
  place: Workplace,
  look: Look,
  step: Step,
  task: Filled & { do: 'action' },
): Promise<void> {
  await place.survey(task.panel ?? 'overview');
  const { params = [], label } = place.site.actions.find(({ id }) => id === task.action) ?? { label: task.action };
  // It may come on offer only once the tasks before it are done, but then nothing can be asked for it.
  if (task.ask) place.action(task.action, fillKnown(task.subject ?? '', look.known) || undefined);
  form.fields.push(...fieldsOf(task, task.action, params, look));
  const subject = settled(task.subject ?? '', step, look.known);
  form.intentions.push(label.replace(/…$/, '') + (subject ? ` (${subject})` : ''));
}

/** A task that depends on an answer of this very step is decided only once that is given. */
function awaitsAnswers(step: Step, task: Task): boolean {
  const conditions = JSON.stringify(task.when ?? []);
  return namesOf(step).some((name) => conditions.includes(`{${name}}`));
}

export async function formOf(place: Workplace, look: Look, step: Step): Promise<Form> {
  const form: Form = { fields: [], without: new Set(), intentions: [] };
  for (const question of step.ask ?? []) {
    if (await applies(look, question.when)) form.fields.push(await questionField(look, question));
  }
  for (const task of step.tasks ?? []) {
    const undecided = awaitsAnswers(step, task);
    const before = form.intentions.length;
    if (!undecided && !(await applies(look, task.when))) form.without.add(task);
    else if (task.do === 'set') await addSetting(form, place, look, step, task);
    else if (task.do === 'action') await addAction(form, place, look, step, task);
    else if (task.do === 'send') form.intentions.push(describeSending(place.catalog, task.line, step, look.known));
    else if (task.do === 'sheet') form.intentions.push('Write what is waiting on the sheet, and read it back');
    else if (task.do === 'backUp') form.intentions.push('Back up the settings');
    else if (task.do === 'restore') form.intentions.push('Restore a backup');
    if (undecided && form.intentions.length > before) form.intentions[before] += ', if the answers call for it';
  }
  return { ...form, intentions: [...new Set(form.intentions)] };
}
