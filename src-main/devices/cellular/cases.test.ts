// Replies of real modems. The file is not part of the project: see docs/devices/cellular.md.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rig, scripted } from '../../testing/rig';
import { devices } from '../registry';

const given = process.env.CRAFTPORT_CASES;
const place = given ?? '../shared/cases';
const path = place.endsWith('.jsonl') ? place : join(place, 'at-replies.jsonl');
const cases =
  given || existsSync(path)
    ? readFileSync(path, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];

if (cases.length === 0) test.skip(`replies of real modems: skipped, as ${path} is absent`, () => {});

test.for(cases)('$id $quirk', async ({ family, send, reply, expect: { urcs, error, ...data } }) => {
  const modem = await rig(devices.some(({ name }) => name === family) ? family : '3gpp', {
    peer: scripted({ [send]: reply }),
    watch: false,
  });
  const exchange = await modem.send(send);
  expect(exchange.data ?? {}).toMatchObject(data);
  expect(exchange.unsolicited).toEqual(urcs ?? []);
  if (error) expect(exchange.error).toMatchObject(error);
  else expect(exchange.ok).toBe(/OK/.test(reply));
});
