import { walkthroughsApi as api, type Offer } from '#shared/api/walkthroughs';
import type { FileRef } from '#shared/model/job';
import type { Walkthrough } from '#shared/model/walkthrough';
import { problemOf } from '#shared/problem';
import type { Connection } from '../../connection/connection';
import { formatWalkthrough, isFor, WalkthroughLibrary } from '../../jobs/walkthrough-library';
import { WalkthroughRunner } from '../../jobs/walkthrough-runner';
import { handle, type Routes } from '../handler';

const routes: Routes = (services) => {
  const { connections, files, about } = services;
  const library = new WalkthroughLibrary(about.home, connections.devices);
  const runners = new WeakMap<Connection, WalkthroughRunner>();

  const runnerOf = (id: string): WalkthroughRunner => {
    const connection = connections.get(id);
    const runner = runners.get(connection) ?? new WalkthroughRunner(services, connection);
    runners.set(connection, runner);
    return runner;
  };

  const load = async (source: FileRef | string): Promise<Walkthrough> =>
    typeof source === 'string'
      ? (await library.find(source)).walkthrough
      : library.read(files.pathOf(source), source.name);

  return [
    handle(api.list, async ({ connection: id }, signal) => {
      const { entries, problems } = await library.list();
      const connection = id === undefined ? undefined : connections.get(id);
      const fitting = entries.filter(({ walkthrough }) => !connection || isFor(walkthrough, connection.unit.device));
      const unit = id !== undefined && fitting.length > 0 && (await runnerOf(id).identify(signal));
      const offers: Offer[] = [];
      for (const { walkthrough, path } of fitting) {
        const { name, title, summary, devices } = walkthrough;
        const stored = id && unit ? runnerOf(id).folderFor(walkthrough, unit).read() : undefined;
        const last = await stored?.catch((error: unknown) => void problems.push(problemOf(error)));
        offers.push({ name, title, summary, devices, own: path !== undefined, last: last?.run });
      }
      return { offers, problems };
    }),

    handle(api.add, async ({ file }) => {
      const walkthrough = await load(file);
      await library.add(walkthrough);
      return walkthrough.name;
    }),
    handle(api.remove, ({ name }) => library.remove(name)),
    handle(api.text, async ({ walkthrough }) => formatWalkthrough(await load(walkthrough))),

    handle(api.start, async ({ connection, walkthrough, ...options }, signal) => {
      const inUse = connections.all.map((other) =>
        other.id === connection ? undefined : runners.get(other)?.folderInUse,
      );
      return runnerOf(connection).start(await load(walkthrough), { ...options, inUse }, signal);
    }),
    handle(api.leave, ({ connection }) => runnerOf(connection).leave()),
    handle(api.watch, (input, signal) => runnerOf(input.connection).board.read(input, signal)),

    handle(api.open, ({ connection, key }, signal) => runnerOf(connection).open(key, signal)),
    handle(api.perform, ({ connection, key, values, checksOnly }) =>
      runnerOf(connection).perform(key, values, checksOnly),
    ),
    handle(api.skip, ({ connection, key, reason }) => runnerOf(connection).skip(key, reason)),
    handle(api.addPhoto, ({ connection, key, file }) => runnerOf(connection).addPhoto(key, file)),
    handle(api.removePhoto, ({ connection, key, photo }) => runnerOf(connection).removePhoto(key, photo)),
    handle(api.photo, ({ connection, key, photo }) => runnerOf(connection).photo(key, photo)),
  ];
};

export default routes;
