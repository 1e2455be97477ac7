import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blockOf, copied, filledDown, only, pasted } from './selection';

const columns = [
  { id: 'name', kind: 'setting' },
  { id: 'level', kind: 'measured' },
];
const rowOf = (id: string, now?: string) => ({
  id,
  serial: id,
  position: '',
  cells: now ? { name: { now }, level: {} } : {},
});
const grid = { columns, rows: [rowOf('A', 'North'), rowOf('B'), rowOf('C', 'South')] };
const wholeColumn = { at: { row: 0, column: 2 }, end: { row: 2, column: 2 } };

test('fill down and paste pass over a row that has no cell, and shift nothing', () => {
  expect(filledDown(grid, wholeColumn)).toEqual([{ row: 'C', column: 'name', text: 'North' }]);
  const { edits, unused } = pasted(grid, only({ row: 0, column: 2 }), blockOf('a\r\nb\r\nc\r\nd\r\n'));
  expect([edits.map(({ row, text }) => row + text), unused]).toEqual([['Aa', 'Cc'], 2]);
});

test('rows in another order than the site’s are not pasted', () => {
  expect(() => pasted(grid, only({ row: 0, column: 1 }), blockOf('C\tx\nB\ty'))).toThrow('"C" would land on "A"');
});

test('what is copied is pasted as it was, and is no formula', () => {
  const name = fc.stringMatching(/^[=@+\-"a]["a =]{0,6}["a]$/);
  const same = fc.property(name, name, (one, other) => {
    const text = copied({ columns, rows: [rowOf('A', one), rowOf('B'), rowOf('C', other)] }, wholeColumn);
    expect(text).not.toMatch(/^"?[=@+-]/m);
    expect(blockOf(text)).toEqual([[one], [''], [other]]);
  });
  fc.assert(same, { seed: 14, numRuns: 200 });
});
