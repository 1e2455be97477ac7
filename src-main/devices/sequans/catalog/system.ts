import {
  anyOf,
  at,
  bare,
  caution,
  flag,
  num,
  optional,
  pick,
  repeated,
  rows,
  type Slot,
  str,
  topic,
  urc,
  word,
} from '../../at';
import { measured } from '../../cellular/catalog/signal';
import { iccidIn } from '../../cellular/catalog/sim';

const pin = { pattern: '\\d{4,8}', expects: '4 to 8 digits', secret: true };
const temperature = [num('temperatureC', 'Radio temperature', { min: -60, max: 150, unit: '°C', unknown: [-1] })];

/** Verizon's definition has the read form and quotes the level; the manual has neither. Both are understood. */
function cellLevels<N extends string, S extends Slot>(name: N, section: string, summary: string, level: S) {
  const cells = repeated('cells', 'Cells', [num('cell', 'Physical cell ID'), num('earfcn', 'Channel (EARFCN)'), level]);
  return at(name, {
    summary,
    section,
    keywords: ['neighbour', 'cells', 'signal'],
    notes: 'At most 8 cells.',
    run: cells,
    read: cells,
    test: false,
  });
}

export const system = topic('System', [
  at('+SCPWD', {
    summary: 'Change the PIN of one application on the SIM',
    section: '8.2',
    keywords: ['password', 'usim', 'isim'],
    set: {
      params: [
        word('facility', 'Lock', { SC: 'SIM PIN' }, { initial: 'SC' }),
        bare('pin', 'Present PIN', pin),
        bare('newPin', 'New PIN', pin),
        bare('application', 'Application ID', {
          pattern: '(?:[0-9A-Fa-f]{2}){1,16}',
          expects: 'up to 16 bytes in hex',
          optional: true,
          help: 'The USIM if left out.',
        }),
      ],
      consequence: 'A wrong PIN uses up one of its three tries.',
    },
    test: false,
  }),
  at('+SMDTH', {
    summary: 'Temperature of the radio',
    section: '8.3',
    keywords: ['thermistor', 'heat', 'celsius'],
    notes: 'The modem reports -1 for a failed measurement, so a true -1 °C shows as unknown.',
    run: temperature,
    set: {
      params: optional(
        num('crnti', 'Radio identifier (C-RNTI)', { min: 0, max: 65535 }),
        num('txPsd', 'Transmit power density'),
        num('txMode', 'Transmit mode', { min: 0 }),
      ),
      reply: temperature,
      consequence: 'The manual does not explain these values. They may make the radio transmit.',
    },
  }),
  at('+SQNSSHDN', {
    summary: 'Leave the network and switch off',
    section: '8.4',
    keywords: ['power off', 'shutdown'],
    run: { consequence: 'The modem answers nothing more until it is reset or powered up by hand.', timeoutMs: 30_000 },
  }),
  at('^RESET', {
    summary: 'Restart the modem at once',
    section: '8.5',
    keywords: ['reboot', 'hard reset'],
    run: {
      consequence: 'Every connection drops until the modem has registered again.',
      restarts: true,
      timeoutMs: 30_000,
    },
    test: false,
  }),
  cellLevels('+VZWRSRP', '8.6', 'Reference signal power (RSRP) of each cell heard', measured.rsrp),
  cellLevels('+VZWRSRQ', '8.7', 'Reference signal quality (RSRQ) of each cell heard', measured.rsrq),
  urc('+SYSSTART', 'The modem has started', [], { restart: true }),
  urc('+SHUTDOWN', 'The modem is going down'),
]);

const autoConnect = flag('autoConnect', 'Radio on at start-up');
const autoInternet = flag('autoInternet', 'Internet context up after attaching');
const operatorMode = word('mode', 'Operator mode', {
  standard: 'Standard 3GPP',
  '3gpp-conformance': '3GPP conformance tests',
  verizon: 'Verizon',
  'verizon-conformance': 'Verizon conformance tests',
  att: 'AT&T',
});
const OPERATOR_MODE_RISK =
  'After its next restart the modem follows other rules, and may not register on this network.';

