import { fileURLToPath } from 'node:url';
import { app, BrowserWindow } from 'electron';
import { createConsole } from '../../console/console';
import { systemClock } from '../../links/system-clock';
import { aboutHost } from '../about';

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

void app.whenReady().then(() => {
  const console = createConsole({ clock: systemClock, about: aboutHost('electron') });
  const webPreferences = { preload: beside('../preload/preload.cjs'), sandbox: true, contextIsolation: true };
  const { webContents } = new BrowserWindow({ width: 1366, height: 768, webPreferences });
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  console.serve({
    post: (message) => webContents.send('craftport', message),
    listen(onMessage, onClose) {
      webContents.ipc.on('craftport', (_event, call) => onMessage(call));
      webContents.on('did-navigate', onClose).on('destroyed', onClose);
    },
  });
  app.on('window-all-closed', () => void console.close().then(() => app.quit()));
  void webContents.loadFile(beside('../renderer/index.html'));
});
