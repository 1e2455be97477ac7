import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { CableFaults } from '#main/links/cable';
import { systemClock as clock } from '#main/links/system-clock';
import { openIncoming } from '#main/procedures/transfer/incoming-file';
import { openOutgoing } from '#main/procedures/transfer/outgoing-file';
import type { TransferProgress } from '#main/protocols/zmodem/peer';
import { receiveFiles } from '#main/protocols/zmodem/receive';
import { sendFiles } from '#main/protocols/zmodem/send';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { linkTo, start } from '../peers/programs';
import { craftport } from '../support/cli';
import { report } from '../support/figures';
import { testWith } from '../support/needs';
import { pacedLine } from '../support/paced-line';

const BAUD = 115_200;
const BYTES = randomBytes(192 * 1024);
const SEEDS = [1, 2, 3];
const LARGE_BYTES = 48 * 1024 * 1024;

function fileOf(bytes: Uint8Array): string {
  const path = join(scratchFolder(), 'a.bin');
  writeFileSync(path, bytes);
  return path;
}

/** From the sender's first byte to rz's ZFIN. Not to its exit: it may wait long for an "OO" that sz has flushed away. */
async function secondsInto(sender: 'craftport' | 'sz', faults: CableFaults & { seed?: number }): Promise<number> {
  const [file, folder] = [fileOf(BYTES), scratchFolder()];
  const line = await pacedLine(() => start('rz', ['-b'], folder), { baud: BAUD, ...faults });
  const finished = line.msUntil('\x18B08');
  if (sender === 'sz') await once(start('sh', ['-c', 'exec sz -bq "$0" <"$1" >"$1"', file, line.path]), 'exit');
  else expect((await craftport(['transfer', 'send', line.path, file, '--baud', `${BAUD}`])).code).toBe(0);
  const ms = await finished;
  expect(Buffer.compare(readFileSync(join(folder, 'a.bin')), BYTES)).toBe(0);
  return ms / 1000;
}

const seconds = (value: number): string => `${value.toFixed(2)} s`;

testWith(
  'rz',
  'socat',
  'pty',
)('192 KiB into rz at 115200 baud', async () => {
  const both = (faults: CableFaults): Promise<[number, number]> =>
    Promise.all([secondsInto('craftport', faults), secondsInto('sz', faults)]);
  const [clean, delayed] = await Promise.all([both({}), both({ delayMs: 150 })]);
  for (const [name, [ours, sz], atMost] of [
    ['clean line', clean, 1.02],
    ['150 ms of delay each way', delayed, 1.05],
  ] as const) {
    const figure = { measured: seconds(ours), baseline: `sz ${seconds(sz)}`, value: ours / sz };
    report({ name: `ZMODEM, 192 KiB at 115200 baud, ${name}`, ...figure, unit: '×', target: { atMost } });
  }

  const worst = async (): Promise<number> =>
    Math.max(...(await Promise.all(SEEDS.map((seed) => secondsInto('craftport', { flipEvery: 20_000, seed })))));
  const [ours, sz] = await Promise.all([worst(), secondsInto('sz', { flipEvery: 20_000 })]);
  report({
    name: 'ZMODEM, one byte in 20,000 damaged each way, worst of 3 seeds',
    measured: `${seconds(ours)} (sz, one seed, ${seconds(sz)})`,
    baseline: `our clean ${seconds(clean[0])}`,
    value: ours / clean[0],
    unit: '×',
    target: { atMost: 1.15 },
  });
});

/** What is held near the end of a transfer, over what was held near its start. */
async function reportGrowth(what: string, transfer: (onProgress: (progress: TransferProgress) => void) => unknown) {
  const held: number[] = [];
  await transfer(({ doneBytes }) => {
    if (doneBytes < LARGE_BYTES * ([0.1, 0.9][held.length] ?? Infinity)) return;
    // The second pass frees the buffers that the first found dead.
    for (const _ of [1, 2]) globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    held.push(heapUsed + arrayBuffers);
  });
  const [early = Number.NaN, late = Number.NaN] = held;
  report({
    name: `Memory growth while ${what} 48 MiB by ZMODEM`,
    measured: `${Math.round((late - early) / 1024)} KiB`,
    baseline: `${Math.round((0.8 * LARGE_BYTES) / 1024)} KiB moved meanwhile`,
    value: (100 * (late - early)) / (0.8 * LARGE_BYTES),
    unit: '%',
    target: { atMost: 2 },
  });
}

testWith('rz')('memory does not grow with the file', async () => {
  const path = fileOf(Buffer.alloc(LARGE_BYTES, BYTES));
  const [there, back] = [scratchFolder(), scratchFolder()];
  const file = openOutgoing(path);
  await reportGrowth('sending', (onProgress) =>
    sendFiles(linkTo(start('rz', ['-bq'], there)), [file], { clock, onProgress }),
  );
  file.close();
  await reportGrowth('receiving', (onProgress) =>
    receiveFiles(linkTo(start('sz', ['-bq', path])), {
      clock,
      onProgress,
      accept: (offer) => openIncoming(back, offer, { replace: false, placed() {} }),
    }),
  );
  for (const folder of [there, back]) expect(statSync(join(folder, 'a.bin')).size).toBe(LARGE_BYTES);
});
