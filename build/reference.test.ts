import { expect, test } from 'vitest';
import { deviceNamed, devices } from '#main/devices/registry';
import { referenceOf } from './reference';

const base = deviceNamed('3gpp');

test.each(devices.filter(({ catalog }) => catalog.commands.length > 0))(
  'the reference of $name is current (if not: npm run docs)',
  async (device) => {
    const page = referenceOf(device, device === base ? undefined : base);
    await expect(page).toMatchFileSnapshot(`../docs/commands/${device.name}.md`);
  },
);
