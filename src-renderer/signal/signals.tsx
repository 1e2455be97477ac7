import './signal.css';
import { Activity } from 'lucide-react';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { describeLevel } from '#shared/model/levels';
import { useSite } from '../state/connection';
import { GradeMark, Unknown } from '../ui/badge';
import { Scroll } from '../ui/card';
import { PanelContent, PanelJobs, Unread } from '../ui/panel';
import { PanelViews } from '../ui/panel-views';
import { Empty } from '../ui/states';
import { ReadingTile } from '../ui/tile';
import { MetricCard, UNPIN } from './metric-card';
import { type Metric, metricsOf, worstOf } from './metrics';

function MetricTile({ metric, pressed, onPress }: { metric: Metric; pressed: boolean; onPress(): void }): ReactNode {
  const { label, signals } = metric;
  const worst = worstOf(signals);
  const { grade, scale } = worst ?? {};
  const note = (
    <>
      {grade && <GradeMark grade={grade} />}{' '}
      {signals.length > 1 && worst && `${grade ? '· ' : ''}${grade || scale ? 'worst' : 'lowest'} of ${signals.length}`}
    </>
  );
  return (
    <ReadingTile label={label} note={note} aria-pressed={pressed} onClick={onPress}>
      {worst?.value === null ? <small>{describeLevel(worst)}</small> : worst ? describeLevel(worst) : <Unknown />}
    </ReadingTile>
  );
}

function Plots(): ReactNode {
  // Deferred, so that React draws a burst of reports in slices, between frames.
  const signals = useDeferredValue(useSite((site) => site.signal));
  const metrics = useMemo(() => metricsOf(signals), [signals]);
  const [chosen, choose] = useState<string>();
  const shown = metrics.find(({ name }) => name === chosen) ?? metrics[0];
  return (
    <Scroll label="Contents of signal">
      <PanelJobs panel="signal" />
      {shown ? (
        <>
          <section
            className="tiles"
            data-several={metrics.some(({ signals }) => signals.length > 1) || undefined}
            aria-label="Measurements"
            hidden={metrics.length < 2}
          >
            {metrics.map((metric) => (
              <MetricTile
                key={metric.name}
                metric={metric}
                pressed={metric === shown}
                onPress={() => choose(metric.name)}
              />
            ))}
          </section>
          <MetricCard key={shown.name} metric={shown} />
        </>
      ) : (
        <Unread panel="signal">
          <Empty icon={Activity} title="Nothing is being measured" />
        </Unread>
      )}
      <PanelContent panel="signal" />
    </Scroll>
  );
}

export function Signals(): ReactNode {
  return <PanelViews panel="signal" views={[{ value: '', label: 'Plots', view: Plots }]} except={[UNPIN]} />;
}
