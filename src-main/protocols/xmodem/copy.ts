import { crc32 } from 'node:zlib';
import { type Fault, fault } from '#shared/problem';
import { MAX_FILE_BYTES } from '../zmodem/frames';
import type { IncomingFile } from '../zmodem/incoming-copy';
import type { Offer } from '../zmodem/receive';
import { PADDING } from './blocks';
import type { BlockFile } from './send';

/** One file's data, cut to its length where that is known. */
export class Copy {
  bytes = 0;
  #crc = 0;
  #paddingBytes = 0;
  #size: number | null;

  constructor(
    private readonly offer: Offer,
    private readonly file: IncomingFile,
    private readonly senderGaveSize: boolean,
  ) {
    this.#size = offer.size;
    if ((offer.size ?? 0) > MAX_FILE_BYTES) throw tooLarge(offer.name);
  }

  get full(): boolean {
    return this.bytes > 0 && this.bytes === this.#size;
  }

  append(block: Uint8Array): void {
    // A device or a pipe is offered as empty.
    this.#size ||= null;
    const data = block.subarray(0, (this.#size ?? Infinity) - this.bytes);
    const rest = block.subarray(data.length);
    // Some senders pad with whatever their buffer held, but only the block in which the file ends.
    const mayBeAnything = data.length > 0 && this.senderGaveSize;
    if (!mayBeAnything && rest.some((byte) => byte !== PADDING && byte !== 0)) throw this.#otherLength('longer');
    if (this.bytes + data.length > MAX_FILE_BYTES) throw tooLarge(this.offer.name);
    this.file.append(data);
    this.bytes += data.length;
    this.#crc = crc32(data, this.#crc);
    this.#paddingBytes = data.length - 1 - data.findLastIndex((byte) => byte !== PADDING);
  }

  finish(): Omit<BlockFile, 'resends' | 'check'> {
    if (this.bytes < (this.#size ?? 0)) throw this.#otherLength('shorter');
    return {
      ...{ name: this.offer.name, skipped: false, bytes: this.bytes, resumedAt: 0, crc32: this.#crc },
      paddingBytes: this.#size === null ? this.#paddingBytes : 0,
      endsLikePadding: false,
    };
  }

  #otherLength(how: string): Fault {
    return fault(
      'transfer-damaged',
      `What arrived of ${this.offer.name} is ${how} than its ${this.#size} bytes, so it was not kept.`,
      'Check its length, and that nothing is writing to it. Then receive it again.',
    );
  }
}

function tooLarge(name: string): Fault {
  return fault('too-large', `${name} is larger than 2 GiB.`);
}
