import { type KeyboardEvent, type ReactNode, useId, useMemo, useState } from 'react';
import type { Catalog } from '#shared/catalog/types';
import { straighten } from '#shared/terminal';
import { TextInput } from '../ui/fields';
import { type Suggestion, suggest } from './completion';
import { RiskMark } from './risk';

interface LineInputProps {
  catalog: Catalog;
  /** Newest first. */
  history: readonly string[];
  line: string;
  onChange(line: string): void;
  /** The id of what explains the line. */
  describedBy: string;
}

/** The arrow keys move through the suggestions while those are on show, and otherwise through the history. */
type Mode = { kind: 'quiet' } | { kind: 'suggesting'; at: number } | { kind: 'recalling'; at: number; draft: string };

const QUIET: Mode = { kind: 'quiet' };
const NONE_CHOSEN: Mode = { kind: 'suggesting', at: -1 };

export function LineInput({ catalog, history, line, onChange, describedBy }: LineInputProps): ReactNode {
  const id = useId();
  const [mode, setMode] = useState(QUIET);
  const suggesting = mode.kind === 'suggesting';
  const suggestions = useMemo(() => (suggesting ? suggest(catalog, line) : []), [suggesting, catalog, line]);
  const open = suggestions.length > 0;
  const active = suggesting ? mode.at : -1;

  const change = (next: string, nextMode: Mode): void => {
    setMode(nextMode);
    onChange(next);
  };
  const take = ({ line: next }: Suggestion): void => change(next, /[ =]$/.test(next) ? NONE_CHOSEN : QUIET);

  const step = (down: boolean): void => {
    if (open) {
      const at = down ? (active + 1) % suggestions.length : (active < 1 ? suggestions.length : active) - 1;
      setMode({ kind: 'suggesting', at });
      document.getElementById(`${id}-${at}`)?.scrollIntoView({ block: 'nearest' });
      return;
    }
    const { at, draft } = mode.kind === 'recalling' ? mode : { at: -1, draft: line };
    const to = Math.max(-1, Math.min(history.length - 1, at + (down ? -1 : 1)));
    change(history[to] ?? draft, { kind: 'recalling', at: to, draft });
  };

  const pressed = (event: KeyboardEvent): void => {
    const { key, shiftKey } = event;
    // Enter takes only a suggestion that was chosen, and taking one never sends it.
    const taken = suggestions[key === 'Tab' && !shiftKey ? Math.max(0, active) : key === 'Enter' ? active : -1];
    if (taken) take(taken);
    else if (key === 'ArrowDown' || key === 'ArrowUp') step(key === 'ArrowDown');
    else if (key === 'Escape') change(open ? line : '', QUIET);
    else {
      if (key === 'Enter') setMode(QUIET);
      return;
    }
    event.preventDefault();
  };

  return (
    <>
      <TextInput
        className="mono"
        role="combobox"
        aria-label="Command"
        aria-autocomplete="list"
        aria-expanded={open}
        aria-controls={id}
        aria-activedescendant={open && active >= 0 ? `${id}-${active}` : undefined}
        aria-describedby={describedBy}
        placeholder="Type a command, or what you want to know"
        maxLength={4096}
        value={line}
        onChange={(typed) => change(straighten(typed), NONE_CHOSEN)}
        onKeyDown={pressed}
        onBlur={() => setMode(QUIET)}
      />
      <div id={id} className="menu suggestions" role="listbox" aria-label="Suggestions" tabIndex={-1} hidden={!open}>
        {suggestions.map((suggestion, at) => (
          <div
            key={suggestion.line}
            id={`${id}-${at}`}
            role="option"
            tabIndex={-1}
            aria-selected={at === active}
            onMouseDown={(event) => {
              event.preventDefault();
              take(suggestion);
            }}
          >
            <code>{suggestion.label}</code> <span className="muted clip grow">{suggestion.meaning}</span>{' '}
            <RiskMark risk={suggestion.risk} />
            {at === Math.max(0, active) && <kbd aria-hidden>Tab</kbd>}
          </div>
        ))}
      </div>
    </>
  );
}
