import { choices, integer } from '#shared/catalog/values';
import { adopt, at, bare, flag, num, optional, pick, prose, urc } from '../../at';
import { type CommandEntry, setFormsOf } from '../../at/entries';
import { standard } from '../../cellular/catalog';
import { ensemble, marked, more, stored, UINT32_MAX } from './common';

/** These phones also let one read and test a basic command, and put its letter before the answer. */
function readable<E extends CommandEntry>(entry: E): E {
  const [slot] = setFormsOf(entry).flatMap(({ params = [] }) => params);
  if (!slot) return entry;
  const supported = bare(slot.name, slot.label, { read: (wire) => wire.replace(/[()]/g, '') });
  return { ...entry, read: marked(slot), test: { reply: marked(supported) } };
}

const basics = adopt(standard, {
  E: {},
  Q: {},
  V: {},
  X: {},
  '&C': {},
  '&D': {},
  S3: {},
  S4: {},
  S5: {},
  S7: {},
  S0: { params: { value: integer({ min: 1, max: 7, special: choices({ 0: 'Never' }) }) } },
  S10: { notes: 'Accepted for the sake of old programs, and without effect.' },
});

export const line = [
  ...ensemble('C4', 'Serial line', [
    ...basics.map(readable),
    stored('+ILRR', "Report the cable's rate when a data call connects", [flag('reporting', 'Report')]),
    urc('+ILRR', "The cable's rate for this call", [
      num('rate', 'Rate', { unit: 'bit/s' }),
      num('receiveRate', 'Receive rate', { unit: 'bit/s' }),
    ]),
  ]),
  ...ensemble('C26', 'Serial line', [
    at('*EINA', {
      summary: 'Which interface this connection uses',
      keywords: ['usb', 'bluetooth', 'cable'],
      run: [pick('interface', 'Interface', { 1: 'System connector', 2: 'Infrared', 3: 'Bluetooth', 4: 'USB' })],
    }),
  ]),
  ...ensemble('C2', 'Identity', [
    at('*', {
      summary: 'List the commands that this phone takes',
      run: prose('text', 'Commands'),
      test: {},
      answers: 'any',
    }),
    at('I', {
      summary: 'One page of information about the phone',
      keywords: ['version', 'model'],
      answers: 'any',
      set: {
        params: optional(
          pick('page', 'Page', {
            0: 'Model',
            1: 'Software ID',
            3: 'Modem description',
            5: 'Active settings',
            7: 'Modem features',
            8: 'Hardware version',
            9: 'Plug and Play data',
            10: 'Manufacturer',
          }),
        ),
        reply: prose('text', 'Information'),
        risk: 'read',
      },
    }),
  ]),
];

const fixed = <N extends string>(name: N, label: string, value: number, words: string) =>
  pick(name, label, { [value]: words });

const multiplexer = [
  fixed('transparency', 'Framing', 0, 'Basic'),
  ...optional(
    fixed('subset', 'Frames', 0, 'UIH only'),
    pick('speed', 'Port speed', {
      1: '9600',
      2: '19200',
      3: '38400',
      4: '57600',
      5: '115200',
      6: '230400',
      7: '460800',
    }),
    fixed('frameSize', 'Largest frame (N1)', 31, '31 bytes'),
    fixed('acknowledgeTimer', 'Acknowledgement timer (T1)', 10, '100 ms'),
    fixed('retries', 'Retransmissions (N2)', 3, '3'),
    fixed('responseTimer', 'Control channel timer (T2)', 30, '300 ms'),
    fixed('wakeTimer', 'Wake-up timer (T3)', 10, '10 s'),
    num('window', 'Window size (k), unused', { min: 1, max: 7 }),
  ),
];

/** After each of these the line carries something other than AT commands. */
export const otherProtocols = [
  ...ensemble('C25', 'Other protocols', [
    at('+CMUX', {
      summary: 'Start the GSM 07.10 multiplexer',
      set: {
        params: multiplexer,
        leaves: 'the line is multiplexed',
        consequence: 'The phone takes no AT commands until the multiplexer is closed or the cable is replugged.',
      },
      read: true,
    }),
  ]),
  ...ensemble('S27', 'Other protocols', [
    at('+CPROT', {
      summary: 'Start an OBEX session for files, contacts and calendar',
      keywords: ['irmc', 'sync'],
      set: {
        params: [
          fixed('protocol', 'Protocol', 0, 'OBEX'),
          ...optional(
            bare('version', 'Version', { quoted: true, maxLength: 16 }),
            fixed('service', 'Service', 8, 'IrMC levels 1, 2 and 4'),
          ),
          more('Further layers', '\\d+', '1,2'),
        ],
        consequence: 'The phone takes no AT commands until it gets an OBEX disconnect or the cable is replugged.',
      },
    }),
  ]),
  ...ensemble('S35', 'Other protocols', [
    at('*SEJCOMM', {
      summary: 'Join this line to a serial port of a Java application',
      keywords: ['midlet'],
      set: {
        params: [
          num('port', 'Port', { min: 1, max: UINT32_MAX }),
          ...optional(pick('persistent', 'Ends', { 0: 'When the application closes the port', 1: 'Never' })),
        ],
        consequence: 'The line belongs to the Java application, and the phone takes no AT commands meanwhile.',
      },
    }),
    at('*SEGPSA', {
      summary: 'Feed the phone positions from a GPS accessory',
      keywords: ['nmea'],
      notes: 'Only on the models of appendices 1 to 4.',
      run: { consequence: 'The line carries NMEA data, and no AT commands, until a GPSCCP disconnect.' },
    }),
  ]),
];
