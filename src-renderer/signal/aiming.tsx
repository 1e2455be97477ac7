import { RotateCcw, Volume2, VolumeX } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { formatDuration, formatMeasure } from '#shared/format';
import { describeLevel, describeLimits } from '#shared/model/levels';
import { type Signal, seriesOf } from '#shared/model/site';
import { attend, useAttention } from '../state/attention';
import { useConnectionId, useSite, useStatus } from '../state/connection';
import { useNodeNames } from '../state/node-names';
import { useNow } from '../state/now';
import { GradeMark, Toned } from '../ui/badge';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Notice } from '../ui/notice';
import { Segmented } from '../ui/tabs';
import { fractionOf, meritOf } from './metrics';
import { Plot } from './plot';
import { Tone } from './tone';
import { useHistory } from './use-history';

const SPAN_MS = 120_000;
const STALE_MS = 15_000;
const PRESENCE_EVERY_MS = 20_000;

/** Why the value on show is not a live one. */
function useStaleness(series: string): string | undefined {
  const paused = useStatus((status) => (status.link.kind === 'open' ? status.paused : 'not connected'));
  const ageMs = useNow() - (useHistory().lastAt(series) ?? Date.now());
  if (paused) return `Paused: ${paused}.`;
  return ageMs > STALE_MS ? `The last reading was ${formatDuration(ageMs)} ago.` : undefined;
}

function Meter({ signal, sounding }: { signal: Signal; sounding: boolean }): ReactNode {
  const { label, value, unit, grade } = signal;
  const series = seriesOf(signal);
  const stale = useStaleness(series);
  const seen = useHistory().extremes(series, Date.now() - SPAN_MS);
  const scale = signal.scale ?? [(seen?.least ?? 0) - 1, (seen?.most ?? 0) + 1];
  const [peak, setPeak] = useState<number | null>(null);
  if (value !== null && (peak === null || meritOf(signal, value) > meritOf(signal, peak))) setPeak(value);
  const fraction = value === null ? null : fractionOf(value, scale);

  return (
    <>
      {stale && <Notice tone="warning">{stale}</Notice>}
      <div className="aim-values" data-stale={stale}>
        <div>
          <p className="aim-value" data-testid="now">
            {value !== null && formatMeasure(value)}{' '}
            <small>{value === null ? (describeLevel(signal) ?? 'Unknown') : unit}</small>
          </p>
          {grade && <GradeMark grade={grade} />} <span className="muted aim-limits">{describeLimits(signal)}</span>
        </div>
        <div className="aim-peak">
          <span className="muted">Peak</span>
          <p data-testid="peak">{peak === null ? 'None yet' : formatMeasure(peak, unit)}</p>
          {peak !== null && value !== null && (
            <span>{peak === value ? 'At the peak' : `${formatMeasure(Math.abs(peak - value))} from the peak`}</span>
          )}
          <Button icon={RotateCcw} onClick={() => setPeak(null)}>
            Reset the peak
          </Button>
        </div>
      </div>
      <div className="aim-gauge" data-tone="info" aria-hidden>
        <span data-grade={grade} style={{ width: `${100 * (fraction ?? 0)}%` }} />
        {peak !== null && <i style={{ left: `${100 * fractionOf(peak, scale)}%` }} />}
      </div>
      <Plot
        label={label}
        unit={unit}
        scale={signal.scale}
        spanMs={SPAN_MS}
        lines={[{ series, colour: '--accent', bold: true }]}
      />
      {sounding && <Tone fraction={stale ? null : fraction} />}
    </>
  );
}

/** Turning an antenna changes the isolation, so how much there was to spare stays in sight. */
function Isolation({ source }: Signal): ReactNode {
  const margin = useSite(({ signal }) => signal.find((it) => it.source === source && it.metric === 'isolationMargin'));
  if (!margin)
    return <span className="muted">No isolation and gain have been entered, in the walkthrough or on the sheet.</span>;
  return (
    <Toned tone={margin.grade === 'poor' ? 'bad' : margin.grade ? 'good' : 'neutral'}>
      <strong>Isolation margin: {describeLevel(margin) ?? 'not known'}</strong> ({describeLimits(margin) || 'no limit'}
      ). Measure again after turning the antenna.
    </Toned>
  );
}

/** One value in type that can be read from the antenna. `start` is the series that it opens with. */
export function Aiming({ start, onClose }: { start: Signal; onClose(): void }): ReactNode {
  const connection = useConnectionId();
  const nameOf = useNodeNames();
  const [metric, setMetric] = useState(start.metric);
  const [sounding, setSounding] = useState(false);
  const ofSource = useSite(({ signal }) =>
    signal.filter(
      // Of the levels, only those in dBm move with an antenna.
      ({ source, channel, kind, unit, metric }) =>
        source === start.source && channel === start.channel && (!kind || unit === 'dBm' || metric === start.metric),
    ),
  );
  // The dialog covers them.
  const banners = useSite((site) => site.banners);
  const signal = ofSource.find((one) => one.metric === metric) ?? { ...start, metric, value: null, grade: undefined };
  useAttention('signal/aim', start.source);

  // Both hands are on the antenna, and the panels must not rest for want of a key.
  useEffect(() => {
    const timer = setInterval(() => attend(connection), PRESENCE_EVERY_MS);
    return () => clearInterval(timer);
  }, [connection]);

  return (
    <Dialog whole title={['Aiming', nameOf(start.source), start.channel].filter(Boolean).join(' · ')} onClose={onClose}>
      <div className="row wrap">
        <Button icon={sounding ? Volume2 : VolumeX} aria-pressed={sounding} onClick={() => setSounding(!sounding)}>
          Tone
        </Button>
        {ofSource.length < 2 && <h3>{signal.label}</h3>}
        {ofSource.length > 1 && (
          <Segmented
            label="What to aim by"
            tabs={ofSource.map(({ metric: value, label }) => ({ value, label }))}
            value={metric}
            onChange={setMetric}
          />
        )}
        <span className="grow" />
        {start.leads && <Isolation {...start} />}
      </div>
      {banners.map(({ id, tone, text }) => (
        <Notice key={id} tone={tone}>
          {text}
        </Notice>
      ))}
      <Meter key={metric} signal={signal} sounding={sounding} />
    </Dialog>
  );
}
