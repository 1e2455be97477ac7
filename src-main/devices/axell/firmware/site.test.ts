import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { settingsApi } from '#shared/api/settings';
import { chooseNodes } from './node-choice';
import { atStep, TestSite } from './test-site';

const versionsOf = async (site: TestSite) => [
  await site.common('1'),
  await site.common('2'),
  await site.common('3'),
  await site.common(),
];
const serialOf = async (site: TestSite, node: string) => (await site.send('GET SIS', { node })).data.serial;

describe('choosing nodes', () => {
  const nodes = ['56FR', '1234', '8JYB'].map((serial, at) => ({ number: at + 1, serial, tag: null }));

  test.each([
    ['master, 3 1', ['8JYB', '56FR', undefined]],
    ['1-2,1234, 8jyb', ['56FR', '1234', '8JYB']],
    ['all', ['56FR', '1234', '8JYB', undefined]],
  ])('%s', (text, serials) => expect(chooseNodes(text, nodes).map(({ node }) => node)).toEqual(serials));

  test.each(['4', '2-4', '3-1', 'XXXX', ' , '])('%j is refused', (text) => {
    expect(() => chooseNodes(text, nodes)).toThrow(/no node/i);
  });
});

describe('a whole site', () => {
  const values = { nodes: 'master, 1-3', route: 'deploy' };

  test('is uploaded to once, and installed node by node with the master last', async () => {
    const site = await TestSite.open();
    await site.run('site', { values, decision: 'validate' });
    expect(await versionsOf(site)).toEqual(['2.5.7', '2.5.7', '2.5.7', '2.5.7']);
    expect(site.sent.match(/firmware upload|PKG DEPLOY(?= Cmn)|(FMW|PKG|firmware) install(?= Cmn)/gi)).toEqual([
      'firmware upload',
      ...Array(3).fill('PKG DEPLOY'),
      ...Array(3).fill('PKG INSTALL'),
      'firmware install',
    ]);
    const deployments = site.job.steps.filter(({ label }) => label.startsWith('Deploy'));
    expect(deployments.map(({ progress }) => progress.done)).toEqual([8, 8, 8]);
    expect(site.job.output.filter((line) => line.includes('FWU: Common'))).toHaveLength(4);
    expect(await site.reply('GET FMW FALLBACK LIST', '2')).toBe('');
    const backups = await site.call(settingsApi.backups, site.on);
    expect(backups.map(({ unit, before }) => `${unit.slice(-5, -1)} ${before}`).sort()).toEqual(
      ['4JF3', '56FR', '624Q', '624T'].map((serial) => `${serial} upgrade`),
    );
  });

  test('offers every node to tick, and the master last', async () => {
    const { actions } = (await TestSite.open()).site;
    const { picks } = actions.find(({ id }) => id === 'firmware.site').params[0].type;
    expect(picks.map(({ value }) => value)).toEqual(['56FR', '624T', '624Q', 'master']);
  });

  test.each([
    ['requirements', /requirements are not met/],
    ['space', /not enough space/],
  ])('stops at the first node that fails: %s', async (mishap, reason) => {
    const site = await TestSite.open();
    site.control('upgrade', { mishap, node: '2' });
    const { message } = await site.fails('site', { values });
    expect(message).toMatch(reason);
    expect(message).toMatch(/Upgraded: [^,]+\. Not started: [^,]+, the master\.$/);
    expect(await versionsOf(site)).toEqual(['2.5.7', '2.5.6', '2.5.6', '2.5.6']);
  });

  test('installs nowhere when one deployment fails', async () => {
    const site = await TestSite.open();
    site.control('upgrade', { mishap: 'deploy', node: '3' });
    expect((await site.fails('site', { values })).message).toMatch(/deployment to .* failed. No reply from node/);
    expect(site.sent).not.toMatch(/install Cmn/i);
  });

  test('uploads nothing when a chosen node is out of reach', async () => {
    const site = await TestSite.open();
    site.control('fibre', { state: 'cut', node: '2' });
    expect((await site.fails('site', { values })).message).toMatch(/No reply from node/);
    expect(site.sent).not.toContain('upload');
  });

  test('Cancel aborts the deployment on the master', async () => {
    const site = await TestSite.open();
    await site.fails('site', { values, bytes: 400_000, when: [atStep(/^Deploy/, 20), (cancel) => cancel()] });
    expect(await site.reply('GET PKG DEPLOY STATUS 1')).toMatch(/^1 .*aborted/);
  });
});

