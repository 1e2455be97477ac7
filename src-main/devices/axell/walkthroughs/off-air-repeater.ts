import type { Check, Condition, Step, Walkthrough } from '#shared/model/walkthrough';
import { backupStep, photoStep, siteCheckStep } from '../../walkthrough-steps';
import { readLine } from '../catalog';
import { reportingSteps } from './reporting';
import { clockStep, identityStep, roleIs, userSteps, wiringSteps } from './site';

const PATHS = [
  { name: 'downlink', label: 'Downlink', setting: 'ATD' },
  { name: 'uplink', label: 'Uplink', setting: 'ATU' },
];
/** The setting is there only where RMM reads 0 or 1. */
const canMute: Condition[] = [{ setting: 'RMM', take: 'count', is: 1 }];
const cannotMute: Condition[] = [{ setting: 'RMM', take: 'count', is: 0 }];
const OSCILLATES = 'A repeater with more gain than isolation oscillates, and jams the base station.';
const MORE_ISOLATION = 'Or win isolation: move the antennas apart, turn them back to back, or put a wall between them.';

const preparation: Step[] = [
  {
    id: 'mute',
    section: 'Safety and cabling',
    title: 'Mute the repeater',
    text: ['It stays off the air until its gain has been checked. A banner shows for as long as it is muted.'],
    caution: OSCILLATES,
    when: canMute,
    tasks: [{ do: 'set', setting: 'RMM', values: { mute: '1' } }],
  },
  {
    id: 'cannot-mute',
    section: 'Safety and cabling',
    title: 'Keep it off the air by hand',
    text: [
      'This repeater cannot be muted from here. Until its gain has been checked, keep its RF off as its own manual says, or put a dummy load on its server port.',
    ],
    caution: `Take its RF to be on whenever it has power. ${OSCILLATES}`,
    when: cannotMute,
  },
  {
    id: 'mount',
    section: 'Safety and cabling',
    title: 'Mount, ground and cable it',
    text: [
      'Bond the repeater to the site’s earth before any other cable goes on, and fit a surge arrester to each outdoor feeder.',
      'The donor antenna faces the base station, and the server antenna the area to cover. Keep each behind the other.',
    ],
    caution:
      'Isolate the supply before you touch its terminals, and keep clear of antennas that transmit. Unless the muted banner shows, this one does once it has power.',
    diagram: {
      title: 'An off-air repeater',
      boxes: [
        { id: 'base', label: 'Base station', row: 0, column: 0 },
        { id: 'donor', label: 'Donor antenna', row: 0, column: 1 },
        { id: 'repeater', label: 'Repeater', row: 1, column: 0 },
        { id: 'server', label: 'Server antenna', row: 2, column: 1 },
        { id: 'area', label: 'Area to cover', row: 2, column: 0 },
      ],
      lines: [
        { from: 'base', to: 'donor', kind: 'radio' },
        { from: 'donor', to: 'repeater', label: 'Coax' },
        { from: 'repeater', to: 'server', label: 'Coax' },
        { from: 'server', to: 'area', kind: 'radio' },
        { from: 'server', to: 'donor', label: 'Isolation', kind: 'radio' },
      ],
    },
  },
];

const section = 'Antennas and gain';

