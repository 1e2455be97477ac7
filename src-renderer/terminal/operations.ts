// What can be done in a connection's terminal, from its menu, its keys and the palette alike.
import { terminalApi } from '#shared/api/terminal';
import type { ConnectionStatus } from '#shared/model/connection';
import { badInput } from '#shared/problem';
import { STANDARD_BAUDS } from '#shared/profile';
import { terminalSettingsOf } from '#shared/terminal';
import type { PaletteCommand } from '../feature';
import { api } from '../state/api';
import { showConsoleView } from '../state/view';
import type { MenuItem } from '../ui/menu';
import { toast } from '../ui/toast';
import { copySelection, readClipboard } from './clipboard';
import { highlighting } from './highlights';
import type { Screen } from './screen';
import { FONT_SIZES, fontSize, growFont, platform, screens } from './screens';
import { startTextLog, stopTextLog, useTextLogs } from './text-log';

export type Operation = MenuItem & Pick<PaletteCommand, 'shortcuts' | 'passive'>;

const CLIPBOARD_KEYS = {
  mac: { copy: ['Mod+C'], paste: ['Mod+V'] },
  windows: { copy: ['Ctrl+C', 'Ctrl+Insert'], paste: ['Ctrl+V', 'Shift+Insert'] },
  linux: { copy: ['Ctrl+Shift+C'], paste: ['Ctrl+Shift+V', 'Shift+Insert'] },
}[platform];

/** Brings the terminal to the front first. */
function onScreen(connection: string, work: (screen: Screen) => unknown): () => unknown {
  return () => {
    showConsoleView(connection, 'terminal');
    const screen = screens.get(connection);
    return screen && work(screen);
  };
}

export function findIn(connection: string): unknown {
  return onScreen(connection, (screen) => requestAnimationFrame(() => screen.findAsked.emit()))();
}

function copy(screen: Screen): Promise<void> {
  if (!screen.terminal.hasSelection()) throw badInput('Nothing is selected.', 'Drag over the text first.');
  return copySelection(screen);
}

export function sendingOperations({ id, link }: ConnectionStatus): Operation[] {
  const disabled = link.kind !== 'open';
  const logging = useTextLogs.getState()[id];
  return [
    { label: 'Copy', shortcuts: CLIPBOARD_KEYS.copy, passive: true, run: onScreen(id, copy) },
    {
      label: 'Paste',
      shortcuts: CLIPBOARD_KEYS.paste,
      passive: true,
      disabled,
      run: onScreen(id, async () => (await import('./sending')).paste(id, await readClipboard())),
    },
    { label: 'Select all', run: onScreen(id, ({ terminal }) => terminal.selectAll()) },
    {
      label: 'Send a file as typed…',
      divided: true,
      disabled,
      run: onScreen(id, async () => (await import('./sending')).sendFile(id)),
    },
    {
      label: 'Send a file by X, Y or ZMODEM…',
      disabled,
      run: async () => (await import('../transfer/transfer-dialog')).askTransfer(id, 'receiver'),
    },
    {
      label: 'Receive files by X, Y or ZMODEM…',
      disabled,
      run: async () => (await import('../transfer/transfer-dialog')).askTransfer(id, 'sender'),
    },
    {
      label: 'Run a script…',
      shortcuts: ['Alt+Shift+S'],
      disabled,
      run: onScreen(id, async () => (await import('./script-dialog')).openScript(id)),
    },
    { label: 'Macros…', shortcuts: ['Alt+Shift+M'], run: async () => (await import('./macro-dialog')).editMacros(id) },
    logging
      ? { label: 'Stop the text log and save it…', shortcuts: ['Alt+Shift+L'], run: () => stopTextLog(id) }
      : { label: 'Start a text log', shortcuts: ['Alt+Shift+L'], run: () => startTextLog(id) },
  ];
}

export function displayOperations({ id, profile }: ConnectionStatus): Operation[] {
  const now = terminalSettingsOf(profile);
  const toggle = (name: 'timestamps' | 'localEcho'): Pick<MenuItem, 'checked' | 'run'> => ({
    checked: now[name],
    run: () => api(terminalApi.configure, { connection: id, settings: { [name]: !now[name] } }),
  });
  return [
    { label: 'Timestamps', divided: true, shortcuts: ['Alt+Shift+T'], ...toggle('timestamps') },
    { label: 'Local echo', ...toggle('localEcho') },
    { label: 'Highlighting', checked: highlighting.get(), run: () => highlighting.set(!highlighting.get()) },
    { label: 'Highlight rules…', run: async () => (await import('./rules-dialog')).editRules() },
    {
      label: 'Tell me when text appears…',
      run: async () => (await import('./rules-dialog')).watchFor(screens.get(id)?.terminal.getSelection() ?? ''),
    },
    { label: 'Larger text', shortcuts: ['Mod+=', 'Mod++'], run: () => growFont(1) },
    { label: 'Smaller text', shortcuts: ['Mod+-'], run: () => growFont(-1) },
    { label: 'Usual text size', shortcuts: ['Mod+0'], run: () => fontSize.set(FONT_SIZES.usual) },
    { label: 'Clear the terminal', divided: true, run: onScreen(id, ({ terminal }) => terminal.clear()) },
    { label: 'Repair a garbled screen', run: onScreen(id, (screen) => screen.repair()) },
    { label: 'Terminal settings…', run: async () => (await import('./settings')).editTerminalSettings(id) },
  ];
}

export async function sendBreak(connection: string): Promise<void> {
  await api(terminalApi.sendBreak, { connection });
  toast('Break sent.');
}

export function rateOperations({ id: connection, line }: ConnectionStatus): Operation[] {
  return [
    ...STANDARD_BAUDS.map((baud) => ({
      label: `${baud} baud`,
      checked: baud === line?.baud,
      run: () => api(terminalApi.setLine, { connection, line: { baud } }),
    })),
    { label: 'Line settings…', divided: true, run: async () => (await import('./settings')).editLine(connection) },
  ];
}

export function signalOperations({ id: connection }: ConnectionStatus): Operation[] {
  const levels = (['dtr', 'rts'] as const).flatMap((name) =>
    [true, false].map((on) => ({
      label: `${on ? 'Raise' : 'Drop'} ${name.toUpperCase()}`,
      run: () => api(terminalApi.setSignal, { connection, name, on }),
    })),
  );
  return [{ label: 'Send a break', shortcuts: ['Alt+Shift+B'], run: () => sendBreak(connection) }, ...levels];
}
