import { join } from 'node:path';
import { audit } from '../support/axe';
import { commandBar, openSimulator, showPanel } from '../support/panels';
import { connect, expect, test } from '../support/window';

const PANELS = '[data-region="panels"]';

test('axe finds nothing serious on the way in', async ({ window, home }) => {
  await expect(window.getByRole('button', { name: 'Open the demo site' })).toBeVisible();
  await window.getByText('More settings').click();
  await audit(window, 'Start');
  await connect(window, join(home, 'unplugged'));
  await window.getByRole('button', { name: 'Change the settings' }).waitFor();
  await audit(window, 'A missing port');
  await window.getByRole('button', { name: 'Change the settings' }).click();
  await connect(window, 'sim:axell?login=yes');
  await window.getByRole('form', { name: 'Log in' }).waitFor();
  await audit(window, 'Login');
  for (const key of ['F1', 'Shift+F1']) {
    await window.keyboard.press(key);
    await window.getByRole('dialog').waitFor();
    await audit(window, key, 'dialog');
    await window.keyboard.press('Escape');
  }
});

test("axe finds nothing serious in a repeater's panels", async ({ window }) => {
  await openSimulator(window, 'axell', 'lively=no&nodes=5&log=20');
  await window.getByRole('button', { name: /^Alarms \d open/ }).waitFor();
  await commandBar(window).input.fill('SET L');
  await audit(window, 'Overview and completion');
  const views = [
    ['Alarms', 'Open'],
    ['Alarms', 'Log'],
    ['Nodes', 'Drawing'],
    ['Nodes', 'Table'],
    ['Firmware'],
    ['Signal'],
  ];
  for (const [name, view] of views) {
    const panel = await showPanel(window, name, view);
    if (view === 'Log' || view === 'Table') await panel.getByRole('row').nth(2).click();
    await audit(window, `${name} ${view ?? ''}`, PANELS);
  }
  await window.getByRole('button', { name: 'Aim' }).click();
  await audit(window, 'Aiming', 'dialog');
});

test('axe finds nothing serious in the graph, the traffic and a command', async ({ window }) => {
  await openSimulator(window, 'mesh');
  await (await showPanel(window, 'Nodes')).getByRole('button', { name: /Control node/ }).click();
  await window.getByRole('tab', { name: 'Traffic' }).click();
  await window.getByRole('grid', { name: 'Traffic' }).press('End');
  await audit(window, 'Graph and traffic');
  const panel = await showPanel(window, 'Commands');
  await panel.getByRole('combobox', { name: 'Search the commands' }).fill('AT+CFUN');
  await panel.getByLabel('What to do').selectOption({ index: 1 });
  await audit(window, 'Commands', PANELS);
  await panel.getByRole('combobox', { name: 'Search the commands' }).fill('zzzz');
  await audit(window, 'No command', PANELS);
});
