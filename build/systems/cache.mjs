// What the other systems are made from: packages of Debian and conda-forge, fetched once.
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { aptInstall, run } from '../steps.mjs';

export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'craftport-systems');

/** A part cannot run on this computer. The message says why, and the cure. */
export class Unavailable extends Error {}

/** @param {string} program @returns {boolean} */
const has = (program) => run(['sh', '-c', 'command -v "$0"', program], { stdio: 'ignore' });

/** @param {string} program @param {string[]} packages Debian's, which hold it */
export function requireProgram(program, packages) {
  if (!has(program) && has('apt-get')) aptInstall(packages);
  if (!has(program)) throw new Unavailable(`needs ${program}: sudo apt-get install ${packages.join(' ')}`);
}

/**
 * A folder of the cache. It gets its name only once it is whole, so a download that was cut off is never taken for one.
 * @param {string} name @param {(folder: string) => void} fill makes the folder @returns {string}
 */
export function cached(name, fill) {
  const [folder, partial] = [join(CACHE, name), join(CACHE, `${name}.partial`)];
  if (existsSync(folder)) return folder;
  console.log(`Setting up ${name}…`);
  mkdirSync(CACHE, { recursive: true });
  rmSync(partial, { recursive: true, force: true });
  fill(partial);
  renameSync(partial, folder);
  return folder;
}

/** @param {number} version @param {'linux' | 'win'} system @returns {string} the program's path */
export function condaNode(version, system) {
  const folder = cached(`node-${version}-${system}`, (prefix) => {
    if (!has('micromamba')) throw new Unavailable('needs micromamba, to fetch Node from conda-forge');
    const from = ['--override-channels', '--channel', 'conda-forge', '--platform', `${system}-64`];
    if (!run(['micromamba', 'create', '--yes', '--quiet', '--prefix', prefix, ...from, `nodejs=${version}`]))
      throw new Unavailable(`Node ${version} could not be fetched from conda-forge, which needs the network once`);
  });
  return join(folder, system === 'win' ? 'node.exe' : 'bin/node');
}