describe('after a site upgrade that failed in part', () => {
  const values = { nodes: 'all', route: 'deploy' };
  const tableOf = (site: TestSite) =>
    site.site.tables
      .find(({ id }) => id === 'siteUpgrade')
      .rows.map(({ tone, cells }) => [tone, cells.version?.slice(0, 5), cells.stage, cells.outcome.split('.')[0]]);
  const offered = (site: TestSite) =>
    site.site.actions.flatMap(({ panel, label, unavailable }) =>
      panel === 'firmware/site' && !unavailable ? label : [],
    );
  const INSTALLED = ['good', '2.5.7', 'Installed', 'Verified'];
  const VALIDATED = ['good', '2.5.7', 'Validated', 'Verified'];
  const REFUSED = ['bad', '2.5.6', 'Installing', 'Refused'];

  test('each unit has its true outcome, and the rest can be continued, validated and retried', async () => {
    const site = await TestSite.open();
    site.control('upgrade', { mishap: 'requirements', node: '2' });
    await site.fails('site', { values });
    const waiting = [undefined, '2.5.6', 'Has the file', 'Not installed yet'];
    expect(tableOf(site)).toEqual([INSTALLED, REFUSED, waiting, waiting]);
    expect(site.job.steps.filter(({ label }) => /^Install/.test(label)).map(({ state }) => state)).toEqual([
      'done',
      'failed',
    ]);
    expect(offered(site)).toEqual(['Continue', 'Retry failed', 'Validate all']);

    expect((await site.run('continueSite')).message).toMatch(/Not upgraded: .*624T\)\.$/);
    expect(site.asked.findLast(({ kind }) => kind === 'confirm').consequence).toMatch(/after their failure: .*624T/);
    expect(site.sent.match(/firmware upload|PKG DEPLOY(?= Cmn)/g), 'nothing is sent twice').toHaveLength(4);
    await site.survey();
    expect((await site.run('validateAll')).message).toBe('Validated: 3 of 3 units.');
    expect(tableOf(site)).toEqual([VALIDATED, REFUSED, VALIDATED, VALIDATED]);
    expect(site.sent.match(/FMW VALIDATE/g)).toHaveLength(3);
    expect(offered(site)).toEqual(['Retry failed']);

    await site.run('retryFailed');
    expect(tableOf(site)).toEqual([VALIDATED, INSTALLED, VALIDATED, VALIDATED]);
    expect(await versionsOf(site)).toEqual(['2.5.7', '2.5.7', '2.5.7', '2.5.7']);
    expect(site.asked.filter(({ kind }) => kind === 'file')).toHaveLength(1);
    await site.run('fallBackNode', { subject: '624T' });
    expect(tableOf(site)[1]).toEqual(['warning', '2.5.6', 'Fell back', 'Runs its previous firmware']);
  });

  test('an installation that was lost sight of is not verified until its version is read, and is not repeated', async () => {
    const site = await TestSite.open();
    await site.fails('site', {
      values: { ...values, nodes: '1-2' },
      when: [atStep(/^Wait for/), (cancel) => cancel()],
    });
    expect(tableOf(site)[0]).toEqual(['warning', undefined, 'Installing', 'Not verified']);
    await site.clock.until(() => tableOf(site)[0][0] === 'good');
    await site.run('continueSite');
    expect(tableOf(site)).toEqual([INSTALLED, INSTALLED]);
    expect(site.sent.match(/PKG INSTALL(?= Cmn)/g)).toHaveLength(2);
  });

  test('Validate all goes on past a node that is out of reach, and says so', async () => {
    const site = await TestSite.open();
    await site.run('site', { values: { ...values, nodes: '1-2' } });
    site.control('fibre', { state: 'cut', node: '1' });
    expect((await site.fails('validateAll')).message).toMatch(/^Validated: 1 of 2 units\. .*56FR.*No reply/);
    expect(tableOf(site).map(([tone]) => tone)).toEqual(['bad', 'good']);
  });

  test('with no table, Validate all finds the units that can fall back', async () => {
    const site = await TestSite.open();
    await site.run('upgrade');
    await site.survey();
    expect(await site.run('validateAll')).toMatchObject({ outcome: 'verified', message: 'Validated: 1 of 1 unit.' });
    expect(await site.reply('GET FMW FALLBACK LIST')).toBe('');
  });

  test('a node’s new version stands in the site at once, before its master’s list is read again', async () => {
    const site = await TestSite.open('axell', { watch: false });
    await site.run('site', { values: { ...values, nodes: '1' } });
    expect(site.site.firmware).toContainEqual(expect.objectContaining({ node: '56FR', version: '2.5.7' }));
  });

  test('a standby node is no failure, and is sent nothing', async () => {
    const site = await TestSite.open('axell', { nodes: 12 });
    const { outcome, message } = await site.run('site', { values: { ...values, nodes: '1,12' } });
    expect({ outcome, message }).toMatchObject({ outcome: 'verified', message: expect.stringContaining('On standby') });
    expect(tableOf(site)).toEqual([INSTALLED, [undefined, '', 'On standby', 'Left to its own master']]);
    expect(offered(site)).toEqual(['Validate all']);
  });
});

