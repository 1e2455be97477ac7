import { type BrowserWindow, Menu } from 'electron';
import type { Desktop } from '../../console/desktop';

/**
 * On macOS the clipboard keys work only through a menu. Elsewhere they work without one, and a menu's Ctrl+R, Ctrl+W
 * and Alt would take keys that belong to the device.
 */
export function installMenu(desktop: Desktop): void {
  const view: Electron.MenuItemConstructorOptions = {
    label: 'View',
    submenu: [
      { role: 'reload' },
      { type: 'separator' },
      // Not Electron's roles, whose keys size the terminal's text.
      { label: 'Zoom In', click: () => desktop.zoom(1) },
      { label: 'Zoom Out', click: () => desktop.zoom(-1) },
      { label: 'Actual Size', click: () => desktop.zoom(0) },
      { type: 'separator' },
      { role: 'togglefullscreen' },
    ],
  };
  const template: Electron.MenuItemConstructorOptions[] = [
    { role: 'appMenu' },
    { role: 'editMenu' },
    view,
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(process.platform === 'darwin' ? Menu.buildFromTemplate(template) : null);
}

/** Electron has none of its own. In the terminal, Paste raises the same event as the keys, so its guard still asks. */
export function installContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText, editFlags }) => {
    const editing: Electron.MenuItemConstructorOptions[] = [
      { role: 'cut', enabled: editFlags.canCut },
      { role: 'copy', enabled: editFlags.canCopy },
      { role: 'paste', enabled: editFlags.canPaste },
      { type: 'separator' },
      { role: 'selectAll', enabled: editFlags.canSelectAll },
    ];
    if (!isEditable && !selectionText) return;
    Menu.buildFromTemplate(isEditable ? editing : [{ role: 'copy' }]).popup({ window });
  });
}
