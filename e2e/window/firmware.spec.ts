import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { findProgram } from '../../build/programs.mjs';
import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

const BYTES = Buffer.from(Array.from({ length: 12_000 }, (_, at) => at * 7));

/** `open` is what makes the system's chooser appear. */
async function choose(window: Page, name: string, open: () => Promise<unknown>): Promise<void> {
  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), open()]);
  await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: BYTES });
}

async function answer(window: Page, question: RegExp, password: string): Promise<void> {
  const dialog = window.getByRole('dialog', { name: question });
  await dialog.getByLabel('Password', { exact: true }).fill(password);
  await dialog.getByRole('button', { name: 'Continue' }).click();
}

test('an upgrade shows its steps, and a rejected file the controller’s reason', async ({ window }) => {
  await connect(window, 'sim:axell-repeater?log=0');
  await window.getByRole('tab', { name: 'Firmware' }).click();
  await choose(window, 'Cmn144-150.arf2', () => window.getByRole('button', { name: /^Upgrade…?$/ }).click());
  await window
    .getByRole('dialog', { name: 'Install Cmn144-150.arf2?' })
    .getByRole('button', { name: 'Install' })
    .click();
  await answer(window, /^Sysadmin password/, 'sysadmin');
  await answer(window, /^Password of axell/, 'axell');
  await expect(window.getByText(/12.0 kB of 12.0 kB.*0 resends/)).toBeVisible({ timeout: 30_000 });
  await expect(window.getByText(/nothing was installed.*Common firmware requirements are not met/)).toBeVisible();
  await expect(window.getByRole('cell', { name: 'Cmn144-150.arf2' })).toBeVisible();
});

test('the units of a site are ticked off, and named with the master last', async ({ window }) => {
  await connect(window, 'sim:axell?log=0&nodes=2&lively=no');
  await window.getByRole('tab', { name: 'Firmware' }).click();
  await expect(window.getByRole('cell', { name: 'Platform 1' })).toBeVisible();
  await window.getByRole('button', { name: 'Upgrade the site…' }).click();
  const form = window.getByRole('dialog', { name: 'Upgrade the site' });
  await form.getByRole('button', { name: 'Select all' }).click();
  await form.getByRole('checkbox', { name: /Exit 7/ }).uncheck();
  await choose(window, 'Cmn256-257.arf2', () => form.getByRole('button', { name: 'Upgrade the site' }).click());
  await expect(window.getByText('installed on Platform 1 (624T), the master, in that order')).toBeVisible();
});

test('typing "firmware upload" opens the file chooser', async ({ window }) => {
  await connect(window, 'sim:axell-repeater?log=0');
  await expect.poll(() => terminalText(window)).toContain('AXELL WIRELESS>');
  await choose(window, 'Cmn256-257.arf2', () => typeInTerminal(window, 'firmware upload\n'));
  await expect.poll(() => terminalText(window), { timeout: 30_000 }).toContain('Received Cmn256-257.arf2');
});

test('in a shell, rz opens the chooser and what sz sends is kept', async ({ window, home }) => {
  test.skip(!findProgram('rz') || !findProgram('socat'), 'needs lrzsz and socat');
  const port = join(home, 'tty');
  const shell = spawn('socat', [`PTY,link=${port},rawer`, 'EXEC:sh -i,pty,stderr,setsid,ctty,sane'], {
    cwd: home,
    env: { PATH: process.env.PATH, PS1: 'ready> ' },
  });
  try {
    await expect.poll(() => existsSync(port)).toBe(true);
    await connect(window, port, 'terminal');
    await choose(window, 'up.bin', () => typeInTerminal(window, 'rz -b\n'));
    await expect(window.getByText('Sent up.bin')).toBeVisible();
    expect(readFileSync(join(home, 'up.bin'))).toEqual(BYTES);

    writeFileSync(join(home, 'down.bin'), BYTES);
    await expect.poll(() => terminalText(window)).toMatch(/ready> *\s*$/);
    await typeInTerminal(window, 'sz -b down.bin\n');
    const kept = (await window.getByText(/^Kept as /).innerText()).replace('Kept as ', '');
    expect(kept).toContain(join(home, 'downloads', 'Craftport'));
    expect(readFileSync(kept)).toEqual(BYTES);
  } finally {
    shell.kill();
  }
});
