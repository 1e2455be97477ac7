import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport } from '../support/cli';

test('parse reads saved output with a template, or with a folder of them', async () => {
  const folder = scratchFolder();
  const file = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const template = file(
    'fans.textfsm',
    '\ufeffValue FAN (\\S+)\r\nValue RPM (\\d+)\r\n\r\nStart\r\n  ^Fan $FAN $RPM -> Record\r\n',
  );
  const output = file('fans.txt', 'Fan =A 900\r\nFan B 0\r\n');
  file('index', 'Template, Platform, Command\nfans.textfsm, acme, sh[[ow]] fans\n');

  expect((await craftport(['parse', template, output, '--json'])).json).toEqual([
    { fan: '=A', rpm: '900' },
    { fan: 'B', rpm: '0' },
  ]);
  const sheet = await craftport(['parse', folder, output, '--platform', 'acme', '--command', 'sh  fans', '--csv']);
  expect(sheet.stdout).toContain(`fan,rpm\r\n"'=A",900\r\nB,0\r\n`);
  expect(await craftport(['parse', output, template])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('fans.txt, line 1'),
  });
});
