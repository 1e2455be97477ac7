import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { answer, commandBar, openSimulator, showPanel } from '../support/panels';
import { expect, terminalText, test, typeInTerminal } from '../support/window';

test('the bar completes, hints, refuses, confirms and explains', async ({ window }) => {
  await openSimulator(window, 'axell');
  const { input, note, send } = commandBar(window);
  await input.fill('set lm');
  await input.press('Tab');
  await expect(input).toHaveValue('SET LMT ');
  await expect(note).toContainText('a whole number from 1 to 99 min');
  await send('SET LMT 100');
  await expect(note).toContainText('must be a whole number from 1 to 99 min');
  await send('LOGOUT');
  await expect(window.getByRole('dialog')).toContainText('The panels stop');
  await answer(window, 'Cancel');
  await send('SET LMT 25');
  await expect(note).toContainText('accepted');

  await typeInTerminal(window, 'GET L');
  await expect(window.getByRole('region', { name: 'Status' })).toContainText('half typed');
  await send('GET CTM');
  await expect(note).toContainText('Not sent: a line is half typed.');
  await input.clear();
  await typeInTerminal(window, 'MT\n');
  await expect(note).toContainText('Idle time: 25 min');
  const typed = (await terminalText(window)).match(/(?<=> )\S.*\S/g);
  expect(typed).toEqual(['SET LMT 25', 'GET LMT']);
});

test('the history outlives a reload, and holds no PIN', async ({ window, home }) => {
  await openSimulator(window, '3gpp');
  const { input, note, send } = commandBar(window);
  for (const line of ['AT+CSQ', 'AT+CPIN="739154"', 'AT+CPNI="739154"', 'AT+CREG?']) {
    await send(line);
    if (line.startsWith('AT+CPIN')) await answer(window, 'Send');
    await expect(input).toHaveValue('');
    await expect(note).toContainText(new RegExp(`^AT.${line.slice(3, 6)}.* · `));
    await expect(window.getByRole('region', { name: 'Status' })).toContainText('Panels live');
  }
  await window.reload();
  for (const line of ['AT+CREG?', 'AT+CSQ', 'AT+CSQ']) {
    await input.press('ArrowUp');
    await expect(input).toHaveValue(line);
  }
  const stored = readdirSync(home)
    .filter((name) => name.endsWith('.json'))
    .map((name) => readFileSync(join(home, name), 'utf8'))
    .join();
  expect(stored).toContain('AT+CSQ');
  expect(stored).not.toContain('739154');
});

test('a command is found by meaning, checked, shown as its exact line, and its reply decoded', async ({ window }) => {
  await openSimulator(window, '3gpp');
  const panel = await showPanel(window, 'Commands');
  const line = panel.getByRole('figure', { name: 'Line to send' }).locator('pre');
  const reply = panel.getByRole('region', { name: 'Reply' });
  const send = panel.getByRole('button', { name: 'Send' });
  await panel.getByRole('combobox', { name: 'Search the commands' }).fill('apn');
  await panel.getByRole('option', { name: /^AT\+CGDCONT/ }).click();
  await panel.getByRole('radio', { name: 'Set' }).click();
  await panel.getByLabel('Context', { exact: true }).fill('999');
  await panel.getByLabel('APN', { exact: true }).fill('m2m');
  await send.click();
  await expect(panel).toContainText('Context must be a whole number from');
  await expect(reply).toBeEmpty();
  await panel.getByLabel('Context', { exact: true }).fill('2');
  await expect(line).toHaveText('AT+CGDCONT=2,"IP","m2m"');
  await send.click();
  await answer(window, 'Send');
  await expect(reply).toContainText('Verified. AT+CGDCONT? reads it back.');
  await panel.getByRole('radio', { name: 'Read' }).click();
  await send.click();
  await expect(reply.getByRole('row', { name: /^2 IPv4 m2m/ })).toBeVisible();
  expect(await terminalText(window)).not.toContain('CGDCONT');
});

test('a form reaches the chosen node, and a disruptive one only once it is confirmed', async ({ window }) => {
  await openSimulator(window, 'axell');
  const panel = await showPanel(window, 'Commands');
  const search = panel.getByRole('combobox', { name: 'Search the commands' });
  await search.fill('GET TAG');
  await panel.getByLabel('Send to').selectOption({ label: 'Exit 7' });
  await expect(panel.getByRole('figure')).toContainText('@56FR GET TAG');
  await panel.getByRole('button', { name: 'Send' }).click();
  await expect(panel.getByRole('region', { name: 'Reply' })).toContainText('Exit 7');

  await search.fill('LOGOUT');
  await panel.getByRole('button', { name: 'Send…' }).click();
  await expect(window.getByRole('dialog').getByRole('button', { name: 'Cancel' })).toBeFocused();
  await answer(window, 'Send');
  const login = window.getByRole('form', { name: 'Log in' });
  await login.getByLabel('User name').fill('axell');
  await login.getByLabel('Password').fill('wrong');
  await login.getByRole('button', { name: 'Log in' }).click();
  await expect(login.getByRole('alert')).toContainText('Check the user name and the password');
  await expect(login.getByLabel('User name')).toHaveValue('axell');
  await expect(login.getByLabel('Password')).toBeFocused();
});
