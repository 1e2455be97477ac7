// 9.23 of the common manual. A run belongs to one controller, so replacing that takes two: one before, and one after.

import type { Condition, Step, Walkthrough } from '#shared/model/walkthrough';
import { answered, backupStep, photoStep, siteCheckStep } from '../../walkthrough-steps';
import { readLine } from '../catalog';
import { proofStep } from './reporting';
import { clockStep, listedRepeaters, outlastDelay, repeatersInDesign } from './site';

const HARDWARE = { table: 'hardware', panel: 'settings/inventory' };
const STATIC = 'Wear an earthed wrist strap, and isolate the supply first. Coverage is lost while the unit is off.';
const isMaster: Condition = { fact: 'role', is: 'master' };
const reports: Condition = { fact: 'role', isNot: 'slave' };

const only = (jobs: string[], steps: Step[]): Step[] =>
  steps.map((step) => ({ ...step, when: [answered('job', ...jobs), ...(step.when ?? [])] }));

const choose: Step = {
  id: 'job',
  section: 'Before',
  title: 'Say what is being replaced',
  text: [
    'Be connected to the unit that holds the part: a master cannot record a replacement in one of its nodes.',
    'A controller takes two runs: one on the old, if it still answers, and one on the new.',
  ],
  ask: [
    {
      name: 'job',
      label: 'The job',
      choices: {
        module: 'A module of this unit',
        old: 'The controller, and this is the old one',
        new: 'The controller, and this is the new one',
      },
    },
  ],
};

const safeguard: Step = {
  id: 'safeguard',
  section: 'Before',
  title: 'Back up the settings',
  text: ['Tell the operations centre that the site will go off the air, and that alarms will come.'],
  tasks: [{ do: 'backUp' }],
};

const moduleSteps: Step[] = [
  {
    id: 'identify',
    section: 'The module',
    title: 'Identify both modules',
    text: [
      'Read the serial numbers off the labels. They have four characters, and never the letter O: that is a zero.',
    ],
    panel: HARDWARE.panel,
    ask: [{ name: 'oldSerial', label: 'The module that comes out', among: HARDWARE }],
    tasks: [
      { do: 'remember', name: 'article', reading: { ...HARDWARE, where: { id: '{oldSerial}' }, field: 'article' } },
    ],
  },
  {
    id: 'swap',
    section: 'The module',
    title: 'Swap the module',
    text: [
      'Label each cable, take out {oldSerial}, fit the new module, and put every cable back. Cap any fibre while it is out.',
      'Switch on, and log in again. Craftport waits, and goes on from here.',
    ],
    caution: STATIC,
  },
  {
    id: 'record',
    section: 'The module',
    title: 'Tell the controller',
    text: [
      'The controller addresses a module by its serial number, and cannot reach the new one until it has that exactly.',
      'A module with no processor also needs its article number. The old one’s was {article}.',
    ],
    panel: HARDWARE.panel,
    tasks: [
      {
        do: 'action',
        action: 'replaceHardware',
        panel: HARDWARE.panel,
        subject: '{oldSerial}',
        ask: ['newSerial', 'article'],
      },
      ...outlastDelay('COM'),
    ],
    watchS: 30,
    checks: [
      {
        label: 'The controller reaches every module',
        list: 'alarms',
        where: { code: 'COM', node: '{device.serial}' },
        take: 'count',
        is: 0,
        try: [
          'Check that the module is seated, and its data cable on.',
          'Compare its label with Settings, Inventory. To correct a wrong number, use Replace on it there, then check again.',
        ],
      },
      {
        label: 'A module that is out of reach would raise an alarm',
        setting: 'source COM',
        field: 'report',
        isNot: 'disabled',
        try: ['A disabled source always reads OK. Enable COM under Settings, Alarms, then check again.'],
      },
    ],
  },
  {
    id: 'levels',
    section: 'The module',
    title: 'Check the levels',
    text: [
      'After a fibre converter, compensate its fibre again at both ends. After a radio board, compare the attenuation with the link budget. Both are under Settings, Site.',
    ],
    panel: 'settings/site',
  },
];

