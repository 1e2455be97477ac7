import { type Fault, fault } from '#shared/problem';
import type { Link } from '../../links/link';
import { CANFC32, CANFDX, CANOVIO, ESCCTL, hexHeader, MAX_FILE_BYTES } from './frames';
import { IncomingCopy, type IncomingFile, type Mark } from './incoming-copy';
import { Peer, type TransferOptions, type TransferredFile, tooNoisy } from './peer';

/** A file as the sender describes it. Nothing in it can be trusted, least of all the name. */
export interface Offer {
  name: string;
  size: number | null;
  modifiedAt: number | null;
}

export interface ReceiveOptions extends TransferOptions {
  /** Answers with nothing to skip the file. */
  accept(offer: Offer): IncomingFile | undefined | Promise<IncomingFile | undefined>;
  /** How long a sender may take to turn up. */
  patienceMs?: number;
  /** What to declare in ZRINIT, for standing in for a lesser receiver. */
  limits?: { bufferBytes?: number; halfDuplex?: boolean; crc16?: boolean };
}

const TIMEOUT_MS = 5000;
const MAX_SILENCES = 8;
const MAX_FRUITLESS_TRIES = 40;
const MAX_COPIES = 4;
/** What lrzsz gives as the CRC of a pipe, which it cannot read twice. */
const NO_CRC = 0xffffffff;
const BEGINNING: Mark = { bytes: 0, crc: 0 };
const OVER_AND_OUT_MS = 500;
const TEXT_GRACE_MS = 20;

/** Receives files until the sender has no more. */
export function receiveFiles(link: Link, options: ReceiveOptions): Promise<TransferredFile[]> {
  return Peer.run(link, options, async (peer) => {
    const results: TransferredFile[] = [];
    let lead = readiness(options);
    for (;;) {
      const offer = await awaitOffer(peer, lead, options);
      if (!offer) return results;
      const file = await options.accept(offer);
      results.push(
        file
          ? await receiveFile(peer, offer, file, options)
          : { name: offer.name, skipped: true, bytes: offer.size ?? 0, resumedAt: 0, resends: 0 },
      );
      // While the person was deciding, the sender may have repeated its offer.
      if (!file) peer.forget();
      lead = file ? readiness(options) : hexHeader('ZSKIP');
    }
  });
}

function readiness({ limits = {}, escapeControls }: ReceiveOptions): Uint8Array {
  const duplex = limits.halfDuplex ? 0 : CANFDX | CANOVIO;
  const flags = duplex | (limits.crc16 ? 0 : CANFC32) | (escapeControls ? ESCCTL : 0);
  return hexHeader('ZRINIT', flags | (limits.bufferBytes ?? 0));
}

/** Says `lead` until a file is offered. Undefined once the sender has taken its leave. */
async function awaitOffer(peer: Peer, lead: Uint8Array, options: ReceiveOptions): Promise<Offer | undefined> {
  const { clock, patienceMs = TIMEOUT_MS * MAX_SILENCES } = options;
  peer.say(lead);
  for (const deadline = clock.now() + patienceMs; clock.now() < deadline; ) {
    const frame = await peer.next(TIMEOUT_MS);
    switch (frame.type) {
      case 'ZFILE': {
        const details = await peer.next(TIMEOUT_MS);
        if (details.type === 'packet') return parseOffer(details.data);
        peer.hunt();
        peer.say(hexHeader('ZNAK'));
        break;
      }
      case 'ZSINIT':
        peer.say(hexHeader('ZACK', 1));
        break;
      case 'ZFREECNT':
        peer.say(hexHeader('ZACK', MAX_FILE_BYTES));
        break;
      case 'ZCOMMAND':
        throw fault('transfer-refused', 'The sender asked to run a command here, which Craftport never does.');
      case 'ZFIN':
        await takeLeave(peer);
        return undefined;
      case 'damaged':
        peer.say(hexHeader('ZNAK'));
        break;
      case 'ZRQINIT':
      case 'ZEOF':
      case 'silence':
        peer.hunt();
        peer.say(lead);
        break;
      default:
    }
  }
  throw fault('timeout', 'No ZMODEM sender offered a file.', 'Start the sender first, and check the baud rate.');
}

/** YMODEM describes a file in the same way. */
export function parseOffer(data: Uint8Array): Offer {
  const [name = '', details = ''] = new TextDecoder().decode(data).split('\0');
  const [, size, modified] = /^(\d+)(?: ([0-7]+))?/.exec(details) ?? [];
  return {
    name,
    size: size === undefined ? null : Number(size),
    modifiedAt: Number.parseInt(modified ?? '0', 8) * 1000 || null,
  };
}

