import { expect, test } from 'vitest';
import { oldestFirst } from '#shared/model/alarm-log';
import { expectCheckCannotLie, meddledRig, outcomeWhenIgnored } from '../../../testing/lies';
import { putInOrder } from '../test-site';

const LIES = {
  absent: { kind: 'ERROR', message: 'Error: Unknown attribute.' },
  refused: { kind: 'ERROR', message: 'Error: Database busy.' },
  // The manual gives each of these an empty form (13.1.11, 15.11.7).
  mayBeEmpty: /GPR EXF|FALLBACK LIST/,
  /** Takes the clock, or the newest heartbeat, back to 2006. Entry 1 only tells which way the log runs. */
  aged: ({ command, lines }) =>
    /^GET (HIT \d\d|DAT)/.test(command)
      ? { lines: lines.map((line) => line.replace(/(^\d{4}(?=\d\d$)|\d{6} \d{4})\d\d\b/g, '$106')) }
      : undefined,
};

test.each(['axell', 'axell-repeater'])('the check of %s cannot lie', { timeout: 120_000 }, async (name) => {
  // The master's one node is the one that it has detected.
  const meddled = await meddledRig(name, { nodes: 0, logEntries: 2 });
  await putInOrder(meddled.site);
  expect(await expectCheckCannotLie(meddled, LIES)).toBeGreaterThan(100);
});

test.each([
  ['mute', undefined, 'SET RMM 0'],
  ['unmute', undefined, 'SET RMM 1'],
  ['muteNode', '56FR', '@1 SET RMM 0'],
  ['unmuteNode', '56FR', '@1 SET RMM 1'],
])('%s is verified only where the controller acts on it', async (action, subject, before) => {
  const meddled = await meddledRig('axell', { nodes: 1, logEntries: 2 });
  await meddled.site.send(before);
  await meddled.site.survey();
  await meddled.site.send('GET RMM', { node: subject });
  expect(await outcomeWhenIgnored(meddled, action, { subject })).toBe('refused');
  expect(await meddled.site.act(action, { subject })).toMatchObject({ outcome: 'verified' });
});

test.each(['open', 'cleared'])('acknowledging an alarm that is %s is verified only by its record', async (state) => {
  const meddled = await meddledRig('axell-repeater', { logEntries: 20 });
  const { site } = meddled;
  site.control('raise', { code: 'PW1' });
  if (state === 'cleared') site.control('clear', { code: 'PW1' });
  await site.survey('alarms', 'alarms/log');
  const entry = () =>
    oldestFirst(site.connection.panels.alarmLog.items).findLast(
      ({ code, severity }) => code === 'PW1' && severity !== 'cleared',
    );
  const subject = entry().key;
  expect(await outcomeWhenIgnored(meddled, 'acknowledge', { subject })).toBe('refused');
  expect(entry().acknowledged).toBe(false);
  expect(await site.act('acknowledge', { subject })).toMatchObject({ outcome: 'verified' });
  expect(entry().acknowledged).toBe(true);

  meddled.meddle(async ({ line }, send) => ({ ...(await send()), ...(/OAI|LIT/.test(line) && { lines: ['#'] }) }));
  expect(await site.act('acknowledge', { subject })).toMatchObject({ outcome: 'unverified' });
});
