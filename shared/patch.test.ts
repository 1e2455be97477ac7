import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patchBetween, patched } from './patch';

const stored = <T>(value: T): T => JSON.parse(JSON.stringify(value));

test('a stored patch turns any value into any other, and leaves the first alone', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 0, 1, 'a'),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', '0', 'length', '__proto__'), tie('value')),
    ),
  }));
  const property = fc.property(value.map(stored), value.map(stored), (before, after) => {
    const untouched = JSON.stringify(before);
    expect(patched(before, stored(patchBetween(before, after)))).toEqual(after);
    expect(JSON.stringify(before)).toBe(untouched);
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});

test('one changed value costs one step', () => {
  const site = (quality: number): object => ({ nodes: [{ id: '56FR', quality }, { id: '4JF3' }] });
  expect(patchBetween(site(99), site(98))).toEqual([[['nodes', 0, 'quality'], 98]]);
});

test('a patch from a file cannot reach a prototype', () => {
  patched({}, [[['__proto__', 'polluted'], true]]);
  expect({}).not.toHaveProperty('polluted');
});
