// The order of the RF steps is that of the OMU's manual: downlink from the master outwards, then uplink inwards.

import type { Check, Condition, Reading, Step, Task, Walkthrough } from '#shared/model/walkthrough';
import { backupStep, photoStep, siteCheckStep } from '../../walkthrough-steps';
import { readLine } from '../catalog';
import { run } from '../catalog/writes';
import { reportingSteps } from './reporting';
import {
  CLEAN,
  clockStep,
  identityStep,
  listedRepeaters,
  NO_NAME,
  named,
  repeatersInDesign,
  roleIs,
  userSteps,
  wiringSteps,
} from './site';

const RACKS = [1, 2, 3, 4];
const DAMAGING_DBM = 10;

/** A standby node is another master's to set up. */
const REPEATERS: Reading = { list: 'nodes', where: { role: { isNot: 'Master' }, state: { isNot: 'standby' } } };
const chosen: Condition[] = [{ value: '{only}', oneOf: ['', '{each.id}'] }];

const preparation: Step[] = [
  {
    id: 'mount',
    section: 'Safety and cabling',
    title: 'Mount and ground the equipment',
    text: [
      'Fix the master in its rack and each repeater to its wall, with room for air to pass.',
      'Bond every unit to the site’s earth before any other cable goes on.',
    ],
    caution: 'Isolate the supply before you touch its terminals.',
  },
  {
    id: 'cable',
    section: 'Safety and cabling',
    title: 'Connect the RF and the fibres',
    text: [
      'Connect the base station to the master through its coupler, and each repeater to its antenna or leaky feeder.',
      'Clean each fibre connector just before you plug it in. Note the rack and slot that each repeater is on.',
    ],
    caution: 'Never look into a fibre or its socket: the laser light is invisible.',
    diagram: {
      title: 'A fibre-fed system',
      boxes: [
        { id: 'base', label: 'Base station', row: 0, column: 0 },
        { id: 'master', label: 'Master', note: '4 racks of 6 slots', row: 0, column: 1 },
        { id: 'repeater', label: 'Repeater', note: 'Up to 24', row: 1, column: 1 },
        { id: 'antenna', label: 'Antenna', note: 'Or leaky feeder', row: 1, column: 0 },
      ],
      lines: [
        { from: 'base', to: 'master', label: 'Coupler' },
        { from: 'master', to: 'repeater', label: 'Fibre', kind: 'fibre' },
        { from: 'repeater', to: 'antenna', label: 'Coax' },
      ],
    },
  },
  {
    id: 'input-level',
    section: 'Safety and cabling',
    title: 'Measure the base station’s level',
    text: [
      'Measure the total downlink power at the master’s input, with every carrier on. Then switch on the repeaters.',
    ],
    caution: `+${DAMAGING_DBM} dBm damages a fibre converter.`,
    ask: [{ name: 'inputDbm', label: 'Level at the input', number: { min: -60, max: 60, unit: 'dBm' } }],
    checks: [
      {
        label: 'The level cannot damage a converter',
        value: '{inputDbm}',
        unit: 'dBm',
        below: DAMAGING_DBM,
        try: ['Disconnect the base station, fit an attenuator or a weaker coupler, and measure again.'],
      },
    ],
  },
];