describe('through ACCESS NODE', () => {
  async function expectAtMaster(site: TestSite) {
    expect(await site.reply('GET MDL')).toBe('OMU-M');
    expect(await site.reply('GET MDL', '2')).toBe('BSF424-S');
  }

  test('each node gets the file and a logout, and the master gets neither', async () => {
    const site = await TestSite.open();
    await site.run('site', { values: { nodes: '2 3', route: 'direct' } });
    expect(await versionsOf(site)).toEqual(['2.5.6', '2.5.7', '2.5.7', '2.5.6']);
    expect(site.sent.match(/ACCESS NODE|firmware upload|exit\r/g).join()).toBe(
      Array(2).fill('ACCESS NODE,firmware upload,exit\r').join(),
    );
    expect(await site.reply('GET FMW LIST COUNT')).toBe('0');
    await site.run('fallBackNode', { subject: await serialOf(site, '2') });
    expect(await site.common('2')).toBe('2.5.6');
  });

  test('a refused upload and a cancel both end with a logout', async () => {
    const site = await TestSite.open('axell', { cable: { baud: 115200 } });
    const subject = await serialOf(site, '2');
    expect(await site.fails('node', { subject, when: [atStep(/^Upload/, 5000), (cancel) => cancel()] })).toMatchObject({
      kind: 'cancelled',
    });
    await expectAtMaster(site);
    site.control('upgrade', { mishap: 'full', node: '2' });
    expect((await site.fails('node', { subject })).message).toMatch(/Not enough space/);
    await expectAtMaster(site);
  });

  test('a cable that is pulled and put back still ends with a logout', async () => {
    const site = await TestSite.open('axell', { cable: { baud: 115200 } });
    const pull = () => {
      site.unplug();
      site.clock.after(10_000, () => site.plug());
    };
    const subject = await serialOf(site, '2');
    expect(await site.fails('node', { subject, when: [atStep(/^Upload/, 5000), pull] })).toMatchObject({
      kind: 'disconnected',
    });
    await expectAtMaster(site);
  });

  test('a wrong password is given once, and the master is reached again', async () => {
    const site = await TestSite.open();
    const problem = await site.fails('node', { subject: await serialOf(site, '2'), password: 'wrong' });
    expect(problem.kind).toBe('login-refused');
    expect(site.sent.split('wrong\r')).toHaveLength(2);
    expect(site.banner).toMatch(/may still be in direct access/);
    await site.clock.until(() => site.banner === '');
    await expectAtMaster(site);
  });

  test('a node that was left in direct access is freed by pausing its bus', async () => {
    const site = await TestSite.open('axell', { cable: { baud: 115200 } });
    const loseTheMaster = () => {
      site.unplug();
      site.control('logout');
      site.plug();
    };
    await site.fails('node', { subject: await serialOf(site, '2'), when: [atStep(/^Upload/, 5000), loseTheMaster] });
    expect(site.site.banners).toMatchObject([{ id: 'stranded', action: 'firmware.pauseBus' }]);
    await site.call(connectionApi.logIn, { ...site.on, user: 'axell', password: 'axell' });
    expect(site.status.stance.kind).not.toBe('away');
    await site.clock.advance(60_000);
    expect(await site.reply('GET MDL', '2')).toMatch(/No reply/);
    expect((await site.run('pauseBus', { values: { bus: '0' } })).message).toMatch(/answers the master again/);
    expect(site.sent).toContain('BUSPAUSE 0 360\r');
    await expectAtMaster(site);
  });
});
