import { describe, expect, test } from 'vitest';
import { integer, param, text } from '#shared/catalog/values';
import { carryOut, getConsent, requireWriteAccess, resultOf } from './apply';

const GAIN = param('gain', 'Gain', integer({ min: 0, max: 30 }));
const KEY = param('key', 'Key', text(), { secret: true });
const problem = (kind) => ({ kind, message: `${kind}.` });

function step(
  id,
  { changed = [GAIN], lines = [`SET ${id}`], shown = {}, rank = 0, node = undefined, ...setting } = {},
) {
  const values = { gain: '5', key: 'hush' };
  return { setting: { id, ...setting }, node, rank, changed, values, lines, shown: { id, label: id, lines, ...shown } };
}

/** `errors` are by line, and `readings` by setting. Anything else is taken, and reads back. */
async function written(steps, { errors = {}, readings = {}, persistent = false, aborted = false } = {}) {
  const [sent, printed, recorded] = [[], [], []];
  const send = async (line) => sent.push(line) && { error: errors[line] ?? null };
  const read = async (_wire, [id]) => ({ [id]: { values: { gain: '5' } }, ...readings });
  const wire = { hold: (_reason, work) => work({ send }) };
  const equipment = { wire, settings: { read }, sent: ({ id }) => recorded.push(id) };
  const job = { step() {}, progress() {}, print: (line) => printed.push(line), signal: { aborted } };
  const error = await carryOut(equipment, steps, job, { persistent, again: 'Again.' }).catch((thrown) => thrown);
  return { sent, printed, recorded, error, outcomes: steps.map(({ shown }) => shown.outcome) };
}

test('a restore holds back what is safe only after a refused setting, and goes on with the rest', async () => {
  const steps = [
    step('mute', { rank: -1 }),
    step('beside', { rank: -1 }),
    step('gain'),
    step('elsewhere', { screen: 'clock' }),
    step('remote', { node: '07' }),
  ];
  const readings = { mute: { values: { gain: '0' } } };
  const { sent, printed, error } = await written(steps, { readings, persistent: true });
  expect(sent).toEqual(['SET mute', 'SET beside', 'SET elsewhere', 'SET remote']);
  expect(printed).toContain('Not written: gain (It is not safe without "mute".)');
  expect(error).toMatchObject({ outcome: 'refused', message: expect.stringContaining('Not written: gain.') });
});

describe('a setting', () => {
  test.each([
    ['reads back', {}, {}, 'Written: a', 'verified'],
    ['cannot be read', { writeOnly: true }, {}, 'Written, but cannot be read back: a', 'unverified'],
    ['has a hidden secret', { changed: [GAIN, KEY] }, {}, 'Written, but cannot be read back: a', 'unverified'],
    ['has a secret that shows', { changed: [KEY] }, { a: { values: { key: 'hush' } } }, 'Written: a', 'verified'],
  ])('that %s', async (_, setting, readings, printed, outcome) => {
    const done = await written([step('a', setting)], { readings });
    expect(done).toMatchObject({ error: undefined, printed: [printed], outcomes: [outcome], recorded: ['a'] });
  });

  test.each([
    [{ readings: { a: { values: { gain: '6' } } } }, 'refused', 'Gain reads back as 6, not 5. Refused: a.'],
    [{ readings: { a: { values: {} } } }, 'refused', 'reads back as nothing'],
    [{ readings: { a: undefined } }, 'unverified', 'could not be read back. Sent, but not confirmed: a.'],
    [{ readings: { a: { problem: problem('ERROR') } } }, 'unverified', 'Sent, but not confirmed: a.'],
    [{ errors: { one: problem('ERROR') } }, 'refused', 'Refused: a.'],
    [{ errors: { one: problem('timeout') } }, 'unverified', 'Sent, but not confirmed: a.'],
    [{ errors: { two: problem('ERROR') } }, 'unverified', 'Sent, but not confirmed: a.'],
  ])('that meets %j is %s, and stops the rest', async (device, outcome, words) => {
    const { error, sent, outcomes } = await written([step('a', { lines: ['one', 'two'] }), step('b')], device);
    expect([error.outcome, outcomes, sent.includes('SET b')]).toEqual([outcome, [undefined, undefined], false]);
    expect(error.message).toMatch(/^0 of 2 changes made\..* Not written: b\.$/);
    expect(error.message).toContain(words);
  });

  test('whose secret the device repeats is reported without it', async () => {
    const steps = [step('a', { lines: ['SET hush'], shown: { lines: ['SET ••••'] } })];
    const { error } = await written(steps, { errors: { 'SET hush': { kind: 'ERROR', message: 'Bad: SET hush' } } });
    expect(error.message).toContain('Bad: SET ••••');
  });
});

