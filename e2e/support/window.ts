// The window under test, for Playwright specs: in the browser host, or with CRAFTPORT_E2E=electron in Electron itself.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, _electron as electron, expect, type Page } from '@playwright/test';
import { ROOT, type Simulated, startCraftport, startSimulator } from './processes';
import { asPort } from './wine';

export { expect };

interface Fixtures {
  /** The data folder. It is there before the window opens, so a spec can fill it. */
  home: string;
  window: Page;
  /** A simulator as its own process, on a pty (or on Windows a socket), and at first logged out. */
  simulate(name: string, baud?: number): Promise<Simulated>;
}

const foldersIn = (home: string) => ({ CRAFTPORT_HOME: home, CRAFTPORT_DOWNLOADS: join(home, 'downloads') });

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  home: async ({}, use) => {
    const home = mkdtempSync(join(tmpdir(), 'craftport-e2e-'));
    await use(home);
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  },

  simulate: async ({ home }, use) => {
    const started: Simulated[] = [];
    await use(async (name, baud) => {
      const where = process.platform === 'win32' ? ['--tcp', '0'] : ['--pty', join(home, `tty${started.length}`)];
      const simulated = await startSimulator([name, ...where, ...(baud ? ['--baud', String(baud)] : [])]);
      started.push(simulated);
      return simulated;
    });
    await Promise.all(started.map((simulated) => simulated.process.stop()));
  },

  window:
    process.env.CRAFTPORT_E2E === 'electron'
      ? async ({ home }, use) => {
          const app = await electron.launch({ args: [ROOT], env: { ...process.env, ...foldersIn(home) } });
          // No spec can press the system's own dialog.
          await app.evaluate(({ dialog }) => {
            dialog.showSaveDialog = async (_window, { defaultPath }) => ({ canceled: false, filePath: defaultPath });
          });
          await watched(await app.firstWindow(), use);
          await app.close();
        }
      : async ({ home, page }, use) => {
          const host = startCraftport(['serve', '--no-open'], foldersIn(home));
          await page.goto(await host.printed(/http\S+/));
          await watched(page, use);
          await page.close();
          await host.stop();
        },
});

/** Every spec also shows that the page threw nothing and fetched nothing from the network. */
async function watched(page: Page, use: (page: Page) => Promise<void>): Promise<void> {
  const faults: string[] = [];
  const { host } = new URL(page.url());
  page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
  page.on('request', (request) => {
    const url = new URL(request.url());
    if (/^(?:http|ws)s?:$/.test(url.protocol) && url.host !== host) faults.push(`Fetched ${url}`);
  });
  await use(page);
  expect.soft(faults).toEqual([]);
}

/** Looks at every frame. Playwright's own `waitForFunction` evaluates text, which the page's policy forbids. */
export async function until(window: Page, condition: string): Promise<void> {
  await window.evaluate(`(async () => { while (!(${condition})) await new Promise(requestAnimationFrame); })()`);
}

/** All that the front terminal holds, scrollback included. */
export function terminalText(window: Page): Promise<string> {
  const screen = window.getByRole('region', { name: 'Terminal screen' }).filter({ visible: true });
  return screen.evaluate((host: { screenText?(): string }) => host.screenText?.() ?? '');
}

export async function typeInTerminal(window: Page, keys: string): Promise<void> {
  await window.locator('.xterm').filter({ visible: true }).click();
  await window.keyboard.type(keys);
}

/** Fills in the start screen and presses Connect. `device` is a family's name; without it, it is detected. */
export async function connect(window: Page, target: string, device?: string): Promise<void> {
  const form = window.getByRole('form', { name: 'Connection' });
  const address = form.getByLabel('Port or network address');
  const typed = asPort(target);
  await address.fill(typed);
  await expect(address).toHaveValue(typed);
  if (device) await form.getByLabel('Device', { exact: true }).selectOption(device);
  await form.getByRole('button', { name: 'Connect', exact: true }).click();
}
