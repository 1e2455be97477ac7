import { bodyOf, groupsOf, splitValues } from '../../../protocols/at/syntax';
import {
  at,
  bare,
  custom,
  derived,
  flag,
  num,
  optional,
  pick,
  readValues,
  repeated,
  type Shape,
  type Slot,
  topic,
} from '../../at';
import {
  AFTER_RESTART,
  BANDS,
  bandwidth,
  bandwidthMhz,
  cell,
  frequency,
  megahertz,
  operation,
  power,
  withBandwidth,
} from './values';

/** `14379,2,"5"` with one cell; `(14300,3,"20"),(14500,3,"10"),0` with two. */
function cells(slots: Slot[]): Shape {
  const { fields } = custom([...slots, bandwidthMhz], () => null);
  return custom([...fields, { name: 'secondCell', label: 'Second cell', fields }], ({ bodies }) => {
    const body = bodyOf(bodies[0] ?? '');
    const [first, second] = body.includes('(') ? groupsOf(body.replace(/[^)]*$/, '')) : [splitValues(body)];
    // Section 5's table leaves the second cell's bandwidth out, and its examples do not.
    if (second?.[1]?.startsWith('"')) second.splice(1, 0, '');
    const read = (values: string[] = []) => withBandwidth(readValues(slots, values, 'IRA'));
    return { ...read(first), secondCell: second ? read(second) : null };
  });
}

const BAND_CHOICES = { '04': '1.4 GHz', 400: '600 MHz', 404: '1.4 GHz and 600 MHz' };

/** The radio may pad a bitmap with zeros. */
function bands(name: string, label: string): Slot {
  const read = (wire: string): string | null =>
    /^[0-9A-F]{1,8}$/i.test(wire) ? Number.parseInt(wire, 16).toString(16).padStart(2, '0') : null;
  return pick(name, label, BAND_CHOICES, { read });
}

const band = pick('band', 'Band', Object.fromEntries(BANDS.map(({ number, label }) => [number, label])));
const subBand = [band, megahertz('fromMhz', 'From'), megahertz('toMhz', 'To')];
const secondSubBand = subBand.map((slot) => ({ ...slot, name: `${slot.name}2`, label: `${slot.label} (second)` }));

const bandwidths = num('bandwidths', 'Bandwidths', {
  min: 1,
  max: 63,
  initial: '47',
  help: 'Add up 1 for 1.4 MHz, 2 for 3, 4 for 5, 8 for 10 and 32 for 20. 47 is all of them.',
});
const more = (label: string): Slot =>
  bare('more', label, { pattern: '\\d+(?:,\\d+)*', expects: 'numbers between commas', optional: true, rest: true });

const fixed = flag('fixed', 'Fixed power');

export const TEST_SIGNAL: Slot[] = [
  frequency,
  bandwidth,
  power,
  pick('antennas', 'Antennas', { 0: 'One', 1: 'Both' }, { initial: '0' }),
  pick('tone', 'Signal', { 0: 'Modulated', 1: 'A single tone' }, { initial: '1' }),
  pick(
    'modulation',
    'Modulation',
    { 0: 'QPSK', 1: '16-QAM', 2: '64-QAM' },
    { optional: true, help: 'Not for a tone.' },
  ),
];

export const JAMS =
  'The radio leaves the mesh and transmits without a pause, which jams that frequency until it is stopped.';
export const RETUNES = 'The radio changes channel at once. Nodes that do not follow lose contact.';

