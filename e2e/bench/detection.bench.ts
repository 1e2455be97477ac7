import { expect, test } from 'vitest';
import { devices } from '#main/devices/registry';
import { converterAt, search } from '#main/testing/detection';
import { STANDARD_BAUDS } from '#shared/profile';
import { report } from '../support/figures';

const TURNAROUND_MS = 5;
const lastOnItsBus = {
  name: 'a bus with only unit 31',
  create: ({ clock }) => converterAt('31', TURNAROUND_MS)(clock),
};
const simulators = devices.flatMap((device) =>
  [...device.simulators, ...(device.recognise?.by === 'braces' ? [lastOnItsBus] : [])].map((spec) => ({
    device,
    spec,
  })),
);

const SEARCHES = [
  { name: 'at its usual rate', limitS: 1.5, rates: (usual: number) => [usual], remembers: false },
  { name: 'at a remembered rate', limitS: 1.5, rates: () => STANDARD_BAUDS, remembers: true },
  { name: 'at any standard rate', limitS: 10, rates: () => STANDARD_BAUDS, remembers: false },
];

test.each(SEARCHES)('every family is identified $name', async ({ name, limitS, rates, remembers }) => {
  let slowest = { tookMs: 0, which: '' };
  for (const { device, spec } of simulators) {
    for (const baud of rates(device.line.baud)) {
      const peer = (clock) => spec.create({ clock });
      const first = await search(peer, baud, { garbage: true });
      const remembered = { device: device.name, baud, address: first.address, model: first.model, maker: first.maker };
      const found = remembers ? await search(peer, baud, { garbage: true, remembered }) : first;
      expect(found, spec.name).toMatchObject({ device: device.name, baud });
      if (found.tookMs > slowest.tookMs) slowest = { tookMs: found.tookMs, which: `${spec.name} at ${baud} baud` };
    }
  }
  report({
    name: `Detection ${name}, in wire time on a manual clock`,
    measured: `slowest: ${slowest.which}`,
    value: slowest.tookMs / 1000,
    unit: 's',
    target: { atMost: limitS },
  });
});
