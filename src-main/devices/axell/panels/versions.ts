import type { FirmwareVersion, Table } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { ReplyOf } from '../catalog';
import { get, getAll } from '../catalog';
import type { PartContext, PartFactory } from '../context';
import { factsFrom, type Said, spaced } from './facts';

const COMPONENTS = ['common', 'system', 'target'] as const;
/** More than a controller's flash could hold. */
const MAX_FILES = 50;

const STORES = [
  { family: 'FMW', id: 'firmwareFiles', title: 'Stored firmware files', empty: 'No firmware file is stored.' },
  { family: 'PKG', id: 'packages', title: 'Stored packages', empty: 'No package is stored.' },
] as const;

const INSTALL_STATES = {
  done: ['Installed', 'good'],
  failed: ['Failed', 'bad'],
  'failed-restarting': ['Failed, and restarting', 'bad'],
  running: ['Installing', 'warning'],
} as const;

const byVersion = new Intl.Collator('en', { numeric: true });

/** What most of them run; of equals, the newest. */
function usual(versions: string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const version of versions) counts.set(version, (counts.get(version) ?? 0) + 1);
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || byVersion.compare(b, a))[0]?.[0];
}

function versionsOf({ replies, roster }: PartContext): FirmwareVersion[] {
  const own = replies.get(get('SWV')) ?? replies.get(get('FMW'));
  const others = roster.members.filter(({ number }) => number !== roster.ownNumber);
  // A node's own word after an upgrade is newer than its master's list.
  const runsOn = (member: (typeof others)[number]): Running['runs'] => {
    const said = replies.get(get('SWV', { unit: roster.unitNumbered(member.number).unit }));
    const listed = replies.get(get('NIN', { unit: roster.master?.unit, args: [member.number] }));
    return said?.data && said.at > (listed?.at ?? -Infinity) ? said.data : member;
  };
  return compared([
    ...(own ? [{ node: undefined, model: replies.value(get('MDL'))?.model, runs: own.data }] : []),
    ...others.map((member) => ({ node: member.serial, model: member.model, runs: runsOn(member) })),
  ]);
}

export interface Running {
  node: string | undefined;
  model: string | null | undefined;
  runs: Record<(typeof COMPONENTS)[number], string | null> | null | undefined;
}

/** System and Common are the same for every model. A Target is compared only within its own. */
export function compared(units: readonly Running[]): FirmwareVersion[] {
  return units.flatMap(({ node, model, runs }) =>
    COMPONENTS.map((component) => {
      const version = runs?.[component] || null;
      const peers = units.filter((peer) => component !== 'target' || peer.model === model);
      const mismatch = version !== null && version !== usual(peers.flatMap((peer) => peer.runs?.[component] || []));
      return { component, version, ...(node && { node }), ...(mismatch && { mismatch }) };
    }),
  );
}

/** Empty where there is nothing to fall back to, which is so once the running firmware is validated. */
export function describeFallback(versions: ReplyOf<'FMW FALLBACK LIST'>): string {
  return COMPONENTS.flatMap((component) => (versions[component] ? `${component} ${versions[component]}` : [])).join(
    ', ',
  );
}

function describeInstall({ state, file, startedAt, message }: ReplyOf<'FMW INSTALL STATUS'>): Said {
  if (!state) return { text: 'None since the controller started', value: null };
  const [word, tone] = INSTALL_STATES[state];
  return { text: [`${word}: ${file}`, spaced(startedAt), message].filter(Boolean).join(', '), value: state, tone };
}

function storeOf({ replies }: PartContext, { family, ...table }: (typeof STORES)[number]): Table[] {
  const counted = replies.get(get(`${family} LIST COUNT`));
  if (!counted) return [];
  const rows = Array.from({ length: Math.min(counted.data?.count ?? 0, MAX_FILES) }, (_, at) => {
    const file = replies.value(get(`${family} LIST ITEM`, { args: [at + 1] }))?.item;
    const storage = file ? (file.storage === 'RAM' ? 'RAM: lost at a restart' : 'Flash') : null;
    return { id: file?.name ?? `#${at + 1}`, cells: { name: file?.name ?? null, storage } };
  });
  const columns = [
    { id: 'name', label: 'File' },
    { id: 'storage', label: 'Kept in' },
  ];
  const empty = counted.problem ? `Could not be read. ${counted.problem.message}` : table.empty;
  return [{ ...table, panel: 'firmware', columns, rows, empty }];
}

async function read(wire: Wire, { replies }: PartContext): Promise<void> {
  await replies.fetchAll(wire, getAll(['SWV', 'FMW FALLBACK LIST', 'FMW INSTALL STATUS']), 0);
  for (const { family } of STORES) {
    const count = Math.min((await replies.fetch(wire, get(`${family} LIST COUNT`), 0)).data?.count ?? 0, MAX_FILES);
    for (let at = 1; at <= count; at++) await replies.fetch(wire, get(`${family} LIST ITEM`, { args: [at] }), 0);
  }
}

/** What runs where, what is stored, and what the controller can go back to. */
export const versions: PartFactory = (context) => ({
  polls: [
    {
      name: 'firmware',
      panels: ['firmware'],
      standsAlone: true,
      shownEveryMs: 20_000,
      run: (wire) => read(wire, context),
    },
  ],
  view() {
    const { replies } = context;
    const fact = factsFrom(replies);
    const facts = [
      ...fact('fallback', 'Can fall back to', 'FMW FALLBACK LIST', (list) =>
        describeFallback(list)
          ? { text: `${describeFallback(list)} (the running firmware is not validated)`, value: true, tone: 'warning' }
          : { text: 'Nothing: the running firmware is validated', value: false },
      ),
      ...fact('lastInstall', 'Last installation', 'FMW INSTALL STATUS', describeInstall),
    ];
    return {
      firmware: versionsOf(context),
      facts: [{ id: 'fallback', panel: 'firmware', title: 'Fallback', facts }],
      tables: STORES.flatMap((store) => storeOf(context, store)),
    };
  },
});
