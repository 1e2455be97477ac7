// Chapters 7 and 12 to 15 of the common manual.

import { TRAPS_PANEL } from '#shared/model/trap';
import type { Check, Condition, Step, Task, Walkthrough } from '#shared/model/walkthrough';
import { answered, backupStep, yesOrNo } from '../../walkthrough-steps';
import { readLine } from '../catalog';
import { roleIs } from './site';

const section = 'Reporting';
const by = (...methods: string[]): Condition[] => [answered('method', ...methods)];
const overEthernet = by('ethernet', 'snmp');
const isStatic = [...overEthernet, answered('addressing', 'STATIC')];
const DESTINATION = 'destination 1';
const HEARTBEATS = { table: 'heartbeats', panel: 'alarms/heartbeats' };

/** Its address may be left empty, and a heartbeat to another destination must not prove this one. */
const addressed: Check = {
  label: 'Destination 1 has an address',
  setting: DESTINATION,
  field: 'address',
  isNot: '',
  try: ['Give the address. Without one, nothing is sent.'],
};

/** The modem's type is part of its routes' names, and differs between controllers. */
const routeOf = (method: string): Task => ({
  do: 'remember',
  name: 'route',
  reading: { reply: readLine('CSL'), rows: 'routes', where: { value: { contains: `:${method}` } } },
});

const method: Step = {
  id: 'method',
  section,
  title: 'Choose how alarms leave the site',
  text: ['This sets up destination 1. Others stay as they are: Settings, Reporting has all eight.'],
  diagram: {
    title: 'The ways out',
    boxes: [
      { id: 'controller', label: 'Controller', row: 0, column: 0 },
      { id: 'lan', label: 'Site network', row: 0, column: 1 },
      { id: 'mobile', label: 'Mobile network', row: 1, column: 0 },
      { id: 'manager', label: 'Element manager', note: 'Or SNMP manager', row: 1, column: 1 },
      { id: 'phone', label: 'Phone', row: 2, column: 0 },
    ],
    lines: [
      { from: 'controller', to: 'lan', label: 'Ethernet' },
      { from: 'lan', to: 'manager', label: 'TCP or SNMP' },
      { from: 'controller', to: 'mobile', label: 'Modem', kind: 'radio' },
      { from: 'mobile', to: 'manager', label: 'GPRS' },
      { from: 'mobile', to: 'phone', label: 'SMS', kind: 'radio' },
    ],
  },
  ask: [
    {
      name: 'method',
      label: 'Alarms go by',
      choices: {
        ethernet: 'Ethernet, to the element manager',
        gprs: 'GPRS, to the element manager',
        sms: 'SMS, to a phone',
        snmp: 'SNMP traps, over Ethernet',
      },
    },
  ],
};

const ethernet: Step[] = [
  {
    id: 'addressing',
    section,
    title: 'Connect Ethernet',
    text: ['Plug the controller’s Ethernet port into the site’s network, and look for the link light.'],
    caution:
      'If Craftport reaches the controller over that network, a new address ends the connection. Connect to the new one, and resume.',
    when: overEthernet,
    ask: [
      {
        name: 'addressing',
        label: 'Its address is',
        choices: { STATIC: 'Fixed', DYNAMIC: 'From DHCP' },
        initial: '{plan.addressing|STATIC}',
      },
    ],
    tasks: [
      { do: 'set', setting: 'EEN', values: { enabled: '1' } },
      { do: 'remember', name: 'addressNow', reading: { setting: 'NIC eth0', field: 'address' } },
      { do: 'remember', name: 'netmaskNow', reading: { setting: 'NIC eth0', field: 'netmask' } },
    ],
  },
  {
    id: 'static-address',
    section,
    title: 'Give it its address',
    text: ['The gateway is needed when the destination is outside this subnet. The broadcast address is worked out.'],
    when: isStatic,
    panel: 'settings/network',
    ask: [
      { name: 'address', label: 'IP address', format: 'ipv4', initial: '{plan.ipAddress|addressNow}' },
      { name: 'netmask', label: 'Netmask', format: 'netmask', initial: '{plan.netmask|netmaskNow}' },
    ],
    tasks: [
      {
        do: 'set',
        setting: 'NIC eth0',
        values: {
          method: 'STATIC',
          address: '{address}',
          netmask: '{netmask}',
          broadcast: '{broadcast(address,netmask)}',
        },
      },
      { do: 'set', setting: 'GWY', ask: ['gateway'], initial: { gateway: '{plan.gateway}' } },
    ],
  },
  {
    id: 'dhcp',
    section,
    title: 'Get an address from DHCP',
    text: ['The controller asks for an address at once.'],
    when: [...overEthernet, answered('addressing', 'DYNAMIC')],
    panel: 'settings/network',
    tasks: [{ do: 'set', setting: 'NIC eth0', values: { method: 'DYNAMIC' } }],
    watchS: 60,
    checks: [
      {
        label: 'It has an address',
        reply: readLine('DAS', ['eth0']),
        field: 'received',
        is: true,
        try: [
          'Check the cable and the switch port.',
          'Ask whether the DHCP server needs the MAC address, from Settings, Network.',
        ],
      },
    ],
  },
];

