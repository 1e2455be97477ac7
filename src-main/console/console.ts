import { type Api, connectApi } from '#shared/api/client';
import type { About } from '#shared/api/console';
import type { Call, Channel, Return } from '#shared/api/contract';
import type { Clock } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import { Profiles } from '../records/profiles';
import type { Routes, Services } from './api/handler';
import { serveApi } from './api/server';
import { Connections, type ConnectionsOptions } from './connection/connections';
import { type Desktop, windowlessDesktop } from './desktop';
import { logEvents } from './diagnostics/events';
import { ProgramLog } from './diagnostics/program-log';
import { Files } from './jobs/files';
import { Jobs } from './jobs/jobs';
import { Visits } from './visits/visits';

const allRoutes = Object.values(
  import.meta.glob<Routes>(['./api/routes/*.ts', '!**/*.test.ts'], { eager: true, import: 'default' }),
);

/** The one implementation of the API, behind every host. */
export interface Console extends Services {
  /** For a caller in this process. */
  readonly api: Api;
  serve(channel: Channel<Return, Call>): void;
  /** Ends every job and frees every port. */
  close(): Promise<void>;
}

export function createConsole(
  options: { clock: Clock; about: About; desktop?: Desktop } & ConnectionsOptions,
): Console {
  const { clock, about, desktop = windowlessDesktop } = options;
  const log = new ProgramLog(clock, about);
  const files = new Files();
  const jobs = new Jobs(clock, files);
  const connections = new Connections({ clock, home: about.home, jobs }, options);
  const exitTasks: (() => unknown)[] = [];
  const profiles = new Profiles(about.home);
  const visits = new Visits({ clock, home: about.home, connections, jobs });
  const services: Services = {
    clock,
    about,
    connections,
    jobs,
    files,
    desktop,
    log,
    profiles,
    visits,
    walked: new Emitter(),
    atExit: (work) => void exitTasks.push(work),
  };
  logEvents(services);
  const handlers = new Map(
    allRoutes.flatMap((routes) => routes(services)).map((handler) => [handler.method.name, handler]),
  );

  const calls = new Emitter<Call>();
  const returns = new Emitter<Return>();
  serveApi({ post: (message) => returns.emit(message), listen: (take) => calls.on(take) }, handlers, log);

  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    await Promise.allSettled([jobs.stop(), ...connections.all.map((connection) => connection.close())]);
    await Promise.allSettled(exitTasks.map(async (work) => work()));
    files.clear();
  };

  return {
    ...services,
    api: connectApi({ post: (message) => calls.emit(message), listen: (take) => returns.on(take) }),
    serve: (channel) => serveApi(channel, handlers, log),
    close() {
      closing ??= close();
      return closing;
    },
  };
}
