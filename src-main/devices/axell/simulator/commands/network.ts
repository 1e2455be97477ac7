import type { Controller } from '../controller';
import { action, type Call, type Chapter, reading, stored } from '../grammar';
import { ipNumber, type Route } from '../network';
import { atMost, bit, clearable, flag, named, oneOf, type Rule, refuse, whole } from '../rules';
import type { Interface, Settings } from '../settings';

const RESERVED_PORTS = [10_000, 10_001];
const MAX_HOPS = 30;
const KINDS: Record<string, { about: string; encapsulation: string }> = {
  lo: { about: 'Loopback Interface', encapsulation: 'Local Loopback' },
  eth0: { about: 'Ethernet Interface 10/100 Mbit/s', encapsulation: 'Ethernet' },
  usb0: { about: 'USB Ethernet Interface', encapsulation: 'Ethernet' },
  ppp0: { about: 'GPRS Interface', encapsulation: 'Point-to-Point Protocol' },
};

const dotted =
  (what: string, fits: (number: number) => boolean): Rule =>
  (word = refuse('Missing parameter.')) => {
    const number = ipNumber(word);
    return number !== undefined && fits(number) ? word : refuse(`Illegal ${what}.`);
  };

/** Neither its first nor its last number may be 0 or 255 (12.2). */
const hostAddress = dotted('IP address', (ip) => [ip >>> 24, ip & 255].every((octet) => octet > 0 && octet < 255));
const mask = dotted('net mask', (ip) => /^1+0*$/.test(ip.toString(2).padStart(32, '0')));
const broadcast = dotted('broadcast address', (ip) => ip > 0);

const interfaceName = ({ network }: Controller, word: string | undefined): string =>
  oneOf(...Object.keys(network.interfaces))(word);

const interfaceAt = (unit: Controller, word: string | undefined): Interface => named(unit.network.interfaces, word);

function settableName(unit: Controller, word: string | undefined): keyof Settings['interfaces'] {
  const name = interfaceName(unit, word);
  return name === 'eth0' || name === 'usb0' ? name : refuse(`Interface ${name} cannot be changed here.`);
}

function configure({ unit, args }: Call): void {
  const name = settableName(unit, args[0]);
  const { interfaces } = unit.settings;
  const dynamic = oneOf('STATIC', 'DYNAMIC')(args[1]) === 'DYNAMIC';
  if (dynamic && name === 'usb0') refuse('Interface usb0 needs a static address.');
  atMost(dynamic ? 2 : 5, args);
  interfaces[name] = dynamic
    ? { ...interfaces[name], method: 'DYNAMIC' }
    : { method: 'STATIC', address: hostAddress(args[2]), mask: mask(args[3]), broadcast: broadcast(args[4]) };
  if (name === 'eth0') unit.network.restart();
}

function serviceAt({ settings: { services } }: Controller, word: string | undefined): Settings['services'][string] {
  return named(services, word);
}

const macOf = ({ serial }: Controller): string =>
  ['00:14:B1', ...[...serial.slice(1)].map((letter) => letter.charCodeAt(0).toString(16).toUpperCase())].join(':');

function ifconfig(unit: Controller, name: string): string[] {
  const { address, mask, broadcast } = interfaceAt(unit, name);
  const { encapsulation = '' } = KINDS[name] ?? {};
  const up = { eth0: unit.settings.EEN, usb0: unit.settings.UEN }[name] !== '0';
  const packets = up ? Math.floor(unit.uptimeS / 60) : 0;
  const details = [
    `inet addr:${address}  Bcast:${broadcast}  Mask:${mask}`,
    `${up ? 'UP BROADCAST RUNNING' : 'BROADCAST'} MULTICAST  MTU:1500  Metric:1`,
    `RX packets:${packets * 4} errors:0 dropped:0 overruns:0 frame:0`,
    `TX packets:${packets} errors:0 dropped:0 overruns:0 carrier:0`,
  ];
  const hardware = encapsulation === 'Ethernet' ? `  HWaddr ${macOf(unit)}` : '';
  return [
    `${name.padEnd(10)}Link encap:${encapsulation}${hardware}`,
    ...details.map((line) => ' '.repeat(10) + line),
    '',
  ];
}

function routeTo(unit: Controller, host: string = refuse('Missing destination.')): Extract<Route, { address: string }> {
  const route = unit.network.route(host);
  if ('address' in route) return route;
  return refuse(route.kind === 'unknown-host' ? `Unknown host ${host}.` : 'Network is unreachable.');
}