const takeOut: Step = {
  id: 'take-out',
  section: 'The old controller',
  title: 'Take it out',
  text: [
    'Note its repeater ID, {device.id}, and on a master the node list: a restore writes neither. Nor does a backup hold accounts, passwords, the SIM’s PIN or SNMP communities.',
    'Switch off, label the cables, and fit the new controller. Move the SIM over. Then connect to the new one, and start this walkthrough there.',
  ],
  caution: STATIC,
  panel: 'settings/inventory',
};

const section = 'The new controller';

const putIn: Step[] = [
  {
    id: 'restore',
    section,
    title: 'Restore the settings',
    text: [
      'Choose the old controller’s backup. You see every change before it is written, and each is read back. The tag and the network addresses are restored too.',
      'If the firmware differs from the old one’s, upgrade it first.',
    ],
    panel: 'settings/backup',
    tasks: [{ do: 'restore', keep: { setting: 'nodes', name: 'oldNodes', count: 'oldCount' } }],
  },
  {
    id: 'repeater-id',
    section,
    title: 'Give it the old repeater ID',
    text: ['The element manager knows the site by this ID, so the new controller must have exactly the old one’s.'],
    caution: 'Any other ID corrupts the manager’s database. If in doubt, ask its operator.',
    tasks: [{ do: 'set', setting: 'RID', ask: ['id'] }],
  },
  { ...clockStep, section },
  {
    id: 'secrets',
    section,
    title: 'Enter what no backup holds',
    text: ['Fill in those that this site uses. Then add its accounts again, under Settings, Users.'],
    when: [reports],
    panel: 'settings/users',
    tasks: [
      { do: 'set', setting: 'PIN', ask: ['pin'], ifFitted: true },
      { do: 'set', setting: 'GPR ASC', ask: ['password'], ifFitted: true },
      { do: 'set', setting: 'ROP', ask: ['password'], ifFitted: true },
      { do: 'set', setting: 'destination 1', ask: ['community'] },
      { do: 'set', setting: 'SNMP ROCOMMUNITY', ask: ['community'], ifFitted: true },
      { do: 'set', setting: 'SNMP RWCOMMUNITY', ask: ['community'], ifFitted: true },
    ],
  },
  {
    id: 'apply-gprs',
    section,
    title: 'Apply the GPRS settings',
    text: ['They take effect only once they are applied.'],
    when: [{ reply: readLine('GPR CHANGES'), field: 'pending', is: true }],
    tasks: [{ do: 'action', action: 'applyGprs' }],
  },
  {
    id: 'nodes',
    section,
    title: 'Add the nodes again',
    text: [
      'The master detects its repeaters and adds them. Add a dual-fed or standby one under Settings, Nodes first.',
    ],
    when: [isMaster],
    panel: 'settings/nodes',
    ask: [{ ...repeatersInDesign, initial: '{oldCount}' }],
    tasks: [
      { do: 'action', action: 'detectNodes' },
      { do: 'action', action: 'addAllNodes' },
    ],
    watchS: 30,
    checks: [
      { ...listedRepeaters, atLeast: '{repeaters}' },
      {
        ...listedRepeaters,
        label: 'It lists each one that the old controller had',
        where: { role: { isNot: 'Master' }, id: { wordOf: '{oldNodes}' } },
        is: '{oldCount}',
        when: [{ value: '{oldNodes}', isNot: '' }],
        try: ['The old one had {oldNodes}.', ...listedRepeaters.try],
      },
      {
        label: 'Every repeater answers',
        list: 'nodes',
        where: { role: { isNot: 'Master' } },
        field: 'state',
        oneOf: ['ok', 'alarm', 'standby'],
        try: ['Check that every fibre and bus cable is back in its place.'],
      },
    ],
  },
  { ...proofStep, section, when: [reports] },
];

export const replacement: Walkthrough = {
  version: 1,
  name: 'replacement',
  title: 'Replace a module or a controller',
  summary: 'Back up, swap, record the new serial number or restore the settings, and check that all is well.',
  devices: ['axell'],
  steps: [
    choose,
    ...only(['module', 'old'], [safeguard]),
    ...only(['module'], moduleSteps),
    ...only(['old'], [takeOut]),
    ...only(['new'], putIn),
    ...only(['module', 'new'], [photoStep('The new part in its place, with its label'), backupStep(), siteCheckStep]),
  ],
};
