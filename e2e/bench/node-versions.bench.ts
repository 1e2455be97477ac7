// Whole commands, start-up included, on each Node in turn. The ptys are not paced, so no wire time hides a stall.
import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, type TestContext } from 'vitest';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { linkTo, plugAdapter, start } from '../peers/programs';
import { simulate } from '../support/cli';
import { median, report, timeMs } from '../support/figures';
import { testWith } from '../support/needs';
import { BIN, Running } from '../support/processes';

const NODES = process.env.CRAFTPORT_NODES?.split(delimiter) ?? [];
const ROUNDS = 5;
const test = testWith('linux', 'socat', 'rz');

interface Timed {
  stdout: string;
  wallMs: number;
  cpuMs: number;
}

async function timed(node: string, args: string[]): Promise<Timed> {
  const env = { CRAFTPORT_HOME: scratchFolder(), TIMEFORMAT: '%U %S', LC_ALL: 'C' };
  const running = new Running('bash', ['-c', 'time "$@"', 'bash', node, BIN, ...args], env);
  const wallMs = await timeMs(() => running.ended);
  expect(await running.ended, running.stderr).toBe(0);
  const [, userS, systemS] = /([\d.]+) ([\d.]+)\n$/.exec(running.stderr) ?? [];
  return { stdout: running.stdout, wallMs, cpuMs: (Number(userS) + Number(systemS)) * 1000 };
}

async function compare(name: string, { skip }: TestContext, job: (node: string) => Promise<Timed>): Promise<void> {
  if (NODES.length === 0) skip('needs several Node versions: npm run test:systems -- speed');
  const runs = NODES.map((): Timed[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    // Each round starts with another version, so that none always follows the same one.
    for (const turn of NODES.keys()) {
      const at = (round + turn) % NODES.length;
      runs[at].push(await job(NODES[at]));
    }
  }
  const medians = (key: 'wallMs' | 'cpuMs'): number[] => runs.map((each) => median(each.map((run) => run[key])));
  const [wall, cpu] = [medians('wallMs'), medians('cpuMs')];
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
  for (const [at, node] of NODES.entries()) {
    report({
      name: `${name}, Node ${execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim()}`,
      measured: `${seconds(wall[at])}, CPU ${seconds(cpu[at])}`,
      baseline: `the best: ${seconds(Math.min(...wall))}, CPU ${seconds(Math.min(...cpu))}`,
      value: wall[at] / Math.min(...wall),
      unit: '×',
      target: { atMost: 1.2 },
    });
  }
}

test('many short exchanges', async (context) => {
  const { target } = await simulate('axell?login=no&log=2000', 'pty');
  await compare('Alarm log of 2,000 entries', context, async (node) => {
    const run = await timed(node, ['alarms', target, '--log', '--json', '--device', 'axell']);
    expect(JSON.parse(run.stdout).length).toBeGreaterThanOrEqual(2000);
    return run;
  });
});

test('one long stream', async (context) => {
  const file = join(scratchFolder(), 'image.bin');
  writeFileSync(file, randomBytes(2_000_000));
  await compare('ZMODEM of 2 MB to rz', context, async (node) => {
    const [{ path, far }, folder] = [await plugAdapter(), scratchFolder()];
    const rz = linkTo(start('rz', ['-bq'], folder));
    far.received.on((bytes) => rz.write(bytes));
    rz.received.on((bytes) => far.write(bytes));
    const run = await timed(node, ['transfer', 'send', path, file, '--baud', '921600']);
    expect(statSync(join(folder, 'image.bin')).size).toBe(2_000_000);
    return run;
  });
});
