// For vitest files that run the built command line.
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { type Environment, type Simulated, startCraftport, startSimulator } from './processes';

export interface Result {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Standard output as one JSON value. */
  readonly json: unknown;
  /** Standard output as one JSON value a line. */
  readonly jsonLines: unknown[];
}

/** Runs to its end with `input` piped in, in a data folder of its own unless `env` names one. */
export async function craftport(args: string[], env: Environment = {}, input = ''): Promise<Result> {
  const running = startCraftport(args, { CRAFTPORT_HOME: scratchFolder(), ...env });
  onTestFinished(() => running.stop('SIGKILL'));
  running.child.stdin.end(input);
  const code = await running.ended;
  const { stdout, stderr } = running;
  return {
    code,
    stdout,
    stderr,
    get json() {
      return JSON.parse(stdout);
    },
    get jsonLines() {
      return stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
    },
  };
}

/** A simulator as its own process for the length of the test. With `baud`, its line is paced. */
export async function simulate(name: string, over: 'pty' | 'tcp', baud?: number): Promise<Simulated> {
  const where = over === 'pty' ? ['--pty', join(scratchFolder(), 'tty0')] : ['--tcp', '0'];
  const simulated = await startSimulator([name, ...where, ...(baud ? ['--baud', String(baud)] : [])]);
  onTestFinished(() => simulated.process.stop());
  return simulated;
}
