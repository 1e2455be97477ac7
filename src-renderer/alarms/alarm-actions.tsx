import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Alarm } from '#shared/model/site';
import { ActionButtons, useActionsOn } from '../ui/actions';
import { Badge } from '../ui/badge';

export function AlarmActions({ alarm: { key, acknowledged } }: { alarm: Alarm }): ReactNode {
  const actions = useActionsOn('alarm').filter(({ id }) => id !== 'acknowledge' || acknowledged === false);
  return (
    <>
      {acknowledged && <Badge icon={Check}>Acknowledged</Badge>}
      <ActionButtons small most={1} actions={actions} subject={key} />
    </>
  );
}
