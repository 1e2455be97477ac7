// Cases from real devices. Their files are not part of the project: see docs/devices/cellular.md.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommandLine, TARGET } from '../../testing/command-line';
import { ManualClock } from '../../testing/manual-clock';
import { rig, scratchFolder, scripted } from '../../testing/rig';
import { TableDevice } from '../../testing/table-device';
import { devices } from '../registry';

const given = process.env.CRAFTPORT_CASES;
const place = given ?? '../shared/cases';
const isFile = place.endsWith('.jsonl');
if (given && !existsSync(given)) throw new Error(`CRAFTPORT_CASES names ${given}, which does not exist.`);

/** Those that have `key`, which tells the kinds apart in a file of any name. */
function casesIn(usualName: string, key: string) {
  const path = isFile ? place : join(place, usualName);
  if (!existsSync(path)) {
    test.skip(`cases from real devices: skipped, as ${path} is absent`, () => {});
    return [];
  }
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line)).filter((each) => key in each);
}

/** An object may have more keys, null also matches a missing one, and each item of a list must match some item. */
function matches(found, wanted): boolean {
  if (Array.isArray(wanted))
    return Array.isArray(found) && wanted.every((item) => found.some((other) => matches(other, item)));
  if (wanted === null || typeof wanted !== 'object') return (found ?? null) === wanted;
  return Object(found) === found && Object.entries(wanted).every(([key, value]) => matches(found[key], value));
}

test.for(casesIn('at-replies.jsonl', 'send'))(
  '$id $quirk',
  async ({ family, send, reply, expect: { urcs, error, ...data } }) => {
    const modem = await rig(devices.some(({ name }) => name === family) ? family : '3gpp', {
      peer: scripted({ [send]: reply }),
      watch: false,
    });
    const exchange = await modem.send(send);
    expect(exchange.data ?? {}).toMatchObject(data);
    expect(exchange.unsolicited).toEqual(urcs ?? []);
    if (error) expect(exchange.error).toMatchObject(error);
    else expect(exchange.ok).toBe(/OK/.test(reply));
  },
);

test.for(casesIn('devices.jsonl', 'run'))(
  '$id',
  async ({ family, rows, end, counted, run, expect: wanted, never = [] }) => {
    const tables = JSON.parse(readFileSync(join(isFile ? dirname(place) : place, 'healthy-tables.json'), 'utf8'));
    const [command, ...rest] = run;
    const clock = new ManualClock();
    const device = new TableDevice(clock, {
      rows: { ...(tables[family] ?? tables.modem), ...rows },
      end,
      counted: counted && { command: rest[0], bytes: counted },
    });
    const flags = command === 'detect' ? ['--json'] : ['--json', '--device', family, '--yes'];
    const { stdout, stderr } = await runCommandLine(clock, (link) => device.attach(link), [
      command,
      TARGET,
      ...rest,
      ...flags,
    ]);

    const found = JSON.parse(stdout || 'null');
    const shown = `${JSON.stringify(found)}\n${stderr}`;
    expect(matches(found, wanted), `wanted ${JSON.stringify(wanted)} in ${shown}`).toBe(true);
    expect(
      never.filter((item) => matches(found, item)),
      shown,
    ).toEqual([]);
    if (counted) expect(device.heard).not.toContain('\x1a');
  },
);

test.for(casesIn('logs.jsonl', 'log'))('$id', async ({ log, expect: wanted }) => {
  const path = join(scratchFolder(), 'pasted.log');
  writeFileSync(path, log);
  const { stdout, stderr, code } = await runCommandLine(new ManualClock(), () => {}, ['decode', path, '--json']);
  expect(code, stderr).toBe(0);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject(wanted);
});
