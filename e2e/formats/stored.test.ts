// What a release stored must open in every later one. The folders here are never edited: a new version gets a new one.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { adapterMemory } from '#main/console/connection/dialler';
import { KnownHosts } from '#main/links/known-hosts';
import { TrapTests } from '#main/records/trap-tests';
import { rig, scratchFolder } from '#main/testing/rig';
import { connectionApi } from '#shared/api/connection';
import { preferencesApi, profilesApi } from '#shared/api/console';
import { settingsApi } from '#shared/api/settings';
import { macrosApi } from '#shared/api/terminal';
import { visitsApi } from '#shared/api/visits';
import { walkthroughsApi } from '#shared/api/walkthroughs';
import { textOf } from '#shared/bytes';

const STORED = join(import.meta.dirname, 'version-1');
const stored = (name) => JSON.parse(readFileSync(join(STORED, `${name}.json`), 'utf8'));

function copyOfHome() {
  const home = scratchFolder();
  cpSync(STORED, home, { recursive: true });
  return home;
}

test('profiles, preferences, macros, adapters and host keys of version 1 open whole', async () => {
  const home = copyOfHome();
  const site = await rig('cross', { home, watch: false });
  expect(await site.call(profilesApi.list, {})).toMatchObject(stored('profiles').profiles);
  expect(await site.call(preferencesApi.read, {})).toMatchObject(stored('preferences').preferences);
  expect(await site.call(macrosApi.list, {})).toMatchObject(stored('macros').macros);
  expect((await adapterMemory(home).read()).adapters).toMatchObject(stored('adapters').adapters);
  expect(await new KnownHosts(home).get('192.0.2.10:22')).toMatchObject({ remembered: ['axell'] });
});

test('a trap test of version 1 opens whole', async () => {
  expect(await new TrapTests(copyOfHome()).list()).toEqual(stored('trap-tests').tests);
});

test('a visit of version 1 is found, replayed and reported on', async () => {
  const site = await rig('cross', { home: copyOfHome(), watch: false });
  const { visits } = await site.call(visitsApi.list, { query: 'cleaned connectors' });
  expect(visits).toHaveLength(1);
  const visit = visits[0].id;
  const { gaps, traffic, capture, frames, samples, events, runs } = await site.call(visitsApi.recording, { visit });
  expect(gaps).toEqual([]);
  const counts = [traffic, capture, frames, samples, events, runs[0].steps].map(({ length }) => length);
  expect(counts).toEqual([220, 438, 14, 25, 11, 9]);
  const { id } = await site.call(visitsApi.report, { visit });
  const report = textOf(await site.console.files.read(id, 0));
  for (const text of ['Cleaned the connectors', '12.5 dB', 'data:image/png']) expect(report).toContain(text);
  const { file } = await site.call(visitsApi.certificate, { visit });
  expect(textOf(await site.console.files.read(file.id, 0))).toMatch(/Mast &#38; Co.*Not proved/s);
});

test("backups, a team's walkthrough and a run of version 1 open", async () => {
  const site = await rig('cross', { home: copyOfHome(), watch: false });
  const backups = {
    before: '2026-12-21T164837Z-3116-7786-2150-before-walkthrough.json',
    after: '2026-12-21T164841Z-3116-7786-2150.json',
  };
  const { differences } = await site.call(settingsApi.compareBackups, backups);
  expect(differences).toMatchObject([{ id: 'gain', fields: [{ before: '15.5', after: '12.5' }] }]);
  const { offers, problems } = await site.call(walkthroughsApi.list, {});
  expect(problems).toEqual([]);
  expect(offers).toContainEqual(expect.objectContaining({ name: 'yearly-visit', own: true }));
  const connection = await site.call(connectionApi.open, { profile: { target: 'sim:cross' }, watch: false });
  await site.call(connectionApi.ready, { connection });
  const here = await site.call(walkthroughsApi.list, { connection });
  expect(here.offers.find(({ name }) => name === 'converter').last.steps).toHaveLength(9);
});
