import './alarms.css';
import type { ReactNode } from 'react';
import { useSite } from '../state/connection';
import { type PanelView, PanelViews } from '../ui/panel-views';
import { AlarmLog } from './alarm-log';
import { OpenAlarms } from './open-alarms';

export function Alarms(): ReactNode {
  const count = useSite(({ alarms }) => alarms.length);
  const keepsLog = useSite(({ alarmLog }) => alarmLog !== null);
  const views: PanelView[] = [{ value: '', label: 'Open', count, view: OpenAlarms }];
  if (keepsLog) views.push({ value: 'log', label: 'Log', view: AlarmLog });
  return <PanelViews panel="alarms" views={views} />;
}
