import { expect, test } from 'vitest';
import { bytesOf } from '#shared/bytes';
import type { WireChunk } from '#shared/exchange';
import { hexOf, lettersOf, withChunks } from './hex-dump';

const chunk = (direction: 'rx' | 'tx', text: string, at = 0): WireChunk => ({ direction, bytes: bytesOf(text), at });

test('a row ends after sixteen bytes, at a change of direction, and after a silence', () => {
  const first = withChunks([], [chunk('tx', 'AT\r'), chunk('rx', '0123456789')]);
  const rows = withChunks(first, [chunk('rx', 'abcdefgh'), chunk('rx', '\xff', 1000)]);
  expect(rows.map(({ direction, bytes }) => `${direction} ${lettersOf(bytes)}`)).toEqual([
    'tx AT·',
    'rx 0123456789abcdef',
    'rx gh',
    'rx ·',
  ]);
  expect(hexOf(rows[0].bytes)).toBe('41 54 0D');
});

test('a flood leaves only its end', () => {
  const rows = withChunks([], [chunk('rx', `${'x'.repeat(1_000_000)}!`)]);
  expect(rows).toHaveLength(4096);
  expect(lettersOf(rows.at(-1).bytes)).toMatch(/!$/);
});
