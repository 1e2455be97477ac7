// Whole processes, from their start to their exit, each printing to a file.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { seededRandom } from '#shared/random';
import { median, report } from '../support/figures';

const EXCHANGES = 75_000;
const ROUNDS = 3;
const CRAFTPORT = join(import.meta.dirname, '../../out/main/craftport.js');
const BARE = fileURLToPath(new URL('bare-split.mjs', import.meta.url));
const TELLS_MEMORY = `data:text/javascript,process.on('exit', () => console.error('kB', process.resourceUsage().maxRSS))`;

/** A modem that is polled for hours. Its values move, so no reply can stand in for another. */
function logOf(exchanges: number): string {
  const random = seededRandom(19);
  const upTo = (most: number): number => Math.floor(random() * (most + 1));
  const two = (most: number): string => String(upTo(most)).padStart(2, '0');
  const polls = [
    () => ['AT+CSQ', `+CSQ: ${upTo(31)},99`],
    () => ['AT+CESQ', `+CESQ: 99,99,255,255,${upTo(34)},${upTo(97)}`],
    () => ['AT+CEREG?', `+CEREG: 2,1,"${upTo(0xffff).toString(16)}","${upTo(0xffffff).toString(16)}",7`],
    () => ['AT+COPS?', `+COPS: 0,0,"Network ${upTo(9)}",7`],
    () => ['AT+CCLK?', `+CCLK: "26/03/02,${two(23)}:${two(59)}:${two(59)}+00"`],
  ];
  const path = join(scratchFolder(), 'modem.log');
  const lines = Array.from(
    { length: exchanges },
    (_, at) => `${polls[at % polls.length]().join('\r\n')}\r\n\r\nOK\r\n`,
  );
  writeFileSync(path, lines.join(''));
  return path;
}

function measure(exchanges: number, ...args: string[]): { ms: number; megabytes: number } {
  const path = join(scratchFolder(), 'out.jsonl');
  const output = openSync(path, 'w');
  const startedAt = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', TELLS_MEMORY, ...args], {
    stdio: ['ignore', output, 'pipe'],
    env: { ...process.env, CRAFTPORT_HOME: scratchFolder() },
  });
  const ms = performance.now() - startedAt;
  closeSync(output);
  const printed = readFileSync(path);
  let lines = 0;
  for (let at = printed.indexOf(0x0a); at >= 0; at = printed.indexOf(0x0a, at + 1)) lines++;
  expect([status, lines, printed.includes('"data":null')]).toEqual([0, exchanges, false]);
  return { ms, megabytes: (Number(/kB (\d+)/.exec(`${stderr}`)?.[1]) * 1024) / 1e6 };
}

test('decode of 75,000 exchanges, and of ten times as many', () => {
  const [short, long] = [logOf(EXCHANGES), logOf(10 * EXCHANGES)];
  const rounds = Array.from({ length: ROUNDS }, () => ({
    bare: measure(EXCHANGES, BARE, short),
    ours: measure(EXCHANGES, CRAFTPORT, 'decode', short, '--json'),
  }));
  const longer = measure(10 * EXCHANGES, CRAFTPORT, 'decode', long, '--json');
  const [bareMs, ms] = [median(rounds.map(({ bare }) => bare.ms)), median(rounds.map(({ ours }) => ours.ms))];
  const megabytes = median(rounds.map(({ ours }) => ours.megabytes));
  const [time, memory] = [(value: number) => `${Math.round(value)} ms`, (value: number) => `${Math.round(value)} MB`];

  for (const [name, measured, baseline, value, unit, atMost] of [
    ['75,000 exchanges', time(ms), `bare split-and-print ${time(bareMs)}`, ms / bareMs, '×', 4],
    ['75,000 exchanges, peak memory', memory(megabytes), undefined, megabytes, 'MB', 300],
    ['ten times as many', time(longer.ms), time(ms), longer.ms / ms, '×', 11],
    [
      'ten times as many, peak memory',
      memory(longer.megabytes),
      memory(megabytes),
      longer.megabytes / megabytes,
      '×',
      1.5,
    ],
  ] as const)
    report({ name: `decode of ${name}`, measured, baseline, value, unit, target: { atMost } });
});
