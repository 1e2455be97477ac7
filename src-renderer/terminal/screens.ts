// What menus and shortcuts reach of a connection's terminal, without loading xterm themselves.
import { z } from 'zod';
import type { ConnectionStatus } from '#shared/model/connection';
import { cancelled } from '#shared/problem';
import { useConsole } from '../state/console';
import { preference } from '../state/preferences';
import type { Screen } from './screen';

export const screens = new Map<string, Screen>();

/** As it is now. What outlives its connection, such as a dialog, ends as cancelled. */
export function statusOf(connection: string): ConnectionStatus {
  const status = useConsole.getState().connections.find(({ id }) => id === connection);
  if (!status) throw cancelled();
  return status;
}

export const FONT_SIZES = { least: 9, usual: 13, most: 32 };
export const fontSize = preference(
  'terminal.fontSize',
  z.int().min(FONT_SIZES.least).max(FONT_SIZES.most),
  FONT_SIZES.usual,
);

export function growFont(pixels: number): void {
  fontSize.set(Math.min(FONT_SIZES.most, Math.max(FONT_SIZES.least, fontSize.get() + pixels)));
}

export const platform = /^Mac/.test(navigator.platform) ? 'mac' : /^Win/.test(navigator.platform) ? 'windows' : 'linux';
