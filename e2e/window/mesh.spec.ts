import { connect, expect, test } from '../support/window';

test('Connect finds a mesh radio, whose graph follows its nodes and whose transmission has a banner', async ({
  window,
  simulate,
}) => {
  const radio = await simulate('mesh?lively=no');
  await connect(window, radio.target);
  await window.getByRole('tab', { name: 'Nodes 8' }).click();
  const graph = window.getByRole('region', { name: 'Drawing of the network' });
  await expect(graph.getByRole('button', { name: '4020093 Control node' })).toBeVisible();
  await expect(graph.getByRole('button', { name: '40200A5 3 hops away' })).toBeVisible();

  await window.getByRole('tab', { name: 'Signal' }).click();
  await expect(window.getByRole('row', { name: /4020096 · Port 2 -\d+ dBm/ })).toBeVisible();

  await radio.control('leave node=4020096');
  await window.getByRole('tab', { name: 'Alarms' }).click();
  await expect(window.getByRole('list', { name: 'Open alarms' })).toContainText('4020096 has left the mesh');

  await radio.control('transmit');
  const stop = window.getByRole('button', { name: 'Stop transmitting' });
  await expect(window.getByText('Continuous transmission is on at 1450 MHz, 23 dBm.')).toBeVisible();
  await stop.click();
  await window.getByRole('dialog').getByRole('button', { name: 'Stop transmitting' }).click();
  await expect(window.getByText('Continuous transmission is on')).toHaveCount(0);
});
