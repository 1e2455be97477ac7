import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, type BrowserWindow, dialog, powerMonitor, powerSaveBlocker, session } from 'electron';
import { type Console, createConsole } from '../../console/console';
import { whyUnwritable } from '../../disk';
import { systemClock } from '../../links/system-clock';
import { aboutHost } from '../about';
import { stayAwakeDuring } from '../stay-awake';
import { surviveBugs } from '../survive';
import { electronDesktop } from './desktop';
import { installContextMenu, installMenu } from './menu';
import { registerScheme, servePages } from './pages';
import { openWindow } from './window';

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function start(): void {
  // Electron knows where Windows has moved the folder to.
  process.env.CRAFTPORT_DOWNLOADS ||= downloadsOfSystem();
  const desktop = electronDesktop(() => window);
  const console = createConsole({ clock: systemClock, about: aboutHost('electron'), desktop });
  surviveBugs(console.log);
  installMenu(desktop);
  servePages(session.defaultSession, beside('../renderer'));
  const window: BrowserWindow = openWindow(console, beside('../preload/preload.cjs'));
  installContextMenu(window);
  window.webContents.on('zoom-changed', (_event, direction) => desktop.zoom(direction === 'in' ? 1 : -1));
  app.on('render-process-gone', (_event, _contents, { reason }) => console.log.note(`The window ended: ${reason}`));
  app.on('child-process-gone', (_event, { type, reason }) => console.log.note(`The ${type} process ended: ${reason}`));
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });

  stayAwakeDuring(console.jobs, () => {
    const blocker = powerSaveBlocker.start('prevent-app-suspension');
    return () => powerSaveBlocker.stop(blocker);
  });
  powerMonitor.on('resume', () => console.connections.woke());
  window.on('query-session-end', (event) => console.jobs.critical.length > 0 && event.preventDefault());
  closeInOrder(window, console);
}

/** Empty where the system names none. */
function downloadsOfSystem(): string {
  try {
    return app.getPath('downloads');
  } catch {
    return '';
  }
}

/** Quitting closes the window first, so this is the one way out: ask, put the devices back, free the ports. */
function closeInOrder(window: BrowserWindow, console: Console): void {
  let closing = false;
  const close = async (): Promise<void> => {
    const [job] = console.jobs.critical;
    if (job) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'warning',
        message: `"${job.title}" has not finished.`,
        detail: 'Closing now may leave the device halfway through.',
        buttons: ['Keep working', 'Close anyway'],
        defaultId: 0,
        cancelId: 0,
      });
      if (response === 0) return;
    }
    window.hide();
    await console.close();
    app.exit(0);
  };
  window.on('close', (event) => {
    event.preventDefault();
    if (closing) return;
    closing = true;
    void close().finally(() => {
      closing = false;
    });
  });
}

// The lock and the window's state belong to a data folder, so two folders are two independent programs.
if (process.env.CRAFTPORT_HOME) app.setPath('userData', join(aboutHost('electron').home, 'window'));
// A lock that a full or read-only disk refuses looks like another copy's, and the program would never open.
if (whyUnwritable(app.getPath('userData')) || app.requestSingleInstanceLock()) {
  registerScheme();
  // Not awaited: Electron does not become ready while its main module is still being evaluated.
  void app.whenReady().then(start);
} else {
  app.quit();
}
