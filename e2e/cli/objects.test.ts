import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport } from '../support/cli';

test('an object that is refused exits with 1 and leaves the old file, and a missing folder with 2', async () => {
  const path = join(scratchFolder(), 'pb.vcf');
  writeFileSync(path, 'old');
  const [refused, nowhere] = await Promise.all([
    craftport(['objects', 'get', 'sim:sony-ericsson', 'telecom/none.vcf', path]),
    craftport(['objects', 'get', 'sim:sony-ericsson', 'telecom/pb.vcf', join(`${path}s`, 'pb.vcf')]),
  ]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('it has no such object') });
  expect(nowhere).toMatchObject({ code: 2, stderr: expect.stringContaining('There is no folder') });
  expect(readFileSync(path, 'utf8')).toBe('old');
});
