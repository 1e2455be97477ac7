// Rule 9, shown by searching every stored file for each secret that has crossed the line.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { settingsApi } from '#shared/api/settings';
import { visitsApi } from '#shared/api/visits';
import { type Rig, rig } from '../../testing/rig';
import { everythingStored } from '../../testing/stored-visit';

const SLOW_LINE = { cable: { baud: 115_200 } };

async function expectNoneStored(site: Rig, secrets: string[]): Promise<void> {
  await site.clock.advance(3000);
  const { files, visits, about } = site.console;
  const report = await site.call(visitsApi.report, { visit: visits.of(site.connection.id)?.id ?? '' });
  const stored = { ...(await everythingStored(about.home)), report: readFileSync(files.pathOf(report), 'utf8') };
  const keys = Object.entries(stored).find(([name]) => name.endsWith(' tx'))?.[1];
  expect(keys, 'every key is in the capture, masked or not').toHaveLength(site.sent.length);
  for (const secret of secrets) {
    expect(site.sent, 'it was used').toContain(secret);
    // Half a secret gives much of it away.
    const halves = secret.length < 12 ? [secret] : [secret.slice(0, 6), secret.slice(-6)];
    const holders = Object.entries(stored).filter(([, text]) => halves.some((half) => text.includes(half)));
    expect
      .soft(
        holders.map(([name]) => name.replace(about.home, '')),
        secret,
      )
      .toEqual([]);
  }
}

const apply = async (site: Rig, id: string, values: Record<string, string>): Promise<unknown> =>
  site.finish(await site.call(settingsApi.apply, { ...site.on, edits: [{ id, values }] }));

const WAYS: Record<string, (site: Rig, ...lines: string[]) => Promise<void>> = {
  'typed key by key': async (site, ...lines) => {
    for (const key of lines.map((line) => `${line}\r`).join('')) await site.type(key, key === '\r' ? 2500 : 15);
  },
  'pasted a line at a time': async (site, ...lines) => {
    for (const line of lines) await site.type(`${line}\r`, 2500);
  },
  'pasted all at once': (site, ...lines) => site.type(lines.map((line) => `${line}\r`).join(''), 6000),
};

describe.each(Object.entries(WAYS))('%s', (_way, enter) => {
  test("a repeater's login, sysadmin, PIN and APN passwords", async () => {
    const site = await rig('axell', { ...SLOW_LINE, loggedIn: false, watch: false });
    await enter(site, 'axell', 'Mistyped-Qz7wx');
    await enter(site, 'axell', 'axell');
    await enter(site, 'ACT PASSWORD', 'axell', 'Kestrel-Vb4ym', 'Kestrel-Vb4ym');
    await enter(site, 'LOGOUT');
    await enter(site, 'axell', 'Kestrel-Vb4ym');
    await enter(site, 'SET PIN 73915628', 'SET GPR ASC Heron#Jx82kd');
    await enter(site, 'SYSADMIN', 'Osprey+Wq31zf');
    expect(site.status.stance.kind).toBe('idle');
    await expectNoneStored(site, ['Mistyped-Qz7wx', 'Kestrel-Vb4ym', '73915628', 'Heron#Jx82kd', 'Osprey+Wq31zf']);
  });

  test("a modem's PIN and APN password", async () => {
    const site = await rig('3gpp', SLOW_LINE);
    await site.clock.advance(3000);
    await enter(site, 'AT+CPIN="73915628"', 'AT+CGAUTH=1,1,"me","Heron#Jx82kd"');
    await expectNoneStored(site, ['73915628', 'Heron#Jx82kd']);
  });

  test("a mesh's key", async () => {
    const site = await rig('mesh', SLOW_LINE);
    await site.clock.advance(3000);
    await enter(site, 'AT^DAPI="C0FFEE5EC2E7"', 'AT^DAPI?');
    await expectNoneStored(site, ['C0FFEE5EC2E7']);
  });
});

describe('through forms', () => {
  test("a repeater's login, useradmin, sysadmin, PIN and APN passwords", async () => {
    const site = await rig('axell', SLOW_LINE);
    await site.survey('settings/users');
    const values = { user: 'tech02', password: 'Kestrel-Vb4ym', again: 'Kestrel-Vb4ym', access: 'write' };
    const addUser = site.site.actions.find(({ label }) => label === 'Add a user')?.id ?? '';
    await site.act(addUser, { values, answer: () => 'useradmin' });
    await site.act(addUser, { values, answer: () => 'Mistyped-Qz7wx' }).catch(() => {});
    await apply(site, 'GPR ASC', { password: 'Heron#Jx82kd' });
    await site.send('SET PIN 73915628');
    await site.send('GET PIN');
    await site.send('SYSADMIN', { adminPassword: 'Osprey+Wq31zf' });
    await site.finish(await site.call(settingsApi.backUp, site.on));
    await site.type('LOGOUT\r', 3000);
    await site.call(connectionApi.logIn, { ...site.on, user: 'tech02', password: 'Kestrel-Vb4ym' });
    await expectNoneStored(site, ['Mistyped-Qz7wx', 'Kestrel-Vb4ym', '73915628', 'Heron#Jx82kd', 'Osprey+Wq31zf']);
  });

  test("a modem's PIN and APN password", async () => {
    const site = await rig('3gpp', SLOW_LINE);
    await site.survey();
    const login = { protocol: '1', user: 'me', password: 'Heron#Jx82kd' };
    await site.act('setApn', { values: { cid: '1', type: 'IP', apn: 'internet', ...login } });
    await site.send('AT+CGAUTH?');
    site.control('lock-sim');
    await site.survey();
    await site.act('enterPin', { values: { pin: '73915628' } }).catch(() => {});
    await expectNoneStored(site, ['73915628', 'Heron#Jx82kd']);
  });

  test("a mesh's key", async () => {
    const site = await rig('mesh', SLOW_LINE);
    await apply(site, 'key', { key: 'C0FFEE5EC2E7' });
    await site.finish(await site.call(settingsApi.backUp, site.on));
    await expectNoneStored(site, ['C0FFEE5EC2E7']);
  });
});
