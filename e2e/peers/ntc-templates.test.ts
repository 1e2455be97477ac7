import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { TemplateFolder } from '#main/records/template-folder';
import { readTextFile } from '#main/records/text-file';
import { CHECKOUT, samples, TEMPLATES, WITHOUT_CHECKOUT } from '../support/ntc-templates';

/** Their files spell a list's missing item as Python prints it. */
const asTheyStoreIt = (records) => JSON.parse(JSON.stringify(records), (_key, value) => value ?? 'None');

test('every sample of ntc-templates gives its own records', { timeout: 600_000 }, async ({ skip }) => {
  skip(!CHECKOUT, WITHOUT_CHECKOUT);
  const folder = await TemplateFolder.open(TEMPLATES);
  const all = samples();
  const wrong = [];
  for (const { platform, command, path } of all) {
    const expected = parse(readFileSync(path.replace(/raw$/, 'yml'), 'utf8'), { uniqueKeys: false }).parsed_sample;
    const found = await folder.parse(platform, command, await readTextFile(path)).catch(({ message }) => message);
    if (!isDeepStrictEqual(asTheyStoreIt(found ?? 'no template'), expected))
      wrong.push(`${path} ${typeof found === 'string' ? found : ''}`);
  }
  console.log(`${all.length - wrong.length} of ${all.length} samples are right.`);
  expect(all.length).toBeGreaterThan(0);
  expect(wrong).toEqual([]);
});
