import { compose } from '#shared/catalog/lines';
import type { JobResult } from '#shared/model/job';
import type { TableRow } from '#shared/model/site';
import type { ActionCall } from '../../../device';
import { readBack, unverified } from '../../../kit/outcomes';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { formOf, run } from '../../catalog/writes';
import { either, factsFrom, spaced, words } from '../../panels/facts';
import { perhapsLater } from './endings';
import { asCatalogued, follow, onTheCable, type Screen, type Sight, trace, unseen } from './screen';

const HEARTBEAT_MS = 5000;
const POWER_CYCLE_MS = 60_000;

async function sendHeartbeat(call: ActionCall, { unit }: Sight): Promise<JobResult> {
  const counters = get('MSG', { unit });
  const before = (await ask(call.wire, counters)).data?.heartbeat;
  await call.wire.ask(run('ACT HBT'), { node: unit });
  return perhapsLater(
    readBack(call, counters, {
      shows: ({ heartbeat }) => typeof before === 'number' && heartbeat !== before,
      done: 'A heartbeat has been made. Its log shows whether it is delivered.',
      undone: 'The controller accepted it, but shows no new heartbeat yet. Trace delivery shows how it fares.',
      withinMs: HEARTBEAT_MS,
    }),
  );
}

async function storeGprs(call: ActionCall, { unit }: Sight): Promise<JobResult> {
  const changes = get('GPR CHANGES', { unit });
  const waited = (await ask(call.wire, changes)).data?.pending;
  await call.wire.ask(run('ACT GPR APPLY'), { node: unit });
  if (!waited) return unverified('The controller accepted it, but no change was known to be waiting.');
  return readBack(call, changes, {
    shows: ({ pending }) => !pending,
    done: 'The next attach uses the new settings.',
    undone: 'The controller took the command, but the changes are still waiting.',
  });
}

async function applyGprs(call: ActionCall, sight: Sight): Promise<JobResult> {
  await storeGprs(call, sight);
  await call.wire.ask(run('ACT GPR RESTART'), { node: sight.unit });
  return unverified('GPRS was told to attach with the new settings. Settings, Modem shows when it has.');
}

async function cycleModem(call: ActionCall, { unit }: Sight): Promise<JobResult> {
  const powered = get('LPC', { unit });
  const before = (await ask(call.wire, powered)).data;
  await call.wire.ask(run('ACT RCD'), { node: unit });
  return perhapsLater(
    readBack(call, powered, {
      shows: ({ time }) => before !== null && time !== before.time,
      done: 'The modem has been switched off and on.',
      undone: 'The modem has not been switched on again yet. After a remote login, that waits for the logout.',
      withinMs: POWER_CYCLE_MS,
    }),
  );
}

export const reporting: Screen = {
  id: 'reporting',
  title: 'Reporting',
  help: 'The secondary address and the SMS numbers count only while a single destination is set up.',
  everyMs: 60_000,
  read: async (wire, sight) => void (await ask(wire, get('SNMP MIB', sight))),
  show({ replies, unit }) {
    const facts = factsFrom(replies, unit)('mib', 'MIB', 'SNMP MIB', ({ mib }) => words(mib));
    return { facts: [{ id: 'snmpAgent', title: 'SNMP agent', facts }] };
  },
  tasks: {
    sendHeartbeat: { label: 'Send a heartbeat', ...asCatalogued('ACT HBT'), run: sendHeartbeat },
    traceDelivery: trace('TRACE AEMCONNECT', 'Trace delivery'),
    usePrimary: unseen(
      'ACT UPA',
      'Go back to the primary address',
      'Accepted. Trace delivery shows the address in use.',
    ),
    restartSnmp: unseen(
      'ACT SNMP RESTART',
      'Restart the SNMP agent',
      'Accepted. No reading shows that the agent restarted.',
    ),
  },
};

