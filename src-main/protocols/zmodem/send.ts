import { bytesOf } from '#shared/bytes';
import { fault } from '#shared/problem';
import { bytesPerSecondOf } from '#shared/profile';
import type { Link } from '../../links/link';
import { CANFC32, CANFDX, CANOVIO, ESCCTL, FrameWriter, fileCrc, hexHeader, ZCBIN, ZCRESUM, ZMCLOB } from './frames';
import { abandoned, type OutgoingFile, OutgoingStream, type Terms } from './outgoing-stream';
import { Pace } from './pace';
import { Peer, type TransferOptions, type TransferredFile, tooNoisy } from './peer';

export interface SendOptions extends TransferOptions {
  /** What to ask of a receiver that has a file of that name. Absent leaves it to the receiver, which usually skips. */
  existing?: 'replace' | 'resume';
}

const GREETING_MS = 3000;
const GREETINGS = 5;
const OFFER_MS = 10_000;
const OFFERS = 10;
/** A ZRINIT after our offer is either a leftover, with the real answer right behind it, or a request to repeat. */
const LEFTOVER_MS = 1500;
const FAREWELL_MS = 2000;
const FAREWELLS = 3;
const PROMPT_GRACE_MS = 20;
const STOP_AND_WAIT_BYTES = 1024;

/** Sends files to a receiver that has been started, whether or not its ZRINIT was heard. */
export function sendFiles(link: Link, files: OutgoingFile[], options: SendOptions): Promise<TransferredFile[]> {
  const { clock } = options;
  const lineBytesPerMs = link.control && bytesPerSecondOf(link.control.settings) / 1000;
  return Peer.run(link, options, async (peer) => {
    const terms = await greet(peer, options);
    const results: TransferredFile[] = [];
    for (const file of files) {
      const offeredAt = clock.now();
      const start = await offer(peer, file, terms, options);
      const result = { name: file.name, skipped: true, bytes: file.size, resumedAt: start ?? 0, resends: 0 };
      if (start !== undefined) {
        const pace = new Pace(lineBytesPerMs, clock.now() - offeredAt);
        const stream = new OutgoingStream(peer, file, terms, pace, options, start);
        result.skipped = (await stream.run()) === 'skipped';
        result.resends = stream.resends;
      }
      results.push(result);
    }
    await takeLeave(peer);
    return results;
  });
}

async function greet(peer: Peer, { clock, escapeControls = false }: SendOptions): Promise<Terms> {
  for (let tries = 0; tries < GREETINGS; tries++) {
    peer.say(hexHeader('ZRQINIT'));
    for (const deadline = clock.now() + GREETING_MS; clock.now() < deadline; ) {
      const frame = await peer.next(deadline - clock.now());
      if (frame.type === 'ZCHALLENGE') peer.say(hexHeader('ZACK', frame.value));
      if (frame.type !== 'ZRINIT') continue;
      const can = (flag: number): boolean => (frame.value & flag) !== 0;
      const bufferBytes = frame.value & 0xffff || Infinity;
      return {
        writer: new FrameWriter(can(CANFC32), escapeControls || can(ESCCTL)),
        segmentBytes: can(CANFDX) && can(CANOVIO) ? bufferBytes : Math.min(bufferBytes, STOP_AND_WAIT_BYTES),
      };
    }
  }
  throw fault('timeout', 'No ZMODEM receiver answered.', 'Start the receiver first, and check the baud rate.');
}

/** YMODEM describes a file in the same way. */
export function detailsOf({ name, size, modifiedAt = 0 }: OutgoingFile): Uint8Array {
  return new TextEncoder().encode(`${name}\0${size} ${Math.floor(modifiedAt / 1000).toString(8)} 100644\0`);
}

/** Where the receiver wants the file from. Undefined when it does not want it. */
async function offer(
  peer: Peer,
  file: OutgoingFile,
  { writer }: Terms,
  { existing }: SendOptions,
): Promise<number | undefined> {
  const flags = existing === 'resume' ? ZCRESUM : ZCBIN | (existing === 'replace' ? ZMCLOB : 0);
  const details = detailsOf(file);
  let answered = false;
  for (let tries = 0; tries < (answered ? OFFERS : OFFERS / 2); tries++) {
    peer.say(writer.header('ZFILE', flags), writer.packet(details, 'ZCRCW'));
    for (let heard = 0, waitMs = OFFER_MS; heard < OFFERS; heard++) {
      const frame = await peer.next(waitMs);
      if (frame.type === 'silence') break;
      answered = true;
      if (frame.type === 'ZNAK') break;
      if (frame.type === 'ZRPOS') return frame.value;
      if (frame.type === 'ZSKIP') return undefined;
      if (frame.type === 'ZFERR' || frame.type === 'ZABORT' || frame.type === 'ZFIN') throw abandoned(file.name);
      if (frame.type === 'ZCRC') {
        peer.say(writer.header('ZCRC', fileCrc(file.read, Math.min(frame.value || file.size, file.size))));
      }
      waitMs = frame.type === 'ZCRC' ? OFFER_MS : LEFTOVER_MS;
    }
  }
  if (answered) throw tooNoisy(file.name);
  throw fault('timeout', `The receiver did not answer the offer of ${file.name}.`, 'Check the cable, then try again.');
}

/** Every file has been confirmed by now, so nothing that happens here undoes the transfer. */
async function takeLeave(peer: Peer): Promise<void> {
  peer.say(hexHeader('ZFIN'));
  for (let tries = 1, heard = 0; heard < OFFERS; heard++) {
    const frame = await peer.next(FAREWELL_MS).catch(() => undefined);
    if (frame?.type === 'ZFIN') {
      await peer.settle(PROMPT_GRACE_MS);
      // A receiver that is back at its prompt would take "OO" for the start of a command.
      if (!peer.spoke) peer.say(bytesOf('OO'));
      return;
    }
    if (!frame || (frame.type === 'silence' && peer.spoke)) return;
    if (frame.type !== 'silence' && frame.type !== 'ZNAK' && frame.type !== 'damaged') continue;
    if (tries++ === FAREWELLS) return;
    peer.say(hexHeader('ZFIN'));
  }
}
