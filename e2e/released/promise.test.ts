// The first promise: whatever a release offered to other programs is still there.
// To record a release, run this in its checkout with CRAFTPORT_RECORD set to the new file's path.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OFFERED } from './offered';

const { CRAFTPORT_RECORD } = process.env;
const records = readdirSync(import.meta.dirname).filter((name) => name.endsWith('.json'));
const released = records.flatMap((name) =>
  Object.entries(JSON.parse(readFileSync(new URL(name, import.meta.url), 'utf8'))),
);

if (CRAFTPORT_RECORD) {
  test('what this release offers is recorded', { timeout: 600_000 }, async () => {
    const record = {};
    for (const [topic, list] of Object.entries(OFFERED)) record[topic] = [...new Set(await list())].sort();
    expect(Object.values(record)).not.toContainEqual([]);
    writeFileSync(CRAFTPORT_RECORD, `${JSON.stringify(record, null, 1)}\n`);
  });
} else {
  test.each(released)('%s: all that was released is still offered', { timeout: 180_000 }, async (topic, names) => {
    const offered = new Set(await OFFERED[topic]());
    expect(names.filter((name) => !offered.has(name))).toEqual([]);
  });
}
