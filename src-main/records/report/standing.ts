// What can be said of a visit, and what cannot. Nothing here is better than the claims of its last site check.
import { counted } from '#shared/format';
import { type ClaimResult, claimsByNode, ON_THEIR_WORD, type Standing, standingOf } from '#shared/model/claim';
import type { Finding } from '#shared/model/finding';
import { verdictOnLevel } from '#shared/model/levels';
import { OUTCOME_LABELS } from '#shared/model/outcome';
import { describeRun, isUnverified, type StepRecord } from '#shared/model/run';
import { FATES } from '#shared/model/settings';
import { describeStrikes, type LineEnding } from '#shared/model/visit';
import type { Basis } from './basis';
import type { Subject } from './subject';

export interface Conclusion {
  tone: 'good' | 'warning' | 'bad';
  word: 'Passed' | 'Passed, with reservations' | 'Not proved' | 'Not passed';
  text: string;
  /** The check no longer describes the site as it was left. */
  outdated: boolean;
}

export interface Point {
  label: 'Failed' | 'Not known' | 'Open' | 'Refused' | 'Not verified' | 'Skipped' | 'Not checked' | 'On their word';
  text: string;
}

const MOST_NAMED = 3;
/** These qualify nothing that was claimed, and are only told. */
const HARMLESS: readonly Point['label'][] = ['Not checked', 'On their word'];

function some(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const more = distinct.length - MOST_NAMED;
  return distinct.slice(0, MOST_NAMED).join('; ') + (more > 0 ? `; and ${more} more` : '');
}

const point = (label: Point['label'], what: string, names: readonly string[]): Point[] =>
  names.length > 0 ? [{ label, text: `${what}${some(names)}` }] : [];

/** In the order of their findings, which come worst first: a lost node before a wrong clock. */
function gravestFirst(claims: readonly ClaimResult[], findings: readonly Finding[]): ClaimResult[] {
  const rankOf = ({ nodeLabel, detail = '' }: ClaimResult): number =>
    [...findings, { text: '' }].findIndex(({ text }) =>
      (nodeLabel ? `${nodeLabel}: ${detail}` : detail).startsWith(text),
    );
  return claims.toSorted((one, other) => rankOf(one) - rankOf(other));
}

/** One point for each claim, however many units it is about. */
function claimPoints(claims: readonly ClaimResult[], standing: Standing, label: Point['label']): Point[] {
  const units = new Map<string, string[]>();
  const groups = claims.flatMap((claim) => (standingOf(claim) === standing ? claimsByNode([claim]) : []));
  for (const { node, title, claims: own } of groups) {
    for (const { text, detail } of own) {
      const said = [node !== undefined && title, standing === 'fails' && detail?.replace(/\.$/, '')].filter(Boolean);
      units.set(text, [...(units.get(text) ?? []), ...(said.length > 0 ? [said.join(': ')] : [])]);
    }
  }
  const texts = [...units].map(([text, names]) => `“${text}”${names.length > 0 ? ` – ${some(names)}` : ''}`);
  if (standing === 'notChecked') return point(label, 'The equipment cannot tell: ', texts);
  return texts.map((text) => ({ label, text }));
}

/** The last attempt at each command that was read back. */
function lastEndings(subject: Subject): Map<string, LineEnding> {
  const nameOf = ({ command, node, task }: LineEnding): string =>
    task ? `${task.label} on ${task.unit}` : node ? `${command} to ${node}` : command;
  return new Map(subject.events('read-back').map((ending) => [nameOf(ending), ending]));
}

