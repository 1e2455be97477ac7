import { DEFAULT_LINE } from '#shared/profile';
import { AtEngine } from '../../protocols/at/engine';
import { readAtLog } from '../../protocols/logs/at';
import type { Entry, ErrorTables } from '../at';
import type { Signature } from '../detection/signature';
import type { Device } from '../device';
import { modemBook } from './catalog';
import { MODEM_CHECKLIST } from './check';
import { ModemDriver } from './driver';
import type { PartFactory } from './part';
import { contextsPart } from './parts/contexts';
import { equipmentPart } from './parts/equipment';
import { messagesPart } from './parts/messages';
import { networkPart } from './parts/network';
import { signalPart } from './parts/signal';
import { simPart } from './parts/sim';
import { switchesPart } from './parts/switches';

export interface ModemFamily extends Pick<Device, 'name' | 'label' | 'simulators'>, Partial<Pick<Device, 'line'>> {
  recognise: Signature;
  entries: readonly Entry[];
  /** Laid over the standard's. */
  errors?: ErrorTables;
  parts?: readonly PartFactory[];
  /** Where how a command behaves on the wire depends on the modem's settings. */
  Engine?: typeof AtEngine;
}

const STANDARD_PARTS = [switchesPart, equipmentPart, simPart, networkPart, signalPart, contextsPart, messagesPart];

/**
 * A family of 3GPP modems. A vendor gives its `entries` (`adopt(standard, ...)` or all of `standard`, then its own) and
 * its `parts`, each with polls, actions, a view, settings and findings (see part.ts). The standard parts come first,
 * and ask only what `entries` lists. The rest of the standard is still decoded when it is typed.
 */
export function modemDevice({
  entries,
  errors,
  parts = [],
  Engine = AtEngine,
  ...family
}: ModemFamily): Device & { recognise: Signature } {
  const book = modemBook(entries, errors);
  return {
    line: { ...DEFAULT_LINE, baud: 115200 },
    ...family,
    catalog: book.catalog,
    checklist: MODEM_CHECKLIST,
    createEngine: (host) => new Engine(host, book),
    readLog: (lines) => readAtLog(lines, book),
    drive: (context) => new ModemDriver(context, book, [...STANDARD_PARTS, ...parts]),
  };
}
