// Whole commands, start-up included, on each Node in turn: at the fastest standard rate, and with no wire time at all.
import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test as anywhere, expect } from 'vitest';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { linkTo, plugAdapter, start } from '../peers/programs';
import { simulate } from '../support/cli';
import { median, report, timeMs } from '../support/figures';
import { testWith } from '../support/needs';
import { pacedLine } from '../support/paced-line';
import { BIN, Running } from '../support/processes';

const NODES = process.env.CRAFTPORT_NODES?.split(delimiter) ?? [];
const ROUNDS = 5;
/** `npm run test:systems -- speed` brings the versions. */
const test = NODES.length > 0 ? testWith('linux', 'socat', 'rz') : anywhere.skip;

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

async function compare(name: string, job: (node: string) => Promise<Timed>): Promise<void> {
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

/** The path of a pty, with rz receiving into `folder` at its far end. */
async function lineToRz(folder: string, baud: number | undefined): Promise<string> {
  const launch = () => start('rz', ['-bq'], folder);
  if (baud) return (await pacedLine(launch, { baud })).path;
  const { path, far } = await plugAdapter();
  const rz = linkTo(launch());
  far.received.on((bytes) => rz.write(bytes));
  rz.received.on((bytes) => far.write(bytes));
  return path;
}

for (const { line, baud, kB } of [
  { line: 'at 921600 baud', baud: 921_600, kB: 200 },
  { line: 'on an unpaced pty', baud: undefined, kB: 2000 },
]) {
  test(`many short exchanges ${line}`, async () => {
    const { target } = await simulate('axell?login=no&log=2000', 'pty', baud);
    await compare(`Alarm log of 2,000 entries ${line}`, async (node) => {
      const run = await timed(node, ['alarms', target, '--log', '--json', '--device', 'axell']);
      expect(JSON.parse(run.stdout).length).toBeGreaterThanOrEqual(2000);
      return run;
    });
  });

  test(`one long stream ${line}`, async () => {
    const file = join(scratchFolder(), 'image.bin');
    writeFileSync(file, randomBytes(kB * 1000));
    await compare(`ZMODEM of ${kB} kB to rz ${line}`, async (node) => {
      const folder = scratchFolder();
      const run = await timed(node, ['transfer', 'send', await lineToRz(folder, baud), file, '--baud', '921600']);
      expect(statSync(join(folder, 'image.bin')).size).toBe(kB * 1000);
      return run;
    });
  });
}
