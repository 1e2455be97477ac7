import { Command } from 'cmdk';
import { type ReactNode, useMemo, useState } from 'react';
import type { Findable, PaletteCommand, Scope } from '../feature';
import { Dialog } from '../ui/dialog';
import { describeShortcut } from './keys';
import { searchOf } from './search';
import { useFindables } from './use-findables';

function inGroups<T extends Findable>(commands: readonly T[]): [string, T[]][] {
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

interface PaletteProps {
  scope: Scope | null;
  commands: readonly PaletteCommand[];
  /** What the field starts with. */
  words: string;
  onChoose(chosen: Findable | null): void;
}

/** Someone who names an action or a panel wants that, before what is written about it. */
const ACTION_WEIGHT = 2;

const keyOf = ({ group, where, label }: Findable): string => [group, where, label].join(' ').trim();

export function Palette({ scope, commands, words, onChoose }: PaletteProps): ReactNode {
  const [query, setQuery] = useState(words);
  const [begun, setBegun] = useState(words !== '');
  const { entries, waiting, failed } = useFindables(scope, begun);
  const search = useMemo(
    () => searchOf([...commands.map((command) => ({ weight: ACTION_WEIGHT, ...command })), ...entries]),
    [commands, entries],
  );
  const typed = query.trim() !== '';
  const groups = useMemo(() => {
    const found = typed ? search(query) : commands.map((entry) => ({ entry, excerpt: '' }));
    const unique = new Map(found.map(({ entry, excerpt }) => [keyOf(entry), { ...entry, excerpt }]));
    return inGroups<PaletteCommand & { excerpt: string }>([...unique.values()]);
  }, [typed, search, query, commands]);
  // Until the person moves, the choice is the likeliest, also when more arrive.
  const [moved, move] = useState('');
  const keys = groups.flatMap(([, members]) => members.map(keyOf));

  return (
    <Dialog title="Search" onClose={() => onChoose(null)} wide>
      <Command
        label="Search"
        className="palette stack"
        shouldFilter={false}
        vimBindings={false}
        loop
        value={keys.includes(moved) ? moved : (keys[0] ?? '')}
        onValueChange={(key) => move(key === keys[0] ? '' : key)}
      >
        <Command.Input
          className="input"
          placeholder="A panel, setting, action or command, or a question for the manual"
          maxLength={200}
          value={query}
          onValueChange={(next) => {
            setQuery(next);
            setBegun(true);
            move('');
          }}
        />
        <Command.List label="Results">
          {groups.map(([group, members]) => (
            <Command.Group key={group} heading={group}>
              {members.map((member) => (
                <Command.Item key={keyOf(member)} value={keyOf(member)} onSelect={() => onChoose(member)}>
                  <span className="clip palette-label">{member.label}</span>{' '}
                  <small className="muted clip grow">{member.excerpt}</small>{' '}
                  <small className="muted clip palette-where">{member.where}</small>
                  <Keys shortcuts={member.shortcuts} />
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
        <small className="muted" role="status">
          {typed && waiting ? 'Still looking… ' : keys.length === 0 && 'Nothing matches. '}
          {failed && 'Some of what the device has could not be read, and is left out. '}
          What you type here never goes to the device.
        </small>
      </Command>
    </Dialog>
  );
}

export function ShortcutList({ commands, onClose }: Pick<PaletteProps, 'commands'> & { onClose(): void }): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose} wide>
      <p className="muted">
        In the terminal, Tab and Ctrl with a letter go to the device. F6 leaves the terminal, and F1 finds anything.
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
