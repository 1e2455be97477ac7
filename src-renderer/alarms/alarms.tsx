import './alarms.css';
import type { ReactNode } from 'react';
import { TRAPS_PANEL } from '#shared/model/trap';
import { useSite } from '../state/connection';
import { TrapsOfDevice } from '../traps/traps';
import { type PanelView, PanelViews } from '../ui/panel-views';
import { AlarmLog } from './alarm-log';
import { OpenAlarms } from './open-alarms';

export function Alarms(): ReactNode {
  const count = useSite(({ alarms }) => alarms.length);
  const keepsLog = useSite(({ alarmLog }) => alarmLog !== null);
  const sendsTraps = useSite(({ panels }) => panels.includes(TRAPS_PANEL));
  const views: PanelView[] = [{ value: '', label: 'Open', count, view: OpenAlarms }];
  if (keepsLog) views.push({ value: 'log', label: 'Log', view: AlarmLog });
  if (sendsTraps) views.push({ value: 'traps', label: 'Traps', view: TrapsOfDevice });
  return <PanelViews panel="alarms" views={views} />;
}
