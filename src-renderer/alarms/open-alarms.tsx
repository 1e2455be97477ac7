import { CircleCheck, SearchX } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { formatMoment } from '#shared/format';
import type { Alarm } from '#shared/model/site';
import { useConnectionId, useSite } from '../state/connection';
import { useNodeNames } from '../state/node-names';
import { selectNode, showPanel } from '../state/view';
import { Code, SeverityMark } from '../ui/badge';
import { Scroll } from '../ui/card';
import { PanelContent, PanelJobs, Unread } from '../ui/panel';
import { bySeverity } from '../ui/severity';
import { Empty } from '../ui/states';
import { AlarmActions } from './alarm-actions';
import { AlarmStory } from './alarm-story';
import { useFiltered } from './filter-bar';

function NodeName({ node }: { node: string }): ReactNode {
  const connection = useConnectionId();
  const name = useNodeNames()(node);
  const listed = useSite(({ nodes }) => nodes.some(({ id }) => id === node));
  const show = (): void => {
    selectNode(connection, node);
    showPanel(connection, 'nodes');
  };
  if (!listed) return <span>{name}</span>;
  return (
    <button type="button" className="link" title="Show this node" onClick={show}>
      {name}
    </button>
  );
}

function OpenAlarm({ alarm }: { alarm: Alarm }): ReactNode {
  const { severity, title, code, node, time, raw } = alarm;
  return (
    <li className="alarm" data-severity={severity}>
      <SeverityMark severity={severity} />
      <div>
        <div className="row wrap">
          <strong title={raw}>{title}</strong> <Code>{code}</Code> {node && <NodeName node={node} />}
        </div>
        <AlarmStory alarm={alarm} />
      </div>
      <div className="alarm-side">
        {time && (
          <small className="moment" title="By the device's clock">
            {formatMoment(time)}
          </small>
        )}
        <AlarmActions alarm={alarm} />
      </div>
    </li>
  );
}

const newestFirst = (one: Alarm, other: Alarm): number => (other.time ?? '').localeCompare(one.time ?? '');

export function OpenAlarms(): ReactNode {
  const alarms = useSite((site) => site.alarms);
  const worstFirst = useMemo(
    () =>
      alarms
        .toSorted((one, other) => bySeverity(one, other) || newestFirst(one, other))
        .map((entry) => ({ entry, lastedMs: null })),
    [alarms],
  );
  const [shown, toolbar] = useFiltered(worstFirst, 'open alarms');
  return (
    <>
      {alarms.length > 0 && toolbar}
      <Scroll label="Contents of alarms">
        <PanelJobs panel="alarms" />
        {alarms.length === 0 && (
          <Unread panel="alarms">
            <Empty icon={CircleCheck} title="No open alarms">
              A new one appears here by itself.
            </Empty>
          </Unread>
        )}
        {alarms.length > 0 && shown.length === 0 && <Empty icon={SearchX} title="No open alarm matches" />}
        <ul className="card" aria-label="Open alarms" aria-live="polite" hidden={shown.length === 0}>
          {shown.map(({ entry }) => (
            <OpenAlarm key={entry.key} alarm={entry} />
          ))}
        </ul>
        <PanelContent panel="alarms" />
      </Scroll>
    </>
  );
}
