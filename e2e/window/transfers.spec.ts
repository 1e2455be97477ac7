import { execFile, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import { findProgram } from '../../build/programs.mjs';
import { audit } from '../support/axe';
import { answer } from '../support/panels';
import { connect, expect, test, typeInTerminal } from '../support/window';

const FILE = { name: 'boot.bin', mimeType: 'application/octet-stream', buffer: Buffer.from('boot'.repeat(700)) };

async function choose(window: Page, button: string): Promise<void> {
  const pressing = window.getByRole('dialog').getByRole('button', { name: button }).click();
  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), pressing]);
  await chooser.setFiles(FILE);
}

test('a waiting YMODEM receiver is offered a file', async ({ window, home }) => {
  test.skip(!findProgram('rz') || !findProgram('socat'), 'needs lrzsz and socat');
  const port = join(home, 'tty');
  const shell = spawn('socat', [`PTY,link=${port},rawer`, 'EXEC:sh -i,pty,stderr,setsid,ctty,sane'], {
    cwd: home,
    env: { PATH: process.env.PATH, PS1: 'ready> ' },
  });
  try {
    await expect.poll(() => existsSync(port)).toBe(true);
    await connect(window, port, 'terminal');
    await typeInTerminal(window, 'rb\n');
    const offer = window.getByText('waiting to receive a file by YMODEM');
    await expect(offer).toBeVisible();
    await window.getByRole('button', { name: 'Send a file…' }).click();
    await audit(window, 'Sending a file');
    await choose(window, 'Choose a file…');
    await expect(window.getByText(/Sent boot.bin .*CRC-32/)).toBeVisible({ timeout: 30_000 });
    expect(readFileSync(join(home, FILE.name))).toEqual(FILE.buffer);
    await expect(offer).toBeHidden();
  } finally {
    shell.kill();
  }
});

test('TFTP serves a chosen file until it is stopped, and says who took it', async ({ window }) => {
  test.skip(!findProgram('curl'), 'needs curl');
  await window
    .getByRole('banner')
    .getByRole('button', { name: /^Search/ })
    .click();
  await window.getByRole('option', { name: /^Serve files by TFTP/ }).click();
  await choose(window, 'Choose files…');
  await audit(window, 'Serving by TFTP');
  await answer(window, 'Serve', { 'This laptop’s address': '127.0.0.1', Port: '0' });
  const address = /127\.0\.0\.1:\d+/.exec(await window.getByText(/^Listening on/).innerText())?.[0];
  const { stdout } = await promisify(execFile)('curl', ['-s', '--noproxy', '*', `tftp://${address}/boot.bin`]);
  expect(stdout).toBe(FILE.buffer.toString());
  await expect(window.getByRole('log', { name: 'Output' })).toContainText('127.0.0.1 took boot.bin');
  await window.getByRole('button', { name: 'Stop' }).click();
  await expect(window.getByText('1 complete, 0 failed')).toBeVisible();
});
