// Where a run stands: its steps, their outcomes and what has been answered. No I/O.
import type { Values } from '#shared/catalog/types';
import { isOpen, type Run, type StepRecord } from '#shared/model/run';
import type { Step } from '#shared/model/walkthrough';
import { badInput } from '#shared/problem';
import type { Progress } from '../../records/walkthrough-progress';
import { blanksIn, fill, namesOf } from './blanks';
import type { Row } from './sources';

export function recordFor({ id, section, title }: Step): StepRecord {
  const empty = { answers: [], changes: [], messages: [], checks: [], photos: [] };
  return {
    key: id,
    section,
    title: fill(title, { 'each.label': 'each one' }),
    outcome: 'waiting',
    at: null,
    attempts: 0,
    ...empty,
  };
}

export function recordAt({ steps }: Run, key: string): StepRecord {
  const record = steps.find((step) => step.key === key);
  if (!record) throw badInput(`This walkthrough has no step "${key}".`);
  return record;
}

export function stepOf({ walkthrough }: Progress, { key }: StepRecord): Step {
  const step = walkthrough.steps.find(({ id }) => id === key.split('/')[0]);
  if (!step) throw badInput(`This walkthrough has no step "${key}".`);
  return step;
}

/** `{ apn: 'x' }` as `{ 'plan.apn': 'x' }`. Only plain values are kept. */
export function prefixed(prefix: string, cells: object): Values {
  const plain = Object.entries(cells).filter(([, cell]) => cell === null || typeof cell !== 'object');
  return Object.fromEntries(plain.map(([name, cell]) => [`${prefix}.${name}`, String(cell ?? '')]));
}

export function knownAt({ known, rows, run }: Progress, { key }: StepRecord): Values {
  return { ...known, ...prefixed('device', run.identity), 'run.startedAt': String(run.startedAt), ...rows[key] };
}

/** Puts a step for each row in the place of the one that stood for them all. A row that has its step keeps it. */
export function spread(progress: Progress, placeholder: StepRecord, rows: readonly Row[]): void {
  const { steps } = progress.run;
  const step = stepOf(progress, placeholder);
  const added = new Map<string, StepRecord>();
  for (const [at, { cells, label }] of rows.entries()) {
    const key = `${step.id}/${cells.id ?? at + 1}`;
    if (steps.some((other) => other.key === key)) continue;
    progress.rows[key] = prefixed('each', { ...cells, label });
    const record = { ...recordFor(step), key };
    added.set(key, { ...record, title: fill(step.title, knownAt(progress, record)) });
  }
  placeholder.outcome = 'not-needed';
  steps.splice(steps.findLastIndex(({ key }) => key.split('/')[0] === step.id) + 1, 0, ...added.values());
}

/** After a step is repeated: branches not taken are weighed again, and what rested on a changed answer is to do again. */
export function reopenAfter(progress: Progress, record: StepRecord, changed: readonly string[]): void {
  const { steps } = progress.run;
  for (const later of steps.slice(steps.indexOf(record) + 1)) {
    const step = stepOf(progress, later);
    const restsOn = blanksIn(JSON.stringify(step)).filter((name) => !namesOf(step).includes(name));
    if (later.outcome === 'not-needed' || (!isOpen(later) && restsOn.some((name) => changed.includes(name)))) {
      Object.assign(later, { outcome: 'waiting', checks: [], reason: undefined });
    }
  }
}
