import { crc32 } from 'node:zlib';
import { textOf } from '#shared/bytes';
import { type Fault, fault } from '#shared/problem';
import type { Link } from '../../links/link';
import type { OutgoingFile } from '../zmodem/outgoing-stream';
import { PeerGone, reasonIn, type TransferOptions, type TransferredFile, tooNoisy } from '../zmodem/peer';
import { detailsOf } from '../zmodem/send';
import { ACK, type BlockProtocol, blockOf, type Check, EOT, LONG_BYTES, NAK, PADDING, SHORT_BYTES } from './blocks';
import { invitationIn } from './invitation';
import { Line, NOISE_BYTES } from './line';

export interface BlockOptions extends TransferOptions {
  protocol: BlockProtocol;
  /** A command has just been typed to start the other side. */
  started?: boolean;
}

export interface BlockFile extends TransferredFile {
  check: Check;
  /** Of the file, to compare with the other side's. */
  crc32: number;
  /** How many bytes at the end of the copy are, or may be, padding. */
  paddingBytes: number;
  /** A receiver that strips padding would take some of the file with it. */
  endsLikePadding: boolean;
  /** The receiver took every block, and went back to its prompt with no answer to the end. */
  unconfirmed?: boolean;
}

type SendOptions = BlockOptions & {
  /** What the receiver asked for just before the transfer began. */ invited?: Check;
};
type Answer = 'taken' | 'refused' | 'garbled' | 'silence' | 'prompt';

