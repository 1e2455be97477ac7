import type { Banner } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { PartContext, PartFactory } from '../part';
import { ask } from '../readings';
import { factsFrom } from './facts';
import { fibresTo, nodeView } from './node-view';

/** Names and versions change seldom, and a node is read again whenever its state moves. */
const LISTING_MS = 900_000;

const NO_MASTER: Banner = {
  id: 'no-master',
  tone: 'warning',
  text: 'The master gives this node no access, so the other nodes and their alarms cannot be seen. Check the fibre.',
};

/** The counters first, then the entry of each node that is new or whose state has moved. */
async function readNodes(wire: Wire, { readings, roster }: PartContext, listedAs: Map<number, string>): Promise<void> {
  if (!roster.inSystem) return;
  if (roster.role === 'slave') {
    await readings.fetch(wire, 'NNO');
    await readings.fetch(wire, 'NLS', { maxAgeMs: 0 });
  }
  const { master } = roster;
  await readings.fetch(wire, 'NON', { maxAgeMs: 30_000 });
  await readings.fetch(wire, 'NST', { maxAgeMs: 3000 });
  if (master) {
    await readings.fetch(wire, 'NCO', { ...master, maxAgeMs: 3000 });
    await readings.fetch(wire, 'NLU', { ...master, maxAgeMs: 60_000 });
  }
  // Without NST, a node's own entry is all that tells its state.
  const maxAgeMs = readings.value('NST') ? LISTING_MS : 60_000;
  for (const number of roster.numbers.filter((each) => each > 0)) {
    const where = { unit: master?.unit, args: [number] };
    const moved = (listedAs.get(number) ?? roster.stateOf(number)) !== roster.stateOf(number);
    const { problem } = await readings.fetch(wire, 'NIN', { ...where, maxAgeMs: moved ? 0 : maxAgeMs });
    if (problem?.kind === 'garbled') await ask(wire, 'NIN', where);
    listedAs.set(number, roster.stateOf(number));
  }
}

/** Who is logged in where, and all about the node whose detail is open. */
async function readDetails(wire: Wire, { driver, readings, roster }: PartContext): Promise<void> {
  const { master } = roster;
  if (roster.inSystem && master) await readings.fetch(wire, 'NLU', { ...master, maxAgeMs: 15_000 });
  const loggedIn = master && readings.value('NLU', master)?.loggedIn;
  if (roster.role === 'master') await readings.fetch(wire, 'NAN', { maxAgeMs: 15_000 });
  for (const { id, unit, number } of roster.reachable) {
    const attended = id === driver.attention.node;
    const occupied = unit === undefined || number === 0 || loggedIn?.[number - 1];
    if (attended) {
      await readings.fetchAll(wire, ['MDD', 'RID'], { unit });
      await readings.fetchAll(wire, ['DST', ...(number === 0 ? [] : (['RQL'] as const))], { unit, maxAgeMs: 4000 });
      await readings.fetchAll(wire, ['RMM', 'DOO', 'DAT', 'TIM', 'SUT', 'CTM', 'SPC'], { unit, maxAgeMs: 30_000 });
      if (number !== 0) await readings.fetchAll(wire, ['RXQ', 'SST'], { unit, maxAgeMs: 30_000 });
    }
    if (occupied) await readings.fetch(wire, 'LIU', { unit, maxAgeMs: 30_000 });
  }
}

export const nodes: PartFactory = (context) => {
  const { driver, readings, roster } = context;
  const listedAs = new Map<number, string>();
  /** The plots of a node that has been deleted end with it. */
  const listed = new Set<string>();
  const dropDeleted = (): void => {
    const ids = new Set(roster.numbers.map((number) => roster.unitNumbered(number).id));
    const kept = driver.site.signal.filter(({ source, pinned }) => pinned || ids.has(source) || !listed.has(source));
    if (kept.length < driver.site.signal.length) driver.update({ signal: kept });
    for (const id of ids) listed.add(id);
  };
  const run = (wire: Wire): Promise<void> => readNodes(wire, context, listedAs).then(dropDeleted);
  roster.renumbered.on(() => {
    driver.refresh('alarms');
    driver.refresh('nodes');
  });
  return {
    polls: [
      { name: 'nodes', panels: ['nodes'], everyMs: 15_000, shownEveryMs: 6000, run },
      {
        name: 'node-details',
        panels: ['nodes'],
        onlyWhenShown: true,
        everyMs: 500,
        run: (wire) => readDetails(wire, context),
      },
    ],
    check: (wire) => run(wire).then(() => []),
    show() {
      const numbers = roster.role || roster.members.length > 0 ? roster.numbers : [];
      const fed = numbers.filter((number) => number !== 0);
      driver.update({
        nodes: numbers.map((number) => nodeView(context, number)),
        topology: {
          layout: roster.inSystem || fed.length > 0 ? 'racks' : 'list',
          links: numbers.includes(0) ? fed.flatMap((number) => fibresTo(context, number)) : [],
        },
      });
      const waiting = readings.value('NAN')?.serials.length
        ? factsFrom(readings)('notAdded', 'Serial numbers', 'NAN', ({ serials }) => ({
            text: serials.join(', '),
            value: serials.length,
            tone: 'warning',
          }))
        : [];
      driver.contribute('nodes', {
        banners: roster.cutOff ? [NO_MASTER] : [],
        facts: [{ id: 'notAdded', panel: 'nodes', title: 'Detected, but not added', facts: waiting }],
      });
    },
  };
};
