import { type Fault, fault } from '#shared/problem';
import type { Link } from '../../links/link';
import type { IncomingFile } from '../zmodem/incoming-copy';
import { PeerGone, tooNoisy } from '../zmodem/peer';
import { type Offer, parseOffer } from '../zmodem/receive';
import { ACK, type Check, checkOf, EOT, HEAD_BYTES, LONG_BYTES, NAK, SHORT_BYTES, SOH, STX, WANT_CRC } from './blocks';
import { Copy } from './copy';
import { Line, NOISE_BYTES } from './line';
import { type BlockFile, type BlockOptions, nobodyThere } from './send';

export interface ReceiveOptions extends BlockOptions {
  accept(offer: Offer): IncomingFile;
  /** What XMODEM does not carry. */
  unnamed: Offer;
}

interface Block {
  type: 'block';
  number: number;
  data: Uint8Array;
}

/** `noise` is a few odd bytes, and `damaged` enough of them to have been a block. */
type Heard = Block | { type: 'end' | 'noise' | 'damaged' | 'silence' };

const INVITE_EVERY_MS = 3000;
const INVITATIONS = 14;
/** After this many, every other invitation is for a sender that knows only checksums. */
const CRC_INVITATIONS = 3;
const BLOCK_MS = 3000;
const WITHIN_BLOCK_MS = 1500;
const STARTING_MS = 100;
const MAX_SILENCES = 10;
const MAX_TRIES = 20;

const same = (one: Uint8Array, other: Uint8Array | undefined): boolean =>
  other !== undefined && Buffer.compare(one, other) === 0;

/** Receives one file by XMODEM, or by YMODEM until the sender has no more. */
export function receiveBlocks(link: Link, options: ReceiveOptions): Promise<BlockFile[]> {
  return Line.run(link, options, async (line) => {
    // A sender that is still starting would lose the invitation.
    if (options.started && (await line.has(1, STARTING_MS))) {
      line.heedCancel(await line.pause(STARTING_MS));
      line.note(line.take());
    }
    const receiver = new Receiver(line, options);
    return options.protocol === 'ymodem' ? receiver.batch() : [await receiver.single()];
  });
}

class Receiver {
  #check: Check = 'crc';
  /** Both checks have been invited, and the first block will show which the sender took. */
  #eitherCheck = false;
  #sawDamage = false;

  constructor(
    private readonly line: Line,
    private readonly options: ReceiveOptions,
  ) {}

  async single(): Promise<BlockFile> {
    const first = await this.#invite();
    if (first.type === 'block' && first.number === 0) throw otherProtocol('YMODEM');
    return this.#file(this.options.unnamed, first);
  }

  async batch(): Promise<BlockFile[]> {
    const results: BlockFile[] = [];
    for (let repeats = 0; repeats < MAX_TRIES; repeats++) {
      const header = await this.#invite();
      if (header.type === 'block' && header.number !== 0) throw otherProtocol('XMODEM');
      // An EOT here is the last file's, from a sender that missed our ACK.
      this.line.write(ACK);
      if (header.type !== 'block') continue;
      const offer = parseOffer(header.data);
      if (offer.name === '') return results;
      results.push(await this.#file(offer, await this.#invite(), header));
      repeats = 0;
    }
    throw tooNoisy('the next file');
  }

  async #invite(): Promise<Heard> {
    const { line } = this;
    const { protocol, started } = this.options;
    const first = !line.engaged;
    for (let tries = 0; tries < INVITATIONS; tries++) {
      if (started && line.atPrompt && !(await line.has(1, INVITE_EVERY_MS))) break;
      const plain = protocol !== 'ymodem' && tries >= CRC_INVITATIONS && tries % 2 === 1 && !this.#sawDamage;
      this.#eitherCheck ||= plain;
      line.engaged = true;
      line.write(plain ? NAK : WANT_CRC);
      const deadline = line.now + INVITE_EVERY_MS;
      let heard = await this.#next(INVITE_EVERY_MS);
      // A command line echoes the invitation.
      while (heard.type === 'noise' && line.now < deadline) heard = await this.#next(deadline - line.now);
      if (heard.type !== 'block' && heard.type !== 'end') continue;
      // A sender that started late reads each earlier invitation as a NAK. Its copies get one answer between them.
      if (tries > 0) await line.burst(4 * line.gapMs);
      if (first && line.text) this.options.onText?.(Buffer.from(line.text, 'latin1'));
      line.text = '';
      return heard;
    }
    if (/\*B0[01]0/.test(line.text)) throw otherProtocol('ZMODEM');
    if (this.#sawDamage) throw tooNoisy('the first block');
    throw nobodyThere(line, `No ${protocol.toUpperCase()} sender offered a file.`, 'sender');
  }

  async #file(offer: Offer, first: Heard, header?: Block): Promise<BlockFile> {
    const file = this.options.accept(offer);
    let result: BlockFile | undefined;
    try {
      file.begin(0);
      result = await this.#data(offer, file, first, header);
    } finally {
      // Neither protocol can resume, so a part is of no use.
      if (!result) file.begin(0);
      file.end(result !== undefined);
    }
    this.line.write(ACK);
    return result;
  }

