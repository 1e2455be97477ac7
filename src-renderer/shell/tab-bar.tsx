import { CircleAlert, CircleCheck, CircleHelp, CirclePause, Keyboard, Moon, Plus, Search, Sun, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { counted } from '#shared/format';
import type { LinkState } from '#shared/model/connection';
import { contributions } from '../feature';
import { showHelp } from '../help/place';
import { ConnectionContext, useConnectionId, useSite, useStatus } from '../state/connection';
import { useConsole } from '../state/console';
import { themeChoice, useTheme } from '../state/theme';
import { showStart, type Tab, useView } from '../state/view';
import { SeverityMark } from '../ui/badge';
import { Button, IconButton } from '../ui/button';
import logo from '../ui/logo.svg';
import { bySeverity } from '../ui/severity';
import { Spinner } from '../ui/states';
import { attempt } from '../ui/toast';
import { describeShortcut } from './keys';
import { openSearch, openShortcutList } from './overlays';
import { closeTab, sameTab } from './tabs';

const LINK_MARKS: Record<LinkState['kind'], ReactNode> = {
  opening: <Spinner />,
  open: <CircleCheck className="toned" data-tone="good" role="img" aria-label="Connected" />,
  reconnecting: <CircleAlert className="toned" data-tone="warning" role="img" aria-label="Reconnecting" />,
  released: <CirclePause className="muted" role="img" aria-label="Released" />,
  failed: <CircleAlert className="toned" data-tone="bad" role="img" aria-label="Not connected" />,
};

interface Placed {
  front: Tab | null;
}

function TabButton({
  tab,
  front,
  title,
  children,
}: Placed & { tab: Tab; title: string; children: ReactNode }): ReactNode {
  const current = sameTab(front, tab);
  return (
    <li className="tab" data-current={current || undefined}>
      <button type="button" title={title} aria-current={current} onClick={() => useView.setState({ tab })}>
        {children}
      </button>
      <IconButton small icon={X} label={`Close ${title}`} onClick={() => attempt(() => closeTab(tab))} />
    </li>
  );
}

function ConnectionTab({ front }: Placed): ReactNode {
  const id = useConnectionId();
  const { title, link, target } = useStatus((status) => ({
    title: status.title,
    link: status.link.kind,
    target: status.profile.target.replace(/^\/dev\//, ''),
  }));
  const alarms = useSite((site) => site.alarms);
  const [worst] = alarms.toSorted(bySeverity);
  return (
    <TabButton tab={{ kind: 'connection', id }} front={front} title={title}>
      {LINK_MARKS[link]}
      <span className="clip">
        {title} {!title.includes(target) && <span className="muted">· {target}</span>}
      </span>
      {worst && (
        <span role="img" aria-label={`${counted(alarms.length, 'alarm')}, the worst ${worst.severity}`}>
          <SeverityMark severity={worst.severity}>{alarms.length}</SeverityMark>
        </span>
      )}
    </TabButton>
  );
}

export function TabBar({ front }: Placed): ReactNode {
  const connections = useConsole(useShallow((mirror) => mirror.connections.map(({ id }) => id)));
  const openPages = useView(({ pages }) => pages);
  const pages = openPages.flatMap((name) => contributions('pages').find((page) => page.name === name) ?? []);
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  return (
    <header className="tab-bar" data-region>
      <span className="brand">
        <img src={logo} alt="" width={20} height={20} />
        <span className="roomy">Craftport</span>
      </span>
      <nav aria-label="Connections">
        <ul>
          {connections.map((id) => (
            <ConnectionContext key={id} value={id}>
              <ConnectionTab front={front} />
            </ConnectionContext>
          ))}
          {pages.map(({ name, title }) => (
            <TabButton key={name} tab={{ kind: 'page', name }} front={front} title={title}>
              <span className="clip">{title}</span>
            </TabButton>
          ))}
          <li className="tab tab-new" data-current={front?.kind === 'start' || undefined}>
            <button type="button" title="New connection" aria-current={front?.kind === 'start'} onClick={showStart}>
              <Plus />
              <span className={front?.kind === 'start' ? undefined : 'unseen'}>New connection</span>
            </button>
          </li>
        </ul>
      </nav>
      <Button variant="quiet" icon={Search} onClick={() => openSearch()}>
        <span className="roomy">Search</span> <kbd>{describeShortcut('Mod+K')}</kbd>
      </Button>
      <Button variant="quiet" icon={CircleHelp} onClick={() => showHelp()}>
        <span className="roomy">Help</span>
      </Button>
      <IconButton icon={Keyboard} label="Keyboard shortcuts" onClick={openShortcutList} />
      <IconButton
        icon={other === 'dark' ? Moon : Sun}
        label={`Use the ${other} theme`}
        onClick={() => themeChoice.set(other)}
      />
    </header>
  );
}
