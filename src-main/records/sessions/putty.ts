// PuTTY's sessions: a registry export on Windows, and a file for each elsewhere. Both have the same keys.
import { badInput } from '#shared/problem';
import { decodeText } from '../text-file';
import {
  addressOf,
  behindProxy,
  encodingOf,
  type Found,
  keyFileOf,
  NO_DSR_FLOW,
  PASSWORD_LEFT,
  type Place,
  placeOf,
  sessionNamed,
} from './session';

type Settings = Map<string, string>;

const SCHEMES: Record<string, string> = { ssh: 'ssh', telnet: 'telnet', raw: 'tcp' };
const PARITIES = ['none', 'odd', 'even', 'mark', 'space'];
const FLOWS = ['none', 'xonxoff', 'rtscts', 'none'];
const SSH_PROXY = '6';
/** What is left behind where it is set. Looks, such as fonts and colours, are named once for the file. */
const NOT_CARRIED = {
  PortForwardings: 'Port forwarding',
  RemoteCommand: 'The remote command',
  AgentFwd: 'Agent forwarding',
  X11Forward: 'X11 forwarding',
  LogType: 'The session log',
  Environment: 'The environment',
  DetachedCertificate: 'The certificate',
  SSHManualHostKeys: 'The pinned host key',
};
const LOOKS = 'Fonts, colours, window settings and known host keys stay in PuTTY.';

export function readPuttyRegistry(text: string): Found {
  const sessions = new Map<string, Settings>();
  const notes = [LOOKS];
  let settings: Settings | undefined;
  for (const [at, line] of text
    .split('\n')
    .map((each) => each.trim())
    .entries()) {
    const [, key = '', quoted, dword] = /^"([^"]*)"\s*=\s*(?:"(.*)"|dword:([\da-f]{1,8}))$/i.exec(line) ?? [];
    if (line.startsWith('[')) {
      const name = /^\[HK.*\\(?:PuTTY|KiTTY)\\Sessions\\([^\\]+)\]$/i.exec(line)?.[1];
      settings = name ? new Map() : undefined;
      if (name && settings) sessions.set(unescaped(name), settings);
    } else if (key) {
      settings?.set(key, quoted?.replace(/\\(.)/g, '$1') ?? String(Number.parseInt(dword ?? '', 16)));
    } else if (settings && line && !/^;|=hex|^[\da-f]{2}(?:,|$)/i.test(line)) {
      notes.push(`Line ${at + 1} was not understood.`);
    }
  }
  return { sessions: convertAll(sessions), notes };
}

/** By their file names, which are the sessions' names. */
export function readPuttyFiles(files: [name: string, text: string][]): Found {
  const settingsIn = (text: string): Settings =>
    new Map([...text.matchAll(/^[ \t]*(\w+)=(.*)$/gm)].map(([, key = '', value = '']) => [key, value.trim()]));
  const sessions = new Map(files.map(([name, text]) => [unescaped(name), settingsIn(text)]));
  return { sessions: convertAll(sessions), notes: [LOOKS] };
}

/** Names are escaped byte by byte, in the system's own encoding. */
function unescaped(name: string): string {
  return name.replace(/(?:%(?!00)[\da-f]{2})+/gi, (run) =>
    decodeText(Buffer.from(run.replaceAll('%', ''), 'hex'), name, { verbatim: true }),
  );
}

function convertAll(sessions: Map<string, Settings>): Found['sessions'] {
  return [...sessions]
    .filter(([name, settings]) => name !== 'Default Settings' || settings.get('HostName'))
    .map(([name, settings]) => sessionNamed(name, (notes) => convert(settings, sessions, notes)));
}

function convert(settings: Settings, all: Map<string, Settings>, notes: string[]): object {
  const protocol = settings.get('Protocol') ?? 'ssh';
  for (const [key, what] of Object.entries(NOT_CARRIED))
    if (isSet(settings, key)) notes.push(`${what} is left behind.`);
  const terminal = {
    backspace: settings.get('BackspaceIsDelete') === '0' ? 'bs' : 'del',
    // 0 forces it on, and 2 leaves it to the protocol.
    localEcho:
      settings.get('LocalEcho') === '0' || (protocol === 'raw' && settings.get('LocalEcho') !== '1') || undefined,
    enter: protocol === 'raw' ? 'crlf' : undefined,
    implicitCr: isSet(settings, 'LFImpliesCR') || undefined,
    encoding: encodingOf(settings.get('LineCodePage'), notes),
  };
  if (protocol === 'serial')
    return { target: settings.get('SerialLine') ?? '', line: lineOf(settings, notes), terminal };

  if (!Object.hasOwn(SCHEMES, protocol)) throw badInput(`Craftport has no ${protocol} link.`);
  const place = placeIn(settings);
  if (place.hadPassword || isSet(settings, 'Password') || isSet(settings, 'ProxyPassword')) notes.push(PASSWORD_LEFT);
  const target = addressOf(SCHEMES[protocol] ?? '', place);
  if (protocol !== 'ssh') {
    if (isSet(settings, 'ProxyMethod')) throw behindProxy('a proxy');
    return { target, user: place.user, terminal };
  }
  const jump = jumpsOf(settings, all).join(',') || undefined;
  const keyFile = keyFileOf(settings.get('PublicKeyFile'), notes);
  return { target, terminal, ssh: jump || keyFile ? { jump, keyFile } : undefined };
}

const isSet = (settings: Settings, key: string): boolean => !['', '0'].includes(settings.get(key) ?? '');

function placeIn(settings: Settings): Place & { hadPassword: boolean } {
  const place = placeOf(settings.get('HostName') ?? '');
  if (!place.host) throw badInput('It names no host.');
  return {
    ...place,
    user: place.user ?? (settings.get('UserName') || undefined),
    port: place.port ?? settings.get('PortNumber'),
  };
}

/** An SSH proxy is a host, or the name of another session, which may have a proxy of its own. */
function jumpsOf(settings: Settings, all: Map<string, Settings>, seen: Settings[] = []): string[] {
  if (!isSet(settings, 'ProxyMethod')) return [];
  if (settings.get('ProxyMethod') !== SSH_PROXY || seen.includes(settings)) throw behindProxy('a proxy');
  const name = settings.get('ProxyHost') ?? '';
  const session = all.get(name);
  const place = session ? placeIn(session) : { port: settings.get('ProxyPort'), host: name, user: undefined };
  const user = settings.get('ProxyUsername') || place.user;
  const before = session ? jumpsOf(session, all, [...seen, settings]) : [];
  return [...before, addressOf('ssh', { ...place, user }).replace('ssh://', '')];
}

function lineOf(settings: Settings, notes: string[]): object {
  const number = (key: string, usual: number): number => Number(settings.get(key) ?? usual);
  if (number('SerialFlowControl', 1) === 3) notes.push(NO_DSR_FLOW);
  return {
    baud: number('SerialSpeed', 9600),
    dataBits: number('SerialDataBits', 8),
    parity: PARITIES[number('SerialParity', 0)] ?? null,
    stopBits: number('SerialStopHalfbits', 2) / 2,
    flow: FLOWS[number('SerialFlowControl', 1)] ?? null,
  };
}
