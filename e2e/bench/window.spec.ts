import { type Browser, chromium, type Page } from '@playwright/test';
import { median, percentile, report } from '../support/figures';
import { openSimulator, showPanel } from '../support/panels';
import { startCraftport } from '../support/processes';
import { connect, expect, test, until } from '../support/window';

/** Reports the longest time between two frames while `work` goes on. */
async function reportFrames(window: Page, name: string, work: () => Promise<unknown>): Promise<void> {
  await window.evaluate(`{
    const moments = (window.frameMoments = []);
    const note = (at) => { moments.push(at); if (moments === window.frameMoments) requestAnimationFrame(note); };
    requestAnimationFrame(note);
  }`);
  await work();
  const moments = await window.evaluate<number[]>('frameMoments');
  const framesMs = moments.slice(1).map((at, before) => at - (moments[before] ?? at));
  expect(framesMs.length).toBeGreaterThan(100);
  report({
    name,
    measured: `longest of ${framesMs.length} frames; 99% took ${percentile(framesMs, 0.99).toFixed(0)} ms or less`,
    value: Math.round(Math.max(...framesMs)),
    unit: 'ms',
    target: { atMost: 50 },
  });
}

test('launch', async ({ home, launchOptions }) => {
  /** From nothing running: the host's process, the browser's, and the page. */
  const launchMs = async (empty: boolean): Promise<number> => {
    const start = performance.now();
    const host = startCraftport(['serve', '--no-open'], { CRAFTPORT_HOME: home });
    let browser: Browser | undefined;
    try {
      const address = await host.printed(/http\S+/);
      browser = await chromium.launch(launchOptions);
      const page = await browser.newPage();
      if (empty)
        await page.route(address, (route) =>
          route.fulfill({ contentType: 'text/html', body: '<button>Open the demo site</button>' }),
        );
      await page.goto(address, { waitUntil: 'commit' });
      await until(page, `document.body?.innerText.includes('Open the demo site')`);
      return performance.now() - start;
    } finally {
      await browser?.close();
      await host.stop();
    }
  };
  const [empty, whole]: [number[], number[]] = [[], []];
  while (whole.length < 7) {
    empty.push(await launchMs(true));
    whole.push(await launchMs(false));
  }
  report({
    name: 'Launch to a usable window, in the browser host',
    measured: `${median(whole).toFixed(0)} ms`,
    baseline: `an empty page, ${median(empty).toFixed(0)} ms`,
    value: median(whole) / median(empty),
    unit: '×',
    target: { atMost: 2 },
  });
});

test('scrolling and filtering 20,000 alarms', async ({ window, simulate }) => {
  const site = await simulate('axell?log=20000&lively=no&login=no');
  await connect(window, site.target, 'axell');
  const panel = await showPanel(window, 'Alarms', 'Log');
  await expect(panel).toContainText(/20,0\d\d entries read/, { timeout: 600_000 });
  const [search, count] = [panel.getByRole('searchbox'), panel.getByRole('status')];
  const all = await count.innerText();
  const box = await panel.boundingBox();
  await window.mouse.move((box?.x ?? 0) + 300, (box?.y ?? 0) + 300);
  await search.focus();

  await reportFrames(window, 'Scrolling and filtering 20,000 alarms', async () => {
    for (let turn = 0; turn < 120; turn++) await window.mouse.wheel(0, turn % 10 === 0 ? 20_000 : 240);
    for (const query of ['door', 'exit 7 power', 'platform']) {
      await window.keyboard.type(query, { delay: 80 });
      await until(window, `document.querySelector('.list-foot').textContent.includes(' of ${all}')`);
      for (const _ of query) await window.keyboard.press('Backspace', { delay: 80 });
    }
  });
  await expect(count).toHaveText(all);
});

test('plots and graph of 32 mesh nodes', async ({ window }) => {
  const watch = (): Promise<void> => window.waitForTimeout(20_000);
  await openSimulator(window, 'mesh', 'nodes=32&lively=yes');
  const panel = await showPanel(window, 'Signal');
  await expect(panel.getByRole('button', { name: /^RSRP.* of [3-6]\d$/ })).toBeVisible();
  await reportFrames(window, 'Live plots of 32 mesh nodes', watch);
  await showPanel(window, 'Nodes');
  await expect(panel.getByRole('button', { name: /Control node/ })).toBeVisible();
  await reportFrames(window, 'Live graph of 32 mesh nodes', watch);
});
