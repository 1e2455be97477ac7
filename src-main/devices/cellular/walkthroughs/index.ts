import type { Condition, Step, Walkthrough } from '#shared/model/walkthrough';
import { answered, backupStep, photoStep, siteCheckStep, yesOrNo } from '../../walkthrough-steps';

const offers = (id: string): Condition => ({ list: 'actions', where: { id }, take: 'count', atLeast: 1 });
const context = { table: 'contexts', where: { cid: '{cid}' } };
const definition = { setting: 'context/{cid}' };
/** Home, roaming, and the same two with data preferred (3GPP TS 27.007, +CREG). */
const REGISTERED = [1, 5, 9, 10];

const hardware: Step[] = [
  {
    id: 'fit',
    section: 'SIM and antenna',
    title: 'Fit the antenna and the SIM',
    text: ['Screw the antenna onto the main port, and put it high and clear of metal. Fit the SIM with the power off.'],
    caution: 'Do not let the modem transmit with no antenna on.',
    diagram: {
      title: 'A modem on the network',
      boxes: [
        { id: 'antenna', label: 'Antenna', row: 0, column: 0 },
        { id: 'network', label: 'Mobile network', row: 0, column: 1 },
        { id: 'modem', label: 'Modem', note: 'With its SIM', row: 1, column: 0 },
        { id: 'data', label: 'Data network', row: 1, column: 1 },
      ],
      lines: [
        { from: 'modem', to: 'antenna', label: 'Coax' },
        { from: 'antenna', to: 'network', kind: 'radio' },
        { from: 'network', to: 'data', label: 'APN' },
      ],
    },
  },
  {
    id: 'radio',
    section: 'SIM and antenna',
    title: 'Switch the radio on',
    text: ['The radio is off, and many modems then switch off the SIM too.'],
    when: [offers('radioOn')],
    tasks: [{ do: 'action', action: 'radioOn' }],
  },
  {
    id: 'sim',
    section: 'SIM and antenna',
    title: 'Check the SIM',
    text: ['The modem must find the card.'],
    watchS: 60,
    checks: [
      {
        label: 'The modem finds the SIM',
        fact: 'sim',
        oneOf: ['ready', 'pin', 'puk'],
        try: [
          'Take the SIM out, wipe its contacts, and fit it the right way round. Some modems notice only after a restart.',
        ],
      },
    ],
  },
  ...(['Puk', 'Pin'] as const).map(
    (code): Step => ({
      id: code.toLowerCase(),
      section: 'SIM and antenna',
      title: `Enter the ${code.toUpperCase()}`,
      text: ['It is sent once, and stored nowhere. The banner above the panels says how many tries are left.'],
      caution: code === 'Pin' ? 'Three wrong PINs lock the SIM.' : 'Ten wrong PUKs destroy the SIM.',
      when: [offers(`enter${code}`)],
      tasks: [{ do: 'action', action: `enter${code}`, ask: code === 'Pin' ? ['pin'] : ['puk', 'newPin'] }],
      watchS: 30,
      checks: [
        { label: 'The SIM is ready', fact: 'sim', is: 'ready', try: ['Check the code with the SIM’s owner first.'] },
      ],
    }),
  ),
];

const network: Step[] = [
  {
    id: 'register',
    section: 'Network',
    title: 'Register',
    text: ['A first search can take several minutes, most of all on LTE-M and NB-IoT.'],
    watchS: 300,
    checks: [
      {
        label: 'The modem is registered',
        fact: 'registration',
        oneOf: REGISTERED,
        try: [
          'If it is searching: check the antenna, and scan for networks under Nodes.',
          'If it is denied: ask the operator whether the SIM is active, and may roam here.',
        ],
      },
    ],
  },
  {
    id: 'signal',
    section: 'Network',
    title: 'Place the antenna',
    text: [
      'Move the antenna while you watch Signal, and fix it where the level is best. The grades are rules of thumb.',
    ],
    panel: 'signal',
    watchS: 120,
    checks: [
      {
        label: 'The signal is fair or better',
        list: 'signal',
        where: { metric: { oneOf: ['rsrp', 'rscp', 'rssi'] }, channel: { isNot: '5G' }, value: { measured: true } },
        field: 'grade',
        oneOf: ['excellent', 'good', 'fair'],
        try: [
          'Put the antenna higher, outside the cabinet or by a window.',
          'Use a shorter cable, or a directional antenna.',
        ],
      },
      {
        label: 'No measure of quality is poor',
        list: 'signal',
        where: { metric: { oneOf: ['rsrq', 'ecno', 'snr'] }, grade: 'poor' },
        take: 'count',
        is: 0,
        try: ['Turn the antenna toward one mast, and move it away from other transmitters.'],
      },
    ],
  },
];

