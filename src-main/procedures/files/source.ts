import type { Folder, Meaning } from '#shared/model/files';
import type { JobResult } from '#shared/model/job';
import type { Wire } from '../../session/wire';
import type { JobContext } from '../job';

/** One fetch or send. A source with a channel of its own leaves the wire alone. */
export interface Transfer {
  /** For its clock, its Cancel and its progress bar. */
  job: Pick<JobContext, 'clock' | 'signal' | 'step' | 'progress'>;
  wire: Wire;
}

export interface FileToSend {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

/** Whatever keeps files on the far side: a phone's objects, a host's folders. Its failures are `Fault`s. */
export interface FileSource {
  /** With no path, the folder to start in. */
  list(path: string | undefined, signal: AbortSignal): Promise<Folder>;
  /** Gives the file to `take`, in order, and resolves once it is whole. If `take` throws, it stops and throws that. */
  read(path: string, take: (bytes: Uint8Array) => void, transfer: Transfer): Promise<void>;
  /** What writing to that path would destroy, as a sentence. Undefined where nothing is lost. */
  lossAt(path: string): Promise<string | undefined>;
  /** Its result has an `outcome`: verified only where the file was seen to have arrived. */
  write(path: string, file: FileToSend, transfer: Transfer): Promise<JobResult>;
  explain?(path: string, bytes: Uint8Array): Meaning | undefined;
}
