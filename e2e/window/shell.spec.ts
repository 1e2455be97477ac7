import { join } from 'node:path';
import { answer, commandBar, openSimulator, showPanel } from '../support/panels';
import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

test('tabs keep their own connections, and a reload loses none of them, nor scrollback or theme', async ({
  window,
}) => {
  const tabs = window.getByRole('navigation', { name: 'Connections' });
  await openSimulator(window, '3gpp');
  await typeInTerminal(window, 'AT+CGSN\n');
  await expect.poll(() => terminalText(window)).toContain('490154203237518');
  await openSimulator(window, 'axell');
  await typeInTerminal(window, 'GET RID\n');
  await expect.poll(() => terminalText(window)).toContain('01-01-0334');
  await showPanel(window, 'Nodes', 'Table');
  await window.getByRole('button', { name: 'Use the dark theme' }).click();
  await typeInTerminal(window, 'GET M');
  await expect.poll(() => terminalText(window)).toContain('> GET M');
  const before = await terminalText(window);
  expect(before).not.toContain('CGSN');

  await window.reload();
  await expect(window.getByRole('grid', { name: 'Nodes' })).toBeVisible();
  await expect(window.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect.poll(() => terminalText(window)).toBe(before);
  await typeInTerminal(window, 'DL\n');
  await expect(commandBar(window).note).toContainText('OMU-M');

  await tabs.getByRole('button', { name: /^Close OMU-M/ }).click();
  await expect(tabs.getByRole('button', { name: /^Close/ })).toHaveCount(1);
  await expect.poll(() => terminalText(window)).toContain('490154203237518');
});

test('a missing port is explained, and a profile is saved, opened and deleted', async ({ window, home }) => {
  await connect(window, join(home, 'unplugged'));
  await expect(window.getByRole('alert')).toContainText('There is no port');
  await window.getByRole('button', { name: 'Change the settings' }).click();
  await expect(window.getByLabel('Port or network address')).toHaveValue(join(home, 'unplugged'));

  await window.getByLabel('Port or network address').fill('sim:cross');
  await window.getByRole('button', { name: 'Save as a profile' }).click();
  await answer(window, 'Save', { Name: 'Roof converter' });
  await expect(window.getByText('Saved "Roof converter".')).toBeVisible();
  await window.reload();
  await window.getByRole('button', { name: /^Roof converter/ }).click();
  await expect(window.getByText('2150 MHz')).toBeVisible();

  await window.getByRole('button', { name: 'New connection' }).click();
  await window.getByRole('button', { name: 'Delete Roof converter' }).click();
  await answer(window, 'Delete');
  await expect(window.getByRole('heading', { name: 'Saved profiles' })).toBeHidden();
});

test('the keyboard alone opens a site, reaches every area, and sends no shortcut to the device', async ({ window }) => {
  const { keyboard } = window;
  await expect(window.getByRole('button', { name: 'Open the demo site' })).toBeVisible();
  await keyboard.press('F6');
  await keyboard.press('Enter');
  await expect(window.getByRole('tab', { name: /^Nodes 13/ })).toBeVisible();
  await expect(window.locator('.xterm textarea')).toBeFocused();
  await commandBar(window).input.waitFor();
  await keyboard.press('F6');
  await expect(commandBar(window).input).toBeFocused();

  await keyboard.press('Alt+0');
  await expect(window.locator('.xterm textarea')).toBeFocused();
  await keyboard.press('Alt+3');
  await expect(window.getByRole('tab', { name: /^Nodes/ })).toBeFocused();
  await expect(window.getByRole('radio', { name: 'Drawing' })).toBeVisible();
  for (const key of ['Tab', 'ArrowRight']) await keyboard.press(key);
  await expect(window.getByRole('radio', { name: 'Table' })).toBeFocused();
  await keyboard.press('Space');
  await window.getByRole('grid', { name: 'Nodes' }).press('ArrowDown');
  await keyboard.press('ArrowDown');
  await expect(window.getByRole('region', { name: 'Node', exact: true })).toContainText('Exit 7');

  await keyboard.press('Shift+F1');
  await expect(window.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Command bar');
  await keyboard.press('Escape');
  await keyboard.press('F1');
  await expect(window.getByRole('combobox', { name: 'Search' })).toBeFocused();
  await keyboard.type('port release');
  await expect(window.getByRole('dialog').getByRole('option', { selected: true })).toContainText('Release the port');
  await keyboard.press('Enter');
  await expect(window.getByText('The port is free for another program.')).toBeVisible();
  expect(await terminalText(window)).toMatch(/^\s*AXELL WIRELESS>\s*$/);
});

test('at 200% each half takes the whole window in turn', async ({ window }) => {
  await window.setViewportSize({ width: 683, height: 384 });
  await openSimulator(window, 'cross');
  const [panels, console] = ['Panels', 'Console'].map((name) => window.getByRole('region', { name, exact: true }));
  await expect(console).toBeHidden();
  expect(await panels.boundingBox()).toMatchObject({ x: 0, width: 683 });
  for (const bar of await window.locator('.workspace-head, .status-bar').all()) {
    expect(await bar.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
  }
  await window.keyboard.press('Alt+0');
  await expect(panels).toBeHidden();
  expect(await console.boundingBox()).toMatchObject({ x: 0, width: 683 });
});
