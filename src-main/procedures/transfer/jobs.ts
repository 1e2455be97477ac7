// Sending and receiving files on a borrowed line, whatever the device at its end.
import { join } from 'node:path';
import type { Protocol } from '#shared/api/transfer';
import { sleep } from '#shared/clock';
import type { FileRef, JobResult } from '#shared/model/job';
import { cancelled, fault } from '#shared/problem';
import type { Link } from '../../links/link';
import type { Check } from '../../protocols/xmodem/blocks';
import { receiveBlocks } from '../../protocols/xmodem/receive';
import { sendBlocks } from '../../protocols/xmodem/send';
import { FrameReader } from '../../protocols/zmodem/frame-reader';
import { CANCEL } from '../../protocols/zmodem/frames';
import type { IncomingFile } from '../../protocols/zmodem/incoming-copy';
import { OpeningWatch } from '../../protocols/zmodem/opening';
import type { TransferOptions } from '../../protocols/zmodem/peer';
import { type Offer, receiveFiles } from '../../protocols/zmodem/receive';
import { type SendOptions, sendFiles } from '../../protocols/zmodem/send';
import type { JobContext } from '../job';
import { openIncoming, safeName } from './incoming-file';
import { type OpenFile, openOutgoing } from './outgoing-file';
import { asPartOf } from './progress';
import { summaryOf, transferredOf } from './summary';

interface Common extends Pick<TransferOptions, 'escapeControls' | 'onText'> {
  protocol: Protocol;
  /** Keys that start the other side. */
  startKeys?: Uint8Array | undefined;
}
export type Sending = Common &
  Pick<SendOptions, 'existing'> & { files?: FileRef[] | undefined; invited?: Check | undefined };
export type Receiving = Common & { folder: string; replace: boolean; name?: string; size?: number };

const UNNAMED = 'xmodem.bin';
const OPENING_MS = 5000;

/** ZMODEM speaks first, and its frames must not be typed at a command line that has yet to start the program. */
async function startOtherSide(job: JobContext, link: Link, { protocol, startKeys, onText }: Common): Promise<void> {
  if (!startKeys) return;
  link.write(startKeys);
  if (protocol !== 'zmodem') return;
  const [watch, opened] = [new OpeningWatch(), new AbortController()];
  const stop = link.received.on((bytes) => (watch.hear(bytes) ? opened.abort() : onText?.(bytes)));
  await sleep(job.clock, OPENING_MS, AbortSignal.any([job.signal, opened.signal])).catch(() => {});
  stop();
  if (opened.signal.aborted) return;
  if (job.signal.aborted) throw cancelled();
  throw fault(
    'timeout',
    'The command started no ZMODEM program.',
    'Check the command, the protocol and the baud rate.',
  );
}

/** Gives each file a step of its own. */
function stepping(job: JobContext, label: (name: string) => string): TransferOptions {
  const options = asPartOf(job);
  let current: string | undefined;
  return {
    ...options,
    onProgress(progress) {
      if (progress.name !== current) job.step(label(progress.name));
      current = progress.name;
      options.onProgress?.(progress);
    },
  };
}

export async function send(job: JobContext, link: Link, { files, ...options }: Sending): Promise<JobResult> {
  const { protocol, startKeys } = options;
  const opened: OpenFile[] = [];
  const open = (chosen: FileRef[]): void => {
    for (const file of chosen) opened.push(openOutgoing(job.files.pathOf(file)));
  };
  const choose = async (): Promise<void> => open([await job.ask({ kind: 'file', title: 'File to send' })]);
  try {
    if (files) open(files);
    else await (startKeys ? choose() : whileReceiverWaits(link, choose));
    await startOtherSide(job, link, options);
    const how = { ...stepping(job, (name) => `Send ${name}`), ...options };
    // An invitation from before the choosing, or the command, may no longer stand.
    const invited = files && !startKeys ? options.invited : undefined;
    const moved = await (protocol === 'zmodem'
      ? sendFiles(link, opened, how)
      : sendBlocks(link, opened, { ...how, protocol, invited, started: startKeys !== undefined }));
    const results = moved.map((file) => transferredOf(file, 'Sent'));
    const sent = results.filter(({ skipped }) => !skipped);
    const message = summaryOf(sent, 'Sent');
    if (sent.length === results.length) return { message, data: results };
    const skipped = results.filter((result) => result.skipped).map(({ name }) => name);
    throw fault(
      'transfer-refused',
      `The receiver skipped ${skipped.join(', ')}. ${message}`.trim(),
      'It may have a file of that name, or no room. Delete the file there, or have it replaced.',
    );
  } finally {
    for (const file of opened) file.close();
  }
}

/** Calls the receiver off if no file comes of `choosing`, and sends no frames to one that has left meanwhile. */
async function whileReceiverWaits(link: Link, choosing: () => Promise<void>): Promise<void> {
  const reader = new FrameReader();
  let gone = false;
  const stop = link.received.on((bytes) => {
    for (const byte of bytes) gone = reader.push(byte)?.type === 'cancel' || gone;
    gone ||= /[>#$] ?$/.test(reader.stray) && reader.stray.includes('\n');
  });
  try {
    await choosing();
  } catch (error) {
    if (!gone) link.write(CANCEL);
    throw error;
  } finally {
    stop();
  }
  if (gone) throw fault('timeout', 'The receiver gave up waiting for a file.', 'Start it again.');
}

/** Answers with where each file is, too. */
export async function receive(
  job: JobContext,
  link: Link,
  { folder, replace, name = UNNAMED, size, ...options }: Receiving,
): Promise<JobResult & { paths: string[] }> {
  const names: string[] = [];
  const { protocol, startKeys } = options;
  const accept = (offer: Offer): IncomingFile =>
    openIncoming(folder, offer, { replace, placed: (taken) => names.push(taken) });
  const how = { ...stepping(job, (offered) => `Receive ${safeName(offered)}`), ...options, accept };
  const unnamed = { name, size: size ?? null, modifiedAt: null };
  await startOtherSide(job, link, options);
  const results = await (protocol === 'zmodem'
    ? receiveFiles(link, how)
    : receiveBlocks(link, { ...how, protocol, unnamed, started: startKeys !== undefined }));
  const data = results.map((file, at) => transferredOf({ ...file, name: names[at] ?? file.name }, 'Received'));
  if (data.length === 0) throw fault('transfer-refused', 'The sender ended without sending a file.', 'Check its name.');
  return {
    message: summaryOf(data, 'Received'),
    data,
    paths: names.map((taken) => join(folder, taken)),
  };
}
