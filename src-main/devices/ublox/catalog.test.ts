import { expect, test } from 'vitest';
import { modemBook } from '../cellular/catalog';
import { entries } from './catalog';

const book = modemBook(entries);

test.each([
  ['AT+CGMI', 'u-blox', { text: 'u-blox' }],
  ['AT+GMI', 'u-blox', { text: 'u-blox' }],
  ['AT+CGMM', 'LISA-U200', { text: 'LISA-U200' }],
  ['AT+GMM', 'LISA-U120', { text: 'LISA-U120' }],
  ['AT+CGMR', '11.40', { text: '11.40' }],
  ['AT+GMR', '11.40', { text: '11.40' }],
  ['AT+CGSN', '357520070120767', { imei: '357520070120767' }],
  ['AT+CGSN=0', '357520070120767', { imei: '357520070120767' }],
  ['AT+CGSN=1', '+CGSN: "357520070120767"', { imei: '357520070120767' }],
  ['AT+CGSN=2', '+CGSN: "3575200701207601"', { imeisv: '3575200701207601' }],
  ['AT+CGSN=3', '+CGSN: "01"', { svn: '01' }],
  ['AT+CGSN=255', '35752007012076701', { imeiFull: '35752007012076701' }],
  ['AT+CGSN=?', '+CGSN: (0-3,255)', { kind: '0-3, 255' }],
  ['ATI', 'LEXI-R10401D-00B-00', { typeNumber: 'LEXI-R10401D-00B-00' }],
  ['ATI0', 'LEXI-R10401D-00B-00', { typeNumber: 'LEXI-R10401D-00B-00' }],
  ['ATI7', 'LEXI-R10401D', { model: 'LEXI-R10401D' }],
  ['ATI9', '01.00.A00.02', { modemVersion: '01.00', applicationVersion: 'A00.02' }],
  ['ATI9', '11.40,Undefined', { modemVersion: '11.40', applicationVersion: null }],
  ['AT+CSCS?', '+CSCS: "IRA"', { charset: 'IRA' }],
  ['AT+CSCS=?', '+CSCS: ("IRA","GSM","HEX", "PCCP936")', { charset: 'IRA, GSM, HEX, PCCP936' }],
  ['AT+CIMI', '222107701772423', { imsi: '222107701772423' }],
  ['AT+CCID', '+CCID: 8939107800023416395', { iccid: '8939107800023416395' }],
  ['AT+CCID?', '+CCID: 8939107900010087330', { iccid: '8939107900010087330' }],
])("the manual's example: %s answers %s", (command, line, meaning) => {
  expect(book.decode({ command, lines: [line] })).toMatchObject(meaning);
});

test('a module that labels its lines gives its type number as its model', () => {
  const lines = [
    'Manufacturer: u-blox',
    'Model: SARA-R410M-52B',
    'Revision: L0.0.00.00.06.05',
    'IMEI: 356938035643809',
  ];
  expect(book.decode({ command: 'ATI', lines })).toEqual({ typeNumber: 'SARA-R410M-52B' });
  expect(book.decode({ command: 'ATI', lines: lines.slice(0, 1) })).toEqual({ typeNumber: null });
  expect(book.decode({ command: 'ATI9', lines })).toBeNull();
});
