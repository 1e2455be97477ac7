// What a handsfree, a flash or another accessory tells the phone, and hears from it.
import { at, derived, flag, num, octets, optional, pick, rows, str, urc } from '../../at';
import {
  bits,
  byte,
  ensemble,
  marked,
  more,
  numberType,
  phoneNumber,
  stored,
  supports,
  UINT32_MAX,
  wordsOfBits,
  yesNo,
} from './common';

const gain = num('gain', 'Gain', { min: 0, max: 15 });
const recognition = flag('recognition', 'Voice recognition');
const HANDSFREE_ONLY = 'Refused unless it comes over the Bluetooth handsfree link.';

const PHONE_FEATURES = {
  1: 'Three-way calls',
  2: 'Echo cancelling',
  4: 'Voice recognition',
  8: 'In-band ringing',
  16: 'Numbers for voice tags',
  32: 'Rejecting calls',
};

const bluetooth = ensemble('C38', 'Bluetooth handsfree', [
  at('*EIBA', {
    summary: 'Pass on the address of a connected Bluetooth device',
    set: [octets('address', 'Address', { pattern: '[0-9A-Fa-f]{12}', expects: '12 hex digits' })],
  }),
  at('+BINP', {
    summary: 'Ask the phone for a number to attach to a voice tag',
    set: {
      params: [pick('request', 'Ask for', { 1: 'A phone number' })],
      reply: [phoneNumber, numberType],
      timeoutMs: 60_000,
    },
  }),
  urc('+BINP', 'The number for a voice tag', [phoneNumber, numberType]),
  at('+BLDN', {
    summary: 'Redial the last number',
    run: { consequence: 'Places a call, which may be charged.', timeoutMs: 30_000 },
  }),
  at('+BVRA', { summary: 'Start or stop voice recognition', notes: HANDSFREE_ONLY, set: [recognition] }),
  urc('+BVRA', 'The phone started or stopped voice recognition', [recognition]),
  at('+NREC', {
    summary: "The phone's echo cancelling and noise reduction",
    notes: HANDSFREE_ONLY,
    set: [flag('on', 'State')],
  }),
  at('+VGM', { summary: "Tell the phone the handsfree's microphone gain", set: [gain] }),
  urc('+VGM', 'The phone sets the microphone gain', marked(gain)),
  at('+VGS', { summary: "Tell the phone the handsfree's speaker gain", notes: HANDSFREE_ONLY, set: [gain] }),
  urc('+VGS', 'The phone sets the speaker gain', marked(gain)),
  urc('+BSIR', 'In-band ringing was turned on or off', [flag('inBand', 'In-band ringing')]),
  at('+BRSF', {
    summary: 'Exchange lists of handsfree features',
    set: {
      params: [
        bits('features', "The handsfree's features", {
          1: 'echo cancelling',
          2: 'call waiting and three-way calls',
          4: 'caller ID',
          8: 'voice recognition',
          16: 'remote volume',
        }),
      ],
      reply: derived([num('bits', 'Feature bits')], [{ name: 'features', label: "The phone's features" }], (data) => ({
        features: wordsOfBits(data.bits, PHONE_FEATURES),
      })),
    },
  }),
  at('+GCLIP', {
    summary: "Report the caller's name as a bitmap",
    notes: '*SETBC has taken its place.',
    set: [pick('display', 'Display', { 1: '96 × 16, black and white' })],
  }),
  urc('+GCLIP', "A piece of the caller's bitmap", [num('piece', 'Piece'), octets('data', 'Columns of 8 pixels')]),
]);

const accessoryId = num('id', 'Accessory ID', {
  min: 0,
  max: UINT32_MAX,
  help:
    'By thousands: 1 flash, 2 input, 3 gaming, 4 imaging, 5 and 8 to 9 car kits, 6 portable handsfree, 7 gadget, ' +
    '10 to 14 Bluetooth audio, 15 and 16 desk stands, 17 line out, 18 line in.',
});

