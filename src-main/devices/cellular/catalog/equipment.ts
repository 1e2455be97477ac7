// 27.007, chapters 5 and 8: what the modem is, and how it is doing.
import { anyOf, at, bare, caution, custom, flag, num, optional, pick, prose, str, topic, urc } from '../../at';
import { decodeAscii } from '../../at/charset';
import { battery } from './battery';
import { isoOf } from './time';
import { NETWORK_MS } from './values';

const serialNumber = custom([bare('imei', 'IMEI'), bare('serial', 'Other serial number')], ({ bodies }) => {
  const texts = bodies.map((body) => decodeAscii(body.replaceAll('"', '')));
  const imei = texts
    .map((text) => /(?<!\d)\d{14,17}(?!\d)/.exec(text.replace(/(?<=\d)[ /-](?=\d)/g, ''))?.[0])
    .find(Boolean);
  return { imei: imei ?? null, serial: imei ? null : (texts[0] ?? null) };
});

/** V.250 and 27.007 each have a name for these, and a modem may answer one with the other's prefix. */
function identities<N extends string>(name: N, summary: string, label: string, keywords: string[]) {
  const run = prose('text', label);
  return [
    at(`+C${name}`, { summary, keywords, run, answers: [`+${name}`] }),
    at(`+${name}`, { summary: `${summary} (V.250)`, keywords, run, answers: [`+C${name}`] }),
  ];
}

const time = str('time', 'Date and time', {
  pattern: '\\d\\d/(?:0[1-9]|1[0-2])/(?:0[1-9]|[12]\\d|3[01]),(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:[+-]\\d\\d)?',
  expects: 'yy/MM/dd,hh:mm:ss and a zone in quarter hours, such as 26/03/02,14:05:00+04',
});
const level = pick('fun', 'Level', {
  0: 'Minimum',
  1: 'Full',
  2: 'Transmitter off',
  3: 'Receiver off',
  4: 'Flight mode',
});
const operatedBy = { 0: 'The device', 1: 'The terminal', 2: 'Both' };
const events = { 0: 'None', 1: 'Those that the terminal did not cause', 2: 'All' };
const zone = num('zoneH', 'Time zone', { scale: 4, unit: 'h' });
const summerTime = num('summerTimeH', 'Summer time', { unit: 'h' });

export const equipmentEntries = [
  ...topic('Identity', [
    ...identities('GMI', 'Manufacturer', 'Manufacturer', ['maker', 'vendor']),
    ...identities('GMM', 'Model', 'Model', ['product']),
    ...identities('GMR', 'Firmware version', 'Version', ['revision', 'software']),
    at('+GSN', { summary: 'Serial number (V.250)', keywords: ['imei'], run: serialNumber, answers: ['+CGSN'] }),
    at('+CGSN', {
      summary: 'IMEI or serial number',
      run: serialNumber,
      set: {
        params: [
          pick('kind', 'Number', {
            0: 'Serial number',
            1: 'IMEI',
            2: 'IMEI and software version',
            3: 'Software version',
          }),
        ],
        reply: serialNumber,
        risk: 'read',
      },
      answers: ['+GSN'],
    }),
    at('I', {
      summary: 'Product information',
      set: {
        params: optional(num('page', 'Page', { min: 0, max: 255 })),
        reply: prose('text', 'Information'),
        risk: 'read',
      },
      answers: ['+GCAP'],
    }),
    at('+GCAP', {
      summary: 'The command sets that the modem has',
      keywords: ['capabilities'],
      run: prose('text', 'Sets'),
    }),
  ]),
  ...topic('Equipment', [
    at('+CFUN', {
      summary: 'Turn the radio on or off, or restart',
      keywords: ['flight mode', 'airplane', 'reboot', 'reset', 'functionality'],
      set: {
        timeoutMs: NETWORK_MS,
        params: [level, ...optional(pick('reset', 'Restart first', { 0: 'No', 1: 'Yes' }))],
        consequence: 'Any level but Full, and any restart, takes the modem off the network.',
        restartsWhen: { reset: anyOf(1) },
      },
      read: [level],
    }),
    at('+CPAS', {
      summary: 'What the modem is doing',
      keywords: ['activity'],
      run: [
        pick('activity', 'Activity', {
          0: 'Ready',
          1: 'Unavailable',
          2: 'Unknown',
          3: 'Ringing',
          4: 'In a call',
          5: 'Asleep',
        }),
      ],
    }),
    at('+CBC', {
      summary: 'Battery charge',
      keywords: ['power', 'voltage'],
      run: battery,
    }),
    at('+CCLK', {
      summary: 'The clock',
      keywords: ['date', 'time'],
      set: [time],
      read: custom([bare('iso', 'Time'), time], ({ bodies }) => {
        const text = decodeAscii((bodies[0] ?? '').replaceAll('"', '').trim());
        return { iso: isoOf(text), time: text || null };
      }),
      readBack: false,
    }),
    at('+CTZU', {
      summary: 'Take the time zone from the network',
      keywords: ['nitz'],
      set: [flag('update', 'Update')],
      read: true,
    }),
    at('+CTZR', {
      summary: 'Report changes of time zone',
      set: [
        pick('reporting', 'Reports', { 0: 'Off', 1: 'Zone', 2: 'Zone and local time', 3: 'Zone and universal time' }),
      ],
      read: true,
    }),
    urc('+CTZV', 'The time zone changed', [zone]),
    urc('+CTZE', 'The time zone changed, with local time', [zone, summerTime, str('time', 'Local time')]),
    urc('+CTZEU', 'The time zone changed, with universal time', [zone, summerTime, str('time', 'Universal time')]),
    at('+CMEC', {
      summary: 'Who operates the keypad, display and indicators',
      set: optional(
        pick('keypad', 'Keypad', operatedBy),
        pick('display', 'Display', operatedBy),
        pick('indicators', 'Indicators', operatedBy),
        pick('touch', 'Touch screen', operatedBy),
      ),
      read: true,
      cautions: [caution("The device's own keypad stops working.", { keypad: anyOf(1) })],
    }),
    at('+CMER', {
      summary: 'Report key presses, display and indicator changes',
      set: optional(
        pick('mode', 'While the line is busy', {
          0: 'Keep, and never send',
          1: 'Discard',
          2: 'Keep for later',
          3: 'Send in band',
        }),
        pick('keypad', 'Key events', events),
        pick('display', 'Display events', events),
        pick('indicators', 'Indicator events', events),
        pick('buffer', 'Kept reports', { 0: 'Clear', 1: 'Send' }),
        pick('touch', 'Touch events', { ...events, 3: 'All, with drags' }),
        flag('orientation', 'Orientation events'),
      ),
      read: true,
    }),
    at('+CIND', {
      summary: 'The indicators of the display',
      notes: 'AT+CIND=? names them, in the same order.',
      read: prose('values', 'Values'),
      test: { reply: prose('names', 'Indicators') },
    }),
    urc('+CIEV', 'An indicator changed', [bare('indicator', 'Indicator'), num('value', 'Value')]),
    urc('+CKEV', 'A key moved', [bare('key', 'Key'), pick('pressed', 'State', { 0: 'Released', 1: 'Pressed' })]),
  ]),
];