export const radio = topic('Radio', [
  at('+CFUN', {
    summary: 'Switch the radio off or on',
    keywords: ['flight mode', 'restart'],
    notes: 'Off and then on is a radio restart, which stored settings wait for.',
    section: '1',
    timeoutMs: 15_000,
    read: [flag('fun', 'Radio')],
    set: [
      {
        label: 'Switch it off',
        params: [operation(0, 'Off', 'fun'), ...optional(pick('reset', 'Reset first', { 0: 'No' }))],
        consequence: 'The radio leaves the mesh, and all traffic through it stops.',
      },
      { label: 'Switch it on', params: [operation(1, 'On', 'fun')] },
    ],
  }),
  at('^DRPC', {
    summary: 'The frequency and bandwidth in use now',
    keywords: ['channel'],
    notes: 'The radio must have joined, and the frequency must be a preset.',
    section: '4',
    read: cells([frequency, bandwidth]),
    set: { params: [frequency, ...optional(bandwidth), cell], consequence: RETUNES },
  }),
  at('^DRPS', {
    summary: 'The stored frequency, bandwidth and power',
    keywords: ['channel'],
    notes: `The frequency must be a preset. ${AFTER_RESTART}`,
    section: '5',
    read: cells([frequency, bandwidth, power]),
    set: [frequency, bandwidth, power, cell],
  }),
  at('^DAOCNDI', {
    summary: 'The bands that the radio may use',
    notes: 'Must overlap the sub-bands of AT^DSONSBR. Only a radio with two cells takes the second value.',
    section: '7',
    read: true,
    set: [bands('bands', 'Bands'), ...optional(bands('secondBands', 'Bands of the second cell'))],
  }),
  at('^DSONSFTP', {
    summary: 'Transmit at a fixed power, in place of power control',
    notes: 'Takes effect at once. A power above what the radio can give is cut down to that.',
    section: '19',
    read: [fixed, power, { ...power, name: 'secondPowerDbm', label: 'Power of the second cell' }, cell],
    set: [fixed, ...optional(power), cell],
  }),
  at('^DSONSBR', {
    summary: 'The part of each band that the radio may use',
    keywords: ['sub-band', 'range'],
    notes: `Replaces every sub-band. They must overlap the bands and hold the presets. ${AFTER_RESTART}`,
    section: '21',
    read: repeated('subBands', 'Sub-bands', subBand),
    set: [...subBand, ...optional(...secondSubBand)],
    // Its answer pairs each band with one range, so it does not line up with the values above.
    test: { reply: repeated('limits', 'Limits', [band, bare('range', 'Range, in 100 kHz')]) },
  }),
  at('^DFHC', {
    summary: 'Frequency hopping',
    notes: 'Takes effect at once.',
    section: '22',
    read: true,
    set: [flag('hopping', 'Frequency hopping')],
  }),
  at('^DSONMOC', {
    summary: 'Which presets the radio measures',
    notes: AFTER_RESTART,
    section: '24',
    read: true,
    set: [pick('measured', 'Presets measured', { 0: 'Those of the present bandwidth', 1: 'All' })],
  }),
  at('^DSONSCAP', {
    summary: 'MIMO and carrier aggregation',
    notes: `The radio must have joined to change the whole mesh. ${AFTER_RESTART}`,
    section: '26',
    read: true,
    set: [
      pick('capability', 'MIMO', { 0: 'Off', 1: 'Aggregation (reserved)', 2: 'MIMO', 3: 'Both (reserved)' }),
      ...optional(pick('scope', 'Applies to', { 0: 'This radio', 1: 'The whole mesh' })),
    ],
  }),
  at('^DSONPFCFG', {
    summary: 'The preset frequencies',
    notes: `A preset must lie within the bands and the sub-bands. ${AFTER_RESTART}`,
    section: '27',
    read: repeated('presets', 'Presets', [frequency, bandwidths], [num('count', 'Presets')]),
    set: [
      {
        label: 'Add presets',
        params: [operation(0, 'Add'), frequency, ...optional(bandwidths), more('More pairs, in 100 kHz')],
      },
      { label: 'Remove presets', params: [operation(1, 'Remove'), frequency, more('More, as on the wire')] },
      {
        label: 'Remove them all',
        params: [operation(2, 'Remove all')],
        consequence: 'Every preset is lost, and the radio may not find its mesh after the next restart.',
      },
    ],
  }),
  at('^DSONCTX', {
    summary: 'Transmit continuously, for measurements',
    keywords: ['carrier', 'tone', 'test'],
    notes: `A modulated signal needs 10 or 20 MHz. ${AFTER_RESTART}`,
    section: '31',
    read: derived([flag('transmitting', 'Continuous transmission'), ...TEST_SIGNAL], [bandwidthMhz], withBandwidth),
    set: [
      { label: 'Start', params: [operation(1, 'Start', 'transmitting'), ...TEST_SIGNAL], consequence: JAMS },
      { label: 'Stop', params: [operation(0, 'Stop', 'transmitting')] },
    ],
  }),
]);
