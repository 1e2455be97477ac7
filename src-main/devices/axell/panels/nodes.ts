import type { Banner } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import { ask } from '../../kit/query';
import { get, getAll } from '../catalog';
import type { PartContext, PartFactory } from '../context';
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
async function readNodes(wire: Wire, { replies, roster }: PartContext, listedAs: Map<number, string>): Promise<void> {
  if (!roster.inSystem) return;
  if (roster.role === 'slave') {
    await replies.fetch(wire, get('NNO'));
    await replies.fetch(wire, get('NLS'), 0);
  }
  const { master } = roster;
  await replies.fetch(wire, get('NON'), 30_000);
  await replies.fetch(wire, get('NST'), 3000);
  if (master) {
    await replies.fetch(wire, get('NCO', master), 3000);
    await replies.fetch(wire, get('NLU', master), 60_000);
  }
  // Without NST, a node's own entry is all that tells its state.
  const maxAgeMs = replies.value(get('NST')) ? LISTING_MS : 60_000;
  for (const number of roster.numbers.filter((each) => each > 0)) {
    const where = { unit: master?.unit, args: [number] };
    const moved = (listedAs.get(number) ?? roster.stateOf(number)) !== roster.stateOf(number);
    const { problem } = await replies.fetch(wire, get('NIN', where), moved ? 0 : maxAgeMs);
    if (problem?.kind === 'garbled') await ask(wire, get('NIN', where));
    listedAs.set(number, roster.stateOf(number));
  }
}

/** Who is logged in where, and all about the node whose detail is open. */
async function readDetails(wire: Wire, { driver, replies, roster }: PartContext): Promise<void> {
  const { master } = roster;
  if (roster.inSystem && master) await replies.fetch(wire, get('NLU', master), 15_000);
  const loggedIn = master && replies.value(get('NLU', master))?.loggedIn;
  if (roster.role === 'master') await replies.fetch(wire, get('NAN'), 15_000);
  for (const { id, unit, number } of roster.reachable) {
    const attended = id === driver.attention.node;
    const occupied = unit === undefined || number === 0 || loggedIn?.[number - 1];
    if (attended) {
      await replies.fetchAll(wire, getAll(['MDD', 'RID'], { unit }));
      await replies.fetchAll(wire, getAll(['DST', ...(number === 0 ? [] : (['RQL'] as const))], { unit }), 4000);
      await replies.fetchAll(wire, getAll(['RMM', 'DOO', 'DAT', 'TIM', 'SUT', 'CTM', 'SPC'], { unit }), 30_000);
      if (number !== 0) await replies.fetchAll(wire, getAll(['RXQ', 'SST'], { unit }), 30_000);
    }
    if (occupied) await replies.fetch(wire, get('LIU', { unit }), 30_000);
  }
}

export const nodes: PartFactory = (context) => {
  const { driver, kit, replies, roster } = context;
  const listedAs = new Map<number, string>();
  /** The plots of a node that has been deleted end with it. */
  const listed = new Set<string>();
  const dropDeleted = (): void => {
    const ids = new Set(roster.numbers.map((number) => roster.unitNumbered(number).id));
    const kept = driver.site.signal.filter(({ source, pinned }) => pinned || ids.has(source) || !listed.has(source));
    if (kept.length < driver.site.signal.length) driver.update({ signal: kept });
    for (const id of ids) listed.add(id);
  };
  const enrolled = (): string => roster.members.map(({ number, serial }) => `${number} ${serial}`).join();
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
    observe(observation, changed) {
      // After a renumbering, an entry that reads as before is news all the same.
      const isRepeat = !changed && observation.name === 'NIN';
      const before = isRepeat && enrolled();
      roster.observe(observation);
      if (isRepeat && enrolled() !== before) kit.redraw();
    },
    view() {
      const numbers = roster.role || roster.members.length > 0 ? roster.numbers : [];
      const fed = numbers.filter((number) => number !== 0);
      const waiting = replies.value(get('NAN'))?.serials.length
        ? factsFrom(replies)('notAdded', 'Serial numbers', 'NAN', ({ serials }) => ({
            text: serials.join(', '),
            value: serials.length,
            tone: 'warning',
          }))
        : [];
      return {
        nodes: numbers.map((number) => nodeView(context, number)),
        topology: {
          layout: roster.inSystem || fed.length > 0 ? 'racks' : 'list',
          links: numbers.includes(0) ? fed.flatMap((number) => fibresTo(context, number)) : [],
        },
        banners: roster.cutOff ? [NO_MASTER] : [],
        facts: [{ id: 'notAdded', panel: 'nodes', title: 'Detected, but not added', facts: waiting }],
      };
    },
  };
};
