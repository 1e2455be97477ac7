import { commandBar, openSimulator } from '../support/panels';
import { expect, terminalText, test } from '../support/window';

test('words lead to a panel, a setting, a command and the manual, and never to the device', async ({ window }) => {
  await openSimulator(window, 'axell', 'lively=no&log=2');
  const search = window.getByRole('dialog', { name: 'Search' });
  const found = (group: string) => search.getByRole('group', { name: group }).getByRole('option');
  const lookFor = async (words: string): Promise<void> => {
    await window.keyboard.press('F1');
    await search.getByRole('combobox').fill(words);
    await expect(search.getByRole('status')).toHaveText(/^What you type/);
  };

  const bar = commandBar(window);
  await bar.send('optical level');
  await found('Show').filter({ hasText: 'Signal' }).click();
  await expect(window.getByRole('tab', { name: 'Signal', selected: true })).toBeVisible();
  await expect(bar.note).toContainText('Not sent');

  await lookFor('gain');
  await found('Settings').filter({ hasText: 'Attenuation' }).first().click();
  await expect(window.locator('[data-setting] :focus')).toHaveAccessibleName(/link/);

  await lookFor('idle logout');
  await found('Commands').filter({ hasText: 'LMT' }).click();
  await expect(window.getByRole('heading', { name: 'LMT' })).toBeVisible();
  expect(await terminalText(window)).toMatch(/^\s*AXELL WIRELESS>\s*$/);

  await lookFor('how do I make a backup');
  await found('Help').first().click();
  await expect(window.getByRole('article')).toContainText(/backup/i);
  await window.getByRole('navigation', { name: 'Contents' }).getByRole('link').first().click();
  const title = window.getByRole('article').getByRole('heading', { level: 1 });
  const front = await title.innerText();
  await window.getByRole('article').getByRole('link').first().click();
  await expect(title).not.toHaveText(front);
  await window.getByRole('button', { name: 'Back', exact: true }).click();
  await expect(title).toHaveText(front);
});
