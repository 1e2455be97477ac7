import { expect, test } from 'vitest';
import { provingWhole } from './whole-replies';

const WHOLE = { lines: ['Load 14.5'], unsolicited: [], error: null };
const logged = (...lines: string[]) => ({ lines, unsolicited: ['%LINK-3-UPDOWN'], error: null });

test.each([
  [[WHOLE], WHOLE],
  [[logged('Load 1', '4.5'), WHOLE], WHOLE],
  [[logged('Load 14.5'), logged('Load 14.5')], { lines: WHOLE.lines, error: null }],
  [[logged('Load 1', '4.5'), logged('Load 14', '.5')], { error: { kind: 'doubtful' } }],
])('a reply that a log line broke into is asked for again: case %#', async (replies, given) => {
  const left = [...replies];
  const send = async (_line, { whole }) => whole && left.shift();
  expect([await provingWhole({ send }).send('show load'), left.length]).toMatchObject([given, 0]);
});
