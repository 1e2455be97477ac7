import { FlaskConical, Lock, Plug } from 'lucide-react';
import type { ReactNode } from 'react';
import { contributions } from '../feature';
import { useScope, useSite, useStatus } from '../state/connection';
import { Badge } from '../ui/badge';
import { capitalised } from '../ui/format';
import { Menu } from '../ui/menu';
import { Parts } from '../ui/parts';
import { connectionOperations, simulatorOperations } from './operations';

function Menus(): ReactNode {
  const status = useStatus((all) => ({ ...all, rxBytes: 0, txBytes: 0 }));
  const controls = simulatorOperations(status);
  return (
    <>
      {controls.length > 0 && <Menu label="Simulate" icon={FlaskConical} variant="quiet" items={controls} />}
      <Menu label="Connection" icon={Plug} variant="quiet" items={connectionOperations(status)} />
    </>
  );
}

export function Header(): ReactNode {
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
      <h1 className="clip">{title}</h1>
      <span className="muted clip">{details}</span>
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
      <Parts parts={contributions('headerItems')} />
      <Menus />
    </div>
  );
}
