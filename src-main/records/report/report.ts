import { formatDuration } from '#shared/format';
import { verdictOn } from '#shared/model/finding';
import { describeRun, isUnverified, type Run } from '#shared/model/run';
import { siteOf } from '#shared/model/visit';
import type { Basis } from './basis';
import { pointList } from './certificate';
import { aside, type Content, html, known, type Markup, mark, pairs, section } from './markup';
import { pageOf } from './page';
import { plots } from './plots';
import { conclusionOf, pointsOf } from './standing';
import { alarms, findings, inventory, proved, versions } from './state';
import type { Subject } from './subject';
import { units } from './units';
import { commands, notes, settings, tasks, walkthrough } from './work';

function verdictOf(run: Run): Markup {
  if (run.finishedAt === null) return mark('bad', 'Not finished');
  if (run.steps.some(({ outcome }) => outcome === 'skipped')) return mark('warning', 'Steps skipped');
  return run.steps.some(isUnverified) ? mark('warning', 'Not all verified') : mark('good', 'Complete');
}

function summary(subject: Subject, outdated: boolean): Content {
  const { visit, recording, site } = subject;
  const { model, id, serial } = visit.identity;
  const [arrival] = subject.events('arrival');
  const { check } = subject;
  const changedSince = check && subject.changesAfter(check) > 0;
  const cautions = [
    visit.state === 'cut-off' && 'The recording was cut off before the connection was closed.',
    ...site.banners.map(({ text }) => `On leaving: ${text}`),
    ...recording.gaps,
  ];
  return [
    pairs([
      ...(visit.customer ? [['Customer', visit.customer] as const] : []),
      ...(visit.workOrder ? [['Work order', visit.workOrder] as const] : []),
      ['Technician', visit.technician || html`<i>Not given</i>`],
      ['Began', `${subject.moment(visit.startedAt)} (${subject.timeZone})`],
      [
        visit.state === 'recording' ? 'Reported' : 'Ended',
        `${subject.moment(recording.endedAt)}, after ${formatDuration(recording.endedAt - visit.startedAt)}`,
      ],
      [
        'Device',
        known(
          [model, id && id !== serial && `ID ${id}`, serial && `serial number ${serial}`].filter(Boolean).join(', ') ||
            null,
        ),
      ],
      ['Connection', [visit.target, site.account?.user && `, as ${site.account.user}`]],
      ['Alarms', arrival ? `${arrival.alarms.length} open on arrival, ${site.alarms.length} on leaving` : 'Not read'],
      [
        'Site check',
        check
          ? `Can I leave? ${verdictOn(check.findings).text}${changedSince ? ' Changes were made after this check.' : outdated ? ' It does not cover the site as it was left.' : ''}`
          : 'Not run',
      ],
      ...recording.runs.map(
        (run) => ['Walkthrough', html`${run.title}<br>${verdictOf(run)} (${describeRun(run)})`] as const,
      ),
    ]),
    cautions.map((text) => text && html`<p class="caution">${text}</p>`),
  ];
}

/** The certificate's appendix. `folder` holds the visit's photos. */
export async function reportOf(subject: Subject, basis: Basis, folder: string, version: string): Promise<string> {
  const { visit, recording } = subject;
  const runs = await Promise.all(recording.runs.map((run) => walkthrough(subject, run, folder)));
  const points = pointsOf(subject);
  const { outdated } = conclusionOf(subject, basis, points);
  const body = html`<header><p class="aside">Visit report</p><h1>${siteOf(visit)}</h1>${summary(subject, outdated)}</header>
${notes(subject)}
${points.length > 0 && section('Open, skipped or not measured', pointList(points))}
${[findings, proved, alarms, inventory, versions].map((part) => part(subject))}
${(subject.check?.levels ?? []).length > 0 && section('Levels', units(subject, outdated))}
${runs}
${[settings, commands, tasks, plots].map((part) => part(subject))}
<footer>
<div class="signatures"><p>Technician: signature and date</p><p>Accepted by: name, signature and date</p></div>
${aside(`Made by Craftport ${version} from visit ${visit.id}. It is the appendix of the certificate with the same digest.`)}
${aside(html`Digest of the visit (SHA-256): <code>${basis.digest}</code>`)}
</footer>`;
  return pageOf(subject, 'report', body);
}
