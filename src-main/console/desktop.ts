import { dirname } from 'node:path';
import { badInput } from '#shared/problem';
import { downloadsFolder, freePath } from '../records/downloads';

/** What a host can do on this computer. */
export interface Desktop {
  /** Where a file of this name is to be saved. Undefined if the person changes their mind. */
  choosePath(name: string): Promise<string | undefined>;
  showInFolder(path: string): Promise<void>;
  toPdf(page: Uint8Array): Promise<Uint8Array>;
  zoom(step: -1 | 0 | 1): void;
}

/** With no window of our own there is no dialog to show, so a file goes where the browser's own would. */
export const windowlessDesktop: Desktop = {
  choosePath: async (name) => freePath(downloadsFolder(), name),
  async showInFolder(path) {
    const { default: open } = await import('open');
    await open(dirname(path));
  },
  toPdf: () => Promise.reject(badInput('In a browser, a PDF is made by printing.', 'Print, and choose "Save as PDF".')),
  zoom() {
    throw badInput('In a browser, zooming is up to the browser.');
  },
};
