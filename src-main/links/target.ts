import { badInput, type Fault } from '#shared/problem';

export interface Address {
  host: string;
  port: number;
}

/** Where a connection leads. */
export type Target =
  | { kind: 'serial'; path: string }
  | ({ kind: 'tcp' | 'telnet' | 'rfc2217' } & Address)
  | ({ kind: 'ssh'; user?: string } & Address)
  | { kind: 'sim'; name: string };

const USUAL_PORTS = { tcp: undefined, rfc2217: undefined, telnet: 23, ssh: 22 };
const FORMS =
  'Give a port (COM3, /dev/ttyUSB0), tcp://host:port, telnet://host, rfc2217://host:port, ssh://user@host or sim:DEVICE.';
const HOST_AND_PORT = /^(?:\[(?<v6>[\da-f:.]+(?:%[\w.-]+)?)\]|(?<name>[\p{L}\d_.-]+))(?::(?<port>[^:/]*))?\/?$/iu;

export function parseTarget(written: string): Target {
  const text = written.trim();
  if (text === '') throw badInput('No port or address was given.', FORMS);
  if (/[\x00-\x1f\x7f]/.test(text)) throw badInput('The port or address holds a control character.', FORMS);

  const simulator = /^sim:(?:\/\/)?(.*)$/i.exec(text)?.[1];
  if (simulator === '') throw badInput('"sim:" names no simulator.', 'Add a device, as in sim:axell.');
  if (simulator) return { kind: 'sim', name: simulator.toLowerCase() };

  const [, scheme, rest = ''] = /^([a-z][a-z\d+-]+):\/\/(.*)$/i.exec(text) ?? [];
  return scheme ? networkTarget(scheme.toLowerCase(), rest) : serialTarget(text);
}

/** "192.168.1.253:23". */
export function describeAddress({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

function serialTarget(text: string): Target {
  // serialport adds the \\.\ that COM10 and above need, and fails if it is there already.
  const path = text.replace(/^\\\\\.\\/, '');
  const com = /^com ?(\d+):?$/i.exec(path);
  if (com) return { kind: 'serial', path: `COM${com[1]}` };
  if (/^(?:\d+(?:\.\d+){3}(?::\d+)?|[\w.-]+:\d+)$/.test(path)) {
    const tcp = path.includes(':') ? path : `${path}:PORT`;
    throw badInput(`"${path}" does not say which protocol to use.`, `Write ssh://, telnet:// or tcp://${tcp}.`);
  }
  if (/^(?:tcp|telnet|rfc2217|ssh)[: ]|^[\w.-]+@/i.test(path)) throw badInput('That address is not complete.', FORMS);
  return { kind: 'serial', path };
}

function networkTarget(scheme: string, rest: string): Target {
  if (!Object.hasOwn(USUAL_PORTS, scheme)) throw badInput(`Craftport has no "${scheme}://" link.`, FORMS);
  const kind = scheme as keyof typeof USUAL_PORTS;
  const at = rest.lastIndexOf('@');
  const user = rest.slice(0, Math.max(0, at));
  // An address is stored and shown, so it is not repeated here either.
  if (user.includes(':')) throw badInput('An address may not hold a password.', 'Leave it out: you will be asked.');
  if (user && kind !== 'ssh') {
    throw badInput(`A ${kind}:// address takes no user name.`, 'Leave it out, and log in once connected.');
  }

  const place = rest.slice(at + 1);
  const wrong = (what: string): Fault =>
    badInput(`"${kind}://${place}" ${what}.`, `Write it as ${kind}://192.168.1.253:${USUAL_PORTS[kind] ?? 4001}.`);
  const { v6, name, port: digits } = HOST_AND_PORT.exec(place)?.groups ?? {};
  const host = v6 ?? name;
  if (!host) throw wrong('has no usable host name');
  const port = digits === undefined ? USUAL_PORTS[kind] : Number(/^\d+$/.exec(digits)?.[0]);
  if (port === undefined) throw wrong('has no port number');
  if (!(port >= 1 && port <= 65535)) throw wrong('needs a port number from 1 to 65535');
  return kind === 'ssh' && user ? { kind, host, port, user } : { kind, host, port };
}
