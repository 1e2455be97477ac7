import './shell.css';
import { type ReactNode, useEffect, useLayoutEffect } from 'react';
import { useShallow } from 'zustand/shallow';
import { describeProblem } from '#shared/problem';
import { StartScreen } from '../connect/start-screen';
import { contributions } from '../feature';
import { attend } from '../state/attention';
import { ConnectionContext } from '../state/connection';
import { useConsole } from '../state/console';
import { useStalls } from '../state/follow';
import { isRunning } from '../state/jobs';
import { themeChoice } from '../state/theme';
import { showConnection, type Tab, useView } from '../state/view';
import { Dialogs } from '../ui/ask';
import { lazyView } from '../ui/lazy-view';
import { ProblemNotice } from '../ui/notice';
import { Boundary } from '../ui/states';
import { Toasts } from '../ui/toast';
import { listenForShortcuts } from './shortcuts';
import { TabBar } from './tab-bar';
import { useFrontTab } from './tabs';

const Workspace = lazyView(() => import('../workspace/workspace'), 'Workspace');
const Jobs = lazyView(() => import('./jobs'), 'Jobs');

const PRESENCE_EVERY_MS = 5000;

function useAppliedTheme(): void {
  const choice = themeChoice.use();
  useLayoutEffect(() => {
    const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
    const apply = (): void => {
      document.documentElement.dataset.theme = choice !== 'system' ? choice : systemIsDark.matches ? 'dark' : 'light';
    };
    apply();
    systemIsDark.addEventListener('change', apply);
    return () => systemIsDark.removeEventListener('change', apply);
  }, [choice]);
}

/** Any key or movement shows that the person is there, which keeps the panels of every connection live. */
function listenForPresence(): () => void {
  const listening = new AbortController();
  let toldAt = 0;
  const tell = (): void => {
    if (Date.now() - toldAt < PRESENCE_EVERY_MS) return;
    toldAt = Date.now();
    for (const { id } of useConsole.getState().connections) attend(id);
  };
  for (const type of ['keydown', 'pointerdown', 'pointermove', 'wheel']) {
    addEventListener(type, tell, { capture: true, passive: true, signal: listening.signal });
  }
  return () => listening.abort();
}

/** Electron's own shell asks before its window closes. */
function useBrowserCloseGuard(): void {
  const critical = useConsole(({ jobs }) => jobs.some((job) => job.critical && isRunning(job)));
  useEffect(() => {
    if (!critical || window.craftport) return;
    const hold = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', hold);
    return () => removeEventListener('beforeunload', hold);
  }, [critical]);
}

/** Of two side by side, the one with the focus is the one in front, so that a shortcut goes where the keys go. */
function Workspaces({ front }: { front: Tab | null }): ReactNode {
  const connections = useConsole(useShallow((mirror) => mirror.connections.map(({ id }) => id)));
  const pair = useView((view) => view.pair).filter((id) => connections.includes(id));
  const current = front?.kind === 'connection' ? front.id : undefined;
  const paired = pair.length === 2 && current !== undefined && pair.includes(current);
  return (
    <div className="workspaces" hidden={!current}>
      {connections.map((id) => {
        const beside = paired && id !== current && pair.includes(id);
        return (
          <div
            key={id}
            className="fill"
            hidden={id !== current && !beside}
            data-paired={(paired && pair.includes(id)) || undefined}
            data-beside={beside || undefined}
            onFocusCapture={() => beside && showConnection(id)}
          >
            <ConnectionContext value={id}>
              <Boundary>
                <Workspace />
              </Boundary>
            </ConnectionContext>
          </div>
        );
      })}
    </div>
  );
}

function Pages({ front }: { front: Tab }): ReactNode {
  const open = useView(({ pages }) => pages);
  return contributions('pages')
    .filter(({ name }) => open.includes(name))
    .map(({ name, view: View }) => (
      <div key={name} className="fill" hidden={front.kind !== 'page' || front.name !== name} data-region>
        <Boundary>
          <View />
        </Boundary>
      </div>
    ));
}

export function Window(): ReactNode {
  const front = useFrontTab();
  const hasJobs = useConsole(({ jobs }) => jobs.length > 0);
  const lost = useConsole((mirror) => mirror.lost);
  const stall = useStalls(([first]) => first?.problem);
  useAppliedTheme();
  useBrowserCloseGuard();
  useEffect(listenForShortcuts, []);
  useEffect(listenForPresence, []);

  return (
    <>
      <TabBar front={front} />
      <main className="fill">
        {lost && (
          <div className="strips">
            <ProblemNotice problem={lost} />
          </div>
        )}
        {stall && !lost && (
          <div className="strips">
            <ProblemNotice
              problem={{
                kind: stall.kind,
                message: 'Some of what is shown may be old: it has stopped updating.',
                next: describeProblem(stall),
              }}
            />
          </div>
        )}
        {contributions('strips').map(({ name, view: View }) => (
          <Boundary key={name}>
            <View />
          </Boundary>
        ))}
        <Boundary>{front?.kind === 'start' && !lost && <StartScreen />}</Boundary>
        <Workspaces front={front} />
        {front && <Pages front={front} />}
        <section className="dock" aria-label="Jobs and messages" data-region>
          <Boundary quiet>{hasJobs && <Jobs />}</Boundary>
          {contributions('notices').map(({ name, view: View }) => (
            <Boundary key={name} quiet>
              <View />
            </Boundary>
          ))}
          <Toasts />
        </section>
      </main>
      <Dialogs />
    </>
  );
}
