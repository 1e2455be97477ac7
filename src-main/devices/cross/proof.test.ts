import { expect, test } from 'vitest';
import { settingsApi } from '#shared/api/settings';
import { cautionOf } from '#shared/catalog/cautions';
import { expectCheckCannotLie, meddledRig, outcomeWhenIgnored } from '../../testing/lies';
import { rig } from '../../testing/rig';
import { catalog } from './catalog';

const broken = { kind: 'broken-frame', message: 'A broken frame.' };
const notHolding = ({ claims }) =>
  claims.filter(({ state }) => state !== 'holds').map(({ id, state }) => `${id} ${state}`);

test.each(['cross', 'cross-bus'])('the check of %s cannot lie', async (name) => {
  const cases = await expectCheckCannotLie(await meddledRig(name), { absent: broken, refused: broken });
  expect(cases).toBeGreaterThanOrEqual(25);
});

test.each([
  ['no-alarm/07', (site) => site.control('alarm', { unit: '07' }), '07/summary'],
  ['rf-on/07', (site) => site.send('{07CM1}'), '07/muted'],
  ['answers/07', (site) => site.control('power', { unit: '07', state: 'off' }), '07/lost'],
  ['answers/02', (site) => site.control('address', { unit: '07', address: '02' }), '02/collision'],
  [
    'reference/07',
    (site) => site.send('{07CE2}').then(() => site.control('reference', { unit: '07', state: 'off' })),
    '07/reference',
  ],
])('%s holds on a healthy bus, and fails on its broken twin', async (claim, damage, finding) => {
  const site = await rig('cross-bus', { watch: false });
  expect((await site.check()).claims).toContainEqual(expect.objectContaining({ id: claim, state: 'holds' }));
  await damage(site);
  const check = await site.check();
  expect(notHolding(check)).toContain(`${claim} fails`);
  expect(check.findings.map(({ id }) => id)).toContain(finding);
});

test.each([
  ['{SV}', '02', '{02Sv3116-7786-2150Qver3.90}', 'same-firmware fails'],
  ['{SB}', '07', '{07SB1}', 'reference/07 unknown'],
])('where %s of unit %s gives %s, %s', async (line, node, reply, result) => {
  const { site, meddle } = await meddledRig('cross-bus');
  await site.send('{07CE0}');
  expect(notHolding(await site.check())).toEqual([]);
  meddle(async (request, send) => ({
    ...(await send()),
    ...(request.line === line && request.node === node && { lines: [reply] }),
  }));
  expect(notHolding(await site.check())).toEqual([result]);
});

test.each([
  ['mute', undefined, '{CM0}'],
  ['unmute', undefined, '{CM1}'],
  ['muteNode', 'converter', '{CM0}'],
  ['unmuteNode', 'converter', '{CM1}'],
])('%s is verified only where the converter acts on it', async (action, subject, before) => {
  const meddled = await meddledRig('cross');
  await meddled.site.send(before);
  await meddled.site.survey();
  expect(await outcomeWhenIgnored(meddled, action, { subject })).toBe('refused');
  expect(await meddled.site.act(action, { subject })).toMatchObject({ outcome: 'verified' });
});

test.each([
  ['{CM0}', '1', ['{CM1}', '{CG250}']],
  ['{CM1}', '0', ['{CG250}', '{CM0}']],
])('after %s, the gain changes only while the output is off', async (before, mute, lines) => {
  const site = await rig('cross', { watch: false });
  await site.send(before);
  await site.survey();
  const edits = [
    { id: 'gain', values: { gain: '25' } },
    { id: 'mute', values: { mute } },
  ];
  const { changes } = await site.call(settingsApi.plan, { ...site.on, edits });
  expect(changes.flatMap((change) => change.lines)).toEqual(lines);
});

test.each([
  ['{CG995}', true],
  ['{07CG300}', true],
  ['{CG155}', false],
  ['{CE1}', true],
  ['{CE2}', false],
])('%s has a caution: %s', (line, cautious) => {
  expect(cautionOf(catalog, line) !== undefined).toBe(cautious);
});
