// From AT commands into the multiplexer (27.007, 5.7).
import { bytesOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import { Fault, fault } from '#shared/problem';
import type { Link } from '../../links/link';
import { OPENING, OPENING_MS } from '../at/opening';
import { BorrowedLine } from '../borrowed-line';
import { CLOSING_MS, LEAVE_OBEX, showsMultiplexer } from '../left-over';
import { CLOSE_DOWN, encodeFrame } from './frames';

const ANSWER_MS = 3000;
/** The longest with a length of one byte. Longer frames save under 4%, and lose more when one is damaged. */
const BEST_FRAME_BYTES = 127;

export interface MuxSettings {
  /** N1. */
  frameBytes: number;
  /** T1. */
  acknowledgeMs: number;
  /** N2. */
  resends: number;
  /** T2. */
  responseMs: number;
}

const USUAL_SETTINGS: MuxSettings = { frameBytes: 31, acknowledgeMs: 100, resends: 3, responseMs: 300 };

function valuesIn(reply: string): string[] {
  return /\+CMUX: ?(.*)/.exec(reply)?.[1]?.split(/,(?![^(]{0,200}\))/) ?? [];
}

/** From the answer to `AT+CMUX?`. A value that is absent or out of its range is the standard's. */
export function settingsIn(reply: string): MuxSettings {
  const values = valuesIn(reply);
  const at = (place: number, least: number, most: number, usual: number): number => {
    const value = Number.parseInt(values[place] ?? '', 10);
    return value >= least && value <= most ? value : usual;
  };
  return {
    // A modem that names more may still go back to the standard's when it is not told a size.
    frameBytes: at(3, 1, USUAL_SETTINGS.frameBytes, USUAL_SETTINGS.frameBytes),
    acknowledgeMs: 10 * at(4, 1, 255, USUAL_SETTINGS.acknowledgeMs / 10),
    resends: at(5, 0, 100, USUAL_SETTINGS.resends),
    responseMs: 10 * at(6, 2, 255, USUAL_SETTINGS.responseMs / 10),
  };
}

/** The best frame size in the answer to `AT+CMUX=?`, or 0. */
export function offeredFrameBytes(reply: string): number {
  const ranges = [...(valuesIn(reply)[3] ?? '').matchAll(/(\d+)(?:-(\d+))?/g)];
  const sizes = ranges.map(([, low, high = low]) => (Number(low) > BEST_FRAME_BYTES ? 0 : Number(high)));
  return Math.min(BEST_FRAME_BYTES, Math.max(0, ...sizes));
}

/** A modem that is silent may still be in a multiplexer, or in OBEX, that an earlier run left. */
async function reachCommands(line: BorrowedLine, signal: AbortSignal): Promise<void> {
  for (const recall of [undefined, CLOSE_DOWN, encodeFrame(0, 'DISC'), LEAVE_OBEX]) {
    if (recall) {
      line.say(recall);
      await line.quiet(CLOSING_MS, signal);
    }
    line.say(bytesOf(OPENING));
    const result = await line.result(OPENING_MS, signal);
    if (result && !showsMultiplexer(result.text + line.heard)) return;
  }
  throw fault('timeout', 'The modem does not answer AT commands.', 'Check its power, the cable and the baud rate.');
}

/** Leaves the modem waiting for the first frame. */
export async function enterMultiplexer(link: Link, clock: Clock, signal: AbortSignal): Promise<MuxSettings> {
  const line = new BorrowedLine(link, clock);
  const read = async (command: string): Promise<string> => (await line.command(command, ANSWER_MS, signal))?.text ?? '';
  try {
    await reachCommands(line, signal);
    const settings = settingsIn(await read('AT+CMUX?'));
    const frameBytes = offeredFrameBytes(await read('AT+CMUX=?'));
    // From here a Cancel waits for the answer, or the modem would be left multiplexing.
    signal.throwIfAborted();
    if (frameBytes > settings.frameBytes) {
      const sized = await line.command(`AT+CMUX=0,0,,${frameBytes}`, ANSWER_MS);
      if (sized && !sized.error) return { ...settings, frameBytes };
    }
    const plain = await line.command('AT+CMUX=0', ANSWER_MS);
    if (plain && !plain.error) return settings;
    const next = 'Connect without the multiplexer.';
    if (plain?.error) throw new Fault({ ...plain.error, message: 'The modem refused to start the multiplexer.', next });
    line.say(CLOSE_DOWN);
    await link.drain();
    throw fault('timeout', 'The modem did not answer AT+CMUX.', next);
  } finally {
    line.release();
  }
}
