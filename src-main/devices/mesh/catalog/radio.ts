import type { Caution } from '#shared/catalog/types';
import { bodyOf, groupsOf, splitValues } from '../../../protocols/at/syntax';
import {
  at,
  bare,
  custom,
  derived,
  num,
  optional,
  pick,
  readAs,
  readValues,
  repeated,
  type Shape,
  type Slot,
  topic,
} from '../../at';
import { allBut, anyOf, caution } from '../../at/cautions';
import type { DataOf } from '../../at/slots';
import {
  AFTER_RESTART,
  BANDS,
  bandwidth,
  bandwidthMhz,
  cell,
  coded,
  frequency,
  megahertz,
  onOff,
  operation,
  power,
  selector,
  withBandwidth,
} from './values';

export type Cell = DataOf<typeof frequency | typeof bandwidth | typeof bandwidthMhz> & { powerDbm?: number | null };

/** `14379,2,"5"` with one cell. With two, the second is in brackets, and the first may be: `(14300,3),(14500,3),0`. */
function cells(
  slots: (typeof frequency | typeof bandwidth | typeof power)[],
): Shape<Cell & { secondCell: Cell | null }> {
  const { fields } = custom([...slots, bandwidthMhz], () => null);
  return custom([...fields, { name: 'secondCell', label: 'Second cell', fields }], ({ bodies }) => {
    const body = bodyOf(bodies[0] ?? '');
    const [unbracketed = ''] = body.split('(');
    const bracketed = groupsOf(body.replace(/[^)]*$/, ''));
    const [first = [], second = []] = unbracketed.trim() ? [splitValues(unbracketed), ...bracketed] : bracketed;
    // Section 5's table leaves the second cell's bandwidth out, and its examples do not.
    if (second[1]?.startsWith('"')) second.splice(1, 0, '');
    const read = (values: string[]): Cell => withBandwidth(readValues(slots, values, 'IRA'));
    // Some radios with one cell fill the place of the second with zeros.
    return { ...read(first), secondCell: second.length === 0 || Number(second[0]) === 0 ? null : read(second) };
  });
}

const BAND_CHOICES = { '04': '1.4 GHz', 400: '600 MHz', 404: '1.4 GHz and 600 MHz' };

/** The radio may pad a bitmap with zeros. */
function bands<N extends string>(name: N, label: string): Slot<N, string> {
  const read = (wire: string): string | null =>
    /^[0-9A-F]{1,8}$/i.test(wire) ? Number.parseInt(wire, 16).toString(16).padStart(2, '0') : null;
  return readAs(pick(name, label, BAND_CHOICES), read);
}

const BAND_LABELS: Record<number, string> = Object.fromEntries(BANDS.map(({ number, label }) => [number, label]));
const band = pick('band', 'Band', BAND_LABELS);
const subBand = [band, megahertz('fromMhz', 'From'), megahertz('toMhz', 'To')];
const secondSubBand = [
  { ...band, name: 'band2' as const, label: 'Band (second)' },
  megahertz('fromMhz2', 'From (second)'),
  megahertz('toMhz2', 'To (second)'),
];

const bandwidths = num('bandwidths', 'Bandwidths', {
  min: 1,
  max: 63,
  initial: '47',
  help: 'Add up 1 for 1.4 MHz, 2 for 3, 4 for 5, 8 for 10 and 32 for 20. 47 is all of them.',
});
const more = (label: string): Slot<'more'> =>
  bare('more', label, { pattern: '\\d+(?:,\\d+)*', expects: 'numbers between commas', optional: true, rest: true });

const fixed = onOff('fixed', 'Fixed power');

export const TEST_SIGNAL = [
  frequency,
  bandwidth,
  power,
  coded('antennas', 'Antennas', { 0: 'One', 1: 'Both' }, { initial: '0' }),
  coded('tone', 'Signal', { 0: 'Modulated', 1: 'A single tone' }, { initial: '1' }),
  coded(
    'modulation',
    'Modulation',
    { 0: 'QPSK', 1: '16-QAM', 2: '64-QAM' },
    { optional: true, help: 'Not for a tone.' },
  ),
];

export const JAMS =
  'The radio leaves the mesh and transmits without a pause, which jams that frequency until it is stopped.';