const nodes: Step[] = [
  {
    id: 'detect',
    section: 'Nodes',
    title: 'Detect the repeaters',
    text: ['The master searches every slot for repeaters that it does not list yet. They must be switched on.'],
    panel: 'settings/nodes',
    tasks: [{ do: 'action', action: 'detectNodes' }],
  },
  {
    id: 'add',
    section: 'Nodes',
    title: 'Add them',
    text: [
      'Only a repeater that has been added has its alarms watched. Each one that was detected is added as fed by one fibre: add a dual-fed or standby one under Settings, Nodes first.',
    ],
    panel: 'settings/nodes',
    ask: [repeatersInDesign],
    tasks: [
      {
        do: 'action',
        action: 'addAllNodes',
        when: [{ reply: readLine('NAN'), rows: 'serials', take: 'count', above: 0 }],
      },
    ],
    watchS: 15,
    checks: [{ ...listedRepeaters, is: '{repeaters}' }],
  },
  {
    id: 'links',
    section: 'Nodes',
    title: 'Check the fibre links',
    text: ['The master talks to each repeater over its fibre, so damaged packets give a poor fibre away.'],
    panel: 'signal',
    watchS: 60,
    checks: [
      {
        label: 'Every repeater answers',
        ...REPEATERS,
        field: 'state',
        oneOf: ['ok', 'alarm'],
        try: ['Check that the repeater has power, and that its fibre is in the slot that the node list gives.'],
      },
      {
        label: 'Every link loses at most 2% of its packets',
        ...REPEATERS,
        panel: 'signal',
        field: 'linkQuality',
        unit: '%',
        atLeast: 98,
        try: [
          CLEAN,
          'Measure the fibre’s loss with a light source and a meter: no more than 10 dB can be made up for.',
        ],
      },
    ],
  },
];

const section = 'Levels';

const perRack = (name: 'ATD' | 'ATU'): Task[] =>
  RACKS.map((rack) => ({ do: 'set', setting: `${name} ${rack}`, ask: ['attenuationDb'], ifFitted: true }));

const planned = (setting: 'ATD' | 'ATU'): Task => ({
  do: 'set',
  setting,
  node: '{each.address}',
  ask: ['attenuationDb'],
  initial: { attenuationDb: '{plan.attenuationDb}' },
});

const received = (label: string, name: 'OLV' | 'PTL'): Check => ({
  label,
  reply: readLine(name),
  node: '{each.address}',
  field: 'levelsDbm.0',
  measured: true,
  try: [CLEAN],
});

const notOverdriven: Check = {
  label: 'No converter is overdriven',
  reply: readLine('ILV'),
  rows: 'levelsDbm',
  take: 'highest',
  unit: 'dBm',
  below: DAMAGING_DBM,
  try: ['If it is too high, add attenuation. If nothing is measured, check the cable from the base station.'],
};

function compensation(port: 'port' | 'secondPort'): Task[] {
  const listed = { reply: readLine('NIN', ['{each.id}']) };
  const when: Condition[] = [{ ...listed, where: { [`item.${port}.rack`]: { atLeast: 1 } }, take: 'count', is: 1 }];
  return [
    { do: 'remember', name: 'rack', reading: { ...listed, field: `item.${port}.rack` }, when },
    { do: 'remember', name: 'slot', reading: { ...listed, field: `item.${port}.slot` }, when },
    { do: 'send', line: `${run('ACT OLA')} {rack}:{slot}`, when },
  ];
}

/** The rows of the sheet that have had this done, in this run or on this connection. */
const doneOnSheet = (column: string, where: Reading['where'] = {}): Reading => ({
  list: 'sheet',
  where: { [`done.${column}`]: true, ...where },
});
const leftBySheet = (column: string, where: Reading['where']): Condition => ({
  ...doneOnSheet(column, where),
  take: 'count',
  is: 0,
});
const A_RACK = { position: { startsWith: 'Rack' } };
const afterSheet: Condition[] = [{ ...doneOnSheet('compensate'), take: 'count', atLeast: 1 }];
const rackOnSheet: Condition[] = [{ ...doneOnSheet('downlinkDb', A_RACK), take: 'count', atLeast: 1 }];

