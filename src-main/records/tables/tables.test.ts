import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { damageOf, isNoAnswer, tidy } from './cells';
import { cellOf, parseTableFile } from './read';
import { tableFormatOf, writeTable } from './write';

const COLUMNS = {
  serial: { heading: 'Serial number', also: ['S/N'], required: true },
  name: { heading: 'Name', likely: ['Label', 'Location'] },
  level: { heading: 'Level (dBm)', likely: ['Value'], fits: (text) => /\d/.test(text) },
};
const HEADINGS = ['Serial number', 'Name', 'Level (dBm)'];

const open = (bytes, choices?) => parseTableFile(Buffer.from(bytes), 'nodes', COLUMNS, choices);
async function cellsOf(bytes, choices?) {
  const { table } = (await open(bytes, choices)).table();
  return table.rows.map((row) => Object.keys(COLUMNS).map((column) => cellOf(table, row, column)));
}
const named = (names, encoding) => iconv.encode(`S/N;Name\n${names.map((name) => `1;${name}\n`).join('')}`, encoding);

test.each(['xlsx', 'csv'])('text that is written as %s comes back as that text', async (ending) => {
  const format = tableFormatOf(`Nodes.${ending.toUpperCase()}`);
  const odd = fc.constantFrom('0042', '12E3', '=1+1', '+4477', '@a', '-5', '1-2', '<b>&', 'a,"b"', 'Łódź', '_x0041_');
  const text = fc.oneof(odd, fc.stringMatching(/^\w[ -~]{0,8}\w$/).map(tidy));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(text, text, fc.integer()), { minLength: 1 }), async (rows) => {
      const bytes = await writeTable({ title: 'North/South: [1]', headings: HEADINGS, rows }, format);
      expect(await cellsOf(bytes)).toEqual(rows.map((row) => row.map(String)));
    }),
    { seed: 7, numRuns: 25 },
  );
});

test('CSV guards what a spreadsheet would change, and leaves numbers alone', async () => {
  const bytes = await writeTable({ title: '', headings: HEADINGS, rows: [['12E3', '=A1', -7.5]] }, 'csv');
  expect(bytes.toString()).toContain(`'12E3,"'=A1",-7.5`);
});

test('the best heading is taken, a likely one only over values that fit, and the person has the last word', async () => {
  const file = 'Location,s/n,Label,Value,Pegel\nEast,56FR,Exit 7,high,-3';
  expect(await cellsOf(file)).toEqual([['56FR', 'Exit 7', '']]);
  expect(await cellsOf(file, { columns: { Label: '', pegel: 'level' } })).toEqual([['56FR', 'East', '-3']]);
  await expect(cellsOf(file, { columns: { Pegl: 'level' } })).rejects.toThrow('no heading "Pegl"');
  await expect(cellsOf(file, { columns: { Pegel: 'gain' } })).rejects.toThrow('no column "gain"');
});

test('headings that are all unknown are offered for mapping, each with a value', async () => {
  const file = await open('Tunnel Nord\n\nGerät;Ort\n56FR;Ausfahrt 7');
  expect(file.table).toThrow('no header row');
  expect(file.layout.headings).toEqual([
    { heading: 'Gerät', sample: '56FR', column: null },
    { heading: 'Ort', sample: 'Ausfahrt 7', column: null },
  ]);
});

test.each([
  ['windows-1252', ['Malmö', 'Tromsø', 'København', 'Genève', 'São João', 'A Coruña', 'Þórshöfn', 'Straße', 'Forlì']],
  ['windows-1252', ['L’Haÿ – Nº 4', '20 m² at 5 °C', '£20', 'Œuvre', 'Ærø', 'Å', 'Hämeenkylä', 'Ø 20']],
  ['windows-1250', ['Łódź', 'Gdańsk', 'Wrocław', 'České Budějovice', 'Timişoara', 'Świnoujście']],
  ['windows-1254', ['Şişli Kadıköy Beşiktaş']],
])('names in %s are read right: %j', async (encoding, names) => {
  for (const name of names) expect(await cellsOf(named([name], encoding))).toEqual([['1', name, '']]);
});

test.each([
  ['windows-1250', ['Přerov', 'Plzeň', 'Győr', 'Częstochowa', 'Košice Petržalka Čadca']],
  ['windows-1251', ['Тоннель', 'Київ', 'Юг']],
  ['windows-1253', ['Αθήνα']],
  ['windows-1254', ['Kadıköy', 'İzmir', 'Muğla']],
  ['windows-1257', ['Rīga', 'Šiauliai Klaipėda']],
  ['shift_jis', ['東京トンネル']],
  ['gbk', ['北京隧道']],
  ['cp850', ['Malmö', 'Düsseldorf', 'Genève']],
  ['macintosh', ['Malmö', 'Genève', 'Zürich']],
])('names in %s are never garbled without a word: %j', async (encoding, names) => {
  for (const name of names) {
    const bytes = named([name], encoding);
    const { layout, table } = await open(bytes);
    if (layout.encoding === null) expect(table).toThrow('does not say its code page');
    else if (table().table.rows[0].cells[1] !== name) expect(table().notes.join(), name).toContain('If it should be');
    expect(await cellsOf(bytes, { encoding })).toEqual([['1', name, '']]);
  }
});

test('a workbook that unpacks past the limit is refused, whatever size it claims', async () => {
  const parts = unzipSync(await writeTable({ title: 'A', headings: HEADINGS, rows: [] }, 'xlsx'));
  const bytes = Buffer.from(zipSync({ 'xl/big.xml': new Uint8Array(17 * 1024 * 1024), ...parts }, { level: 1 }));
  await expect(open(bytes)).rejects.toThrow('unpacks to more than the limit of 16 MB');
  bytes.writeUInt32LE(100, 22);
  await expect(open(bytes)).rejects.toThrow('unpacks to more than the limit of 16 MB');
});

test.each([
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls workbook, or has a password'],
  [zipSync({ 'content.xml': strToU8('<a/>') }), 'OpenDocument'],
  [zipSync({ 'a.txt': strToU8('a') }), 'not an .xlsx workbook'],
  ['PK\x03\x04', 'or is damaged'],
  [' \n,,\n', 'is empty'],
])('what is no table is refused with the cause (%#)', (bytes, why) => expect(open(bytes)).rejects.toThrow(why));

test('placeholders are no answer, and errors are damage', () => {
  const placeholders = ['', '–', '??', 'TBD', 't.b.c.', 'None', 'N/A', '<tbd>', 'x.x.x.x', 'To be confirmed'];
  expect(placeholders.filter((text) => !isNoAnswer(text))).toEqual([]);
  expect(['0', 'Nantes', 'tbd.example.com', 'X'].filter(isNoAnswer)).toEqual([]);
  expect(damageOf('#REF!')).toContain('Mend its formula');
});
