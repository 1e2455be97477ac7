// The manual's examples, with the meanings that it gives them.
import { expect, test } from 'vitest';
import { checkValues, matchLine } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import { fromWire } from '#shared/catalog/values';
import { modemBook } from '../../cellular/catalog';
import { sonyEricssonEntries } from '.';

const book = modemBook(sonyEricssonEntries);

test.each([
  ['AT+GMI', 'Sony Ericsson', { text: 'Sony Ericsson' }],
  ['AT+CGMM', 'AAB1022011-BV', { text: 'AAB1022011-BV' }],
  ['AT+CBC=?', '+CBC:(0,2),(0-100)', { supply: '0, 2', chargePercent: '0-100' }],
  ['ATQ?', 'Q: 0', { quiet: 0 }],
  ['ATS10?', '002', { value: 0.2 }],
  ['AT+CREG?', '+CREG: 2,1,"00C3","00001A02"', { stat: 1, area: 195, cell: 0x1a02 }],
  ['AT+CAOC', '+CAOC: "00001E"', { units: 30 }],
  ['AT+CRLP?', '+CRLP: 61,61,48,6', { versions: [{ windowDown: 61, acknowledgeMs: 480, retries: 6 }] }],
  ['AT+CLIP?', '+CLIP: 1,1', { reporting: 1, provision: 1 }],
  ['AT+CHLD=?', '+CHLD: (0,1,1x,2,2x,3)', { action: '0, 1, 1x, 2, 2x, 3' }],
  ['AT+CIND?', '+CIND: 3,4,0,0,1,0,0,0,0,0,0', { battery: 3, signal: 4, service: 1, roaming: 0, messagesFull: 0 }],
  ['AT*ECAM=1', '*ECAM: 1,0,1', { id: 1, state: 0, kind: 1 }],
  [
    'AT*EAPP=?',
    '*EAPP: 1,(1,3,4-5)\n*EAPP: 8,(0-2,255)',
    { applications: [{ code: 1, functions: '(1,3,4-5)' }, { code: 8 }] },
  ],
  ['AT+CNMI=?', '+CNMI: (3),(0-1),(0,2),(0),(0)', { mode: '3', messages: '0-1', broadcasts: '0, 2' }],
  ['AT+CNMI?', '+CNMI: 3,1,2,0,0', { mode: 3, messages: 1, broadcasts: 2 }],
  ['AT+CPBR=?', '+CPBR: (1-99),30,30', { index: '1-99', numberLength: '30' }],
  [
    'AT+CPBR=2',
    '+CPBR: 2,"90510",129,"Dieter"',
    { entries: [{ index: 2, number: '90510', type: 129, name: 'Dieter' }] },
  ],
  [
    'AT+CPBR=1,4',
    '+CPBR: 1,"12356",129,"Klaus"\n+CPBR: 4,"54321",129,"Helmut"',
    { entries: [{ index: 1 }, { name: 'Helmut' }] },
  ],
  ['AT+CCLK?', '+CCLK: "94/05/06,22:10:00+08"', { iso: '1994-05-06T22:10:00+02:00' }],
  ['AT+CALA=?', '+CALA: 1,,0,13,(0-13)', { alarm: '1', type: null, daysLength: '13' }],
  [
    'AT+CALA?',
    '+CALA: "14:25",1,,,\n+CALA: "06:10",2,,,"1,2,3,4,5"',
    {
      alarms: [
        { time: '14:25', alarm: 1, days: null },
        { time: '06:10', alarm: 2, days: '1,2,3,4,5' },
      ],
    },
  ],
  ['AT*EAPS?', '*EAPS: 1,"Normal"', { profile: 1, name: 'Normal' }],
  [
    'AT*EVAA?',
    'EVAA: 0,1\nEVAA: 2,0',
    {
      uses: [
        { with: 0, on: 1 },
        { with: 2, on: 0 },
      ],
    },
  ],
  ['AT*EIAAUR=1,1', '*EIAAUR: 1,1,"me","pw",00111,0', { accounts: [{ user: 'me', methods: '00111', ask: 0 }] }],
  ['AT*SELOG', '*SELOG:4F4B\nSELOG:0,2', { text: 'OK', result: 0, size: 2 }],
  ['AT*SETBC=80,56,1,"SE"', '*SETBC: 0,1,1,,,"000007FF"', { pieces: [{ piece: 0, data: '000007FF' }] }],
  ['AT*SETIR?', '*SETIR: "2007/06/01,11:08:54+01",1', { time: '2007/06/01,11:08:54+01', summerTime: 1 }],
])('%s answered by %s', (command, reply, meaning) => {
  expect(book.decode({ command, lines: reply.split('\n') })).toMatchObject(meaning);
});

