import { statSync } from 'node:fs';
import { transferApi } from '#shared/api/transfer';
import { bytesOf } from '#shared/bytes';
import type { JobResult } from '#shared/model/job';
import { badInput } from '#shared/problem';
import type { Link } from '../../../links/link';
import type { JobContext } from '../../../procedures/job';
import { type Receiving, receive, type Sending, send } from '../../../procedures/transfer/zmodem-jobs';
import { OpeningWatch } from '../../../protocols/zmodem/opening';
import type { Connection } from '../../connection/connection';
import { handle, type Routes } from '../handler';

type Work = (job: JobContext, link: Link, onText: (bytes: Uint8Array) => void) => Promise<JobResult>;

/** Takes the opening frame off the screen. */
const ERASE_LINE = bytesOf('\r\x1b[2K');

const routes: Routes = ({ about, connections, files }) => {
  const transferring = new Set<Connection>();
  /** One for each connection, so that a second try resumes the first. */
  const folders = new WeakMap<Connection, string>();

  function start(connection: Connection, title: string, work: Work): string {
    if (transferring.has(connection)) throw badInput('A file transfer is under way.', 'Wait for it, or cancel it.');
    transferring.add(connection);
    const run = (job: JobContext, link: Link): Promise<JobResult> => {
      connection.scrollback.add(ERASE_LINE);
      return work(job, link, (bytes) => connection.scrollback.add(bytes));
    };
    return connection.startJob({ title, critical: true }, (job, wire) =>
      wire
        .hold('a file is being transferred', (held) => held.raw((link) => run(job, link)), { anywhere: true })
        .finally(() => {
          transferring.delete(connection);
          connection.unit.poller.refresh('firmware');
        }),
    );
  }

  function startSending(connection: Connection, sending: Sending): string {
    return start(connection, 'Send by ZMODEM', (job, link, onText) => send(job, link, { ...sending, onText }));
  }

  function startReceiving(connection: Connection, { folder, replace = false, ...rest }: Partial<Receiving>): string {
    const into = folder ?? folders.get(connection) ?? files.folder();
    if (!folder) folders.set(connection, into);
    return start(connection, 'Receive by ZMODEM', async (job, link, onText) => {
      const { paths, ...result } = await receive(job, link, { ...rest, folder: into, replace, onText });
      return folder ? result : { ...result, files: paths.map((path) => files.offer(path)) };
    });
  }

  // A transfer that the person starts in the terminal is taken up at once.
  connections.added.on((connection) => {
    if (!connection.setup.watch) return;
    connection.began.on(({ session }) => {
      const watch = new OpeningWatch();
      session.heard.on((bytes) => {
        const arrival = watch.hear(bytes);
        if (!arrival || transferring.has(connection) || session.heldFor || session.lineState.kind === 'engaged') return;
        // A receiver that nobody here started was left by an earlier run, and the engine cancels it.
        if (arrival === 'receiver' && session.lineState.kind === 'unknown') return;
        (arrival === 'receiver' ? startSending : startReceiving)(connection, {});
      });
    });
  });

  return [
    handle(transferApi.send, ({ connection, ...sending }) => startSending(connections.get(connection), sending)),
    handle(transferApi.receive, ({ connection, ...receiving }) => {
      const { folder } = receiving;
      if (folder !== undefined && about.host !== 'cli') throw badInput('Only the command line may name a folder.');
      if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
        throw badInput(`There is no folder ${folder}.`, 'Create it, or name another.');
      }
      return startReceiving(connections.get(connection), receiving);
    }),
  ];
};

export default routes;
