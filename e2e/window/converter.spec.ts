import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

test('a bus shows its three converters, and a typed mute reaches the panels', async ({ window }) => {
  await connect(window, 'sim:cross-bus?lively=no');
  await window.getByRole('tab', { name: 'Nodes 3' }).click();
  await expect(window.getByRole('row', { name: /Converter 02.*2150.125 MHz/ })).toBeVisible();
  await typeInTerminal(window, '{07CM1}');
  await expect(window.getByText('Converter 07: the RF output is muted.')).toBeVisible();
  expect((await terminalText(window)).trim()).toBe('{07CM1}>');
});
