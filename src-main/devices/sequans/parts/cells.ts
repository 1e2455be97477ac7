// The cells that the modem measures (8.6, 8.7).
import type { Fact, SiteNode } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { AnswerOf } from '../../at/queries';
import { answerIn, type Modem, type ModemPart } from '../../cellular/modem';
import { levelFact } from '../../cellular/parts/signal';
import { isRegistered, registersOf } from '../../cellular/registers';
import { ask } from '../commands';

const [POWER, QUALITY] = [ask('AT+VZWRSRP'), ask('AT+VZWRSRQ')];
type Cell = AnswerOf<typeof POWER>['cells'][number];

/** The first and last downlink channel of the bands that carry LTE-M (36.101, table 5.7.3-1). */
const BANDS: Record<number, [number, number]> = {
  1: [0, 599],
  2: [600, 1199],
  3: [1200, 1949],
  4: [1950, 2399],
  5: [2400, 2649],
  8: [3450, 3799],
  12: [5010, 5179],
  13: [5180, 5279],
  14: [5280, 5379],
  17: [5730, 5849],
  18: [5850, 5999],
  19: [6000, 6149],
  20: [6150, 6449],
  25: [8040, 8689],
  26: [8690, 9039],
  28: [9210, 9659],
  66: [66436, 67335],
};

/** To the steps of `+CESQ`, so that a neighbour reads like the serving cell beside it. */
function rounded(level: number | null | undefined, stepDb: number): number | null {
  return typeof level === 'number' ? Math.floor(level / stepDb) * stepDb : null;
}

function placeOf({ cell: id, earfcn: channel }: Cell): Fact[] {
  const band = Object.entries(BANDS).find(
    ([, [first, last]]) => channel !== null && channel >= first && channel <= last,
  );
  return [
    { id: 'physicalCell', label: 'Physical cell', text: id?.toString() ?? null, value: id },
    {
      id: 'earfcn',
      label: 'Channel',
      text: band ? `${channel} (band ${band[0]})` : (channel?.toString() ?? null),
      value: channel,
    },
  ];
}

export function cellsPart(modem: Modem): ModemPart {
  let cells: Cell[] = [];
  let qualities: AnswerOf<typeof QUALITY>['cells'] = [];

  /** The manual has the first form of each, and Verizon's definition the second. */
  async function read(wire: Wire): Promise<void> {
    if (!(await modem.read(wire, POWER))) await modem.read(wire, ask('AT+VZWRSRP?'));
    if (!(await modem.read(wire, QUALITY))) await modem.read(wire, ask('AT+VZWRSRQ?'));
  }

  function nodeOf(power: Cell): SiteNode {
    const { cell, earfcn, rsrpDbm } = power;
    const quality = qualities.find((other) => other.cell === cell && other.earfcn === earfcn);
    return {
      id: `${earfcn}/${cell}`,
      name: `Cell ${cell}`,
      model: 'LTE',
      state: 'ok',
      role: 'Neighbour cell',
      facts: [levelFact('rsrp', rounded(rsrpDbm, 1)), levelFact('rsrq', rounded(quality?.rsrqDb, 0.5))],
      details: placeOf(power),
    };
  }

  return {
    polls: [{ name: 'cells', panels: ['nodes'], everyMs: 20_000, shownEveryMs: 3000, run: read }],
    observe(observation) {
      if (observation.name === POWER.name) cells = answerIn(POWER, observation)?.cells ?? [];
      if (observation.name === QUALITY.name) qualities = answerIn(QUALITY, observation)?.cells ?? [];
    },
    view() {
      // The manual gives no order. We take the first for the serving cell, while there is one.
      const serving = registersOf(modem).some(isRegistered) ? cells[0] : undefined;
      return {
        facts: serving ? [{ id: 'network', panel: 'overview', title: 'Network', facts: placeOf(serving) }] : [],
        nodes: cells.filter((cell) => cell !== serving).map(nodeOf),
      };
    },
  };
}
