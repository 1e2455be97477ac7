import './terminal.css';
import { lazy } from 'react';
import { macrosFor } from '#shared/macros';
import type { ConnectionStatus } from '#shared/model/connection';
import type { Feature, PaletteCommand } from '../feature';
import { lazyView } from '../ui/lazy-view';
import { useMacros } from './macros';
import {
  displayOperations,
  findIn,
  type Operation,
  rateOperations,
  sendingOperations,
  signalOperations,
} from './operations';
import { Sightings, TogetherStrip } from './strips';

const TerminalFields = lazy(async () => ({ default: (await import('./settings')).TerminalFields }));

const hasLine = ({ link, line }: ConnectionStatus): boolean => link.kind === 'open' && line !== null;

function inGroup(group: string, operations: readonly Operation[]): PaletteCommand[] {
  return operations.filter(({ disabled }) => !disabled).map((operation) => ({ ...operation, group }));
}

function commandsOf(status: ConnectionStatus): PaletteCommand[] {
  const find = { label: 'Search the terminal', shortcuts: ['Mod+Shift+F', 'Mod+F'], run: () => findIn(status.id) };
  const macros = macrosFor(useMacros.getState(), status.device).map((macro) => ({
    label: macro.name,
    shortcuts: macro.key ? [macro.key] : [],
    run: async () => (await import('./macro-bar')).runMacro(status.id, macro),
  }));
  return [
    ...inGroup('Terminal', [find, ...sendingOperations(status), ...displayOperations(status)]),
    ...inGroup('Serial line', hasLine(status) ? [...signalOperations(status), ...rateOperations(status)] : []),
    ...inGroup('Macro', macros),
  ];
}

export default {
  consoleViews: [
    {
      name: 'terminal',
      label: 'Terminal',
      order: 10,
      keepMounted: true,
      view: lazyView(() => import('./terminal-view'), 'TerminalView'),
    },
    { name: 'hex', label: 'Hex', order: 30, view: lazyView(() => import('./hex-view'), 'HexView') },
  ],
  consoleTools: [{ name: 'terminal', order: 50, view: lazyView(() => import('./tools'), 'TerminalTools') }],
  underTerminal: [{ name: 'macros', order: 10, view: lazyView(() => import('./macro-bar'), 'MacroBar') }],
  statusItems: [
    {
      name: 'line',
      order: 90,
      shown: ({ status }) => hasLine(status),
      view: lazyView(() => import('./line-controls'), 'LineControls'),
    },
  ],
  strips: [
    { name: 'together', order: 10, view: TogetherStrip },
    { name: 'sightings', order: 20, view: Sightings },
  ],
  profileFields: [{ name: 'terminal', order: 50, view: TerminalFields }],
  commands: (scope) => (scope ? commandsOf(scope.status) : []),
} satisfies Feature;
