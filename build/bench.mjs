// `npm run bench [-- WORD...]`: runs the benchmarks whose file names hold a word, or all, and prints their figures.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, installPackages, installPrograms, run, tool } from './steps.mjs';

installPackages();
installPrograms();
build();
const folder = mkdtempSync(join(tmpdir(), 'craftport-bench-'));
const file = join(folder, 'figures.jsonl');
writeFileSync(file, '');
const words = process.argv.slice(2);
const options = { env: { ...process.env, CRAFTPORT_FIGURES: file } };
const ran = [
  run(tool('vitest', 'run', '--mode', 'bench', '--passWithNoTests', ...words), options),
  run(tool('@playwright/test', 'test', '--project=bench', '--workers=1', '--pass-with-no-tests', ...words), options),
];

/** @type {import('../e2e/support/figures').Figure[]} */
const figures = readFileSync(file, 'utf8')
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line));
rmSync(folder, { recursive: true });
console.log('\n| Figure | Measured | Baseline | Result | Target | |\n|---|---|---|---|---|---|');
const met = figures.map(({ name, measured, baseline = '', value, unit, target }) => {
  const [sign, limit, holds] =
    'atMost' in target ? ['≤', target.atMost, value <= target.atMost] : ['≥', target.atLeast, value >= target.atLeast];
  const amount = (/** @type {number} */ number) =>
    `${Number(number.toPrecision(3))}${/^[×%]?$/.test(unit) ? '' : ' '}${unit}`;
  console.log(
    `| ${name} | ${measured} | ${baseline} | ${amount(value)} | ${sign} ${amount(limit)} | ${holds ? 'met' : '**missed**'} |`,
  );
  return holds;
});
process.exit([...ran, ...met].every(Boolean) ? 0 : 1);
