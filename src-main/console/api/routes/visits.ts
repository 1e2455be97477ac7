import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { visitsApi as api } from '#shared/api/visits';
import { formatDate } from '#shared/format';
import { type Recording, SiteHistory } from '#shared/model/recording';
import { type RecorderStatus, siteOf, type Visit } from '#shared/model/visit';
import { badInput } from '#shared/problem';
import { writeSafely } from '../../../disk';
import { reportOf } from '../../../records/report/report';
import { packVisit, unpackVisit } from '../../../records/visits/archive';
import { compareVisits, type Ending } from '../../../records/visits/compare';
import { readRecording } from '../../../records/visits/reader';
import type { Connection } from '../../connection/connection';
import { Board } from '../../connection/feeds';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ clock, connections, visits, walked, files, about, atExit }) => {
  const { store } = visits;
  walked.on(({ connection, run, folder }) => visits.of(connection)?.walked(run, folder));
  atExit(() => visits.close());

  const boards = new WeakMap<Connection, Board<RecorderStatus>>();
  connections.added.on((connection) => {
    const board = new Board<RecorderStatus>(
      ['visit', 'problem'],
      (key) => visits.of(connection.id)?.status[key] ?? null,
    );
    boards.set(connection, board);
    connection.closed.on(visits.changed.on(() => board.touch('visit', 'problem')));
  });

  const load = async (id: string, wire = false): Promise<{ visit: Visit; recording: Recording; folder: string }> => {
    await visits.save();
    const [visit, folder] = [await store.read(id), store.folderOf(id)];
    return { visit, folder, recording: await readRecording(folder, visit, { wire }) };
  };

  const endingOf = async (id: string): Promise<Ending> => {
    const { visit, recording } = await load(id);
    return { visit, site: new SiteHistory(recording.frames).at() };
  };

  /** Makes the report, and offers the file that `write` makes of it. */
  const offer = async (id: string, ending: string, write: (path: string, report: string) => Promise<void>) => {
    const { visit, recording, folder } = await load(id);
    const site = siteOf(visit)
      .replace(/[^\p{L}\p{N}-]+/gu, ' ')
      .slice(0, 60)
      .trim();
    const path = join(files.folder(), `${formatDate(visit.startedAt)} ${site} ${ending}`);
    await write(path, await reportOf(visit, recording, folder, about.version));
    return files.offer(path);
  };

  return [
    handle(api.recorder, (input, signal) =>
      (boards.get(connections.get(input.connection)) as Board<RecorderStatus>).read(input, signal),
    ),
    handle(api.list, (search, signal) => visits.save().then(() => store.list(search, signal))),
    handle(api.read, ({ visit }) => visits.save().then(() => store.read(visit))),
    handle(api.recording, async ({ visit }) => (await load(visit, true)).recording),
    handle(api.remove, ({ visit }) => store.remove(visit)),
    handle(api.strike, async ({ visit, text }) => ({ places: await store.strike(visit, text) })),

    handle(api.compare, async ({ visit, other }) => {
      if (visit === other) throw badInput('That is the same visit twice.', 'Choose another to compare it with.');
      return compareVisits(await endingOf(visit), await endingOf(other));
    }),
    handle(api.report, ({ visit }) => offer(visit, 'report.html', writeSafely)),
    handle(api.export, ({ visit }) =>
      offer(visit, 'visit.zip', (path, report) => packVisit(store.folderOf(visit), visit, report, path)),
    ),
    handle(api.import, async ({ file }) =>
      store.read(await unpackVisit(files.pathOf(file), file.name, store.root, store.newId())),
    ),

    handle(api.label, ({ visit, site, technician }) =>
      store.annotate(visit, (old) => ({ ...old, site: site ?? old.site, technician: technician ?? old.technician })),
    ),
    handle(api.addNote, ({ visit, text }) =>
      store.annotate(visit, (old) => ({ ...old, notes: [...old.notes, { id: randomUUID(), at: clock.now(), text }] })),
    ),
    handle(api.removeNote, ({ visit, note }) =>
      store.annotate(visit, (old) => ({ ...old, notes: old.notes.filter(({ id }) => id !== note) })),
    ),
  ];
};

export default routes;
