import { createHash } from 'node:crypto';
import { closeSync, writeSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { openPty } from '#main/links/listen';
import { visitFolders } from '#main/testing/stored-visit';
import { median, percentile, report, timeMs } from '../support/figures';
import { startSimulator } from '../support/processes';
import { expect } from '../support/window';
import { captureDigest, type Line, test, trace, untilShown, usageOf } from './terminal-bench';

test.skip(process.platform !== 'linux', "needs socat's ptys and /proc");

async function flood(line: Line, page: Page, bytes: Buffer, mark: string): Promise<void> {
  await line.send(Buffer.concat([bytes, Buffer.from(`${mark}\r\n`)]));
  await untilShown(page, mark);
}

test('a flood reaches the screen at half the bare rate or better', async ({ host, bare, line, home }) => {
  const [ours, theirs] = [await line('ours'), await line('ours')];
  await host.open(ours.path);
  const barePage = await bare(theirs.path);
  const [ourRates, bareRates]: [number[], number[]] = [[], []];
  for (let round = 0; round < 9; round++) {
    // Less than the screen's feed holds, so that both sides draw every byte.
    const bytes = trace(`r${round}`, 4_000_000);
    const rate = async (to: Line, page: Page) =>
      bytes.length / 1000 / (await timeMs(() => flood(to, page, bytes, `END-${round}`)));
    ourRates.push(await rate(ours, host.page));
    bareRates.push(await rate(theirs, barePage));
  }
  await host.process.stop();
  expect(await Promise.all(visitFolders(home).map(captureDigest))).toEqual([ours.digest()]);
  report({
    name: 'Flood from a pty to the screen, capture byte-identical',
    measured: `${median(ourRates).toFixed(1)} MB/s`,
    baseline: `${median(bareRates).toFixed(1)} MB/s, bare serialport into bare xterm`,
    value: median(ourRates) / median(bareRates),
    unit: '×',
    target: { atLeast: 0.5 },
  });
});

test('500 MB cost no more memory than 50, and the window answers meanwhile', async ({ host, line, home }) => {
  const { page } = host;
  const device = await line('ours');
  await host.open(device.path);
  const devtools = await page.context().newCDPSession(page);
  let sent = 0;
  const memoryAfter = async (megabytes: number): Promise<{ hostMb: number; pageMb: number }> => {
    for (; sent < megabytes; sent++) await device.send(trace(`m${sent}`, 1_000_000));
    await flood(device, page, Buffer.alloc(0), `END-${megabytes}`);
    const { residentMb } = usageOf(host.process.child.pid);
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize, embedderHeapUsedSize } = await devtools.send('Runtime.getHeapUsage');
    return { hostMb: residentMb, pageMb: (usedSize + backingStorageSize + embedderHeapUsedSize) / 1e6 };
  };
  const early = await memoryAfter(50);

  const answersMs: number[] = [];
  const useTheMenu = async (): Promise<void> => {
    const menu = page.getByRole('menu');
    for (; sent < 450; await pause(1000)) {
      await page.getByRole('button', { name: 'Connection', exact: true }).focus();
      answersMs.push(await timeMs(() => page.keyboard.press('Enter').then(() => menu.waitFor())));
      await page.keyboard.press('Escape');
      await menu.waitFor({ state: 'hidden' });
    }
  };
  const [late] = await Promise.all([memoryAfter(500), useTheMenu()]);
  await host.process.stop();
  expect(await Promise.all(visitFolders(home).map(captureDigest))).toEqual([device.digest()]);

  for (const [key, name] of [
    ['hostMb', "The host's resident memory"],
    ['pageMb', "The window's live memory"],
  ] as const) {
    report({
      name: `${name} after a flood of 500 MB`,
      measured: `${late[key].toFixed(0)} MB`,
      baseline: `${early[key].toFixed(0)} MB after 50 MB`,
      value: late[key] / early[key],
      unit: '×',
      target: { atMost: 1.2 },
    });
  }
  report({
    name: 'Opening a menu during that flood',
    measured: `slowest of ${answersMs.length}; median ${median(answersMs).toFixed(0)} ms`,
    value: percentile(answersMs, 1),
    unit: 'ms',
    target: { atMost: 1000 },
  });
});

