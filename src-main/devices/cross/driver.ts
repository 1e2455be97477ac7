import type { Driver, DriverContext } from '../device';
import { Kit } from '../kit/kit';
import { Bus } from './bus';
import { claimsPart } from './claims';
import { language } from './language';
import { mutePart } from './mute';
import { settingsPart } from './settings';

export function converterDriver(context: DriverContext): Driver {
  const kit = new Kit(context, language);
  const bus = new Bus(kit);
  const parts = [bus, mutePart(bus), settingsPart(bus), claimsPart(bus)];
  return kit.assemble(parts, { identify: (wire) => bus.identify(wire) });
}
