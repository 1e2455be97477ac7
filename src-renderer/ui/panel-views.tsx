import type { ComponentType, ReactNode } from 'react';
import { capitalised } from '#shared/format';
import type { PanelName, Site } from '#shared/model/site';
import { useAttention } from '../state/attention';
import { useSite } from '../state/connection';
import { usePanelPart } from '../state/view';
import { Scroll } from './card';
import { PanelActions, PanelContent, PanelJobs, PanelProblem, Unread } from './panel';
import { Empty } from './states';
import { Segmented, type TabSpec } from './tabs';

/** `value` is the part's name: `log` of `alarms/log`, or '' for the panel itself. */
export interface PanelView extends TabSpec {
  view: ComponentType;
}

function partsIn({ panels, facts, tables, actions }: Site, panel: PanelName): string[] {
  const named = [...panels, ...[...facts, ...tables, ...actions].map((item) => item.panel)];
  return [...new Set(named.filter((name) => name.startsWith(`${panel}/`)).map((name) => name.slice(panel.length + 1)))];
}

function DriversPart({ panel }: { panel: PanelName }): ReactNode {
  const filled = useSite(({ facts, tables }) => [...facts, ...tables].some((item) => item.panel === panel));
  return (
    <Scroll label={`Contents of ${panel}`}>
      <PanelJobs panel={panel} />
      <PanelContent panel={panel} />
      {!filled && (
        <Unread panel={panel}>
          <Empty title="Nothing to show yet" />
        </Unread>
      )}
    </Scroll>
  );
}

interface PanelViewsProps {
  panel: PanelName;
  views: readonly PanelView[];
  /** Actions that a view offers in a place of its own. */
  except?: string[];
}

/** A panel with several views: its own, then a plain one for each further part that the driver names. */
export function PanelViews({ panel, views, except }: PanelViewsProps): ReactNode {
  const [chosen, choose] = usePanelPart(panel);
  const named = useSite((site) => partsIn(site, panel));
  const others = named.filter((part) => !views.some(({ value }) => value === part));
  const tabs = [...views, ...others.map((value) => ({ value, label: capitalised(value) }))];
  const part = tabs.some(({ value }) => value === chosen) ? chosen : '';
  const name = part ? `${panel}/${part}` : panel;
  const View = views.find(({ value }) => value === part)?.view;
  useAttention(name);

  return (
    <>
      <div className="toolbar panel-toolbar">
        {tabs.length > 1 && <Segmented label={`Views of ${panel}`} tabs={tabs} value={part} onChange={choose} />}
        <PanelActions panel={View && !named.includes(part) ? panel : name} most={2} except={except} />
      </div>
      {part && <PanelProblem panel={name} />}
      {View ? <View /> : <DriversPart panel={name} />}
    </>
  );
}
