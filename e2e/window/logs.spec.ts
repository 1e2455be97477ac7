import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { audit } from '../support/axe';
import { answer } from '../support/panels';
import { expect, test } from '../support/window';

async function choose(
  window: Page,
  open: Promise<void>,
  files: string | { name: string; text: string },
): Promise<void> {
  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), open]);
  if (typeof files === 'string') return chooser.setFiles(files);
  return chooser.setFiles({ name: files.name, mimeType: 'text/plain', buffer: Buffer.from(files.text) });
}

const openLog = (window: Page): Promise<void> => window.getByRole('button', { name: /^Open a terminal log/ }).click();

test('a log of minicom opens as exchanges and panels, which follow the slider', async ({ window }) => {
  await choose(window, openLog(window), join(import.meta.dirname, '../cli/logs/minicom-axell.txt'));
  await expect(window.getByRole('heading', { name: 'minicom-axell.txt · Axell repeater' })).toBeVisible();
  await expect(window.getByRole('region', { name: 'Record', exact: true })).toContainText('GET SWV');
  const panels = window.getByRole('region', { name: 'Recorded panels' });
  await expect(panels).toContainText(/Name TAG\s*Tunnel North/);
  await expect(panels).toContainText('2.5.6');
  await audit(window, 'A terminal log');
  await window.getByRole('slider').press('Home');
  await expect(panels).not.toContainText('Tunnel North');
});

test('a file that is no log says so, and a modem’s log can be read as a chosen family', async ({ window }) => {
  await choose(window, openLog(window), { name: 'notes.txt', text: 'Bring the long ladder.\n' });
  await expect(window.getByRole('alert')).toContainText('notes.txt is not a terminal log');

  await window.getByRole('button', { name: /^Find an action/ }).click();
  const text = 'AT+CGMI\r\n<b>Acme</b>\r\nOK\r\nAT+CSQ\r\n+CSQ: 15,99\r\nOK\r\n';
  await choose(window, window.getByRole('option', { name: /of a chosen device/ }).click(), { name: 'putty.log', text });
  await answer(window, 'Open', { Device: 'ublox' });
  await expect(window.getByRole('heading', { name: 'putty.log · u-blox module' })).toBeVisible();
  const panels = window.getByRole('region', { name: 'Recorded panels' });
  await expect(panels).toContainText('<b>Acme</b>');
  await panels.getByRole('tab', { name: 'Signal' }).click();
  await expect(panels).toContainText('-83');
});
