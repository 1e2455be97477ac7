import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect } from 'vitest';
import { findSite, readSitePlan } from '#main/records/site-plan/read';
import { writeTable } from '#main/records/tables/write';
import { scratchFolder } from '#main/testing/rig';
import { testWith } from '../support/needs';

const python = (program: string, path: string): string =>
  execFileSync('/usr/bin/python3', ['-W', 'ignore', '-c', `import datetime, json, sys, openpyxl\n${program}`, path], {
    encoding: 'utf8',
  });

const ROLLOUT = `
book = openpyxl.Workbook()
book.active.title = 'Cover'
book.active.append(['Rollout, phase 2'])
north = book.create_sheet('North')
for row in [
    ['Tunnel sites'], [],
    ['Name', 'Network', None, None, 'Alarm destination', 'Att. (dB)'],
    [None, 'IP Addr.', 'Prefix', 'Default GW'],
    ['Łódź', '192.0.2.10', 24, '192.0.2.1', 7700900123, '=3*2.5'],
    ['Exit 7', '192.0.2.11/24', None, None, 447700900123, 0.1 + 0.2, None, 'ask Jo'],
    ['Unsaved', 'DHCP', None, None, None, '=1+1'],
    ['Broken', '#REF!'],
    ['Dated', None, None, None, None, datetime.date(2026, 5, 7)],
]: north.append(row)
for cells in ['A1:F1', 'A3:A4', 'B3:D3', 'E3:E4', 'F3:F4', 'D5:D6']: north.merge_cells(cells)
north['E5'].number_format = '00000000000'
north['E6'].number_format = '+0'
for title, site in [('South', 'Depot'), ('Old', 'Exit 7')]:
    sheet = book.create_sheet(title)
    sheet.append(['Site', 'APN'])
    sheet.append([site, 'TBD'])
book['Old'].sheet_state = 'hidden'
book.save(sys.argv[1])
`;

/** openpyxl works out no formula, so one value is stored as a spreadsheet would. */
function storeValue(path: string, formula: string, value: number): void {
  const parts = unzipSync(readFileSync(path));
  const name = 'xl/worksheets/sheet2.xml';
  const [before, after] = strFromU8(parts[name]).split(`<f>${formula}</f>`);
  parts[name] = strToU8(`${before}<f>${formula}</f>${after.replace(/^<v ?\/>|^<v><\/v>/, `<v>${value}</v>`)}`);
  writeFileSync(path, zipSync(parts));
}

testWith('linux', 'openpyxl')('a workbook from openpyxl is read as a spreadsheet shows it', async () => {
  const path = join(scratchFolder(), 'rollout.xlsx');
  python(ROLLOUT, path);
  storeValue(path, '3*2.5', 7.5);
  const plan = await readSitePlan(path);
  const north = { sheet: 'North', netmask: '255.255.255.0', gateway: '192.0.2.1' };
  expect(plan.sites).toEqual([
    { ...north, row: 5, site: 'Łódź', ipAddress: '192.0.2.10', alarmDestination: '07700900123', attenuationDb: 7.5 },
    {
      ...north,
      row: 6,
      site: 'Exit 7',
      ipAddress: '192.0.2.11',
      alarmDestination: '+447700900123',
      attenuationDb: 0.3,
    },
    { sheet: 'South', row: 2, site: 'Depot' },
  ]);
  expect(() => findSite(plan, 'Unsaved')).toThrow(/Row 7 of sheet "North".*formula with no stored value/);
  expect(() => findSite(plan, 'Broken')).toThrow('"#REF!" is an error of the spreadsheet');
  expect(() => findSite(plan, 'Dated')).toThrow('turned into a date');
  expect(plan.notes).toContain('Sheet "Old" is not read: it is hidden.');

  expect((await readSitePlan(path, path, { sheet: 'old' })).sites).toEqual([{ row: 2, site: 'Exit 7' }]);
  await expect(readSitePlan(path, path, { sheet: 'West' })).rejects.toThrow('no sheet "West"');
});

testWith('linux', 'openpyxl')('openpyxl finds our text as text, and our numbers as numbers', async () => {
  const path = join(scratchFolder(), 'sheet.xlsx');
  const rows = [['0042', '=1+1', '12E3', 'Łódź <&>', -7.5]];
  writeFileSync(path, await writeTable({ title: 'Tunnel: north', headings: [...'ABCDE'], rows }, 'xlsx'));
  const cells = 'print(json.dumps([[c.data_type, c.value] for c in openpyxl.load_workbook(sys.argv[1]).active[2]]))';
  expect(JSON.parse(python(cells, path))).toEqual(rows[0].map((value) => [value === -7.5 ? 'n' : 's', value]));
});
