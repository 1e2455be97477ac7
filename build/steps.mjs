// What the scripts of package.json share. Nothing here may need an installed package.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram, installCommand, PROGRAMS } from './programs.mjs';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = ['shared', 'src-main', 'src-renderer', 'package.json', 'electron.vite.config.ts'];

/** @param {string[]} command @param {import('node:child_process').SpawnSyncOptions} [options] @returns {boolean} */
export function run([program = '', ...args], options) {
  return spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options }).status === 0;
}

/** The command line of an installed package's program. @param {string} name @param {string[]} args @returns {string[]} */
export function tool(name, ...args) {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return [process.execPath, join(folder, typeof bin === 'string' ? bin : Object.values(bin)[0]), ...args];
}

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Installs the packages, unless those of this lock file are there. Works offline after the first time. */
export function installPackages() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    fail(`Craftport needs Node 20.19 or later, and this is ${process.version}.`);
  const lock = join(ROOT, 'package-lock.json');
  const stamp = join(ROOT, 'node_modules', '.craftport-lock');
  const byNpm = join(ROOT, 'node_modules', '.package-lock.json');
  const hash = createHash('sha256').update(readFileSync(lock)).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  const installedSince = existsSync(byNpm) && statSync(byNpm).mtimeMs >= statSync(lock).mtimeMs;
  if (!installedSince || !existsSync(join(ROOT, 'node_modules', 'vite'))) {
    console.error('Installing packages…');
    // npm is a script on Windows, which only a shell can start.
    const installed = run(['npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error'], {
      shell: true,
    });
    if (!installed) fail('The packages could not be installed. That needs the network, once. Connect and try again.');
  }
  writeFileSync(stamp, hash);
}

/** Builds, unless the last build is newer than every source. */
export function build() {
  const changedAt = (/** @type {string} */ path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const within = (/** @type {string} */ path) =>
    statSync(join(ROOT, path)).isDirectory()
      ? readdirSync(join(ROOT, path), { recursive: true }).map((name) => join(path, String(name)))
      : [];
  const builtAt = Math.min(changedAt('out/main/craftport.js'), changedAt('out/renderer/index.html'));
  if (SOURCES.flatMap((path) => [path, ...within(path)]).every((path) => changedAt(path) < builtAt)) return;
  console.error('Building…');
  if (!run(tool('electron-vite', 'build', '--logLevel', 'warn'))) fail('The build failed, for the reason above.');
}

/** Does nothing where it would need a password. @param {string[]} packages */
export function aptInstall(packages) {
  const apt = [...(process.getuid?.() === 0 ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  if (run([...apt, 'update', '-qq'])) run([...apt, 'install', '-y', '-qq', '--no-install-recommends', ...packages]);
}

/** Installs the peer programs where that needs no password, and otherwise says how. */
export function installPrograms() {
  const missing = () => Object.keys(PROGRAMS).filter((program) => !findProgram(program));
  const command = installCommand(missing());
  if (command?.[0] === 'apt-get') {
    aptInstall(missing().map((program) => PROGRAMS[program].apt));
  } else if (command?.[0] === 'brew') {
    run(command);
  }
  if (missing().length === 0) return;
  const cure = installCommand(missing());
  console.error(`Not installed: ${missing().join(', ')}.${cure ? ` To install: ${cure.join(' ')}` : ''}`);
  if (process.env.CI && cure) fail('In CI, a missing program fails the run.');
}
