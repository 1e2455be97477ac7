import { Menu } from 'electron';

/**
 * On macOS the clipboard keys work only through a menu. Elsewhere they work without one, and a menu's Ctrl+R, Ctrl+W
 * and Alt would take keys that belong to the device.
 */
export function installMenu(): void {
  const view: Electron.MenuItemConstructorOptions = {
    label: 'View',
    submenu: [{ role: 'reload' }, { role: 'togglefullscreen' }],
  };
  const template: Electron.MenuItemConstructorOptions[] = [
    { role: 'appMenu' },
    { role: 'editMenu' },
    view,
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(process.platform === 'darwin' ? Menu.buildFromTemplate(template) : null);
}
