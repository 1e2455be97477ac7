import { formatDuration } from '#shared/format';
import { verdictOn } from '#shared/model/finding';
import type { Recording } from '#shared/model/recording';
import { describeRun, isUnverified, type Run } from '#shared/model/run';
import { siteOf, type Visit } from '#shared/model/visit';
import { VERSION } from '../visits/formats';
import { aside, type Content, cssString, html, known, Markup, mark, pairs } from './markup';
import { plots } from './plots';
import style from './report.css?raw';
import { alarms, findings, inventory, proved, versions } from './state';
import { Subject } from './subject';
import { commands, notes, settings, tasks, walkthrough } from './work';

const SIMULATED = 'SIMULATED DEVICE: this report is not of real equipment';
/** Nothing in it may run or be fetched, whatever a device or a note has put there. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function verdictOf(run: Run): Markup {
  if (run.finishedAt === null) return mark('bad', 'Not finished');
  if (run.steps.some(({ outcome }) => outcome === 'skipped')) return mark('warning', 'Steps skipped');
  return run.steps.some(isUnverified) ? mark('warning', 'Not all verified') : mark('good', 'Complete');
}

function summary(subject: Subject): Content {
  const { visit, recording, site } = subject;
  const { model, id, serial } = visit.identity;
  const [arrival] = subject.events('arrival');
  const [check] = subject.events('check').slice(-1);
  const changedSince = check && subject.changesAfter(check) > 0;
  const cautions = [
    visit.state === 'cut-off' && 'The recording was cut off before the connection was closed.',
    ...site.banners.map(({ text }) => `On leaving: ${text}`),
    ...recording.gaps,
  ];
  return [
    pairs([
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
          ? `Can I leave? ${verdictOn(check.findings).text}${changedSince ? ' Changes were made after this check.' : ''}`
          : 'Not run',
      ],
      ...recording.runs.map(
        (run) => ['Walkthrough', html`${run.title}<br>${verdictOf(run)} (${describeRun(run)})`] as const,
      ),
    ]),
    cautions.map((text) => text && html`<p class="caution">${text}</p>`),
  ];
}

/** One HTML file that needs nothing else. `folder` holds the visit's photos. */
export async function reportOf(visit: Visit, recording: Recording, folder: string, version: string): Promise<string> {
  const subject = new Subject(visit, recording);
  const title = `${siteOf(visit)}, ${subject.moment(visit.startedAt).slice(0, 10)}`;
  const simulated = visit.simulated || recording.runs.some((run) => run.simulated);
  const runs = await Promise.all(recording.runs.map((run) => walkthrough(subject, run, folder)));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="craftport-report-version" content="${VERSION}">
<title>Visit report: ${title}${simulated && ' (simulated)'}</title>
<style>
${new Markup(style)}
@page {
  @top-center { content: ${cssString(simulated ? SIMULATED : '')}; }
  @bottom-left { content: ${cssString(title.slice(-90))}; }
}
</style>
</head>
<body>
${simulated && html`<p class="simulated">${SIMULATED}</p><div class="watermark" aria-hidden="true"></div>`}
<main>
<header><p class="aside">Visit report</p><h1>${siteOf(visit)}</h1>${summary(subject)}</header>
${[notes, findings, proved, alarms, inventory, versions].map((part) => part(subject))}
${runs}
${[settings, commands, tasks, plots].map((part) => part(subject))}
<footer>
<div class="signatures"><p>Technician: signature and date</p><p>Accepted by: name, signature and date</p></div>
${aside(`Made by Craftport ${version} from visit ${visit.id}.`)}
</footer>
</main>
</body>
</html>
`.source;
}
