import { joinBytes } from '#shared/bytes';
import { hasControlCharacter } from '#shared/catalog/values';
import type { JobResult } from '#shared/model/job';
import { Failure, outcomeOf } from '#shared/model/outcome';
import { badInput, fault, problemOf } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import type { FileSource, FileToSend, Transfer } from '../../../procedures/files/source';
import { ObexClient } from '../../../protocols/obex/client';
import type { Modem, ModemPart } from '../../cellular/modem';
import { unverified } from '../../kit/outcomes';
import { meaningOf } from './entries';
import { folderAt, targetAt } from './folders';
import { judgePut } from './read-back';

/** Far above a full phone book. Both sides of a comparison are held in memory. */
const MAX_COMPARED_BYTES = 8 * 1024 * 1024;

const reporting =
  ({ job }: Transfer) =>
  (done: number, total: number): void =>
    job.progress({ done, total, unit: 'bytes' });

async function readBack(client: ObexClient, path: string, transfer: Transfer): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const keep = (piece: Uint8Array): void => {
    length += piece.length;
    if (length > MAX_COMPARED_BYTES) throw fault('too-long', 'It is too large to compare.');
    pieces.push(piece);
  };
  transfer.job.step('Read it back');
  await client.get(path, keep, reporting(transfer));
  return joinBytes(pieces);
}

async function verify(client: ObexClient, path: string, file: FileToSend, transfer: Transfer): Promise<JobResult> {
  const { shownBy } = targetAt(path);
  const accepted = `The phone accepted ${path} (${formatBytes(file.size)})`;
  if (!shownBy || file.size > MAX_COMPARED_BYTES) return unverified(`${accepted}, which cannot be read back.`);
  return readBack(client, shownBy, transfer).then(
    (stored) => judgePut(path, file.read(0, file.size), stored),
    (error: unknown) => unverified(`${accepted}, but it could not be read back. ${problemOf(error).message}`),
  );
}

/** The phone's OBEX objects, for the Files panel. */
export function objectsPart({ context }: Modem): ModemPart {
  function inObex<T>(path: string, { job, wire }: Transfer, work: (client: ObexClient) => Promise<T>): Promise<T> {
    if (hasControlCharacter(path)) throw badInput('The name holds a control character.', 'Remove it and try again.');
    const options = { clock: job.clock, signal: job.signal, timeoutMs: context.profile.timeoutMs };
    return wire.hold('an object is being transferred', (held) =>
      held.raw((link) => ObexClient.session(link, options, work)),
    );
  }

  const files: FileSource = {
    list: async (path) => folderAt(path),
    lossAt: async (path) => targetAt(path).loss,
    explain: meaningOf,
    read: (path, take, transfer) => inObex(path, transfer, (client) => client.get(path, take, reporting(transfer))),
    async write(path, file, transfer) {
      let stage: 'unsent' | 'sending' | 'accepted' = 'unsent';
      const put = async (client: ObexClient): Promise<JobResult> => {
        stage = 'sending';
        transfer.job.step(`Send ${path}`);
        await client.put(path, file, reporting(transfer));
        stage = 'accepted';
        return verify(client, path, file, transfer);
      };
      return inObex(path, transfer, put).catch((error: unknown) => {
        const problem = problemOf(error);
        if (error instanceof Failure || stage === 'unsent' || problem.kind === 'bad-input') throw error;
        throw new Failure(problem, stage === 'accepted' ? 'unverified' : outcomeOf(problem));
      });
    },
  };
  return { files };
}
