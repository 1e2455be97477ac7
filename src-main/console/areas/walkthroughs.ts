import { walkthroughsApi as api, type Offer } from '#shared/api/walkthroughs';
import type { FileRef } from '#shared/model/job';
import type { Walkthrough } from '#shared/model/walkthrough';
import { problemOf } from '#shared/problem';
import { type Area, handle } from '../area';
import type { Connection } from '../connection';
import { Walker } from '../walker';
import { formatWalkthrough, readWalkthrough, WalkthroughLibrary } from '../walkthrough-library';

const area: Area = (desk) => {
  const { connections, files, about } = desk;
  const library = new WalkthroughLibrary(about.home);
  const walkers = new WeakMap<Connection, Walker>();

  const walkerOf = (id: string): Walker => {
    const connection = connections.get(id);
    const walker = walkers.get(connection) ?? new Walker(desk, connection);
    walkers.set(connection, walker);
    return walker;
  };

  const load = async (source: FileRef | string): Promise<Walkthrough> =>
    typeof source === 'string'
      ? (await library.find(source)).walkthrough
      : readWalkthrough(files.pathOf(source), source.name);

  return [
    handle(api.list, async ({ connection: id }, signal) => {
      const { entries, problems } = await library.list();
      const connection = id === undefined ? undefined : connections.get(id);
      const fitting = entries.filter(
        ({ walkthrough }) => !connection || walkthrough.devices.includes(connection.unit.device.name),
      );
      const unit = id !== undefined && fitting.length > 0 && (await walkerOf(id).identify(signal));
      const offers: Offer[] = [];
      for (const { walkthrough, path } of fitting) {
        const { name, title, summary, devices } = walkthrough;
        const stored = id && unit ? walkerOf(id).folderFor(walkthrough, unit).read() : undefined;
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
        other.id === connection ? undefined : walkers.get(other)?.folderInUse,
      );
      return walkerOf(connection).start(await load(walkthrough), { ...options, inUse }, signal);
    }),
    handle(api.leave, ({ connection }) => walkerOf(connection).leave()),
    handle(api.watch, (input, signal) => walkerOf(input.connection).board.read(input, signal)),

    handle(api.open, ({ connection, key }, signal) => walkerOf(connection).open(key, signal)),
    handle(api.perform, ({ connection, key, values, checksOnly }) =>
      walkerOf(connection).perform(key, values, checksOnly),
    ),
    handle(api.skip, ({ connection, key, reason }) => walkerOf(connection).skip(key, reason)),
    handle(api.addPhoto, ({ connection, key, file }) => walkerOf(connection).addPhoto(key, file)),
    handle(api.removePhoto, ({ connection, key, photo }) => walkerOf(connection).removePhoto(key, photo)),
    handle(api.photo, ({ connection, key, photo }) => walkerOf(connection).photo(key, photo)),
  ];
};

export default area;
