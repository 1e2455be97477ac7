import { joinBytes, textOf } from '#shared/bytes';
import type { WireChunk } from '#shared/exchange';

const ROW_BYTES = 16;
const MOST_ROWS = 4096;
/** After a silence this long, bytes start a row of their own, so that its time is theirs. */
const GAP_MS = 250;

export interface HexRow extends WireChunk {
  /** Counts up, and outlasts the rows before it. */
  number: number;
}

/** The last rows of a dump, with `chunks` added. A row holds bytes of one direction. */
export function withChunks(before: readonly HexRow[], chunks: readonly WireChunk[]): HexRow[] {
  const rows = [...before];
  for (const { direction, at, bytes: all } of chunks) {
    let bytes = all.subarray(-MOST_ROWS * ROW_BYTES);
    const last = rows.at(-1);
    if (last?.direction === direction && at - last.at < GAP_MS) {
      const room = ROW_BYTES - last.bytes.length;
      rows[rows.length - 1] = { ...last, bytes: joinBytes([last.bytes, bytes.subarray(0, room)]) };
      bytes = bytes.subarray(room);
    }
    for (let start = 0; start < bytes.length; start += ROW_BYTES) {
      rows.push({
        number: (rows.at(-1)?.number ?? 0) + 1,
        direction,
        at,
        bytes: bytes.subarray(start, start + ROW_BYTES),
      });
    }
  }
  return rows.slice(-MOST_ROWS);
}

export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');
}

export function lettersOf(bytes: Uint8Array): string {
  return textOf(bytes).replace(/[^ -~]/g, '·');
}
