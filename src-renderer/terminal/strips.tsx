// What the terminals have to say above every tab.
import { Keyboard, X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useShallow } from 'zustand/shallow';
import { togetherApi } from '#shared/api/together';
import { stampOf } from '#shared/terminal';
import { focusRegion } from '../shell/focus';
import { api } from '../state/api';
import { useConsole } from '../state/console';
import { showConnection, showConsoleView } from '../state/view';
import { Button, IconButton } from '../ui/button';
import { Notice } from '../ui/notice';
import { attempt } from '../ui/toast';
import { dismissSighting, useSightings } from './highlights';
import { followTogether, stopTypingTogether, useTogether } from './together';

function useTitles(): Record<string, string> {
  return useConsole(
    useShallow(({ connections }) => Object.fromEntries(connections.map(({ id, title }) => [id, title]))),
  );
}

export function TogetherStrip(): ReactNode {
  const { members, paused } = useTogether();
  const titles = useTitles();
  useEffect(followTogether, []);
  if (members.length === 0) return null;
  const thenType = (work: () => Promise<void>) => () => attempt(() => work().then(() => focusRegion('console')));
  return (
    <section
      className="together-strip row"
      aria-label="Typing to several"
      data-paused={paused !== null || undefined}
      data-region
    >
      <Keyboard />
      <p className="grow" role="alert">
        <strong>{paused ? `Paused: ${paused}.` : `Typing to ${members.length} connections at once:`}</strong>{' '}
        {paused ? 'Keys go only to the terminal that you type in.' : members.map((id) => titles[id]).join(' · ')}
      </p>
      {paused && (
        <Button small onClick={thenType(() => api(togetherApi.resume, {}))}>
          Resume typing to {members.length}
        </Button>
      )}
      <Button small onClick={thenType(stopTypingTogether)}>
        Stop
      </Button>
    </section>
  );
}

export function Sightings(): ReactNode {
  const titles = useTitles();
  const sightings = Object.entries(useSightings()).filter(([id]) => titles[id]);
  const show = (id: string): void => {
    showConnection(id);
    showConsoleView(id, 'terminal');
    dismissSighting(id);
  };
  return (
    <div className="strips" data-region>
      {sightings.map(([id, { line, count, at }]) => (
        <Notice
          key={id}
          actions={
            <>
              <Button small onClick={() => show(id)}>
                Show
              </Button>
              <IconButton small icon={X} label="Dismiss" onClick={() => dismissSighting(id)} />
            </>
          }
        >
          <p className="clip">
            <strong>
              Seen on {titles[id]} {count > 1 && `${count} times, last `}at {stampOf(at).slice(0, 8)}:
            </strong>{' '}
            <code>{line}</code>
          </p>
        </Notice>
      ))}
    </div>
  );
}