const sheet: Step = {
  id: 'sheet',
  section,
  title: 'Fill in the sheet',
  text: [
    'Enter each name and attenuation on the sheet, or fill it from the link budget’s file. Every repeater that it sets up has its fibre compensated too.',
    'Whatever the sheet leaves out gets a step of its own afterwards. "Compensate all" takes in every repeater.',
  ],
  panel: 'sheet',
  tasks: [{ do: 'sheet', tasks: ['compensate'] }],
  checks: [
    {
      label: 'Each repeater has a name of its own',
      ...doneOnSheet('compensate'),
      field: 'name',
      noneOf: NO_NAME,
      when: afterSheet,
      try: ['Give it the name that it has in the work order, and apply again.'],
    },
    {
      label: 'Light and the pilot tone reach each repeater, within their limits',
      claims: ['optical-level', 'pilot-level'],
      when: afterSheet,
      try: [CLEAN],
    },
    { ...notOverdriven, when: rackOnSheet },
  ],
};

/** One by one, for whatever the sheet has not done. */
const levels: Step[] = [
  {
    id: 'master-downlink',
    section,
    title: 'Set the master’s downlink attenuation',
    text: [
      'Take the values from the link budget. With several bands, each rack has its own.',
      'The steps that follow set up each repeater. If you are adding one to a live system, choose it, and the others are left alone.',
    ],
    when: [leftBySheet('downlinkDb', A_RACK)],
    panel: 'settings/site',
    ask: [{ name: 'only', label: 'Set up only this repeater', among: REPEATERS, optional: true }],
    tasks: perRack('ATD'),
    checks: [notOverdriven],
  },
  {
    id: 'repeater',
    section,
    title: 'Set up {each.label}',
    text: [
      'The repeater first measures its fibre’s downlink loss and makes up for it. Then its name and attenuation are written.',
      'Take the attenuation from the link budget. Less attenuation is more gain.',
    ],
    each: REPEATERS,
    when: [...chosen, leftBySheet('compensate', { id: '{each.id}', pending: 0 })],
    panel: 'nodes',
    tasks: [
      { do: 'send', line: run('ACT OLA'), node: '{each.address}' },
      { do: 'set', setting: 'TAG', node: '{each.address}', ask: ['tag'] },
      planned('ATD'),
      planned('ATU'),
    ],
    checks: [
      received('Light reaches the repeater', 'OLV'),
      received('The pilot tone reaches the repeater', 'PTL'),
      named('repeater', '{each.address}'),
    ],
  },
  {
    id: 'uplink-fibre',
    section,
    title: 'Compensate the uplink from {each.label}',
    text: ['The master measures the loss on slot {each.port}, and makes up for as much as 10 dB of it.'],
    each: REPEATERS,
    when: [...chosen, leftBySheet('compensate', { id: '{each.id}' })],
    tasks: [...compensation('port'), ...compensation('secondPort')],
    checks: [
      {
        label: 'The master has it on a slot',
        reply: readLine('NIN', ['{each.id}']),
        field: 'item.port.slot',
        atLeast: 1,
        try: ['Delete it under Settings, Nodes, and add it by its position.'],
      },
    ],
  },
  {
    id: 'master-uplink',
    section,
    title: 'Set the master’s uplink attenuation',
    text: ['Take the values from the link budget. Too little raises the noise at the base station for the whole cell.'],
    when: [leftBySheet('uplinkDb', A_RACK)],
    panel: 'settings/site',
    tasks: perRack('ATU'),
  },
];

export const fibreSystem: Walkthrough = {
  version: 1,
  name: 'fibre-system',
  title: 'Install a fibre-fed repeater system',
  summary: 'From the master’s port: cabling, nodes, links, levels, external alarms, reporting, users and a backup.',
  devices: ['axell'],
  requires: [
    roleIs('The master of a system', ['master'], 'Connect to the optical master, or choose the off-air walkthrough.'),
  ],
  steps: [
    ...preparation,
    identityStep,
    clockStep,
    ...nodes,
    sheet,
    ...levels,
    ...wiringSteps,
    ...reportingSteps,
    ...userSteps,
    photoStep('The master with its cables and labels'),
    backupStep(true),
    siteCheckStep,
  ],
};
