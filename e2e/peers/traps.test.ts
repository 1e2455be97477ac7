import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';
import { startCraftport } from '../support/processes';

const EXAMPLE = '1.3.6.1.4.1.32473';

testWith('snmptrap')("receives net-snmp's v1 and v2c traps, and answers an inform before it ends", async () => {
  const home = scratchFolder();
  const traps = startCraftport(['traps', '--host', '127.0.0.1', '--port', '0', '--count', '4'], {
    CRAFTPORT_HOME: home,
  });
  onTestFinished(() => traps.stop('SIGKILL'));
  const address = await traps.printed(/127\.0\.0\.1:\d+/, 'stderr');
  const env = { ...process.env, MIBS: '', SNMP_PERSISTENT_DIR: home };
  const send = (program: string, version: string, ...args: string[]) =>
    promisify(execFile)(program, ['-v', version, '-c', 'Zq7horse', '-r', '0', '-t', '20', address, ...args], { env });

  const second = await craftport(['traps', '--host', '127.0.0.1', '--port', address.split(':')[1] ?? '']);
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('Another program listens') });

  await send('snmptrap', '1', EXAMPLE, '192.0.2.7', '6', '17', '4200', `${EXAMPLE}.1`, 's', 'Dörr öppen');
  await send('snmptrap', '1', EXAMPLE, '192.0.2.7', '2', '0', '4200');
  const typed = [
    ['i', '-83', -83],
    ['u', '4294967295', 4294967295],
    ['C', '18446744073709551615', '18446744073709551615'],
    ['a', '192.0.2.1', '192.0.2.1'],
    ['x', '00 1B FF', '00 1b ff'],
    ['o', '1.3.6.1.4294967295', '1.3.6.1.4294967295'],
  ] as const;
  const args = typed.flatMap(([type, written], at) => [`${EXAMPLE}.${at}`, type, written]);
  await send('snmptrap', '2c', '4200', `${EXAMPLE}.0.1`, ...args);
  await send('snmpinform', '2c', '4200', `${EXAMPLE}.0.2`, ...args);

  expect(await traps.ended).toBe(0);
  const values = typed.map(([, , value], at) => ({ oid: `${EXAMPLE}.${at}`, value }));
  expect(
    traps.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { from: '127.0.0.1', oid: `${EXAMPLE}.0.17`, values: [{ oid: `${EXAMPLE}.1`, value: 'Dörr öppen' }], uptimeS: 42 },
    { oid: '1.3.6.1.6.3.1.1.5.3', values: [] },
    { oid: `${EXAMPLE}.0.1`, kind: 'v2c trap', values },
    { oid: `${EXAMPLE}.0.2`, kind: 'inform', values },
  ]);
  expect(traps.stdout + traps.stderr).not.toContain('Zq7horse');
});
