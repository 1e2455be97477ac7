import { expect, test } from 'vitest';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';

for (const [name, found] of [
  ['axell', { device: 'axell', model: null }],
  ['mesh', { device: 'mesh', model: null }],
  ['cross', { device: 'cross', model: '3116-7786-2150' }],
] as const) {
  testWith('pty')(`detect finds ${name} on a pty`, async () => {
    const { target } = await simulate(name, 'pty');
    const { code, json } = await craftport(['detect', target, '--json']);
    expect({ code, json }).toMatchObject({ code: 0, json: { ...found, baud: expect.any(Number) } });
  });
}

test('another command detects when no device is named, and a socket has no baud rate', async () => {
  const { target } = await simulate('mesh', 'tcp');
  expect((await craftport(['detect', target, '--json'])).json).toEqual({ device: 'mesh', baud: null, model: null });
  expect((await craftport(['status', target, '--json'])).json).toMatchObject({ device: 'mesh', problems: [] });
});

test('a silent line ends with 1, and says what to check', async () => {
  const converter = await simulate('cross', 'tcp');
  await converter.control('power state=off');
  const { code, json, stderr } = await craftport(['detect', converter.target, '--json', '--address', '1']);
  expect({ code, json }).toMatchObject({ code: 1, json: { device: null, error: { kind: 'silent' } } });
  expect(stderr).toMatch(/power.*null modem/);
});
