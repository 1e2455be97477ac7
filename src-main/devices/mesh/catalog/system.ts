import { at, optional, rows, topic } from '../../at';
import { caution } from '../../at/cautions';
import { address, coded, mac, onOff } from './values';

const BAUDS = [1200, 2400, 4800, 9600, 19200, 28800, 38400, 57600, 76800, 115200];

const macSource = coded('source', 'Use', { 0: 'The factory address', 1: 'An address of your own' });
const port = [
  coded('port', 'Port', { 0: 'USB (RNDIS)', 1: 'Ethernet' }),
  address('address', 'IP address'),
  ...optional(address('secondAddress', 'IP address of the second module')),
];

export const system = topic('System', [
  at('+CMEE', {
    summary: 'How errors are reported',
    section: '2',
    read: true,
    set: [coded('errors', 'Errors', { 0: 'Plain ERROR', 1: 'With a number', 2: 'In words' })],
  }),
  at('^DUBR', {
    summary: 'The baud rate of the serial port',
    notes: 'Craftport changes its own end to match.',
    section: '10',
    read: true,
    set: {
      params: [coded('baud', 'Baud rate', Object.fromEntries(BAUDS.map((baud) => [baud, String(baud)])))],
      consequence:
        'The serial port changes speed. This connection follows, but a terminal server or any other equipment on the port must be changed too.',
    },
  }),
  at('^DSONSDA', {
    summary: 'Where data from the serial port is sent',
    section: '17',
    read: true,
    set: [address('destination', 'Destination of serial data')],
    cautions: [caution('Data from the serial port stops reaching its present destination.')],
  }),
  at('^MACCFG', {
    summary: 'The MAC address',
    notes: 'After a return to the factory address, switch the power off and on.',
    section: '30',
    read: rows('macs', 'MAC addresses', [macSource, mac]),
    set: {
      params: [macSource, ...optional(mac)],
      consequence: 'A whitelist that lacks the new address shuts this radio out.',
    },
  }),
  at('^ELFUN', {
    summary: 'The log of the radio module',
    section: '32',
    read: true,
    set: [onOff('radioLog', 'Radio log')],
  }),
  at('^APLFUN', {
    summary: 'The log of the application processor',
    section: '33',
    read: true,
    set: [onOff('processorLog', 'Processor log')],
  }),
  at('^NETIFCFG', {
    summary: 'The IP addresses of the radio',
    section: '34',
    read: rows('ports', 'Ports', port),
    set: { params: port, consequence: 'Whatever reaches the radio at its old address loses contact.' },
  }),
]);
