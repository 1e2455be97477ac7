// The built main and preload bundles, driven through a stand-in for Electron.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { connectApi } from '#shared/api/client';
import { connectionApi } from '#shared/api/connection';
import { consoleApi } from '#shared/api/console';
import { desktopApi } from '#shared/api/desktop';
import { visitsApi } from '#shared/api/visits';
import { smallDisk } from '../support/disks';
import { ROOT } from '../support/processes';
import { mainSideOf, standInElectron } from './stand-in';

const soon = (check) => vi.waitFor(check, { timeout: 30_000 });
const emitted = (emitter, name, more = {}) => {
  const event = { preventDefault: vi.fn(), ...more };
  emitter.emit(name, event);
  return { prevented: event.preventDefault.mock.calls.length > 0 };
};

async function launch({ home = scratchFolder(), ...options } = {}) {
  const downloads = scratchFolder();
  const { electron, windows, popups } = standInElectron({ ...options, downloads });
  vi.stubEnv('CRAFTPORT_HOME', home);
  vi.stubEnv('CRAFTPORT_DOWNLOADS', undefined);
  vi.doMock('electron', () => electron);
  vi.resetModules();
  const handlers = process.listeners('uncaughtException');
  await import(join(ROOT, JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).main));
  for (const added of process.listeners('uncaughtException'))
    if (!handlers.includes(added)) process.off('uncaughtException', added);
  await Promise.resolve();
  return { ...electron, windows, popups, downloads, window: windows[0] };
}

/** Runs the preload as the sandbox does: a plain script that can require nothing but `electron`. */
function loadPage(window, senderFrame = window.webContents.mainFrame) {
  const page = {};
  const modules = {
    electron: {
      contextBridge: { exposeInMainWorld: (name, value) => Object.assign(page, { [name]: value }) },
      ipcRenderer: {
        postMessage(channel, _message, [port]) {
          page.port = mainSideOf(port);
          window.webContents.ipc.emit(channel, { senderFrame, ports: [page.port] });
        },
      },
    },
  };
  runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), {
    require: (name) => modules[name],
    MessageChannel,
  });
  onTestFinished(() => page.port.close());
  return { ...page, api: connectApi(page.craftport) };
}

test('the window is sandboxed, stays on its own page, and gets only its own files', async () => {
  const { window, session } = await launch();
  const { webContents, options, url } = window;
  expect(options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]({ url })).toEqual({ action: 'deny' });
  expect(emitted(webContents, 'will-navigate', { url: 'https://elsewhere.example/' }).prevented).toBe(true);
  expect(emitted(webContents, 'will-navigate', { url }).prevented).toBe(false);

  const fetched = (address) =>
    session.defaultSession.protocol.handle.mock.calls[0][1]({ url: new URL(address, url).href });
  const page = await (await fetched(url)).text();
  expect(page).toMatch(/script-src 'self';/);
  const script = await fetched(/<script[^>]* src="([^"]+)"/.exec(page)[1]);
  expect([script.status, script.headers.get('content-type')]).toEqual([200, 'text/javascript']);
  for (const outside of ['/..%2fmain/electron.js', '/%2e%2e%5cmain/electron.js', 'app://other/index.html']) {
    expect((await fetched(outside)).status).toBe(404);
  }

  const [allowed] = session.defaultSession.setPermissionCheckHandler.mock.calls[0];
  const asks = [
    ['clipboard-read', url],
    ['media', url],
    ['clipboard-read', 'https://elsewhere.example'],
  ];
  expect(asks.map((ask) => allowed(webContents, ...ask))).toEqual([true, false, false]);
});

test('the page reaches a device, and finds it again after a reload; another frame does not', async () => {
  const { window } = await launch();
  const first = loadPage(window);
  const connection = await first.api(connectionApi.open, { profile: { target: 'sim:axell' }, watch: false });
  await first.api(connectionApi.ready, { connection });
  first.port.close();

  const { api, craftport } = loadPage(window);
  expect(Object.keys(craftport)).toEqual(['post', 'listen']);
  expect(await api(connectionApi.send, { connection, line: 'GET RID' })).toMatchObject({ lines: ['01-01-0334'] });
  expect(await api(consoleApi.about, {})).toMatchObject({ host: 'electron' });
  await api(connectionApi.close, { connection });

  expect(loadPage(window, { origin: window.webContents.mainFrame.origin }).port.close).toHaveBeenCalled();
});