const audioClass = pick('class', 'Audio class', {
  0: 'No audio',
  1: 'Portable handsfree',
  2: 'Car handsfree',
  3: 'Car handsfree with no microphone',
  4: 'Bluetooth headset',
  5: 'Bluetooth car kit',
  6: 'Bluetooth stereo headphones',
  7: 'Bluetooth stereo headset',
  8: 'Bluetooth stereo car kit',
  9: 'Desk speaker stand',
  10: 'Budget desk speaker stand',
  11: 'Line out (adjustable on later models)',
  12: 'Line in',
  13: 'Fixed line out (later models)',
});
const audioId = num('id', 'Audio ID', { min: 0, max: UINT32_MAX, help: '1 to 999 are kept for the phone itself.' });

const span = <N extends string>(name: N, label: string, min: number, max: number) => num(name, label, { min, max });
const impedance = <N extends string>(name: N, label: string) =>
  pick(name, label, { 0: 'Low', 1: '150 Ω', 2: '1 kΩ', 3: 'High' });
const noiseCancelling = <N extends string>(name: N, label: string) =>
  pick(name, label, { 0: 'Off', 1: 'Low', 2: 'Normal', 3: 'Aggressive' });
const filter = <N extends string>(name: N, label: string) =>
  octets(name, label, {
    pattern: '[0-9A-Fa-f]{168}',
    expects: '168 hex digits: the coefficients of five second-order sections',
  });

const acoustics = optional(
  impedance('sendImpedance', 'Send impedance'),
  impedance('receiveImpedance', 'Receive impedance'),
  yesNo('lineIn', 'Has line in'),
  span('sendLevel', 'Call: nominal send level', -75, -12),
  span('sendGain', 'Call: send gain', -8, 7),
  span('sendLoudness', 'Call: send loudness target', 5, 20),
  noiseCancelling('sendNoise', 'Call: noise cancelling'),
  filter('sendFilter', 'Call: send filter, 8 kHz'),
  span('receiveLevel', 'Call: nominal receive level', -66, -3),
  span('receiveGain', 'Call: receive gain', -8, 7),
  span('receiveLoudness', 'Call: receive loudness target', -8, 7),
  span('receiveLimit', 'Call: highest receive level', -31, 0),
  filter('receiveFilter', 'Call: receive filter, 8 kHz'),
  num('sidetone', 'Call: sidetone', { min: 5, max: 75, step: 5 }),
  flag('echoCancelling', 'Call: echo cancelling'),
  span('mediaClip', 'Media: send clipping level', -62, 1),
  // The table runs this row and the next together, so its values are taken from the call's.
  noiseCancelling('mediaNoise', 'Media: noise cancelling'),
  filter('mediaSendFilter', 'Media: send filter, 48 kHz'),
  span('mediaLimit', 'Media: highest receive level', -31, 0),
  span('mediaGain', 'Media: receive gain', -32, 31),
  filter('mediaFilter44', 'Media: receive filter, 44.1 kHz'),
  filter('mediaFilter48', 'Media: receive filter, 48 kHz'),
);

const antenna = [
  flag('on', 'Antenna'),
  num('pin', 'Connector pin', { min: 0 }),
  pick('band', 'Band', { 1: 'FM, 87.5 to 108 MHz', 2: 'TV, 470 to 862 MHz' }),
  more('Further pins and bands', '\\d*,[12]', '5,2'),
];
const quality = pick('quality', 'Colours', { 1: 'Black and white' });
const flashCharging = pick('charge', 'The flash should', { 0: 'Rest', 1: 'Charge' });