const data: Step[] = [
  {
    id: 'context',
    section: 'Data',
    title: 'Choose the data context',
    text: [
      'Most modems carry data on context 1. Overview lists those that are defined: some operators keep 1 for themselves.',
    ],
    panel: 'overview',
    ask: [{ name: 'cid', label: 'Context', number: { min: 0, max: 24 }, initial: '1' }],
    tasks: [
      { do: 'remember', name: 'apnNow', reading: { ...definition, field: 'apn' }, otherwise: '' },
      { do: 'remember', name: 'typeNow', reading: { ...definition, field: 'type' }, otherwise: '' },
    ],
  },
  {
    id: 'apn',
    section: 'Data',
    title: 'Set the APN and connect',
    text: [
      'The operator gives the access point and any login. With no APN, the network chooses one.',
      'A context that is up connects again, so that it uses them. On LTE the modem may have to leave the network for that.',
    ],
    panel: 'overview',
    tasks: [
      {
        do: 'action',
        action: 'setApn',
        values: { cid: '{cid}', apply: 'now' },
        ask: ['type', 'apn', 'protocol', 'user', 'password'],
        initial: { type: '{typeNow}', apn: '{plan.apn|apnNow}' },
      },
    ],
    watchS: 60,
    checks: [
      {
        label: 'The context is up',
        ...context,
        field: 'state',
        is: 'Up',
        try: ['Check the APN’s spelling, and the login.'],
      },
      {
        label: 'The context is for data, and not only for calls or emergencies',
        list: 'findings',
        where: { id: { oneOf: ['no-data', 'unread/data', 'unread/contexts'] } },
        take: 'count',
        is: 0,
        try: ['Ask the operator for the APN that carries data.'],
      },
      {
        label: 'The modem has an address',
        ...context,
        field: 'address',
        isNot: '',
        try: ['Try another IP type, and ask the operator whether the subscription includes data.'],
      },
    ],
  },
  {
    id: 'reach',
    section: 'Data',
    title: 'Reach a server',
    text: ['This modem can open a connection by itself. Name a server that the equipment will use.'],
    when: [offers('testConnection')],
    tasks: [{ do: 'action', action: 'testConnection', values: { cid: '{cid}' }, ask: ['host', 'protocol', 'port'] }],
  },
  {
    id: 'sms-wanted',
    section: 'Data',
    title: 'Decide on a test SMS',
    text: ['Try it if the equipment will send or receive text messages. It is charged as any other.'],
    when: [offers('sendMessage')],
    ask: [yesOrNo('testSms', 'Send a test SMS', { initial: 'no' })],
  },
  {
    id: 'sms',
    section: 'Data',
    title: 'Send a test SMS',
    text: ['Send it to a phone that you have with you.'],
    when: [answered('testSms', 'yes')],
    panel: 'messages',
    tasks: [
      {
        do: 'action',
        action: 'sendMessage',
        ask: ['to', 'text'],
        initial: { text: 'Test from modem {device.serial}' },
      },
    ],
  },
];

const modemOnline: Walkthrough = {
  version: 1,
  name: 'modem-online',
  title: 'Bring a cellular modem online',
  summary: 'SIM and PIN, registration, signal, APN and a data connection.',
  devices: ['3gpp', 'sequans', 'ublox', 'sony-ericsson'],
  steps: [...hardware, ...network, ...data, photoStep('The modem and its antenna'), backupStep(), siteCheckStep],
};

export default [modemOnline];
