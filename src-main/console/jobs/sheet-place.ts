import { SHEET_PANEL } from '#shared/model/sheet';
import { badInput, Fault } from '#shared/problem';
import type { SheetDriver, SheetPlace } from '../../procedures/sheet/sheet-driver';
import type { Wire } from '../../session/wire';
import type { Unit } from '../connection/unit';

export function sheetDriverOf({ driver, device }: Unit): SheetDriver {
  if (!driver.sheet) throw badInput(`${device.label} has no sheet.`, 'Change its settings one by one instead.');
  return driver.sheet;
}

/** Reads the list of nodes first, and the stored sheet. `panels` are read besides. */
export async function sheetPlaceOf(unit: Unit, wire: Wire, panels: string[] = []): Promise<SheetPlace> {
  const { design, poller, lineEnded } = unit;
  const driver = sheetDriverOf(unit);
  const equipment = { ...unit.equipment(wire), settings: driver.settings };
  await poller.survey(wire, ['nodes', SHEET_PANEL, ...panels]);
  const unread = equipment.site.freshness.nodes?.problem;
  if (unread) throw new Fault(unread);
  await driver.openDesign();
  await design.reload();
  if (design.problem) throw new Fault(design.problem);
  return { driver, design, equipment, ended: (ending) => lineEnded.emit(ending) };
}
