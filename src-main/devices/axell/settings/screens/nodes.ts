import { compose } from '#shared/catalog/lines';
import { choice, param } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import type { TableRow } from '#shared/model/site';
import { badInput, fault } from '#shared/problem';
import type { ActionCall } from '../../../device';
import { ask, required } from '../../../kit/query';
import { get } from '../../catalog';
import { formOf } from '../spec';
import { openNodeTerminal } from './node-terminal';
import { asCatalogued, oneLine, onTheCable, type Screen, type Sight, type Task, trace } from './screen';

const STATUS_EVERY_MS = 1000;
const STATES = { ok: 'OK', alarm: 'In alarm', lost: 'No contact', standby: 'Standby', unknown: null };

const placeOf = (port: { rack: number | null; slot: number | null } | null | undefined): string | null =>
  port ? `${port.rack ?? '-'}:${port.slot ?? '-'}` : null;

async function detect({ wire, job }: ActionCall): Promise<JobResult> {
  await wire.ask('ACT NODE DETECT START');
  job.step('Looking for nodes');
  try {
    do await sleep(job.clock, STATUS_EVERY_MS, job.signal);
    while (required(await ask(wire, get('NODE DETECT STATUS'))).running);
  } catch (error) {
    if (!job.signal.aborted) throw error;
    return { message: 'The master goes on looking. Stop looking ends that.' };
  }
  const { serials } = required(await ask(wire, get('NAN')));
  return {
    message: serials.length > 0 ? `Found, and not yet added: ${serials.join(', ')}.` : 'No node waits to be added.',
  };
}

const [byPosition, dualFed] = [formOf('NODE ADD', 'run', 2), formOf('NODE ADD', 'run', 3)];
const feed = param('feed', 'Feed', choice({ single: 'One fibre', standby: 'Standby', dual: 'Dual-fed' }), {
  initial: 'single',
  help: 'A standby node is watched by another master, and raises no alarm when it is silent.',
});
const secondPort = dualFed.params.slice(-1).map((one) => ({ ...one, optional: true, help: 'For a dual-fed node.' }));
const INITIAL: Record<string, string> = { bus: '0', kind: '1' };

async function add({ wire }: ActionCall, form: typeof byPosition, values: ActionCall['values']): Promise<JobResult> {
  const { feed, port = '', secondPort = '', serial = '' } = values;
  if (feed === 'dual' && (secondPort === port || secondPort.split(':')[0] !== port.split(':')[0])) {
    throw badInput(`A dual-fed node needs a second slot in the same rack as ${port}.`, 'Give it as rack:slot.');
  }
  const chosen = feed === 'dual' ? dualFed : form;
  await wire.ask(compose(chosen, { ...values, standby: feed === 'standby' ? 'STANDBY' : '' }));
  const added = required(await ask(wire, get('NIN', { args: [serial] }))).item;
  if (added) return { message: `${added.serial} was added at ${placeOf(added.port)}.` };
  throw fault('not-taken', `The master took the command, but does not list ${serial}.`, 'Type NODES to see its list.');
}

async function addDetected(call: ActionCall): Promise<JobResult> {
  const { wire, subject = '', values } = call;
  if (values.feed === 'single') return add(call, formOf('NODE ADD', 'run'), { serial: subject });
  const { bus, port, kind, baud } = required(await ask(wire, get('NODE IDENTIFY', { args: [subject] })));
  const found = {
    serial: subject,
    bus: String(bus),
    port: placeOf(port) ?? '-:-',
    kind: kind ?? '',
    baud: String(baud),
  };
  return add(call, byPosition, { ...found, ...values });
}

const onMember = { on: { table: 'nodeList' } };
const onDetected = { on: { table: 'detectedNodes' } };
const forcePath = formOf('PATHFORCE', 'run');

