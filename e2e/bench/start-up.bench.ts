import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { median, report, timeMs } from '../support/figures';
import { BIN } from '../support/processes';

test('craftport --version', async () => {
  const node = (...args: string[]): string => execFileSync(process.execPath, args, { encoding: 'utf8' });
  expect(node(BIN, '--version')).toBe(`${version}\n`);
  const [ours, bare]: [number[], number[]] = [[], []];
  while (ours.length < 31) {
    ours.push(await timeMs(() => node(BIN, '--version')));
    bare.push(await timeMs(() => node('-e', '')));
  }
  report({
    name: '`craftport --version`',
    measured: `${median(ours).toFixed(0)} ms`,
    baseline: `${median(bare).toFixed(0)} ms for Node with an empty script`,
    value: median(ours) / median(bare),
    unit: '×',
    target: { atMost: 2 },
  });
});
