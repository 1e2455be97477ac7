import type { About } from '#shared/api/console';
import type { Method } from '#shared/api/contract';
import type { Clock } from '#shared/clock';
import type { Emitter } from '#shared/emitter';
import type { Run } from '#shared/model/run';
import type { Profiles } from '../../records/profiles';
import type { Connections } from '../connection/connections';
import type { Desktop } from '../desktop';
import type { ProgramLog } from '../diagnostics/program-log';
import type { Files } from '../jobs/files';
import type { Jobs } from '../jobs/jobs';
import type { Visits } from '../visits/visits';

/** What the API's handlers work with. */
export interface Services {
  readonly clock: Clock;
  readonly about: About;
  readonly connections: Connections;
  readonly jobs: Jobs;
  readonly files: Files;
  readonly desktop: Desktop;
  readonly log: ProgramLog;
  readonly profiles: Profiles;
  readonly visits: Visits;
  /** A walkthrough's run has begun, been resumed or changed. Its photos are in `folder`. */
  readonly walked: Emitter<{ connection: string; run: Run; folder: string }>;
  /** Runs when the console closes, after its connections have. */
  atExit(work: () => unknown): void;
}

export interface Handler {
  method: Method<unknown, unknown, unknown>;
  /** `signal` is aborted when the caller cancels or goes away. */
  run(input: unknown, signal: AbortSignal): unknown;
}

/** One part of the API: the default export of `console/api/routes/<name>.ts`. Called once, when the console starts. */
export type Routes = (services: Services) => Handler[];

export function handle<Input, Output, Parsed>(
  method: Method<Input, Output, Parsed>,
  run: (input: Parsed, signal: AbortSignal) => NoInfer<Output> | Promise<NoInfer<Output>>,
): Handler {
  return { method, run } as Handler;
}
