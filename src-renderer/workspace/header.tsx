import { FlaskConical, Folder, Lock, Plug } from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalised } from '#shared/format';
import { contributions } from '../feature';
import { useConnectionId, useScope, useSite, useStatus } from '../state/connection';
import { useConsole } from '../state/console';
import { showPanel, useView } from '../state/view';
import { useTogether } from '../terminal/together';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { Menu } from '../ui/menu';
import { Parts } from '../ui/parts';
import { Segmented } from '../ui/tabs';
import { connectionOperations, simulatorOperations } from './operations';
import { hasOnlyFiles } from './panels';

function Menus(): ReactNode {
  const status = useStatus((all) => ({ ...all, rxBytes: 0, txBytes: 0 }));
  // The menu offers the other connections, and shows how they stand.
  useConsole(({ connections }) => connections.map(({ id, title }) => id + title).join());
  useView(({ pair }) => pair);
  useTogether(({ members }) => members);
  const controls = simulatorOperations(status);
  return (
    <>
      {controls.length > 0 && <Menu label="Simulate" icon={FlaskConical} variant="quiet" items={controls} />}
      <Menu label="Connection" icon={Plug} variant="quiet" items={connectionOperations(status)} />
    </>
  );
}

function FilesSwitch(): ReactNode {
  const id = useConnectionId();
  const shown = useView(({ panels }) => panels[id] === 'files');
  return (
    useScope(hasOnlyFiles) && (
      <Button variant="quiet" icon={Folder} onClick={() => showPanel(id, shown ? 'overview' : 'files')}>
        {shown ? 'Hide the files' : 'Files'}
      </Button>
    )
  );
}

const PANES = [
  { value: 'console', label: 'Console' },
  { value: 'panels', label: 'Panels' },
];

/** Only in a window too narrow for both. */
function PaneSwitch(): ReactNode {
  const pane = useView((view) => view.pane);
  const show = (value: string): void => void useView.setState({ pane: value === 'console' ? value : 'panels' });
  return (
    <span className="pane-switch">
      <Segmented label="Half of the window" tabs={PANES} value={pane} onChange={show} />
    </span>
  );
}

export function Header({ split }: { split: boolean }): ReactNode {
  const title = useStatus((status) => status.title);
  const simulator = useStatus((status) => status.simulator);
  const readOnly = useSite(({ account }) => account?.readOnly);
  const details = useScope(({ site: { identity, firmware, account } }) => {
    const running = firmware.find(({ node, version }) => !node && version);
    return [
      identity.id,
      identity.serial !== identity.id && identity.serial,
      running && `${capitalised(running.component)} ${running.version}`,
      account?.user && `User ${account.user}`,
    ]
      .filter(Boolean)
      .join(' · ');
  });
  return (
    <div className="workspace-head" data-region>
      {split && <PaneSwitch />}
      <h1 className="clip">{title}</h1>
      <span className="muted clip identity" title={details}>
        {details}
      </span>
      {readOnly && (
        <Badge icon={Lock} title="This account can look, but not change anything">
          Read-only
        </Badge>
      )}
      {simulator && (
        <Badge tone="info" title={[simulator.description, simulator.hint].filter(Boolean).join(' ')}>
          Simulated
        </Badge>
      )}
      <span className="grow" />
      <FilesSwitch />
      <Parts parts={contributions('headerItems')} />
      <Menus />
    </div>
  );
}
