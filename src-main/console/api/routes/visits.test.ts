import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { settingsApi } from '#shared/api/settings';
import { visitsApi } from '#shared/api/visits';
import type { FileRef } from '#shared/model/job';
import type { Run } from '#shared/model/run';
import { type Rig, rig, scratchFolder } from '../../../testing/rig';
import { checkSite } from '../../jobs/site-check';

const on = (site: Rig): { visit: string } => ({ visit: site.console.visits.of(site.connection.id)?.id ?? '' });
const bytesOf = (site: Rig, file: FileRef): Buffer => readFileSync(site.console.files.pathOf(file));
const found = async (site: Rig, query: string, traffic = false): Promise<string[]> =>
  (await site.call(visitsApi.list, { query, traffic })).visits.map(({ device }) => device);

async function surveyed(name: string, home?: string): Promise<Rig> {
  const site = await rig(name, { watch: false, ...(home && { home }) });
  await site.survey();
  await site.clock.advance(1000);
  return site;
}

function importing(site: Rig, bytes: Uint8Array) {
  const path = join(scratchFolder(), 'sent.zip');
  writeFileSync(path, bytes);
  return site.call(visitsApi.import, { file: site.console.files.offer(path) });
}

test('visits are found by site, node, alarm, date and note, and on request by their traffic', async () => {
  const repeater = await surveyed('axell');
  const modem = await surveyed('3gpp', repeater.console.about.home);
  await modem.call(visitsApi.addNote, { ...on(modem), text: 'Antenna on the Dachgeländer' });

  expect(await found(modem, '2026-03-02')).toHaveLength(2);
  for (const query of ['tunnel NORTH', 'Platform 1', 'ups power']) expect(await found(modem, query)).toEqual(['axell']);
  expect(await found(modem, 'DACHGELÄNDER')).toEqual(['3gpp']);
  expect(await found(modem, 'tunnel antenna')).toEqual([]);
  expect(await found(modem, 'at+cgmi')).toEqual([]);
  expect(await found(modem, 'antenna at+cgmi', true)).toEqual(['3gpp']);
});

test('a damaged or newer visit is named, hides no other, and can be deleted; one being recorded cannot', async () => {
  const site = await surveyed('3gpp');
  await expect(site.call(visitsApi.remove, on(site))).rejects.toThrow('is being recorded');
  const zip = bytesOf(site, await site.call(visitsApi.export, on(site)));
  const [torn, newer] = [(await importing(site, zip)).id, (await importing(site, zip)).id];
  const { root } = site.console.visits.store;
  writeFileSync(join(root, torn, 'visit.json'), '{"format": "craft');
  writeFileSync(join(root, newer, 'visit.json'), '{"format": "craftport-visit", "version": 2}');

  const { visits, unreadable } = await site.call(visitsApi.list, {});
  expect(visits).toHaveLength(1);
  const kinds = Object.fromEntries(unreadable.map(({ id, problem }) => [id, problem.kind]));
  expect(kinds).toEqual({ [torn]: 'damaged-file', [newer]: 'newer-file' });
  await site.call(visitsApi.remove, { visit: torn });
  expect(existsSync(join(root, torn))).toBe(false);
  for (const visit of ['', '.', '..', '../visits', `${newer}/..`]) {
    await expect(site.call(visitsApi.remove, { visit })).rejects.toThrow('There is no visit');
  }
});

test("a past visit is compared with today's, and what was not read is not called gone", async () => {
  const past = await surveyed('axell');
  const today = await rig('axell', { watch: false, home: past.console.about.home });
  const compare = () => today.call(visitsApi.compare, { ...on(today), other: on(past).visit });
  const unread = await compare();
  expect(unread.differences.filter(({ topic }) => topic !== 'Identity')).toEqual([]);
  expect(unread.warnings).toContain('Alarms are not compared, since they were not read in both visits.');

  today.control('raise', { code: 'DOO', node: '2' });
  await today.clock.advance(60_000);
  await today.survey();
  const { differences, warnings } = await today.call(visitsApi.compare, { ...on(past), other: on(today).visit });
  expect(warnings).toEqual([]);
  expect(differences.filter(({ topic }) => topic === 'Alarms')).toEqual([
    {
      topic: 'Alarms',
      label: expect.stringMatching(/^Platform 1 .*: Door open$/),
      before: 'Not open',
      after: expect.any(String),
    },
  ]);
});

describe('a zip', () => {
  test('carries the whole visit and its report to another laptop', async () => {
    const [here, there] = [await surveyed('3gpp'), await rig('mesh', { watch: false })];
    await here.call(visitsApi.addNote, { ...on(here), text: 'Key is with the porter' });
    const file = await here.call(visitsApi.export, on(here));
    expect(file.name).toMatch(/^2026-03-02 .+ visit\.zip$/);
    expect(strFromU8(unzipSync(bytesOf(here, file))[`${on(here).visit}/report.html`] as Uint8Array)).toContain(
      'porter',
    );

    const visit = await importing(there, bytesOf(here, file));
    expect(visit).toMatchObject({ id: on(here).visit, state: 'ended', notes: [{ text: 'Key is with the porter' }] });
    expect(await there.call(visitsApi.recording, on(here))).toEqual(await here.call(visitsApi.recording, on(here)));
  });

  test('that is cut short, altered or no visit is refused, and no path in it is followed', async () => {
    const site = await surveyed('3gpp');
    const { home } = site.console.about;
    const zip = bytesOf(site, await site.call(visitsApi.export, on(site)));
    const entries = unzipSync(zip);
    const altered = zipSync({ ...entries, [`${on(site).visit}/samples.jsonl`]: strToU8('other') });
    await expect(importing(site, zip.subarray(0, zip.length / 2))).rejects.toThrow(
      'sent.zip is not a zip file, or is damaged',
    );
    await expect(importing(site, new Uint8Array())).rejects.toThrow('is not a zip file');
    await expect(importing(site, altered)).rejects.toThrow('samples.jsonl in sent.zip is damaged');
    await expect(importing(site, zipSync({ 'a.txt': strToU8('a') }))).rejects.toThrow('holds no visit');
    expect(readdirSync(join(home, 'visits'))).toHaveLength(1);

    const summary = entries[`${on(site).visit}/visit.json`] as Uint8Array;
    const before = readdirSync(home);
    const { id } = await importing(site, zipSync({ '../visit.json': summary, '../../profiles.json': strToU8('{}') }));
    expect(readdirSync(join(home, 'visits', id))).toEqual(['visit.json']);
    expect(readdirSync(home)).toEqual(before);
  });
});

