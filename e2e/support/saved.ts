import type { Locator, Page } from '@playwright/test';
import { expect } from './window';

/** Presses what saves a file, and answers with the path that the window then names. */
export async function saved(window: Page, button: Locator): Promise<string> {
  await button.click();
  const notice = window.getByRole('status').filter({ hasText: /^Saved as / });
  const path = (await notice.getByText(/^Saved as /).innerText()).replace('Saved as ', '');
  await notice.getByRole('button', { name: 'Dismiss' }).click();
  await expect(notice).toHaveCount(0);
  return path;
}
