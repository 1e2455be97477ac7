// What the customer signs: two A4 pages at most for 24 nodes. Every list is bounded, and the report has the rest.
import { counted } from '#shared/format';
import { type Letterhead, PAD, pathOfStrokes, type Signer } from '#shared/model/certificate';
import { siteOf } from '#shared/model/visit';
import type { Basis } from './basis';
import style from './certificate.css?raw';
import { aside, type Content, html, type Markup, mark, pairs, section } from './markup';
import { pageOf } from './page';
import { conclusionOf, type Point, pointsOf, workOf } from './standing';
import type { Subject } from './subject';
import { units } from './units';

const MOST_WORK_LINES = 4;
/** Room for eleven points of two lines. */
const POINTS_MM = { room: 99, oneLine: 5, twoLines: 9 };
/** A point that is no longer than this takes one line. Any other is cut to two. */
const LINE_LETTERS = 72;
const SIGNS_AS: Record<Signer, string> = { technician: 'Technician', customer: 'Accepted for the customer' };
const TONES: Record<Point['label'], 'bad' | 'warning' | 'neutral'> = {
  Failed: 'bad',
  Refused: 'bad',
  'Not known': 'warning',
  Open: 'warning',
  'Not verified': 'warning',
  Skipped: 'warning',
  'Not checked': 'neutral',
  'On their word': 'neutral',
};

/** Left for a pen where nothing was entered. */
const entered = (text: string | undefined): Markup =>
  text ? html`<span class="brief">${text}</span>` : html`<span class="blank"></span>`;

export const pointList = (points: readonly Point[]): Markup =>
  html`<ul class="points">${points.map(({ label, text }) => html`<li>${mark(TONES[label], label)}<span>${text}</span></li>`)}</ul>`;

function openPoints(points: readonly Point[]): Content {
  if (points.length === 0) return html`<p>Nothing is recorded as open, skipped or taken on the technician’s word.</p>`;
  // Each kind shows at least once, however many of a graver kind there are.
  const firsts = points.filter(({ label }, at) => label !== points[at - 1]?.label);
  let usedMm = 0;
  const shown = new Set(
    [...new Set([...firsts, ...points])].filter(({ text }) => {
      usedMm += text.length > LINE_LETTERS ? POINTS_MM.twoLines : POINTS_MM.oneLine;
      return usedMm <= POINTS_MM.room;
    }),
  );
  const more = points.filter((point) => !shown.has(point)).map(({ label }) => label.toLowerCase());
  const kinds = [...new Set(more)].map((kind) => `${more.filter((each) => each === kind).length} ${kind}`);
  return [
    pointList(points.filter((point) => shown.has(point))),
    more.length > 0 &&
      html`<p><b>And ${counted(more.length, 'more point')}, in the appendix: ${kinds.join(', ')}.</b></p>`,
  ];
}

function signatureOf(subject: Subject, { digest }: Basis, signer: Signer): Markup {
  const { signatures = [], technician } = subject.visit;
  const made = signatures.find((signature) => signature.signer === signer);
  const valid = made?.digest === digest ? made : undefined;
  const name = valid?.name || (signer === 'technician' ? technician : '');
  const drawing = valid
    ? html`<svg viewBox="0 0 ${PAD.width} ${PAD.height}" role="img" aria-label="Signature"><path d="${pathOfStrokes(valid.strokes)}"/></svg>`
    : made &&
      aside(
        `The visit has changed since it was signed at ${subject.moment(made.at)}. That signature no longer counts.`,
      );
  return html`<div><div class="pad">${drawing}</div><b>${SIGNS_AS[signer]}</b>${pairs([
    ['Name', entered(name)],
    ['Date', entered(valid && subject.moment(valid.at).slice(0, 16))],
  ])}</div>`;
}

export function certificateOf(subject: Subject, basis: Basis, { company, logo }: Letterhead, version: string): string {
  const { visit } = subject;
  const points = pointsOf(subject);
  const { tone, word, text, outdated } = conclusionOf(subject, basis, points);
  const work = workOf(subject);
  const { model, serial } = visit.identity;
  const body = html`<header>
<div class="letterhead"><div><p class="aside">Site certificate</p><h1>${siteOf(visit)}</h1></div>
<div class="company">${logo && html`<img alt="Logo" src="${logo}">`}<b>${company}</b></div></div>
${pairs([
  ['Customer', entered(visit.customer)],
  ['Work order', entered(visit.workOrder)],
  ['Technician', entered(visit.technician)],
  ['Date', subject.moment(visit.startedAt).slice(0, 10)],
  ['Equipment', entered([model, serial].filter(Boolean).join(', '))],
])}
</header>
<div class="verdict" data-tone="${tone}">${mark(tone, word)}<p>${text}</p></div>
${section(
  'Work done',
  work.length === 0 && html`<p>No completed change is recorded.</p>`,
  work.slice(0, MOST_WORK_LINES).map((line) => html`<p class="work">${line}</p>`),
  work.length > MOST_WORK_LINES && aside('More work is in the appendix.'),
)}
${section('Units', units(subject, outdated))}
${section('Open, skipped or not measured', openPoints(points))}
<footer>
<div class="signing">${signatureOf(subject, basis, 'technician')}${signatureOf(subject, basis, 'customer')}</div>
${aside(`Appendix: the whole report of visit ${visit.id}, which carries the same digest. Made by Craftport ${version}.`)}
${aside(html`Digest of the visit (SHA-256): <code>${basis.digest}</code>`)}
</footer>`;
  return pageOf(subject, 'certificate', body, style);
}
