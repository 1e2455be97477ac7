import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { PLAN_HEADINGS } from '#shared/model/site-plan';
import { Fault } from '#shared/problem';
import { scratchFolder } from '../../testing/rig';
import { parseTableFile } from '../tables/read';
import { COLUMNS } from './columns';
import { findSite, notesFor, readSitePlan, sitePlanIn } from './read';
import { PLAN_TEMPLATE } from './template';

const HEADINGS = Object.values(PLAN_HEADINGS);
const CELLS = ['Malmö, Södra', '10.0.0.5', '255.255.255.0', '10.0.0.1', '+447700900123', 'm2m.example.com', '7.5'];
const SITE = {
  site: 'Malmö, Södra',
  ipAddress: '10.0.0.5',
  netmask: '255.255.255.0',
  gateway: '10.0.0.1',
  alarmDestination: '+447700900123',
  apn: 'm2m.example.com',
  attenuationDb: 7.5,
};

const planOf = async (bytes) => sitePlanIn(await parseTableFile(bytes, 'plan.csv', COLUMNS), 'plan.csv');
const parse = (...lines) => planOf(Buffer.from(lines.join('\n')));
const withCell = (heading, text) =>
  parse(Papa.unparse([HEADINGS, CELLS.with(HEADINGS.indexOf(heading), text)]).replace('\r', ''));

test('reads the same however a spreadsheet saved it', async () => {
  const saving = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    newline: fc.constantFrom('\r\n', '\n', '\r'),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    addBOM: fc.boolean(),
    quotes: fc.boolean(),
    announced: fc.boolean(),
    above: fc.subarray([['Rollout; phase 2, by site'], [''], ['Site', 'all'], ['', '', '']]),
    gap: fc.subarray([[''], ['', ' ', '']]),
    order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 }),
    casing: fc.constantFrom('toUpperCase', 'toLowerCase', 'toString'),
    pad: fc.constantFrom('', ' ', '\u00a0'),
    decimal: fc.constantFrom('7.5', '7,5', '7,50 dB'),
  });
  await fc.assert(
    fc.asyncProperty(
      saving,
      async ({ above, gap, order, casing, pad, decimal, announced, encoding, addBOM, ...csv }) => {
        const laidOut = (cells) => order.map((at) => pad + cells[at] + pad);
        const rows = [
          ...above,
          laidOut(HEADINGS.map((heading) => heading[casing]())),
          ...gap,
          laidOut(CELLS.with(6, decimal)),
        ];
        const text = (announced ? `sep=${csv.delimiter}${csv.newline}` : '') + Papa.unparse([...rows, ...gap], csv);
        const plan = await planOf(iconv.encode(text, encoding, { addBOM }));
        expect(plan).toEqual({ sites: [{ ...SITE, row: rows.length }], mistakes: [], notes: [] });
      },
    ),
    { seed: 7, numRuns: 300 },
  );
});

test('any text gives a plan or a clear refusal', async () => {
  const piece = fc.oneof(fc.constantFrom(',', ';', '"', '\n', ...CELLS), fc.string({ unit: 'binary', maxLength: 4 }));
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 30 }), async (pieces) => {
      try {
        const { sites, mistakes } = await parse(HEADINGS.join(), pieces.join(''));
        for (const { message } of mistakes) expect(message).toMatch(/^Row \d+, column /);
        for (const site of sites) expect(Object.values(site).join()).not.toMatch(/\p{Cc}/u);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
      }
    }),
    { seed: 7, numRuns: 500 },
  );
});

test.each([
  ['Alarm destination', '07700 900123', { alarmDestination: '07700900123' }],
  ['Alarm destination', '="0046701234567"', { alarmDestination: '0046701234567' }],
  ['Alarm destination', "'+1 (202) 555-0123", { alarmDestination: '+12025550123' }],
  ['Alarm destination', '\u202a+447700900123\u202c', { alarmDestination: '+447700900123' }],
  ['Alarm destination', '192.168.100.200', { alarmDestination: '192.168.100.200' }],
  ['Netmask', '/22', { netmask: '255.255.252.0' }],
  ['Site', 'Þýðing', { site: 'Þýðing' }],
  ['Site', 'Тоннель', { site: 'Тоннель' }],
  ['IP address', '１０.０.０.５', {}],
  ['Attenuation (dB)', '7,500E+00', {}],
  ['IP address', '10.0.0.5/24', {}],
  ['Netmask', '10.0.0.0/22', { netmask: '255.255.252.0' }],
  ['IP address', 'dhcp', { ipAddress: undefined, addressing: 'DYNAMIC' }],
  ['APN', 'TBD', { apn: undefined }],
  ['APN', 'none', { apn: undefined }],
  ['Alarm destination', 'tbc', { alarmDestination: undefined }],
  ['Site', '0042', { site: '0042' }],
  ['Attenuation (dB)', '0', { attenuationDb: 0 }],
])('%s %j is understood', async (heading, text, value) => {
  expect((await withCell(heading, text)).sites).toEqual([{ ...SITE, row: 2, ...value }]);
});

