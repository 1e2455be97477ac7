// Tera Term keeps a host as a command line: in the [Hosts] of TERATERM.INI, or after `connect` in a macro.
import type { ImportedSession } from '#shared/api/sessions';
import { badInput } from '#shared/problem';
import {
  addressOf,
  behindProxy,
  encodingOf,
  type Found,
  keyFileOf,
  NO_DSR_FLOW,
  PASSWORD_LEFT,
  placeOf,
  sessionNamed,
} from './session';

/** By `section.key`, in lower case. */
type Setup = Map<string, string>;

const FLOWS: Record<string, string> = { x: 'xonxoff', hard: 'rtscts', dsrdtr: 'none' };
/** Each of these options overrides a key of the setup file. */
const OVERRIDES: Record<string, string> = {
  baud: 'tera term.baudrate',
  speed: 'tera term.baudrate',
  cdatabit: 'tera term.databit',
  cparity: 'tera term.parity',
  cstopbit: 'tera term.stopbit',
  cflowctrl: 'tera term.flowctrl',
  cdelayperchar: 'tera term.delayperchar',
  cdelayperline: 'tera term.delayperline',
  kr: 'tera term.kanjireceive',
  user: 'ttssh.defaultusername',
  keyfile: 'ttssh.defaultrsaprivatekeyfile',
};
const UNDERSTOOD = /^(?:c|p|t|w|2|ssh2?|nossh|telnet|auth|passwd|ask4passwd|noproxy)$/;
const MAX_COMMAND_LENGTH = 4096;

export function readTeraTermSetup(text: string): Found {
  const setup: Setup = new Map();
  let section = '';
  for (const line of text.split('\n').map((each) => each.trim())) {
    section = /^\[(.*?)\]/.exec(line)?.[1]?.toLowerCase() ?? section;
    const [, key, value = ''] = /^(\w+)\s*=(.*)$/.exec(line) ?? [];
    // A host's comment is its name.
    const plain = (section === 'hosts' ? value : value.replace(/\s[;#].*/, '')).trim().replace(/^"([^"]*)"$/, '$1');
    if (key && plain) setup.set(`${section}.${key.toLowerCase()}`, plain);
  }
  const commands = [...setup].filter(([key]) => /^hosts\.host\d+$/.test(key)).map(([, command]) => command);
  const port = setup.get('tera term.port')?.toLowerCase() ?? 'tcpip';
  if (port === 'serial') commands.unshift(`/C=${setup.get('tera term.comport') ?? 1}`);
  const notes = ['Fonts, colours, key maps, logs and macros stay in Tera Term.'];
  if (port !== 'serial' && port !== 'tcpip')
    notes.push(`Port=${port} is neither serial nor tcpip, and is left behind.`);
  if (setup.has('ttssh.defaultforwarding')) notes.push('Port forwarding is left behind.');
  return { sessions: commands.map((command) => sessionOf(command, setup)), notes };
}

/** Only the text that a macro puts together for `connect` is followed. Nothing in it is run. */
export function readTeraTermMacro(text: string, name: string): Found {
  const variables = new Map<string, string | undefined>();
  const textOf = (written: string): string | undefined => {
    const [, single, double, variable] = /^(?:'([^']*)'|"([^"]*)"|(\w+))\s*(?:;.*)?$/.exec(written) ?? [];
    return (
      single ?? double ?? (variable && (/^\d+$/.test(variable) ? variable : variables.get(variable.toLowerCase())))
    );
  };
  const sessions: ImportedSession[] = [];
  let branched = false;
  for (const line of text.split('\n').map((each) => each.trim())) {
    const [, assigned, extended, operand = ''] = /^(?:(\w+)\s*=|strconcat\s+(\w+)\s)\s*(.*)$/i.exec(line) ?? [];
    const variable = (assigned ?? extended)?.toLowerCase();
    const connect = /^connect\s+(.*)$/i.exec(line)?.[1];
    // Past a branch, which of two values a variable holds is known only by running the macro.
    branched ||= /^(?:if|for|while|until|do|goto|call|include)\b/i.test(line);
    if (variable) {
      const [before, added] = [extended ? variables.get(variable) : '', textOf(operand)];
      const known = before !== undefined && added !== undefined && !(branched && assigned && variables.has(variable));
      variables.set(variable, known ? (before + added).slice(0, MAX_COMMAND_LENGTH) : undefined);
    } else if (connect) {
      const command = textOf(connect);
      const title = sessions.length > 0 ? `${name} ${sessions.length + 1}` : name;
      sessions.push(command ? sessionOf(command, new Map(), title) : sessionNamed(title, computed));
    } else if (/^getpassword\s/i.test(line)) {
      variables.set(line.split(/\s+/).at(-1)?.toLowerCase() ?? '', '');
    }
  }
  return { sessions, notes: ['What the macro does once it is connected is left behind.'] };
}

function computed(): never {
  throw badInput('The macro works out its host as it runs.');
}

function sessionOf(command: string, usual: Setup, title?: string): ImportedSession {
  const words = command.match(/;.*|(?:"[^"]*"|[^\s"])+/g) ?? [];
  const options = new Map<string, string>();
  const places: string[] = [];
  for (const word of words.filter((each) => !each.startsWith(';')).map((each) => each.replaceAll('"', ''))) {
    const [, option, value = ''] = /^[/-]([\w-]+)(?:=(.*))?$/.exec(word) ?? [];
    if (option) options.set(option.toLowerCase(), value);
    else places.push(word);
  }
  const setup = new Map(usual);
  for (const [option, key] of Object.entries(OVERRIDES))
    if (options.has(option)) setup.set(key, options.get(option) ?? '');
  const [, scheme, written = ''] = /^(?:(\w+):\/\/)?(.*?)\/?$/.exec(places[0] ?? '') ?? [];
  const place = placeOf(written);
  const port = options.has('c') ? `COM${options.get('c')}` : undefined;
  // What follows a password may be the rest of it.
  const comment = options.has('passwd')
    ? undefined
    : words
        .find((word) => word.startsWith(';'))
        ?.slice(1)
        .trim();

  return sessionNamed(options.get('w') || title || comment || port || place.host || 'No host', (notes) => {
    if (options.has('passwd') || place.hadPassword) notes.push(PASSWORD_LEFT);
    const left = [...options.keys()].filter((option) => !Object.hasOwn(OVERRIDES, option) && !UNDERSTOOD.test(option));
    if (left.length > 0) notes.push(`Left behind: ${left.map((option) => `/${option.toUpperCase()}`).join(', ')}.`);
    if (port)
      return { target: port, line: lineOf(setup, notes), terminal: { ...terminalOf(setup, notes), ...paceOf(setup) } };
    if (!place.host || place.host.includes('\\')) throw badInput('It is neither a host nor a serial port.');
    const proxy = setup.get('ttproxy.proxytype') ?? 'none';
    if (options.has('proxy') || (proxy !== 'none' && !options.has('noproxy'))) throw behindProxy('a proxy');
    const given = place.port ?? options.get('p') ?? places[1]?.match(/^\d{1,5}$/)?.[0];
    const link = linkOf(scheme?.toLowerCase(), given, options, setup, notes);
    const user = place.user ?? setup.get('ttssh.defaultusername');
    const isSsh = link.scheme === 'ssh';
    const keyFile =
      isSsh && options.get('auth') !== 'password' && keyFileOf(setup.get('ttssh.defaultrsaprivatekeyfile'), notes);
    const target = addressOf(link.scheme, { host: place.host, port: link.port, user });
    return { target, terminal: terminalOf(setup, notes), ssh: keyFile ? { keyFile } : undefined };
  });
}

