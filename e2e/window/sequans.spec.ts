import type { Page } from '@playwright/test';
import { connect, expect, test } from '../support/window';

/** Fills in an action's form, and confirms it. */
async function act(window: Page, label: string, values: Record<string, string>): Promise<void> {
  await window.getByRole('button', { name: `${label}…` }).click();
  const form = window.getByRole('dialog', { name: label });
  for (const [name, value] of Object.entries(values)) await form.getByLabel(name).first().fill(value);
  await form.getByRole('button', { name: label }).click();
  const confirmation = window.getByRole('dialog').filter({ hasText: /mobile (?:data|network)/ });
  await confirmation.getByRole('button', { name: label }).click();
}

test('a Monarch reaches a server, and is upgraded after one cancel', async ({ window }) => {
  await connect(window, 'sim:sequans?lively=no');
  await expect(window.getByText('34 °C')).toBeVisible();
  await act(window, 'Test the connection', { Host: 'example.com' });
  await expect(window.getByText(/example\.com can be reached.*status 200/).first()).toBeVisible();

  await window.getByRole('tab', { name: 'Firmware' }).click();
  await expect(window.getByText('LR5.1.1.0-41065')).toBeVisible();
  const image = { 'Firmware address': 'https://example.com/monarch.sfp' };
  await act(window, 'Upgrade', image);
  await expect(window.getByRole('progressbar', { name: 'Downloading' })).toBeVisible();
  await window.getByRole('button', { name: 'Cancel', exact: true }).click();
  await expect(window.getByText('Cancelled', { exact: true })).toBeVisible();

  await act(window, 'Upgrade', image);
  await expect(window.getByText(/Upgraded from .*41065 to .*41066/).first()).toBeVisible();
  await expect(window.getByText('LR5.1.1.0-41066', { exact: true })).toBeVisible();
});
