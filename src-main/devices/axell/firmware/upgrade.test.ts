import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { settingsApi } from '#shared/api/settings';
import { scratchFolder } from '../../../testing/rig';
import { atStep, FILE, TestSite } from './test-site';

const PACED = { cable: { baud: 115200 } };
const INSTALLS = /(firmware|package|FMW|PKG) install (?!STATUS)/i;

async function expectUserPrompt(site: TestSite) {
  await site.clock.until(() => site.status.stance.kind === 'idle');
  await site.type('\r', 1000);
  expect(site.screen).toMatch(/AXELL WIRELESS> $/);
}

describe('an upgrade', () => {
  test('checks, uploads, installs, logs in again and reads the result back', async () => {
    const site = await TestSite.open();
    site.control('raise', { code: 'DOO' });
    const { message } = await site.run('upgrade');
    expect(message).toContain('common 2.5.7, target OMU 2.1.0. FWU: Common firmware upgraded to version 2.5.7.');
    expect(site.job.critical).toBe(true);
    expect(site.asked.map(({ kind }) => kind)).toEqual(['file', 'confirm', 'password', 'password', 'choice']);
    expect(site.asked[1].consequence).toMatch(/restarts.* open alarm/);
    expect(site.sent).toMatch(/firmware upload\r.*sysadmin\r.*firmware verify \S+\rGET.*firmware install /s);
    expect(site.job.steps.find(({ progress }) => progress?.unit === 'bytes').progress).toMatchObject({
      done: 30_000,
      detail: '0 resends',
    });
    expect(await site.reply('GET FMW FALLBACK LIST')).toBe('Common: 2.5.6');
    expect(site.sent.replace(/[\b]+\x15/g, ''), 'one key at most during the restart').toMatch(
      /INSTALL STATUS\r\r?axell\r/,
    );
    await expectUserPrompt(site);
    expect(site.banner).toBe('');
  });

  test.each([
    ['validate', '2.5.7', /is validated/],
    ['fall-back', '2.5.6', /fell back, and runs .*common 2.5.6/],
  ])('can end with %s', async (decision, common, words) => {
    const site = await TestSite.open('axell-repeater');
    expect((await site.run('upgrade', { decision })).message).toMatch(words);
    expect([await site.common(), await site.reply('GET FMW FALLBACK LIST')]).toEqual([common, '']);
  });

  test('is preceded by a backup that names the model, even with no panel read', async () => {
    const site = new TestSite('axell-repeater', { watch: false, logEntries: 0, profile: { user: 'axell' } });
    await site.clock.run(site.connection.ready());
    await site.fails('upgrade', { admin: 'wrong' });
    expect(await site.call(settingsApi.backups, site.on)).toMatchObject([
      { before: 'upgrade', model: 'BSR424', unit: 'Quarry Road (7QX2)' },
    ]);
  });

  test('gets through a bad cable', async () => {
    const site = await TestSite.open('axell-repeater', PACED);
    const when = [atStep(/^Upload/), () => (site.cable.faults.flipEvery = 4000)];
    expect((await site.run('upload', { when })).data).toMatchObject({ listed: true, bytes: 30_000 });
    expect(site.job.steps.at(-1).progress.detail).toMatch(/^[1-9]\d* resends/);
  });

  test('follows a link that the reboot drops', async () => {
    const site = await TestSite.open('axell-repeater', { watch: false });
    const drop = () => {
      site.unplug();
      site.clock.after(70_000, () => site.plug());
    };
    expect((await site.run('upgrade', { when: [atStep(/^Wait/), drop] })).message).toContain('common 2.5.7');
  });

  test('a name that a command cannot carry is made into one that it can', async () => {
    const site = await TestSite.open('axell-repeater');
    await site.run('upload', { name: 'Cmn256-257 (1).arf2' });
    expect(await site.reply('GET FMW LIST ITEM 1')).toBe('Cmn256-257__1_.arf2 RAM');
  });
});