const cardNumbers = [bare('iccid', 'ICCID', { read: iccidIn }), bare('eid', 'eSIM identifier')];

export const configuration = topic('Modem configuration', [
  at('+SQNAUTOCONNECT', {
    summary: 'Whether the radio comes on by itself after each start',
    section: '9.1',
    keywords: ['boot', 'cfun', 'attach'],
    notes: 'Kept across restarts.',
    set: [autoConnect, flag('force', 'Even in the conformance test modes', { optional: true })],
    read: [autoConnect],
    cautions: [
      caution('After its next start the modem stays off the network until its host turns the radio on.', {
        autoConnect: anyOf(0),
      }),
    ],
  }),
  at('+SQNAUTOINTERNET', {
    summary: 'Whether the internet context comes up by itself after each attach',
    section: '9.2',
    keywords: ['pdn', 'apn', 'data'],
    notes: 'Kept across restarts.',
    set: [autoInternet],
    read: true,
    cautions: [
      caution('After its next attach the modem has no data until its host brings the context up.', {
        autoInternet: anyOf(0),
      }),
    ],
  }),
  at('+SQNCCID', {
    summary: 'Serial number of the SIM (ICCID)',
    section: '9.3',
    keywords: ['card', 'esim', 'eid'],
    run: cardNumbers,
    read: cardNumbers,
  }),
  at('+SQNCTM', {
    summary: "Which operator's or test house's rules the modem follows",
    section: '9.4',
    keywords: ['carrier', 'profile', 'conformance', 'verizon', 'at&t'],
    notes: 'Takes effect at the next restart.',
    set: { params: [operatorMode], consequence: OPERATOR_MODE_RISK },
    read: true,
    readBack: false,
  }),
  at('+SQNHPLMN', {
    summary: "The SIM's home network",
    section: '9.5',
    keywords: ['operator', 'mcc', 'mnc'],
    read: [str('numeric', 'Network code'), str('shortName', 'Short name'), str('longName', 'Name')],
    test: false,
  }),
  at('+SQNSTKAPNE', {
    summary: 'Access point for SIM toolkit applications that name none',
    section: '9.6',
    keywords: ['apn', 'stk', 'bip'],
    notes: 'Lost at a restart.',
    set: [
      str('apn', 'Access point name', { maxLength: 100 }),
      word('ipType', 'Address type', { ip: 'IPv4', ipv6: 'IPv6', ipv4v6: 'IPv4 and IPv6' }),
      flag('enabled', 'Use it'),
    ],
    read: true,
  }),
]);

export const HOST_DETAILS = { 0: 'Unique ID', 1: 'Manufacturer', 2: 'Model', 3: 'Firmware version' };
/** The modem answers with no quotes, so a comma in it ends nothing. */
export const hostValue = str('value', 'Value', { minLength: 1, rest: true });
const hostDetail = [num('instance', 'Instance', { min: 0, max: 1 }), pick('detail', 'Detail', HOST_DETAILS), hostValue];

export const deviceManagement = topic('Device management', [
  at('+SQNOMABATTST', {
    summary: "Tell the operator's LwM2M server how the host's battery is",
    section: '13.1',
    keywords: ['oma', 'charge'],
    notes: 'Kept across restarts. It cannot be read back.',
    set: [
      pick('status', 'Battery', {
        0: 'Normal',
        1: 'Charging',
        2: 'Charged',
        3: 'Damaged',
        4: 'Low',
        5: 'Not fitted',
        6: 'Unknown',
      }),
    ],
  }),
  at('+SQNOMAHDEV', {
    summary: "How the host product is named to the operator's LwM2M server",
    section: '13.2',
    keywords: ['oma', 'portfolio', 'odis'],
    notes: 'Kept across restarts.',
    set: hostDetail,
    read: rows('details', 'Host details', hostDetail),
  }),
]);
