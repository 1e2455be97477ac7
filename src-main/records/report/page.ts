// What the certificate and the whole report have in common.
import { siteOf } from '#shared/model/visit';
import { VERSION } from '../visits/formats';
import { type Content, cssString, html, Markup } from './markup';
import style from './report.css?raw';
import type { Subject } from './subject';
import unitsStyle from './units.css?raw';

/** Nothing in it may run or be fetched, whatever a device or a note has put there. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** One HTML file that needs nothing else. */
export function pageOf(subject: Subject, kind: 'report' | 'certificate', body: Content, moreStyle = ''): string {
  const { visit, recording } = subject;
  const title = `${siteOf(visit)}, ${subject.moment(visit.startedAt).slice(0, 10)}`;
  const simulated = visit.simulated || recording.runs.some((run) => run.simulated);
  const warning = `SIMULATED DEVICE: this ${kind} is not of real equipment`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="craftport-report-version" content="${VERSION}">
<title>${kind === 'report' ? 'Visit report' : 'Site certificate'}: ${title}${simulated && ' (simulated)'}</title>
<style>
${new Markup(style + unitsStyle + moreStyle)}
@page {
  @top-center { content: ${cssString(simulated ? warning : '')}; }
  @bottom-left { content: ${cssString(title.slice(-90))}; }
}
</style>
</head>
<body>
${simulated && html`<p class="simulated">${warning}</p><div class="watermark" aria-hidden="true"></div>`}
<main>
${body}
</main>
</body>
</html>
`.source;
}
