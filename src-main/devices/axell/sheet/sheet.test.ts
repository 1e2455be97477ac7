import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { settingsApi } from '#shared/api/settings';
import { sheetApi as api } from '#shared/api/sheet';
import { cellsOf, wantEverywhere } from '#shared/model/sheet';
import { tidyEntry } from '../../../procedures/sheet/entries';
import { ignoreWrites, meddledRig } from '../../../testing/lies';
import { type Rig, type RigOptions, rig, scratchFolder } from '../../../testing/rig';
import { scratchFile, Technician } from '../../../testing/walk-rig';
import { commandsDuring } from '../test-site';

const SMALL = { watch: false, nodes: 3, logEntries: 2 };
const open = (options: RigOptions = {}) => rig('axell', { ...SMALL, ...options });
const read = (site: Rig) => site.call(api.read, site.on);
const cellAt = async (site: Rig, row: string, column: string) =>
  (await read(site)).rows.find(({ id }) => id === row).cells[column];
const apply = async (site: Rig, more = {}) => site.finish(await site.call(api.apply, { ...site.on, ...more }));
const writes = async (site: Rig, work: () => Promise<unknown>) =>
  (await commandsDuring(site, work)).filter((line) => /\b(SET|ACT) /.test(line));

function match(site: Rig, text: string | Buffer, name = 'plan.csv') {
  return site.call(api.match, { ...site.on, file: site.console.files.offer(scratchFile(name, text)) });
}

async function fill(site: Rig, text: string, compensate = false): Promise<void> {
  const { edits } = await match(site, text);
  const tasks = compensate ? wantEverywhere(await read(site), 'compensate') : [];
  await site.call(api.edit, { ...site.on, edits: [...edits, ...tasks] });
}

const PLAN = `Rack;Slot;Location;DL Att. (dB);UL Att. (dB)
1;;;12;9
1;1;North;5;6
1;2;Middle;7;8
1;3;South;9,0;TBD
`;

test('the sheet is written in the manual’s order, read back, and leaves nothing to write', async () => {
  const site = await open({ nodes: 1 });
  await site.send('SET LTG 1', { node: '56FR' });
  await fill(site, PLAN.split('\n').slice(0, 3).join('\n'), true);
  const { changes } = await site.call(api.preview, site.on);
  expect(changes[0]).toMatchObject({ unit: 'Rack 1', values: { before: '9 dB', after: '12 dB' } });

  let result: unknown;
  const sent = await writes(site, async () => {
    result = await apply(site, { reviewed: changes.map(({ key }) => key) });
  });
  expect(sent.filter((line) => !/AT[DU] [56]$/.test(line))).toEqual([
    'SET ATD 1 12',
    '@56FR ACT OLA',
    ...['@56FR SET LTG 0', '@56FR SET TAG North', '@56FR SET LTG 1'],
    'ACT OLA 1:1',
    'SET ATU 1 9',
  ]);
  expect(result).toMatchObject({ outcome: 'verified', message: expect.stringContaining('7 changes on 2 units made') });
  expect(cellsOf(await read(site)).filter(({ entered }) => entered)).toEqual([]);
  expect(await cellAt(site, '56FR', 'downlinkDb')).toMatchObject({ now: '5', result: { outcome: 'verified' } });

  const [{ name }] = await site.call(settingsApi.backups, site.on);
  await site.finish(await site.call(settingsApi.restore, { ...site.on, backup: name, identity: true }));
  expect(await cellAt(site, '56FR', 'name'), 'its backup takes it back').toMatchObject({ now: 'Exit 7' });
});

test('a write to one node has only its own entry read from the master again', async () => {
  const site = await open({ watch: true });
  await site.survey();
  const sent = await commandsDuring(site, async () => {
    await site.send('SET ATD 5', { node: '624T' });
    await site.clock.advance(2000);
  });
  expect(sent.filter((line) => line.includes('NIN'))).toEqual(['GET NIN 2']);
});

