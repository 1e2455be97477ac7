import 'uplot/dist/uPlot.min.css';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import uPlot from 'uplot';
import { formatMeasure, formatTime } from '#shared/format';
import type { Signal } from '#shared/model/site';
import { token, useTheme } from '../state/theme';
import type { History } from './history';
import { useHistory } from './use-history';

export interface PlotLine {
  series: string;
  colour: `--${string}`;
  bold: boolean;
}

interface PlotProps {
  label: string;
  unit: string;
  /** The ends of the gauge, which say how much of a change is worth seeing. */
  scale: Signal['scale'];
  /** The last is drawn on top. */
  lines: readonly PlotLine[];
  /** Series too many for a line each. They are drawn as the band that they span. */
  crowd?: readonly string[] | undefined;
  /** The most time that it shows. It starts with less, and grows as samples come. */
  spanMs: number;
}

const STEPS = 300;
const LEAST_SPAN_MS = 60_000;
/** With more samples than this in sight, their dots would only thicken the line. */
const MOST_DOTS = 40;

function dataOf(history: History, { lines, crowd = [], spanMs }: PlotProps): uPlot.AlignedData {
  const end = history.latestAt || Date.now();
  const start = Math.min(
    ...[...crowd, ...lines.map(({ series }) => series)].map((series) => history.firstAt(series) ?? end),
  );
  const seen = Math.min(spanMs, Math.ceil((end - start + 1) / LEAST_SPAN_MS) * LEAST_SPAN_MS);
  // Steps lie on a fixed grid, so that old points do not shimmer as new ones come.
  const stepMs = seen / STEPS;
  const from = (Math.floor(end / stepMs) - STEPS) * stepMs;
  const moments = Array.from({ length: STEPS + 1 }, (_, step) => from + step * stepMs);
  const band = crowd.length > 0 ? history.spread(crowd, from, stepMs, STEPS + 1) : [];
  return [moments, ...band, ...lines.map(({ series }) => history.trace(series, from, stepMs, STEPS + 1))];
}

function isSparse(plot: uPlot, line: number): boolean {
  return Array.from(plot.data[line] ?? []).filter((value) => typeof value === 'number').length <= MOST_DOTS;
}

function optionsOf(
  { lines, crowd, unit, scale }: PlotProps,
  { clientWidth, clientHeight }: HTMLElement,
): uPlot.Options {
  const axis: uPlot.Axis = {
    stroke: token('--muted'),
    font: `${token('--text-small')} ${token('--font')}`,
    grid: { stroke: token('--hover'), width: 1 },
    ticks: { show: false },
  };
  const edge: uPlot.Series = { stroke: token('--line-strong'), width: 1, points: { show: false } };
  const widest = (values: string[] | null): number => Math.max(0, ...(values ?? []).map(({ length }) => length));
  return {
    width: clientWidth,
    height: clientHeight,
    ms: 1,
    padding: [8, 28, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { y: { range: (_plot, least, most) => rangeOf(least, most, scale) } },
    axes: [
      { ...axis, size: 24, space: 90, values: (_plot, ticks) => ticks.map(formatTime) },
      {
        ...axis,
        space: 28,
        size: (_plot, values) => 16 + 7.5 * widest(values),
        values: (_plot, ticks) => ticks.map((tick) => formatMeasure(tick, unit)),
      },
    ],
    bands: crowd ? [{ series: [2, 1], fill: token('--hover') }] : [],
    series: [
      {},
      ...(crowd ? [{ ...edge }, { ...edge }] : []),
      ...lines.map(({ colour, bold }) => ({
        stroke: token(colour),
        width: bold ? 2.5 : 1,
        points: { show: isSparse, size: bold ? 6 : 4, fill: token(colour) },
      })),
    ],
  };
}

/** Never under a tenth of the gauge, or noise would look like a fault. */
function rangeOf(least: number, most: number, scale: Signal['scale']): uPlot.Range.MinMax {
  const narrowest = scale ? Math.abs(scale[1] - scale[0]) / 10 : 0;
  const margin = Math.max((most - least) / 10, (narrowest - (most - least)) / 2) || 1;
  return [least >= 0 ? Math.max(0, least - margin) : least - margin, most + margin];
}

export function Plot(props: PlotProps): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const history = useHistory();
  const look = JSON.stringify([useTheme(), props.unit, props.lines, Boolean(props.crowd)]);
  const create = useEffectEvent((host: HTMLElement) => new uPlot(optionsOf(props, host), undefined, host));

  // uPlot takes its colours and lines once, when it is made
  useEffect(() => {
    const host = box.current as HTMLElement;
    const made = create(host);
    const resizing = new ResizeObserver(() => made.setSize({ width: host.clientWidth, height: host.clientHeight }));
    resizing.observe(host);
    plot.current = made;
    return () => {
      resizing.disconnect();
      made.destroy();
    };
  }, [look]);

  // In a task of its own, so that the tables' work and the plot's never add up to a missed frame.
  const draw = useEffectEvent(() => plot.current?.setData(dataOf(history, props)));
  useEffect(() => {
    const timer = setTimeout(draw);
    return () => clearTimeout(timer);
  }, [look, history.revision, props.spanMs]);

  return <div ref={box} className="plot" role="img" aria-label={`Plot of ${props.label}`} />;
}
