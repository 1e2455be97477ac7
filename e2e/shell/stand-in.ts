// As much of Electron as the shell uses, recording what is asked of it.
import { EventEmitter } from 'node:events';
import { tmpdir } from 'node:os';
import { vi } from 'vitest';

export function standInElectron({ firstInstance = true, downloads = '' } = {}) {
  const windows = [];
  const emitter = (members) => Object.assign(new EventEmitter(), members);
  const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));

  class BrowserWindow extends EventEmitter {
    webContents = emitter({
      ipc: new EventEmitter(),
      mainFrame: { origin: '' },
      zoomLevel: 0,
      getZoomLevel: () => this.webContents.zoomLevel,
      setZoomLevel: (zoomLevel) => Object.assign(this.webContents, { zoomLevel }),
      /** The page that its session serves, behind a PDF's first bytes. */
      printToPDF: vi.fn(async () => Buffer.from(`%PDF-${this.page}`)),
      ...spies('setWindowOpenHandler', 'reload'),
    });

    constructor(readonly options) {
      super();
      windows.push(Object.assign(this, spies('hide', 'focus', 'restore', 'isMinimized', 'destroy')));
    }

    async loadURL(url) {
      this.url = url;
      const serve = this.options.webPreferences.session?.protocol.handle.mock.lastCall[1];
      this.webContents.mainFrame.origin = /^\w+:\/\/[^/]+/.exec(url)?.[0];
      this.page = await serve?.({ url }).text();
    }
  }

  const paths = { downloads, userData: tmpdir() };
  const popups = [];
  const createSession = () => ({
    protocol: spies('handle', 'unhandle'),
    webRequest: spies('onBeforeRequest'),
    ...spies('setPermissionCheckHandler', 'setPermissionRequestHandler', 'setSpellCheckerEnabled'),
  });
  const electron = {
    app: emitter({
      requestSingleInstanceLock: () => firstInstance,
      whenReady: async () => {},
      getPath: (name) => paths[name],
      setPath: (name, path) => Object.assign(paths, { [name]: path }),
      ...spies('quit', 'exit'),
    }),
    BrowserWindow,
    dialog: spies('showMessageBox', 'showSaveDialog'),
    Menu: { buildFromTemplate: (template) => ({ popup: () => popups.push(template) }), ...spies('setApplicationMenu') },
    nativeTheme: {},
    powerMonitor: new EventEmitter(),
    powerSaveBlocker: { start: vi.fn(() => 7), stop: vi.fn() },
    protocol: spies('registerSchemesAsPrivileged'),
    session: { defaultSession: createSession(), fromPartition: createSession },
    shell: spies('showItemInFolder'),
  };
  return { electron, windows, popups };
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
