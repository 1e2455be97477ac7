import { randomUUID } from 'node:crypto';
import { visitsApi as api } from '#shared/api/visits';
import type { Recording } from '#shared/model/recording';
import type { RecorderStatus, Visit } from '#shared/model/visit';
import { readRecording } from '../../records/visits/reader';
import { type Area, handle } from '../area';
import type { Connection } from '../connection';
import { Board } from '../feeds';

const area: Area = ({ clock, connections, visits, walked, atExit }) => {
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

  return [
    handle(api.recorder, (input, signal) =>
      (boards.get(connections.get(input.connection)) as Board<RecorderStatus>).read(input, signal),
    ),
    handle(api.list, (search, signal) => visits.save().then(() => store.list(search, signal))),
    handle(api.read, ({ visit }) => visits.save().then(() => store.read(visit))),
    handle(api.recording, async ({ visit }) => (await load(visit, true)).recording),
    handle(api.remove, ({ visit }) => store.remove(visit)),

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

export default area;