test('a restore goes on past refusals and names the first, but stops at silence and names that', async () => {
  const steps = () => [step('a'), step('b'), step('c', { writeOnly: true }), step('d'), step('e')];
  const errors = { 'SET a': problem('ERROR'), 'SET b': problem('CME') };
  const refused = (await written(steps(), { errors, persistent: true })).error;
  expect(refused).toMatchObject({ outcome: 'refused', problem: { kind: 'ERROR', next: 'Again.' } });
  expect(refused.message).toMatch(/^3 of 5/);
  const silent = await written(steps(), { errors: { ...errors, 'SET d': problem('timeout') }, persistent: true });
  expect(silent.error).toMatchObject({ outcome: 'unverified', problem: { kind: 'timeout' } });
  expect(silent.recorded).toEqual(['a', 'b', 'c', 'd']);
});

test('a cancel before the first write sends nothing, and has no outcome', async () => {
  const { error, sent, recorded } = await written([step('a')], { aborted: true });
  expect([error.problem.kind, error.outcome, sent, recorded]).toEqual(['cancelled', undefined, [], []]);
});

test('a read-only account writes nothing', () => {
  expect(() => requireWriteAccess({ site: { account: { readOnly: true } } })).toThrow('read-only');
  expect(() => requireWriteAccess({ site: {} })).not.toThrow();
});

test.each([
  [{}, {}, [], undefined],
  [{ consequence: 'Cuts.' }, {}, [], { title: 'Change "a"?', consequence: 'Cuts.' }],
  [{ caution: 'Mutes.' }, {}, [], { consequence: 'Mutes.', caution: true }],
  [{}, {}, ['Another unit.'], { consequence: 'Another unit.', caution: true }],
  [{}, { alwaysAsk: true }, [], { consequence: 'Nothing in it is disruptive.' }],
  [{ consequence: 'Cuts.' }, { reviewed: ['SET a'] }, [], undefined],
])('a change with %j and %j asks as it must', async (shown, consent, warnings, question) => {
  let asked: object | undefined;
  await getConsent([step('a', { shown })], { ask: (each) => (asked = each) }, consent, warnings);
  expect(asked).toEqual(question && { kind: 'confirm', proceed: 'Write', title: 'Change "a"?', ...question });
});

test('lines other than those that were reviewed are not sent', async () => {
  await expect(getConsent([step('a')], {}, { reviewed: ['SET b'] })).rejects.toThrow('changed since the review');
});

test.each([
  [[], [], 'verified', 'Nothing differs, so nothing was written.'],
  [['verified'], [{ labels: ['Name'] }], 'verified', '1 setting written.'],
  [['verified', undefined], [], 'unverified', '2 settings written. Cannot be read back: Gain.'],
  [[], [{ labels: ['Name'], unread: true }], 'unverified', 'Nothing was written. Not read, so not restored: Name.'],
])('changes that ended %j, with %j left out, are %s', (outcomes, omitted, outcome, message) => {
  const changes = outcomes.map((each) => ({ label: 'Gain', outcome: each }));
  expect(resultOf({ site: { actions: [] } }, { changes, omitted, awaits: [] })).toEqual({ outcome, message });
});