const strandedBy = (cause: string): Caution[] => [
  caution(`After its next restart or power cut, the radio cannot join a mesh ${cause}.`),
];
export const RETUNES = 'The radio changes channel at once. Nodes that do not follow lose contact.';

export const radio = topic('Radio', [
  at('+CFUN', {
    summary: 'Switch the radio off or on',
    keywords: ['flight mode', 'restart'],
    notes: 'Off and then on is a radio restart, which stored settings wait for.',
    section: '1',
    timeoutMs: 15_000,
    read: [onOff('fun', 'Radio')],
    set: [
      {
        label: 'Switch it off',
        params: [selector('fun', 0, 'Off'), ...optional(pick('reset', 'Reset first', { 0: 'No' }))],
        consequence: 'The radio leaves the mesh, and all traffic through it stops.',
      },
      { label: 'Switch it on', params: [selector('fun', 1, 'On')] },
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
    cautions: strandedBy('that is on another channel, or out of reach at this power'),
  }),
  at('^DAOCNDI', {
    summary: 'The bands that the radio may use',
    notes: 'Must overlap the sub-bands of AT^DSONSBR. Only a radio with two cells takes the second value.',
    section: '7',
    read: true,
    set: [bands('bands', 'Bands'), ...optional(bands('secondBands', 'Bands of the second cell'))],
    cautions: strandedBy('outside these bands'),
  }),
  at('^DSONSFTP', {
    summary: 'Transmit at a fixed power, in place of power control',
    notes: 'Takes effect at once. A power above what the radio can give is cut down to that.',
    section: '19',
    read: [fixed, power, { ...power, name: 'secondPowerDbm' as const, label: 'Power of the second cell' }, cell],
    set: [fixed, ...optional(power), cell],
    cautions: [
      caution('The power changes at once. Too little drops links, and too much may break your licence.', {
        fixed: allBut(anyOf(0)),
      }),
    ],
  }),
  at('^DSONSBR', {
    summary: 'The part of each band that the radio may use',
    keywords: ['sub-band', 'range'],
    notes: `Replaces every sub-band. They must overlap the bands and hold the presets. ${AFTER_RESTART}`,
    section: '21',
    read: repeated('subBands', 'Sub-bands', subBand),
    set: [...subBand, ...optional(...secondSubBand)],
    cautions: strandedBy('outside these sub-bands'),
    // Its answer pairs each band with one range, so it does not line up with the values above.
    test: { reply: repeated('limits', 'Limits', [band, bare('range', 'Range, in 100 kHz')]) },
  }),
  at('^DFHC', {
    summary: 'Frequency hopping',
    notes: 'Takes effect at once.',
    section: '22',
    read: true,
    set: [onOff('hopping', 'Frequency hopping')],
    cautions: [caution('Hopping changes at once, and nodes that are not set alike may lose contact.')],
  }),
  at('^DSONMOC', {
    summary: 'Which presets the radio measures',
    notes: AFTER_RESTART,
    section: '24',
    read: true,
    set: [coded('measured', 'Presets measured', { 0: 'Those of the present bandwidth', 1: 'All' })],
  }),
  at('^DSONSCAP', {
    summary: 'MIMO and carrier aggregation',
    notes: `The radio must have joined to change the whole mesh. ${AFTER_RESTART}`,
    section: '26',
    read: true,
    set: [
      coded('capability', 'MIMO', { 0: 'Off', 1: 'Aggregation (reserved)', 2: 'MIMO', 3: 'Both (reserved)' }),
      ...optional(coded('scope', 'Applies to', { 0: 'This radio', 1: 'The whole mesh' })),
    ],
    cautions: [
      caution('After the next restart, links to nodes that are not set alike may slow down or fail.'),
      caution('This changes every node of the mesh.', { scope: anyOf(1) }),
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
      {
        label: 'Remove presets',
        params: [operation(1, 'Remove'), frequency, more('More, as on the wire')],
        cautions: strandedBy('on those frequencies'),
      },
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
    read: derived([onOff('transmitting', 'Continuous transmission'), ...TEST_SIGNAL], [bandwidthMhz], withBandwidth),
    set: [
      { label: 'Start', params: [selector('transmitting', 1, 'Start'), ...TEST_SIGNAL], consequence: JAMS },
      { label: 'Stop', params: [selector('transmitting', 0, 'Stop')] },
    ],
  }),
]);