test('eight connections at 921600 baud lose nothing', async ({ host, home }) => {
  const [seconds, bytesPerMs] = [30, 92.16];
  const lines = Array.from({ length: 8 }, (_, at) => ({
    ...openPty(),
    bytes: trace(`line${at}`, seconds * 1000 * bytesPerMs),
  }));
  for (const { pty } of lines) await host.open(pty);

  // A UART does not wait: what does not fit in the port's buffer when it is due is gone.
  let lost = 0;
  const length = Math.max(...lines.map(({ bytes }) => bytes.length));
  for (let at = 0, start = performance.now(); at < length; await pause(2)) {
    const due = Math.floor((performance.now() - start) * bytesPerMs);
    for (const { master, bytes } of lines) lost += offer(master, bytes.subarray(at, due));
    at = due;
  }
  await pause(1000);
  await host.process.stop();
  for (const { master, slave } of lines) for (const fd of [master, slave]) closeSync(fd);

  report({
    name: `Bytes lost by eight connections at 921600 baud in ${seconds} s`,
    measured: `${((length * lines.length) / 1e6).toFixed(1)} MB sent`,
    value: lost,
    unit: 'bytes',
    target: { atMost: 0 },
  });
  const sent = lines.map(({ bytes }) => createHash('sha256').update(bytes).digest('hex'));
  expect((await Promise.all(visitFolders(home).map(captureDigest))).sort()).toEqual(sent.sort());
});

/** How many bytes the pty had no room for. */
function offer(master: number, bytes: Buffer): number {
  try {
    return bytes.length - writeSync(master, bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return bytes.length;
    throw error;
  }
}

/** From the key going down to its echo being in the page. */
async function echoMs(page: Page, key: string): Promise<number> {
  await page.evaluate(`void (window.echoed = new Promise((resolve) => {
    const rows = document.querySelector('.xterm-rows');
    const count = () => rows.textContent.replace(/\\s/g, '').length;
    const before = count();
    let pressedAt;
    addEventListener('keydown', (event) => { pressedAt = event.timeStamp; }, { capture: true, once: true });
    new MutationObserver((_, observer) => {
      if (count() === before) return;
      observer.disconnect();
      resolve(performance.now() - pressedAt);
    }).observe(rows, { childList: true, subtree: true, characterData: true });
  }))`);
  // The screen is drawn once a frame, so keys must fall anywhere in one.
  await pause(20 + Math.random() * 17);
  await page.keyboard.press(key);
  return page.evaluate('window.echoed');
}

test('key to echo', async ({ host, bare, line }) => {
  await host.open((await line('echo')).path);
  const barePage = await bare((await line('echo')).path);
  for (const page of [host.page, barePage]) await page.locator('.xterm').click();
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let count = 0; count < 400; count++) {
    ours.push(await echoMs(host.page, 'a'));
    theirs.push(await echoMs(barePage, 'a'));
  }
  const [oursMs, bareMs] = [percentile(ours, 0.95), percentile(theirs, 0.95)];
  report({
    name: 'Added to key-to-echo time, 95th percentile',
    measured: `${oursMs.toFixed(1)} ms (median ${median(ours).toFixed(1)})`,
    baseline: `${bareMs.toFixed(1)} ms (median ${median(theirs).toFixed(1)}), bare serialport and xterm`,
    value: oursMs - bareMs,
    unit: 'ms',
    target: { atMost: 5 },
  });
});

test('an idle connection', async ({ host, home, browser }) => {
  const simulator = await startSimulator(['axell?login=no', '--pty', `${home}/tty`]);
  try {
    await host.open(simulator.target, 'axell');
    await expect(host.page.getByRole('region', { name: 'Status' })).toContainText('Panels live');
    // The first reading of the site, and the compiling and tidying of memory that follow it, are not idleness.
    await pause(90_000);
    const devtools = await browser.newBrowserCDPSession();
    const cpuMs = async (): Promise<[number, number]> => {
      const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
      return [usageOf(host.process.child.pid).cpuMs, processInfo.reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0)];
    };
    const before = await cpuMs();
    const waitedMs = await timeMs(() => pause(60_000));
    const [hostShare = 0, windowShare = 0] = (await cpuMs()).map(
      (ms, at) => (100 * (ms - (before[at] ?? 0))) / waitedMs,
    );
    report({
      name: 'Share of a core for an idle connection with live Axell panels',
      measured: `host ${hostShare.toFixed(2)}%, all of the browser's processes ${windowShare.toFixed(2)}%`,
      value: hostShare + windowShare,
      unit: '%',
      target: { atMost: 2 },
    });
  } finally {
    await simulator.process.stop();
  }
});
