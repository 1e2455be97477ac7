import fc from 'fast-check';
import { expect, test } from 'vitest';
import { acknowledgementOf, commandText, replyIn } from './repeater-commands';

const repeaterId = '01-42-4711';
const [older, newer] = [
  { repeaterId, number: 241, line: 'GET TAG' },
  { repeaterId, number: 242, line: 'GET ATD' },
];

test('an acknowledgement is written as the manual has it', () =>
  expect(commandText({ repeaterId, number: 242, line: acknowledgementOf(23) })).toBe('01-42-4711 00242 ACT ACK 00023'));

test.each([
  ['01-42-4711 00242 9 9 12 -', newer, ['9 9 12 -']],
  ['01-42-4711 242 GET ATD: 9', newer, ['9']],
  ['01-42-4711 00241', older, []],
  ['GET ATD\r\n9', newer, ['9']],
])('%j answers the right command', (text, command, lines) =>
  expect(replyIn(text, [older, newer])).toEqual({ commands: [command], lines }),
);

test.each([
  '01-42-4711 00240 Exit 7',
  '01-42-4712 00242 9',
  '01-42-4711 242 ALARM 020326 040820 DOO MA EN 1 CTRL - "Door open"',
  '01-42-4711 242 ALARM 020326 04',
  '01-42-4711 241 STATE 020326 040820 14 14',
])('%j answers neither', (text) => expect(replyIn(text, [older, newer]).commands).toEqual([]));

test('whatever a numbered reply says, it goes to its own command, and nothing else throws', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
    expect(replyIn(commandText({ ...newer, line: `9${text}` }), [older, newer]).commands).toEqual([newer]);
    expect(replyIn(text, []).commands).toEqual([]);
  });
  fc.assert(property, { seed: 16, numRuns: 500 });
});