const modem: Step[] = [
  {
    id: 'sim',
    section,
    title: 'Fit the SIM and the modem’s antenna',
    text: ['The subscription must allow what you chose: SMS, or data. Give the PIN only if the SIM asks for one.'],
    caution: 'The controller tries the PIN by itself, and three wrong tries lock the SIM.',
    when: by('gprs', 'sms'),
    panel: 'settings/modem',
    tasks: [{ do: 'set', setting: 'PIN', ask: ['pin'] }],
  },
  {
    id: 'gprs',
    section,
    title: 'Attach to GPRS',
    text: [
      'The operator gives the access point and any login. The modem starts only once a destination uses it, so that is set here too.',
    ],
    when: by('gprs'),
    panel: 'settings/modem',
    tasks: [
      routeOf('GPRS'),
      { do: 'set', setting: 'GPR APN', ask: ['apn'], initial: { apn: '{plan.apn}' } },
      { do: 'set', setting: 'GPR ATH', ask: ['method'] },
      { do: 'set', setting: 'GPR ACL', ask: ['client'] },
      { do: 'set', setting: 'GPR ASC', ask: ['password'] },
      destination('{route}'),
      { do: 'action', action: 'applyGprs' },
    ],
    watchS: 120,
    checks: [
      {
        label: 'GPRS is attached',
        reply: readLine('GPR STATUS'),
        field: 'attached',
        is: true,
        try: [
          'It can take a minute. Then check the access point’s spelling, and the login.',
          'Overview has a check of the modem, which shows the SIM, the registration and the signal.',
        ],
      },
      addressed,
    ],
  },
];

function destination(route: string, port?: string, ...more: string[]): Task {
  return {
    do: 'set',
    setting: DESTINATION,
    values: { enabled: '1', route },
    ask: ['address', 'port', ...more],
    initial: { address: '{plan.alarmDestination}', ...(port && { port }) },
  };
}

const destinations: Step[] = [
  {
    id: 'manager',
    section,
    title: 'Name the element manager',
    text: ['Give its address and port. It calls back by telnet, so that service is switched on.'],
    when: by('ethernet'),
    panel: 'settings/reporting',
    tasks: [destination('ETH:TCP'), { do: 'set', setting: 'SRV telnet', values: { enabled: '1' }, ifFitted: true }],
    checks: [addressed],
  },
  {
    id: 'traps',
    section,
    title: 'Name the SNMP manager',
    text: [
      'Traps usually go to port 162, and need their community.',
      'Replace the read and write communities too: anyone who knows the defaults can change the equipment.',
    ],
    when: by('snmp'),
    panel: 'settings/reporting',
    tasks: [
      destination('ETH:SNMP', '162', 'community'),
      { do: 'set', setting: 'SNMP ROCOMMUNITY', ask: ['community'] },
      { do: 'set', setting: 'SNMP RWCOMMUNITY', ask: ['community'] },
      { do: 'set', setting: 'SRV snmp', values: { enabled: '1' }, ifFitted: true },
      { do: 'action', action: 'restartSnmp' },
    ],
    checks: [addressed],
  },
  {
    id: 'sms',
    section,
    title: 'Name the phone',
    text: [
      'Write both numbers with their country code. The operator gives the number of its SMS centre.',
      'If that phone, or a modem with its SIM, is at hand, connect it in a second tab: Craftport then sees the test arrive.',
    ],
    when: by('sms'),
    panel: 'settings/reporting',
    ask: [
      { name: 'phone', label: 'Phone number', format: 'phone', initial: '{plan.alarmDestination}' },
      yesOrNo('phoneHere', 'It is connected in a second tab', { initial: 'no' }),
    ],
    // A lone destination sends to the main one of four numbers, and one of several to its own address (15.1).
    tasks: [
      routeOf('SMS'),
      { do: 'set', setting: 'SMC', ask: ['number'] },
      { do: 'set', setting: 'ADD 1', values: { number: '{phone}' } },
      { do: 'set', setting: 'MAD', values: { slot: '1' } },
      { do: 'set', setting: DESTINATION, values: { enabled: '1', route: '{route}', address: '{phone}' } },
      { do: 'wait', seconds: 5, why: 'Letting the modem start' },
    ],
  },
];

