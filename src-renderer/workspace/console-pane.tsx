import { type ReactNode, useEffect } from 'react';
import { contributions } from '../feature';
import { focusRegion } from '../shell/focus';
import { useConnectionId } from '../state/connection';
import { showConsoleView, useConsoleView, useInFront, useInSight } from '../state/view';
import { Parts, useShown } from '../ui/parts';
import { Boundary } from '../ui/states';
import { Tabs } from '../ui/tabs';

export function ConsolePane(): ReactNode {
  const connection = useConnectionId();
  const views = useShown(contributions('consoleViews'));
  const chosen = useConsoleView();
  const shown = (views.find(({ name }) => name === chosen) ?? views[0])?.name ?? '';
  const inFront = useInFront();
  const inSight = useInSight();

  useEffect(() => {
    // A click into the other of two halves has put the focus where it belongs.
    if (inFront && !document.activeElement?.closest('[data-paired]:not([data-beside])')) focusRegion('console');
  }, [inFront]);

  return (
    <section className="fill" aria-label="Console" data-region="console">
      <Tabs
        label="Console"
        tabs={views.map(({ name, label }) => ({ value: name, label }))}
        value={shown}
        onChange={(name) => showConsoleView(connection, name)}
        tools={<Parts parts={contributions('consoleTools')} />}
      >
        {views
          .filter(({ name, keepMounted }) => keepMounted || (inSight && name === shown))
          .map(({ name, view: View }) => (
            <div key={name} className="fill" hidden={name !== shown}>
              <Boundary>
                <View />
              </Boundary>
            </div>
          ))}
      </Tabs>
      <div data-region>
        <Parts parts={contributions('underTerminal')} />
      </div>
    </section>
  );
}
