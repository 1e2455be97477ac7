import { joinBytes } from '#shared/bytes';
import { seededRandom } from '#shared/random';
import type { IncomingFile } from '../protocols/zmodem/incoming-copy';
import type { OutgoingFile } from '../protocols/zmodem/outgoing-stream';
import type { Offer } from '../protocols/zmodem/receive';

export function randomBytes(length: number, seed = 1): Uint8Array {
  const random = seededRandom(seed);
  return Uint8Array.from({ length }, () => random() * 256);
}

export function memoryFile(name: string, bytes: Uint8Array): OutgoingFile {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** A folder in memory for a ZMODEM receiver. Only complete files appear in it. */
export class MemoryFolder {
  readonly files = new Map<string, Uint8Array>();

  readonly accept = ({ name }: Offer): IncomingFile => {
    let chunks: Uint8Array[] = [];
    return {
      begin(offset) {
        chunks = [joinBytes(chunks).subarray(0, offset)];
      },
      append: (data) => void chunks.push(data),
      end: (complete) => void (complete && this.files.set(name, joinBytes(chunks))),
    };
  };
}
