import { choices } from '#shared/catalog/values';
import { allBut, anyOf, at, bare, caution, flag, headed, num, optional, pick, rows, str, topic, urc } from '../../at';

const socket = num('socket', 'Socket', { min: 1, max: 6, initial: '1' });
const port = <N extends string>(name: N, label: string) => num(name, label, { min: 0, max: 65535 });
const never = choices({ 0: 'No limit' });
const MAX_BYTES = 1500;
const mode = pick('mode', 'Mode', { 0: 'Data mode, left with +++', 1: 'Command mode' }, { initial: '1' });
const closure = pick('closure', 'Close our end', { 0: 'When the far end closes', 255: 'After +++' }, { initial: '0' });
const listen = pick('listen', 'Listening', { 0: 'Stop', 1: 'Start' });
const listening = rows('listening', 'Listening sockets', [socket]);
const SENDS = 'Sends data over the mobile network.';
export const TAKES_DATA = 'What is read is gone from the modem, so its host never gets it.';
const DATA_MODE = 'The port carries data, and takes no commands until +++.';
const listeningChanges = [
  caution('Nobody can connect to that socket any more.', { listen: anyOf(0) }),
  caution('Anybody who can reach the modem can send to that port, which may be charged.', { listen: anyOf(1) }),
];
const textOrHex = { 0: 'Text', 1: 'Hex' };

export const host = str('host', 'Host', {
  pattern: '[A-Za-z0-9._:-]{1,253}',
  expects: 'a host name or an IP address, with no http:// and no path',
});

const socketSetup = [
  num('cid', 'Data context', { min: 0, max: 6, initial: '1' }),
  num('packetBytes', 'Packet size', {
    min: 1,
    max: MAX_BYTES,
    unit: 'bytes',
    special: choices({ 0: 'Automatic' }),
    initial: '300',
  }),
  num('idleTimeoutS', 'Close when idle for', { min: 1, max: 65535, unit: 's', special: never, initial: '90' }),
  num('connectTimeoutS', 'Give up connecting after', {
    min: 1,
    max: 120,
    step: 0.1,
    scale: 10,
    unit: 's',
    special: never,
    initial: '60',
  }),
  num('sendDelayS', 'Send a part packet after', {
    min: 0.1,
    max: 25.5,
    step: 0.1,
    scale: 10,
    unit: 's',
    special: never,
    initial: '5',
  }),
];

const socketFormats = [
  pick('ringMode', 'Announce data with', { 0: 'The socket', 1: 'The socket and the amount', 2: 'The data itself' }),
  pick('receiveFormat', 'Received data as', textOrHex),
  num('keepAlive', 'Keep-alive', { min: 0, max: 240, initial: '0', help: 'This firmware ignores it.' }),
  ...optional(flag('autoAccept', 'Accept incoming connections'), pick('sendFormat', 'Sent data as', textOrHex)),
];

const traffic = rows('sockets', 'Sockets', [
  socket,
  num('sentBytes', 'Sent', { unit: 'bytes' }),
  num('receivedBytes', 'Received', { unit: 'bytes' }),
  num('unreadBytes', 'Waiting to be read', { unit: 'bytes' }),
  num('unacknowledgedBytes', 'Not yet acknowledged', { unit: 'bytes' }),
]);

export const socketState = pick('state', 'State', {
  0: 'Closed',
  1: 'Carrying data',
  2: 'Open',
  3: 'Open, with unread data',
  4: 'Listening',
  5: 'A caller is waiting',
  6: 'Opening',
});

const states = rows('sockets', 'Sockets', [
  socket,
  socketState,
  bare('localAddress', 'Local address'),
  port('localPort', 'Local port'),
  bare('remoteAddress', 'Remote address'),
  port('remotePort', 'Remote port'),
]);

