import type { Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import { badInput } from '#shared/problem';
import type { ActionCall } from '../../../device';
import { readBack, unverified, verified } from '../../../kit/outcomes';
import { ask, required } from '../../../kit/query';
import { get } from '../../catalog';
import { formOf, paramOf, run } from '../../catalog/writes';
import { needed, nodesOf } from '../lists';
import { answersAgain, readListBack } from './endings';
import { openNodeTerminal } from './node-terminal';
import { asCatalogued, type Sight, type Task, trace, unseen } from './screen';

const STATUS_EVERY_MS = 1000;

export const placeOf = (port: { rack: number | null; slot: number | null } | null | undefined): string | null =>
  port ? `${port.rack ?? '-'}:${port.slot ?? '-'}` : null;

const DETECTING = get('NODE DETECT STATUS');

async function detect({ wire, job }: ActionCall): Promise<JobResult> {
  await wire.ask(run('ACT NODE DETECT START'));
  job.step('Looking for nodes');
  let looked = false;
  try {
    for (let polls = 0; ; polls++) {
      const { running } = required(await ask(wire, DETECTING));
      looked ||= running === true;
      // It may take a moment to begin.
      if (!running && polls > 0) break;
      await sleep(job.clock, STATUS_EVERY_MS, job.signal);
    }
  } catch (error) {
    if (!job.signal.aborted) throw error;
    return unverified('The master goes on looking. Stop looking ends that.');
  }
  const { serials } = required(await ask(wire, get('NAN')));
  const found = serials.length > 0 ? `Found, and not yet added: ${serials.join(', ')}.` : 'No node waits to be added.';
  return looked ? verified(found) : unverified(`The master was not seen to search. ${found}`);
}

async function stopDetecting(call: ActionCall): Promise<JobResult> {
  const wasLooking = (await ask(call.wire, DETECTING)).data?.running;
  await call.wire.ask(run('ACT NODE DETECT STOP'));
  if (!wasLooking) return unverified('The master accepted it, but was not known to be looking.');
  return readBack(call, DETECTING, {
    shows: ({ running }) => !running,
    done: 'The master has stopped looking for nodes.',
    undone: 'The master took the command, but is still looking.',
    withinMs: 3 * STATUS_EVERY_MS,
  });
}

const feed = param('feed', 'Feed', choice({ single: 'One fibre', standby: 'Standby', dual: 'Dual-fed' }), {
  initial: 'single',
  help: 'A standby node is watched by another master, and raises no alarm when it is silent.',
});
const secondPort = paramOf('ACT NODE ADD', 'secondPort', { optional: true, help: 'For a dual-fed node.' });
const INITIAL: Record<string, string> = { bus: '0', kind: '1' };

/** Sends `line`, and looks for each of `serials` in the node list. */
async function add(call: ActionCall, sight: Sight, line: string, serials: string[]): Promise<JobResult> {
  const wanted = serials.map((serial) => serial.toUpperCase());
  const before = await nodesOf(sight.kit.reader(call.wire));
  await call.wire.ask(line);
  const names = wanted.join(', ');
  if (wanted.every((serial) => before.some((node) => node.serial === serial))) {
    return unverified(
      `The master accepted it, but ${names ? `listed ${names} already` : 'no node waited to be added'}.`,
    );
  }
  return readListBack(call, sight, nodesOf, {
    shows: (nodes) => wanted.every((serial) => nodes.some((node) => node.serial === serial)),
    done: `Added: ${names}.`,
    undone: `The master took the command, but does not list ${wanted.length > 1 ? 'all of ' : ''}${names}.`,
  });
}

function addByPosition(call: ActionCall, sight: Sight, values: Values): Promise<JobResult> {
  const { feed, serial = '', bus, port = '', kind, baud, secondPort = '' } = values;
  if (feed === 'dual' && (secondPort === port || secondPort.split(':')[0] !== port.split(':')[0])) {
    throw badInput(`A dual-fed node needs a second slot in the same rack as ${port}.`, 'Give it as rack:slot.');
  }
  const feeding = feed === 'dual' ? { secondPort } : { standby: feed === 'standby' ? 'STANDBY' : '' };
  return add(call, sight, run('ACT NODE ADD', { serial, bus, port, kind, baud, ...feeding }), [serial]);
}

async function addDetected(call: ActionCall, sight: Sight): Promise<JobResult> {
  const { wire, subject: serial = '', values } = call;
  if (values.feed === 'single') return add(call, sight, run('ACT NODE ADD', { serial }), [serial]);
  const { bus, port, kind, baud } = required(await ask(wire, get('NODE IDENTIFY', { args: [serial] })));
  const found = { serial, bus: String(bus), port: placeOf(port) ?? '-:-', kind: kind ?? '', baud: String(baud ?? '') };
  return addByPosition(call, sight, { ...found, ...values });
}

async function addAll(call: ActionCall, sight: Sight): Promise<JobResult> {
  return add(call, sight, run('ACT NODE ADD ALL'), required(await ask(call.wire, get('NAN'))).serials);
}

async function deleteNode(call: ActionCall, sight: Sight): Promise<JobResult> {
  const { wire, subject = '' } = call;
  const { serial } = needed(get('NIN'), required(await ask(wire, get('NIN', { args: [subject] }))).item);
  await wire.ask(run('ACT NODE DELETE', { node: subject }));
  return readListBack(call, sight, nodesOf, {
    shows: (nodes) => nodes.every((node) => node.serial !== serial),
    done: `${serial} was deleted.`,
    undone: `The master took the command, but still lists ${serial}.`,
  });
}

async function sortNodes(call: ActionCall, sight: Sight): Promise<JobResult> {
  const isSorted = (nodes: Awaited<ReturnType<typeof nodesOf>>): boolean => {
    const places = nodes.flatMap(({ port }) => (port?.rack && port.slot ? port.rack * 100 + port.slot : []));
    return places.every((place, at) => place >= (places[at - 1] ?? 0));
  };
  const wasSorted = isSorted(await nodesOf(sight.kit.reader(call.wire)));
  await call.wire.ask(run('ACT NODE SORT POSITION'));
  if (wasSorted) return unverified('The master accepted it, but the nodes were in that order already.');
  return readListBack(call, sight, nodesOf, {
    shows: isSorted,
    done: 'The nodes are in order of rack and slot.',
    undone: 'The master took the command, but the nodes are not in order.',
  });
}

async function forcePath(call: ActionCall): Promise<JobResult> {
  const { wire, subject: node, values } = call;
  const { gained } = await wire.ask(run('ACT PATHFORCE', { node, path: values.path, holdS: values.holdS }));
  if (!gained) return unverified('The master did not say whether it gained the path.');
  return answersAgain(call, `${node} now talks through this master.`);
}

const onMember = { on: { table: 'nodeList' } };
const onDetected = { on: { table: 'detectedNodes' } };

export const tasks: Record<string, Task> = {
  detectNodes: { label: 'Detect nodes', risk: 'write', run: detect },
  addNodeByHand: {
    label: 'Add by position',
    params: [
      ...formOf('ACT NODE ADD', 'standby')
        .params.slice(0, -1)
        .map((one) => ({ ...one, initial: INITIAL[one.name] })),
      feed,
      secondPort,
    ],
    risk: 'write',
    run: (call, sight) => addByPosition(call, sight, call.values),
  },
  sortNodes: { label: 'Sort by position', ...asCatalogued('ACT NODE SORT POSITION'), run: sortNodes },
  addAllNodes: { label: 'Add every detected node', risk: 'write', run: addAll },
  stopDetecting: { label: 'Stop looking', ...asCatalogued('ACT NODE DETECT STOP'), run: stopDetecting },
  traceDetection: trace('TRACE NODEDETECT', 'Trace detection'),
  pauseAnyBus: unseen('BUSPAUSE', 'Pause a bus', 'Accepted. After the pause, Nodes shows whether the node answers.', {
    help: 'Frees a node that is stuck in direct access.',
  }),
  addNode: { label: 'Add', ...onDetected, params: [feed, secondPort], risk: 'write', run: addDetected },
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
    ...asCatalogued('ACT PATHFORCE'),
    params: formOf('ACT PATHFORCE').params.slice(1),
    run: forcePath,
  },
  deleteNode: { label: 'Delete', ...onMember, ...asCatalogued('ACT NODE DELETE'), params: [], run: deleteNode },
};
