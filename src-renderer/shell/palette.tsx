import { Command } from 'cmdk';
import type { ReactNode } from 'react';
import type { PaletteCommand } from '../feature';
import { Dialog } from '../ui/dialog';
import { holdsWords } from '../ui/words';
import { describeShortcut } from './keys';

function inGroups(commands: readonly PaletteCommand[]): [string, PaletteCommand[]][] {
  const names = new Set(commands.map(({ group }) => group));
  return [...names].map((name) => [name, commands.filter(({ group }) => group === name)]);
}

function Keys({ shortcuts = [] }: Pick<PaletteCommand, 'shortcuts'>): ReactNode {
  return (
    <span className="row">
      {shortcuts.map((shortcut) => (
        <kbd key={shortcut}>{describeShortcut(shortcut)}</kbd>
      ))}
    </span>
  );
}

/** Every word must be there: letters picked from here and there would offer things that were not meant. */
function hasWords(text: string, query: string): number {
  return Number(holdsWords(query)(text.toLowerCase()));
}

interface PaletteProps {
  commands: readonly PaletteCommand[];
  onChoose(command: PaletteCommand | null): void;
}

export function Palette({ commands, onChoose }: PaletteProps): ReactNode {
  return (
    <Dialog title="Find an action" onClose={() => onChoose(null)}>
      <Command label="Find an action" className="palette stack" filter={hasWords} vimBindings={false} loop>
        <Command.Input className="input" placeholder="Type what you want to do" />
        <Command.Empty className="muted">Nothing matches.</Command.Empty>
        <Command.List label="Actions">
          {inGroups(commands).map(([group, members]) => (
            <Command.Group key={group} heading={group}>
              {members.map((command) => (
                <Command.Item
                  key={command.label}
                  value={`${group} ${command.label}`}
                  onSelect={() => onChoose(command)}
                >
                  <span className="grow">{command.label}</span>
                  <Keys shortcuts={command.shortcuts} />
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}

export function ShortcutList({ commands, onClose }: Pick<PaletteProps, 'commands'> & { onClose(): void }): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose} wide>
      <p className="muted">
        In the terminal, Tab and Ctrl with a letter go to the device. F6 leaves the terminal, and F1 finds any action.
      </p>
      <div className="columns">
        {inGroups(commands.filter(({ shortcuts }) => shortcuts?.length)).map(([group, members]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl className="facts">
              {members.map(({ label, shortcuts }) => (
                <div key={label}>
                  <dt>{label}</dt>
                  <dd>
                    <Keys shortcuts={shortcuts} />
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
