import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { axellCatalog as axell } from '#main/devices/axell/catalog/index';
import cellular from '#main/devices/cellular/device';
import cross from '#main/devices/cross/device';
import { phrasesOf, summaryOf } from '#shared/catalog/phrases';
import { addressedLine } from './addressing';
import { hintFor, suggest } from './completion';
import { isStorable, remembered } from './history';
import { isPlainWords } from './plain-words';
import { readReply } from './reading';
import { commandSearch } from './search';

const modem = cellular.catalog;
const catalogs = { axell, modem, cross: cross.catalog };
type Family = keyof typeof catalogs;

describe('completion', () => {
  test.each<[Family, string, string]>([
    ['axell', 'set lm', 'SET LMT '],
    ['axell', 'lmt', 'GET LMT'],
    ['axell', '@3 get ct', '@3 GET CTM'],
    ['axell', 'idle time', 'GET LMT'],
    ['modem', 'csq', 'AT+CSQ'],
    ['modem', 'AT+CREG=', 'AT+CREG=0'],
    ['modem', 'AT+CGDCONT=1,"IPV4', 'AT+CGDCONT=1,"IPV4V6"'],
    ['modem', 'AT+CSQ;+CRE', 'AT+CSQ;+CREG?'],
    ['cross', '{02sg', '{02SG}'],
    ['cross', '{CM', '{CM0}'],
  ])('%s: %j is first completed as %j', (family, typed, line) => {
    expect(suggest(catalogs[family], typed)[0]?.line).toBe(line);
  });

  test.each<[Family, string, string | undefined]>([
    ['axell', 'SET EAD ', 'Input'],
    ['axell', 'SET EAD 1 ', 'Name'],
    ['axell', 'SET EAD 1 "Flood ', 'Name'],
    ['axell', 'SET LMT 5 ', undefined],
    ['modem', 'AT+CMEE=1;+CGDCONT=1,"IP",', 'APN'],
  ])('%s: after %j comes %s', (family, typed, label) => {
    expect(hintFor(catalogs[family], typed)?.param?.label).toBe(label);
  });

  test('no typing makes it fail, or offer a line twice', () => {
    const piece = fc.constantFrom('AT', '+C', 'REG', '=', '?', ',', ';', '"', ' ', '@1 ', 'SET ', '{', '(', '\\', '0');
    fc.assert(
      fc.property(fc.constantFrom(...Object.values(catalogs)), fc.array(piece), (catalog, pieces) => {
        const lines = suggest(catalog, pieces.join('')).map(({ line }) => line);
        expect(new Set(lines).size).toBe(lines.length);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

test.each<[Family, string, string]>([
  ['modem', 'apn', 'AT+CGDCONT'],
  ['modem', 'at+csq', 'AT+CSQ'],
  ['modem', 'signal strenght', 'AT+CSQ'],
  ['axell', 'GET CTM', 'CTM'],
  ['axell', 'what is the temperature', 'CTM'],
])('%s: a search for %j finds %s among the first', (family, query, name) => {
  const found = commandSearch(catalogs[family])(query);
  expect(found.slice(0, 3).map((command) => command.name)).toContain(name);
});

test('a meaning is found by the beginnings of its words', () => {
  const meanings = Object.values(catalogs).flatMap((catalog) => suggest(catalog, 'gain').map(({ meaning }) => meaning));
  expect(meanings.join()).toMatch(/\bgain/i);
  expect(meanings.join()).not.toMatch(/again/);
});

describe('the command bar', () => {
  const questions = `optical level,OPTICAL LEVEL,attenuation,gain,backup,help backup,what's the level?,node 3 level,
    set attenuation,get optical level,firmware versions,rx level (dBm),at what level,attach,s/n,Dämpfung`;
  test.each(questions.split(/,\s*/))('keeps %j from every device', (line) => {
    expect(
      Object.entries(catalogs)
        .filter(([, catalog]) => !isPlainWords(catalog, line))
        .map(([name]) => name),
    ).toEqual([]);
  });

  test.each<[Family, string]>([
    ['axell', 'get ctm'],
    ['axell', 'set tag Tunnel North'],
    ['axell', 'GET XYZ'],
    ['axell', '@3 get xyz'],
    ['modem', 'at'],
    ['modem', 'ati'],
    ['modem', 'at#moni'],
    ['modem', 'at+qcsq'],
    ['cross', '{ZZ}'],
  ])('%s: takes %j for a command', (family, line) => {
    expect(isPlainWords(catalogs[family], line)).toBe(false);
  });
});

describe('history', () => {
  test('a line that is sent again moves to the front', () => {
    expect(remembered(modem, ['ATI', 'AT+CSQ'], 'AT+CSQ')).toEqual(['AT+CSQ', 'ATI']);
  });

  test.each(['AT+CPIN="1234"', 'at+cmee=1;+cpin=1234', 'AT+CPWD="SC","1234","4321"'])('%s is left out', (line) => {
    expect(remembered(modem, [], line)).toEqual([]);
    expect(isStorable(modem, line)).toBe(false);
  });

  test('only what the catalog accounts for is stored', () => {
    const lines = ['AT+CREG=2', 'AT+CPNI="1234"', 'AT+CSQ;+CPNI="1234"', 'hunter2'];
    expect(lines.filter((line) => isStorable(modem, line))).toEqual(['AT+CREG=2']);
  });
});

describe('a reply in words', () => {
  test('has units and labels, and keeps an unknown value unknown', () => {
    const { phrases } = readReply(axell, '@3 get ctm', { temperatureC: 38.5 });
    expect(summaryOf(phrases)).toBe('Temperature: 38.5 °C');
    expect(summaryOf(readReply(axell, 'GET CTM', { temperatureC: null }).phrases)).toBe('Temperature: unknown');
  });

  test('reads a reply that is one record as its values', () => {
    const item = { inError: true, serial: '5TTR', port: { rack: 1, slot: 4 } };
    expect(summaryOf(readReply(axell, 'GET NIN 4', { item }).phrases)).toBe(
      'State: In error · Serial number: 5TTR · Rack and slot: Rack 1, Slot 4',
    );
  });

  test('numbers the places of a list as the device does', () => {
    const choices = [
      { value: '0', label: 'OK' },
      { value: '1', label: 'Alarm' },
    ];
    const fields = [{ name: 'inError', label: 'State', choices, places: { noun: 'node', first: 0 } }];
    expect(summaryOf(phrasesOf(fields, { inError: [false, false, false, true, false, null] }))).toBe(
      'State: Alarm for node 3; OK for nodes 0–2, 4; No value for node 5',
    );
  });

  test('makes a table of records, and words of keys that the catalog lacks', () => {
    expect(
      phrasesOf([], {
        nearbyCells: [
          { cellId: 7, lac: null },
          { cellId: null, lac: null },
        ],
      }),
    ).toEqual([{ kind: 'table', label: 'Nearby cells', columns: ['Cell id'], rows: [['7'], [null]] }]);
  });
});

test.each<[Family, string, string | undefined]>([
  ['axell', 'GET CTM', '@02 GET CTM'],
  ['axell', 'LOGOUT', undefined],
  ['cross', '{SG}', '{02SG}'],
  ['modem', 'AT+CSQ', undefined],
])('%s: %s goes to node 02 as %s', (family, line, addressed) => {
  expect(addressedLine(catalogs[family], line, '02')).toBe(addressed);
});
