import { desktopApi } from '#shared/api/desktop';
import type { Feature } from '../feature';
import { api, IN_ELECTRON } from '../state/api';
import { saveDiagnostics } from './diagnostics';

const zoom = (step: -1 | 0 | 1) => (): Promise<void> => api(desktopApi.zoom, { step });

/** Mod with the same keys sizes the terminal's text alone, and Ctrl with Alt is AltGr on many keyboards. */
const ZOOMING = [
  { label: 'Zoom in', shortcuts: ['Alt+Shift+ArrowUp'], run: zoom(1) },
  { label: 'Zoom out', shortcuts: ['Alt+Shift+ArrowDown'], run: zoom(-1) },
  { label: 'Zoom back to the usual size', shortcuts: ['Alt+Shift+0'], run: zoom(0) },
];

export default {
  commands: () =>
    [...(IN_ELECTRON ? ZOOMING : []), { label: 'Save diagnostics, for a bug report', run: saveDiagnostics }].map(
      (command) => ({ ...command, group: 'Window' }),
    ),
} satisfies Feature;
