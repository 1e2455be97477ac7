import type { Step, Walkthrough } from '#shared/model/walkthrough';
import { backupStep, photoStep, siteCheckStep } from '../../walkthrough-steps';

const EXTERNAL = ['1', '2'];

const steps: Step[] = [
  {
    id: 'mute',
    section: 'Cabling',
    title: 'Mute the output',
    text: ['It stays muted until the frequency and the gain are right. A banner shows for as long as it is.'],
    tasks: [{ do: 'set', setting: 'mute', values: { mute: '1' } }],
  },
  {
    id: 'cable',
    section: 'Cabling',
    title: 'Ground and cable it',
    text: [
      'Bond the chassis to the rack’s earth. Connect the input, the output and, if the site has one, the 10 MHz reference.',
    ],
    caution: 'Keep the input below the highest level in the data sheet.',
    diagram: {
      title: 'A converter in its chain',
      boxes: [
        { id: 'source', label: 'Signal source', row: 0, column: 0 },
        { id: 'converter', label: 'Converter', row: 0, column: 1 },
        { id: 'reference', label: 'Reference', note: 'If the site has one', row: 1, column: 0 },
        { id: 'load', label: 'Next stage', row: 1, column: 1 },
      ],
      lines: [
        { from: 'source', to: 'converter', label: 'Input' },
        { from: 'reference', to: 'converter', label: '10 MHz' },
        { from: 'converter', to: 'load', label: 'Output' },
      ],
    },
  },
  {
    id: 'frequency',
    section: 'Set-up',
    title: 'Set the frequency',
    text: [
      'Enter the frequency from the plan, start the check, and set it on the front panel: no command for it is documented.',
    ],
    ask: [{ name: 'frequencyMhz', label: 'Frequency', number: { min: 1, max: 99_999, unit: 'MHz' } }],
    watchS: 180,
    checks: [
      {
        label: 'The converter is on that frequency',
        fact: 'frequencyMhz',
        unit: 'MHz',
        is: '{frequencyMhz}',
        try: ['Set it on the front panel, and save it there.'],
      },
    ],
  },
  {
    id: 'reference',
    section: 'Set-up',
    title: 'Choose the reference',
    text: ['Auto uses the external reference while there is one, and falls back to the internal.'],
    tasks: [{ do: 'set', setting: 'referenceMode', ask: ['referenceMode'] }],
    watchS: 60,
    checks: [
      {
        label: 'The external reference is in use',
        fact: 'referenceInUse',
        is: 'external',
        when: [{ setting: 'referenceMode', field: 'referenceMode', oneOf: EXTERNAL }],
        try: ['Check the 10 MHz cable, and that its source is on. At a site with no reference, choose Internal.'],
      },
    ],
  },
  {
    id: 'gain',
    section: 'Set-up',
    title: 'Set the gain',
    text: ['Take it from the level plan. It moves in steps of 0.5 dB.'],
    tasks: [{ do: 'set', setting: 'gain', ask: ['gain'] }],
    watchS: 30,
    checks: [
      {
        label: 'The summary alarm is clear',
        fact: 'alarm',
        is: false,
        try: ['Look at the front panel’s lamps, check the reference, and let the converter warm up.'],
      },
    ],
  },
  {
    id: 'unmute',
    section: 'Set-up',
    title: 'Switch the output on',
    text: ['Make sure that what follows the converter is ready for a signal. Then measure the output.'],
    tasks: [{ do: 'set', setting: 'mute', values: { mute: '0' } }],
    checks: [
      { label: 'The output is on', fact: 'muted', is: false, try: ['See whether the front panel has muted it.'] },
      {
        label: 'It is still on the planned frequency',
        fact: 'frequencyMhz',
        unit: 'MHz',
        is: '{frequencyMhz}',
        try: ['Mute it, and set the frequency on the front panel.'],
      },
      {
        label: 'The summary alarm is clear with the output on',
        fact: 'alarm',
        is: false,
        try: ['Look at the front panel’s lamps, and check the load on the output.'],
      },
    ],
  },
];

const converter: Walkthrough = {
  version: 1,
  name: 'converter',
  title: 'Commission a converter',
  summary: 'Muted while you cable it, then frequency, reference and gain, each checked before the output goes on.',
  devices: ['cross'],
  requires: [
    {
      label: 'One converter',
      fact: 'muted',
      take: 'count',
      is: 1,
      try: ['On an RS-485 bus, connect with the address of the one to commission.'],
    },
  ],
  steps: [...steps, photoStep('The converter’s front panel and its cables'), backupStep(), siteCheckStep],
};

export default [converter];
