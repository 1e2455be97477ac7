import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { CableFaults } from '#main/links/cable';
import { CLEAR_LINE } from '#main/protocols/clear-line';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { start, startWhenTyped } from '../peers/programs';
import { craftport } from '../support/cli';
import { report } from '../support/figures';
import { testWith } from '../support/needs';
import { pacedLine } from '../support/paced-line';

const BAUD = 115_200;
const BYTES = randomBytes(48 * 1024);
const MODES = [
  { name: 'XMODEM with checksums', protocol: 'xmodem', sender: 'sx -q a.bin', receiver: 'rx -q a.bin' },
  { name: 'XMODEM', protocol: 'xmodem', sender: 'sx -q a.bin', receiver: 'rx -cq a.bin' },
  { name: 'XMODEM-1K', protocol: 'xmodem-1k', sender: 'sx -kq a.bin', receiver: 'rx -cq a.bin' },
  { name: 'YMODEM', protocol: 'ymodem', sender: 'sb -kq a.bin', receiver: 'rb -q' },
];
const LINES = [
  { line: 'clean line', faults: {}, atMost: 1.02 },
  { line: 'one byte in 20,000 damaged', faults: { flipEvery: 20_000 }, atMost: 1 },
];

type Mode = (typeof MODES)[number];
type Way = 'send' | 'receive';

/**
 * From the first key of the command that starts the far end, until the receiving program has ended. Both near ends
 * type the same keys, and lrzsz starts at our first, so that both meet the same noise and the same load.
 */
async function race(way: Way, mode: Mode, faults: CableFaults): Promise<number[]> {
  const [ours, theirs] = await Promise.all([benchFor(way, mode, faults), benchFor(way, mode, faults)]);
  const named = mode.protocol === 'ymodem' ? [] : ['--name', 'a.bin'];
  const what = way === 'send' ? [join(ours.near.folder, 'a.bin')] : [ours.near.folder, ...named];
  const flags = ['--protocol', mode.protocol, '--start', 'go', '--baud', `${BAUD}`];
  const ourEnd = craftport(['transfer', way, ours.line.path, ...what, ...flags]);
  await ours.line.began;
  const script = `exec <"$0" >"$0"; printf %s "$1"; exec ${theirs.near.command}`;
  const theirEnd = once(start('sh', ['-c', script, theirs.line.path, `${CLEAR_LINE}go\r`], theirs.near.folder), 'exit');
  const times = await Promise.all([ours.seconds(ourEnd), theirs.seconds(theirEnd)]);
  expect((await ourEnd).code).toBe(0);
  return times;
}

async function benchFor(way: Way, mode: Mode, faults: CableFaults) {
  const sending = { command: mode.sender, folder: scratchFolder() };
  const receiving = { command: mode.receiver, folder: scratchFolder() };
  writeFileSync(join(sending.folder, 'a.bin'), BYTES);
  const [near, far] = way === 'send' ? [sending, receiving] : [receiving, sending];
  const line = await pacedLine(() => startWhenTyped(far.command, far.folder), { baud: BAUD, delayMs: 8, ...faults });
  const seconds = async (nearEnd: Promise<unknown>): Promise<number> => {
    await (way === 'send' ? line.ended : nearEnd);
    const ms = performance.now() - (await line.began);
    expect(Buffer.compare(readFileSync(join(receiving.folder, 'a.bin')), BYTES)).toBe(0);
    return ms / 1000;
  };
  return { near, line, seconds };
}

for (const way of ['send', 'receive'] as const)
  testWith(
    'rz',
    'socat',
    'pty',
  )(`${way} 48 KiB at 115200 baud`, async () => {
    // A receiver chooses the check, and ours chooses CRC.
    const cases = MODES.slice(way === 'send' ? 0 : 1).flatMap((mode) => LINES.map((line) => ({ mode, ...line })));
    const measure = async ({ mode, line, faults, atMost }: (typeof cases)[number]): Promise<void> => {
      const [ours = Number.NaN, theirs = Number.NaN] = await race(way, mode, faults);
      report({
        name: `${mode.name}, ${way} 48 KiB at 115200 baud, ${line}`,
        measured: `${ours.toFixed(2)} s`,
        baseline: `lrzsz ${theirs.toFixed(2)} s`,
        value: ours / theirs,
        unit: '×',
        target: { atMost },
      });
    };
    await Promise.all(cases.map(measure));
  });
