import { useState } from 'react';
import { z } from 'zod';
import type { Catalog } from '#shared/catalog/types';
import { useStatus } from '../state/connection';
import { preference } from '../state/preferences';
import { isStorable, remembered } from './history';

/** By device family. */
const stored = preference('commands.history', z.record(z.string(), z.array(z.string())), {});

/** The lines sent from the bar, newest first, and the way to add one. */
export function useLineHistory(catalog: Catalog): [readonly string[], (line: string) => void] {
  const family = useStatus(({ device }) => device ?? '');
  const [lines, setLines] = useState(() => stored.get()[family] ?? []);
  const remember = (line: string): void => {
    setLines(remembered(catalog, lines, line));
    if (!isStorable(catalog, line)) return;
    stored.change((all) => ({ ...all, [family]: remembered(catalog, all[family] ?? [], line) }));
  };
  return [lines, remember];
}
