import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compose, initialValues, matchLine } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import { encodeUcs2, UNKNOWN_CHARSET } from '../../at/charset';
import { modemBook, standard } from '.';

const book = modemBook(standard);
const decode = (command: string, reply: string, charset = UNKNOWN_CHARSET) =>
  book.decode({ command, lines: reply.split('\n') }, charset);
const wide = (text: string) => `"${encodeUcs2(text)}"`;
const SENT = '"26/03/02,09:15:00-14"';

test.each<[string, string, object]>([
  ['AT+CSQ', '+CSQ: 0,7', { rssiDbm: -113, ber: 7 }],
  ['AT+CSQ', '+CSQ: 099, 099', { rssiDbm: null, ber: null }],
  ['AT+CSQ', '+CSQ: 199,99', { rssiDbm: null }],
  ['AT+CESQ', '+CESQ: 41,2,255,255,255,255', { rssiDbm: -70, rsrpDbm: null }],
  ['AT+CESQ', '+CESQ: 99,99,255,255,0,97,80,60,70', { rsrqDb: -20, rsrpDbm: -44 }],
  ['AT+CREG?', '+CREG:002,005,"1a2b","ffff"', { n: 2, stat: 5, area: 0x1a2b, cell: 0xffff }],
  ['AT+CREG?', '+CREG: 1,0002,0011,0', { n: null, stat: 1, area: 2, cell: 17, act: 0 }],
  ['AT+CREG?', '+CREG: 3', { stat: 3, area: null }],
  ['AT+CREG?', '+CREG: 2,1,0x1F3A,0x00A1', { area: 0x1f3a, cell: 0xa1 }],
  ['AT+CREG?', `+CREG: 2,1,${wide('1F3A')},${wide('00A1')}`, { area: 0x1f3a, cell: 0xa1 }],
  ['AT+CGREG?', '+CGREG: 2,1,"0A0B","00000C0D",6,"01"', { cell: 0xc0d, act: 6, cause: null }],
  ['AT+CGREG?', '+CGREG: 3,3,,,,,0,14', { stat: 3, cause: 14 }],
  ['AT+CEREG?', '+CEREG: 1, 2A00, 3F ,1BC907 ,7', { stat: 1, area: 0x2a00, cell: 0x1bc907, act: 7 }],
  ['AT+CEREG?', '+CEREG: 4,1,"00FE","0B",9,,,"00000101","00100001"', { cell: 11, act: 9, activeTime: '00000101' }],
  ['AT+COPS?', '+COPS: 2', { mode: 2, operator: null, act: null }],
  ['AT+COPS?', '+COPS: 1,2,00101', { operator: '00101' }],
  ['AT+COPS?', `+COPS: 0,0,${wide('Télé, S')},2`, { operator: 'Télé, S', act: 2 }],
  ['AT+COPS?', `+COPS: 0,2,${wide('23410')}`, { operator: '23410' }],
  ['AT+COPS=?', '+COPS: ,,(0,1,2,3,4),(0,1,2)', { networks: [] }],
  [
    'AT+COPS=?',
    '+COPS: (2,"A (UK)","A",23415), (3,,,"23430","7"),\n+COPS: (1,"B","","310 410",2)',
    { networks: [{ numeric: '23415', name: 'A (UK)' }, { stat: 3, act: 7 }, { numeric: '310410' }] },
  ],
  ['AT+CPIN?', '+CPIN:"ph-net pin"', { code: 'PH-NET PIN' }],
  ['AT+CGSN', '+CGSN: "351234/00/123456/6"', { imei: '351234001234566' }],
  ['AT+CGSN', '356938035643809,SN0042', { imei: '356938035643809' }],
  ['AT+CGSN', '0x80ABCDEF', { imei: null, serial: '0x80ABCDEF' }],
  ['AT+CCID', '+ICCID: 8944110068256270054F', { iccid: '8944110068256270054' }],
  ['AT+CCID', '+CCID: 984411008652260750F4', { iccid: '8944110068256270054' }],
  ['AT+CGMI', '+GMI: "Acme, Inc."', { text: 'Acme, Inc.' }],
  ['AT+CGMM', `+CGMM: ${wide('K-750i')}`, { text: 'K-750i' }],
  [
    'AT+CGDCONT?',
    `+CGDCONT: 0,${wide('IP')},${wide('m2m.net')}\n+CGDCONT: 3, IPV6 ,""`,
    {
      contexts: [
        { cid: 0, type: 'IP', apn: 'm2m.net' },
        { type: 'IPV6', apn: '' },
      ],
    },
  ],
  ['AT+CCLK?', '+CCLK: "80/01/06,00:00:09"', { iso: '1980-01-06T00:00:09' }],
  ['AT+CCLK?', '+CCLK: "26/03/02,09:15:00+23"', { iso: '2026-03-02T09:15:00+05:45' }],
  ['AT+CCLK?', '+CCLK: "00/00/00,00:00:00+00"', { iso: null }],
  ['AT+CCLK?', '+CCLK: "26/02/30,09:15:00-00"', { iso: null }],
  [
    'AT+CMGR=1',
    `+CMGR: "REC UNREAD","+1555","A, B",${SENT}\ntwo\nlines`,
    { status: 0, from: '+1555', time: '2026-03-02T09:15:00-03:30', text: 'two\nlines' },
  ],
  ['AT+CMGR=1', '+CMGR: "STO SENT","0123",\n1234', { to: '0123', text: '1234' }],
  ['AT+CMGR=1', `+CMGR: "REC READ",${wide('+1555')},,${SENT}\n${encodeUcs2('日本')}`, { from: '+1555', text: '日本' }],
  ['AT+CMGR=1', `+CMGR: "REC READ","+1555",,${SENT},145,4,0,8,"+1",145,4\n${encodeUcs2('日本')}`, { text: '日本' }],
  ['AT+CMGR=1', `+CMGR: "REC READ","+1555",,${SENT},145,4,0,4,"+1",145,2\n00FF`, { text: null, dataHex: '00FF' }],
  ['AT+CMGR=1', `+CMGR: "REC READ",6,41,"+1555",145,${SENT},${SENT},70`, { to: '+1555', delivery: 'Not delivered' }],
  [
    'AT+CMGL="ALL"',
    `+CMGL: 4,"REC READ","1",,${SENT}\n+CMGL: 9,1\n+CMGL: 5,"STO UNSENT","2",,\n`,
    {
      messages: [
        { index: 4, text: '+CMGL: 9,1' },
        { index: 5, text: '' },
      ],
    },
  ],
  ['AT+CMGL=4', '+CMGL: 2,1,,3\n0004FF', { messages: [{ index: 2, text: null, dataHex: '0004FF' }] }],
])('%s: %j', (command, reply, expected) => {
  expect(decode(command, reply)).toMatchObject(expected);
});

