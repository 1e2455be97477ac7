import { expect, test } from 'vitest';
import { z } from 'zod';
import { deviceFileSchema } from '#main/devices/files/schema';

test('the JSON Schema of device files is current (if not: npm run docs)', async () => {
  const schema = z.toJSONSchema(deviceFileSchema, { io: 'input', reused: 'ref' });
  await expect(`${JSON.stringify(schema, null, 1)}\n`).toMatchFileSnapshot('../docs/device-file.schema.json');
});
