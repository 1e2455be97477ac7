import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Page } from '@playwright/test';
import { audit } from '../support/axe';
import { saved } from '../support/saved';
import { connect, expect, test } from '../support/window';

async function unit(window: Page): Promise<{ target: string; heard: string; socket: Socket }> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const target = `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const accepted = once(server, 'connection');
  await window.getByRole('button', { name: 'New connection' }).click();
  await connect(window, target, 'terminal');
  const [socket] = (await accepted) as [Socket];
  server.close();
  const far = { target, heard: '', socket };
  socket.on('error', () => {});
  socket.on('data', (bytes) => {
    far.heard += bytes;
  });
  await window.locator('.xterm').filter({ visible: true }).waitFor();
  return far;
}

async function choose(window: Page, menu: string, item: string): Promise<void> {
  await window.getByRole('button', { name: menu, exact: true }).last().click();
  await window.getByRole('menu').getByText(item).click();
}

test('two connections are watched, shown side by side, and typed to at once until one asks for a password', async ({
  window,
}) => {
  const [north, south] = [await unit(window), await unit(window)];
  south.socket.write('漢字 ERROR, 0 errors\r\nGi0/1 is up\r\nWarning: fan 2\r\nsouth# ');
  const marks = window.locator('.terminal-marks > i').filter({ visible: true });
  await expect(marks).toHaveCount(3);
  await expect(marks.first()).toHaveCSS('grid-area', '1 / 6 / auto / 11');

  await choose(window, 'Terminal menu', 'Tell me when text appears…');
  await window.getByRole('dialog').getByLabel('Text').fill('sync lost');
  await window.getByRole('button', { name: 'Watch for it' }).click();
  await expect(window.getByRole('dialog')).toBeHidden();
  north.socket.write('E1 SYNC LOST on port 2\r\nnorth# ');
  await expect(window.getByRole('status').filter({ hasText: `Seen on ${north.target}` })).toContainText('on port 2');

  await choose(window, 'Connection', `Show beside ${north.target}`);
  const screens = window.locator('.xterm').filter({ visible: true });
  await expect(screens).toHaveCount(2);
  await choose(window, 'Connection', 'Type to several at once…');
  await window.getByRole('button', { name: 'Type to all 2' }).click();
  const strip = window.getByRole('region', { name: 'Typing to several' });
  await expect(strip).toContainText('Typing to 2 connections at once');
  await screens.last().click();
  await window.keyboard.type('en\n');
  await expect.poll(() => [north.heard, south.heard]).toEqual(['en\r', 'en\r']);
  await audit(window, 'Side by side');

  north.socket.write('\r\nPassword: ');
  await expect(strip).toContainText(`Paused: ${north.target} asks for a password`);
  await screens.first().click();
  await window.keyboard.type('Tr0mso!\n');
  await expect.poll(() => north.heard).toBe('en\rTr0mso!\r');
  await strip.getByRole('button', { name: 'Stop' }).click();
  await expect(strip).toBeHidden();
  // The tab that is chosen gets the keys, though both stay in sight.
  await window.getByRole('navigation').getByTitle(south.target, { exact: true }).click();
  await window.keyboard.type('x');
  await expect.poll(() => south.heard).toBe('en\rx');
  await choose(window, 'Terminal menu', 'Highlighting');
  await expect(marks).toHaveCount(0);
});

test('a registry export is previewed, imported into a group, found and exported', async ({ window }) => {
  const session = (name: string, ...lines: string[]): string =>
    [`[HKEY_CURRENT_USER\\Software\\SimonTatham\\PuTTY\\Sessions\\${name}]`, ...lines, ''].join('\r\n');
  const exits = [1, 2, 3, 4, 5, 6].map((exit) =>
    session(`Exit%20${exit}`, `"HostName"="10.0.0.${exit}"`, `"AgentFwd"=dword:0000000${exit % 2}`),
  );
  const text = `\ufeffWindows Registry Editor Version 5.00\r\n${exits.join('')}${session('Vax', '"Protocol"="rlogin"')}`;
  await window.getByText('More settings').click();
  await window.getByRole('button', { name: /^Import from PuTTY/ }).click();
  const dialog = window.getByRole('dialog');
  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), dialog.getByText('Choose a file…').click()]);
  await chooser.setFiles({ name: 'putty.reg', mimeType: 'text/plain', buffer: Buffer.from(text, 'utf16le') });
  await expect(dialog).toContainText('Craftport has no rlogin link.');
  await dialog.getByLabel('Group').fill('Line 1');
  await audit(window, 'Import', 'dialog');
  await dialog.getByRole('button', { name: 'Import 6 sessions' }).click();

  const list = window.getByRole('region', { name: 'Saved profiles' });
  await list.getByLabel('Find a profile').fill('line 0.0.4');
  await expect(list.locator('.tile').filter({ visible: true })).toHaveText([/Exit 4/]);
  await window.getByRole('button', { name: 'Profiles menu' }).click();
  const bytes = readFileSync(await saved(window, window.getByText('Export 1 profile for the team…')), 'utf8');
  expect(JSON.parse(bytes).profiles).toMatchObject([{ name: 'Exit 4', group: 'Line 1', target: 'ssh://10.0.0.4' }]);
});
