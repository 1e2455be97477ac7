// Hearing a controller on a borrowed line, where no engine reads along and nothing is typed.
import { textOf } from '#shared/bytes';
import { type Clock, Timer } from '#shared/clock';
import type { Link } from '../../../links/link';
import { asShown } from '../../../protocols/prompt/grammar';
import { promptAt } from '../lmt/grammar';

const KEPT_CHARACTERS = 4096;

export const linesOf = (text: string): string[] =>
  text
    .split(/[\r\n]+/)
    .map(asShown)
    .filter(Boolean);
export const endsAtPrompt = (text: string): boolean => promptAt(linesOf(text).at(-1) ?? '') !== undefined;

interface Listening {
  clock: Clock;
  signal?: AbortSignal;
  timeoutMs: number;
  enough(said: string): boolean;
  /** What has been heard already. */
  said?: string;
}

/** What the controller has said once there is enough of it, or the time is up, the link lost or the job cancelled. */
export function listen(link: Link, { clock, signal, timeoutMs, enough, said = '' }: Listening): Promise<string> {
  if (enough(said) || signal?.aborted) return Promise.resolve(said);
  return new Promise((resolve) => {
    const timer = new Timer(clock);
    const end = (): void => {
      for (const stop of stops) stop();
      resolve(said);
    };
    const hear = (bytes: Uint8Array): void => {
      said = (said + textOf(bytes)).slice(-KEPT_CHARACTERS);
      if (enough(said)) end();
    };
    const stops = [
      () => timer.stop(),
      () => signal?.removeEventListener('abort', end),
      link.received.on(hear),
      link.closed.on(end),
    ];
    signal?.addEventListener('abort', end);
    timer.start(timeoutMs, end);
  });
}
