// A Wine prefix that passes for Windows 10, with Craftport in it and two COM ports that tests plug ptys into.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from '../steps.mjs';
import { cached, condaNode, requireProgram } from './cache.mjs';

const PORTS = ['COM12', 'COM104'];
const INSTALLED_IN = 'Outils de Zoë';

/** @param {string} prefix @returns {NodeJS.ProcessEnv} */
const settingsFor = (prefix) => ({
  WINEPREFIX: prefix,
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  // Wine spells file names in the locale's encoding.
  LC_ALL: 'C.UTF-8',
});

/** Debian's Wine finds its server through TMPDIR. @param {string} prefix @returns {NodeJS.ProcessEnv} */
const environmentOf = (prefix) => ({ ...process.env, ...settingsFor(prefix), TMPDIR: undefined });

/** Wine's services outlive it, and would hold a pipe open. @param {string} prefix @param {string[]} command */
function inPrefix(prefix, [program = '', ...args]) {
  execFileSync(program, args, { env: environmentOf(prefix), stdio: 'ignore' });
}

/** Ends the processes of this prefix alone. @param {string} prefix */
function shutDown(prefix) {
  for (const flag of ['--kill', '--wait']) run(['wineserver', flag], { env: environmentOf(prefix) });
}

/** @param {string} prefix */
function createPrefix(prefix) {
  inPrefix(prefix, ['wine', 'winecfg', '-v', 'win10']);
  for (const port of PORTS)
    inPrefix(prefix, ['wine', 'reg', 'add', 'HKLM\\Software\\Wine\\Ports', '/v', port, '/d', '/unplugged', '/f']);
  shutDown(prefix);
}

/**
 * @template T
 * @param {number} nodeVersion
 * @param {(env: NodeJS.ProcessEnv) => T} use given what e2e/support/wine.ts reads
 * @returns {T}
 */
export function withWine(nodeVersion, use) {
  requireProgram('wine', ['wine', 'wine64']);
  const node = condaNode(nodeVersion, 'win');
  const prefix = cached('wine', createPrefix);
  const folder = join(prefix, 'drive_c', INSTALLED_IN);
  shutDown(prefix);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  symlinkSync(ROOT, join(folder, 'Craftport'));
  try {
    // It outlasts the gaps between tests, and ends by itself if this run is cut off.
    inPrefix(prefix, ['wineserver', '--persistent=600']);
    inPrefix(prefix, ['wine', 'wineboot']);
    // Wine has just linked COM1 and the like to this computer's own ports, which no test may reach.
    const devices = join(prefix, 'dosdevices');
    for (const name of readdirSync(devices)) if (/^(com|lpt)\d/.test(name)) rmSync(join(devices, name));
    return use({
      ...settingsFor(prefix),
      CRAFTPORT_WINE_NODE: node,
      CRAFTPORT_WINE_ROOT: `C:\\${INSTALLED_IN}\\Craftport`,
    });
  } finally {
    shutDown(prefix);
  }
}