test('a number that looks like UCS2 stays a number, even under that set', () => {
  expect(decode('AT+CSCA?', '+CSCA: "447700900000",129', 'UCS2')).toMatchObject({ number: '447700900000' });
});

test('no reply, however damaged, makes a decoder throw', () => {
  const heads = book.catalog.commands.flatMap(({ forms }) => forms.map(({ head }) => head));
  const token = fc.constantFrom(...'( ) " , , , 0 1 7 FF 0041 - \n +CMGR: +CMGL: REC READ 07911326040000F0'.split(' '));
  const property = fc.property(fc.constantFrom(...heads), fc.array(token, { maxLength: 30 }), (head, tokens) => {
    const reply = `${head.replace(/^AT|[=?]/g, '')}: ${tokens.join('')}`;
    expect(() => [decode(head.endsWith('=') ? `${head}1` : head, reply), book.decodeReport(reply)]).not.toThrow();
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
});

describe('the catalog', () => {
  test.each([
    'AT+CPIN="7391"',
    'at+cpin="12345678",7391',
    'AT+CLCK="SC",0,"7391"',
    'AT+CPWD="SC","7391","7391"',
    'AT+CMEE=1;+CGAUTH=1,1,"me","7391"',
    'AT+CSIM=18,"002000010473917391"',
  ])('masks the secret in %s', (line) => expect(redactLine(book.catalog, line)).not.toContain('7391'));

  test.each([
    ['AT+CMGS=19', 'In PDU mode'],
    ['AT+CMGS="+1555"', 'In text mode'],
    ['AT+CLCK="SC",2', 'Ask'],
    ['AT+COPS=3,2', 'How the operator is shown'],
    ['AT+CRSM=214,1', 'Write'],
  ])('finds the form of %s', (line, label) => {
    expect(matchLine(book.catalog, line)?.form.label).toBe(label);
  });

  test('refuses a value that is out of range, and names the range', () => {
    const form = matchLine(book.catalog, 'AT+CPBR=1')?.form ?? expect.unreachable();
    expect(compose(form, initialValues(form.params))).toBe('AT+CPBR=1');
    expect(() => compose(form, { index: '0' })).toThrow('from 1');
  });
});
