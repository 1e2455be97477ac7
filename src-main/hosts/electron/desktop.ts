import { dirname, extname } from 'node:path';
import { type BrowserWindow, dialog, shell } from 'electron';
import type { Desktop } from '../../console/desktop';
import { downloadsFolder, freePath } from '../../records/downloads';
import { toPdf } from './pdf';

/** In Chromium's levels, each 1.2 times the last: from 69% to 207%. */
const ZOOM = { step: 0.5, least: -2, most: 4 };

/** `window` is asked for each time, since the console is made before it. */
export function electronDesktop(window: () => BrowserWindow): Desktop {
  let lastFolder: string | undefined;
  return {
    async choosePath(name) {
      const extension = extname(name).slice(1);
      const { canceled, filePath } = await dialog.showSaveDialog(window(), {
        defaultPath: freePath(lastFolder ?? downloadsFolder(), name),
        // Without a filter, Windows drops the extension from a name that is typed over.
        filters: extension ? [{ name: `${extension.toUpperCase()} file`, extensions: [extension] }] : [],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      if (canceled) return undefined;
      lastFolder = dirname(filePath);
      return filePath;
    },
    showInFolder: async (path) => shell.showItemInFolder(path),
    toPdf,
    // Chromium remembers the level for our origin.
    zoom(step) {
      const { webContents } = window();
      const level = step && webContents.getZoomLevel() + step * ZOOM.step;
      webContents.setZoomLevel(Math.min(ZOOM.most, Math.max(ZOOM.least, level)));
    },
  };
}
