// What every controller needs, whatever it controls: a name, the time, its wiring and its accounts.

import type { Check, Condition, Step, StepQuestion, Task } from '#shared/model/walkthrough';
import { answered, yesOrNo } from '../../walkthrough-steps';
import { readLine } from '../catalog';
import { CLOCK_TOLERANCE_S } from '../device-clock';
import { INPUTS } from '../settings/inputs';

export const CLEAN = 'Clean both connectors of that fibre, seat them fully, and look for a tight bend.';
/** The last is the factory's. */
export const NO_NAME = ['', '-', 'Repeater/Site Name'];
const WATCH_S = 180;
/** SHW says which inputs and outputs a model has. */
const fitted = (part: string): Condition[] => [{ reply: readLine('SHW'), field: `fitted.${part}`, is: true }];

export function roleIs(label: string, roles: string[], advice: string): Check {
  return { label, fact: 'role', oneOf: roles, try: [advice] };
}

/** An alarm follows its cause only after its source's delay, so no alarm proves nothing before that. */
export function outlastDelay(source: string): Task[] {
  return [
    { do: 'remember', name: 'delayS', reading: { setting: `source ${source}`, field: 'delayS' }, otherwise: '10' },
    { do: 'wait', seconds: '{delayS} + 1', why: 'Giving an alarm time to come' },
  ];
}

export function named(what: string, node?: string): Check {
  return {
    label: `The ${what} has a name of its own`,
    setting: 'TAG',
    ...(node && { node }),
    field: 'tag',
    noneOf: NO_NAME,
    try: [`Give the name that the ${what} has in the work order.`],
  };
}

/** "Every" proves nothing until the number that the design calls for has been counted. */
export const repeatersInDesign: StepQuestion = {
  name: 'repeaters',
  label: 'Repeaters in the design',
  number: { min: 1, max: 48 },
  help: 'Standby ones included.',
};

export const listedRepeaters: Check = {
  label: 'The master lists them all',
  list: 'nodes',
  where: { role: { isNot: 'Master' } },
  take: 'count',
  try: [`For one that is missing: check that it has power. ${CLEAN} Then repeat the detection.`],
};

export const identityStep: Step = {
  id: 'identity',
  section: 'Identity',
  title: 'Name the site',
  text: [
    'This is {device.model} {device.serial}. Check that against its label and your work order.',
    'The tag is the name that the element manager and the report show. The repeater ID, {device.id}, is given by the element manager and is left alone: changing it corrupts the manager’s database.',
  ],
  tasks: [{ do: 'set', setting: 'TAG', ask: ['tag'], initial: { tag: '{plan.site}' } }],
  checks: [named('site')],
};

export const clockStep: Step = {
  id: 'clock',
  section: 'Identity',
  title: 'Set the clock',
  text: [
    'Every alarm is stamped with this clock, which knows no time zone. Make sure that the laptop shows the time that the network keeps.',
    'Setting it makes the controller send a heartbeat.',
  ],
  ask: [yesOrNo('setClock', 'Set it from the laptop', { initial: 'yes' })],
  tasks: [{ do: 'action', action: 'setClock', when: [answered('setClock', 'yes')] }],
  checks: [
    {
      label: 'The clock agrees with the laptop',
      fact: 'clockOffsetS',
      unit: 's',
      atLeast: -CLOCK_TOLERANCE_S,
      atMost: CLOCK_TOLERANCE_S,
      try: ['Set it from the laptop. If the network keeps another time zone on purpose, skip this step and say so.'],
    },
  ],
};

const section = 'External alarms and relay';

const survey: Step = {
  id: 'wiring',
  section,
  title: 'Say what is wired',
  text: ['Look at the external alarm terminals. Each contact that is wired is set up and then tried for real.'],
  diagram: {
    title: 'What the controller watches and drives',
    boxes: [
      { id: 'contacts', label: 'UPS, flood, fan', note: 'Inputs 1 to 4', row: 0, column: 0 },
      { id: 'door', label: 'Door switch', row: 0, column: 1 },
      { id: 'controller', label: 'Controller', row: 1, column: 0 },
      { id: 'panel', label: 'Alarm panel', note: 'Or a lamp', row: 1, column: 1 },
    ],
    lines: [
      { from: 'contacts', to: 'controller', label: 'Voltage or none' },
      { from: 'door', to: 'controller' },
      { from: 'controller', to: 'panel', label: 'Relay' },
    ],
  },
  ask: [
    yesOrNo('door', 'A door switch', { initial: 'yes', when: fitted('DOO') }),
    ...INPUTS.map((input) => yesOrNo(`input${input}`, `Input ${input}`, { initial: 'no', when: fitted(`EX${input}`) })),
    yesOrNo('relay', 'The relay', { initial: 'no', when: fitted('RLY') }),
  ],
};

