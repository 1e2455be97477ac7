import { netmask } from '#shared/catalog/values';
import { action, attribute, command, form } from './builders';
import {
  coded,
  example,
  fieldsOf,
  flag,
  group,
  measure,
  names,
  optional,
  percent,
  shaped,
  text,
  whole,
  word,
} from './cells';
import { CUTS_NETWORK, enabled, host, ipAddress, NOTHING, port, SLOW_MS } from './common';
import { type Layout, prose } from './replies';

const network = { interface: example('eth0', word('Interface')) };
const service = { service: example('telnet', word('Service')) };
const address = ipAddress('IP address');
const broadcast = ipAddress('Broadcast address');

const numberOrNull = (digits: string | undefined): number | null => (digits === undefined ? null : Number(digits));

const pingSummary: Layout<Record<'sent' | 'received' | 'lossPercent' | 'averageMs', number | null>> = {
  fields: fieldsOf({
    sent: whole('Sent'),
    received: whole('Received'),
    lossPercent: percent('Lost'),
    averageMs: measure('Average round trip', { unit: 'ms' }),
  }),
  decode(lines) {
    const reply = lines.join('\n');
    const counts = /(\d+) packets transmitted, (\d+) (?:packets )?received,.*?(\d+(?:\.\d+)?)% packet loss/.exec(reply);
    if (!counts) return null;
    return {
      sent: numberOrNull(counts[1]),
      received: numberOrNull(counts[2]),
      lossPercent: numberOrNull(counts[3]),
      averageMs: numberOrNull(/min\/avg\/max = [\d.]+\/(\d+(?:\.\d+)?)\//.exec(reply)?.[1]),
    };
  },
};

type Interface = { name: string; mac: string | null; address: string | null; netmask: string | null; up: boolean };

const interfaces: Layout<{ interfaces: Interface[] }> = {
  fields: fieldsOf({
    interfaces: group('Interfaces', {
      name: word('Name'),
      mac: word('MAC address'),
      address,
      netmask: word('Netmask'),
      up: flag('Up'),
    }),
  }),
  decode(lines) {
    const starts = lines.flatMap((line, at) => (line.includes('Link encap:') ? at : []));
    const found = starts.map((start, at) => {
      const block = lines
        .slice(start, starts[at + 1])
        .join(' ')
        .trim();
      const after = (label: string): string | null => new RegExp(`${label}\\s*(\\S+)`).exec(block)?.[1] ?? null;
      const name = block.split(/\s/, 1).join();
      return {
        name,
        mac: after('HWaddr'),
        address: after('inet addr:'),
        netmask: after('Mask:'),
        up: /\bUP\b/.test(block),
      };
    });
    return found.length > 0 ? { interfaces: found } : null;
  },
};

export const networking = [
  attribute('DAS', {
    section: '12.1',
    summary: 'Whether DHCP has given an interface its address; unknown for a static one',
    access: 'read',
    key: network,
    value: { received: flag('Address received') },
  }),
  attribute('DNS', {
    section: '12.2',
    summary: 'Name servers, up to three',
    access: 'read-write',
    value: { servers: names('Servers', address) },
    set: [
      {
        params: {
          first: optional(ipAddress('First server')),
          second: optional(ipAddress('Second server')),
          third: optional(ipAddress('Third server')),
        },
      },
    ],
    cautions: [
      { when: { first: NOTHING }, consequence: 'A destination that is given by host name can no longer be reached.' },
    ],
  }),
  attribute('EEN', {
    section: '12.3',
    summary: 'Whether the Ethernet port is on',
    access: 'read-write',
    value: { enabled },
    consequence: CUTS_NETWORK,
  }),
  attribute('GWY', {
    section: '12.4',
    summary: 'Default gateway; with none, nothing leaves the subnet',
    access: 'read-write',
    value: { gateway: optional(ipAddress('Gateway')) },
    consequence: CUTS_NETWORK,
  }),
  attribute('MAC', {
    section: '12.5',
    summary: 'Hardware address of the Ethernet port',
    access: 'read',
    value: { mac: shaped('MAC address', { pattern: '[0-9A-Fa-f]{2}(?::[0-9A-Fa-f]{2}){5}' }) },
  }),
  attribute('NID', {
    section: '12.6',
    summary: 'What a network interface is',
    access: 'read',
    key: network,
    value: { description: text('Description') },
  }),
  attribute('NIL', {
    section: '12.7',
    summary: 'The network interfaces; GPRS joins them once attached',
    access: 'read',
    value: { interfaces: names('Interfaces') },
  }),
  attribute('NIC', {
    section: '12.8',
    summary: 'IP address of an interface',
    notes: 'The loopback and GPRS interfaces cannot be set here.',
    keywords: ['dhcp', 'netmask'],
    access: 'read-write',
    key: network,
    value: {
      method: coded('Method', { STATIC: 'Static', DYNAMIC: 'DHCP' }),
      address,
      netmask: ipAddress('Netmask'),
      broadcast,
    },
    set: [
      {
        label: 'A static address',
        params: {
          ...network,
          method: example('STATIC', coded('Method', { STATIC: 'Static' })),
          address,
          netmask: word('Netmask', netmask),
          broadcast,
        },
      },
      { label: 'By DHCP', params: { ...network, method: example('DYNAMIC', coded('Method', { DYNAMIC: 'DHCP' })) } },
    ],
    consequence: CUTS_NETWORK,
  }),
  action('NRS', {
    section: '12.9',
    summary: 'Restarts an interface, and asks DHCP anew',
    params: network,
    consequence: CUTS_NETWORK,
  }),
  attribute('SSR', {
    section: '12.10',
    summary: 'The network services that this controller has',
    access: 'read',
    value: { services: names('Services') },
  }),
  attribute('SRV', {
    section: '12.11',
    summary: 'Whether a network service is on, and its port',
    notes: 'The element manager needs telnet. Ports 10000 and 10001 are taken by the controller itself.',
    keywords: ['ssh', 'telnet'],
    access: 'read-write',
    key: service,
    value: { enabled, port },
    consequence: CUTS_NETWORK,
  }),
  attribute('UEN', {
    section: '12.12',
    summary: 'Whether the USB network port on the front is on',
    access: 'read-write',
    value: { enabled },
    consequence: 'A connection over the USB port may be cut.',
  }),
  command('IFCONFIG', {
    section: '12.13',
    summary: 'Addresses and packet counts of the interfaces',
    harmless: true,
    params: { interface: optional(word('Interface')) },
    reply: interfaces,
  }),
  command('PING', {
    section: '12.14',
    summary: 'Checks that a host answers',
    notes: 'Typed without -c, it goes on until Ctrl-C.',
    harmless: true,
    params: { count: { ...whole('Count', { min: 1 }), prefix: '-c ', initial: '4' }, host },
    timeoutMs: SLOW_MS,
    reply: pingSummary,
    variants: [form('read', 'PING', { harmless: true, params: { host }, endless: true }, pingSummary.fields)],
    trickles: true,
  }),
  command('TRACEROUTE', {
    section: '12.15',
    summary: 'Shows how far packets get towards a host',
    harmless: true,
    params: { host },
    timeoutMs: SLOW_MS,
    reply: prose,
    trickles: true,
  }),
];