describe('bad input', () => {
  test.each([
    [0, /is empty/],
    [65_000_000, /65.0 MB, and the limit is 64.0 MB/],
  ])('a file of %i bytes is refused before anything is sent', async (bytes, words) => {
    const site = await TestSite.open('axell-repeater');
    const path = join(scratchFolder(), FILE);
    writeFileSync(path, '');
    truncateSync(path, bytes);
    const upgrading = site.act('firmware.upgrade', { answer: () => site.console.files.offer(path) });
    await expect(upgrading).rejects.toMatchObject({
      problem: { kind: 'bad-input', message: expect.stringMatching(words) },
    });
    expect(site.sent).not.toContain('upload');
  });

  test.each([
    [{ mishap: 'full' }, /did not store .* Error: Not enough space for the file/],
    [{ mishap: 'corrupt' }, /rejected .* Checksum error/],
    [{ name: 'Cmn144-150.arf2' }, /rejected .* Common firmware requirements are not met/],
    [{ admin: 'wrong' }, /sysadmin password was refused \("Error: Wrong password."\)/],
  ])('%j stops it before the installation, at the prompt', async ({ mishap, ...person }, words) => {
    const site = await TestSite.open('axell-repeater');
    if (mishap) site.control('upgrade', { mishap });
    expect((await site.fails('upgrade', person)).message).toMatch(words);
    expect(site.sent).not.toMatch(INSTALLS);
    expect(site.sent.split('wrong\r').length).toBeLessThanOrEqual(2);
    await expectUserPrompt(site);
  });

  test('after a wrong password, the stored file is installed without a second upload', async () => {
    const site = await TestSite.open('axell-repeater');
    await site.fails('upgrade', { admin: 'Hush-77' });
    expect(site.sent).toContain('Hush-77');
    expect(JSON.stringify([site.job, site.connection.traffic.items])).not.toContain('Hush-77');
    await site.clock.until(() => /is stored on the controller, and has not been installed/.test(site.banner));
    expect((await site.run('install', { subject: FILE })).message).toContain('common 2.5.7');
    expect(site.sent.split('firmware upload')).toHaveLength(2);
  });

  test('an installation that fails and reboots gives the controller’s reason', async () => {
    const site = await TestSite.open('axell-repeater');
    site.control('upgrade', { mishap: 'space' });
    expect(await site.fails('upgrade')).toMatchObject({
      message: expect.stringMatching(/was not installed: Firmware update aborted, not enough space.*common 2.5.6/),
      next: expect.stringContaining('Clean up'),
    });
    await expectUserPrompt(site);
  });

  test('a power cut during the installation is no success', async () => {
    const site = await TestSite.open('axell-repeater');
    const when = [({ output }) => output.some((line) => line.startsWith('Patching')), () => site.control('reboot')];
    expect(await site.fails('upgrade', { when })).toMatchObject({ kind: 'not-confirmed' });
  });

  test('a read-only account is told so, and no ZMODEM is typed at its prompt', async () => {
    const site = await TestSite.open('axell-repeater');
    await site.type('logout\r', 1000);
    await site.call(connectionApi.logIn, { ...site.on, user: 'viewer', password: 'viewer' });
    expect((await site.fails('upload')).message).toMatch(/read-only/);
    expect(site.sent).not.toContain('\x18');
  });

  test('a cancelled upload leaves no half file', async () => {
    const site = await TestSite.open('axell-repeater', PACED);
    const when = [atStep(/^Upload/, 10_000), (cancel) => cancel()];
    expect(await site.fails('upgrade', { when })).toMatchObject({ kind: 'cancelled' });
    expect(await site.reply('GET FMW LIST COUNT')).toBe('0');
    expect(site.sent).not.toMatch(INSTALLS);
    await expectUserPrompt(site);
  });
});

describe('a pulled cable', () => {
  async function pulled(step: RegExp, done = 0) {
    const site = await TestSite.open('axell-repeater', PACED);
    const problem = await site.fails('upgrade', { when: [atStep(step, done), () => site.unplug()] });
    site.plug();
    await site.clock.until(() => ['idle', 'login'].includes(site.status.stance.kind));
    if (site.status.stance.kind === 'login') {
      await site.call(connectionApi.logIn, { ...site.on, user: 'axell', password: 'axell' });
    }
    await site.clock.until(() => site.banner);
    return { site, problem };
  }

  test('in the upload: what arrived is known to be incomplete, and is never installed', async () => {
    const { site, problem } = await pulled(/^Upload/, 10_000);
    expect(problem.kind).toBe('disconnected');
    expect(site.banner).toMatch(/broke off.*The copy there is incomplete/);
    await site.run('dismiss');
    expect(site.banner).toBe('');
    expect(await site.fails('install', { subject: FILE })).toMatchObject({ kind: 'incomplete' });
    expect(site.sent).not.toMatch(INSTALLS);
    expect((await site.run('upgrade')).message).toContain('common 2.5.7');
  });

  test('at the controller’s end, where the port stays open and falls silent', async () => {
    const site = await TestSite.open('axell-repeater', PACED);
    const when = [atStep(/^Upload/, 10_000), () => (site.cable.faults.dead = true)];
    expect(await site.fails('upgrade', { when })).toMatchObject({
      kind: 'timeout',
      next: expect.stringMatching(/cable/),
    });
    site.cable.faults.dead = false;
    await site.clock.until(() => /broke off/.test(site.banner));
    expect(site.sent).not.toMatch(INSTALLS);
    await expectUserPrompt(site);
  });

  test.each([/^Log in as sysadmin/, /^Verify/, /^Install/])(
    'at %s: the file is stored, not installed',
    async (step) => {
      const { site } = await pulled(step);
      expect(site.banner).toMatch(/is stored on the controller, and has not been installed/);
      expect(await site.common()).toBe('2.5.6');
    },
  );

  test.each([/^Wait/, /^Read back/])('at %s: success is claimed only once it has been read', async (step) => {
    const { site, problem } = await pulled(step);
    expect(problem.message).toContain('the result is not known');
    expect(site.banner).toMatch(/was installed. The controller runs .*common 2.5.7/);
  });
});

