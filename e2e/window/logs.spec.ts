import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { audit } from '../support/axe';
import { answer } from '../support/panels';
import { expect, test } from '../support/window';

async function openLog(window: Page): Promise<void> {
  await window.getByRole('button', { name: /^Open a terminal log/ }).click();
}

async function choose(window: Page, file: string | { name: string; mimeType: string; buffer: Buffer }): Promise<void> {
  await openLog(window);
  const button = window.getByRole('button', { name: 'Choose a file…' });
  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), button.click()]);
  await chooser.setFiles(file);
}

test('a log of minicom opens as exchanges and panels, which follow the slider', async ({ window }) => {
  await choose(window, join(import.meta.dirname, '../cli/logs/minicom-axell.txt'));
  await expect(window.getByRole('heading', { name: 'minicom-axell.txt · Axell repeater' })).toBeVisible();
  await expect(window.getByRole('region', { name: 'Record', exact: true })).toContainText('GET SWV');
  const panels = window.getByRole('region', { name: 'Recorded panels' });
  await expect(panels).toContainText(/Name TAG\s*Tunnel North/);
  await expect(panels).toContainText('2.5.6');
  await audit(window, 'A terminal log');
  await window.getByRole('slider').press('Home');
  await expect(panels).not.toContainText('Tunnel North');
});

test('a file that is no log says so, and a pasted trace can be read as a chosen family', async ({ window }) => {
  await choose(window, { name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('Bring the ladder.\n') });
  await expect(window.getByRole('alert')).toContainText('notes.txt is not a terminal log');

  await window
    .getByRole('banner')
    .getByRole('button', { name: /^Search/ })
    .click();
  await window.getByRole('option', { name: /^Open a terminal log/ }).click();
  await window
    .getByLabel('Paste it here')
    .fill('TX: AT+CGMI\nRX: <b>Acme</b>\nlow battery\nTX: AT+CSQ\nRX: +CSQ: 15,99');
  await audit(window, 'Opening a terminal log');
  await answer(window, 'Open', { Device: 'ublox' });
  await expect(window.getByText('1 line was not understood')).toBeVisible();
  await expect(window.getByRole('region', { name: 'Record', exact: true })).toContainText('line 3: low battery');
  await expect(window.getByRole('heading', { name: 'Pasted text · u-blox module' })).toBeVisible();
  const panels = window.getByRole('region', { name: 'Recorded panels' });
  await expect(panels).toContainText('<b>Acme</b>');
  await panels.getByRole('tab', { name: 'Signal' }).click();
  await expect(panels).toContainText('-83');
});
