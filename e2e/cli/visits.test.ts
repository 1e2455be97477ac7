import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { capturedText, visitFolders } from '#main/testing/stored-visit';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';
import { BIN, Running, startCraftport } from '../support/processes';

test('a command leaves a visit that can be noted, found, reported, sent on and deleted', async () => {
  const [here, there] = [{ CRAFTPORT_HOME: scratchFolder() }, { CRAFTPORT_HOME: scratchFolder() }];
  const [report, zip] = [join(scratchFolder(), 'report.html'), join(scratchFolder(), 'visit.zip')];
  await craftport(['status', 'sim:cross'], here);
  await craftport(['visits', 'note', 'last', 'Rack', 'is', 'damp'], here);
  expect((await craftport(['visits', 'DAMP'], here)).stdout).toMatch(/^Visit +Site.*\n\d{4}-.*simulated\n$/);
  await craftport(['visits', 'report', 'last', report, '--technician', 'tech01'], here);
  expect(readFileSync(report, 'utf8')).toMatch(/SIMULATED DEVICE.*tech01.*Rack is damp/s);

  await craftport(['visits', 'export', 'last', zip], here);
  const imported = await craftport(['visits', 'import', zip, '--json'], there);
  expect(imported.json).toMatchObject({ device: 'cross', technician: 'tech01', notes: [{ text: 'Rack is damp' }] });
  expect(await craftport(['visits', 'import', report], there)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not a zip file'),
  });
  expect(await craftport(['visits', 'delete', 'last'], there)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--yes'),
  });
  await craftport(['visits', 'delete', 'last', '--yes'], there);
  expect(visitFolders(there.CRAFTPORT_HOME)).toEqual([]);
});

test('a process that is killed in a stream of text leaves a sound visit, marked as cut off', async () => {
  const env = { CRAFTPORT_HOME: scratchFolder() };
  let sent = '';
  const device = createServer((socket) => {
    const timer = setInterval(() => {
      const line = `${sent.length} ${'x'.repeat(500)}\r\n`;
      sent += line;
      socket.write(line);
    }, 2);
    socket.on('error', () => {}).on('close', () => clearInterval(timer));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void device.close());
  await once(device, 'listening');
  const target = `tcp://127.0.0.1:${(device.address() as AddressInfo).port}`;
  const terminal = startCraftport(['terminal', target, '--device', 'terminal'], env);
  onTestFinished(() => terminal.stop('SIGKILL'));
  const stored = (): Promise<string> => capturedText(visitFolders(env.CRAFTPORT_HOME)[0] ?? '', 'rx');
  await expect.poll(async () => (await stored()).length, { timeout: 30_000 }).toBeGreaterThan(20_000);
  await terminal.stop('SIGKILL');

  expect(sent.startsWith(await stored())).toBe(true);
  expect((await craftport(['visits', '--json'], env)).json).toMatchObject([{ state: 'cut-off', simulated: false }]);
  const report = join(scratchFolder(), 'report.html');
  await craftport(['visits', 'report', 'last', report], env);
  expect(readFileSync(report, 'utf8')).toContain('The recording was cut off');
});

testWith('linux')('a system that refuses every write costs the record, and not the command', async () => {
  const command = ['-c', 'ulimit -f 0; exec "$@"', 'sh', process.execPath, BIN, 'send', 'sim:3gpp', 'AT+CGMI'];
  const run = new Running('sh', command, { CRAFTPORT_HOME: scratchFolder() });
  expect(await run.ended).toBe(0);
  expect(run.stdout).toContain('Craftport');
  expect(run.stderr.match(/This visit is not being recorded/g)).toHaveLength(1);
});
