import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { visitsApi as api } from '#shared/api/visits';
import { formatDate } from '#shared/format';
import { type Recording, SiteHistory } from '#shared/model/recording';
import { type RecorderStatus, siteOf, type Visit } from '#shared/model/visit';
import { badInput } from '#shared/problem';
import { devices } from '../../../devices/registry';
import { writeSafely } from '../../../disk';
import { letterheadIn, readLogo } from '../../../records/letterhead';
import { type Basis, basisOf } from '../../../records/report/basis';
import { certificateOf } from '../../../records/report/certificate';
import { reportOf } from '../../../records/report/report';
import { Subject } from '../../../records/report/subject';
import { packVisit, unpackVisit } from '../../../records/visits/archive';
import { compareVisits, type Ending } from '../../../records/visits/compare';
import { readRecording } from '../../../records/visits/reader';
import type { Connection } from '../../connection/connection';
import { Board } from '../../connection/feeds';
import { onlyReads } from '../../jobs/site-check';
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

  const letterhead = letterheadIn(about.home);

  const study = async (id: string): Promise<{ subject: Subject; basis: Basis; folder: string }> => {
    const { visit, recording, folder } = await load(id);
    const subject = new Subject(visit, recording);
    // Of a family that this laptop lacks, no line is known only to read.
    const catalog = devices.find(({ name }) => name === visit.device)?.catalog;
    const basis = await basisOf(subject, folder, (line) => catalog !== undefined && onlyReads(catalog, line));
    return { subject, basis, folder };
  };

  const pathFor = ({ visit }: Subject, ending: string): string => {
    const site = siteOf(visit)
      .replace(/[^\p{L}\p{N}-]+/gu, ' ')
      .slice(0, 60)
      .trim();
    return join(files.folder(), `${formatDate(visit.startedAt)} ${site} ${ending}`);
  };

  /** Makes the report, and offers the file that `write` makes of it. */
  const offer = async (id: string, ending: string, write: (path: string, report: string) => Promise<void>) => {
    const { subject, basis, folder } = await study(id);
    const path = pathFor(subject, ending);
    await write(path, await reportOf(subject, basis, folder, about.version));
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

    handle(api.certificate, async ({ visit }) => {
      const { subject, basis } = await study(visit);
      const path = pathFor(subject, 'certificate.html');
      await writeSafely(path, certificateOf(subject, basis, await letterhead.read(), about.version));
      return { file: files.offer(path), digest: basis.digest };
    }),
    handle(api.sign, async ({ visit, ...signature }) => {
      const drawn = signature.strokes.length > 0 ? [{ ...signature, at: clock.now() }] : [];
      if (drawn.length > 0 && (await study(visit)).basis.digest !== signature.digest)
        throw badInput('The visit has changed since this certificate was made.', 'Read the new one, and sign that.');
      await store.annotate(visit, (old) => ({
        ...old,
        signatures: [...(old.signatures ?? []).filter(({ signer }) => signer !== signature.signer), ...drawn],
      }));
    }),
    handle(api.letterhead, async ({ company, logo: file }) => {
      const logo = file && (await readLogo(files.pathOf(file), file.name));
      if (company !== undefined || logo !== undefined)
        await letterhead.change((old) => ({
          company: company ?? old.company,
          logo: logo === undefined ? old.logo : logo,
        }));
      return letterhead.read();
    }),

    handle(api.label, ({ visit, site, technician, customer, workOrder }) =>
      store.annotate(visit, (old) => ({
        ...old,
        site: site ?? old.site,
        technician: technician ?? old.technician,
        customer: customer ?? old.customer,
        workOrder: workOrder ?? old.workOrder,
      })),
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