const doorSteps: Step[] = [true, false].map((open) => ({
  id: open ? 'door-open' : 'door-closed',
  section,
  title: open ? 'Open the door' : 'Close the door',
  text: [
    open
      ? 'Start the check, then open the door. The step passes when the controller sees it.'
      : 'Close the door, or hold its switch in if the cable is in the way.',
  ],
  when: [answered('door', 'yes')],
  watchS: WATCH_S,
  checks: [
    {
      label: `The controller sees the door ${open ? 'open' : 'closed'}`,
      reply: readLine('DST'),
      field: 'open',
      is: open,
      try: ['Work the switch by hand: if that shows, adjust its bracket.', 'Follow its wires to the door terminals.'],
    },
  ],
}));

function inputSteps(input: (typeof INPUTS)[number]): Step[] {
  const when = [answered(`input${input}`, 'yes')];
  const alarm = { list: 'alarms', where: { code: `EX${input}`, node: '{device.serial}' }, take: 'count' } as const;
  // Asked of the input itself: an alarm that is missing from a list proves less.
  const atRest: Check = {
    label: `Input ${input} raises no alarm at rest`,
    reply: readLine(`EX${input}`),
    field: 'inError',
    is: false,
    try: ['If the equipment is sound and the alarm stays, the input alarms on the wrong level: reverse "Alarm on".'],
  };
  const setUp: Task[] = [
    { do: 'set', setting: `input ${input}`, values: { named: '1' }, ask: ['name', 'polarity'] },
    { do: 'set', setting: `source EX${input}`, values: { report: 'sent' }, ask: ['severity'] },
    ...outlastDelay(`EX${input}`),
  ];
  const raised: Check = {
    label: `Input ${input} raises its alarm`,
    ...alarm,
    atLeast: 1,
    try: [
      'Keep the fault on for longer than the alarm’s delay.',
      'Settings, Inputs and relay shows the level live. If it does not move, check the wires and the contact’s supply.',
    ],
  };
  const base = { section, when, panel: 'settings/inputs', watchS: WATCH_S };
  return [
    {
      id: `input-${input}`,
      ...base,
      title: `Set up input ${input}`,
      text: [
        'Name it for what has gone wrong, such as "UPS power failure". An alarm on no voltage also shows a cut wire.',
      ],
      tasks: setUp,
      checks: [atRest],
      watchS: 10,
    },
    {
      id: `input-${input}-fault`,
      ...base,
      title: `Trip input ${input}`,
      text: ['Start the check, then cause the fault at its source: switch off the UPS’s mains, lift the float.'],
      caution: 'The alarm is reported like any other. Warn the operations centre first.',
      checks: [raised],
    },
    {
      id: `input-${input}-rest`,
      ...base,
      title: `Restore input ${input}`,
      text: ['Undo the fault.'],
      checks: [atRest],
    },
  ];
}

const relaySteps: Step[] = [
  {
    id: 'relay',
    section,
    title: 'Test the relay',
    text: [
      'A relay that opens on alarm also signals a power cut. Choose how it works, then watch what it drives while the controller switches it off, on and off.',
    ],
    when: [answered('relay', 'yes')],
    panel: 'settings/inputs',
    tasks: [
      { do: 'set', setting: 'RPL', ask: ['opensOnAlarm'] },
      { do: 'set', setting: 'RNS', ask: ['followsNodes'], ifFitted: true },
      { do: 'action', action: 'testRelay' },
    ],
  },
  {
    id: 'relay-seen',
    section,
    title: 'Confirm the relay',
    text: ['The controller cannot see the far end of the relay’s wires, so this rests on you.'],
    when: [answered('relay', 'yes')],
    ask: [yesOrNo('relaySeen', 'The far end followed the relay')],
    checks: [
      {
        label: 'The far end followed the relay',
        value: '{relaySeen}',
        is: 'yes',
        try: [
          'Put a meter across the relay’s terminals, and repeat the test. If it switches there, the wiring is at fault.',
        ],
      },
    ],
  },
];

export const wiringSteps: Step[] = [survey, ...doorSteps, ...INPUTS.flatMap(inputSteps), ...relaySteps];

export const userSteps: Step[] = [
  {
    id: 'users',
    section: 'Users',
    title: 'Decide on accounts',
    text: [
      'Logins are logged by name, so each team should have an account of its own. Changes need the password of useradmin.',
    ],
    panel: 'settings/users',
    ask: [
      yesOrNo('addAccount', 'Add an account', { initial: 'yes' }),
      yesOrNo('changeAdmin', 'Change the password of useradmin', {
        initial: 'yes',
        help: 'Do so if it is still the one from the factory.',
      }),
    ],
  },
  {
    id: 'add-user',
    section: 'Users',
    title: 'Add an account',
    text: [
      'The password goes to the controller alone: Craftport stores it nowhere. Repeat this step for more accounts.',
    ],
    when: [answered('addAccount', 'yes')],
    panel: 'settings/users',
    tasks: [{ do: 'action', action: 'addUser', ask: ['user', 'access', 'password', 'again'] }],
  },
  {
    id: 'admin-password',
    section: 'Users',
    title: 'Change the password of useradmin',
    text: ['Note the new password where the network’s owner keeps them: Craftport stores it nowhere.'],
    when: [answered('changeAdmin', 'yes')],
    tasks: [{ do: 'action', action: 'changeAdminPassword', ask: ['password', 'again'] }],
  },
];
