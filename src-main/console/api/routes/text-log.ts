import { join } from 'node:path';
import { textLogApi as api } from '#shared/api/terminal';
import { badInput, describeProblem } from '#shared/problem';
import type { TextLog } from '../../../records/text-log';
import type { Connection } from '../../connection/connection';
import { startTextLog } from '../../terminal/logging';
import { handle, type Routes } from '../handler';

/** `2026-03-02-090000-OMU-M-Tunnel-North`, by the laptop's clock. */
function nameOf({ clock, status }: Connection): string {
  const now = new Date(clock.now());
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  const words = status.title.match(/[\p{L}\p{N}]+/gu) ?? [];
  return [local.slice(0, 10), local.slice(11, 19).replaceAll(':', ''), ...words].join('-').slice(0, 80);
}

const routes: Routes = ({ about, connections, files, atExit }) => {
  const logs = new Map<string, { name: string; opening: Promise<TextLog> }>();
  const close = async (id: string): Promise<void> => (await logs.get(id)?.opening)?.close();
  atExit(() => Promise.allSettled([...logs.keys()].map(close)));
  connections.added.on(({ id, closed }) => closed.on(() => void close(id).catch(() => {})));

  function start(connection: Connection): Promise<TextLog> {
    const { id } = connection;
    const usual = nameOf(connection);
    const name = [...logs.values()].some((log) => log.name === usual) ? `${usual}-${id}` : usual;
    const opening = startTextLog(connection, join(about.home, 'logs', `${name}.log`));
    logs.set(id, { name, opening });
    opening
      .then((log) => log.ended)
      .then((failure) => failure && connection.note(`The text log has stopped. ${describeProblem(failure.problem)}`))
      .catch(() => {})
      .finally(() => logs.delete(id));
    return opening;
  }

  return [
    handle(api.start, async ({ connection: id }) => (await (logs.get(id)?.opening ?? start(connections.get(id)))).path),
    handle(api.current, async ({ connection }) => (await logs.get(connection)?.opening)?.path ?? null),

    handle(api.stop, async ({ connection }) => {
      const log = await logs.get(connection)?.opening;
      if (!log) throw badInput('No text log is being written.');
      await log.close();
      logs.delete(connection);
      return files.offer(log.path);
    }),

    handle(api.ended, async ({ connection }) => {
      const failure = await (await logs.get(connection)?.opening)?.ended;
      if (failure) throw failure;
    }),
  ];
};

export default routes;