/** 12.14. Ctrl-C ends it with its summary. */
async function ping({ unit, args, session }: Call): Promise<void> {
  const count = args[0] === '-c' ? whole(args[1], 1, 100_000) : Infinity;
  const host = atMost(1, args.slice(count === Infinity ? 0 : 2))[0];
  const { kind, address, delayMs } = routeTo(unit, host);
  const times = count === Infinity ? '' : ` ${count} times`;
  session.print(`Pinging ${host}${times}. Press <Ctrl-C> to abort.`, `PING ${host} (${address}): 56 data bytes`);
  const trip = { sent: 0, least: Infinity, sum: 0, most: 0 };
  try {
    for (; trip.sent < count; trip.sent++) {
      await session.sleep(trip.sent === 0 ? delayMs : 1000);
      const ms = delayMs * (1 + unit.world.jitter(0.2));
      Object.assign(trip, { least: Math.min(trip.least, ms), sum: trip.sum + ms, most: Math.max(trip.most, ms) });
      if (kind === 'open')
        session.print(`64 bytes from ${address}: icmp_seq=${trip.sent} ttl=64 time=${ms.toFixed(1)} ms`);
    }
  } finally {
    const received = kind === 'open' ? trip.sent : 0;
    const spread = [trip.least, trip.sum / trip.sent, trip.most].map((ms) => ms.toFixed(1)).join('/');
    session.print(
      `--- ${host} ping statistics ---`,
      `${trip.sent} packets transmitted, ${received} packets received, ${received ? 0 : 100}% packet loss`,
      ...(received ? [`round-trip min/avg/max = ${spread} ms`] : []),
    );
  }
}

async function traceroute({ unit, args: [host], session }: Call): Promise<void> {
  const { kind, address, gateway, delayMs } = routeTo(unit, host);
  session.print(`traceroute to ${host} (${address}), ${MAX_HOPS} hops max, 38 byte packets`);
  const answering = [...(gateway ? [gateway] : []), ...(kind === 'open' ? [address] : [])];
  for (let hop = 1; hop <= (kind === 'open' ? answering.length : MAX_HOPS); hop++) {
    const from = answering[hop - 1];
    await session.sleep(from ? delayMs : 3000);
    const time = `  ${((delayMs * hop) / answering.length).toFixed(3)} ms`;
    session.print(`${String(hop).padStart(2)}  ${from ? `${from} (${from})${time.repeat(3)}` : '* * *'}`);
  }
}

/** Chapter 12 */
export const network: Chapter = {
  attributes: [
    reading('DAS', 'Whether DHCP has given an address.', (unit, [name]) => {
      const { method, address } = interfaceAt(unit, name);
      return method === 'DYNAMIC' ? bit(address !== '0.0.0.0') : '-';
    }),
    {
      name: 'DNS',
      about: 'Name servers.',
      get: ({ unit }) => unit.settings.nameServers.join(' '),
      set: ({ unit, args }) => {
        unit.settings.nameServers = atMost(3, args).map((word) => hostAddress(word));
      },
    },
    stored('EEN', 'Whether Ethernet is enabled.', flag, (unit) => unit.network.restart()),
    stored('GWY', 'Default gateway.', clearable(hostAddress)),
    reading('MAC', 'MAC address of the Ethernet port.', macOf),
    reading('NID', 'An interface, in words.', (unit, [name]) => KINDS[interfaceName(unit, name)]?.about),
    reading('NIL', 'The network interfaces.', (unit) => Object.keys(unit.network.interfaces).join(' ')),
    {
      name: 'NIC',
      about: 'Address of an interface.',
      get: ({ unit, args: [name] }) => {
        const { method, address, mask, broadcast } = interfaceAt(unit, name);
        return [method, address, mask, broadcast].join(' ');
      },
      set: configure,
    },
    action('NRS', 'Restarts an interface.', ({ unit, args: [name] }) => {
      if (settableName(unit, name) === 'eth0') unit.network.restart();
    }),
    reading('SSR', 'The network services.', ({ settings }) => Object.keys(settings.services).join(' ')),
    {
      name: 'SRV',
      about: 'Whether a service is enabled, and its port.',
      get: ({ unit, args: [name] }) => `${bit(serviceAt(unit, name).enabled)} ${serviceAt(unit, name).port}`,
      set: ({ unit, args }) => {
        const [name, enabled, portWord] = atMost(3, args);
        const port = whole(portWord, 1, 65_535);
        if (RESERVED_PORTS.includes(port)) refuse(`Port ${port} is used by the controller itself.`);
        Object.assign(serviceAt(unit, name), { enabled: flag(enabled) === '1', port });
      },
    },
    stored('UEN', 'Whether the USB port is enabled.', flag),
  ],
  commands: [
    {
      name: 'IFCONFIG',
      about: 'Prints the interfaces.',
      run: ({ unit, args: [name] }) =>
        (name ? [interfaceName(unit, name)] : Object.keys(unit.network.interfaces)).flatMap((one) =>
          ifconfig(unit, one),
        ),
    },
    { name: 'PING', about: 'Checks that a host answers.', run: ping },
    { name: 'TRACEROUTE', about: 'Shows the way to a host.', run: traceroute },
  ],
};
