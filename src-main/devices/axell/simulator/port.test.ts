import { expect, test } from 'vitest';
import { TestBench } from './test-bench';

test('a login ends at the prompt, and the password is not echoed', async () => {
  const bench = new TestBench('axell', { loggedIn: false });
  expect(await bench.type('viewer\r')).toMatch(/Password: $/);
  const screen = await bench.type('viewer\r');
  expect(screen).not.toContain('viewer');
  expect(screen).toMatch(/read-only access\r\nAXELL WIRELESS> $/);
  expect(await bench.ask('SET TAG x')).toBe('Error: Permission denied, user has read-only access.');
});

test('a wrong password asks again', async () => {
  const bench = new TestBench('axell', { loggedIn: false });
  expect(await bench.type('axell\rwrong\r')).toMatch(/Login incorrect[\s\S]*login: $/);
});

test('a reboot ends the session, and the login comes back', async () => {
  const bench = new TestBench();
  bench.control('reboot');
  expect(await bench.type('GET TAG\r', 1000)).not.toContain('Tunnel North');
  expect(await bench.wait(60_000)).toMatch(/login: $/);
});