describe('packages', () => {
  const name = 'Polygons.apf';

  test.each([false, true])('are installed and confirmed; restarting: %s', async (restarts) => {
    const site = await TestSite.open('axell-repeater');
    if (restarts) site.control('upgrade', { mishap: 'restart' });
    expect((await site.run('upgrade', { name })).message).toBe(`${name} is installed. PKG: ${name} install success.`);
    expect(site.sent).toContain(`package install ${name}\r`);
    await expectUserPrompt(site);
  });

  test('are saved, deleted and cleaned up', async () => {
    const site = await TestSite.open('axell-repeater');
    await site.run('upload', { name });
    await site.run('upload');
    await site.run('save', { subject: name });
    expect(await site.reply('GET PKG LIST ITEM 1')).toBe(`${name} Flash`);
    await site.run('delete', { subject: name });
    expect(await site.fails('delete', { subject: name })).toMatchObject({ kind: 'no-such-file' });
    await site.run('cleanUp');
    expect(await site.reply('GET FMW LIST COUNT')).toBe('0');
  });
});

describe('a download', () => {
  const url = `me:hunter2@ftp://10.20.0.5/${FILE}`;

  test('is followed and installed, and its password is kept out of the record', async () => {
    const site = await TestSite.open();
    expect((await site.run('download', { values: { url, afterwards: 'install' } })).message).toContain('common 2.5.7');
    expect(JSON.stringify([site.job, site.exchanges, site.site])).not.toContain('hunter2');
  });

  test('that fails gives the controller’s reason, though the one before it succeeded', async () => {
    const site = await TestSite.open();
    await site.run('download', { values: { url, afterwards: 'store' } });
    site.control('upgrade', { mishap: 'download' });
    const { message } = await site.fails('download', { values: { url, afterwards: 'install' } });
    expect(message).toBe(`The download of ${FILE} failed. Connection closed by server.`);
    expect(site.sent).not.toMatch(INSTALLS);
  });

  test('is aborted on the controller by Cancel', async () => {
    const site = await TestSite.open();
    const when = [atStep(/^Download/), (cancel) => site.clock.after(2000, cancel)];
    await site.fails('download', { values: { url, afterwards: 'store' }, when });
    expect(await site.reply('GET FMW DOWNLOAD STATUS')).toMatch(/^1 .*aborted/);
  });

  test('that somebody typed is listed, and can be aborted', async () => {
    const site = await TestSite.open();
    await site.send(`ACT FMW DOWNLOAD ${url}`);
    const { tables } = await site.survey('firmware');
    const [row] = tables.find(({ id }) => id === 'firmwareActivity').rows;
    expect(row.cells).toMatchObject({ file: FILE, state: 'In progress' });
    await site.run('abort', { subject: row.id });
    expect(await site.reply('GET FMW DOWNLOAD STATUS')).toMatch(/^1 .*aborted/);
  });

  test.each(['https://10.20.0.5/a.arf2', 'http://10.20.0.5/', 'http://10.20.0.5/a.arf2 activate'])(
    'from %s is refused',
    async (bad) => {
      const site = await TestSite.open('axell-repeater');
      expect(await site.fails('download', { values: { url: bad, afterwards: 'store' } })).toMatchObject({
        kind: 'bad-input',
      });
    },
  );

  test('from this laptop is served for the length of the job', async () => {
    const site = await TestSite.open('axell-repeater');
    await site.run('serve', { values: { address: '127.0.0.1', afterwards: 'store' } });
    expect(await site.reply('GET FMW LIST ITEM 1')).toBe(`${FILE} RAM`);
    await expect(fetch(/http:\S+/.exec(site.sent)[0])).rejects.toThrow();
  });
});