test('during an upgrade the laptop stays awake and closing asks first', async () => {
  const { window, app, dialog, powerSaveBlocker } = await launch();
  const { api } = loadPage(window);
  const connection = await api(connectionApi.open, { profile: { target: 'sim:axell-repeater' }, watch: false });
  await api(connectionApi.ready, { connection });
  const { actions } = await api(connectionApi.survey, { connection });
  const upgrade = actions.find(({ critical, on, unavailable }) => critical && !on && !unavailable);
  await api(connectionApi.act, { connection, action: upgrade.id });
  expect(powerSaveBlocker.start).toHaveBeenCalledOnce();

  dialog.showMessageBox.mockResolvedValueOnce({ response: 0 }).mockResolvedValueOnce({ response: 1 });
  expect(emitted(window, 'close').prevented).toBe(true);
  await api(consoleApi.about, {});
  expect(dialog.showMessageBox).toHaveBeenCalledOnce();
  expect(app.exit).not.toHaveBeenCalled();

  emitted(window, 'close');
  await soon(() => expect(app.exit).toHaveBeenCalledWith(0));
  expect(powerSaveBlocker.stop).toHaveBeenCalledWith(7);
  expect((await api(consoleApi.watch, { since: 0 })).changes.connections).toEqual([]);
});

test('a second launch gives way to the first', async () => {
  const first = await launch();
  first.app.emit('second-instance');
  expect(first.window.focus).toHaveBeenCalled();
  const second = await launch({ firstInstance: false });
  expect(second.app.quit).toHaveBeenCalled();
  expect(second.windows).toEqual([]);
});

test('saving asks where, starting from the last folder, and can show the file; a report saves as a PDF', async () => {
  const { window, windows, dialog, shell, downloads } = await launch();
  const { api } = loadPage(window);
  const [stick, content] = [scratchFolder(), Uint8Array.of(65)];
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
  expect(await api(desktopApi.save, { name: '../a.csv', content })).toBeNull();
  expect(dialog.showSaveDialog.mock.lastCall).toMatchObject([window, { defaultPath: join(downloads, '.._a.csv') }]);
  expect(readdirSync(downloads)).toEqual([]);

  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(stick, 'b.csv') });
  const file = await api(desktopApi.save, { name: 'a.csv', content });
  expect([file.path, readFileSync(file.path, 'utf8')]).toEqual([join(stick, 'b.csv'), 'A']);
  await api(desktopApi.showInFolder, { file });
  expect(shell.showItemInFolder).toHaveBeenCalledWith(file.path);

  const connection = await api(connectionApi.open, { profile: { target: 'sim:cross' }, watch: false });
  await api(connectionApi.ready, { connection });
  await api(connectionApi.close, { connection });
  const [visit] = (await api(visitsApi.list, {})).visits;
  const page = await api(visitsApi.report, { visit: visit.id });
  dialog.showSaveDialog.mockImplementation(async (_window, { defaultPath }) => ({ filePath: defaultPath }));
  const pdf = await api(desktopApi.savePdf, { name: 'report.pdf', page });
  expect(pdf.path).toBe(join(stick, 'report.pdf'));
  expect(readFileSync(pdf.path, 'utf8')).toMatch(/^%PDF-.*<title>Visit report/s);
  const [, printer] = windows;
  expect(printer.options).toMatchObject({ show: false, webPreferences: { javascript: false, sandbox: true } });
  expect(printer.destroy).toHaveBeenCalled();
  const answer = vi.fn();
  const [filter] = printer.options.webPreferences.session.webRequest.onBeforeRequest.mock.lastCall;
  for (const url of [printer.url, 'https://elsewhere.example/', 'file:///a']) filter({ url }, answer);
  expect(answer.mock.calls.map(([{ cancel }]) => cancel)).toEqual([false, true, true]);
});

test('a right click offers what fits, and zoom has limits', async () => {
  const { window, popups } = await launch();
  const { webContents } = window;
  const editFlags = { canCut: false, canCopy: false, canPaste: true, canSelectAll: true };
  for (const at of [{}, { selectionText: '56FR' }, { isEditable: true }])
    webContents.emit('context-menu', {}, { selectionText: '', editFlags, ...at });
  const usable = (items) => items.filter(({ role, enabled = true }) => role && enabled).map(({ role }) => role);
  expect(popups.map(usable)).toEqual([['copy'], ['paste', 'selectAll']]);

  const { api } = loadPage(window);
  await api(desktopApi.zoom, { step: -1 });
  expect(webContents.zoomLevel).toBe(-0.5);
  for (let turn = 0; turn < 30; turn++) webContents.emit('zoom-changed', {}, 'in');
  expect(webContents.zoomLevel).toBe(4);
  await api(desktopApi.zoom, { step: 0 });
  expect(webContents.zoomLevel).toBe(0);
});

test('a crash of the window is in the diagnostics', async () => {
  const { window, app } = await launch();
  app.emit('render-process-gone', {}, window.webContents, { reason: 'oom' });
  expect(await loadPage(window).api(desktopApi.diagnostics, {})).toContain('The window ended: oom');
});

test('a read-only data folder, which refuses the lock, does not keep the window from opening', async (context) => {
  const disk = smallDisk(context);
  disk.lock();
  const { windows, app } = await launch({ home: disk.path, firstInstance: false });
  expect([windows.length, app.quit.mock.calls.length]).toEqual([1, 0]);
});
