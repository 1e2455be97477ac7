// biome-ignore-all lint/suspicious/noTemplateCurlyInString: scripts spell their values so.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scriptsApi } from '#shared/api/terminal';
import { textOf } from '#shared/bytes';
import type { JobResult } from '#shared/model/job';
import { deviceNamed } from '../../devices/registry';
import { type Rig, rig, scripted } from '../../testing/rig';
import { readScript } from './script';

const GUIDE = readFileSync(new URL('../../../docs/terminal.md', import.meta.url), 'utf8');
const EXAMPLE = /```\n(:send\n[^`]+)/.exec(GUIDE)?.[1] ?? '';
const STATUS = { status: 'Output \x1b[1m53.4\x1b[0m V\r\nPSU> ' };
const LOGIN = { '': 'login: ', admin: 'Password: ', tr0ub4dor: 'PSU> ', ...STATUS };

/** It echoes every line, passwords included, a few bytes at a time. */
function plain(replies: Record<string, string>): Promise<Rig> {
  const peer = scripted((line) => `${line}\r\n${replies[line] ?? `ERR ${line}\r\nPSU> `}`);
  return rig('linux', { peer, cable: { baud: 1200 }, profile: { device: 'terminal' } });
}

async function run(site: Rig, text: string, secret = 'tr0ub4dor'): Promise<JobResult> {
  const job = await site.call(scriptsApi.run, { ...site.on, name: 'psu.txt', text });
  return site.finish(job, ({ kind }) => (kind === 'password' ? secret : undefined));
}

function recorded({ connection, console }: Rig): string {
  const bytes = connection.wireLog.items.map((chunk) => textOf(chunk.bytes)).join('');
  return bytes + JSON.stringify([connection.traffic.items, console.jobs.all]);
}

test.each([
  [LOGIN, '\radmin\rtr0ub4dor\rstatus\r'],
  [{ '': 'PSU> ', ...STATUS }, '\rstatus\r'],
])("the guide's script logs in only where it is asked to, and keeps a value", async (replies, sent) => {
  const psu = await plain(replies);
  expect(await run(psu, EXAMPLE)).toMatchObject({
    outcome: 'unverified',
    message: expect.stringContaining('volts = 53.4.'),
  });
  expect(psu.sent).toBe(sent);
  expect(recorded(psu)).toContain('Output');
  expect(recorded(psu)).not.toContain('tr0ub4dor');
});

test('a secret at no known question stays out of the record, though the device repeats it, and goes only once', async () => {
  const psu = await plain({});
  const script = ':secret it\n:label again\n:send open ${it}\n:await "Welcome" or "ERR" goto again';
  await expect(run(psu, script)).rejects.toThrow('the same secret again');
  await psu.clock.advance(1000);
  expect(psu.sent).toBe('open tr0ub4dor\r');
  expect(recorded(psu)).not.toMatch(/tr0|dor/);
});

test('neither the echo nor an earlier reply passes for the answer', async () => {
  const psu = await plain({ ...STATUS, 'say Output': 'PSU> ' });
  const script = ':send status\n:await "PSU> "\n:send say Output\n:await 3 "Output"\n:send off';
  await expect(run(psu, script)).rejects.toThrow(/line 4.*"Output" did not come within 3 s. The last line was "PSU>"/);
  expect(psu.sent).not.toContain('off');
});

test('silence takes its own branch, and a loop has an end', async () => {
  const psu = await plain({});
  const script = ':press Ctrl+C\n:await 2 "=>" else goto dead\n:send boot\n:label dead\n:fail No boot loader';
  await expect(run(psu, script)).rejects.toThrow('No boot loader');
  expect(psu.sent).toBe('\x03');
  await expect(run(psu, ':label top\n:goto top')).rejects.toThrow('gone back 1000 times');
});

test('a pulled cable is no timeout, and a secret with a line end is not sent', async () => {
  const psu = await plain({});
  await expect(run(psu, ':secret it\n:send ${it}', 'a\roff')).rejects.toThrow('no line end');
  psu.clock.after(1000, () => psu.unplug());
  await expect(run(psu, ':await "x" else goto on\n:label on')).rejects.toThrow('link was lost');
  expect(psu.sent).toBe('');
});

test("a kept value goes into a family's command, and is checked there", async () => {
  const site = await rig('axell', { watch: false });
  await run(site, 'GET RID\n:keep site after "01-01-"\nSET TAG Mast ${site}');
  expect((await site.send('GET TAG')).lines).toEqual(['Mast 0334']);
  await expect(run(site, 'GET RID\n:keep n after "01-01-"\nSET LMT ${n}')).rejects.toThrow(/line 3.*must be/);
  await site.send('SET TAG do REBOOT');
  await expect(run(site, 'GET TAG\n:keep it after "do"\n:send ${it}')).rejects.toThrow('With its value filled in');
  await expect(run(site, ':secret it\n:send ${it}')).rejects.toThrow('not asking for a secret');
});

test.each([
  [':await login:', /Write it as/],
  [':await 3601 "x"', /3600/],
  [':await "x" goto nowhere', /no ":label nowhere"/],
  [':label a\n:label a', /another/],
  [':send ls\n:expect x', /":await"/],
  [':secret it\nSET TAG ${it}', /would be recorded/],
  [':press F13', /Ctrl\+C/],
])('%j is a mistake', (text, mistake) => {
  expect(readScript(deviceNamed('axell').catalog, text, true).preview.at(-1)?.mistake).toMatch(mistake);
});

test('the preview hides a password that is written out, and knows what a typed line costs', () => {
  const { preview } = readScript(deviceNamed('axell').catalog, ':await "Password:"\n:send hunter2\n:send REBOOT', true);
  expect(preview.slice(1)).toMatchObject([{ text: ':send ••••' }, { risk: 'disruptive' }]);
});

test("a shell's own variable is sent as it always was", async () => {
  const shell = await rig('linux', { watch: false });
  await run(shell, 'echo ${HOME}').catch(() => {});
  expect(shell.sent).toContain('echo ${HOME}\r');
});
