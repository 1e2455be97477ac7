// V.250: the serial line, and the commands that steer the interpreter itself.
import { STANDARD_BAUDS } from '#shared/profile';
import {
  allBut,
  anyOf,
  at,
  bare,
  caution,
  custom,
  type FormSpec,
  flag,
  num,
  optional,
  pick,
  prose,
  topic,
  urc,
} from '../../at';
import { decodeAscii } from '../../at/charset';
import type { NumberOptions } from '../../at/slots';

const CUTS_LINK = 'The modem stops understanding this link until our end is set to match.';
const profile = optional(num('profile', 'Profile', { min: 0, max: 255 }));

function register<N extends string>(
  name: N,
  summary: string,
  label: string,
  options: NumberOptions,
  danger: Pick<FormSpec, 'consequence' | 'cautions' | 'readBack'> = {},
) {
  const params = [num('value', label, options)];
  return at(name, { summary, set: { params, ...danger }, read: true });
}

const FRAMING = {
  consequence: 'Craftport and most other programs can no longer tell where a line ends.',
  readBack: false,
} satisfies FormSpec;
const unless = (usual: number, consequence: string) => ({
  cautions: [caution(consequence, { value: allBut(anyOf(usual)) })],
});
const ANSWERING = {
  cautions: [
    caution('Nobody can dial in to this site, unless its host answers the call.', { value: anyOf(0) }),
    caution('Any call is answered, which may be charged, and a data call takes over this port.', {
      value: allBut(anyOf(0)),
    }),
  ],
};
const flow = { 0: 'None', 1: 'XON/XOFF', 2: 'RTS/CTS' };
const bauds = { 0: 'Automatic', ...Object.fromEntries(STANDARD_BAUDS.map((baud) => [baud, String(baud)])) };

