import type { Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import type { SettingValues } from '#shared/model/settings';
import { type SettingEntry, settingOf } from '../../kit/settings';
import { get } from '../catalog';
import { formOf, paramOf, set } from '../catalog/writes';
import { ifFitted, type Place, plain, type Topic } from './entries';
import { needed } from './lists';

const ADDRESS_PARTS = ['address', 'netmask', 'broadcast'] as const;
/** 12.11 */
const RESERVED_PORTS = [10_000, 10_001];

const place = (group: string): Place => ({ screen: 'network', group });
const address = { restore: 'on-request', cutsLink: true } as const;
/** A port is switched on before it is set up, and off after everything else. */
const switched: Partial<SettingEntry> = { cutsLink: true, rank: ({ enabled }) => (enabled === '1' ? -1 : 1) };

function interfaceEntry(name: string): SettingEntry {
  return {
    id: `NIC ${name}`,
    ...place('Interfaces'),
    ...address,
    row: true,
    label: name,
    consequence: formOf('SET NIC').consequence,
    params: [
      param('method', 'Method', choice({ STATIC: 'Static', DYNAMIC: 'DHCP' })),
      ...ADDRESS_PARTS.map((part) => paramOf('SET NIC', part, { optional: true })),
    ],
    async read(reader) {
      const { method, ...parts } = await reader.read(get('NIC', { args: [name] }));
      // A lease is not a setting.
      const own = Object.entries(parts).map(([part, value]) => [part, method === 'STATIC' ? (value ?? '') : '']);
      return { method: needed(get('NIC', { args: [name] }), method), ...Object.fromEntries(own) };
    },
    lines({ method, address, netmask, broadcast }, before) {
      if (method === 'STATIC') return [set('NIC', { interface: name, method, address, netmask, broadcast })];
      return before?.method === 'DYNAMIC' ? [] : [set('NIC', { interface: name, method })];
    },
  };
}

function serviceEntry(service: string): SettingEntry {
  return settingOf(formOf('SET SRV'), get('SRV', { args: [service] }), {
    id: `SRV ${service}`,
    ...place('Services'),
    row: true,
    label: service,
    fixed: { service },
    cutsLink: true,
    // Another way in is opened before this one closes.
    rank: ({ enabled }) => (enabled === '1' ? 0 : 1),
  });
}

export const network: Topic = async (reader) => {
  const interfaces = (await ifFitted(reader, get('NIL')))?.interfaces ?? [];
  const services = (await ifFitted(reader, get('SSR')))?.services ?? [];
  const hasUsb = interfaces.some((name) => /^usb/i.test(name));
  return [
    // The loopback and GPRS interfaces cannot be set (12.8).
    ...interfaces.filter((name) => /^(eth|usb)/i.test(name)).map(interfaceEntry),
    plain('GWY', 'Default gateway', place('Routing'), address),
    plain('DNS', 'Name servers', place('Routing'), { restore: 'on-request', help: undefined }),
    ...services.map(serviceEntry),
    plain('EEN', 'Ethernet port', place('Ports'), switched),
    ...(hasUsb ? [plain('UEN', 'USB port', place('Ports'), switched)] : []),
  ];
};

export function networkConflict(id: string, own: Values, all: SettingValues): string | undefined {
  if (id === 'DNS')
    return (own.second && !own.first) || (own.third && !own.second) ? 'Leave no gap among the servers.' : undefined;
  if (id.startsWith('NIC ') && own.method === 'STATIC' && ADDRESS_PARTS.some((part) => !own[part])) {
    return 'A static interface needs its address, netmask and broadcast address.';
  }
  if (!id.startsWith('SRV ')) return undefined;
  if (RESERVED_PORTS.includes(Number(own.port))) return `The controller itself uses port ${own.port}.`;
  const rival = Object.entries(all).find(
    ([other, { enabled, port }]) => other !== id && other.startsWith('SRV ') && enabled === '1' && port === own.port,
  );
  return rival && own.enabled === '1' ? `${rival[0].slice(4)} is on port ${own.port} too.` : undefined;
}
