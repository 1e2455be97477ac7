// The built command line, run as its own process. `npm test` builds it first.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { inWine, UNDER_WINE } from './wine';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = fileURLToPath(new URL('../../out/main/craftport.js', import.meta.url));

const LAST_OUTPUT_MS = 2000;

export type Environment = Record<string, string | undefined>;

/** A process and all that it has printed. */
export class Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<number | null>;
  stdout = '';
  stderr = '';

  constructor(program: string, args: string[], env: Environment = {}) {
    this.child = spawn(program, args, { env: { ...process.env, ...env } });
    this.ended = once(this.child, 'close').then(([code]) => code);
    this.child.stdin.on('error', () => {});
    for (const name of ['stdout', 'stderr'] as const) {
      this.child[name].setEncoding('utf8').on('data', (text: string) => {
        this[name] += text;
        this.child.emit('printed');
      });
    }
  }

  /** Waits for `pattern` on one of its streams, after `from` characters. */
  async printed(pattern: RegExp, stream: 'stdout' | 'stderr' = 'stdout', from = 0): Promise<string> {
    for (
      let over = false;
      ;
      over = await Promise.race([once(this.child, 'printed').then(() => false), this.ended.then(() => true)])
    ) {
      const found = pattern.exec(this[stream].slice(from));
      if (found) return found[0];
      if (over) throw new Error(`It ended without printing ${pattern}:\n${this.stdout}${this.stderr}`);
    }
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    this.child.kill(signal);
    await this.ended;
  }
}

export function startCraftport(args: string[], env: Environment): Running {
  if (!UNDER_WINE) return new Running(process.execPath, [BIN, ...args], env);
  // With a TMPDIR of its own, Debian's Wine would start a second server, which knows nothing of our ports.
  const temporary = { TMPDIR: undefined, CRAFTPORT_WINE_TEMP: env.TMPDIR ?? tmpdir() };
  const running = new Running('wine', inWine(args), { ...env, ...temporary });
  // Wine can leave a console host behind, which holds the pipes open for ever.
  const { child } = running;
  child.on('exit', () => setTimeout(() => [child.stdout.destroy(), child.stderr.destroy()], LAST_OUTPUT_MS).unref());
  return running;
}

export interface Simulated {
  target: string;
  process: Running;
  /** As typed at the simulator: `raise code=DOO`. */
  control(line: string): Promise<void>;
}

/** `craftport simulate`, with its own arguments: `['axell', '--pty', path, '--baud', '9600']`. */
export async function startSimulator(args: string[]): Promise<Simulated> {
  const running = new Running(process.execPath, [BIN, 'simulate', ...args]);
  const target = (await running.printed(/.+\n/)).trim();
  await running.printed(/Ctrl\+C[\s\S]*\n/, 'stderr');
  return {
    target,
    process: running,
    async control(line) {
      const from = running.stderr.length;
      running.child.stdin.write(`${line}\n`);
      const answer = await running.printed(/.+\n/, 'stderr', from);
      if (!answer.startsWith('Done')) throw new Error(answer);
    },
  };
}
