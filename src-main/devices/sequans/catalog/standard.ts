// Chapters 1 to 6 and 8.1: the standard's commands, by section, cut to what this firmware takes.
import { choice } from '#shared/catalog/values';
import { splitValues } from '../../../protocols/at/syntax';
import { adopt, bare, custom, num, optional, pick, readValues, rows, type Slot, str } from '../../at';
import { reshaped } from '../../at/shapes';
import { standard } from '../../cellular/catalog';
import { lteRegistration } from '../../cellular/catalog/registration';
import { NETWORK_MS, numberType, phoneNumber } from '../../cellular/catalog/values';

/** One value on each line. */
function lineByLine<S extends Slot[]>(...slots: S) {
  return custom(slots, ({ lines, charset }) =>
    lines.length > 0 ? readValues<S[number]>(slots, lines, charset) : null,
  );
}

const byte = <N extends string>(name: N, label: string) => num(name, label, { min: 0, max: 255 });
const ueVersion = bare('ueVersion', 'Modem software (UE)');

const line = adopt(standard, {
  '&C': '1.1',
  '&D': '1.2',
  E: { section: '1.3', notes: 'Echo is off until it is turned on.' },
  '&F': { section: '1.4', params: { profile: choice({ 0: 'Factory' }) } },
  '+GMI': '1.5',
  '+GMM': '1.6',
  '+GMR': '1.7',
  '+GSN': '1.8',
  I: {
    section: '1.9',
    set: [
      {
        label: 'Product',
        params: optional(pick('page', 'Page', { 0: 'Maker, model and version' })),
        reply: lineByLine(bare('manufacturer', 'Manufacturer'), bare('model', 'Model'), ueVersion),
        risk: 'read',
      },
      {
        label: 'Versions',
        params: [pick('page', 'Page', { 1: 'Both software versions' }, { initial: '1' })],
        reply: lineByLine(ueVersion, bare('lrVersion', 'Release (LR)')),
        risk: 'read',
      },
    ],
  },
  '+ICF': '1.10',
  '+IFC': '1.11',
  '+IPR': '1.12',
  Q: '1.13',
  '&S': {
    section: '1.14',
    params: {
      dsr: choice({
        0: 'Always on',
        1: 'On with radio traffic',
        2: 'On when connected',
        3: 'On when ready for commands',
      }),
    },
  },
  S3: '1.15',
  S4: '1.16',
  S5: '1.17',
  V: '1.18',
  Z: '1.19',
});

const general = adopt(standard, {
  '+CEDRXRDP': '2.1',
  '+CEDRXS': '2.2',
  '+CESQ': '2.3',
  '+CGMI': '2.4',
  '+CGMM': '2.5',
  '+CGMR': '2.6',
  '+CGSN': '2.7',
  '+CIMI': '2.8',
  '+CLCK': { section: '2.9', params: { facility: ['SC', 'FD', 'PN'] } },
  '+CNUM': {
    section: '2.10',
    run: rows('numbers', 'Numbers', [
      str('name', 'Name'),
      phoneNumber('number', 'Number'),
      numberType,
      num('speed', 'Speed code'),
      pick('service', 'Service', { 0: 'Modem', 1: 'Synchronous modem', 2: 'PAD', 3: 'Packet', 4: 'Voice', 5: 'Fax' }),
      pick('transfer', 'Transfer', { 0: '3.1 kHz audio', 1: 'Digital' }),
    ]),
  },
  '+COPN': '2.11',
  '+COPS': { section: '2.12', params: { act: [0, 1, 2, 3, 4, 5, 6, 7] } },
  '+CPIN': '2.13',
  '+CPINR': { section: '2.14', params: { code: choice({ 'SIM PIN': 'PIN', 'SIM PUK': 'PUK' }) } },
  '+CPLS': '2.15',
  '+CPOL': '2.16',
  '+CPWD': { section: '2.17', params: { facility: ['SC', 'P2'] } },
  '+CSCS': '2.18',
  '+CSQ': '2.19',
  '+CTZR': { section: '2.20', params: { reporting: [0, 1, 2] } },
  '+CTZU': '2.21',
  '+WS46': '2.22',
  '+CCLK': '8.1',
});

/** With timers on, 3.2.1 puts a routing area after the technology. The count of values shows whether it is there. */
function withoutArea(body: string): string {
  const values = splitValues(body);
  const hasArea = Number(values[0]) >= 4 && (values.length === 8 || values.length === 10);
  return (hasArea ? values.toSpliced(5, 1) : values).join();
}