test('a rack and a slot may be named as well as numbered', async () => {
  const { edits } = await match(await open(), 'Rack,Slot,Uplink attenuation\nRack 1,,9\nR1,Slot 2,4\n');
  expect(edits.map(({ text }) => text)).toEqual(['9', '4']);
});

test('it goes on past a node that falls silent, and a later connection does only the rest', async () => {
  const home = scratchFolder();
  const { site, meddle } = await meddledRig('axell', { ...SMALL, home });
  await fill(site, PLAN, true);
  let unanswered = 0;
  meddle(async ({ line, node }, send) => {
    if (node !== '624T' || !(unanswered > 0 || line.startsWith('SET'))) return send();
    unanswered++;
    const error = { kind: 'timeout', message: 'No answer.' };
    return { command: line, node, lines: [], unsolicited: [], error, startedAt: site.clock.now() };
  });
  await expect(apply(site)).rejects.toThrow('12 of 16 changes made. Platform 1 (624T): No answer.');
  expect(unanswered, 'it is not asked again').toBe(1);

  const later = await open({ home });
  const sent = await writes(later, () => apply(later));
  expect(sent.toSorted()).toEqual(['@624T SET ATD 7', '@624T SET ATU 8', '@624T SET TAG Middle', 'ACT OLA 1:2']);
});

test('a node out of contact holds up no other, and keeps its entries', async () => {
  const site = await open();
  site.control('fibre', { state: 'cut', node: '56FR' });
  await fill(site, PLAN);
  expect((await site.call(api.preview, site.on)).blocked).toMatchObject([{ unit: 'Exit 7 (56FR)' }]);
  await expect(apply(site)).rejects.toThrow('7 of 10 changes made');
  expect(await cellAt(site, '56FR', 'name')).toMatchObject({
    entered: 'North',
    pending: true,
    result: { done: false },
  });
});

test('a site that accepts everything and does nothing has nothing done', async () => {
  const meddled = await meddledRig('axell', { ...SMALL, nodes: 1 });
  const { site } = meddled;
  await fill(site, 'Serial,Name,Attenuation\n56FR,North,5', true);
  site.control('fibre', { state: 'degrade', node: '56FR' });
  ignoreWrites(meddled);
  await expect(apply(site)).rejects.toThrow('0 of 5 changes made');
  expect(await cellAt(site, '56FR', 'compensate')).toMatchObject({ pending: true, result: { outcome: 'refused' } });
});

test('without a nominal pilot level, a compensation is done but not verified', async () => {
  const site = await open({ nodes: 1 });
  site.control('lack', { name: 'PTN' });
  const instead = wantEverywhere(await read(site), 'compensate');
  expect(await apply(site, { instead })).toMatchObject({ outcome: 'unverified' });
});

test('nothing is written with a mistake on the sheet, without consent, or past what was previewed', async () => {
  const site = await open();
  const edit = (row, column, text) => site.call(api.edit, { ...site.on, edits: [{ row, column, text }] });
  await fill(site, PLAN);
  const sent = await writes(site, async () => {
    await edit('4JF3/1', 'downlinkDb', '10');
    await edit('56FR', 'name', 'North\rACT RSR');
    await expect(apply(site)).rejects.toThrow(/steps of 3.*control character/s);
    await edit('4JF3/1', 'downlinkDb', '');
    await edit('56FR', 'name', '');
    const reviewed = (await site.call(api.preview, site.on)).changes.map(({ key }) => key);
    await edit('624T', 'uplinkDb', '1');
    await expect(apply(site, { reviewed })).rejects.toThrow('changed since the preview');
    const instead = [{ row: '56FR', column: 'uplinkDb', text: '2' }];
    await expect(site.finish(await site.call(api.apply, { ...site.on, instead }), () => undefined)).rejects.toThrow(
      'Cancelled',
    );
  });
  expect(sent).toEqual([]);
  expect(await cellAt(site, '624T', 'uplinkDb'), 'what was declined is not stored').toMatchObject({ entered: '1' });
});