/** Writes and tasks that did not end well. The last attempt at a setting or a command decides. */
function workPoints(subject: Subject): Point[] {
  const settings = new Map(
    subject.events('setting').map(({ change: { unit, label }, outcome }) => [`${label} on ${unit}`, outcome]),
  );
  const lines = new Map([...lastEndings(subject)].map(([name, { outcome }]) => [name, outcome]));
  const ending = (all: Map<string, string>, ...outcomes: string[]): string[] =>
    [...all].flatMap(([what, outcome]) => (outcomes.includes(outcome) ? what : []));
  // Tasks of one name may be about different units, so a later success does not make up for a failure.
  const tasks = subject.events('job').flatMap(({ at, title, ok, outcome, message }): Point | [] => {
    if (ok && outcome !== 'unverified') return [];
    const label = outcome === 'unverified' ? 'Not verified' : outcome === 'refused' ? 'Refused' : 'Failed';
    return { label, text: `${title}, at ${subject.time(at)}: ${message}` };
  });
  return [
    ...point('Refused', '', [...ending(settings, FATES.refused), ...ending(lines, 'refused')]),
    ...point('Open', 'Not written: ', ending(settings, FATES.waiting)),
    ...point('Not verified', '', [...ending(settings, FATES.blind, FATES.doubtful), ...ending(lines, 'unverified')]),
    ...tasks,
  ];
}

function stepPoints({ recording }: Subject): Point[] {
  const steps = recording.runs.flatMap((run) => run.steps);
  const titles = (test: (step: StepRecord) => boolean): string[] => steps.filter(test).map(({ title }) => title);
  const skipped = steps.filter(({ outcome }) => outcome === 'skipped');
  const byWord = (step: StepRecord): boolean => step.outcome === 'done' && step.work === undefined;
  return [
    ...point(
      'Failed',
      'Step: ',
      titles(({ outcome }) => outcome === 'failed'),
    ),
    ...point(
      'Open',
      'Not done: ',
      titles(({ outcome }) => outcome === 'waiting'),
    ),
    ...point('Not verified', 'Step: ', titles(isUnverified)),
    ...point(
      'Skipped',
      '',
      skipped.map(({ title, reason }) => (reason ? `${title} (${reason})` : title)),
    ),
    ...point('On their word', 'The technician says so, and nothing measured it: ', titles(byWord)),
  ];
}

const ORDER: readonly Point['label'][] = [
  'Failed',
  'Not known',
  'Open',
  'Refused',
  'Not verified',
  'Skipped',
  ...HARMLESS,
];

/** All that is open, skipped or only taken on the person's word, the gravest first. */
export function pointsOf(subject: Subject): Point[] {
  const { visit, site, check, nameOf } = subject;
  const { claims = [], findings = [], levels = [] } = check ?? {};
  const faulted = new Set(claims.filter(({ state }) => state === 'fails').map(({ node }) => node));
  const outside = levels.filter(
    (level) => level.kind && verdictOnLevel(level) === 'outside' && !faulted.has(level.source),
  );
  const entered = claims
    .flatMap(({ evidence = [] }) => evidence)
    .flatMap((line) => (line.startsWith(ON_THEIR_WORD) ? line.slice(ON_THEIR_WORD.length) : []));
  const remarks = [
    ...(claims.length === 0 ? findings.map(({ text }) => text) : []),
    ...site.banners.filter(({ tone }) => tone !== 'good').map(({ text }) => `On leaving: ${text}`),
    ...(visit.state === 'cut-off' ? ['The recording was cut off before the connection was closed.'] : []),
    ...subject.damage,
    ...(visit.strikes ? [describeStrikes(visit.strikes)] : []),
  ];
  return [
    ...claimPoints(gravestFirst(claims, findings), 'fails', 'Failed'),
    ...claimPoints(claims, 'unknown', 'Not known'),
    ...point('Not known', '', check ? [] : ['The state of the site, since no site check was run.']),
    ...point(
      'Open',
      'A level is outside its limits on ',
      outside.map(({ source }) => nameOf(source)),
    ),
    ...remarks.map((text): Point => ({ label: 'Open', text })),
    ...workPoints(subject),
    ...point('On their word', ON_THEIR_WORD, entered),
    ...stepPoints(subject),
    ...claimPoints(claims, 'notChecked', 'Not checked'),
    ...point(
      'Not checked',
      'On standby: ',
      site.nodes.flatMap(({ id, state }) => (state === 'standby' ? nameOf(id) : [])),
    ),
  ].sort((one, other) => ORDER.indexOf(one.label) - ORDER.indexOf(other.label));
}

