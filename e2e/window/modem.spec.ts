import type { Page } from '@playwright/test';
import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

const openPanel = (window: Page, name: string) => window.getByRole('tab', { name }).filter({ visible: true }).click();
const press = (window: Page, name: string) =>
  window.getByRole('dialog').getByRole('button', { name, exact: true }).click();

test('a locked modem is unlocked, and its messages are read, answered and deleted', async ({ window, simulate }) => {
  const modem = await simulate('3gpp');
  await modem.control('lock-sim code=pin');
  await connect(window, modem.target, '3gpp');
  await expect(window.getByText('The SIM needs its PIN. 3 tries left.')).toBeVisible();
  for (const [pin, outcome] of [
    ['9999', 'The SIM needs its PIN. 2 tries left.'],
    ['1234', 'Registered, home network'],
  ] as const) {
    await window.getByRole('button', { name: 'Enter PIN' }).first().click();
    await window.getByRole('dialog').getByLabel('PIN', { exact: true }).fill(pin);
    await press(window, 'Enter PIN');
    await expect(window.getByText(outcome).first()).toBeVisible({ timeout: 15_000 });
  }
  await typeInTerminal(window, 'AT+CGMM\n');
  await expect.poll(() => terminalText(window)).toContain('Simulated 3GPP modem');
  expect(await terminalText(window)).not.toMatch(/CSQ|1234/);

  await openPanel(window, 'Messages');
  const messages = window.getByRole('list', { name: 'Messages' }).getByRole('listitem');
  const readNew = async () => {
    await expect(window.getByText('1 unread SMS on the modem.')).toBeVisible({ timeout: 15_000 });
    await window.getByRole('button', { name: 'Read new messages' }).first().click();
    await press(window, 'Read new messages');
  };
  await expect(messages).toHaveCount(3);
  await readNew();
  await expect(messages).toHaveCount(4);
  await messages.filter({ hasText: 'Привет' }).getByRole('button', { name: 'Write to' }).click();
  const form = window.getByRole('form', { name: 'New message' });
  await form.getByLabel('To', { exact: true }).fill('+44 7700 900123');
  await form.getByLabel('Text').fill('<b>Спасибо</b>');
  await expect(form.getByText('1 SMS in Unicode, 56 left')).toBeVisible();
  await form.getByRole('button', { name: 'Send' }).click();
  await press(window, 'Send');
  await readNew();
  const own = messages.filter({ hasText: '<b>Спасибо</b>' });
  await expect(own).toBeVisible({ timeout: 15_000 });
  await expect(form).toBeHidden();
  await own.getByRole('button', { name: 'Delete' }).click();
  await press(window, 'Delete');
  await expect(messages).toHaveCount(4);

  await openPanel(window, 'Alarms');
  await expect(window.getByText('Door open').filter({ visible: true }).first()).toBeVisible();
});

test("a controller's modem opens in a tab of its own, and closing that comes back", async ({ window }) => {
  await connect(window, 'sim:axell?lively=no');
  await window.getByRole('button', { name: 'Check modem' }).click();
  await press(window, 'Check modem');
  await expect(window.getByText('353227020410863').filter({ visible: true }).first()).toBeVisible({ timeout: 15_000 });
  await window.getByRole('button', { name: /Close Modem of/ }).click();
  await expect(window.getByText('The controller has its modem back.').first()).toBeVisible();
  await typeInTerminal(window, 'GET RID\n');
  await expect.poll(() => terminalText(window)).toContain('01-01-0334');
});
