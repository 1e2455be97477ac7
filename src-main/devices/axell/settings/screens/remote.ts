import { compose } from '#shared/catalog/lines';
import type { TableRow } from '#shared/model/site';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { either, factsFrom, spaced, words } from '../../panels/facts';
import { formOf } from '../spec';
import { asCatalogued, follow, oneLine, onTheCable, type Screen, trace } from './screen';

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
    sendHeartbeat: oneLine('HBT', 'Send a heartbeat', 'A heartbeat is on its way. Trace delivery shows how it fares.'),
    traceDelivery: trace('TRACE AEMCONNECT', 'Trace delivery'),
    usePrimary: oneLine('UPA', 'Go back to the primary address', 'The primary address is in use.'),
    restartSnmp: oneLine('SNMP RESTART', 'Restart the SNMP agent', 'The SNMP agent is restarting.'),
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
    applyGprs: {
      label: 'Apply and restart GPRS',
      ...asCatalogued('GPR RESTART'),
      async run({ wire }, { unit }) {
        await wire.ask('ACT GPR APPLY', { node: unit });
        await wire.ask('ACT GPR RESTART', { node: unit });
        return { message: 'GPRS is attaching with the new settings.' };
      },
    },
    traceModem: trace('TRACE MODEM', 'Trace the modem'),
    traceGprs: trace('TRACE GPRSDEBUG', 'Trace GPRS', 'Needs DEBUG among the extra flags. Take it out afterwards.'),
    storeGprs: oneLine('GPR APPLY', 'Apply GPRS without a restart', 'The next attach uses the new settings.'),
    cycleModem: oneLine('RCD', 'Switch the modem off and on', 'The modem is restarting.', { params: [] }),
  },
};

const ping = formOf('PING', 'read');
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
      params: formOf('TRACEROUTE', 'read').params,
      risk: 'read',
      open: true,
      offered: onTheCable,
      run: (call) => follow(call, compose(formOf('TRACEROUTE', 'read'), call.values)),
    },
    restartInterface: oneLine('NRS', 'Restart an interface', 'The interface is restarting.'),
  },
};
