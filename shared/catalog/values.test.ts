import { expect, test } from 'vitest';
import type { ValueType } from './types';
import { checkValue, choice, choices, describeValue, expectation, integer, param, text } from './values';

test.each<[ValueType, string]>([
  [text({ minLength: 1 }), 'some text'],
  [text({ maxLength: 1 }), 'at most 1 character'],
  [text({ minLength: 4, maxLength: 4 }), '4 characters'],
  [choice({ 0: 'Hang up' }), '0 (Hang up)'],
  [integer({ min: 1, unit: 'bytes' }), 'a whole number from 1 byte up'],
  [integer({ min: 1, unit: 'ms', special: choices({ 0: 'Never' }) }), 'a whole number from 1 ms up, or 0 (Never)'],
  [integer({ min: 1, max: 9, special: choices({ 5: 'Usual' }) }), 'a whole number from 1 to 9, such as 5 (Usual)'],
])('%o asks for %s', (type, words) => {
  expect(expectation(type)).toBe(words);
});

test('a refusal and a value read as sentences do', () => {
  expect(checkValue(param('text', 'Text', text()), '')).toBe('Text is needed.');
  expect(checkValue(param('pin', 'New PIN, after a PUK', integer()), 'x')).toBe(
    '"New PIN, after a PUK" must be a whole number.',
  );
  expect(['1', '2'].map((size) => describeValue(integer({ unit: 'bytes' }), size))).toEqual(['1 byte', '2 bytes']);
});
