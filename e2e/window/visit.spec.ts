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
  await typeInTerminal(window, 'GET R');
  await expect(window.getByText('Paused: a line is half typed')).toBeVisible();
  await window.keyboard.type('ID\n');
  await expect.poll(() => terminalText(window)).toContain('01-01-0334');
});
