import { useSyncExternalStore } from 'react';
import { z } from 'zod';
import { preference } from './preferences';

export type Theme = 'light' | 'dark';

export const themeChoice = preference('theme', z.enum(['system', 'light', 'dark']), 'system');

const page = document.documentElement;

function currentTheme(): Theme {
  return page.dataset.theme === 'dark' ? 'dark' : 'light';
}

function watchTheme(changed: () => void): () => void {
  const observer = new MutationObserver(changed);
  observer.observe(page, { attributeFilter: ['data-theme'] });
  return () => observer.disconnect();
}

/** For whatever paints on a canvas. When it changes, `token` already gives the new colours. */
export function useTheme(): Theme {
  return useSyncExternalStore(watchTheme, currentTheme);
}

/** The value of one of ui/tokens.css: `token('--accent')`. */
export function token(name: `--${string}`): string {
  return getComputedStyle(page).getPropertyValue(name).trim();
}
