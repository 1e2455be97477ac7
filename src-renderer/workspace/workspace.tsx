import './workspace.css';
import type { ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { z } from 'zod';
import { contributions } from '../feature';
import { useConnectionId, useScope } from '../state/connection';
import { preference } from '../state/preferences';
import { useView } from '../state/view';
import { Parts } from '../ui/parts';
import { ConsolePane } from './console-pane';
import { Header } from './header';
import { useAwaitsLogin } from './login';
import { Notices } from './notices';
import { hasOnlyFiles, panelsOf } from './panels';
import { PanelsPane } from './panels-pane';
import { StatusBar } from './status-bar';

const consolePercent = preference('consolePercent', z.number().min(10).max(90), 48);

/** One connection: the terminal, and beside it the panels. */
export function Workspace(): ReactNode {
  const id = useConnectionId();
  const awaitsLogin = useAwaitsLogin();
  const filesAsked = useView(({ panels }) => panels[id] === 'files');
  const terminalAlone = useScope((scope) => {
    const { link, rxBytes } = scope.status;
    const neverOpened = link.kind === 'opening' || (link.kind === 'failed' && rxBytes === 0);
    return (hasOnlyFiles(scope) ? !filesAsked : panelsOf(scope).length === 0) && !neverOpened;
  });
  const pane = useView((view) => view.pane);
  const split = awaitsLogin || !terminalAlone;
  const [consoleId, panelsId] = [`console-${id}`, `panels-${id}`];

  return (
    <>
      <Header split={split} />
      <Notices besidePanels={split} />
      <div className="workspace" data-pane={split ? pane : undefined}>
        <Group
          onLayoutChanged={(layout, { isUserInteraction }) => {
            if (isUserInteraction) consolePercent.set(Math.round(layout[consoleId] ?? 0));
          }}
        >
          <Panel id={consoleId} className="pane" defaultSize={`${consolePercent.get()}%`} minSize={240}>
            <ConsolePane />
          </Panel>
          {split && (
            <>
              <Separator className="divider" aria-label="Width of the terminal" />
              <Panel id={panelsId} className="pane" defaultSize={`${100 - consolePercent.get()}%`} minSize={320}>
                <PanelsPane awaitsLogin={awaitsLogin} />
              </Panel>
            </>
          )}
        </Group>
        <div className="sidebars" data-region>
          <Parts parts={contributions('sidebars')} />
        </div>
      </div>
      <StatusBar />
    </>
  );
}
