import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { homeWith, RECTIFIER } from '#main/testing/device-files';
import { median, report, timeMs } from '../support/figures';
import { BIN } from '../support/processes';

const FILES = 500;

test(`start-up with ${FILES} device files`, async () => {
  const files = Array.from({ length: FILES }, (_, at) => [
    `devices/psu-${at}.yaml`,
    RECTIFIER.replace('name: rectifier', `name: psu-${at}`).replace('PSU> ', `PSU${at}> `),
  ]);
  const [full, empty] = [homeWith(Object.fromEntries(files)), homeWith({})];
  const run = (home: string, ...args: string[]): string =>
    execFileSync(process.execPath, [BIN, ...args, '--json'], {
      env: { ...process.env, CRAFTPORT_HOME: home },
      encoding: 'utf8',
    });
  // Listing needs every file, as the window's first screen and detection do. Other commands look at none.
  const listMs = (home: string): Promise<number> => timeMs(() => run(home, 'devices', 'list'));
  const firstMs = await listMs(full);
  const usable = JSON.parse(run(full, 'devices', 'list')).filter(({ path, mistakes }) => path && !mistakes.length);
  expect(usable).toHaveLength(FILES);

  const [many, none]: [number[], number[]] = [[], []];
  while (many.length < 11) {
    many.push(await listMs(full));
    none.push(await listMs(empty));
  }
  report({
    name: `Start-up to a list of all devices, with ${FILES} device files`,
    measured: `${median(many).toFixed(0)} ms; ${firstMs.toFixed(0)} ms the first time after they were copied in`,
    baseline: `${median(none).toFixed(0)} ms with none`,
    value: median(many) / median(none),
    unit: '×',
    target: { atMost: 1.1 },
  });
});
