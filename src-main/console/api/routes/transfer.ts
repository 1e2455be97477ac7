import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { isXmodem, PROTOCOLS, type Protocol, transferApi } from '#shared/api/transfer';
import { bytesOf } from '#shared/bytes';
import { hasControlCharacter } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import { encodeLines } from '#shared/encodings';
import { formatDate } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { badInput } from '#shared/problem';
import { terminalSettingsOf } from '#shared/terminal';
import type { Link } from '../../../links/link';
import type { JobContext } from '../../../procedures/job';
import { type Receiving, receive, type Sending, send } from '../../../procedures/transfer/jobs';
import { CLEAR_LINE } from '../../../protocols/clear-line';
import { InvitationWatch } from '../../../protocols/xmodem/invitation';
import { OpeningWatch } from '../../../protocols/zmodem/opening';
import type { Connection } from '../../connection/connection';
import { handle, type Routes } from '../handler';

type Work = (job: JobContext, link: Link, onText: (bytes: Uint8Array) => void) => Promise<JobResult>;

/** Takes the opening frame off the screen. */
const ERASE_LINE = bytesOf('\r\x1b[2K');

const LOOK_MS = 250;

/** A line that somebody left half typed is cleared first. */
function keysFor({ profile }: Connection, line: string | undefined): Uint8Array | undefined {
  if (line === undefined) return undefined;
  // At U-Boot's prompt, an empty line repeats the last command.
  if (line.trim() === '' || hasControlCharacter(line))
    throw badInput('The command that starts the other side must be one line of text.', 'Correct it, or leave it out.');
  return encodeLines(`${CLEAR_LINE}${line}\n`, terminalSettingsOf(profile));
}

/** XMODEM and YMODEM escape nothing, so the line must pass every byte. */
function refuseUnfit({ keeper }: Connection, protocol: Protocol, onlyForZmodem: unknown): void {
  if (protocol === 'zmodem') return;
  const label = PROTOCOLS[protocol];
  if (onlyForZmodem)
    throw badInput(`${label} cannot resume, escape, or ask a receiver to replace.`, 'Leave that out, or use ZMODEM.');
  const { flow, dataBits = 8 } = keeper.link?.control?.settings ?? {};
  if (flow === 'xonxoff' || dataBits < 8)
    throw badInput(`${label} needs 8 data bits, and no XON/XOFF flow control.`, 'Change the line settings.');
}

const routes: Routes = ({ about, clock, connections, files }) => {
  const transferring = new Set<Connection>();
  /** One for each connection, so that a second try resumes the first. */
  const folders = new WeakMap<Connection, string>();

  const invitations = new WeakMap<Connection, InvitationWatch>();

  function start(connection: Connection, title: string, work: Work): string {
    if (transferring.has(connection)) throw badInput('A file transfer is under way.', 'Wait for it, or cancel it.');
    transferring.add(connection);
    const run = (job: JobContext, link: Link): Promise<JobResult> => {
      invitations.get(connection)?.forget();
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
    const invited = invitations.get(connection)?.invitation(clock.now());
    return start(connection, `Send by ${PROTOCOLS[sending.protocol]}`, (job, link, onText) =>
      send(job, link, { ...sending, invited, onText }),
    );
  }

  const keptFolderOf = ({ clock, status }: Connection): string =>
    files.keptFolder(`${formatDate(clock.now())} ${status.title}`);

  function startReceiving(connection: Connection, receiving: Pick<Receiving, 'protocol'> & Partial<Receiving>): string {
    const { folder, replace = false, ...rest } = receiving;
    const into = folder ?? folders.get(connection) ?? keptFolderOf(connection);
    if (!folder) folders.set(connection, into);
    return start(connection, `Receive by ${PROTOCOLS[rest.protocol]}`, async (job, link, onText) => {
      const { paths, ...result } = await receive(job, link, { ...rest, folder: into, replace, onText });
      if (folder) return result;
      // A shell shows no card to find them by.
      if (about.host === 'cli') connection.scrollback.add(new TextEncoder().encode(`\r\n[Received into ${into}]\r\n`));
      return { ...result, files: paths.map((path) => files.offer(path)) };
    });
  }

  connections.added.on((connection) => {
    const watch = new InvitationWatch();
    invitations.set(connection, watch);
    connection.began.on(({ session }) => {
      session.heard.on((bytes) => watch.hear(bytes, clock.now()));
      session.bytes.on(({ direction, bytes }) => direction === 'tx' && watch.typed(bytes));
      session.lost.on(() => watch.forget());
    });
  });

  // A ZMODEM transfer that the person starts in the terminal is taken up at once.
  connections.added.on((connection) => {
    if (!connection.setup.watch) return;
    connection.began.on(({ session }) => {
      const watch = new OpeningWatch();
      session.heard.on((bytes) => {
        const arrival = watch.hear(bytes);
        if (!arrival || transferring.has(connection) || session.heldFor || session.lineState.kind === 'engaged') return;
        // A receiver that nobody here started was left by an earlier run, and the engine cancels it.
        if (arrival === 'receiver' && session.lineState.kind === 'unknown') return;
        (arrival === 'receiver' ? startSending : startReceiving)(connection, { protocol: 'zmodem' });
      });
    });
  });

  return [
    handle(transferApi.send, ({ connection: id, start: line, ...sending }) => {
      const connection = connections.get(id);
      refuseUnfit(connection, sending.protocol, sending.existing || sending.escapeControls);
      if (isXmodem(sending.protocol) && (sending.files?.length ?? 0) > 1)
        throw badInput('XMODEM carries one file.', 'Send them one at a time, or use YMODEM.');
      return startSending(connection, { ...sending, startKeys: keysFor(connection, line) });
    }),
    handle(transferApi.receive, ({ connection: id, start: line, ...receiving }) => {
      const connection = connections.get(id);
      const { folder, protocol, name, size } = receiving;
      refuseUnfit(connection, protocol, receiving.escapeControls);
      if ((name ?? size) !== undefined && !isXmodem(protocol))
        throw badInput(`${PROTOCOLS[protocol]} carries each file's name and length.`, 'Leave them out.');
      if (folder !== undefined && about.host !== 'cli') throw badInput('Only the command line may name a folder.');
      if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
        throw badInput(`There is no folder ${folder}.`, 'Create it, or name another.');
      }
      return startReceiving(connection, { ...receiving, startKeys: keysFor(connection, line) });
    }),
    handle(transferApi.waiting, async ({ connection, unlike }, signal) => {
      for (; ; await sleep(clock, LOOK_MS, signal)) {
        const waiting = invitations.get(connections.get(connection))?.waiting(clock.now()) ?? null;
        if (!isDeepStrictEqual(waiting, unlike)) return waiting;
      }
    }),
  ];
};

export default routes;
