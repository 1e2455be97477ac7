// Sending and receiving files on a borrowed line, whatever the device at its end.
import { join } from 'node:path';
import type { Transferred } from '#shared/api/transfer';
import type { FileRef, JobResult } from '#shared/model/job';
import { fault } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import type { Link } from '../../links/link';
import { FrameReader } from '../../protocols/zmodem/frame-reader';
import { CANCEL } from '../../protocols/zmodem/frames';
import type { TransferOptions } from '../../protocols/zmodem/peer';
import { type ReceiveOptions, receiveFiles } from '../../protocols/zmodem/receive';
import { type SendOptions, sendFiles } from '../../protocols/zmodem/send';
import type { JobContext } from '../job';
import { openIncoming, safeName } from './incoming-file';
import { type OpenFile, openOutgoing } from './outgoing-file';
import { asPartOf, resendsIn } from './progress';

type Common = Pick<TransferOptions, 'escapeControls' | 'onText'>;
export type Sending = Common & Pick<SendOptions, 'existing'> & { files?: FileRef[] | undefined };
export type Receiving = Common & { folder: string; replace: boolean };

function describe({ name, bytes, resumedAt, resends }: Transferred): string {
  const resumed = resumedAt > 0 ? `, resumed at ${formatBytes(resumedAt)}` : '';
  return `${name} (${formatBytes(bytes)}${resumed}, ${resendsIn(resends)})`;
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
  const opened: OpenFile[] = [];
  const open = (chosen: FileRef[]): void => {
    for (const file of chosen) opened.push(openOutgoing(job.files.pathOf(file)));
  };
  try {
    if (files) open(files);
    else await whileReceiverWaits(link, async () => open([await job.ask({ kind: 'file', title: 'File to send' })]));
    const results = await sendFiles(link, opened, { ...stepping(job, (name) => `Send ${name}`), ...options });
    const sent = results.filter(({ skipped }) => !skipped);
    const message = sent.length > 0 ? `Sent ${sent.map(describe).join(', ')}.` : '';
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
  { folder, replace, ...options }: Receiving,
): Promise<JobResult & { paths: string[] }> {
  const names: string[] = [];
  const accept: ReceiveOptions['accept'] = (offer) =>
    openIncoming(folder, offer, { replace, placed: (name) => names.push(name) });
  const stepped = stepping(job, (name) => `Receive ${safeName(name)}`);
  const results = await receiveFiles(link, { ...stepped, ...options, accept });
  const data = results.map((result, at) => ({ ...result, name: names[at] ?? result.name }));
  if (data.length === 0) throw fault('transfer-refused', 'The sender ended without sending a file.', 'Check its name.');
  return {
    message: `Received ${data.map(describe).join(', ')}.`,
    data,
    paths: names.map((name) => join(folder, name)),
  };
}
