import type { PaletteCommand } from '../feature';
import { showReportOf, showVisit, visitOf } from './showing';

/** What can be done with the visit of an open connection, from the header and from the palette alike. */
export function liveOperations(connection: string): Omit<PaletteCommand, 'group'>[] {
  return [
    {
      label: 'Add a note…',
      shortcuts: ['Alt+Shift+O'],
      run: async () => (await import('./operations')).addNote(await visitOf(connection)),
    },
    { label: 'Make the report…', keywords: 'certificate sign print', run: () => showReportOf(connection) },
    {
      label: 'Compare with another visit…',
      run: async () => (await import('./compare-dialog')).showComparison(await visitOf(connection)),
    },
    { label: 'Replay this visit so far', run: async () => showVisit(await visitOf(connection)) },
    {
      label: 'Export this visit as a zip',
      run: async () => (await import('./operations')).exportVisit(await visitOf(connection)),
    },
  ];
}