test.each([
  ['+CHSR: 2, 1, 4, 8', ['2', '1', '28.8 kbit/s', '14.4 kbit/s']],
  ['+CR: REL ASYNC', ['Asynchronous, error-corrected']],
  ['+CRING: VOICE', ['Voice']],
  ['+CLIP: "0706123456",129', ['0706123456', 'National or unknown']],
  ['+CCWA: "+46706123456",145', ['+46706123456', 'International']],
  [
    '*EDIF: 0, 0, 240,"",0',
    ['synchronous data, asynchronous data, packet access, PAD access', 'Always', 'Not active', '240'],
  ],
  ['+CKEV: 49,1', ['1', 'Pressed']],
  ['+CKEV: 49,0', ['1', 'Released']],
  ['+CIEV: 2,5', ['Signal, 0 to 5', '5']],
  ['*ECAV: 1,1,1,,,046193000,129', ['1', 'Calling', 'Voice', '046193000', 'National or unknown']],
  ['*ECAV: 1,2,1,,', ['1', 'Connecting', 'Voice']],
  ['*ECAV: 1,4,1,,', ['1', 'On hold', 'Voice']],
  ['*ECAV: 1,0,1,8,16', ['1', 'Idle', 'Voice', 'Call control', 'Normal clearing']],
  ['*ECAV: 1,6,128,,', ['1', 'Ringing', 'Voice, line 2']],
  ['+CMTI: "ME",3', ['Device', '3']],
  ['+CALV: 1', ['1']],
  ['*SEFEXP=200', ['200']],
  ['+VGS=7', ['7']],
  ['*SEFUNCI: 2, 12', ['Bluetooth on, Mobile radio on', 'Normal', '12']],
])('the report %s', (line, words) => {
  const data = book.decodeReport(line) ?? {};
  const fields = book.catalog.reports.find(({ name }) => name === line.replace(/[:=].*/, ''))?.fields ?? [];
  const said = fields.map(
    ({ name, choices }) =>
      choices?.find(({ value }) => value === String(data[name]))?.label ?? String(data[name] ?? ''),
  );
  expect(said.filter(Boolean)).toEqual(words);
});

function refusalsOf(line: string) {
  const { form, args } = matchLine(book.catalog, line) ?? expect.fail(`No form takes ${line}`);
  expect(args.length).toBeLessThanOrEqual(form.params.length);
  const values = Object.fromEntries(form.params.map((param, at) => [param.name, fromWire(param, args[at] ?? '')]));
  return Object.values(checkValues(form.params, values));
}

test.each([
  'ATS3=30',
  'ATD046193000;',
  'ATD>"Klaus/M"I;',
  'ATD*99***1#',
  'AT+CBST=0,0,1',
  'AT+VTS="8,9"',
  'AT+CCWA=1,1',
  'AT+CHLD=2',
  'AT+CLCK="SC",1,"1234"',
  'AT+CSCS="8859-1"',
  'AT+CKPD="046193000S",5,1',
  'AT+CMER=,2,,1',
  'AT*EKEY=2,"<",0,":=",1',
  'AT*EJAVA=3,"/tpa/user/other/XYZ.jad","/tpa/user/other/XYZ.jar"',
  'AT*EAPP=6,0,"Look at my new car!",4,"//filesystem/pictures/mycar.jpg"',
  'AT*SEDATE="Set the date",1,1,0,"2005/05/29"',
  'AT*SEDATE="Set the time",2,1,0,"12:30:00"',
  'AT+CALA="11:15",3,1,,"1,2,3,4,5"',
  'AT+CAPD=540',
  'AT+CCLK="94/05/06,22:10:00+08"',
  'AT*EIABTW=1,"0x000000AABBCC"',
  'AT*EIADNSV6W=1,1,"FFFF:FFFF::1"',
  'AT*SEAUDIO=0,0',
  'AT*SEFIN=10,0,255,65',
])('the form takes %s', (line) => {
  expect(refusalsOf(line)).toEqual([]);
});

test.each([
  // The first three are examples that the manual's own tables rule out.
  ['AT*EWDT=10', 'from 15 to 300 s'],
  ['AT*EWCT=10', 'from 60 to 300 s'],
  ['AT+CNMI=0,1,2,0,0', '"While the line is busy" must be 2 ('],
  ['AT+CMGF=1', 'must be 0 (PDU)'],
  ['AT*SEVOL=2,9', 'from 0 to 8'],
  ['AT*EKEY=2,"<",0,"1",1;+CFUN=0', 'values such as'],
])('the form refuses %s', (line, words) => {
  expect(refusalsOf(line).join()).toContain(words);
});

test.each([
  'AT+CMAR="4711",1',
  'AT+CACM="4711"',
  'AT+CAMM="1E","4711"',
  'AT+CPBS="FD","4711"',
  'AT*EIAAUW=1,1,"me","4711"',
])('%s is stored without its code', (line) => expect(redactLine(book.catalog, line)).not.toContain('4711'));
