import { bytesOf, textOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import type { FileRef } from '#shared/model/job';
import { Fault, fault, problemOf } from '#shared/problem';
import type { Link } from '../../../links/link';
import type { JobContext } from '../../../procedures/job';
import { type OpenFile, openOutgoing } from '../../../procedures/transfer/outgoing-file';
import { asPartOf } from '../../../procedures/transfer/progress';
import { CANCEL } from '../../../protocols/zmodem/frames';
import { OpeningWatch } from '../../../protocols/zmodem/opening';
import type { OutgoingFile } from '../../../protocols/zmodem/outgoing-stream';
import type { TransferredFile } from '../../../protocols/zmodem/peer';
import { sendFiles } from '../../../protocols/zmodem/send';
import { run as spell } from '../catalog/writes';
import { errorIn } from '../lmt/grammar';
import { endsAtPrompt, linesOf, listen } from './listening';
import type { Run } from './run';
import { sentence, shelfFor, type Target, typed, type Whom } from './target';

/** Far more than a controller's memory holds. */
const MAX_FILE_BYTES = 64_000_000;
const MAX_NAME_LENGTH = 100;
const RECEIVER_MS = 15_000;
const LAST_WORDS_MS = 3000;
const MAKE_ROOM = 'If it is short of space, use Clean up. Then try again.';

/** Asks for a file, and keeps it open while `work` runs. Its name becomes one word, since commands must carry it. */
export async function withChosenFile<T>(
  job: JobContext,
  work: (file: OpenFile, chosen: FileRef) => Promise<T>,
  earlier?: FileRef,
): Promise<T> {
  const chosen = earlier ?? (await job.ask({ kind: 'file', title: 'Firmware or package file', accept: '.arf2,.apf' }));
  const name = chosen.name.slice(-MAX_NAME_LENGTH).replace(/[^\w.+-]|^[-.]/g, '_');
  const file = openOutgoing(job.files.pathOf(chosen), { name, maxBytes: MAX_FILE_BYTES });
  try {
    return await work(file, chosen);
  } finally {
    file.close();
  }
}

/** Sends a file by ZMODEM to the controller at the prompt (15.8, 18.2), and finds it in its list. */
export async function upload(
  { job, notes }: Run,
  target: Target,
  file: OutgoingFile,
  whom: Whom = target,
): Promise<TransferredFile & { listed: boolean }> {
  const { name } = file;
  job.step(`Upload ${name} to ${whom.label}`);
  await target.ready();
  job.signal.throwIfAborted();
  let said = '';
  let begun = false;
  const send = async (link: Link): Promise<TransferredFile[]> => {
    await startReceiver(link, typed(shelfFor(name), 'UPLOAD'), job.clock);
    const { onProgress, ...options } = asPartOf(job);
    const sent = await sendFiles(link, [file], {
      ...options,
      existing: 'replace',
      onProgress(progress) {
        if (!begun) notes.unfinished = { name, whom, stage: 'arriving' };
        begun = true;
        onProgress?.(progress);
      },
      onText(bytes) {
        said = textOf(bytes);
      },
    });
    said = await listen(link, { clock: job.clock, said, enough: endsAtPrompt, timeoutMs: LAST_WORDS_MS });
    return sent;
  };

  try {
    const [sent] = await target.wire.raw(send);
    if (!sent || sent.skipped || refusalIn(said)) throw fault('transfer-refused', 'It declined the file.');
    const stored = await target.find(name);
    if (stored === null) throw fault('transfer-refused', 'It took all the data, but does not list the file.');
    notes.unfinished = { name, whom, stage: 'stored' };
    return { ...sent, listed: stored !== undefined };
  } catch (error) {
    const { kind, message } = problemOf(error);
    const lineHolds = kind !== 'disconnected' && kind !== 'timeout';
    if (begun && lineHolds && (await discard(target, name).catch(() => false))) notes.unfinished = undefined;
    if (kind !== 'transfer-refused') throw error;
    throw fault(kind, `${sentence(`${whom.label} did not store ${name}`)} ${refusalIn(said) ?? message}`, MAKE_ROOM);
  }
}

/** Leaves no incomplete copy for anyone to install. Says whether it is known to be gone. */
async function discard(target: Target, name: string): Promise<boolean> {
  const stored = await target.find(name);
  if (stored) await target.act(spell(`ACT ${stored.shelf} DELETE`, { file: name }));
  return (stored && (await target.find(name))) === null;
}

const refusalIn = (text: string): string | undefined => errorIn('', linesOf(text))?.message;
const opensTransfer = (text: string): boolean => new OpeningWatch().hear(bytesOf(text)) === 'receiver';

/** Types the command, and waits for its receiver: ZMODEM frames must never be typed at a prompt. */
async function startReceiver(link: Link, command: string, clock: Clock): Promise<void> {
  const replyIn = (said: string): string[] => linesOf(said).filter((line) => !line.endsWith(command));
  const refused = (said: string): boolean => replyIn(said).length > 1 && endsAtPrompt(said);
  link.write(bytesOf(`${command}\r`));
  const enough = (said: string): boolean => opensTransfer(said) || refused(said);
  const said = await listen(link, { clock, enough, timeoutMs: RECEIVER_MS });
  if (opensTransfer(said)) return;
  if (refused(said)) {
    const lines = replyIn(said).slice(0, -1);
    throw new Fault(errorIn(command, lines) ?? { kind: 'transfer-refused', message: lines.join(' ') });
  }
  link.write(CANCEL);
  throw fault('timeout', `No ZMODEM receiver answered "${command}".`, 'Check the cable, then try again.');
}