export const sockets = topic('Sockets', [
  at('+SQNSA', {
    summary: 'Accept the incoming connection that +SQNSRING announced',
    section: '10.1',
    keywords: ['tcp', 'server', 'answer'],
    set: [socket, ...optional(mode)],
    cautions: [caution(DATA_MODE, { mode: allBut(anyOf(1)) })],
  }),
  at('+SQNSCFG', {
    summary: "A socket's data context, packet size and timeouts",
    section: '10.2',
    keywords: ['tcp', 'udp'],
    notes: 'Kept across restarts. Packet size and send delay matter only in data mode.',
    set: [socket, ...socketSetup],
    read: rows('sockets', 'Sockets', [socket, ...socketSetup]),
  }),
  at('+SQNSCFGEXT', {
    summary: 'How a socket announces, shows and takes its data',
    section: '10.3',
    keywords: ['hex', 'ring', 'auto accept'],
    notes: 'Kept across restarts.',
    set: [socket, ...socketFormats],
    read: rows('sockets', 'Sockets', [socket, ...socketFormats]),
  }),
  at('+SQNSD', {
    summary: 'Open a TCP or UDP connection to a host',
    section: '10.4',
    keywords: ['dial', 'connect', 'client'],
    notes: 'With no mode given, the line enters data mode.',
    set: {
      params: [
        socket,
        pick('protocol', 'Protocol', { 0: 'TCP', 1: 'UDP' }, { initial: '0' }),
        port('port', 'Port'),
        host,
        ...optional(closure, { ...port('localPort', 'Local port, for UDP'), initial: '0' }, mode),
      ],
      consequence: 'Contacts that host over the mobile network.',
      timeoutMs: 125_000,
    },
  }),
  at('+SQNSH', {
    summary: 'Close a socket, or turn away its caller',
    section: '10.5',
    keywords: ['shutdown', 'disconnect', 'reject'],
    set: { params: [socket], consequence: 'Cuts that connection. Unread data is lost.', timeoutMs: 20_000 },
  }),
  at('+SQNSI', {
    summary: 'Bytes that each socket has sent, received and still holds',
    section: '10.6',
    keywords: ['traffic', 'counters', 'statistics'],
    run: traffic,
    set: { params: [socket], reply: traffic, risk: 'read' },
  }),
  at('+SQNSL', {
    summary: 'Listen for a TCP connection on a port',
    section: '10.7',
    keywords: ['server', 'incoming'],
    set: [socket, listen, ...optional(port('port', 'Port'), closure)],
    read: listening,
    cautions: listeningChanges,
  }),
  at('+SQNSLUDP', {
    summary: 'Listen for UDP datagrams on a port',
    section: '10.8',
    keywords: ['server', 'incoming'],
    set: [socket, listen, ...optional(port('port', 'Port'))],
    read: listening,
    cautions: listeningChanges,
  }),
  at('+SQNSO', {
    summary: 'Return to data mode on an open socket',
    section: '10.9',
    keywords: ['resume', 'restore', 'online'],
    set: [socket],
    cautions: [caution(DATA_MODE)],
  }),
  at('+SQNSRECV', {
    summary: 'Take received data from a socket',
    section: '10.10',
    keywords: ['read', 'buffer'],
    notes: 'With nothing waiting, the command fails.',
    answers: ['+SQNSSRECV'],
    set: {
      params: [socket, num('maxBytes', 'At most', { min: 1, max: MAX_BYTES, unit: 'bytes', initial: '1500' })],
      reply: headed([socket, num('bytes', 'Length', { unit: 'bytes' })], bare('data', 'Data')),
      follows: { bytesAt: 1 },
    },
    cautions: [caution(TAKES_DATA)],
  }),
  at('+SQNSS', {
    summary: 'State and addresses of each socket',
    section: '10.12',
    keywords: ['status', 'connections', 'netstat'],
    run: states,
    read: states,
  }),
  at('+SQNSSEND', {
    summary: 'Send text on an open socket',
    section: '10.13',
    keywords: ['write', 'transmit'],
    notes: 'Ctrl-Z ends the text and Backspace edits it. For any byte, use +SQNSSENDEXT.',
    set: {
      params: [socket],
      payload: bare('data', 'Data', { maxLength: MAX_BYTES, multiline: true }),
      consequence: SENDS,
      timeoutMs: 30_000,
    },
  }),
  at('+SQNSSENDEXT', {
    summary: 'Send a counted run of bytes on an open socket',
    section: '10.14',
    keywords: ['write', 'binary', 'transmit'],
    notes: 'On a socket that is set to send hex, the length counts bytes: give two digits for each.',
    set: {
      params: [socket, num('bytes', 'Length', { min: 1, max: MAX_BYTES, unit: 'bytes' })],
      payload: bare('data', 'Data', { maxLength: 2 * MAX_BYTES, multiline: true }),
      payloadLength: 'bytes',
      consequence: SENDS,
      timeoutMs: 30_000,
    },
  }),
  urc('+SQNSRING', 'Data or a caller has arrived on a socket', [
    socket,
    num('bytes', 'Length', { unit: 'bytes' }),
    bare('data', 'Data', { rest: true }),
  ]),
  urc('+SQNSH', 'The far end or the network closed a socket', [socket]),
  urc('+SQNSLUDP', 'The network closed a listening UDP socket', [
    pick('event', 'Event', { ABORTED: 'Closed by the network' }),
  ]),
]);