async function receiveFile(
  peer: Peer,
  offer: Offer,
  file: IncomingFile,
  options: ReceiveOptions,
): Promise<TransferredFile> {
  let complete = false;
  try {
    peer.forget();
    const start = await agreeOnStart(peer, offer, file);
    const copy = new IncomingCopy(file, start, offer.size);
    const resends = await receiveData(peer, offer, copy, options);
    complete = true;
    return { name: offer.name, skipped: false, bytes: copy.position, resumedAt: start.bytes, resends };
  } finally {
    file.end(complete);
  }
}

async function agreeOnStart(peer: Peer, { size }: Offer, { partial }: IncomingFile): Promise<Mark> {
  if (!partial?.bytes || partial.bytes > (size ?? 0)) return BEGINNING;
  peer.say(hexHeader('ZCRC', partial.bytes));
  for (let heard = 0; heard < MAX_SILENCES; heard++) {
    const frame = await peer.next(TIMEOUT_MS);
    if (frame.type === 'ZCRC') return frame.value === partial.crc ? partial : BEGINNING;
    if (frame.type === 'silence') break;
  }
  return BEGINNING;
}

/** Answers with the number of resends, once the copy is proved. */
async function receiveData(
  peer: Peer,
  { name, size }: Offer,
  copy: IncomingCopy,
  { onProgress }: ReceiveOptions,
): Promise<number> {
  let resends = 0;
  let silences = 0;
  let fruitlessTries = 0;
  let droppedRuns = 0;
  const askForPosition = (): void => {
    copy.breakRun();
    if (++fruitlessTries > MAX_FRUITLESS_TRIES) throw tooNoisy(name);
    peer.hunt();
    peer.say(hexHeader('ZRPOS', copy.position));
  };
  const askAgain = (): void => {
    resends++;
    askForPosition();
  };
  const dropRun = (): void => {
    if (++droppedRuns > MAX_FRUITLESS_TRIES) throw unproved(name);
    copy.dropRun();
    askAgain();
  };

  // A sender gives its CRC only before the data. Not waiting for it saves a round trip, and suits one that gives none.
  if (size && size <= MAX_FILE_BYTES) peer.say(hexHeader('ZCRC', size));
  askForPosition();
  for (;;) {
    onProgress?.({ name, doneBytes: copy.position, totalBytes: size, resends });
    const frame = await peer.next(TIMEOUT_MS);
    silences = frame.type === 'silence' ? silences + 1 : 0;
    switch (frame.type) {
      case 'ZCRC':
        if (frame.value !== NO_CRC) copy.senderCrc = frame.value;
        break;
      case 'packet':
        if (copy.position + frame.data.length > MAX_FILE_BYTES)
          throw fault('too-large', `${name} is larger than 2 GiB.`);
        copy.append(frame.data);
        fruitlessTries = 0;
        if (frame.end === 'ZCRCQ' || frame.end === 'ZCRCW') peer.say(hexHeader('ZACK', copy.position));
        break;
      case 'ZDATA':
        if (frame.value === copy.position) copy.agree();
        else if (copy.inRun && frame.value > copy.position) dropRun();
        else askForPosition();
        break;
      case 'ZEOF':
        if (frame.value !== copy.position) {
          // Outside a run, it left the sender before our ZRPOS got there.
          if (copy.inRun) dropRun();
          break;
        }
        copy.agree();
        if (copy.keepIfProved()) return resends;
        if (copy.discarded === MAX_COPIES) throw unproved(name);
        askAgain();
        break;
      case 'ZFIN':
      case 'ZABORT':
      case 'ZFERR':
      case 'ZSKIP':
        throw fault('transfer-refused', `The sender stopped before the end of ${name}.`, 'Receive it again to resume.');
      case 'damaged':
        askAgain();
        break;
      default:
        if (silences === MAX_SILENCES) {
          throw fault('timeout', 'The sender stopped sending.', 'Check the cable, then receive it again to resume.');
        }
        askForPosition();
    }
  }
}

function unproved(name: string): Fault {
  return fault(
    'transfer-damaged',
    `What arrived of ${name} does not match the sender's file, so it was not kept.`,
    'Check the cable, and that nothing is writing to the file. Then receive it again.',
  );
}

/** Some senders say "OO", some go straight to their prompt, and one that missed our ZFIN says its own again. */
async function takeLeave(peer: Peer): Promise<void> {
  peer.say(hexHeader('ZFIN'));
  for (let waitedMs = 0; waitedMs < OVER_AND_OUT_MS; waitedMs += TEXT_GRACE_MS) {
    const frame = await peer.next(TEXT_GRACE_MS).catch(() => undefined);
    if (frame?.type === 'ZFIN') peer.say(hexHeader('ZFIN'));
    else if (!frame) return;
    else if (peer.spoke) return peer.settle(TEXT_GRACE_MS);
  }
}
