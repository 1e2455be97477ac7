import { readdirSync, readFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { startSshServer } from '#main/testing/ssh-server';
import { audit } from '../support/axe';
import { answer } from '../support/panels';
import { startSimulator } from '../support/processes';
import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

test('the form offers every link, with the settings that it has', async ({ window }) => {
  const form = window.getByRole('form', { name: 'Connection' });
  const address = form.getByLabel('Port or network address');
  await form.getByRole('radio', { name: 'Telnet' }).click();
  await window.keyboard.type('127.0.0.1:2001');
  await expect(address).toHaveValue('telnet://127.0.0.1:2001');
  for (const [link, target, bauds] of [
    ['RFC 2217', 'rfc2217', 1],
    ['Raw TCP', 'tcp', 0],
    ['SSH', 'ssh', 0],
  ] as const) {
    await form.getByRole('radio', { name: link }).click();
    await expect(address).toHaveValue(`${target}://127.0.0.1`);
    await expect(form.getByLabel('Baud rate')).toHaveCount(bauds);
  }
  await form.getByLabel('Remember the password').check();
  await form.getByLabel('Allow older algorithms').check();
  await audit(window, 'SSH settings', 'form');
  await form.getByRole('button', { name: 'Save as a profile…' }).click();
  await answer(window, 'Save', { Name: 'Rack' });
  await window.reload();
  await window.getByRole('button', { name: 'Edit Rack' }).click();
  await expect(
    form.getByRole('checkbox', { checked: true, name: /Remember the password|older algorithms/ }),
  ).toHaveCount(2);
});

test('SSH: trusting a host, a wrong password, a logout, and another unit on the same address', async ({
  window,
  home,
}) => {
  const simulator = await startSimulator(['axell?nodes=2&log=5&login=no', '--tcp', '0']);
  let logOut = (): void => {};
  const shell = (channel: Duplex): void => {
    const device = createConnection(Number(new URL(simulator.target).port), '127.0.0.1').on('error', () => {});
    channel.pipe(device).pipe(channel);
    logOut = () => void device.end();
  };
  let server = await startSshServer({ methods: ['password'], shell });
  const again = window.getByRole('button', { name: 'Try again' });
  const status = window.getByRole('region', { name: 'Status' });
  try {
    await connect(window, `ssh://avitec@127.0.0.1:${server.port}`);
    await expect(window.getByRole('dialog')).toContainText('SHA256:');
    await answer(window, 'Connect');
    await answer(window, 'Continue', { Password: 'wrong' });
    await expect(window.getByText('refused the password').first()).toBeVisible();
    await again.click();
    await answer(window, 'Continue', { Password: server.password });
    await expect(status).toContainText('Panels live');
    await typeInTerminal(window, 'GET RID\n');
    await expect.poll(() => terminalText(window)).toContain('01-01-0334');

    logOut();
    await expect(window.getByText('ended the session').first()).toBeVisible();
    expect(server.tries).toEqual(['wrong', server.password]);

    await server.close();
    server = await startSshServer({ methods: ['keyboard-interactive'], shell, port: server.port });
    await again.click();
    await expect(window.getByText('has a different host key').first()).toBeVisible();
    expect(server.tries).toEqual([]);
    await window.getByRole('button', { name: 'Forget the old key…' }).click();
    await answer(window, 'Forget');
    await answer(window, 'Connect');
    await answer(window, 'Continue', { Password: server.password });
    await expect(status).toContainText('Panels live');

    // On Windows, Electron holds the files of its own folder locked while it runs.
    const locked = (folder: string): boolean => process.platform === 'win32' && folder.startsWith(join(home, 'window'));
    const files = readdirSync(home, { recursive: true, withFileTypes: true }).filter(
      (entry) => entry.isFile() && !locked(entry.parentPath),
    );
    expect(files.map(({ name }) => name)).toContain('known-hosts.json');
    for (const { parentPath, name } of files)
      expect(readFileSync(join(parentPath, name), 'latin1'), name).not.toContain(server.password);
  } finally {
    await Promise.all([server.close(), simulator.process.stop()]);
  }
});
