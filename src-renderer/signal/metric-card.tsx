import { Crosshair, PinOff } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import { z } from 'zod';
import { formatDuration, formatMeasure } from '#shared/format';
import { describeLimits } from '#shared/model/levels';
import { type Signal, seriesOf } from '#shared/model/site';
import { useConnectionId, useSite } from '../state/connection';
import { useNodeNames } from '../state/node-names';
import { preference } from '../state/preferences';
import { useReplayed } from '../state/replay';
import { runAction } from '../ui/actions';
import { GradeMark } from '../ui/badge';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { type Column, DataTable, heightOfRows } from '../ui/data-table';
import { ProgressBar } from '../ui/progress';
import { rankOf } from '../ui/severity';
import { Segmented } from '../ui/tabs';
import { Aiming } from './aiming';
import type { Extremes } from './history';
import { LimitsButton } from './limits';
import { fractionOf, type Metric, worstOf } from './metrics';
import { Plot, type PlotLine } from './plot';
import { SignalValue } from './signal-value';
import { LONGEST_SPAN_MS, useHistory } from './use-history';

export const UNPIN = 'unpin';

const SPANS_MS = [120_000, 600_000, LONGEST_SPAN_MS];
const span = preference('signal.spanMs', z.literal(SPANS_MS), 600_000);
const SERIES_COLOURS = 8;
const LEGEND_ROWS = 7.5;

/** Past eight, lines cannot be told apart: the selected one is drawn over the band that all of them span. */
function linesOf(signals: readonly Signal[], selected: string): { lines: PlotLine[]; crowd?: string[] } {
  const all = signals.map(seriesOf);
  if (all.length > SERIES_COLOURS) return { lines: [{ series: selected, bold: true, colour: '--accent' }], crowd: all };
  return { lines: all.map((series, at) => ({ series, bold: series === selected, colour: `--series-${at + 1}` })) };
}

function Gauge({ signal: { label, value, scale, grade } }: { signal: Signal }): ReactNode {
  if (value === null || !scale) return null;
  const tone = grade && (grade === 'poor' ? 'bad' : grade === 'fair' ? 'warning' : 'good');
  return <ProgressBar role="meter" label={label} fraction={fractionOf(value, scale)} tone={tone} />;
}

function useColumns(lines: readonly PlotLine[], spanMs: number): Column<Signal>[] {
  const nameOf = useNodeNames();
  const history = useHistory();
  const name = ({ source, channel }: Signal): string => [nameOf(source), channel].filter(Boolean).join(' · ');
  const colour = (signal: Signal): string =>
    `var(${lines.find(({ series }) => series === seriesOf(signal))?.colour ?? '--line-strong'})`;
  const seen = new Map<Signal, Extremes | undefined>();
  const extremesOf = (signal: Signal): Extremes | undefined => {
    if (!seen.has(signal))
      seen.set(signal, history.extremes(seriesOf(signal), history.latestAt - spanMs, signal.value));
    return seen.get(signal);
  };
  const extreme = (id: keyof Extremes, label: string): Column<Signal> => {
    const of = (signal: Signal): number | null => extremesOf(signal)?.[id] ?? null;
    const cell = (signal: Signal): ReactNode => {
      const value = of(signal);
      return value !== null && <span className="muted">{formatMeasure(value)}</span>;
    };
    return { id, label, width: 76, numeric: true, cell, sortBy: of };
  };
  return [
    {
      id: 'name',
      label: 'Source',
      cell: (signal) => (
        <>
          <i className="swatch" style={{ background: colour(signal) }} /> {name(signal)}
        </>
      ),
      sortBy: name,
    },
    {
      id: 'now',
      label: 'Now',
      width: 124,
      numeric: true,
      cell: (signal) => <SignalValue signal={signal} />,
      sortBy: ({ value }) => value,
    },
    { id: 'gauge', label: 'Level', unlabelled: true, width: 110, cell: (signal) => <Gauge signal={signal} /> },
    {
      id: 'grade',
      label: 'Grade',
      width: 104,
      cell: ({ grade }) => grade && <GradeMark grade={grade} />,
      sortBy: ({ grade }) => rankOf(grade),
    },
    {
      id: 'limits',
      label: 'Limits',
      width: 128,
      cell: (signal) => <span className="muted">{describeLimits(signal)}</span>,
    },
    extreme('least', 'Lowest'),
    extreme('most', 'Highest'),
  ];
}

/** One metric's plot, over a table that is also its legend. */
export const MetricCard = memo(function MetricCard({
  metric: { label, unit, signals },
}: {
  metric: Metric;
}): ReactNode {
  const connection = useConnectionId();
  const unpin = useSite(({ actions }) => actions.find(({ id }) => id === UNPIN));
  const spanMs = span.use();
  const live = !useReplayed();
  const [chosen, choose] = useState(() => worstOf(signals));
  const [aimed, aim] = useState<Signal>();
  const selected = signals.find((signal) => chosen && seriesOf(signal) === seriesOf(chosen)) ?? signals[0];
  const series = selected ? seriesOf(selected) : '';
  const { lines, crowd } = linesOf(signals, series);
  const limited = signals.some(describeLimits);
  // There is no room for all: a level's limits say more than a gauge and its extremes.
  const left = [
    ...(limited ? ['gauge', 'least', 'most'] : ['limits']),
    ...(signals.some(({ grade }) => grade) ? [] : ['grade']),
  ];
  const columns = useColumns(lines, spanMs).filter(({ id }) => !left.includes(id));
  const leading = useSite(({ signal }) => signal.find(({ leads }) => leads));

  const tools = (
    <>
      {unpin && selected?.pinned && (
        <Button icon={PinOff} onClick={() => runAction(connection, unpin, selected.pinned)}>
          Unpin
        </Button>
      )}
      {live && signals.some(({ kind }) => kind) && <LimitsButton />}
      <Segmented
        label="Time shown"
        tabs={SPANS_MS.map((ms) => ({ value: String(ms), label: formatDuration(ms) }))}
        value={String(spanMs)}
        onChange={(ms) => span.set(Number(ms))}
      />
      <Button
        hidden={!live}
        icon={Crosshair}
        title="Large type, peak hold and a tone"
        onClick={() => aim(selected?.pinned ? selected : (leading ?? selected))}
      >
        Aim
      </Button>
    </>
  );
  return (
    <Card title={crowd ? `${label}: one source, over the range of all` : label} tools={tools} flush>
      <Plot
        label={label}
        unit={unit}
        scale={selected?.scale}
        spanMs={spanMs}
        crowd={crowd}
        lines={lines.toSorted((a, b) => Number(a.bold) - Number(b.bold))}
      />
      <div className="plot-legend" style={{ height: heightOfRows(Math.min(signals.length, LEGEND_ROWS)) }}>
        <DataTable<Signal>
          label={label}
          columns={columns}
          rows={signals}
          keyOf={seriesOf}
          empty=""
          fill
          selected={series}
          onSelect={choose}
        />
      </div>
      {aimed && <Aiming start={aimed} onClose={() => aim(undefined)} />}
    </Card>
  );
});
