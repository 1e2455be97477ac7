import { sendTrap } from '../../src-main/devices/axell/simulator/traps';
import { answer, showPanel } from '../support/panels';
import { connect, expect, test } from '../support/window';

test('a repeater is dialled, sends a trap to the laptop, and is hung up on', async ({ window }) => {
  await window.getByText('Dial-up and multiplexer').click();
  await window.getByLabel('Number to dial').fill('+44 7700 900334');
  await connect(window, 'sim:3gpp?nodes=1&log=0&lively=no');
  const status = window.getByRole('region', { name: 'Status' });
  await expect(status).toContainText(/Panels live.*Call to \+447700900334: \d+ s/, { timeout: 30_000 });

  const traps = await showPanel(window, 'Alarms', 'Traps');
  await traps.getByRole('button', { name: 'Send a trap here' }).click();
  await window.getByRole('dialog').getByLabel('This laptop’s address').selectOption('127.0.0.1');
  await answer(window, 'Send a trap here');
  await expect(window.getByRole('dialog')).toContainText('Destination 2 is free');
  await answer(window, 'Send a trap');
  await expect(window.getByText(/A trap came from 127\.0\.0\.1/).first()).toBeVisible({ timeout: 30_000 });

  await traps.getByLabel('Address', { exact: true }).selectOption('127.0.0.1');
  await traps.getByLabel('UDP port').fill('0');
  await traps.getByRole('button', { name: 'Listen' }).click();
  const port = (await traps.getByText('Listening on').innerText()).split(':')[1];
  sendTrap({ device: '', enabled: true, address: '127.0.0.1', port, community: 'public' }, '<b>Door open</b>');
  await traps.getByText('<b>Door open</b>').click();
  await expect(traps.getByRole('region', { name: 'Trap', exact: true })).toContainText('1.3.6.1.4.1.32473.1');

  await status.getByRole('button', { name: 'Hang up' }).click();
  await expect(status).toContainText('The call lasted');
  await expect(window.getByRole('button', { name: 'Dial again' })).toBeVisible();
});