test('a file’s row goes to one node or to none', async () => {
  const site = await open({ nodes: 12 });
  const { edits, unmatched, mistakes, notes } = await match(
    site,
    `S/N,Position,Name,Planned optical level,Cost
56fr,,By serial,"−1,5 dBm",3
,01:02:00,By a spreadsheet’s time,,
,R1 S5,By its second feed,,
624Q,2:1,Disagrees,,
ZZZZ,,A stranger,,
7A42,,Resting,,
7K2M,,Once,,
,2:1,Twice,,
7K2P,,Łódź,#REF!,`.replace('’', "'"),
  );
  expect(edits.map(({ row, text }) => `${row} ${text}`)).toEqual([
    '56FR By serial',
    '56FR -1.5',
    "624T By a spreadsheet's time",
    '5S45 By its second feed',
  ]);
  expect(unmatched).toEqual([
    'Row 5: Platform 2 (624Q) is at 1:3, not at rack 2, slot 1.',
    'Row 6: no node of this site has the serial number ZZZZ.',
  ]);
  expect(mistakes.join()).toMatch(/Rows 8 and 9 are both.*Western European.*error of the spreadsheet/);
  expect(notes.join()).toMatch(/not used: Cost.*on standby/);
});

test.each(['csv', 'xlsx'] as const)('an exported %s fills the sheet with no difference', async (format) => {
  const site = await open();
  await site.send('SET TAG =SUM(A1)', { node: '56FR' });
  const file = await site.call(api.export, { ...site.on, format });
  const { edits, unmatched, mistakes, notes } = await match(
    site,
    readFileSync(site.console.files.pathOf(file)),
    file.name,
  );
  expect([...unmatched, ...mistakes, ...notes]).toEqual([]);
  expect(edits).toContainEqual({ row: '56FR', column: 'name', text: '=SUM(A1)' });
  expect((await site.call(api.preview, { ...site.on, instead: edits })).changes).toEqual([]);
});

test('a planned level makes a claim only once it is entered', async () => {
  const site = await open({ nodes: 2 });
  await fill(site, 'Serial,Planned pilot level\n56FR,-20');
  const planned = (await site.check()).claims.filter(({ id }) => id.startsWith('planned'));
  expect(planned).toMatchObject([{ node: '56FR', state: 'fails', detail: expect.stringContaining('-20 dBm ± 3 dB') }]);
  expect((await read(site)).rows.at(-2).claims.standing).toBe('fails');
});

test('a number is the same however people write it', () => {
  const cell = { kind: 'planned', param: { name: 'value', label: '', type: { kind: 'number' } } } as const;
  const spellings = [fc.constantFrom('-', '−', '– '), fc.constantFrom('.', ','), fc.constantFrom('', 'dB', ' dBm')];
  const same = fc.property(fc.integer({ min: -1300, max: 600 }), ...spellings, (tenths, minus, point, unit) => {
    const written = String(tenths / 10)
      .replace('.', point)
      .replace('-', minus);
    return tidyEntry(cell, written + unit) === String(tenths / 10);
  });
  fc.assert(same, { seed: 14, numRuns: 200 });
});

test('in fibre-system, only what the sheet has left out gets a step of its own', async () => {
  const person = new Technician(await open({ nodes: 2 }));
  await person.start('fibre-system');
  await person.walk({ 'input-level': { inputDbm: '4' }, add: { repeaters: '4' } }, 'sheet');
  await fill(person.rig, `${PLAN}1;4;Repeater/Site Name;3;3`.replace('1;2;Middle;7;8\n', ''));
  expect(
    (await person.do('sheet')).checks.map(({ verdict }) => verdict),
    'the factory’s name',
  ).toEqual(['fails', 'holds', 'holds']);
  await fill(person.rig, 'Position,Name\n1:4,East');
  expect(await writes(person.rig, () => person.walk({}, 'wiring'))).toEqual([
    '@8J71 SET TAG East',
    '@624T ACT OLA',
    'ACT OLA 1:2',
  ]);
  const taken = (await person.run()).steps.filter(
    ({ section, outcome }) => section === 'Levels' && outcome !== 'not-needed',
  );
  expect(taken.map(({ key }) => key)).toEqual(['sheet', 'repeater/624T', 'uplink-fibre/624T']);
});
