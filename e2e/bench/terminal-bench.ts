// What the terminal's benchmarks stand on: ptys, the window with its host's process, and the bare pipe beside it.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Page } from '@playwright/test';
import { captured } from '#main/testing/stored-visit';
import { Running, startCraftport } from '../support/processes';
import { test as base, connect, expect, until } from '../support/window';

/** A pty, with this process as its device. */
export interface Line {
  path: string;
  /** As fast as the pty takes it. */
  send(bytes: Buffer): Promise<void>;
  /** Of all that has been sent. */
  digest(): string;
}

export interface Host {
  page: Page;
  process: Running;
  /** Opens a port in a new tab, and waits for it. */
  open(path: string, device?: string): Promise<void>;
}

interface Fixtures {
  start(program: string, args: string[]): Running;
  /** `echo` sends back what it gets. */
  line(far: 'ours' | 'echo'): Promise<Line>;
  host: Host;
  bare(path: string): Promise<Page>;
}

export const test = base.extend<Fixtures>({
  start: async ({ home: _ }, use) => {
    const started: Running[] = [];
    await use((program, args) => started[started.push(new Running(program, args)) - 1] as Running);
    for (const running of started.reverse()) await running.stop();
  },

  line: async ({ home, start }, use) => {
    let count = 0;
    await use(async (far) => {
      const path = join(home, `line${count++}`);
      const { stdin } = start('socat', [`PTY,link=${path},rawer`, far === 'echo' ? 'PIPE' : 'STDIO']).child;
      await expect.poll(() => existsSync(path)).toBe(true);
      const hash = createHash('sha256');
      const send = async (bytes: Buffer): Promise<void> => {
        hash.update(bytes);
        if (!stdin.write(bytes)) await once(stdin, 'drain');
      };
      return { path, send, digest: () => hash.copy().digest('hex') };
    });
  },

  host: async ({ home, page }, use) => {
    const running = startCraftport(['serve', '--no-open'], { CRAFTPORT_HOME: home });
    await page.goto(await running.printed(/http\S+/));
    const open = async (path: string, device = 'terminal'): Promise<void> => {
      await page.getByRole('button', { name: 'New connection' }).click();
      await page.getByLabel('Baud rate').fill('921600');
      await connect(page, path, device);
      await expect(page.getByText('921600 8N1').filter({ visible: true }).first()).toBeVisible();
      await expect(page.locator('.xterm-rows').filter({ visible: true })).toBeVisible();
    };
    await use({ page, process: running, open });
    await running.stop();
  },

  bare: async ({ browser, start }, use) => {
    const page = await browser.newPage();
    await use(async (path) => {
      const pipe = start(process.execPath, [fileURLToPath(new URL('bare-pipe.mjs', import.meta.url)), path]);
      await page.goto(await pipe.printed(/http\S+/));
      await page.locator('.xterm-rows').waitFor();
      return page;
    });
    await page.close();
  },
});

/** Numbered lines, as a device's trace has them. No two calls with different `marks` give the same text. */
export function trace(mark: string, bytes: number): Buffer {
  let text = '';
  for (let count = 0; text.length < bytes; count++) {
    text += `${mark} ${String(count).padStart(7)} \x1b[32mrx\x1b[0m slot=${count % 24} level=-${60 + (count % 41)} dBm frame accepted, no errors\r\n`;
  }
  return Buffer.from(text);
}

export async function untilShown(page: Page, text: string): Promise<void> {
  await until(page, `document.querySelector('.xterm-rows').textContent.includes('${text}')`);
}

export async function captureDigest(visitFolder: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const block of captured(visitFolder, 'rx')) hash.update(block);
  return hash.digest('hex');
}

/** Linux's account of a process. */
export function usageOf(pid: number | undefined): { residentMb: number; cpuMs: number } {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ').map(Number) ?? [];
  const residentKb = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  // User and system time, in ticks of 10 ms.
  return { residentMb: Number(residentKb) / 1000, cpuMs: ((fields[11] ?? Number.NaN) + (fields[12] ?? 0)) * 10 };
}
