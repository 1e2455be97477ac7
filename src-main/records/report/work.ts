// What the technician did.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { OUTCOME_LABELS, type Outcome } from '#shared/model/outcome';
import {
  type CheckResult,
  describeRun,
  describeStep,
  isUnverified,
  type Photo,
  type Run,
  type StepRecord,
} from '#shared/model/run';
import { describeChange, FATES, type FieldChange } from '#shared/model/settings';
import { photoFileOf } from '../visits/formats';
import { aside, type Content, evidence, html, known, type Markup, mark, pairs, section, table } from './markup';
import type { Subject } from './subject';

const TONES = {
  passed: 'good',
  done: 'good',
  skipped: 'warning',
  failed: 'bad',
  waiting: 'neutral',
  'not-needed': 'neutral',
} as const;
const VERDICTS = { holds: mark('good', 'Met'), fails: mark('bad', 'Not met'), unknown: mark('neutral', 'Not read') };
const OUTCOME_TONES = { verified: 'good', refused: 'bad', unverified: 'warning' } as const;
const outcomeMark = (outcome: Outcome): Markup => mark(OUTCOME_TONES[outcome], OUTCOME_LABELS[outcome]);
const IMAGE_TYPES: Record<string, string> = { '.jpg': 'jpeg', '.jpeg': 'jpeg', '.png': 'png', '.webp': 'webp' };

const labelOf = (setting: string, { label }: FieldChange): string =>
  setting.toLowerCase().includes(label.toLowerCase()) ? setting : `${setting}: ${label}`;

async function figureOf(folder: string, run: Run, photo: Photo): Promise<Markup> {
  const type = IMAGE_TYPES[extname(photo.file).toLowerCase()];
  const data = await readFile(join(folder, photoFileOf(run, photo)), 'base64').catch(() => undefined);
  const image =
    type && data
      ? html`<img alt="${photo.caption}" src="data:image/${type};base64,${data}">`
      : aside('The photo is missing.');
  return html`<figure>${image}<figcaption>${photo.caption}</figcaption></figure>`;
}

const checkOf = ({ label, verdict, wanted, evidence: said }: CheckResult): Markup =>
  html`<div class="check">${VERDICTS[verdict]} ${label} <span class="aside">${wanted && `(${wanted})`}</span>${evidence(said)}</div>`;

function stepOf(subject: Subject, step: StepRecord, number: number, figures: Markup[]): Markup {
  const { title, outcome, at, attempts, reason, problem, answers, changes, messages, checks } = step;
  const written = changes.flatMap(({ label, fields }) =>
    fields.map((field) => [labelOf(label, field), describeChange(field)] as const),
  );
  const unwritten = answers.filter((answer) => written.every(([label]) => label !== answer.label));
  const values = [...unwritten.map(({ label, text }) => [label, text] as const), ...written];
  return html`<article class="step">
<h4><span>${number}. ${title}</span><span class="aside">${attempts > 1 && `${attempts} attempts · `}${at !== null && subject.time(at)}</span>${mark(isUnverified(step) ? 'warning' : TONES[outcome], describeStep(step))}</h4>
${reason && html`<p><b>Reason:</b> ${reason}</p>`}${problem && html`<p>${problem.message}</p>`}
${values.length > 0 && pairs(values)}${messages.map((message) => html`<p>${message}</p>`)}${checks.map(checkOf)}${figures}
</article>\n`;
}

export async function walkthrough(subject: Subject, run: Run, folder: string): Promise<Content> {
  const steps = run.steps.filter(({ outcome }) => outcome !== 'not-needed');
  const parts: Content[] = [];
  for (const [at, step] of steps.entries()) {
    if (step.section !== steps[at - 1]?.section) parts.push(html`<h3>${step.section}</h3>`);
    const figures = await Promise.all(step.photos.map((photo) => figureOf(folder, run, photo)));
    parts.push(stepOf(subject, step, at + 1, figures));
  }
  const ending = run.finishedAt === null ? 'not finished' : `finished at ${subject.time(run.finishedAt)}`;
  return section(
    `Walkthrough: ${run.title}`,
    aside([
      `Begun at ${subject.time(run.startedAt)}, ${ending}: ${describeRun(run)}. `,
      run.plannedSite && `Answers from the site plan's row for ${run.plannedSite}. `,
      '"Passed" rests on what the device said, and "Done" on the word of the technician.',
    ]),
    parts,
  );
}

export function settings(subject: Subject): Content {
  const shown = (value: string | null): Content => (value === '' ? html`<i>Empty</i>` : known(value));
  const rows = subject
    .events('setting')
    .flatMap(({ at, change: { unit, label, fields }, outcome }) =>
      fields.map((field) => [
        html`<time>${subject.time(at)}</time>`,
        unit,
        labelOf(label, field),
        shown(field.before),
        shown(field.after),
        outcome === FATES.written
          ? ['Written ', outcomeMark('verified')]
          : outcome === FATES.refused
            ? outcomeMark('refused')
            : [outcome, ' ', outcomeMark('unverified')],
      ]),
    );
  return section(
    'Settings before and after',
    rows.length > 0
      ? table(['Time', 'Unit', 'Setting', 'Before', 'After', 'Result'], rows)
      : html`<p>No setting was changed through a form, a restore or a walkthrough.</p>`,
  );
}

/** Those that the table of settings does not account for. */
export function commands(subject: Subject): Content {
  const accounted = new Set(subject.events('setting').flatMap(({ change }) => change.lines));
  const sent = subject.events('command');
  const readBacks = new Map(
    subject.events('read-back').map((ending) => {
      const itsOwn = ({ command, node, at }: (typeof sent)[number]): boolean =>
        command === ending.command && node === ending.node && at <= ending.at;
      return [sent.findLast(itsOwn), ending];
    }),
  );
  const resultOf = (event: (typeof sent)[number]): Content => {
    const ending = readBacks.get(event);
    if (ending) return html`${outcomeMark(ending.outcome)} ${ending.text}`;
    return event.refusal === null ? 'Accepted' : html`${mark('bad', 'Failed')} ${event.refusal}`;
  };
  const rows = sent
    .filter(({ command, typed }) => typed || !accounted.has(command))
    .map((event) => [
      html`<time>${subject.time(event.at)}</time>`,
      html`<code>${event.command}</code>${event.node && ` to node ${event.node}`}`,
      event.typed ? 'Typed' : 'By a task',
      resultOf(event),
    ]);
  return (
    rows.length > 0 &&
    section(
      'Other commands that change something',
      aside('"Accepted" says only that the device gave no error.'),
      table(['Time', 'Command', 'Sent', 'Result'], rows),
    )
  );
}

export function tasks(subject: Subject): Content {
  const rows = subject
    .events('job')
    .map(({ at, title, ok, message, outcome }) => [
      html`<time>${subject.time(at)}</time>`,
      title,
      html`${!ok && outcome !== 'refused' && [mark('bad', 'Failed'), ' ']}${outcome ? outcomeMark(outcome) : ok && mark('good', 'Done')} ${message}`,
    ]);
  return rows.length > 0 && section('Tasks', table(['Time', 'Task', 'Result'], rows));
}

export function notes(subject: Subject): Content {
  const written = subject.visit.notes.map(
    ({ at, text }) => html`<p class="note"><time class="aside">${subject.time(at)}</time> ${text}</p>`,
  );
  return written.length > 0 && section('Notes', written);
}