const wired = ensemble('S35', 'Accessories', [
  at('*SEACC', {
    summary: 'Report the ID resistor of an accessory plugged into ours',
    set: [byte('reading', 'A/D reading')],
  }),
  at('*SEACID', { summary: 'Tell the phone which wired accessory this is', set: [accessoryId] }),
  at('*SEACID2', { summary: 'Tell the phone which Bluetooth accessory this is', set: [accessoryId] }),
  at('*SEAUDIO', {
    summary: 'Tell the phone what kind of audio accessory this is',
    notes: 'An audio ID of 0 in the answer means that the phone used the settings of the class.',
    set: { params: [audioClass, audioId], reply: [audioClass, audioId] },
    read: true,
    readBack: false,
  }),
  at('*SEAUP', {
    summary: "Give the phone an accessory's levels and filters",
    set: [audioId, audioClass, ...acoustics],
  }),
  urc('*SEAUPI', 'The levels and filters have been worked in', [pick('result', 'Result', { 0: 'Saved', 1: 'Failed' })]),
  at('*SEABS', {
    summary: "Report the accessory's own battery",
    set: [
      pick('low', 'Battery', { 0: 'Normal', 1: 'Low' }),
      ...optional(num('percent', 'Charge', { min: 0, max: 100, unit: '%' })),
    ],
  }),
  stored('*SEANT', 'Offer the phone an FM or TV antenna', antenna),
  at('*SEBIC', {
    summary: 'Show or hide an icon in the status bar',
    set: [pick('icon', 'Icon', { 1: 'Radio' }), yesNo('show', 'Show')],
  }),
  at('*SETBC', {
    summary: 'Have the phone draw a text as a bitmap',
    set: {
      params: [
        num('width', 'Width', { min: 1, unit: 'px' }),
        num('height', 'Height', { min: 8, step: 8, unit: 'px' }),
        quality,
        str('text', 'Text'),
      ],
      // The example has four more values before the data than the format does.
      reply: rows('pieces', 'Pieces', [
        num('piece', 'Piece'),
        octets('data', 'Rows of pixels', { rest: true, read: (wire) => wire.replace(/^.*[,"]/, '') }),
      ]),
      risk: 'read',
    },
    test: supports(quality),
  }),
  at('*SEFIN', {
    summary: 'Describe a camera flash to the phone',
    set: [
      byte('guideNumber', 'Guide number at ISO 100'),
      byte('leastExposure', 'Least exposure'),
      byte('mostExposure', 'Most exposure'),
      num('colourK', 'Colour temperature', { min: 0, max: 25_500, step: 100, scale: 0.01, unit: 'K' }),
    ],
  }),
  at('*SEFEXP', { summary: 'Ask which exposure the flash should give', run: true, test: false }),
  urc('*SEFEXP', 'The exposure that the flash should give', marked(byte('exposure', 'Exposure'))),
  at('*SEMOD', {
    summary: 'Report when the flash should charge',
    notes: 'It cannot be turned off again.',
    run: true,
    test: false,
  }),
  urc('*SEMOD', 'Whether the flash should charge', marked(flashCharging)),
  at('*SEREDI', {
    summary: 'Offer red-eye reduction',
    set: [num('leadMs', 'Time from the pre-flash to the picture', { min: 0, max: 65_535, unit: 'ms' })],
  }),
  urc('*SEREDI', 'Fire the red-eye pre-flash now'),
  at('*SEFRY', { summary: 'Tell the phone whether the flash is ready', set: [yesNo('ready', 'Ready')] }),
]);

export const accessories = [
  ...bluetooth,
  ...ensemble('S20', 'Bluetooth handsfree', [
    at('*ELIB', {
      summary: 'List the paired Bluetooth devices',
      run: rows('devices', 'Devices', [str('name', 'Name')]),
    }),
  ]),
  ...ensemble('C20', 'Bluetooth handsfree', [
    at('*ECBP', {
      summary: 'Press a button of a cordless handsfree',
      set: {
        params: [
          pick('button', 'Button', { 1: 'HBH-10', 2: 'HBH-20 Yes', 3: 'HBH-20 No' }),
          ...optional(pick('press', 'Press', { 1: 'Short', 2: 'Long' })),
        ],
        consequence: 'The phone may answer or end a call.',
      },
    }),
  ]),
  ...wired,
];
