import type { Step, Walkthrough } from '#shared/model/walkthrough';
import { backupStep, photoStep, siteCheckStep } from '../../walkthrough-steps';

const steps: Step[] = [
  {
    id: 'antennas',
    section: 'The radio',
    title: 'Fit both antennas',
    text: [
      'Mount them high, apart, and in sight of another node. Have the mesh’s frequency, bandwidth, cipher and key at hand.',
    ],
    caution:
      'Never run the radio with an antenna port open. Use only a frequency and a power that you are licensed for.',
    diagram: {
      title: 'One neighbour is enough to reach the whole mesh',
      boxes: [
        { id: 'own', label: 'This radio', note: 'Two antennas', row: 0, column: 0 },
        { id: 'neighbour', label: 'A neighbour', row: 0, column: 1 },
        { id: 'host', label: 'Your equipment', row: 1, column: 0 },
        { id: 'rest', label: 'The other nodes', row: 1, column: 1 },
      ],
      lines: [
        { from: 'own', to: 'neighbour', kind: 'radio' },
        { from: 'neighbour', to: 'rest', kind: 'radio' },
        { from: 'host', to: 'own', label: 'Ethernet' },
      ],
    },
  },
  {
    id: 'stop-transmitting',
    section: 'The radio',
    title: 'End the test transmission',
    text: ['The radio is transmitting without a break, which jams the mesh.'],
    when: [{ list: 'actions', where: { id: 'stopTransmitting' }, take: 'count', atLeast: 1 }],
    tasks: [{ do: 'action', action: 'stopTransmitting' }],
  },
  {
    id: 'address',
    section: 'The radio',
    title: 'Give it its address',
    text: ['No two radios of a mesh may have the same address. Say also whether this one will move.'],
    tasks: [
      { do: 'set', setting: 'ethernetAddress', ask: ['address'], initial: { address: '{plan.ipAddress}' } },
      { do: 'set', setting: 'mobility', ask: ['mobility'], ifFitted: true },
    ],
  },
  {
    id: 'join',
    section: 'The mesh',
    title: 'Join the mesh',
    text: [
      'Frequency, bandwidth, cipher and key must be the same as on the other nodes. The radio is then switched off and on, which makes it use them.',
      'A wrong key looks just like no coverage. If the mesh has a whitelist, this radio’s MAC address, from Overview, must be on it.',
    ],
    panel: 'nodes',
    tasks: [
      { do: 'set', setting: 'channel', ask: ['frequencyMhz', 'bandwidth', 'powerDbm'] },
      { do: 'set', setting: 'cipher', ask: ['cipher'] },
      { do: 'set', setting: 'key', ask: ['key'] },
      { do: 'action', action: 'restartRadio' },
    ],
    checks: [
      {
        label: 'The radio has joined',
        fact: 'joined',
        is: true,
        try: ['Enter the key again, and compare the frequency, bandwidth and cipher with a node that works.'],
      },
      {
        label: 'The mesh has other nodes',
        fact: 'nodes',
        atLeast: 2,
        try: ['A radio that finds nobody forms a mesh of its own. Check the key, the channel and the antennas.'],
      },
    ],
  },
  {
    id: 'neighbours',
    section: 'The mesh',
    title: 'Check its neighbours',
    text: ['With two neighbours it stays in the mesh when one fails. Aim the antennas while you watch Signal.'],
    panel: 'signal',
    ask: [{ name: 'neighbours', label: 'Neighbours in the design', number: { min: 1, max: 31 }, initial: '1' }],
    watchS: 120,
    checks: [
      {
        label: 'Enough links are both strong and above the noise',
        list: 'nodes',
        where: { rsrpDbm: { atLeast: -100 }, snrDb: { atLeast: 0 } },
        take: 'count',
        atLeast: '{neighbours}',
        try: ['Signal shows which neighbour is weak, or drowned in interference.'],
      },
      {
        label: 'It hears enough neighbours',
        fact: 'neighbours',
        atLeast: '{neighbours}',
        try: ['Raise the antennas, or move them for a clear line of sight.'],
      },
      {
        label: 'Its best link is at least fair',
        list: 'signal',
        where: { metric: 'rsrp' },
        take: 'highest',
        unit: 'dBm',
        atLeast: -100,
        try: [
          'Turn the antennas, and check their connectors. A port that is much weaker than the other has a bad cable.',
        ],
      },
      {
        label: 'Its best link is above the noise',
        list: 'signal',
        where: { metric: 'snr' },
        take: 'highest',
        unit: 'dB',
        atLeast: 0,
        try: ['A strong signal with a poor SNR is interference. Move away from its source, or have the mesh retuned.'],
      },
    ],
  },
];

const joinMesh: Walkthrough = {
  version: 1,
  name: 'join-mesh',
  title: 'Join a radio to a mesh',
  summary: 'Antennas, address, channel and key, then proof that it has joined and hears its neighbours.',
  devices: ['mesh'],
  steps: [...steps, photoStep('The radio and its antennas'), backupStep(), siteCheckStep],
};

export default [joinMesh];
