import type { Catalog } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import { DEFAULT_LINE } from '#shared/profile';
import { AtEngine } from '../../protocols/at/engine';
import { atLogReader } from '../../protocols/logs/at';
import type { Entry, ErrorTables } from '../at';
import { refineCommand } from '../at/ranges';
import type { Signature } from '../detection/signature';
import type { Device, Driver } from '../device';
import type { Part } from '../kit/part';
import { modemBook } from './catalog';
import { claimsPart, UNREAD_NAMES } from './claims';
import { ConditionLog } from './conditions';
import { Modem, type ModemPart, SERIAL_NUMBER } from './modem';
import { contextsPart } from './parts/contexts';
import { equipmentPart } from './parts/equipment';
import { messageParts } from './parts/messages';
import { networkPart } from './parts/network';
import { signalPart } from './parts/signal';
import { simPart } from './parts/sim';
import { Switches } from './parts/switches';
import { charsetPart, sendSpelled } from './spelling';

export interface ModemFamily extends Pick<Device, 'name' | 'label' | 'simulators'>, Partial<Pick<Device, 'line'>> {
  recognise: Signature;
  entries: readonly Entry[];
  /** Laid over the standard's. */
  errors?: ErrorTables;
  parts?: readonly ((modem: Modem) => ModemPart)[];
  /** By command: what follows `unread/` in a finding's id, where that is not the command's own name. */
  unreadNames?: Record<string, string>;
  /** Where how a command behaves on the wire depends on the modem's settings. */
  Engine?: typeof AtEngine;
}

const PANELS = ['overview', 'alarms', 'nodes', 'signal', 'firmware'];
const STANDARD_PARTS = [equipmentPart, simPart, networkPart, signalPart, contextsPart, messageParts, claimsPart];

/** Narrowed by every answer to `=?` that has been heard. It asks for none itself: some take minutes. */
function narrowedCatalog({ book, replies }: Modem): Catalog {
  const commands = book.catalog.commands.map((command) => {
    const line = command.forms.find(({ verb }) => verb === 'test')?.head ?? '';
    const supported = replies.value<Data>({ name: command.name, line, fields: [] });
    return supported ? refineCommand(command, supported) : command;
  });
  return { ...book.catalog, commands };
}

function drive(modem: Modem, vendorParts: NonNullable<ModemFamily['parts']>): Driver {
  const switches = new Switches(modem);
  const made = [charsetPart, () => switches, ...STANDARD_PARTS, ...vendorParts];
  const parts = made.flatMap((create): ModemPart | ModemPart[] => create(modem));
  const log = new ConditionLog(modem.context);
  const lastPart: Part = { observeReport: () => modem.redraw() };
  modem.context.update({ alarmLog: { read: 0, total: 0 } });
  return modem.assemble([...parts, lastPart], {
    async identify(wire) {
      const read = async (): Promise<string> => {
        const { data } = await wire.send(SERIAL_NUMBER.line);
        return String(data?.imei ?? data?.serial ?? '');
      };
      // A serial number is free text, so only a second reading shows that noise has not changed it.
      const serial = await read();
      return serial && serial === (await read()) ? serial : null;
    },
    send: (wire, line, options) => sendSpelled(modem, wire, line, options),
    catalog: async () => narrowedCatalog(modem),
    savesBorrowed: (line) => parts.some((part) => part.borrows?.()) && switches.areSavedBy(line),
    finishView({ panels = [], alarms = [], nodes = [], ...view }) {
      const conditions = parts.flatMap((part) => part.conditions?.() ?? []);
      const alarmed = conditions.some(({ severity }) => severity !== 'warning');
      return {
        tables: [],
        ...view,
        panels: [...PANELS, ...panels, 'settings'],
        alarms: [...log.follow(modem.id, conditions), ...alarms],
        nodes: nodes.map((node) => (node.id === modem.id && alarmed ? { ...node, state: 'alarm' } : node)),
      };
    },
  });
}

/**
 * A family of 3GPP modems. A vendor gives its `entries` (`adopt(standard, ...)` or all of `standard`, then its own) and
 * its `parts`. The standard parts come first, and ask only what `entries` lists. The rest of the standard is still
 * decoded when it is typed.
 */
export function modemDevice({
  entries,
  errors,
  parts = [],
  unreadNames,
  Engine = AtEngine,
  ...family
}: ModemFamily): Device & { recognise: Signature } {
  const book = modemBook(entries, errors);
  return {
    line: { ...DEFAULT_LINE, baud: 115200 },
    ...family,
    catalog: book.catalog,
    createEngine: (host) => new Engine(host, book),
    logReader: atLogReader(book),
    drive: (context) => drive(new Modem(context, book, { ...UNREAD_NAMES, ...unreadNames }), parts),
  };
}
