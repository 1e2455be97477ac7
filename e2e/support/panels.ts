// Finding one's way around a connection's tab, as a person would.
import type { Locator, Page } from '@playwright/test';
import { connect, expect } from './window';

const startingWith = (name: string): RegExp => new RegExp(`^${name}`);

/** Opens a built-in simulator in a new tab. It stands still unless `options` says `lively=yes`. */
export async function openSimulator(window: Page, name: string, options = 'lively=no', baud?: number): Promise<void> {
  await window.getByRole('button', { name: 'New connection' }).click();
  if (baud) await window.getByRole('form', { name: 'Connection' }).getByLabel('Baud rate').fill(String(baud));
  await connect(window, `sim:${name}?${options}`);
  await expect(window.getByRole('region', { name: 'Status' })).toContainText(/Panels live\s*read/);
}

/** Shows a panel, or one of its views, and answers with it. */
export async function showPanel(window: Page, name: string, view?: string): Promise<Locator> {
  const panels = window.getByRole('region', { name: 'Panels', exact: true });
  await panels.getByRole('tab', { name: startingWith(name) }).click();
  if (view) await panels.getByRole('radio', { name: startingWith(view) }).click();
  return panels.getByRole('tabpanel');
}

/** Fills the dialog's fields by label, and presses its button. */
export async function answer(window: Page, button: string, values: Record<string, string> = {}): Promise<void> {
  const dialog = window.getByRole('dialog');
  for (const [label, value] of Object.entries(values)) {
    const field = dialog.getByLabel(label, { exact: true });
    if (await field.evaluate(({ tagName }) => tagName === 'SELECT')) await field.selectOption(value);
    else await field.fill(value);
  }
  await dialog.getByRole('button', { name: button, exact: true }).click();
}

/** Uses one of the simulator's controls that take values. */
export async function makeHappen(window: Page, control: string, values: Record<string, string>): Promise<void> {
  await window.getByRole('button', { name: 'Simulate' }).click();
  await window.getByRole('menuitem', { name: control }).click();
  await answer(window, 'Simulate', values);
  await expect(window.getByRole('dialog')).toBeHidden();
}

export function commandBar(window: Page): { input: Locator; note: Locator; send(line: string): Promise<void> } {
  const bar = window.getByRole('form', { name: 'Command bar' });
  const input = bar.getByRole('combobox');
  const send = async (line: string): Promise<void> => {
    await input.fill(line);
    await input.press('Enter');
  };
  return { input, note: bar.getByRole('status'), send };
}
