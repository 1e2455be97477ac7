import { appendFileSync, cpSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { visitsApi } from '#shared/api/visits';
import { bytesOf } from '#shared/bytes';
import { SiteHistory } from '#shared/model/recording';
import { rig, scratchFolder } from '../../../testing/rig';
import { capturedText, everythingStored } from '../../../testing/stored-visit';
import { VisitWriter } from '../writer';
import { strikeFromVisit } from './strike';

async function visitWith(name: string) {
  const site = await rig('axell', { cable: { baud: 115_200 } });
  await site.clock.advance(3000);
  for (const key of `SET TAG ${name}\r`) await site.type(key, 20);
  await site.survey();
  const { visits, about } = site.console;
  const { id: visit, ended } = visits.of(site.connection.id);
  await site.call(visitsApi.addNote, { visit, text: `Ask "${name.toUpperCase()}" for the gate` });
  const strike = async (text: string) => (await site.call(visitsApi.strike, { visit, text })).places;
  await expect(strike(name)).rejects.toThrow('being recorded');
  await site.call(connectionApi.close, site.on);
  await site.clock.run(ended);
  const replay = () => site.call(visitsApi.recording, { visit });
  return { site, visit, strike, replay, root: visits.store.root, stored: () => everythingStored(about.home) };
}

const holders = (stored: Record<string, string>, text: RegExp) =>
  Object.keys(stored).flatMap((name) => (text.test(stored[name]) ? name.replace(/.*[\\/ ]/, '') : []));

test('a passage goes from every file, and the visit opens whole and says so', async () => {
  const { site, visit, strike, replay, stored } = await visitWith('Kestrel');
  const before = await replay();
  expect(holders(await stored(), /kestrel/i)).toEqual(
    expect.arrayContaining(['events.jsonl', 'exchanges.jsonl', 'notes.json', 'panels.jsonl', 'visit.json', 'rx', 'tx']),
  );

  const places = await strike('Kestrel\n');
  expect(places).toBeGreaterThanOrEqual(7);
  expect(holders(await stored(), /kestrel/i)).toEqual([]);
  const after = await replay();
  expect(after.gaps).toEqual([`Text has been struck from this visit, in ${places} places.`]);
  for (const list of ['frames', 'traffic', 'events', 'capture']) expect(after[list]).toHaveLength(before[list].length);
  expect(new SiteHistory(after.frames).at().identity.name).toBe('••••');

  const zip = await site.call(visitsApi.export, { visit });
  expect(await site.call(visitsApi.import, { file: zip })).toMatchObject({ strikes: [{ places }] });
});

test("the files' own words are no passage, and text that is not there changes nothing", async () => {
  const { site, visit, strike, replay, stored } = await visitWith('North');
  const untouched = await stored();
  expect(await strike('not in it')).toBe(0);
  for (const text of ['', 'ab', '••••'])
    await expect(strike(text)).rejects.toMatchObject({ problem: { kind: 'bad-input' } });
  expect(await stored()).toEqual(untouched);

  const before = await replay();
  await strike('axell\nexchange\ncraftport\nalarms\nwarning\nname');
  const after = await replay();
  expect(after).toMatchObject({ device: 'axell', traffic: { length: before.traffic.length }, gaps: { length: 1 } });
  const severities = ({ frames }) => new SiteHistory(frames).at().alarms.map(({ severity }) => severity);
  expect(severities(after)).toEqual(severities(before));
  await site.call(visitsApi.report, { visit });
});

test('a strike that fails changes nothing, and one that was killed while it swapped the folders is finished', async () => {
  const { site, visit, root, stored } = await visitWith('Kestrel');
  const [folder, untouched] = [join(root, visit), await stored()];
  const full = () => Promise.reject(Object.assign(new Error(), { code: 'ENOSPC' }));
  await expect(strikeFromVisit(folder, 'Kestrel', 0, full)).rejects.toThrow('The disk is full');
  expect(await stored()).toEqual(untouched);

  const former = scratchFolder();
  cpSync(folder, former, { recursive: true });
  await strikeFromVisit(folder, 'Kestrel', 0, async () => {});
  renameSync(folder, join(root, `.striking-${visit}`));
  cpSync(former, join(root, `.unstruck-${visit}`), { recursive: true });
  expect((await site.call(visitsApi.list, {})).visits).toMatchObject([{ id: visit }]);
  expect(readdirSync(root)).toEqual([visit]);
  expect(holders(await stored(), /kestrel/i)).toEqual([]);
});

function capture(chunks: ['rx' | 'tx', string][]): string {
  const folder = join(scratchFolder(), 'visit');
  const writer = new VisitWriter(folder);
  for (const [direction, text] of chunks) writer.capture({ direction, bytes: bytesOf(text), at: 1 });
  writer.close();
  return folder;
}
const strikeFrom = (folder: string, text: string) => strikeFromVisit(folder, text, 0, async () => {});

test('it is found however the line was cut into chunks, and nothing else changes', async () => {
  const line = Buffer.from('gate (Łódź 4.7), \x1b[1mŁódź\x1b[0m 4.7 and Łódź 417\r\n').toString('latin1');
  const cuts = fc.uniqueArray(fc.nat(line.length)).map((list) => [0, ...list.sort((a, b) => a - b)]);
  const struck = async (at: number[]) => {
    const folder = capture(at.map((start, index) => ['rx', line.slice(start, at[index + 1])]));
    expect(await strikeFrom(folder, 'Łódź 4.7')).toBe(2);
    expect(Buffer.from(await capturedText(folder, 'rx'), 'latin1').toString()).toBe(
      'gate (***********), \x1b[1m*******\x1b[0m**** and Łódź 417\r\n',
    );
  };
  await fc.assert(fc.asyncProperty(cuts, struck), { seed: 12, numRuns: 15 });
});

test('it is found where it was typed with a slip, and a log line parted its echo', async () => {
  const typed = (keys: string) =>
    [...keys].flatMap((key) => [
      ['tx', key],
      ['rx', key],
    ]);
  const folder = capture([...typed('go 47w\b1'), ['rx', '\r\nlink up\r\n'], ...typed('1\r')]);
  await strikeFrom(folder, '4711');
  expect(await capturedText(folder, 'tx')).toBe('go ***\b**\r');
  expect(await capturedText(folder, 'rx')).toBe('go ***\b*\r\nlink up\r\n*\r');
});

test('it goes from damaged lines, torn ends and half-written files too', async () => {
  const folder = capture([['rx', 'Kestrel']]);
  appendFileSync(join(folder, 'exchanges.jsonl'), '{"line":"Kestrel\n{"line":"Kestr');
  appendFileSync(join(folder, 'capture.bin'), 'no head stands before this Kestrel');
  writeFileSync(join(folder, 'visit.json.part~'), 'Kestrel');
  await strikeFrom(folder, 'Kestrel');
  const home = scratchFolder();
  cpSync(folder, join(home, 'visits', 'one'), { recursive: true });
  const stored = await everythingStored(home);
  expect(holders(stored, /Kestr/)).toEqual([]);
  expect(holders(stored, /could not be searched/)).toEqual(['events.jsonl']);
});
