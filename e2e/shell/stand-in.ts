// As much of Electron as the shell uses, recording what is asked of it.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

export function standInElectron({ firstInstance = true } = {}) {
  const windows = [];
  const emitter = (members) => Object.assign(new EventEmitter(), members);
  const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));

  class BrowserWindow extends EventEmitter {
    webContents = emitter({
      ipc: new EventEmitter(),
      mainFrame: { origin: '' },
      ...spies('setWindowOpenHandler', 'reload'),
    });

    constructor(readonly options) {
      super();
      windows.push(Object.assign(this, spies('hide', 'focus', 'restore', 'isMinimized')));
    }

    async loadURL(url) {
      this.url = url;
      this.webContents.mainFrame.origin = /^\w+:\/\/[^/]+/.exec(url)?.[0];
    }
  }

  const defaultSession = {
    protocol: spies('handle'),
    webRequest: spies('onBeforeRequest'),
    ...spies('setPermissionCheckHandler', 'setPermissionRequestHandler', 'setSpellCheckerEnabled'),
  };
  const electron = {
    app: emitter({
      requestSingleInstanceLock: () => firstInstance,
      whenReady: async () => {},
      ...spies('setPath', 'quit', 'exit'),
    }),
    BrowserWindow,
    dialog: spies('showMessageBox'),
    Menu: { buildFromTemplate: (template) => template, ...spies('setApplicationMenu') },
    nativeTheme: {},
    powerMonitor: new EventEmitter(),
    powerSaveBlocker: { start: vi.fn(() => 7), stop: vi.fn() },
    protocol: spies('registerSchemesAsPrivileged'),
    session: { defaultSession },
  };
  return { electron, windows };
}

/** What the main process makes of a port that a page has sent. */
export function mainSideOf(port) {
  const main = Object.assign(new EventEmitter(), {
    postMessage: (message) => port.postMessage(message),
    start: () => port.on('message', (data) => main.emit('message', { data })),
    close: vi.fn(() => port.close()),
  });
  port.on('close', () => main.emit('close'));
  return main;
}
