import '@xterm/xterm/css/xterm.css';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { terminalSettingsOf } from '#shared/terminal';
import { useConnectionId, useStatus } from '../state/connection';
import { useTheme } from '../state/theme';
import { attempt } from '../ui/toast';
import { clipboardKey, copySelection, readClipboard } from './clipboard';
import { FindBar } from './find-bar';
import { highlighting, highlightRules } from './highlights';
import { Screen } from './screen';
import { fontSize, platform, screens, statusOf } from './screens';
import { paste } from './sending';
import { useTogether } from './together';

/** A terminal that loads late leaves the focus here, or keys meant for the window would go to the device. */
const IN_USE = 'dialog, input, textarea, select, [role="menu"], .workspace-head, .sidebars, [data-region="panels"]';

export function TerminalView(): ReactNode {
  const connection = useConnectionId();
  const host = useRef<HTMLElement>(null);
  const [screen, setScreen] = useState<Screen>();
  const [finding, setFinding] = useState(false);
  const implicitCr = useStatus(({ profile }) => terminalSettingsOf(profile).implicitCr);
  const size = fontSize.use();
  const theme = useTheme();
  const rules = highlightRules.use();
  const marked = highlighting.use();
  const together = useTogether(({ members, paused }) => members.includes(connection) && (paused ? 'paused' : 'on'));
  const dress = useEffectEvent((dressed: Screen) => dressed.dress(size, implicitCr));

  useEffect(() => {
    const made = new Screen(connection, () => statusOf(connection));
    made.findAsked.on(() => setFinding(true));
    made.terminal.attachCustomKeyEventHandler((event) => passesToDevice(made, event));
    screens.set(connection, made);
    // xterm measures its cells once, so the font has to be there first.
    void document.fonts.load(`1em ${made.terminal.options.fontFamily}`).finally(() => {
      if (!host.current || screens.get(connection) !== made) return;
      dress(made);
      made.open(host.current);
      if (!document.activeElement?.closest(IN_USE) && !host.current.closest('[data-beside]')) made.terminal.focus();
      setScreen(made);
    });
    return () => {
      screens.delete(connection);
      made.dispose();
    };
  }, [connection]);

  useEffect(() => void (theme && screen?.dress(size, implicitCr)), [screen, size, implicitCr, theme]);
  useEffect(() => screen?.applyRules(rules, marked), [screen, rules, marked]);

  return (
    <div className="fill">
      {finding && screen && <FindBar screen={screen} onClose={() => setFinding(false)} />}
      <div className="terminal-frame" data-together={together || undefined}>
        <section
          ref={host}
          className="terminal-screen"
          aria-label="Terminal screen"
          onPasteCapture={(event) => {
            event.preventDefault();
            event.stopPropagation();
            void attempt(() => paste(connection, event.clipboardData.getData('text/plain')));
          }}
          onContextMenu={(event) => {
            if (platform !== 'windows' || !screen) return;
            event.preventDefault();
            void attempt(async () => {
              if (!screen.terminal.hasSelection()) return paste(connection, await readClipboard());
              await copySelection(screen);
              screen.terminal.clearSelection();
            });
          }}
        />
      </div>
    </div>
  );
}

/** A key that pastes is left to the browser, which may read the clipboard without asking. */
function passesToDevice(screen: Screen, event: KeyboardEvent): boolean {
  const habit = clipboardKey(event, screen.terminal.hasSelection());
  if (habit === 'copy' && event.type === 'keydown') {
    event.preventDefault();
    // Unselected afterwards, so that a second Ctrl+C interrupts the device.
    void attempt(() => copySelection(screen).then(() => screen.terminal.clearSelection()));
  }
  return habit === undefined;
}
