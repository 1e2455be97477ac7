import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { terminalApi } from '#shared/api/terminal';
import { bytesOf, textOf } from '#shared/bytes';
import type { Pace } from '#shared/profile';
import { type Rig, type RigOptions, rig, scratchFolder, scripted } from '../../testing/rig';

const plain = (options: RigOptions = {}): Promise<Rig> =>
  rig('axell', { peer: scripted({}), ...options, profile: { device: 'terminal', ...options.profile } });

function paste(site: Rig, text: string, pacing: Pace['pacing'], pacingMs = 0): Promise<string> {
  return site.call(terminalApi.send, {
    ...site.on,
    title: 'Paste',
    content: bytesOf(text),
    pace: { pacing, pacingMs },
  });
}

test.each([
  ['character', ['a', 'ab', 'ab\r']],
  ['line', ['ab\r\n', 'ab\r\ncd\r', 'ab\r\ncd\ref']],
] as const)('a pause follows each %s', async (pacing, stages) => {
  const site = await plain();
  await paste(site, 'ab\r\ncd\ref', pacing, 100);
  await site.clock.advance(50);
  for (const sent of stages) {
    expect(site.sent).toBe(sent);
    await site.clock.advance(100);
  }
});

test('each line waits for the prompt, between the polls of the panels', async () => {
  const site = await rig('axell', { cable: { baud: 9600, splitBytes: 3 } });
  await site.finish(await paste(site, 'GET RID\r\rNONSENSE\rGET MDL\r'.repeat(5), 'prompt'));
  await site.clock.advance(1000);
  const typed = site.exchanges.filter(({ origin }) => origin === 'typed').map(({ command, ok }) => `${command} ${ok}`);
  expect(typed).toEqual(Array(5).fill(['GET RID true', 'NONSENSE false', 'GET MDL true']).flat());
});

test('a login and an SMS body are pasted at their own prompts', async () => {
  const site = await rig('axell', { loggedIn: false, cable: { baud: 9600 } });
  await site.finish(await paste(site, 'axell\raxell\rGET RID\r', 'prompt'));
  await site.clock.advance(2000);
  expect(site.screen).toMatch(/GET RID\r\n01-01-0334/);

  const modem = await rig('3gpp', { cable: { baud: 9600 } });
  await modem.finish(await paste(modem, 'AT+CMGF=1\rAT+CMGS="+15551234"\rone\rtwo\x1a', 'prompt'));
  await modem.clock.advance(10_000);
  expect(modem.screen).toMatch(/\+CMGS: \d+/);
});

test('a plain terminal waits for what looks like a prompt, and stops when none comes', async () => {
  const site = await plain({ peer: scripted({ one: 'one\r\nfine\r\n$ ', two: 'two\r\nthinking' }) });
  await expect(site.finish(await paste(site, 'one\rtwo\rthree\r', 'prompt'))).rejects.toThrow('after line 2');
  expect(site.sent).toBe('one\rtwo\r');
});

test('Cancel sends nothing more, and frees the line for the next paste', async () => {
  const site = await plain();
  const job = await paste(site, 'a\rb\rc\r', 'line', 1000);
  await expect(paste(site, 'x', 'none')).rejects.toThrow('still being sent');
  await site.clock.advance(1500);
  site.console.jobs.get(job).cancel();
  await site.clock.advance(5000);
  await site.finish(await paste(site, 'x', 'none'));
  expect(site.sent).toBe('a\rb\rx');
});

test('the rest of a paste never goes to a link that has come back', async () => {
  const site = await plain();
  const job = await paste(site, 'a\rb\r', 'line', 10_000);
  await site.clock.advance(100);
  site.unplug();
  site.plug();
  await expect(site.finish(job)).rejects.toThrow('lost after line 1');
  expect([site.status.link.kind, site.sent]).toEqual(['open', 'a\r']);
});

test('a file goes byte for byte, never far ahead of the wire', async () => {
  const site = await plain({ cable: { baud: 9600 } });
  const bytes = Uint8Array.from({ length: 3000 }, (_, at) => at * 7);
  const path = join(scratchFolder(), 'table.bin');
  writeFileSync(path, bytes);
  const content = site.console.files.offer(path);
  const job = await site.call(terminalApi.send, {
    ...site.on,
    title: 'File',
    content,
    pace: { pacing: 'none', pacingMs: 0 },
  });
  expect(site.status.txBytes).toBeLessThanOrEqual(480);
  await site.finish(job);
  await site.clock.advance(10);
  expect(site.sent).toBe(textOf(bytes));
});

test('local echo shows a paste, but for the answer to a password prompt', async () => {
  const site = await plain({
    peer: scripted({ su: 'Password: ', hunter2: '\r\n# ' }),
    profile: { terminal: { localEcho: true } },
  });
  await site.finish(await paste(site, 'su\rhunter2\rls\r', 'line', 100));
  const { items } = await site.connection.scrollback.read({ since: 0, wait: false });
  expect(items.map(textOf).join('')).toBe('su\r\nPassword: \r\n\r\n# ls\r\n');
});
