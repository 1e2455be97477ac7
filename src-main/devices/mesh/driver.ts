import type { Exchange } from '#shared/exchange';
import type { Wire } from '../../session/wire';
import { atLanguage } from '../at/language';
import type { Driver, DriverContext } from '../device';
import { Kit } from '../kit/kit';
import type { Part } from '../kit/part';
import { ask } from '../kit/query';
import { actionsPart } from './actions';
import { alarmsOf } from './alarms';
import { book, query } from './catalog';
import { MEMBERS } from './catalog/reads';
import { claimsPart, unreadId } from './claims';
import { Mesh, UNNAMED } from './mesh';
import { Meter } from './meter';
import { networkPart } from './network';
import { linksOf, nodesOf, routesTable } from './nodes';
import { overviewOf } from './overview';
import { Radio } from './radio';
import { settingsPart } from './settings/entries';
import { listsPart } from './settings/tables';

const PANELS = ['overview', 'alarms', 'nodes', 'nodes/routes', 'signal', 'settings'];
/** The manual has neither, so they are not waited for. */
const VERSION = { ...query('AT+CGMR'), timeoutMs: 500 };
const MODEL = { ...query('AT+CGMM'), timeoutMs: 500 };

function panelsPart({ replies, context }: Kit, radio: Radio, mesh: Mesh): Part {
  return {
    polls: [
      {
        name: 'product',
        panels: ['firmware'],
        run: async (wire) => void ((await ask(wire, VERSION)).data && (await ask(wire, MODEL))),
      },
    ],
    view() {
      const model = replies.value(MODEL)?.text ?? null;
      const version = replies.value(VERSION)?.text;
      const serial = mesh.ownId === UNNAMED ? null : mesh.ownId;
      const alarms = alarmsOf(radio, mesh);
      const nodes = nodesOf(mesh, alarms, model);
      // A node that was forgotten takes its measurements with it.
      const ids = new Set(nodes.map(({ id }) => id));
      const signal = context.site.signal.filter(({ source }) => ids.has(source));
      if (signal.length < context.site.signal.length) context.update({ signal });
      return {
        panels: version ? [...PANELS, 'firmware'] : PANELS,
        identity: { model, name: model ? null : 'Mesh radio', id: serial, serial },
        alarms,
        nodes,
        topology: { layout: 'graph', links: linksOf(mesh) },
        firmware: version ? [{ component: 'firmware', version }] : [],
        facts: overviewOf(replies, mesh),
        tables: [routesTable(mesh)],
      };
    },
  };
}

/** Section 14 shows the list of addresses with no OK after it. Its count tells whether it is whole. */
function finished(exchange: Exchange): Exchange {
  const isWhole = exchange.error?.kind === 'timeout' && exchange.command === MEMBERS.line && exchange.data;
  return isWhole ? { ...exchange, ok: true, error: null } : exchange;
}

export function meshDriver(context: DriverContext): Driver {
  const at = atLanguage(book);
  const kit = new Kit(context, { ...at, unreadId, observationsIn: (each) => at.observationsIn(finished(each)) });
  const radio = new Radio(kit);
  const mesh = new Mesh();
  const meter = new Meter(kit, mesh);
  const parts = [
    panelsPart(kit, radio, mesh),
    radio,
    networkPart(kit, mesh),
    meter,
    actionsPart(radio, mesh),
    settingsPart(radio, mesh),
    listsPart(radio, mesh),
    claimsPart({ radio, mesh, meter, clock: context.clock }),
  ];
  const driver = kit.assemble(parts, { identify: (wire) => radio.identify(wire) });
  const { prove } = driver;
  const lenient = (wire: Wire): Wire =>
    Object.assign(Object.create(wire), {
      send: (...request: Parameters<Wire['send']>) => wire.send(...request).then(finished),
    });
  return { ...driver, ...(prove && { prove: (wire, onClaim) => prove(lenient(wire), onClaim) }) };
}