  /** Ends with the sender's EOT unanswered. */
  async #data(offer: Offer, file: IncomingFile, first: Heard, header?: Block): Promise<BlockFile> {
    const { line } = this;
    const copy = new Copy(offer, file, header !== undefined);
    let last = header;
    let refused: Heard | undefined;
    let blockOwed = false;
    let [resends, tries, silences] = [0, 0, 0];
    for (let heard = first; ; heard = await this.#next(BLOCK_MS, tries)) {
      silences = heard.type === 'silence' ? silences + 1 : 0;
      if (heard.type === 'block' && !this.#doubts(heard, refused)) {
        const fresh = heard.number === ((last?.number ?? 0) + 1) % 256;
        if (!fresh && !(heard.number === last?.number && same(heard.data, last.data))) throw outOfStep(offer.name);
        line.write(ACK);
        if (fresh) copy.append(heard.data);
        else if (last === header) line.write(WANT_CRC);
        if (fresh) [last, tries] = [heard, 0];
        else if (++tries > MAX_TRIES) throw tooNoisy(offer.name);
        [refused, blockOwed, line.text] = [undefined, false, ''];
        this.options.onProgress?.({ name: offer.name, doneBytes: copy.bytes, totalBytes: offer.size, resends });
        continue;
      }
      // One byte of noise can look like EOT. A true one comes again when it is refused.
      if (heard.type === 'end' && (copy.full || refused?.type === 'end')) {
        if (blockOwed && !copy.full) throw outOfStep(offer.name);
        return { ...copy.finish(), resends, check: this.#check };
      }
      if (line.atPrompt) throw new PeerGone(`stopped before the end of ${offer.name}`);
      if (silences === MAX_SILENCES) throw fault('timeout', 'The sender stopped sending.', 'Check the cable.');
      if (++tries > MAX_TRIES) throw tooNoisy(offer.name);
      blockOwed ||= heard.type === 'damaged' || heard.type === 'block';
      if (heard.type === 'block' || heard.type === 'end') refused = heard;
      else resends++;
      line.write(NAK);
    }
  }

  /** Two damaged bytes can cancel out in a checksum. So once the line has shown damage, each block must come twice. */
  #doubts({ data }: Block, before: Heard | undefined): boolean {
    return this.#check === 'checksum' && this.#sawDamage && !(before?.type === 'block' && same(data, before.data));
  }

  async #next(timeoutMs: number, failures = 0): Promise<Heard> {
    const { line } = this;
    if (!(await line.has(1, timeoutMs))) return { type: 'silence' };
    const block = await this.#block();
    if (block) return block;
    // A NAK must not meet the rest of a block. A network can pause inside one, so the wait grows with each failure.
    const heard = await line.pause(line.gapMs * (line.unread[0] === EOT ? 1 : 2 + 4 * failures));
    if (heard.length === 1 && line.take()[0] === EOT) return { type: 'end' };
    // A sender's own words may run straight into its first block.
    const startAt = heard.findIndex((byte) => byte === SOH || byte === STX);
    if (startAt > 0 && isWords(heard.subarray(0, startAt)) && isHead(heard.subarray(startAt))) {
      line.note(line.take(startAt));
      return this.#next(timeoutMs, failures);
    }
    if (!isHead(heard)) line.heedCancel(heard);
    line.take();
    if (heard.length <= NOISE_BYTES) return { type: 'noise' };
    if (heard.length < SHORT_BYTES || isWords(heard)) line.note(heard);
    else this.#sawDamage = true;
    return { type: 'damaged' };
  }

  /** Takes the block that has begun to arrive, if it is whole and sound. */
  async #block(): Promise<Block | undefined> {
    const { line } = this;
    const [start] = line.unread;
    if (start !== SOH && start !== STX) return undefined;
    const dataEnd = HEAD_BYTES + (start === SOH ? SHORT_BYTES : LONG_BYTES);
    if (!(await line.has(dataEnd + 1, WITHIN_BLOCK_MS)) || !isHead(line.unread)) return undefined;
    if (this.#check === 'crc' || this.#eitherCheck) await line.has(dataEnd + 2, WITHIN_BLOCK_MS);
    const { unread } = line;
    const data = unread.subarray(HEAD_BYTES, dataEnd);
    const checks: Check[] = this.#eitherCheck ? ['crc', 'checksum'] : [this.#check];
    for (const check of checks) {
      const wanted = checkOf(data, check);
      const end = dataEnd + wanted.length;
      // The first half of a damaged CRC is no checksum.
      const runsOn = check === 'checksum' && unread.length === end + 1;
      if (runsOn || !same(wanted, unread.subarray(dataEnd, end))) continue;
      [this.#check, this.#eitherCheck] = [check, false];
      return { type: 'block', number: line.take(end)[1] ?? 0, data };
    }
    return undefined;
  }
}

const isHead = ([start, number = 0, inverse = 0]: Uint8Array): boolean =>
  (start === SOH || start === STX) && number + inverse === 0xff;
const isWords = (bytes: Uint8Array): boolean => bytes.every((byte) => byte >= 0x07 && byte < 0x7f);

function otherProtocol(name: string): Fault {
  return fault(
    'transfer-refused',
    `The other side is sending by ${name}.`,
    'Choose that protocol, and start it again.',
  );
}

function outOfStep(name: string): Fault {
  return fault(
    'transfer-damaged',
    `A block of ${name} went missing, so the file was not kept.`,
    'Check the cable, then receive it again.',
  );
}