const atPhone = [...by('sms'), answered('phoneHere', 'yes')];
const arrived = {
  list: 'phoneMessages',
  where: { text: { startsWith: '{device.id} ', contains: ' STATE ' } },
  take: 'count',
} as const;

/** A heartbeat takes the road that an alarm would, and wakes nobody. */
export const proofStep = {
  id: 'test-message',
  section,
  title: 'Prove that a message gets through',
  text: [
    'The controller sends a heartbeat, which takes the same road as an alarm, and its log shows whether it was delivered.',
    'For SMS that means that the network took it, and for SNMP that the trap was sent: ask the far end whether it came.',
  ],
  panel: HEARTBEATS.panel,
  tasks: [
    {
      do: 'remember',
      name: 'lastHeartbeat',
      reading: { ...HEARTBEATS, field: 'event', take: 'highest' },
      otherwise: '-1',
    },
    { do: 'action', action: 'sendHeartbeat' },
  ],
  watchS: 240,
  checks: [
    {
      label: 'The heartbeat was delivered',
      ...HEARTBEATS,
      where: { event: { above: '{lastHeartbeat}' } },
      field: 'delivery',
      startsWith: 'Delivered',
      try: [
        'Settings, Reporting, Trace delivery shows where it stops. Mend that, then send a new one.',
        'On a network: ping the destination from Settings, Network, and check the port and the gateway.',
        'By SMS: check the number, the SMS centre and the SIM’s credit.',
      ],
    },
  ],
} satisfies Step;

const proofAtPhone: Step = {
  ...proofStep,
  tasks: [{ do: 'remember', name: 'smsBefore', reading: arrived, when: atPhone }, ...proofStep.tasks],
  checks: [
    ...proofStep.checks,
    {
      label: 'The SMS has arrived on the phone',
      ...arrived,
      above: '{smsBefore}',
      when: atPhone,
      try: [
        'Compare the number with that of the phone’s SIM.',
        'Check the phone’s coverage, and that its memory has room.',
      ],
    },
  ],
};

const trapTest: Step[] = [
  {
    id: 'trap-offer',
    section,
    title: 'See a trap leave?',
    text: [
      'Nothing answers a trap, so the controller’s log cannot tell that one left. If this laptop is on the controller’s network, it can receive one.',
      'That is no proof for the site’s own destination: only its SNMP manager can say that traps get there.',
    ],
    when: by('snmp'),
    ask: [yesOrNo('trapTest', 'Send a trap to this laptop', { initial: 'no' })],
  },
  {
    id: 'trap-test',
    section,
    title: 'Receive a trap on this laptop',
    text: [
      'A free destination is pointed at this laptop for a moment, and then put back. You are asked before anything is written.',
      'Choose the address that the controller can reach, and let the port through this laptop’s firewall.',
    ],
    when: [...by('snmp'), answered('trapTest', 'yes')],
    panel: TRAPS_PANEL,
    tasks: [{ do: 'action', action: 'testTraps', panel: TRAPS_PANEL, ask: ['host', 'port'] }],
  },
];

export const reportingSteps: Step[] = [method, ...ethernet, ...modem, ...destinations, proofAtPhone];

export const alarmReporting: Walkthrough = {
  version: 1,
  name: 'alarm-reporting',
  title: 'Set up alarm reporting',
  summary: 'By Ethernet, GPRS, SMS or SNMP, with proof that a test message was delivered.',
  devices: ['axell'],
  requires: [
    roleIs(
      'A master, or a repeater on its own',
      ['master', 'stand-alone'],
      'A node reports through its master. Connect to that.',
    ),
  ],
  steps: [...reportingSteps, ...trapTest, backupStep()],
};
