import { describe, expect, test } from 'vitest';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';

const login = ['--user', 'axell'];
const password = { CRAFTPORT_PASSWORD: 'axell' };

testWith('pty')('send logs in on a serial device node, and goes on after a failure', async () => {
  const { target } = await simulate('axell', 'pty');
  const first = await craftport(['send', target, 'GET XYZ', 'SET TAG Exit 9', '--json', ...login], password);
  expect(first.code).toBe(1);
  expect(first.jsonLines).toMatchObject([
    { command: 'GET XYZ', ok: false, data: null, error: { kind: 'ERROR' } },
    { command: 'SET TAG Exit 9', ok: true, lines: [], unsolicited: [], error: null },
  ]);
  const second = await craftport(['--device', 'axell', 'send', target, 'GET TAG']);
  expect(second.jsonLines).toMatchObject([{ lines: ['Exit 9'] }]);
});

test('status and alarms show an alarm that was just raised', async () => {
  const site = await simulate('axell?login=no&log=120', 'tcp');
  await site.control('raise code=DOO node=2');
  const door = {
    node: '624T',
    code: 'DOO',
    severity: expect.any(String),
    time: expect.stringMatching(/^\d{4}-.*:\d\d$/),
  };
  const { code, json } = await craftport(['status', site.target, '--json']);
  expect(code).toBe(0);
  expect(json).toMatchObject({
    device: 'axell',
    identity: { model: 'OMU-M', name: 'Tunnel North', id: '01-01-0334', serial: '4JF3' },
  });
  expect(json.alarms).toContainEqual(expect.objectContaining(door));
  expect(json.nodes).toContainEqual(expect.objectContaining({ id: '624T', name: 'Platform 1', state: 'alarm' }));
  expect(json.signal).toContainEqual(expect.objectContaining({ source: '56FR', metric: 'linkQuality', unit: '%' }));
  expect(json.firmware).toContainEqual(expect.objectContaining({ component: 'common', version: '2.5.6' }));

  const log = (await craftport(['alarms', site.target, '--log', '--json'])).json;
  expect(log.length).toBeGreaterThan(120);
  expect(log.at(-1)).toMatchObject(door);
  expect(log.map(({ time }) => time)).toEqual(log.map(({ time }) => time).sort());
  expect((await craftport(['alarms', site.target])).stdout).toMatch(/Platform 1 +DOO +Door open/);
});

test('the administrator password answers SYSADMIN', async () => {
  const result = await craftport(['send', 'sim:axell', 'SYSADMIN', 'EXIT', '--yes'], {
    CRAFTPORT_ADMIN_PASSWORD: 'sysadmin',
  });
  expect(result.jsonLines).toMatchObject([{ ok: true }, { ok: true }]);
});

describe('what goes wrong names its cause and the next step', () => {
  test.each([
    [['status', 'sim:toaster'], 2, /no simulator "toaster".*Choose one of/],
    [['status', 'sim:axell', '--device', 'toaster'], 2, /no device "toaster".*Choose one of/],
    [['status', 'sim:axell', '--baud', 'fast'], 2, /whole number/],
    [['status'], 2, /missing required argument/],
    [['status', '/dev/ttyNOWHERE'], 1, /ttyNOWHERE.*\. \w+/],
    [['send', 'sim:axell', 'ACT RHW'], 2, /disruptive.*service.*--yes/],
    [['send', 'sim:axell', 'SET LMT 500'], 2, /from 1 to 99/],
    [['send', 'sim:axell', 'SET TAG a\rACT RHW', '--yes'], 2, /line end/],
    [['status', 'sim:axell?login=yes'], 2, /--user/],
    [['status', 'sim:axell?login=yes', '--user', 'nobody'], 1, /refused the login.*Check/],
  ])('%j', async (args, code, message) => {
    const result = await craftport(args, password);
    expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  });
});
