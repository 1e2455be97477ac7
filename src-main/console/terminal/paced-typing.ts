// A paste, a macro or a file, typed in the person's place at a pace that the device can take.
import { bytesOf, textOf } from '#shared/bytes';
import { sleep, Timer } from '#shared/clock';
import { Emitter, whenFound } from '#shared/emitter';
import { fault } from '#shared/problem';
import type { Pace } from '#shared/profile';
import { echoOf, terminalSettingsOf } from '#shared/terminal';
import type { Link } from '../../links/link';
import type { JobContext } from '../../procedures/job';
import { NO_PROMPT_MS } from '../../session/turns';
import type { Connection } from '../connection/connection';

const [LF, CR] = [0x0a, 0x0d];
/** How long something that looks like a prompt must stand, to be one. */
const SETTLE_MS = 100;
/** After the echoed line: an open line that ends as prompts and questions do, or a modem's last word. */
const PROMPT = /[\r\n](?:[^\r\n]*[>#$%:?\])]\s?|(?:OK|ERROR|\+CM[ES] ERROR:.*)[\r\n]+)$/;
const TAIL_LENGTH = 256;

export async function typePaced(
  connection: Connection,
  job: Pick<JobContext, 'clock' | 'signal' | 'progress'>,
  bytes: Uint8Array,
  pace: Pace,
): Promise<void> {
  const { clock, signal } = job;
  const { session } = connection.unit;
  const { link } = session;
  const { pacing, pacingMs } = pace;
  const most = pacing === 'character' ? 1 : connection.wire().pieceBytes;
  let lines = 0;

  for (let done = 0; done < bytes.length; ) {
    const piece = pieceAt(bytes, done, most, pacing === 'line' || pacing === 'prompt');
    // A turn, so that nothing is left waiting among the held keys when the person cancels.
    await session.turn({ origin: 'job', anywhere: true, signal }, async () => {
      if (session.link !== link) throw interrupted(lines);
      if (terminalSettingsOf(connection.profile).localEcho) {
        connection.scrollback.add(
          bytesOf(echoOf(piece[0] === LF && bytes[done - 1] === CR ? '' : textOf(piece), session.lineState)),
        );
      }
      connection.type(piece);
    });
    done += piece.length;
    const entered = piece.at(-1) === CR || piece.at(-1) === LF;
    lines += textOf(piece).split(/\r\n?|\n/).length - 1;
    job.progress({ done, total: bytes.length, unit: 'bytes' });

    if (pacing === 'prompt' && entered && done < bytes.length) {
      await untilPrompt(connection, lines, signal);
    } else {
      await drained(link, signal);
      const pauses = pacing === 'character' || (pacing === 'line' && entered);
      if (done < bytes.length) await sleep(clock, pauses ? pacingMs : 0, signal);
    }
  }
  if (session.link !== link) throw interrupted(lines);
}

/** Up to `most` bytes. `byLine` ends it after a line end, and keeps CR LF together. */
function pieceAt(bytes: Uint8Array, start: number, most: number, byLine: boolean): Uint8Array {
  const piece = bytes.subarray(start, start + most);
  const end = byLine ? piece.findIndex((byte) => byte === CR || byte === LF) : -1;
  if (end < 0) return piece;
  return bytes.subarray(start, start + end + (piece[end] === CR && bytes[start + end + 1] === LF ? 2 : 1));
}

/** Flow control can hold a drain for ever, and Cancel must still work. */
async function drained(link: Link | undefined, signal: AbortSignal): Promise<void> {
  const finished = new Emitter();
  let empty: true | undefined;
  void Promise.resolve(link?.drain()).then(() => {
    empty = true;
    finished.emit();
  });
  await whenFound(finished, () => empty, signal);
}

/** An engine knows its device's prompt. A menu, a login and a plain terminal are judged by what the screen shows. */
async function untilPrompt(connection: Connection, line: number, signal: AbortSignal): Promise<void> {
  const { clock, unit, profile } = connection;
  const { session } = unit;
  const followed = unit.device.catalog.commands.length > 0;
  const patienceMs = profile.timeoutMs ?? NO_PROMPT_MS;
  const quiet = new Timer(clock);
  const news = new Emitter();
  let tail = '';
  let verdict: 'prompt' | 'silence' | undefined;

  const listen = (): void => {
    const prompted = PROMPT.test(tail.replace(/\x1b\[[\d;?]*[A-Za-z]/g, ''));
    quiet.start(prompted ? SETTLE_MS : patienceMs, () => {
      verdict = prompted ? 'prompt' : 'silence';
      news.emit();
    });
  };
  const undos = [
    session.changed.on(() => news.emit()),
    session.screen.on(({ bytes }) => {
      tail = (tail + textOf(bytes.subarray(-TAIL_LENGTH))).slice(-TAIL_LENGTH);
      listen();
    }),
  ];
  const look = (): true | undefined => {
    if (!session.link) throw interrupted(line);
    if (verdict === 'silence') {
      throw fault(
        'timeout',
        `No prompt came after line ${line}, so the rest was not sent.`,
        'See what the device is doing. If it shows no prompt, send with a pause after each line.',
      );
    }
    return verdict === 'prompt' || (followed && ['idle', 'engaged'].includes(session.lineState.kind)) || undefined;
  };
  listen();
  try {
    await whenFound(news, look, signal);
  } finally {
    quiet.stop();
    for (const undo of undos) undo();
  }
}

function interrupted(lines: number): Error {
  return fault(
    'disconnected',
    `The link was lost ${lines > 0 ? `after line ${lines}` : 'in the first line'}, so the rest was not sent.`,
    'See in the terminal what arrived before you send more.',
  );
}
