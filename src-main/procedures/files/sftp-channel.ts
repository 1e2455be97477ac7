// SFTP's requests as promises that end: with an answer, a cancel, a lost channel or silence.
import type { SFTPWrapper } from 'ssh2';
import type { Clock } from '#shared/clock';
import { cancelled, Fault, fault } from '#shared/problem';
import type { Link } from '../../links/link';

const ANSWER_MS = 30_000;
/** SFTP's status codes. */
export const STATUS = { end: 1, missing: 2, denied: 3 };

/** The host's own no. */
export class SftpRefusal extends Fault {
  constructor(
    readonly status: number,
    path: string,
    words: string,
  ) {
    const problems = {
      [STATUS.missing]: { message: `The host has no ${path}.`, next: 'Check the name, or list the folder again.' },
      [STATUS.denied]: { message: `The host denies access to ${path}.`, next: 'Use another folder or account.' },
    };
    const other = { message: `The host refused ${path} (${words}).`, next: 'Its disk may be full or read-only.' };
    super({ kind: 'sftp-refused', ...(problems[status] ?? other) });
  }
}

type Request<T> = (sftp: SFTPWrapper, answer: (error?: Error | null, value?: T) => void) => unknown;

export interface Ask {
  <T = void>(request: Request<T>): Promise<T>;
  /** Closes a handle and removes a file as far as it can, also after a cancel. */
  tidy(handle: Buffer | undefined, file?: string): Promise<void>;
}

/** Opened on first use, since some equipment ends the whole connection when asked for a second channel. */
export class SftpChannel {
  readonly #opened = new WeakMap<Link, Promise<SFTPWrapper>>();

  constructor(
    private readonly link: () => Link | undefined,
    private readonly clock: Clock,
  ) {}

  /** Requests about `path`, all on one channel, since a handle means nothing on the next. */
  async about(path: string, signal?: AbortSignal): Promise<Ask> {
    const link = this.link();
    if (!link?.openSftp) throw lost();
    const { openSftp } = link;
    const forget = (): void => void this.#opened.delete(link);
    const opening = this.#opened.get(link) ?? openSftp().then((sftp) => sftp.once('close', forget));
    this.#opened.set(link, opening);
    const sftp = await this.#inTime(opening, signal).catch((error: unknown) => {
      if (!signal?.aborted) forget();
      throw error;
    });

    const ask = <T>(request: Request<T>, signal?: AbortSignal): Promise<T> => {
      const answered = new Promise<T>((resolve, reject) => {
        if (signal?.aborted) throw cancelled();
        if (this.#opened.get(link) !== opening) throw lost();
        request(sftp, (error, value) => {
          if (!error) resolve(value as T);
          else
            reject(
              'code' in error && typeof error.code === 'number'
                ? new SftpRefusal(error.code, path, error.message)
                : lost(),
            );
        });
      });
      return this.#inTime(answered, signal);
    };
    const tidy: Ask['tidy'] = async (handle, file) => {
      await Promise.allSettled([
        handle && ask((_sftp, answer) => sftp.close(handle, answer)),
        file && ask((_sftp, answer) => sftp.unlink(file, answer)),
      ]);
    };
    return Object.assign(<T>(request: Request<T>) => ask(request, signal), { tidy });
  }

  #inTime<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    return new Promise((resolve, reject) => {
      const end = (settle: () => void): void => {
        stopTimer();
        signal?.removeEventListener('abort', abort);
        settle();
      };
      const abort = (): void => end(() => reject(cancelled()));
      const stopTimer = this.clock.after(ANSWER_MS, () => end(() => reject(silent())));
      signal?.addEventListener('abort', abort);
      work.then(
        (value) => end(() => resolve(value)),
        (error) => end(() => reject(error)),
      );
    });
  }
}

const silent = (): Fault => fault('timeout', 'The host has stopped answering over SFTP.', 'Try again, or reconnect.');
const lost = (): Fault => fault('disconnected', 'The SFTP channel is closed.', 'Reconnect, and try again.');
