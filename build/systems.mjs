// `npm run test:systems [-- WORD...]`: runs the built product on other Node versions, on Windows Node under Wine, and
// in a Linux guest with a USB adapter. A word picks the parts that start with it; one with a slash picks test files.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { findProgram } from './programs.mjs';
import { build, fail, installPackages, installPrograms, run, tool } from './steps.mjs';
import { CACHE, condaNode, Unavailable } from './systems/cache.mjs';
import { guestImage } from './systems/guest-image.mjs';
import { withWine } from './systems/wine.mjs';

const NODE_VERSIONS = [20, 22, 24, 26];
const WINDOWS_NODE_VERSION = 22;
const BROWSER_SPEC = 'e2e/window/visit.spec.ts';

const words = process.argv.slice(2).filter((word) => !word.includes('/'));
const files = process.argv.slice(2).filter((word) => word.includes('/'));

/** @typedef {{ what: string, outcome: 'passed' | 'FAILED' | 'skipped', detail?: string }} Result */
/** @typedef {{ env: NodeJS.ProcessEnv, node?: string }} System */

/** @param {string} what @param {boolean} passed @returns {Result} */
const resultOf = (what, passed) => ({ what, outcome: passed ? 'passed' : 'FAILED' });

/** @param {string} what @param {string} path @param {(paths: string[]) => Result} runTests @returns {Result} */
function ifPicked(what, path, runTests) {
  if (files.length === 0) return runTests([path]);
  const picked = files.flatMap((file) => (path.startsWith(file) ? [path] : file.startsWith(path) ? [file] : []));
  if (picked.length === 0) return { what, outcome: 'skipped', detail: 'not among the files named' };
  return runTests(picked);
}

/** @param {string} what @param {string} path @param {System} system @returns {Result} */
function vitest(what, path, { env, node = process.execPath }) {
  return ifPicked(what, path, (paths) => {
    const report = join(scratch, 'report.json');
    rmSync(report, { force: true });
    const [, ...command] = tool('vitest', 'run', '--mode=systems', ...paths);
    const reporters = ['--reporter=verbose', '--reporter=json', `--outputFile=${report}`];
    const passed = run([node, ...command, ...reporters], { env: { ...process.env, ...awkwardPaths, ...env } });
    return { ...resultOf(paths[0] === path ? what : paths.join(', '), passed), detail: countsIn(report) };
  });
}

/** @param {string} report @returns {string} */
function countsIn(report) {
  if (!existsSync(report)) return 'no test ran';
  const { numPassedTests, numFailedTests, numPendingTests } = JSON.parse(readFileSync(report, 'utf8'));
  const skipped = numPendingTests > 0 ? `, ${numPendingTests} skipped for the reasons above` : '';
  return `${numPassedTests} passed, ${numFailedTests} failed${skipped}`;
}

/** @param {System} system @returns {Result} */
function browserHost({ env, node = process.execPath }) {
  const what = 'the browser host';
  if (!findProgram('chromium')) return { what, outcome: 'skipped', detail: 'needs Chromium' };
  const [, ...command] = tool('@playwright/test', 'test', '--project=window', BROWSER_SPEC);
  return ifPicked(what, BROWSER_SPEC, () =>
    resultOf(what, run([node, ...command], { env: { ...process.env, ...awkwardPaths, ...env } })),
  );
}

/** @param {System} system @returns {Result[]} */
const bothHosts = (system) => [vitest('the command line', 'e2e/cli', system), browserHost(system)];

/** @type {Record<string, () => Result[]>} */
const PARTS = {
  ...Object.fromEntries(
    NODE_VERSIONS.map((version) => [
      `node-${version}`,
      () => {
        const node = condaNode(version, 'linux');
        run([node, '--version']);
        return bothHosts({ node, env: { PATH: `${dirname(node)}${delimiter}${process.env.PATH}` } });
      },
    ]),
  ),
  speed: () => [
    ifPicked('serial speed', 'e2e/bench/node-versions.bench.ts', (paths) => {
      const CRAFTPORT_NODES = NODE_VERSIONS.map((version) => condaNode(version, 'linux')).join(delimiter);
      const bench = [process.execPath, 'build/bench.mjs', ...paths];
      return resultOf('serial speed', run(bench, { env: { ...process.env, CRAFTPORT_NODES } }));
    }),
  ],
  wine: () =>
    withWine(WINDOWS_NODE_VERSION, (env) => [
      vitest('COM ports and paths', 'e2e/systems/wine.test.ts', { env }),
      ...bothHosts({ env }),
    ]),
  guest: () => [vitest('a USB adapter', 'e2e/systems/guest.test.ts', { env: { CRAFTPORT_GUEST: guestImage() } })],
};

/** @param {string} part @returns {Result[]} */
function runPart(part) {
  console.log(`\n=== ${part} ===`);
  try {
    return PARTS[part]();
  } catch (error) {
    if (error instanceof Unavailable) return [{ what: 'all', outcome: 'skipped', detail: error.message }];
    return [{ what: 'setting up', outcome: 'FAILED', detail: String(error) }];
  }
}

const names = Object.keys(PARTS);
const unknown = words.find((word) => !names.some((name) => name.startsWith(word)));
if (unknown) fail(`There is no part "${unknown}". Choose from ${names.join(', ')}, or name test files by their paths.`);
if (process.platform !== 'linux' || process.arch !== 'x64')
  fail('Nothing was run: the other systems are set up on x86-64 Linux only. Here, run "npm test".');

installPackages();
installPrograms();
build();
console.log(`Downloads are kept in ${CACHE}.`);
const scratch = mkdtempSync(join(tmpdir(), 'craftport-'));
/** Every file and data folder of a test is then on a path with spaces and accents. */
const awkwardPaths = { TMPDIR: join(scratch, 'Zoë à Łódź') };
mkdirSync(awkwardPaths.TMPDIR);

const results = names
  .filter((name) => words.length === 0 || words.some((word) => name.startsWith(word)))
  .flatMap((part) => runPart(part).map((result) => ({ part, ...result })));
rmSync(scratch, { recursive: true, force: true });

console.log('');
for (const { part, what, outcome, detail } of results)
  console.log(`${outcome.padEnd(8)}${part.padEnd(9)}${what}${detail ? `: ${detail}` : ''}`);
const outcomes = results.map(({ outcome }) => outcome);
if (outcomes.every((outcome) => outcome === 'skipped')) fail('Nothing was run.');
process.exit(outcomes.includes('FAILED') ? 1 : 0);
