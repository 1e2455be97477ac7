import { describe, expect, test } from 'vitest';
import { compose, readLineOf, riskOf } from '#shared/catalog/lines';
import type { Command } from '#shared/catalog/types';
import { adopt, at, Book, bare, flag, hex, num, optional, pick, prose, repeated, rows, str, topic, urc, word } from '.';
import { refineCommand } from './ranges';

const slot = num('slot', 'Slot', { min: 1, max: 8 });
const band = word('band', 'Band', { LO: 'Low', HI: 'High' });
const frequency = num('frequencyMhz', 'Frequency', { scale: 10, unit: 'MHz', unknown: [32767] });
const entries = topic('Radio', [
  at('+TUNE', { summary: 'Tuning', set: [slot, ...optional(band, frequency)], read: true }),
  at('+SLOTS', { summary: 'Slots', read: rows('slots', 'Slots', [slot, str('name', 'Name'), hex('cell', 'Cell')]) }),
  at('^PAIRS', { summary: 'Pairs', read: repeated('pairs', 'Pairs', [slot, frequency], [flag('on', 'On')]) }),
  at('+WHO', { summary: 'Maker', run: prose('text', 'Maker') }),
  at('+WIPE', { summary: 'Wipe', run: { consequence: 'All is lost.' } }),
  at('E', { summary: 'Echo', set: [pick('n', 'Echo', { 0: 'Off', 1: 'On' })] }),
  urc('+SEEN', 'A unit was seen', [bare('serial', 'Serial')]),
]);
const book = new Book(entries);
const decode = (command: string, ...lines: string[]) => book.decode({ command, lines });
const commandNamed = (name: string, from = book) =>
  from.catalog.commands.find((command) => command.name === name) ?? expect.unreachable(name);
const setFormOf = ({ forms }: Command) => forms.find(({ verb }) => verb === 'set') ?? expect.unreachable();

describe('the catalog', () => {
  test('has a form for each row of the table, and is plain data', () => {
    expect(commandNamed('AT+TUNE').forms.map((form) => form.head)).toEqual(['AT+TUNE?', 'AT+TUNE=', 'AT+TUNE=?']);
    expect(compose(setFormOf(commandNamed('AT+TUNE')), { slot: '2', frequencyMhz: '1430.5' })).toBe('AT+TUNE=2,,14305');
    expect(compose(setFormOf(commandNamed('ATE')), { n: '0' })).toBe('ATE0');
    expect(structuredClone(book.catalog)).toEqual(book.catalog);
  });

  test('takes a run form with a reply for a read, and one with a consequence for disruptive', () => {
    expect(readLineOf(commandNamed('AT+WHO'))).toBe('AT+WHO');
    expect(riskOf(commandNamed('AT+WIPE'))).toBe('disruptive');
  });

  test('a vendor narrows what is written and still reads everything', () => {
    const vendor = new Book(adopt(entries, { '+TUNE': { params: { band: ['HI'], frequencyMhz: null } } }));
    expect(() => compose(setFormOf(commandNamed('AT+TUNE', vendor)), { slot: '1', band: 'LO' })).toThrow(
      'must be HI (High).',
    );
    expect(vendor.decode({ command: 'AT+TUNE?', lines: ['+TUNE: 1,"LO",15'] })).toMatchObject({ frequencyMhz: 1.5 });
  });

  test('what the device answers to =? refines the form', () => {
    const refined = refineCommand(commandNamed('AT+TUNE'), decode('AT+TUNE=?', '+TUNE: (1~4),("HI")') ?? {});
    expect(() => compose(setFormOf(refined), { slot: '5' })).toThrow('from 1 to 4');
    expect(() => compose(setFormOf(refined), { slot: '4', band: 'LO' })).toThrow('must be HI (High).');
  });
});

describe('decoding', () => {
  test('gives null for what is absent, marked unknown or of the wrong type', () => {
    expect(decode('at+tune?', '+TUNE:x,,32767')).toEqual({ slot: null, band: null, frequencyMhz: null });
  });

  test('reads rows, with commas inside quotes and hex that looks decimal', () => {
    expect(decode('AT+SLOTS?', '+SLOTS: 1,"a, b",0010', '+SLOTS: 2')).toEqual({
      slots: [
        { slot: 1, name: 'a, b', cell: 16 },
        { slot: 2, name: null, cell: null },
      ],
    });
  });

  test.each([[['^PAIRS: 1,1,10,2,20']], [['^PAIRS: 1,(1,10),(2,20)']], [['^PAIRS: 1,1,10,', '2,20']]])(
    'reads repeated records from %j',
    (lines) => {
      const pairs = [1, 2].map((n) => ({ slot: n, frequencyMhz: n }));
      expect(decode('AT^PAIRS?', ...lines)).toEqual({ on: 1, pairs });
    },
  );

  test('shares a chained line out among its commands', () => {
    expect(decode('ATE0+TUNE?;+WHO', '+TUNE: 3', 'Acme')).toMatchObject({ slot: 3, text: 'Acme' });
  });

  test('reads reports, and leaves the unknown alone', () => {
    expect(book.decodeReport('+SEEN: 0012345')).toEqual({ serial: '0012345' });
    expect(book.decodeReport('+OTHER: 1')).toBeNull();
    expect(decode('AT+OTHER', '+OTHER: 1')).toBeNull();
  });
});

test.each([
  ['(0,300),(19200)', '0, 300, 19200'],
  ['(0..6)', '0-6'],
  ['[(1-6)]', '1-6'],
])('the range %s is read whole', (range, rate) => {
  const rates = new Book([at('+IPR', { summary: 'Rate', set: [num('rate', 'Rate')] })]);
  expect(rates.decode({ command: 'AT+IPR=?', lines: [`+IPR: ${range}`] })).toEqual({ rate });
});