export const modem: Screen = {
  id: 'modem',
  title: 'Modem',
  help: 'GPRS changes take effect after Apply and restart GPRS.',
  everyMs: 3000,
  async read(wire, sight) {
    for (const name of ['GPR STATUS', 'GPR CHANGES', 'LPC'] as const) await ask(wire, get(name, sight));
  },
  show({ replies, unit }) {
    const fact = factsFrom(replies, unit);
    const facts = [
      ...fact('gprsAttached', 'GPRS', 'GPR STATUS', (it) =>
        either(it.attached, ['Not attached'], ['Attached', 'good']),
      ),
      ...fact('gprsPending', 'GPRS changes', 'GPR CHANGES', (it) =>
        either(it.pending, ['None waiting'], ['Waiting to be applied', 'warning']),
      ),
      ...fact('modemPowered', 'Last switched on', 'LPC', ({ time }) => words(spaced(time))),
    ];
    return { facts: [{ id: 'modemNow', title: 'Now', facts }] };
  },
  tasks: {
    applyGprs: { label: 'Apply and restart GPRS', ...asCatalogued('ACT GPR RESTART'), run: applyGprs },
    traceModem: trace('TRACE MODEM', 'Trace the modem'),
    traceGprs: trace('TRACE GPRSDEBUG', 'Trace GPRS', 'Needs DEBUG among the extra flags. Take it out afterwards.'),
    storeGprs: { label: 'Apply GPRS without a restart', ...asCatalogued('ACT GPR APPLY'), run: storeGprs },
    cycleModem: { label: 'Switch the modem off and on', ...asCatalogued('ACT RCD'), params: [], run: cycleModem },
  },
};

const ping = formOf('PING');
const pingParams = ping.params
  .map((param) => (param.name === 'count' ? { ...param, optional: true, help: 'Empty to go on until Stop.' } : param))
  .reverse();

export const network: Screen = {
  id: 'network',
  title: 'Network',
  everyMs: 10_000,
  async read(wire, sight) {
    await sight.replies.fetch(wire, get('MAC', sight));
    for (const name of (await ask(wire, get('NIL', sight))).data?.interfaces ?? []) {
      await sight.replies.fetch(wire, get('NID', { ...sight, args: [name] }));
      await ask(wire, get('NIC', { ...sight, args: [name] }));
    }
  },
  show({ replies, unit }) {
    const interfaces = replies.value(get('NIL', { unit }))?.interfaces;
    const rows = interfaces?.map((name): TableRow => {
      const { method, address = null, netmask = null } = replies.value(get('NIC', { unit, args: [name] })) ?? {};
      const kind = replies.value(get('NID', { unit, args: [name] }))?.description ?? null;
      const waiting = method === 'DYNAMIC' && address === '0.0.0.0';
      return { id: name, cells: { name, kind, address: waiting ? 'Waiting for DHCP' : address, netmask } };
    });
    const columns = [
      { id: 'name', label: 'Interface' },
      { id: 'kind', label: 'Kind' },
      { id: 'address', label: 'Address' },
      { id: 'netmask', label: 'Netmask' },
    ];
    const mac = factsFrom(replies, unit)('mac', 'MAC address', 'MAC', (it) => words(it.mac));
    return {
      facts: [{ id: 'ethernet', title: 'Ethernet', facts: mac }],
      tables: rows ? [{ id: 'interfaces', title: 'Addresses in use', columns, rows, empty: 'No interfaces.' }] : [],
    };
  },
  tasks: {
    ping: {
      label: 'Ping',
      params: pingParams,
      risk: 'read',
      open: true,
      offered: onTheCable,
      run: (call) => follow(call, compose({ ...ping, params: pingParams.toReversed() }, call.values)),
    },
    traceroute: {
      label: 'Traceroute',
      params: formOf('TRACEROUTE').params,
      risk: 'read',
      open: true,
      offered: onTheCable,
      run: (call) => follow(call, run('TRACEROUTE', { host: call.values.host })),
    },
    restartInterface: unseen(
      'ACT NRS',
      'Restart an interface',
      'Accepted. No reading shows that the interface restarted.',
    ),
  },
};
