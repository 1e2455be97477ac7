import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

test('an alarm raised under a half-typed command reaches its panel and leaves the terminal alone', async ({
  window,
  simulate,
}) => {
  const site = await simulate('axell', 115200);
  await connect(window, site.target);
  const login = window.getByRole('form', { name: 'Log in' });
  await login.getByLabel('User name').fill('axell');
  await login.getByLabel('Password').fill('axell');
  await login.getByRole('button', { name: 'Log in' }).click();
  await expect(window.getByRole('heading', { name: 'OMU-M Tunnel North' })).toBeVisible();
  await window.getByRole('tab', { name: /^Alarms/ }).click();
  const alarms = window.getByRole('tabpanel', { name: /^Alarms/ });
  await expect(alarms.getByText('UPS power failure').first()).toBeVisible();
  const door = alarms.getByRole('listitem').filter({ hasText: 'Door open' }).filter({ hasText: 'Platform 1' });
  await expect(door).toHaveCount(0);
  const before = await terminalText(window);

  await typeInTerminal(window, 'GET R');
  await expect(window.getByText('Paused: a line is half typed')).toBeVisible();
  await site.control('raise code=DOO node=2');
  await window.keyboard.type('ID\n');

  await expect(door.first()).toBeVisible();
  const after = `${before} GET RID\n01-01-0334\nAXELL WIRELESS>`;
  expect(await terminalText(window)).toBe(after);

  await window.reload();
  await expect.poll(() => terminalText(window)).toBe(after);
  await expect(window.getByText('Panels live')).toBeVisible();
});