/** What has happened since the check began to read, in words. Empty where it still stands. */
function sinceCheck(subject: Subject, { writtenAt }: Basis): string[] {
  const { check, recording } = subject;
  if (!check) return [];
  const sources = (check.claims ?? []).flatMap((claim) => claim.sources);
  const begunAt = sources.reduce((first, { at }) => Math.min(first, at), check.at);
  const later = recording.events.slice(recording.events.indexOf(check) + 1);
  const count = (type: string): number => later.filter((event) => event.type === type).length;
  const writes = Math.max(writtenAt.filter((at) => at > begunAt).length, count('command'), count('setting'));
  return [
    ...(writes > 0 ? [`${counted(writes, 'command was', 'commands were')} sent that may have changed something`] : []),
    ...(count('raised') > 0 ? [`${counted(count('raised'), 'alarm was', 'alarms were')} raised`] : []),
    ...(count('gap') > 0 ? ['part of the visit was not recorded'] : []),
  ];
}

export function conclusionOf(subject: Subject, basis: Basis, points: readonly Point[]): Conclusion {
  const { check } = subject;
  const unproved = (text: string): Conclusion => ({ tone: 'warning', word: 'Not proved', text, outdated: false });
  if (!check) return unproved('No site check was run during this visit, so nothing is proved of the site.');
  const when = `${subject.moment(check.at)} (${subject.timeZone})`;
  const { claims = [], findings } = check;
  const count = (standing: Standing): number => claims.filter((claim) => standingOf(claim) === standing).length;
  const [held, failed, unchecked] = [count('holds'), count('fails'), count('notChecked')];
  const unknown = claims.length - held - failed - unchecked;
  if (held + failed + unknown === 0) return unproved(`The site check of ${when} recorded no claim that it had tested.`);

  const tally = [
    `${held} of ${counted(claims.length, 'claim')} held`,
    ...(failed > 0 ? [`${failed} failed`] : []),
    ...(unknown > 0 ? [`${unknown} could not be read`] : []),
    ...(unchecked > 0 ? [`${unchecked} could not be checked on this equipment`] : []),
  ];
  const since = sinceCheck(subject, basis);
  const outdated = since.length > 0;
  const text = `At the site check of ${when}, ${tally.join(', ')}.${outdated ? ` Since then ${since.join(', and ')}: the check does not cover the site as it was left.` : ''}`;
  if (failed > 0) return { tone: 'bad', word: 'Not passed', text, outdated };
  if (unknown > 0 || findings.length > 0 || outdated) return { ...unproved(text), outdated };
  return points.some(({ label }) => !HARMLESS.includes(label))
    ? {
        tone: 'warning',
        word: 'Passed, with reservations',
        text: `${text} The reservations are listed below.`,
        outdated,
      }
    : { tone: 'good', word: 'Passed', text, outdated };
}

/** The work done, a line for each kind. */
export function workOf(subject: Subject): string[] {
  const written = subject.events('setting').filter(({ outcome }) => outcome === FATES.written);
  const units = new Set(written.map(({ change }) => change.unit)).size;
  const labels = some(written.map(({ change }) => change.label));
  const tasks = subject.events('job').filter(({ outcome }) => outcome === 'verified');
  const shown = [...lastEndings(subject)].filter(([, { outcome }]) => outcome === 'verified');
  const partial = subject.events('job').filter(({ ok, outcome }) => !ok && outcome !== undefined);
  const typed = subject.events('command').filter((event) => event.typed && event.refusal === null);
  return [
    ...subject.recording.runs.map(
      (run) => `${run.title}${run.finishedAt === null ? ', not finished' : ''}. Steps: ${describeRun(run)}.`,
    ),
    ...(written.length > 0
      ? [`${counted(written.length, 'setting')} written and read back, on ${counted(units, 'unit')}: ${labels}.`]
      : []),
    ...(shown.length > 0
      ? [
          `${counted(shown.length, 'command')} carried out and read back: ${some(shown.map(([name, { task }]) => task?.label ?? name))}.`,
        ]
      : []),
    ...(tasks.length > 0
      ? [`${OUTCOME_LABELS.verified} by reading back: ${some(tasks.map(({ title }) => title))}.`]
      : []),
    ...(typed.length > 0 ? [`${counted(typed.length, 'change')} typed in the terminal.`] : []),
    ...(partial.length > 0
      ? [`Begun, and not completed as told below: ${some(partial.map(({ title }) => title))}.`]
      : []),
  ];
}