function linkOf(
  scheme: string | undefined,
  given: string | undefined,
  options: Map<string, string>,
  setup: Setup,
  notes: string[],
): { scheme: string; port: string | undefined } {
  if (scheme) return { scheme: scheme === 'ssh2' ? 'ssh' : scheme, port: given };
  if (options.has('ssh') || options.has('ssh2')) return { scheme: 'ssh', port: given };
  if (options.get('t') === '0') return { scheme: 'tcp', port: given ?? setup.get('tera term.tcpport') };
  if (options.has('t') || options.has('telnet') || options.has('nossh') || given === '23') {
    return { scheme: 'telnet', port: given };
  }
  const usualPort = setup.get('tera term.tcpport');
  const port = given ?? usualPort;
  const ssh = port === '22' || (setup.get('ttssh.enabled') === '1' && port === usualPort && port !== '23');
  if (given !== '22') notes.push(`It names no protocol, so ${ssh ? 'SSH' : 'telnet'} is assumed.`);
  return { scheme: ssh ? 'ssh' : 'telnet', port };
}

function lineOf(setup: Setup, notes: string[]): object {
  const value = (key: string, usual: string): string => setup.get(`tera term.${key}`)?.toLowerCase() ?? usual;
  const flow = value('flowctrl', 'none');
  if (flow === 'dsrdtr') notes.push(NO_DSR_FLOW);
  return {
    baud: Number(value('baudrate', '9600')),
    dataBits: Number(value('databit', '8')),
    parity: value('parity', 'none'),
    stopBits: Number(value('stopbit', '1')),
    flow: FLOWS[flow] ?? flow,
  };
}

function terminalOf(setup: Setup, notes: string[]): object {
  const value = (key: string): string | undefined => setup.get(`tera term.${key}`)?.toLowerCase();
  return {
    enter: value('crsend'),
    backspace: value('bskey'),
    localEcho: value('localecho') === 'on' || undefined,
    implicitCr: ['lf', 'auto'].includes(value('crreceive') ?? '') || undefined,
    encoding: encodingOf(setup.get('tera term.kanjireceive'), notes),
  };
}

function paceOf(setup: Setup): object {
  const [characterMs, lineMs] = ['char', 'line'].map((unit) => Number(setup.get(`tera term.delayper${unit}`)));
  if (characterMs) return { pacing: 'character', pacingMs: characterMs };
  return lineMs ? { pacing: 'line', pacingMs: lineMs } : {};
}
