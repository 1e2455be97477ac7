import type { Walkthrough } from '#shared/model/walkthrough';
import { badInput } from '#shared/problem';
import type { Device } from './device';
import type { SimulatorSpec } from './simulator';

/** Every `devices/<name>/device.ts`. */
export const devices: readonly Device[] = Object.values(
  import.meta.glob<Device>('./*/device.ts', { eager: true, import: 'default' }),
);

/** Those of every `devices/<name>/walkthroughs/index.ts`. */
export const walkthroughs: readonly Walkthrough[] = Object.values(
  import.meta.glob<Walkthrough[]>('./*/walkthroughs/index.ts', { eager: true, import: 'default' }),
).flat();

export function deviceNamed(name: string): Device {
  const device = devices.find((known) => known.name === name.toLowerCase());
  if (device) return device;
  throw badInput(`Craftport knows no device "${name}".`, `Choose one of ${namesOf(devices)}.`);
}

export function simulatorNamed(name: string): { device: Device; spec: SimulatorSpec } {
  const all = devices.flatMap((device) => device.simulators.map((spec) => ({ device, spec })));
  const found = all.find(({ spec }) => spec.name === name.toLowerCase());
  if (found) return found;
  throw badInput(`There is no simulator "${name}".`, `Choose one of ${namesOf(all.map(({ spec }) => spec))}.`);
}

function namesOf(list: readonly { name: string }[]): string {
  return list.map(({ name }) => name).join(', ');
}
