import { X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { counted } from '#shared/format';
import { ConnectionContext, useConnectionId, useSite, useStatus } from '../state/connection';
import { useConsole } from '../state/console';
import { useNodeNames } from '../state/node-names';
import { showConnection, showPanel, useInSight, useView } from '../state/view';
import { SeverityMark } from '../ui/badge';
import { Button, IconButton } from '../ui/button';
import { bySeverity } from '../ui/severity';
import { NO_NEWS, withReading } from './news';

function NewAlarm(): ReactNode {
  const connection = useConnectionId();
  const title = useStatus((status) => status.title);
  const site = useSite(({ alarms, freshness }) => ({ alarms, freshness }));
  const nameOf = useNodeNames();
  const [news, setNews] = useState(NO_NEWS);
  useEffect(() => setNews((old) => withReading(old, site)), [site]);
  const listed = useView(({ panels, pane }) => panels[connection] === 'alarms' && pane === 'panels');
  const watching = useInSight() && listed;
  const dismiss = (): void => setNews({ ...news, unseen: [] });
  if (watching && news.unseen.length > 0) dismiss();

  const open = news.unseen.filter(({ key }) => site.alarms.some((alarm) => alarm.key === key));
  const told = open.length > 0 ? open : news.unseen;
  const [worst] = told.toReversed().sort(bySeverity);
  if (!worst) return null;
  const show = (): void => {
    showConnection(connection);
    showPanel(connection, 'alarms');
  };
  return (
    <div className="notice" data-severity={open.length > 0 ? worst.severity : 'cleared'} role="status">
      <SeverityMark severity={worst.severity} />
      <p className="grow clip">
        <strong>
          {told.length > 1 ? `${counted(told.length, 'new alarm')} on ${title}, the worst:` : `New alarm on ${title}:`}
        </strong>{' '}
        {[worst.title, nameOf(worst.node), open.length === 0 && 'cleared since'].filter(Boolean).join(' · ')}
      </p>
      <div className="row">
        <Button small onClick={show}>
          Show the alarms
        </Button>
        <IconButton small icon={X} label="Dismiss the notice" onClick={dismiss} />
      </div>
    </div>
  );
}

/** A notice stays until it is dismissed or the alarms are shown, since the person may be up a ladder. */
export function NewAlarms(): ReactNode {
  const connections = useConsole(useShallow((mirror) => mirror.connections.map(({ id }) => id)));
  return connections.map((id) => (
    <ConnectionContext key={id} value={id}>
      <NewAlarm />
    </ConnectionContext>
  ));
}