const tasks: Record<string, Task> = {
  detectNodes: { label: 'Detect nodes', risk: 'write', run: detect },
  addNodeByHand: {
    label: 'Add by position',
    params: [
      ...byPosition.params.slice(0, -1).map((one) => ({ ...one, initial: INITIAL[one.name] })),
      feed,
      ...secondPort,
    ],
    risk: 'write',
    run: (call) => add(call, byPosition, call.values),
  },
  sortNodes: oneLine('NODE SORT', 'Sort by position', 'The nodes are in order of rack and slot.'),
  addAllNodes: {
    label: 'Add every detected node',
    risk: 'write',
    async run({ wire }) {
      await wire.ask(compose(formOf('NODE ADD', 'run', 1)));
      return { message: 'The detected nodes were added.' };
    },
  },
  stopDetecting: oneLine('NODE DETECT STOP', 'Stop looking', 'The master has stopped looking for nodes.'),
  traceDetection: trace('TRACE NODEDETECT', 'Trace detection'),
  pauseAnyBus: oneLine('BUSPAUSE', 'Pause a bus', 'The bus is paused.', {
    help: 'Frees a node that is stuck in direct access.',
  }),
  addNode: { label: 'Add', ...onDetected, params: [feed, ...secondPort], risk: 'write', run: addDetected },
  identifyNode: {
    label: 'Identify',
    ...onDetected,
    risk: 'write',
    async run({ wire, subject = '' }) {
      const { bus, port, baud } = required(await ask(wire, get('NODE IDENTIFY', { args: [subject] })));
      return { message: `${subject} is at ${placeOf(port)}, on bus ${bus}, at ${baud} baud.` };
    },
  },
  openNodeTerminal: {
    label: 'Open its terminal',
    ...onMember,
    ...asCatalogued('ACCESS NODE'),
    params: [],
    run: openNodeTerminal,
  },
  forcePath: {
    label: 'Force the path',
    ...onMember,
    ...asCatalogued('PATHFORCE'),
    params: forcePath.params.slice(1),
    async run({ wire, subject = '', values }) {
      const { gained } = await wire.ask(compose(forcePath, { ...values, node: subject }));
      if (gained) return { message: `${subject} now talks through this master.` };
      throw fault('no-path', `The master gained no contact with ${subject}.`, 'Check its fibre, and try again.');
    },
  },
  deleteNode: {
    label: 'Delete',
    ...onMember,
    ...asCatalogued('NODE DELETE'),
    params: [],
    async run({ wire, subject = '' }) {
      await wire.ask(compose(formOf('NODE DELETE', 'run'), { node: subject }));
      return { message: `${subject} was deleted.` };
    },
  },
};

function memberRows({ roster }: Sight): TableRow[] {
  return roster.members.flatMap(({ number, serial, tag, port, standby, secondPort }) => {
    const feed = standby ? ', standby' : secondPort ? ` and ${placeOf(secondPort)}` : '';
    const cells = { number, serial, tag, port: port && placeOf(port) + feed, state: STATES[roster.stateOf(number)] };
    return number === 0 ? [] : { id: serial, cells };
  });
}

function detectedRows({ replies }: Sight): TableRow[] | undefined {
  return replies.value(get('NAN'))?.serials.map((serial) => {
    const port = placeOf(replies.value(get('NODE IDENTIFY', { args: [serial] }))?.port);
    return { id: serial, cells: { serial, port } };
  });
}

export const nodes: Screen = {
  id: 'nodes',
  title: 'Nodes',
  help: 'The node list belongs to the master.',
  fitted: ({ roster }) => roster.role === 'master',
  everyMs: 3000,
  async read(wire, sight) {
    if (!onTheCable(sight)) return;
    const serials = (await ask(wire, get('NAN'))).data?.serials ?? [];
    // It is an ACT, which a read-only account may not send.
    for (const serial of sight.cannotWrite() ? [] : serials) {
      await sight.replies.fetch(wire, get('NODE IDENTIFY', { args: [serial] }));
    }
  },
  show(sight) {
    const detected = detectedRows(sight);
    if (!onTheCable(sight) || !detected) return {};
    const [serial, port] = [
      { id: 'serial', label: 'Serial number' },
      { id: 'port', label: 'Rack and slot' },
    ];
    const number = { id: 'number', label: 'No.', numeric: true };
    const columns = [number, serial, { id: 'tag', label: 'Name' }, port, { id: 'state', label: 'State' }];
    const waiting = { id: 'detectedNodes', title: 'Detected, not added', empty: 'No node waits to be added.' };
    return {
      tables: [
        { ...waiting, columns: [serial, port], rows: detected },
        { id: 'nodeList', title: 'Node list', columns, rows: memberRows(sight), empty: 'No node has been added.' },
      ],
    };
  },
  tasks: Object.fromEntries(Object.entries(tasks).map(([id, task]) => [id, { ...task, offered: onTheCable }])),
};