const gain: Step[] = [
  {
    id: 'aim',
    section,
    title: 'Aim the donor antenna',
    text: [
      'The donor level is plotted in Signal, whose Aim view can be read from a ladder. Turn the antenna slowly through the base station’s bearing, and lock it at the peak.',
    ],
    panel: 'signal',
  },
  {
    id: 'donor-level',
    section,
    title: 'Check the donor level',
    text: ['The design says what the donor antenna must deliver.'],
    panel: 'signal',
    ask: [{ name: 'donorDbm', label: 'Lowest level in the design', number: { min: -120, max: 0, unit: 'dBm' } }],
    tasks: [{ do: 'enter', values: { donorDbm: '{donorDbm}' } }],
    watchS: 120,
    checks: [
      {
        label: 'The donor signal is strong enough',
        reply: readLine('ILV'),
        field: 'levelsDbm.0',
        unit: 'dBm',
        atLeast: '{donorDbm}',
        try: [
          'Turn the antenna, and try it higher. Check its polarisation, and the feeder’s connectors.',
          'A model that measures nothing while muted needs a spectrum analyser: skip this step with the level that you measured.',
        ],
      },
    ],
  },
  {
    id: 'isolation',
    section,
    title: 'Measure the isolation',
    text: [
      'Take both feeders off the repeater. Send a known level into the server antenna’s feeder, and measure what comes out of the donor’s. The difference is the isolation.',
      'Measure in the uplink and the downlink band, and enter the lower. Then put the feeders back.',
    ],
    caution:
      'Unless the muted banner shows, its RF may be on: switch that off before a feeder comes off. Transmit only on a frequency that you may use.',
    diagram: {
      title: 'Measuring the isolation',
      boxes: [
        { id: 'server', label: 'Server antenna', row: 0, column: 0 },
        { id: 'donor', label: 'Donor antenna', row: 0, column: 1 },
        { id: 'generator', label: 'Signal generator', row: 1, column: 0 },
        { id: 'analyser', label: 'Analyser', row: 1, column: 1 },
      ],
      lines: [
        { from: 'generator', to: 'server', label: 'Feeder' },
        { from: 'server', to: 'donor', label: 'Leak', kind: 'radio' },
        { from: 'donor', to: 'analyser', label: 'Feeder' },
      ],
    },
    ask: [
      { name: 'isolationDb', label: 'Measured isolation', number: { min: 0, max: 160, unit: 'dB' } },
      {
        name: 'marginDb',
        label: 'Margin',
        number: { min: 10, max: 30, unit: 'dB' },
        initial: '15',
        help: 'Vendors ask for 10 to 15 dB.',
      },
    ],
    tasks: [{ do: 'enter', values: { isolationDb: '{isolationDb}', marginDb: '{marginDb}' } }],
  },
  {
    id: 'plan-gain',
    section,
    title: 'Choose the gain',
    text: [
      'The gain is the model’s full gain less the attenuation. It must stay {marginDb} dB under the isolation of {isolationDb} dB. Nothing is written until it does.',
    ],
    ask: [
      {
        name: 'fullGainDb',
        label: 'Full gain',
        number: { min: 20, max: 120, unit: 'dB' },
        help: 'From the data sheet.',
      },
      ...PATHS.map(({ name, label }) => ({
        name,
        label: `${label} attenuation`,
        number: { min: 0, max: 60, unit: 'dB' },
        initial: '{plan.attenuationDb}',
      })),
    ],
    tasks: [{ do: 'enter', values: { fullGainDb: '{fullGainDb}' } }],
    checks: PATHS.map(
      ({ name, label }): Check => ({
        label: `The ${label.toLowerCase()} gain keeps its margin`,
        value: `{fullGainDb} - {${name}}`,
        unit: 'dB',
        atMost: '{isolationDb} - {marginDb}',
        try: ['Choose more attenuation.', MORE_ISOLATION],
      }),
    ),
  },
  {
    id: 'gain',
    section,
    title: 'Write the attenuation',
    text: ['{downlink} dB on the downlink and {uplink} dB on the uplink.'],
    panel: 'settings/site',
    tasks: PATHS.map(({ name, setting }) => ({ do: 'set', setting, values: { attenuationDb: `{${name}}` } })),
    checks: PATHS.map(({ label, setting }) => ({
      label: `The ${label.toLowerCase()} attenuation in the repeater keeps the margin`,
      setting,
      field: 'attenuationDb',
      unit: 'dB',
      atLeast: '{fullGainDb} - {isolationDb} + {marginDb}',
      try: ['Go back, and choose more attenuation.', MORE_ISOLATION],
    })),
  },
  {
    id: 'on-air',
    section,
    title: 'Put it on the air',
    text: ['Both feeders must be back on the repeater. Afterwards, make a test call in the area that it covers.'],
    when: canMute,
    tasks: [{ do: 'set', setting: 'RMM', values: { mute: '0' } }],
  },
];

export const offAirRepeater: Walkthrough = {
  version: 1,
  name: 'off-air-repeater',
  title: 'Install an off-air repeater',
  summary:
    'Aim the donor antenna, keep the gain under the measured isolation, then alarms, reporting, users and a backup.',
  devices: ['axell'],
  requires: [
    roleIs(
      'A repeater on its own',
      ['stand-alone'],
      'For a fibre-fed system, connect to its master and choose that walkthrough.',
    ),
  ],
  steps: [
    ...preparation,
    identityStep,
    clockStep,
    ...gain,
    ...wiringSteps,
    ...reportingSteps,
    ...userSteps,
    photoStep('The repeater, and both antennas'),
    backupStep(),
    siteCheckStep,
  ],
};
