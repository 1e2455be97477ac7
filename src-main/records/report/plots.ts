import { formatMeasure } from '#shared/format';
import { BELOW_DETECTION } from '#shared/model/levels';
import { type Sample, seriesOf } from '#shared/model/site';
import { aside, type Content, html, known, type Markup, section, table } from './markup';
import type { Subject } from './subject';

const BOX = { width: 680, height: 150, left: 48, right: 672, top: 8, bottom: 130 };
/** More lines than this cannot be told apart on paper. */
const MOST_LINES = 6;
/** Past this, the sources that do not stand out share one row, or a large site would fill pages. */
const MOST_ROWS = 12;
const TICKS = 4;
/** No line is drawn across a time without readings that is longer than this. */
const LONGEST_JOINED_MS = 300_000;

interface Series {
  name: string;
  samples: Sample[];
  /** Infinite where no reading succeeded. */
  least: number;
  most: number;
  /** Its last reading was too weak to measure. */
  endsDark: boolean;
}

interface Metric {
  label: string;
  unit: string;
  series: Series[];
}

function metricsOf({ recording, site, nameOf, check }: Subject): Metric[] {
  const bySeries = new Map<string, Sample[]>();
  for (const sample of recording.samples) {
    if (!bySeries.get(sample.series)?.push(sample)) bySeries.set(sample.series, [sample]);
  }
  const checked = new Map(check?.levels?.filter(({ kind }) => kind).map((level) => [seriesOf(level), level.value]));
  const metrics = new Map<string, Metric>();
  for (const [key, samples] of bySeries) {
    // The table of levels says all there is to say of one that never moved.
    if (samples.every(({ value }) => value === checked.get(key))) continue;
    // A node that has left has samples, but no latest value.
    const [, source = '', metric = '', channel = ''] = /^([^/]*)\/([^/]*)\/(.*)$/s.exec(key) ?? [];
    // A standby node is not expected to answer, so its errors are no news.
    if (site.nodes.some(({ id, state }) => id === source && state === 'standby')) continue;
    const signal =
      site.signal.find((each) => seriesOf(each) === key) ?? site.signal.find((each) => each.metric === metric);
    const { label = metric, unit = '' } = signal ?? {};
    const values = samples.flatMap(({ value }) => value ?? []);
    const entry = metrics.get(`${metric} ${unit}`) ?? { label, unit, series: [] };
    metrics.set(`${metric} ${unit}`, entry);
    entry.series.push({
      name: [nameOf(source), channel].filter(Boolean).join(', '),
      samples,
      endsDark: signal !== undefined && seriesOf(signal) === key && signal.belowDetection !== undefined,
      least: values.reduce((one, other) => Math.min(one, other), Number.POSITIVE_INFINITY),
      most: values.reduce((one, other) => Math.max(one, other), Number.NEGATIVE_INFINITY),
    });
  }
  return [...metrics.values()];
}

/** Round numbers that take in `least` and `most`. */
function ticksOver(least: number, most: number): number[] {
  const rough = (most - least || Math.min(Math.abs(most), TICKS) || 1) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
  const margin = least === most ? 1 : 0;
  const first = Math.floor(least / step) - margin;
  return Array.from({ length: Math.ceil(most / step) + margin - first + 1 }, (_, at) => (first + at) * step);
}

/** One upright stroke for each column of the plot, so that no dip is lost however long the visit. */
function pathOf(samples: readonly Sample[], x: (at: number) => number, y: (value: number) => number): string {
  const columns: { x: number; joined: boolean; first: number; low: number; high: number; last: number }[] = [];
  let lastAt = Number.NEGATIVE_INFINITY;
  for (const { at, value } of samples) {
    const joined = at - lastAt <= LONGEST_JOINED_MS;
    lastAt = value === null ? Number.NEGATIVE_INFINITY : at;
    if (value === null) continue;
    const [column, last] = [columns.at(-1), y(value)];
    if (joined && column?.x === x(at)) {
      Object.assign(column, { low: Math.min(column.low, last), high: Math.max(column.high, last), last });
    } else columns.push({ x: x(at), joined, first: last, low: last, high: last, last });
  }
  return columns
    .map(({ x, joined, first, low, high, last }) => {
      const swing = low < high ? `V${low}V${high}V${last}` : joined ? '' : 'm-2 0h4m-2 0';
      return `${joined ? 'L' : 'M'}${x} ${first}${swing}`;
    })
    .join('');
}

