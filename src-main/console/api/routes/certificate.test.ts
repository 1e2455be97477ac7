import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkApi } from '#shared/api/check';
import { sheetApi } from '#shared/api/sheet';
import { visitsApi } from '#shared/api/visits';
import { meddledRig } from '../../../testing/lies';
import { type Rig, rig, scratchFolder } from '../../../testing/rig';
import { PHOTO, scratchFile, Technician } from '../../../testing/walk-rig';

const on = (site: Rig) => ({ visit: site.console.visits.of(site.connection.id)?.id ?? '' });
const check = async (site: Rig) => site.finish(await site.call(checkApi.start, site.on));
const STROKES = [
  [
    [10, 10],
    [90, 50],
  ],
];

async function certificate(site: Rig, visit = on(site)) {
  await site.clock.advance(1000);
  const { file, digest } = await site.call(visitsApi.certificate, visit);
  const page = readFileSync(site.console.files.pathOf(file), 'utf8');
  const text = page
    .replace(/^.*<body>/s, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');
  return { page, text, digest, verdict: /class="verdict".*?>.*?>(.*?)</.exec(page)?.[1] };
}

/** A converter in which the check finds nothing. */
async function sound(home = scratchFolder()): Promise<Rig> {
  const site = await rig('cross', { watch: false, home });
  await site.send('{CM0}');
  await site.survey();
  await site.clock.advance(1000);
  return site;
}

test('only a check that is newer than every write can pass a site', async () => {
  const site = await sound();
  expect(await certificate(site)).toMatchObject({
    verdict: 'Not proved',
    text: expect.stringContaining('No site check'),
  });
  await check(site);
  const passed = await certificate(site);
  expect(passed.verdict).toBe('Passed');
  expect(passed.text).toMatch(/At the site check of 2026-03-02/);

  // The catalog does not know this line, so nobody can say that it changed nothing.
  await site.send('{CZ1}');
  const outdated = await certificate(site);
  expect(outdated.verdict).toBe('Not proved');
  expect(outdated.text).toContain('1 command was sent that may have changed something');
  expect(outdated.text).not.toContain('Proved');

  await site.send('{CM1}');
  await site.clock.advance(1000);
  await check(site);
  const muted = await certificate(site);
  expect(muted.verdict).toBe('Not passed');
  expect(muted.text).toContain('Failed “The RF output is on”');
});

test('skipped steps are reservations, and what was not measured is named', async () => {
  const site = await sound();
  const person = new Technician(site);
  const steps = ['Earth it', 'Label it'].map((title, at) => ({
    id: `s${at}`,
    section: 'Rack',
    title,
    text: ['Do it.'],
  }));
  await person.start({
    version: 1,
    name: 'own',
    title: 'Own',
    summary: 'A test',
    devices: ['cross'],
    steps,
  });
  await person.do('s0');
  await person.open('s1');
  await person.skip('s1', 'No labels <b>');
  await check(site);
  const { verdict, text } = await certificate(site);
  expect(verdict).toBe('Passed, with reservations');
  expect(text).toMatch(/Skipped Label it \(No labels &#60;b&#62;\).*nothing measured it: Earth it/);
});

test('each node has its serial number, version and levels, and a standby node is no fault', async () => {
  const site = await rig('axell', { watch: false, nodes: 12, logEntries: 4 });
  await site.survey();
  const { levels } = (await check(site)).data;
  const { text } = await certificate(site);
  const optical = levels.find(({ source, metric }) => source === '56FR' && metric === 'opticalLevel');
  expect(text).toMatch(new RegExp(`Exit 7 56FR 2\\.5\\.6 · 1\\.4\\.0 \\S+ ${optical.value} `));
  expect(text).toContain(`≥ ${optical.limits.least}`);
  const standby = site.site.nodes.find(({ state }) => state === 'standby');
  expect(text).toMatch(new RegExp(`${standby.id} [^✕]{0,30}Standby`));
  const report = readFileSync(site.console.files.pathOf(await site.call(visitsApi.report, on(site))), 'utf8');
  expect(report, 'a level that never moved is in the table alone').not.toContain('<h3>Downlink attenuation');
  expect(report.slice(report.indexOf('<h2>Signal'))).not.toContain(standby.id);
});

test('the report plots the levels that moved, and gives one row to those that do not stand out', async () => {
  const site = await rig('axell', { watch: false, nodes: 12, logEntries: 4 });
  await site.survey();
  await site.send('GET ATD', { node: '56FR' });
  const signal = async () => {
    await site.clock.advance(1000);
    const page = readFileSync(site.console.files.pathOf(await site.call(visitsApi.report, on(site))), 'utf8');
    return page.slice(page.indexOf('<h2>Signal'));
  };
  expect(await signal()).toMatch(/The other \d+</);
  await site.send('SET ATD 5', { node: '56FR' });
  await check(site);
  expect(await signal()).toMatch(/<h3>Downlink attenuation.*Exit 7 \(56FR\)<\/td><td>5 dB/s);
});

test('a node is not proved past a claim that names it or a level that it lacks, and work in part is told', async () => {
  const { site, meddle } = await meddledRig('axell', { watch: false, nodes: 12, logEntries: 4 });
  const instead = ['56FR', '5TTR'].map((row) => ({ row, column: 'compensate', text: 'yes' }));
  await expect(site.finish(await site.call(sheetApi.apply, { ...site.on, instead }))).rejects.toThrow('2 of 4');
  meddle(async ({ line, node }, send) => ({
    ...(await send()),
    ...(line === 'GET OLV' && node === '624T' && { lines: ['-'] }),
  }));
  site.control('fibre', { state: 'cut', node: '624Q' });
  await site.survey();
  await check(site);
  const { text } = await certificate(site);
  expect(text).toContain(
    '2 commands carried out and read back: Compensate the downlink; Compensate the uplink at 1:1.',
  );
  expect(text).toContain('Refused Compensate the downlink on Cross passage 4 (5TTR)');
  expect(text).toMatch(/Pump room 8JYB [^A-Z]*Failed/);
  expect(text).toMatch(/Platform 1 624T [^A-Z]*Not known/);
  expect(text, 'the gravest first').toMatch(/not measured.*Failed[^”]*” – Platform 2 \(624Q\).*SNMP/);
});

test('an isolation is on the technician’s word', async () => {
  const site = await rig('axell-repeater', { watch: false, logEntries: 4 });
  await site.survey();
  const edits = ['isolationDb', 'fullGainDb'].map((column) => ({ row: '7QX2', column, text: '80' }));
  await site.call(sheetApi.edit, { ...site.on, edits });
  await check(site);
  expect((await certificate(site)).text).toContain('On their word Entered by the technician: an isolation of 80 dB');
});

test('the digest outlasts reading and a zip, but no change, and a signature counts only with it', async () => {
  const site = await sound();
  await check(site);
  const { digest } = await certificate(site);
  const sign = () =>
    site.call(visitsApi.sign, { ...on(site), digest, signer: 'customer', name: 'Åsa', strokes: STROKES });
  await sign();
  await site.survey();
  expect(await certificate(site)).toMatchObject({ digest, page: expect.stringContaining('d="M10 10L90 50h0"') });

  const copy = await site.call(visitsApi.import, { file: await site.call(visitsApi.export, on(site)) });
  const traffic = join(site.console.visits.store.folderOf(copy.id), 'exchanges.jsonl');
  expect((await certificate(site, { visit: copy.id })).digest).toBe(digest);
  writeFileSync(traffic, readFileSync(traffic, 'utf8').replace('{SG}', '{SF}'));
  expect((await certificate(site, { visit: copy.id })).digest).not.toBe(digest);

  await site.call(visitsApi.label, { ...on(site), workOrder: 'WO-7' });
  const changed = await certificate(site);
  expect(changed.page).not.toContain('M10 10');
  expect(changed.text).toMatch(/WO-7.*That signature no longer counts/);
  await expect(sign()).rejects.toThrow('The visit has changed');
});

test('company and logo are kept for the next visit, and a logo must be an image', async () => {
  const home = scratchFolder();
  const first = await sound(home);
  const logo = (content) => first.console.files.offer(scratchFile('logo.png', content));
  await first.call(visitsApi.letterhead, { company: 'Mast & Co', logo: logo(PHOTO) });
  await expect(first.call(visitsApi.letterhead, { logo: logo('<svg/>') })).rejects.toThrow('not a JPEG, PNG or WebP');
  expect((await certificate(await sound(home))).page).toMatch(/data:image\/png;base64.*Mast &#38; Co/);
});

test.each([
  [{ type: 'job', title: 'Reset', ok: true, message: 'Accepted.', outcome: 'unverified' }, 'Passed, with reservations'],
  [{ type: 'read-back', command: '{CG100}', outcome: 'refused', text: 'Unchanged.' }, 'Passed, with reservations'],
  [{ type: 'raised', alarm: { key: 'lo', code: 'LO', title: 'Unlocked' } }, 'Not proved'],
  [{ type: 'gap', text: 'The disk was full.' }, 'Not proved'],
  [{ type: 'check', findings: [] }, 'Not proved'],
  [{ type: 'check', findings: [], claims: [{ state: 'unknown', text: 'RF is on', sources: [] }] }, 'Not proved'],
])('after a good check, %j leaves the site "%s"', async (event, verdict) => {
  const site = await sound();
  await check(site);
  await site.call(visitsApi.read, on(site));
  const events = join(site.console.visits.store.folderOf(on(site).visit), 'events.jsonl');
  appendFileSync(events, `${JSON.stringify({ at: site.clock.now(), ...event })}\n`);
  expect((await certificate(site)).verdict).toBe(verdict);
});