export const lineEntries = topic('Serial line', [
  at('', { summary: 'Check that the modem answers', keywords: ['attention', 'ping'], run: { risk: 'read' } }),
  at('E', { summary: 'Echo of what is typed', set: optional(flag('echo', 'Echo')) }),
  at('Q', {
    summary: 'Silence the result codes',
    keywords: ['quiet'],
    notes: 'The panels cannot work while results are silenced.',
    set: optional(pick('quiet', 'Result codes', { 0: 'Sent', 1: 'Silenced' })),
    cautions: [
      caution('The modem stops saying OK and ERROR. The panels, and a host that shares it, stop working.', {
        quiet: anyOf(1),
      }),
    ],
    readBack: false,
  }),
  at('V', {
    summary: 'Result codes as words or digits',
    keywords: ['verbose', 'numeric'],
    set: optional(pick('verbose', 'Result codes', { 0: 'Digits', 1: 'Words' })),
  }),
  at('X', {
    summary: 'Which results a call may end with',
    set: optional(
      pick('results', 'Results', {
        0: 'CONNECT alone',
        1: 'With the speed',
        2: 'With the speed and NO DIALTONE',
        3: 'With the speed and BUSY',
        4: 'All',
      }),
    ),
  }),
  at('Z', {
    summary: 'Go back to the saved profile',
    keywords: ['reset'],
    set: { params: profile, consequence: 'Any call ends, and settings that were not saved are lost.' },
  }),
  at('&F', {
    summary: 'Go back to the factory profile',
    keywords: ['reset', 'defaults'],
    set: { params: profile, consequence: 'The present settings are replaced by the factory ones.' },
  }),
  at('&W', {
    summary: 'Save the present settings as a profile',
    keywords: ['store'],
    set: profile,
    cautions: [
      caution('The saved profile is overwritten, and the modem starts with the present settings from now on.'),
    ],
  }),
  at('&V', { summary: 'List the present settings', run: prose('text', 'Settings'), answers: 'any' }),
  at('&C', {
    summary: 'What the DCD line shows',
    keywords: ['carrier detect'],
    set: optional(pick('dcd', 'DCD', { 0: 'Always on', 1: 'On during a connection' })),
  }),
  at('&D', {
    summary: 'What happens when DTR drops',
    set: optional(pick('dtr', 'On losing DTR', { 0: 'Nothing', 1: 'Back to commands, call kept', 2: 'Hang up' })),
    cautions: [caution('Closing this port, or a host that drops DTR, then ends the call.', { dtr: anyOf(2, 3) })],
  }),
  at('&S', {
    summary: 'What the DSR line shows',
    set: optional(pick('dsr', 'DSR', { 0: 'Always on', 1: 'On during a connection' })),
  }),
  register(
    'S0',
    'Answer a call by itself after so many rings',
    'Rings',
    {
      min: 1,
      max: 255,
      special: [{ value: '0', label: 'Never' }],
    },
    ANSWERING,
  ),
  register(
    'S2',
    'The character of the escape from data mode',
    'Character code',
    { min: 0, max: 255 },
    unless(43, '+++ no longer brings the port back from data mode.'),
  ),
  register('S3', 'The character that ends a command line', 'Character code', { min: 0, max: 127 }, FRAMING),
  register('S4', 'The line feed character in answers', 'Character code', { min: 0, max: 127 }, FRAMING),
  register(
    'S5',
    'The character that rubs out the last one',
    'Character code',
    { min: 0, max: 127 },
    unless(8, 'That character can no longer stand in a command.'),
  ),
  register('S7', 'How long a call may take to connect', 'Wait', { min: 1, max: 255, unit: 's' }),
  register('S10', 'How long a lost carrier is waited for', 'Wait', {
    min: 0.1,
    max: 25.4,
    step: 0.1,
    scale: 10,
    unit: 's',
  }),
  at('+IPR', {
    summary: 'Baud rate of the serial port',
    keywords: ['speed'],
    set: { params: [pick('baud', 'Baud rate', bauds)], consequence: CUTS_LINK },
    read: true,
    readBack: false,
  }),
  at('+ICF', {
    summary: 'Data bits, parity and stop bits',
    keywords: ['framing'],
    set: {
      params: [
        pick('format', 'Format', {
          0: 'Automatic',
          1: '8N2',
          2: '8 bits with parity',
          3: '8N1',
          4: '7N2',
          5: '7 bits with parity',
          6: '7N1',
        }),
        ...optional(pick('parity', 'Parity', { 0: 'Odd', 1: 'Even', 2: 'Mark', 3: 'Space' })),
      ],
      consequence: CUTS_LINK,
    },
    read: true,
    readBack: false,
  }),
  at('+IFC', {
    summary: 'Flow control of the serial port',
    keywords: ['rts', 'cts', 'handshake'],
    set: {
      params: [
        pick('byTerminal', 'We stop the modem with', { ...flow, 3: 'XON/XOFF, passed on' }),
        ...optional(pick('byModem', 'The modem stops us with', flow)),
      ],
      consequence: CUTS_LINK,
    },
    read: true,
    readBack: false,
  }),
  at('+CMEE', {
    summary: 'Whether errors come with their cause',
    keywords: ['cme', 'verbose'],
    set: optional(pick('n', 'Errors', { 0: 'ERROR alone', 1: 'With a number', 2: 'With words' })),
    read: true,
  }),
  at('+CSCS', {
    summary: 'Character set of strings',
    keywords: ['ucs2', 'unicode', 'encoding'],
    set: [
      {
        ...pick('charset', 'Character set', {
          IRA: 'ASCII',
          GSM: 'GSM 7-bit',
          UCS2: 'Unicode, in hex',
          HEX: 'GSM 7-bit, in hex',
          '8859-1': 'Latin 1',
          PCCP437: 'Code page 437',
          'UTF-8': 'UTF-8',
        }),
        quoted: true,
        read: decodeAscii,
      },
    ],
    read: true,
  }),
  at('+CLAC', {
    summary: 'List the commands that the modem has',
    run: custom([bare('commands', 'Commands')], ({ lines }) => ({
      commands: lines.flatMap((line) => line.replace(/^\+CLAC:\s*/, '').split(/\s*,\s*/)).filter(Boolean),
    })),
    answers: 'any',
  }),
  at('+CMUX', {
    summary: 'Start the 27.010 multiplexer',
    keywords: ['mux', 'channels'],
    set: {
      params: [
        pick('mode', 'Mode', { 0: 'Basic', 1: 'Advanced' }),
        ...optional(
          pick('subset', 'Frames', { 0: 'UIH', 1: 'UI', 2: 'I' }),
          pick('speed', 'Baud rate', {
            1: '9600',
            2: '19200',
            3: '38400',
            4: '57600',
            5: '115200',
            6: '230400',
            7: '460800',
          }),
          num('frameBytes', 'Largest frame', { min: 1, max: 32768, unit: 'bytes' }),
          num('acknowledgeMs', 'Acknowledgement timer', { min: 10, max: 2550, step: 10, scale: 0.1, unit: 'ms' }),
          num('resends', 'Resends', { min: 0, max: 100 }),
          num('responseMs', 'Control channel timer', { min: 20, max: 2550, step: 10, scale: 0.1, unit: 'ms' }),
          num('wakeS', 'Wake-up timer', { min: 1, max: 255, unit: 's' }),
          num('window', 'Window', { min: 1, max: 7 }),
        ),
      ],
      consequence: 'The port stops taking AT commands until the multiplexer is closed or the modem restarts.',
      leaves: 'the port carries the multiplexer (+CMUX)',
    },
    read: true,
  }),
  at('+CPROT', {
    summary: 'Start another protocol, such as OBEX',
    set: {
      params: [pick('protocol', 'Protocol', { 0: 'OBEX' })],
      consequence: 'The port stops taking AT commands until that protocol ends.',
      leaves: 'the port carries another protocol (+CPROT)',
    },
  }),
  // What modems of various makes print once they have started.
  ...(['+SYSSTART', '^SYSSTART', 'RDY'] as const).map((name) =>
    urc(name, 'The modem has started', [], { restart: true }),
  ),
  ...(['Call Ready', 'SMS Ready', 'SMS DONE', 'PB DONE', 'APP RDY'] as const).map((name) =>
    urc(name, 'A service of the modem is ready'),
  ),
  ...(['NORMAL POWER DOWN', 'POWERED DOWN', '^SHUTDOWN'] as const).map((name) =>
    urc(name, 'The modem is switching off'),
  ),
]);