function plotOf(subject: Subject, { label }: Metric, drawn: readonly Series[]): Markup {
  const { width, height, left, right, top, bottom } = BOX;
  const { startedAt, endedAt } = subject.recording;
  const ticks = ticksOver(Math.min(...drawn.map(({ least }) => least)), Math.max(...drawn.map(({ most }) => most)));
  const [floor = 0, ceiling = 1] = [ticks[0], ticks.at(-1)];
  const x = (at: number): number => Math.round(left + ((right - left) * (at - startedAt)) / (endedAt - startedAt || 1));
  const y = (value: number): number => Math.round(bottom - ((bottom - top) * (value - floor)) / (ceiling - floor));
  const rules = ticks.map(
    (tick) =>
      html`<path class="rule" d="M${left} ${y(tick)}H${right}"/><text x="${left - 6}" y="${y(tick) + 3}" text-anchor="end">${formatMeasure(tick)}</text>`,
  );
  const times = (['start', 'middle', 'end'] as const).map((anchor, place) => {
    const at = startedAt + ((endedAt - startedAt) * place) / 2;
    return html`<text x="${x(at)}" y="${height - 5}" text-anchor="${anchor}">${subject.time(at)}</text>`;
  });
  const lines = drawn.map(({ samples }, at) => html`<path class="line line-${at}" d="${pathOf(samples, x, y)}"/>`);
  return html`<svg class="plot" viewBox="0 0 ${width} ${height}" role="img" aria-label="${label} during the visit">${rules}${times}${lines}</svg>`;
}

/** Trouble is low for a level and high for an error rate, but in both it is far from the others. */
function oddestFirst(all: readonly Series[]): Series[] {
  const middles = all.map(({ least, most }) => (least + most) / 2).filter(Number.isFinite);
  const usual = middles.sort((one, other) => one - other)[middles.length >> 1] ?? 0;
  const oddness = ({ least, most }: Series): number => Math.max(usual - least, most - usual, -1);
  return all.toSorted((one, other) => oddness(other) - oddness(one));
}

function metricOf(subject: Subject, metric: Metric): Markup {
  const { label, unit } = metric;
  const series = oddestFirst(metric.series);
  const drawn = series.filter(({ least }) => Number.isFinite(least)).slice(0, MOST_LINES);
  const measure = (value: number | null | undefined): Content =>
    known(typeof value === 'number' && Number.isFinite(value) ? formatMeasure(value, unit) : null);
  const rest = series.length > MOST_ROWS ? series.slice(MOST_LINES).filter(({ endsDark }) => !endsDark) : [];
  const listed = series.filter((one) => !rest.includes(one));
  const rows: Content[][] = listed.map(({ name, samples, least, most, endsDark }, at) => [
    html`<svg class="key" viewBox="0 0 30 8" aria-hidden="true">${at < drawn.length && html`<path class="line line-${at}" d="M1 4H29"/>`}</svg> ${name}`,
    ...[least, most, samples.at(-1)?.value].map((value) =>
      endsDark && !Number.isFinite(value) ? BELOW_DETECTION : measure(value),
    ),
    samples.length,
  ]);
  if (rest.length > 0) {
    const range = [Math.min(...rest.map(({ least }) => least)), Math.max(...rest.map(({ most }) => most))];
    const readings = rest.reduce((sum, { samples }) => sum + samples.length, 0);
    const unread = rest.filter(({ least }) => !Number.isFinite(least)).length;
    rows.push([
      `The other ${rest.length}${unread > 0 ? `, ${unread} with no value` : ''}`,
      ...range.map(measure),
      '',
      readings,
    ]);
  }
  return html`<div class="metric"><h3>${label}${unit && ` (${unit})`}</h3>
${drawn.length > 0 && plotOf(subject, metric, drawn)}
${series.length > MOST_LINES && aside(`The ${MOST_LINES} that stand out most are drawn.`)}
${table(['Source', 'Lowest', 'Highest', 'Last', 'Readings'], rows)}</div>`;
}

export function plots(subject: Subject): Content {
  const drawn = metricsOf(subject).map((metric) => metricOf(subject, metric));
  return drawn.length > 0 && section('Signal', drawn);
}
