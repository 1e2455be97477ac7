// A line that harms whole ZMODEM blocks, which their checksums cannot show.
import { joinBytes } from '#shared/bytes';
import { seededRandom } from '#shared/random';
import { FrameReader } from '../protocols/zmodem/frame-reader';

export type BlockFault = 'lost' | 'repeated' | 'damaged';

/** Three faults among the first `blocks`, by the block's number. */
export function seededFaults(seed: number, blocks: number): Record<number, BlockFault> {
  const random = seededRandom(seed);
  const kinds: BlockFault[] = ['lost', 'repeated', 'damaged'];
  const draw = (count: number): number => Math.floor(random() * count);
  return Object.fromEntries(kinds.map(() => [draw(blocks), kinds[draw(kinds.length)] ?? 'lost']));
}

/** Filters what a sender writes. Blocks are numbered as they are sent, so one that is sent again has a new number. */
export function withBlockFaults(
  faults: Record<number, BlockFault>,
  { givesCrc = true } = {},
): (bytes: Uint8Array) => Uint8Array {
  const reader = new FrameReader();
  const pending: number[] = [];
  let blocks = 0;
  return (bytes) => {
    const passed: Uint8Array[] = [];
    for (const byte of bytes) {
      pending.push(byte);
      const frame = reader.push(byte);
      if (!frame) continue;
      const raw = Uint8Array.from(pending.splice(0));
      const streamed = frame.type === 'packet' && (frame.end === 'ZCRCG' || frame.end === 'ZCRCQ');
      const harm = streamed ? faults[blocks++] : undefined;
      if (harm === 'lost' || (frame.type === 'ZCRC' && !givesCrc)) continue;
      passed.push(harm === 'damaged' ? raw.map((each, at) => (at === 9 ? each ^ 4 : each)) : raw);
      if (harm === 'repeated') passed.push(raw);
    }
    return joinBytes(passed);
  };
}
