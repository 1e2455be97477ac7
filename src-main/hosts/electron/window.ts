import { BrowserWindow, type MessagePortMain, nativeTheme } from 'electron';
import type { Call, Channel, Return } from '#shared/api/contract';
import type { Console } from '../../console/console';
import { isOurs, ORIGIN } from './pages';

export function openWindow(console: Pick<Console, 'serve'>, preload: string): BrowserWindow {
  const window = new BrowserWindow({
    name: 'main',
    windowStatePersistence: true,
    title: 'Craftport',
    width: 1366,
    height: 768,
    minWidth: 900,
    minHeight: 560,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#11161d' : '#f4f6f8',
    webPreferences: { preload, sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  });
  const { webContents } = window;

  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-attach-webview', (event) => event.preventDefault());
  // A reload is a navigation too.
  webContents.on('will-navigate', (event) => event.url === `${ORIGIN}/index.html` || event.preventDefault());
  // The connections live in this process, so a new page finds them as they were.
  webContents.on(
    'render-process-gone',
    (_event, { reason }) => ['crashed', 'oom'].includes(reason) && webContents.reload(),
  );

  webContents.ipc.on('craftport', ({ senderFrame, ports: [port] }) => {
    if (port && senderFrame === webContents.mainFrame && isOurs(senderFrame.origin)) console.serve(channelOf(port));
    else port?.close();
  });

  void window.loadURL(`${ORIGIN}/index.html`);
  return window;
}

function channelOf(port: MessagePortMain): Channel<Return, Call> {
  return {
    post: (message) => port.postMessage(message),
    listen: (onMessage, onClose) =>
      port
        .on('message', ({ data }) => onMessage(data))
        .on('close', onClose)
        .start(),
  };
}