const packet = adopt(standard, {
  '+CEMODE': { section: '3.1', params: { mode: [0, 2] } },
  '+CEREG': { section: '3.2', read: reshaped(lteRegistration, withoutArea) },
  '+CGACT': { section: '3.3', notes: 'The last context that is up cannot be brought down.' },
  '+CGATT': '3.4',
  '+CGAUTH': '3.5',
  '+CGCMOD': '3.6',
  '+CGCONTRDP': '3.7',
  '+CGDATA': { section: '3.8', params: { protocol: choice({ PPP: 'PPP' }) } },
  '+CGDCONT': {
    section: '3.9',
    params: { type: ['IP', 'IPV6', 'IPV4V6'], request: choice({ 0: 'Ordinary', 1: 'Emergency' }) },
  },
  '+CGDSCONT': '3.10',
  '+CGEQOS': '3.11',
  '+CGEQOSRDP': '3.12',
  '+CGEREP': '3.13',
  '+CGPADDR': '3.14',
  '+CGSCONTRDP': '3.15',
  '+CGSMS': { section: '3.16', params: { service: [0, 2] } },
  '+CGTFT': '3.17',
  '+CGTFTRDP': '3.18',
});

const control = adopt(standard, {
  '+CCHC': '4.1',
  '+CCHO': '4.2',
  '+CEER': '4.3',
  '+CFUN': { section: '4.4', params: { fun: [0, 1, 4] } },
  '+CGLA': '4.5',
  '+CGPIAF': '4.6',
  '+CLAC': '4.7',
  '+CMEE': '4.9',
  '+CMEC': { section: '4.10', params: { keypad: [0], display: [0], indicators: [0], touch: [0] } },
  '+CMER': {
    section: '4.11',
    notes: 'The only indicators are service, roaming and a full message memory.',
    params: { mode: [3], keypad: [0], display: [0], buffer: [0], touch: [0] },
  },
  '+CPAS': '4.12',
  '+CPSMS': { section: '4.13', params: { mode: [0, 1] } },
  H: '4.14',
  O: '4.15',
});

const MEMORIES = ['ME', 'SM', 'SR'];
const messages = adopt(standard, {
  '+CMGC': {
    section: '5.1',
    notes: 'For text mode.',
    set: {
      params: [
        { ...byte('firstOctet', 'First octet'), initial: '2' },
        pick('command', 'Command', {
          0: 'Ask its status',
          1: 'Cancel its report',
          2: 'Delete it',
          3: 'Ask for a report',
        }),
        ...optional(
          byte('protocol', 'Protocol'),
          byte('message', 'Message reference'),
          phoneNumber('to', 'To'),
          numberType,
        ),
      ],
      payload: bare('data', 'Command data', {
        pattern: '(?:[0-9A-Fa-f]{2})*',
        expects: 'pairs of hex digits',
        optional: true,
      }),
      reply: [num('reference', 'Reference')],
      consequence: 'Sends an SMS, which may be charged.',
      timeoutMs: NETWORK_MS,
    },
  },
  '+CMGD': { section: '5.2', params: { which: [0, 4] } },
  '+CMGF': '5.3',
  '+CMGL': '5.4',
  '+CMGR': '5.5',
  '+CMGS': '5.6',
  '+CMGW': '5.7',
  '+CMSS': '5.9',
  '+CNMA': '5.11',
  '+CNMI': { section: '5.12', params: { mode: [0, 1, 2], broadcasts: [0] } },
  '+CPMS': { section: '5.13', params: { readMemory: MEMORIES, writeMemory: MEMORIES, receiveMemory: MEMORIES } },
  '+CRES': '5.14',
  '+CSAS': '5.15',
  '+CSCA': '5.16',
  '+CSDH': '5.17',
  '+CSMP': '5.18',
  '+CSMS': '5.19',
});

const card = adopt(standard, {
  '+CRSM': '6.1',
  '+CSIM': '6.2',
  '+CUSATA': '6.3',
  '+CUSATD': { section: '6.4', notes: 'Holds for the next start only.' },
  '+CUSATE': '6.5',
  '+CUSATR': '6.6',
  '+CUSATT': { section: '6.7', answers: ['+CUSATE', '+CUSATE2'] },
  '+CUSATW': '6.8',
});

export const adopted = [...general, ...packet, ...control, ...messages, ...card, ...line];
