import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TemplateFolder } from '#main/records/template-folder';
import { report, timeMs } from '../support/figures';
import { CHECKOUT, samples, TEMPLATES, WITHOUT_CHECKOUT } from '../support/ntc-templates';

/** Times itself, so that Python's start-up is not counted. */
const PYTHON = `
import json, sys, time
from textfsm import clitable
folder, samples = json.load(sys.stdin)
start, count = time.perf_counter(), 0
table = clitable.CliTable('index', folder)
for sample in samples:
    table.ParseCmd(open(sample['path'], encoding='utf-8').read(), {'Platform': sample['platform'], 'Command': sample['command']})
    count += table.size
print(json.dumps([(time.perf_counter() - start) * 1000, count]))
`;

test('TextFSM over the ntc-templates corpus', async ({ skip }) => {
  skip(!CHECKOUT, WITHOUT_CHECKOUT);
  const all = samples();
  let count = 0;
  const oursMs = await timeMs(async () => {
    const folder = await TemplateFolder.open(TEMPLATES);
    for (const { platform, command, path } of all)
      count += (await folder.parse(platform, command, readFileSync(path, 'utf8'))).length;
  });
  // Debian's python3-textfsm is installed for the system's own Python.
  const printed = execFileSync('/usr/bin/python3', ['-c', PYTHON], {
    input: JSON.stringify([TEMPLATES, all]),
    encoding: 'utf8',
  });
  const [theirsMs, theirCount] = JSON.parse(printed);
  expect(count).toBe(theirCount);
  report({
    name: `TextFSM over ${all.length} samples of ntc-templates`,
    measured: `${(oursMs / 1000).toFixed(1)} s`,
    baseline: `${(theirsMs / 1000).toFixed(1)} s for Python's textfsm`,
    value: oursMs / theirsMs,
    unit: '×',
    target: { atMost: 1 },
  });
});
