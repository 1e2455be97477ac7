import AxeBuilder from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

/** Every rule in the light theme. The dark one changes only colours, so only their rules run again. */
export async function audit(window: Page, screen: string, within?: string): Promise<void> {
  await expect(window.locator('.state-loading').filter({ visible: true })).toHaveCount(0);
  for (const colorScheme of ['light', 'dark'] as const) {
    await window.emulateMedia({ colorScheme });
    await expect(window.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const axe = new AxeBuilder({ page: window }).setLegacyMode().options({ resultTypes: ['violations'] });
    if (within) axe.include(within);
    if (colorScheme === 'dark') axe.withRules(['color-contrast', 'link-in-text-block']);
    const serious = (await axe.analyze()).violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
    expect.soft(serious, `${screen}, ${colorScheme}`).toEqual([]);
  }
}
