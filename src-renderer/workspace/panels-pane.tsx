import type { ReactNode } from 'react';
import { useAttention } from '../state/attention';
import { useConnectionId, useScope, useSite, useStatus } from '../state/connection';
import { showPanel, useInSight, useView } from '../state/view';
import { PanelPage, PanelProblem } from '../ui/panel';
import { Boundary } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { Login } from './login';
import { Opening } from './opening';
import { panelsOf, type ShownPanel } from './panels';

function Shown({ name, view: View }: ShownPanel): ReactNode {
  useAttention(name);
  return (
    <>
      <PanelProblem panel={name} />
      <Boundary>{View ? <View /> : <PanelPage panel={name} />}</Boundary>
    </>
  );
}

export function PanelsPane({ awaitsLogin }: { awaitsLogin: boolean }): ReactNode {
  const connection = useConnectionId();
  const inSight = useInSight();
  const panels = useScope(panelsOf);
  const counts = useSite((site) => panels.map(({ count }) => count?.(site)));
  const chosen = useView((view) => view.panels[connection]?.split('/')[0]);
  const shown = panels.find(({ name }) => name === chosen) ?? panels.find(({ name }) => name !== 'files');
  const link = useStatus((status) => status.link);
  const everRead = useSite(({ freshness }) => Object.keys(freshness).length > 0);

  if (!everRead && (link.kind === 'opening' || link.kind === 'failed')) return <Opening link={link} />;
  if (!everRead && awaitsLogin) return <Login alone />;
  return (
    <>
      {awaitsLogin && <Login />}
      {shown && (
        <section className="fill" aria-label="Panels" data-region="panels">
          <Tabs
            label="Panels"
            tabs={panels.map(({ name, label }, at) => ({ value: name, label, count: counts[at] }))}
            value={shown.name}
            onChange={(name) => showPanel(connection, name)}
          >
            {inSight && <Shown key={shown.name} {...shown} />}
          </Tabs>
        </section>
      )}
    </>
  );
}
