// Any message may quote a device or a person, and so a secret. The log therefore takes no message: only our own
// words for what happened, and where in the code.
import { join } from 'node:path';
import type { About } from '#shared/api/console';
import type { Clock } from '#shared/clock';
import { problemOf } from '#shared/problem';
import { codeOf } from '../../disk';
import { RotatingLog } from '../../records/rotating-log';

/** What the main process has done, for whoever looks into a fault. */
export class ProgramLog {
  readonly #file: RotatingLog | undefined;

  /** The command line keeps none: it says everything on standard error. */
  constructor(
    private readonly clock: Clock,
    { home, host }: About,
  ) {
    this.#file = host === 'cli' ? undefined : new RotatingLog(join(home, 'diagnostics', 'craftport.log'));
  }

  note(event: string): void {
    this.#file?.add(`${new Date(this.clock.now()).toISOString()} [${process.pid}] ${event}`);
  }

  failed(what: string, error: unknown): void {
    const { kind } = problemOf(error);
    if (kind === 'cancelled' || kind === 'bad-input') return;
    this.note(`${what} failed: ${kind === 'internal' && error instanceof Error ? traceOf(error) : kind}`);
  }

  text(): string {
    return this.#file?.text() ?? '';
  }
}

function traceOf(error: Error): string {
  const { name, message, stack = '' } = error;
  const frames = stack.replace(message, '').match(/^ +at .*:\d+:\d+\)?$/gm) ?? [];
  return [[name, codeOf(error)].filter(Boolean).join(' '), ...frames].join('\n');
}