const INVITATION_MS = 30_000;
/** Most boot loaders invite every second, and are never prodded. */
const PROD_AFTER_MS = 1200;
const PROMPT_MS = 3000;
/** Longer than receivers wait, so that it is they who ask again and no block is answered twice. */
const ANSWER_MS = 15_000;
const FAREWELL_MS = 3000;
const MAX_SILENCES = 3;
const MAX_TRIES = 20;
/** With more than one damaged block in this many bytes, short blocks get through sooner. */
const BYTES_PER_ERROR = 4096;
/** In place of an answer, a prompt has no line end before it. Its space tells it from noise. */
const BARE_PROMPT = /^[^\n]*[>#$%] (?:\x1b\[[\d;?]*[a-zA-Z])*$/;

/** Sends to a receiver that has been started. Not one block goes out until that has asked for it. */
export function sendBlocks(link: Link, files: OutgoingFile[], options: SendOptions): Promise<BlockFile[]> {
  return Line.run(link, options, async (line) => {
    const check = await firstInvitation(line, options);
    const sender = new Sender(line, check, options);
    const results: BlockFile[] = [];
    for (const file of files) results.push(await sender.send(file, results.length === 0));
    if (options.protocol === 'ymodem' && (await sender.endBatch())) {
      return results.map((result) => ({ ...result, paddingBytes: 0, endsLikePadding: false }));
    }
    return results;
  });
}

async function firstInvitation(line: Line, { protocol, invited, started }: SendOptions): Promise<Check> {
  if (invited && !(await line.has(1, line.gapMs))) return invited;
  let check = await invitation(line, started ? INVITATION_MS : PROD_AFTER_MS);
  if (!check && !started && !line.atPrompt) {
    // A receiver that asked before the port was open asks again at any stray byte. A command line ignores a NUL.
    line.write(0);
    check = await invitation(line, INVITATION_MS);
  }
  if (check) return check;
  if (/\*B0[01]0/.test(line.text)) {
    throw fault('transfer-refused', 'The other side is waiting for ZMODEM.', 'Choose that protocol.');
  }
  throw nobodyThere(line, `No ${protocol.toUpperCase()} receiver asked for the file.`, 'receiver');
}

function withWords({ text }: Line, message: string): string {
  const said = reasonIn(
    text
      .split(/[\r\n]+/)
      .slice(-2)
      .join('\n'),
  );
  return said ? `${message} The other side said: ${said}` : message;
}

export function nobodyThere(line: Line, message: string, role: string): Fault {
  return fault('timeout', withWords(line, message), `Start the ${role} first, and check the baud rate.`);
}

async function invitation(line: Line, patienceMs: number): Promise<Check | undefined> {
  for (const deadline = line.now + patienceMs; line.now < deadline; ) {
    if (!(await line.has(1, Math.min(deadline - line.now, line.atPrompt ? PROMPT_MS : Infinity)))) break;
    // The first C may begin a word. Within a transfer, it is what comes next.
    const sure = (line.engaged ? /^\x06*[C\x15]$/ : /^\x15$/).test(textOf(line.unread)) && line.text === '';
    if (!sure) line.heedCancel(await line.pause());
    const heard = line.take();
    const check = invitationIn(textOf(heard));
    line.note(check === 'crc' ? heard.subarray(0, -1) : heard);
    if (check) return check;
  }
  return undefined;
}

class Sender {
  #resends = 0;
  #sentBytes = 0;
  #errors = 0;
  /** From a block's first byte to its answer, the last time that it took one try. */
  #tripMs = 1000;

  constructor(
    private readonly line: Line,
    private readonly check: Check,
    private readonly options: SendOptions,
  ) {
    line.engaged = true;
    if (line.text) options.onText?.(Buffer.from(line.text, 'latin1'));
    line.text = '';
  }

  async send(file: OutgoingFile, first: boolean): Promise<BlockFile> {
    const { name, size } = file;
    this.#resends = 0;
    const report = (doneBytes: number): void =>
      this.options.onProgress?.({ name, doneBytes, totalBytes: size, resends: this.#resends });
    report(0);
    if (this.options.protocol === 'ymodem') await this.#announce(file, first);
    let crc = 0;
    for (let [at, number] = [0, 1]; at < size; number++) {
      const data = file.read(at, Math.min(size - at, this.#blockBytes(size - at)));
      await this.#deliver(name, blockOf(number, data, this.check), () => report(at));
      crc = crc32(data, crc);
      at += data.length;
      if (at === size) report(at);
    }
    const confirmed = await this.#endFile(name);
    return {
      ...{ name, skipped: false, bytes: size, resumedAt: 0, resends: this.#resends, check: this.check, crc32: crc },
      paddingBytes: (SHORT_BYTES - (size % SHORT_BYTES)) % SHORT_BYTES,
      endsLikePadding: size > 0 && file.read(size - 1, 1)[0] === PADDING,
      unconfirmed: !confirmed,
    };
  }

  /** Whether the receiver asked for another file, as one does that has understood the lengths. */
  async endBatch(): Promise<boolean> {
    const { line } = this;
    // Every file has been confirmed by now, so nothing that happens here undoes the transfer.
    const asked = await invitation(line, FAREWELL_MS).catch(() => undefined);
    for (let tries = 0; asked && tries < MAX_SILENCES; tries++) {
      line.write(blockOf(0, new Uint8Array(), this.check, 0));
      if ((await this.#answer(FAREWELL_MS).catch(() => undefined)) !== 'refused') break;
    }
    return asked !== undefined;
  }

  /** Long blocks only where they would be full, so that the padding is never more than a short block's. */
  #blockBytes(leftBytes: number): number {
    const noisy = this.#errors > 2 && this.#sentBytes / this.#errors < BYTES_PER_ERROR;
    const long = this.options.protocol !== 'xmodem' && !noisy && leftBytes > LONG_BYTES - SHORT_BYTES;
    return long ? LONG_BYTES : SHORT_BYTES;
  }

  async #announce(file: OutgoingFile, first: boolean): Promise<void> {
    const { line } = this;
    const gone = (): PeerGone => new PeerGone(`did not ask for ${file.name}`);
    if (!first && !(await invitation(line, INVITATION_MS))) throw gone();
    await this.#deliver(file.name, blockOf(0, detailsOf(file), this.check, 0));
    // It may be erasing its flash. But it does not ask anew after a header that it has had twice.
    const repeated = this.#resends > 0;
    if (await invitation(line, repeated ? this.#tripMs : 2 * INVITATION_MS)) return;
    if (!repeated || line.text.length > NOISE_BYTES) throw gone();
  }

  /** A block keeps its length when it is sent again: the receiver may have it already, and pass over it by number. */
  async #deliver(name: string, block: Uint8Array, sent?: () => void): Promise<void> {
    const { line } = this;
    let silences = 0;
    let mayOweAnswer = false;
    const [, number = 0] = block;
    for (let tries = 1; tries <= MAX_TRIES; tries++) {
      const sentAt = line.now;
      line.heedCancel(line.unread);
      line.take();
      line.write(block);
      sent?.();
      this.#sentBytes += block.length;
      const answer = await this.#answer(ANSWER_MS + line.wireMs(block.length));
      if (answer === 'taken') {
        if (tries === 1) this.#tripMs = line.now - sentAt;
        else if (mayOweAnswer) await this.#passOverLateAnswers();
        return;
      }
      if (answer === 'prompt') throw new PeerGone('left the transfer');
      // Even a refusal may be no answer: a receiver that tired of waiting, whose NAK crossed the block on the line.
      const atOnce = line.now - sentAt < this.#tripMs / 2;
      mayOweAnswer ||= answer !== 'refused' || atOnce || number <= 1;
      silences = answer === 'silence' ? silences + 1 : 0;
      if (silences === MAX_SILENCES) {
        throw fault('timeout', `The receiver stopped answering during ${name}.`, 'Check the cable, then try again.');
      }
      this.#resends++;
      this.#errors++;
    }
    throw tooNoisy(name);
  }

  /** An ACK has no number. One for a block's second copy would be taken for the next block's, and hide its loss. */
  async #passOverLateAnswers(): Promise<void> {
    const { line } = this;
    line.heedCancel(await line.pause(1.5 * this.#tripMs + line.gapMs));
    while (line.unread[0] === ACK) line.take(1);
  }

  /**
   * EOT is Ctrl+D, which would log a shell out. So it goes again only when the receiver asks. False if the receiver
   * leaves without a word: on a pty, as over SSH, lrzsz flushes its last ACK away as it exits.
   */
  async #endFile(name: string): Promise<boolean> {
    const { line } = this;
    line.heedCancel(line.unread);
    line.take();
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      line.write(EOT);
      let answer = await this.#answer(2 * ANSWER_MS);
      if (answer === 'garbled') answer = await this.#answer(ANSWER_MS);
      if (answer === 'taken') return true;
      if (answer === 'prompt' && BARE_PROMPT.test(line.text.trimStart())) return false;
      if (answer !== 'refused') break;
    }
    throw fault(
      'transfer-damaged',
      withWords(line, `The receiver took every block of ${name}, but did not confirm its end.`),
      'Check the file there, or send it again.',
    );
  }

  async #answer(timeoutMs: number): Promise<Answer> {
    const { line } = this;
    line.text = '';
    for (const deadline = line.now + timeoutMs; line.now < deadline && (await line.has(1, deadline - line.now)); ) {
      const heard = line.unread[0] === ACK || line.unread[0] === NAK ? line.unread.subarray(0, 1) : await line.pause();
      line.heedCancel(heard);
      const ackAt = heard.length <= NOISE_BYTES ? heard.indexOf(ACK) : -1;
      line.take(ackAt < 0 ? heard.length : ackAt + 1);
      if (ackAt >= 0) return 'taken';
      const prompted = BARE_PROMPT.test(textOf(heard));
      // U-Boot refuses a block with C.
      if (heard.length <= NOISE_BYTES && !prompted) return invitationIn(textOf(heard)) ? 'refused' : 'garbled';
      line.note(heard);
      if (prompted || line.atPrompt) return 'prompt';
      if (invitationIn(textOf(heard))) return 'refused';
    }
    if (line.text) throw new PeerGone('left the transfer');
    return 'silence';
  }
}
