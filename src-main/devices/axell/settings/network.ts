import { compose } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import type { SettingValues } from '#shared/model/settings';
import { bit, formOf, type Place, paramOf, plain, type Spec, type Topic } from './spec';

const ADDRESS_PARTS = ['address', 'netmask', 'broadcast'];
/** 12.11 */
const RESERVED_PORTS = [10_000, 10_001];

const place = (group: string): Place => ({ screen: 'network', group });
const address = { restore: 'on-request', cutsLink: true } as const;
/** A port is switched on before it is set up, and off after everything else. */
const switched: Partial<Spec> = { cutsLink: true, rank: ({ enabled }) => (enabled === '1' ? -1 : 1) };

function interfaceSpec(name: string): Spec {
  const [fixed, leased] = [formOf('NIC', 'set'), formOf('NIC', 'set', 1)];
  return {
    id: `NIC ${name}`,
    ...place('Interfaces'),
    ...address,
    row: true,
    label: name,
    consequence: fixed.consequence,
    params: [
      param('method', 'Method', choice({ STATIC: 'Static', DYNAMIC: 'DHCP' })),
      ...ADDRESS_PARTS.map((part) => paramOf('NIC', part, { optional: true })),
    ],
    async read(ask) {
      const { method, ...parts } = await ask.data('NIC', name);
      // A lease is not a setting.
      const own = Object.entries(parts).map(([part, value]) => [part, method === 'STATIC' ? (value ?? '') : '']);
      return { method: method ?? '', ...Object.fromEntries(own) };
    },
    lines(values, before) {
      if (values.method === 'STATIC') return [compose(fixed, { ...values, interface: name })];
      return before?.method === 'DYNAMIC' ? [] : [compose(leased, { interface: name, method: 'DYNAMIC' })];
    },
  };
}

function serviceSpec(service: string): Spec {
  const form = formOf('SRV', 'set');
  return {
    id: `SRV ${service}`,
    ...place('Services'),
    row: true,
    label: service,
    params: [paramOf('SRV', 'enabled'), paramOf('SRV', 'port')],
    restore: 'always',
    cutsLink: true,
    consequence: form.consequence,
    async read(ask) {
      const { enabled, port } = await ask.data('SRV', service);
      return { enabled: bit(enabled), port: String(port ?? '') };
    },
    lines: (values) => [compose(form, { ...values, service })],
  };
}

export const network: Topic = async (ask) => {
  const interfaces = (await ask.ifFitted('NIL'))?.interfaces ?? [];
  const services = (await ask.ifFitted('SSR'))?.services ?? [];
  const hasUsb = interfaces.some((name) => /^usb/i.test(name));
  return [
    // The loopback and GPRS interfaces cannot be set (12.8).
    ...interfaces.filter((name) => /^(eth|usb)/i.test(name)).map(interfaceSpec),
    plain('GWY', 'Default gateway', place('Routing'), address),
    plain('DNS', 'Name servers', place('Routing'), { restore: 'on-request', help: undefined }),
    ...services.map(serviceSpec),
    plain('EEN', 'Ethernet port', place('Ports'), switched),
    ...(hasUsb ? [plain('UEN', 'USB port', place('Ports'), switched)] : []),
  ];
};

function conflictOf(id: string, own: Values, all: SettingValues): string | undefined {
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

export function networkConflicts(values: SettingValues): [id: string, why: string | undefined][] {
  return Object.entries(values).map(([id, own]) => [id, conflictOf(id, own, values)]);
}
