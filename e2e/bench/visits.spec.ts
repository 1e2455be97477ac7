import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { visitFolders } from '#main/testing/stored-visit';
import { median, report } from '../support/figures';
import { startCraftport } from '../support/processes';
import { expect, test, until } from '../support/window';

const VISITS = 1000;

test('starting with 1,000 stored visits', async ({ home, browser }) => {
  const [empty, full] = [join(home, 'empty'), join(home, 'full')];
  expect(await startCraftport(['status', 'sim:axell'], { CRAFTPORT_HOME: full }).ended).toBe(0);
  const [visit = ''] = visitFolders(full);
  for (let copy = 1; copy < VISITS; copy++) cpSync(visit, `${visit}-${copy}`, { recursive: true });

  /** From starting the host to a start screen. The browser is running already, so that its start hides nothing. */
  const startMs = async (folder: string, then?: (page: Page) => Promise<void>): Promise<number> => {
    const page = await browser.newPage();
    const start = performance.now();
    const host = startCraftport(['serve', '--no-open'], { CRAFTPORT_HOME: folder });
    try {
      await page.goto(await host.printed(/http\S+/), { waitUntil: 'commit' });
      await until(page, `document.body?.innerText.includes('Records are kept in')`);
      const ms = performance.now() - start;
      await then?.(page);
      return ms;
    } finally {
      await page.close();
      await host.stop();
    }
  };

  await startMs(full, async (page) => {
    await page.getByRole('button', { name: 'Past visits' }).click();
    await expect(page.getByText('1,000 visits')).toBeVisible();
  });
  const [none, many]: [number[], number[]] = [[], []];
  while (many.length < 11) {
    none.push(await startMs(empty));
    many.push(await startMs(full));
  }
  report({
    name: 'Start with 1,000 stored visits',
    measured: `${median(many).toFixed(0)} ms`,
    baseline: `${median(none).toFixed(0)} ms with none`,
    value: median(many) / median(none),
    unit: '×',
    target: { atMost: 1.2 },
  });
});