test.each([
  ['Site', '', 'is empty'],
  ['Site', 'Òîííåëü 7', 'CSV UTF-8'],
  ['Site', 'Malm\ufffd', 'CSV UTF-8'],
  ['Site', 'A\x1b[2J', 'control character'],
  ['Site', 'TBD', 'is no name'],
  ['IP address', '10.0.0.5/40', 'not a prefix'],
  ['IP address', '10.0.0.256', 'not an IPv4 address'],
  ['IP address', '010.000.000.005', 'leading zeros'],
  ['IP address', '192,168,100,120', 'turned into a number'],
  ['IP address', '10.0.0.255', 'broadcast'],
  ['Netmask', '255.0.255.0', 'not a netmask'],
  ['Netmask', '2,55255E+11', 'turned into a number'],
  ['Gateway', '10.0.1.1', 'outside the network'],
  ['Gateway', '10.0.0.5', 'own address'],
  ['Alarm destination', '4.47701E+11', 'digits are lost'],
  ['Alarm destination', '447700900123.0', 'taken it for a number'],
  ['Alarm destination', '+44 (0)7700 900123', 'two ways'],
  ['Alarm destination', '10.0.0.1 10.0.0.2', 'not one IP address'],
  ['APN', '#REF!', 'error of the spreadsheet'],
  ['APN', 'm2m; ACT RSR', 'not an APN'],
  ['Attenuation (dB)', '1,500', 'decimals or thousands'],
  ['Attenuation (dB)', '07. Mai', 'into a date'],
  ['Attenuation (dB)', '−6', 'negative'],
  ['Attenuation (dB)', '46149', 'over the limit'],
])('%s %j is refused by row and column', async (heading, text, why) => {
  const { sites, mistakes } = await withCell(heading, text);
  expect(sites).toEqual([]);
  expect(mistakes).toHaveLength(1);
  expect(mistakes[0].message).toContain(`Row 2, column ${heading}: `);
  expect(mistakes[0].message).toContain(why);
});

test.each([
  'Name,IP Addr.,Subnet,GW,Att. (dB)',
  'Site ID,IPv4,Prefix,Default GW,Attn',
  'Location,Address,CIDR,Router,Att [dB]',
])('the headings %s are understood', async (header) => {
  const { sites } = await parse(header, 'North,10.0.0.5,24,10.0.0.1,9');
  const network = { ipAddress: '10.0.0.5', netmask: '255.255.255.0', gateway: '10.0.0.1' };
  expect(sites).toEqual([{ row: 2, site: 'North', ...network, attenuationDb: 9 }]);
});

test('a heading that can mean something else gives way, to a better one or to its values', async () => {
  const { sites } = await parse(
    'Site ID,Name,Site,Address,Prefix,Router,APN',
    '17,Jo,North,1 Mill Lane,TN-,RUT240,m2m',
  );
  expect(sites).toEqual([{ row: 2, site: 'North', apn: 'm2m' }]);
});

test('an address gives its prefix as the netmask, and must agree with one that is given', async () => {
  const plan = await parse('Site,IP,Mask,GW', 'A,192.0.2.20/24', 'B,192.0.2.21/24,/16', 'C,DHCP,DHCP,DHCP', 'D,TBD');
  expect(plan.sites).toEqual([
    { row: 2, site: 'A', ipAddress: '192.0.2.20', netmask: '255.255.255.0' },
    { row: 4, site: 'C', addressing: 'DYNAMIC' },
    { row: 5, site: 'D' },
  ]);
  expect(() => findSite(plan, 'B')).toThrow('255.255.0.0 is not the /24 of the IP address');
});

test('a mistake costs only its row, and is told to whoever asks for that site', async () => {
  const plan = await parse('Site,Attenuation (dB)', 'North,9', 'South,7,5', 'East,3', 'EAST,6');
  expect(findSite(plan, ' north')).toEqual({ row: 2, site: 'North', attenuationDb: 9 });
  expect(() => findSite(plan, 'South')).toThrow('Row 3, column 3: "5" has no heading');
  expect(() => findSite(plan, 'East')).toThrow('Row 4, column Site: "East" is in row 5 too');
  expect(() => findSite(plan, 'West')).toThrow('no site "West"');
});

test('says what it passed over, and what looks doubtful', async () => {
  const header = 'Site;IP;Alarm destination;APN;Netmask;Gatewy;Attenuation';
  const plan = await parse(header, 'Phase 1', 'A;10.0.0.5;7700900123', header, 'B;10.0.0.5', 'Total;;;;;;219');
  expect(notesFor(plan, findSite(plan, 'B'))[0]).toMatch(/^Row 5/);
  expect(plan.notes).toEqual([
    'Columns that the plan lacks: Gateway.',
    'Columns that are not used: "Gatewy".',
    'Row 2, "Phase 1", is taken for a heading or a total, and left out.',
    'Row 6, "Total", is taken for a heading or a total, and left out.',
    'Row 3, column Alarm destination: check that 7700900123 has not lost a leading + or 0.',
    'Row 5, column IP address: row 3 has 10.0.0.5 too.',
  ]);
});

test.each([
  ['', 'is empty'],
  ['North,10.0.0.5', 'no header row'],
  ['Site,APN\n,', 'no sites'],
  ['IP address,APN\n10.0.0.5,a', 'row 1: there is no column Site'],
  ['Site,IP,IP address', 'columns 2 and 3 are both IP address'],
  ['Site,APN\nA,a\n"B,b\nC,c', 'row 3: a double quote'],
])('%j is no plan', (text, why) => expect(parse(text)).rejects.toThrow(why));

test('a damaged workbook, and a file over the limit, are refused', async () => {
  const path = join(scratchFolder(), 'plan.xlsx');
  writeFileSync(path, 'PK\x03\x04');
  await expect(readSitePlan(path)).rejects.toThrow('is damaged');
  writeFileSync(path, Buffer.alloc(9 * 1024 * 1024, 'a'));
  await expect(readSitePlan(path)).rejects.toThrow('limit of 8 MB');
});

test('the shipped template is the one that the program saves, and reads without remark', async () => {
  expect(readFileSync('docs/site-plan.csv', 'utf8').replaceAll('\r', '')).toBe(PLAN_TEMPLATE.replaceAll('\r', ''));
  expect(await readSitePlan('docs/site-plan.csv')).toMatchObject({ sites: { length: 3 }, mistakes: [], notes: [] });
});
