// The standard commands, cut to what these phones take.
import { choice, integer, text } from '#shared/catalog/values';
import { adopt, type Entry, pick, word } from '../../at';
import { type Adopted, type FormSpec, type Narrowing, setFormsOf } from '../../at/entries';
import { standard } from '../../cellular/catalog';
import { battery, batteryValues } from '../../cellular/catalog/battery';
import { NETWORK_MS } from '../../cellular/catalog/values';
import { supports } from './common';

type Standard = (typeof standard)[number];

/** The commands of one ensemble: those that are as the standard has them, and those that differ. */
function from<Same extends Standard['name'] = never, Changed extends Record<string, Narrowing> = Record<never, never>>(
  section: string,
  unchanged: Same[],
  changed?: Changed,
): Adopted<Standard, Record<Same, string> & Changed>[];
function from(section: string, unchanged: string[], changed: Record<string, Narrowing> = {}): Entry[] {
  const wanted = { ...Object.fromEntries(unchanged.map((name) => [name, {}])), ...changed };
  return adopt(standard, wanted).map((entry) => ({ ...entry, section }));
}

function setForms(name: Standard['name']): FormSpec[] {
  return adopt(standard, { [name]: {} }).flatMap(setFormsOf);
}

/** A command's set forms, in which a list of choices keeps only the values named. */
function keeping(name: Standard['name'], param: string, values: string): Narrowing {
  const set = setForms(name).map((form) => ({
    ...form,
    params: form.params?.map((slot) => {
      if (slot.name !== param || slot.type.kind !== 'choice') return slot;
      const choices = slot.type.choices.filter(({ value }) => values.split(' ').includes(value));
      return { ...slot, type: { ...slot.type, choices } };
    }),
  }));
  return { set };
}

/** There is no text mode, and the PDU form comes first. */
const pduOnly = (name: Standard['name']): Narrowing => ({ set: setForms(name).slice(0, 1) });
const lacking = (...names: string[]): Record<string, null> => Object.fromEntries(names.map((name) => [name, null]));

const BARRING = 'AO OI OX AI IR AB AG AC';
const BAUDS = [
  0, 300, 600, 1200, 2400, 3600, 4800, 7200, 9600, 14400, 19200, 28800, 38400, 57600, 115200, 230400, 460800,
];
const firstProfile = { params: { profile: [0] } };
const registration = { params: { n: [0, 1, 2] } };
const memories = ['ME', 'SM'];
const compression = { dataCompression: [0, 1], headerCompression: [0, 1] };

const level = pick('fun', 'Level', { 0: 'Switched off', 1: 'Full', 4: 'Flight mode', 5: 'GSM only', 6: 'WCDMA only' });
const charset = word('charset', 'Character set', {
  GSM: 'GSM 7-bit',
  IRA: 'ASCII',
  '8859-1': 'Latin 1',
  'UTF-8': 'UTF-8',
});

export const adopted = [
  ...from('C2', ['', '+CLAC', '+CGMI', '+CGMM', '+CGMR', '+GCAP', '+GMI', '+GMM', '+GMR'], {
    Z: firstProfile,
    '&F': firstProfile,
    '&W': firstProfile,
    '+CGSN': { without: ['set'] },
  }),
  ...from('C3', ['A', 'H', 'O', '+CLCC']),
  ...from('C4', ['S2', '+IFC', '+ICF'], { '+IPR': { params: { baud: BAUDS }, notes: 'USB and infrared ignore it.' } }),
  ...from('C9', [], { '+WS46': { params: { network: [12, 22] } } }),
  ...from('S1', [], { '+CSCS': { set: [charset], notes: 'GSM, the default, can upset XON/XOFF flow control.' } }),
  ...from('S2', ['+CHUP', '+CRC']),
  ...from('S4', ['+CEER']),
  ...from('S6', ['+CNUM', '+COPN'], {
    '+CREG': registration,
    '+COPS': { ...keeping('+COPS', 'mode', '0 1 3 4'), params: { act: [0, 2] } },
    '+CPOL': { params: lacking('gsm', 'gsmCompact', 'umts', 'lte') },
  }),
  ...from('S8', [], {
    '+CLCK': keeping('+CLCK', 'facility', `CS SC FD ${BARRING}`),
    '+CPWD': keeping('+CPWD', 'facility', `PS SC P2 ${BARRING}`),
  }),
  ...from('S9', ['+CPAS', '+CPIN', '+CSQ'], {
    '+CFUN': {
      summary: 'Switch the phone off, to flight mode, or to one radio',
      set: {
        timeoutMs: NETWORK_MS,
        params: [level],
        consequence: 'Flight mode leaves the network. Once switched off, the phone may need its power key to start.',
      },
      read: [level],
    },
    '+CBC': { read: battery, test: supports(...batteryValues) },
    '+CMEC': { params: lacking('touch') },
    '+CRSM': { ...keeping('+CRSM', 'operation', '176 178 192 214 220'), params: lacking('path') },
  }),
  ...from('S10', ['+CMEE']),
  ...from('S11', ['+CSCA', '+CSAS', '+CRES', '+CMGR', '+CMGD', '+CMGC', '+CMMS'], {
    '+CSMS': { params: { service: [0] } },
    '+CPMS': { params: { readMemory: memories, writeMemory: memories, receiveMemory: memories } },
    '+CMGF': { summary: 'Message format, which is always PDU', params: { mode: [0] } },
    '+CNMI': { params: { mode: [2], messages: [0, 1, 3], broadcasts: [0, 2], reports: [0, 1], buffer: [0] } },
    '+CMGL': pduOnly('+CMGL'),
    '+CMGS': pduOnly('+CMGS'),
    '+CMGW': {
      ...pduOnly('+CMGW'),
      params: { status: choice({ 0: 'Received, unread', 1: 'Received, read', 2: 'Draft', 3: 'Sent', 16: 'Template' }) },
    },
    '+CMSS': { params: lacking('to', 'numberType'), notes: 'It goes to the number that is stored with it.' },
  }),
  ...from('S15', ['+CGSMS', '+CGATT', '+CGACT', '+CGDATA', '+CGPADDR', '+CGCMOD'], {
    '+CGDCONT': {
      notes: 'A context with no other value is deleted. One whose Internet account is locked cannot be changed.',
      params: {
        type: ['IP', 'IPV6'],
        ...compression,
        ...lacking('allocation', 'request', 'proxyDiscovery', 'imsSignalling'),
      },
    },
    '+CGDSCONT': { params: { ...compression, ...lacking('imsSignalling') } },
    '+CGTFT': { params: { filter: integer({ min: 1, max: 8 }), ...lacking('direction') } },
    '+CGEREP': { params: { mode: [0, 1], buffer: [0] } },
    '+CGREG': registration,
  }),
  ...from('S18', [], {
    '+CCLK': {
      params: {
        time: text({
          pattern:
            '(?:\\d\\d){1,2}/(?:0[1-9]|1[0-2])/(?:0[1-9]|[12]\\d|3[01]),(?:[01]\\d|2[0-3])(?::[0-5]\\d){2}(?:[+-](?:[0-3]\\d|4[0-7])|\\+48)',
          expects: 'a date, a time and a zone in quarter hours (-47 to +48), such as 26/03/02,14:05:00+04',
        }),
      },
    },
  }),
  ...from('S19', ['+CIMI']),
];
