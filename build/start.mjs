// `npm start`: installs what is missing, builds, and opens the console.
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build, installPackages, ROOT, run } from './steps.mjs';

const DOWNLOAD_MS = 180_000;

/** Asking the package for its path downloads the binary, the first time. @returns {string | undefined} */
function findElectron() {
  console.error('Looking for Electron, which is downloaded the first time…');
  const { status, stdout } = spawnSync(process.execPath, ['-p', 'require("electron")'], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: DOWNLOAD_MS,
  });
  return status === 0 ? stdout.trim().split('\n').at(-1) : undefined;
}

/** @returns {string | undefined} why Electron did not show the window */
function tryElectron() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'There is no display for Electron';
  const electron = findElectron();
  if (!electron) return "Electron's binary could not be downloaded";
  return run([electron, ROOT]) ? undefined : 'Electron could not run on this system';
}

const args = process.argv.slice(2);
installPackages();
build();
const reason = args.includes('--browser') ? '' : tryElectron();
if (reason !== undefined) {
  if (reason) console.error(`${reason}, so Craftport opens in the browser instead.`);
  const rest = args.filter((arg) => arg !== '--browser');
  const host = spawn(process.execPath, [join(ROOT, 'out/main/craftport.js'), 'serve', ...rest], { stdio: 'inherit' });
  // Ctrl+C reaches the host by itself.
  process.on('SIGINT', () => {}).on('SIGTERM', () => host.kill());
  host.on('exit', (code) => process.exit(code ?? 1));
}
