import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { formatCount } from '#shared/format';
import { token } from '../state/theme';
import { IconButton } from '../ui/button';
import { Checkbox, SearchInput } from '../ui/fields';
import type { Screen } from './screen';

export function FindBar({ screen, onClose }: { screen: Screen; onClose(): void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [wanted, setWanted] = useState({ text: '', caseSensitive: false });
  const [found, setFound] = useState({ resultIndex: -1, resultCount: 0 });

  useEffect(() => {
    const focus = (): void => input.current?.select();
    focus();
    const stopFocusing = screen.findAsked.on(focus);
    const counting = screen.search.onDidChangeResults(setFound);
    return () => {
      stopFocusing();
      counting.dispose();
    };
  }, [screen]);

  const find = (direction: 'findPrevious' | 'findNext', { text, caseSensitive } = wanted): void => {
    const [match, active] = [token('--warning'), token('--accent')];
    screen.search[direction](text, {
      caseSensitive,
      decorations: {
        matchBackground: token('--warning-soft'),
        matchBorder: match,
        matchOverviewRuler: match,
        activeMatchBackground: token('--terminal-selection'),
        activeMatchBorder: active,
        activeMatchColorOverviewRuler: active,
      },
    });
  };
  const change = (changes: Partial<typeof wanted>): void => {
    setWanted({ ...wanted, ...changes });
    screen.search.clearDecorations();
    screen.terminal.clearSelection();
    find('findPrevious', { ...wanted, ...changes });
  };
  const close = (): void => {
    screen.search.clearDecorations();
    screen.terminal.focus();
    onClose();
  };

  const { resultIndex, resultCount } = found;
  const place = resultIndex < 0 ? `${formatCount(resultCount)}+` : `${resultIndex + 1} of ${formatCount(resultCount)}`;
  return (
    <search className="toolbar" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <SearchInput
        ref={input}
        label="Find in the terminal"
        value={wanted.text}
        onChange={(text) => change({ text })}
        onKeyDown={({ key, shiftKey }) => key === 'Enter' && find(shiftKey ? 'findNext' : 'findPrevious')}
      />
      <IconButton small icon={ChevronUp} label="Earlier match" onClick={() => find('findPrevious')} />
      <IconButton small icon={ChevronDown} label="Later match" onClick={() => find('findNext')} />
      <Checkbox
        label="Match case"
        value={wanted.caseSensitive}
        onChange={(caseSensitive) => change({ caseSensitive })}
      />
      <span className="grow muted nowrap" role="status">
        {wanted.text && (resultCount === 0 ? 'No match' : place)}
      </span>
      <IconButton small icon={X} label="Close the search" onClick={close} />
    </search>
  );
}