describe('the report', () => {
  const reportOf = async (site: Rig): Promise<string> =>
    bytesOf(site, await site.call(visitsApi.report, on(site))).toString();
  /** The text under each heading. */
  const sectionsOf = (page: string): Record<string, string> =>
    Object.fromEntries(
      [...page.matchAll(/<h2>(.*?)<\/h2>(.*?)<\/section>/gs)].map(([, title, body = '']) => [
        title,
        body.replace(/(?:<[^>]*>|\s)+/g, ' '),
      ]),
    );

  function runWith(text: string, site: Rig): Run {
    const check = { label: text, verdict: 'holds' as const, wanted: text, evidence: [text], advice: [] };
    const step = { key: 'a', section: text, title: text, at: site.clock.now(), attempts: 2, changes: [], reason: text };
    const filled = { ...step, answers: [{ label: text, text }], messages: [text], checks: [check] };
    const steps: Run['steps'] = [
      { ...filled, outcome: 'passed', photos: [{ file: 'rack.png', caption: text }] },
      { ...filled, title: 'Other branch', outcome: 'not-needed', photos: [] },
    ];
    const { identity } = site.site;
    return {
      id: 'run',
      walkthrough: 'w',
      title: text,
      identity,
      simulated: false,
      plannedSite: text,
      startedAt: 0,
      finishedAt: null,
      steps,
    };
  }

  test('tells how the site was found, what was done and how it was left', async () => {
    const site = await surveyed('axell');
    const edits = [{ id: 'LMT', values: { idleMin: '17' } }];
    await site.finish(await site.call(settingsApi.apply, { ...site.on, edits }));
    await site.type('SET TAG North portal\r', 1000);
    site.control('raise', { code: 'DOO', node: '2' });
    await site.clock.advance(5000);
    await site.survey();
    const photos = scratchFolder();
    writeFileSync(join(photos, 'rack.png'), 'picture');
    site.console.walked.emit({ connection: site.connection.id, run: runWith('Fibres', site), folder: photos });
    const { findings } = await site.clock.run(checkSite(site.connection.unit, site.connection.wire()));
    await site.call(visitsApi.label, { ...on(site), technician: 'tech01' });

    const page = await reportOf(site);
    const sections = sectionsOf(page);
    expect(page).toMatch(/<h1>OMU-M North portal<\/h1>.*tech01.*Not finished/s);
    expect(sections['Alarms on arrival']).toContain('UPS power failure');
    expect(sections['Alarms on arrival']).not.toMatch(/Platform 1 \S+ Door open/);
    expect(sections['Alarms on leaving']).toMatch(/Platform 1 \S+ Door open DOO.{0,60} New/);
    expect(sections['Settings before and after']).toMatch(/\d+ min 17 min Written/);
    expect(sections['Other commands that change something']).toMatch(
      /Result [\d:]+ SET TAG North portal Typed Accepted $/,
    );
    expect(sections['Site check']).toMatch(/Door open/);
    expect(
      page
        .split('Site check</h2>')[1]
        ?.split('</section>')[0]
        ?.match(/class="mark/g),
    ).toHaveLength(findings.length);
    expect(sections['Walkthrough: Fibres']).toMatch(/1\. Fibres 2 attempts · [\d:]+ Passed/);
    for (const { id } of site.site.nodes) expect(sections.Inventory).toContain(id);
    for (const { version } of site.site.firmware) expect(sections.Versions).toContain(version ?? 'Unknown');
    expect(page).toMatch(/<svg class="plot".*<path class="line line-0" d="M\d+ \d+/);
    expect(page).toContain(`src="data:image/png;base64,${btoa('picture')}"`);
    expect(page).not.toMatch(/Other branch|NaN|undefined|class="simulated"|(?:src|href)="(?!data:)/);
  });

  test('says what was not read, and passes nothing', async () => {
    const sections = sectionsOf(await reportOf(await rig('axell', { watch: false })));
    expect(sections).toMatchObject({
      Alarms: ' The alarms were not read. ',
      Versions: ' The versions were not read. ',
      'Site check': ' No site check was run during this visit. ',
    });
  });

  test('keeps markup in a tag, a note, a name or a step as text', async () => {
    const markup = '"</style><marquee>&lt;';
    const site = await surveyed('axell');
    await site.send('SET TAG <marquee>');
    await site.survey();
    await site.call(visitsApi.addNote, { ...on(site), text: markup });
    await site.call(visitsApi.label, { ...on(site), site: markup, technician: markup });
    site.console.walked.emit({ connection: site.connection.id, run: runWith(markup, site), folder: scratchFolder() });

    const page = await reportOf(site);
    expect(site.site.identity.name).toBe('<marquee>');
    expect(page).not.toContain('<marquee');
    expect(page.match(/<\/style/g)).toHaveLength(1);
    expect(page).toContain('<h1>&#34;&#60;/style&#62;&#60;marquee&#62;&#38;lt;</h1>');
  });
});
