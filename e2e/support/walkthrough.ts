// Going through a walkthrough in the window, as a person would.
import type { Locator, Page } from '@playwright/test';
import { expect } from './window';

type Fields = Record<string, string>;

export class Column {
  readonly all: Locator;
  readonly result: Locator;

  constructor(private readonly window: Page) {
    this.all = window.getByRole('complementary', { name: 'Walkthrough' }).filter({ visible: true });
    this.result = this.all.getByRole('region', { name: 'Result' });
  }

  button(name: string): Locator {
    return this.all.getByRole('button', { name, exact: true });
  }

  async show(): Promise<void> {
    await this.window.getByRole('button', { name: 'Walkthroughs', exact: true }).click();
  }

  async start(title: string, button: string | RegExp = 'Start'): Promise<void> {
    const card = this.all.locator('.card').filter({ has: this.window.getByRole('heading', { name: title }) });
    await card.getByRole('button', { name: button, exact: true }).click();
  }

  async choose(button: string, name: string, buffer: Buffer): Promise<void> {
    const [chooser] = await Promise.all([this.window.waitForEvent('filechooser'), this.button(button).click()]);
    await chooser.setFiles({ name, buffer, mimeType: 'application/octet-stream' });
  }

  async at(title: string): Promise<void> {
    await expect(
      this.all.getByRole('region', { name: 'Step', exact: true }).getByRole('heading', { name: title, level: 3 }),
    ).toBeVisible();
  }

  /** Fills in the step, presses its button, and confirms each of the dialogs that follow. */
  async submit(title: string, fields: Fields = {}, ...confirmations: string[]): Promise<void> {
    await this.at(title);
    for (const [label, value] of Object.entries(fields)) {
      const field = this.all.getByLabel(label, { exact: true });
      if (await field.evaluate(({ tagName }) => tagName === 'SELECT')) await field.selectOption(value);
      else await field.fill(value);
    }
    await this.all.locator('button[type=submit]').click();
    for (const name of confirmations) {
      const button = this.window.getByRole('dialog').getByRole('button', { name, exact: true });
      await button.click();
      await expect(button).toBeHidden();
    }
  }

  async next(): Promise<void> {
    await this.button('Next').click({ timeout: 30_000 });
  }

  /** A step that has a result to read. */
  async pass(title: string, fields: Fields = {}, ...confirmations: string[]): Promise<void> {
    await this.submit(title, fields, ...confirmations);
    await this.next();
  }

  async skip(title: string, reason: string): Promise<void> {
    await this.at(title);
    await this.button('Skip…').click();
    await this.window.getByRole('dialog').getByLabel('Reason').fill(reason);
    await this.window.keyboard.press('Enter');
  }

  /** The three steps that most walkthroughs end with. The window's own picture serves as the photo. */
  async handOver(): Promise<void> {
    await this.at('Photograph the installation');
    await this.choose('Add a photo', 'site.jpg', await this.window.screenshot({ type: 'jpeg', quality: 40 }));
    await expect(this.all.getByRole('img', { name: 'Photograph the installation' })).toHaveJSProperty('complete', true);
    await this.submit('Photograph the installation');
    await this.pass('Back up the settings');
    await this.pass('Can I leave?');
    await expect(this.all).toContainText('Finished:');
  }
}
