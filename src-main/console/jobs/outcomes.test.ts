import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkApi } from '#shared/api/check';
import { connectionApi } from '#shared/api/connection';
import { settingsApi } from '#shared/api/settings';
import { scriptsApi } from '#shared/api/terminal';
import { visitsApi } from '#shared/api/visits';
import { describeRun, describeStep } from '#shared/model/run';
import { fault } from '#shared/problem';
import { ignoreWrites, meddledRig } from '../../testing/lies';
import { type Rig, rig } from '../../testing/rig';
import { scratchFile, Technician } from '../../testing/walk-rig';
import { Jobs } from './jobs';

const REFUSAL = { lines: [], error: { kind: 'ERROR', message: 'No.' } };
const gain = (value: string) => [{ id: 'gain', values: { gain: value } }];

/** How a job ends, and what it asked on the way. */
async function ending(site: Rig, starting: Promise<string>) {
  const id = await starting;
  const asked: unknown[] = [];
  await site.finish(id, (question) => asked.push(question) > 0).catch(() => {});
  const { state, output } = site.console.jobs.get(id).view;
  return { ...(state.kind === 'done' ? state.result : state), asked, output };
}

async function backupOf(site: Rig, change = (text: string) => text) {
  const { files = [] } = await site.finish(await site.call(settingsApi.backUp, site.on));
  const text = files.map((file) => readFileSync(site.console.files.pathOf(file), 'utf8')).join();
  return site.console.files.offer(scratchFile('site.json', change(text)));
}

async function reportOf(site: Rig): Promise<string> {
  const { visit } = (await site.call(visitsApi.recorder, { ...site.on, since: 0, wait: false })).changes;
  return readFileSync(site.console.files.pathOf(await site.call(visitsApi.report, { visit })), 'utf8');
}

describe('an action', () => {
  const run = async (handler, more = {}) => {
    const meddled = await meddledRig('cross');
    const { site } = meddled;
    site.connection.panels.update({ actions: [{ id: 'try', panel: 'nodes', label: 'Try', risk: 'write', ...more }] });
    const { actions } = site.connection.unit.driver;
    actions.try = (call) => handler(call, meddled);
    return { site, ...(await ending(site, site.call(connectionApi.act, { ...site.on, action: 'try' }))) };
  };

  test('that writes and proves nothing is unverified, in the report too', async () => {
    const { site, outcome } = await run(({ wire }) => wire.ask('{CG100}').then(() => ({ message: 'Sent.' })));
    expect(outcome).toBe('unverified');
    expect(await reportOf(site)).toContain('<span class="mark warning">Not verified</span> Sent.');
  });

  test.each([
    ['the write is refused', '{CG100}', REFUSAL, 'refused'],
    ['the write gets no answer', '{CG100}', { error: { kind: 'timeout', message: 'Silence.' } }, 'unverified'],
    ['the read after it is refused', '{SG}', REFUSAL, 'unverified'],
    ['the read before it is refused', '{SM}', REFUSAL, undefined],
  ])('where %s ends rightly', async (_, line, damage, outcome) => {
    const ended = await run(async ({ wire }, { meddle }) => {
      meddle(async (request, send) => ({ ...(await send()), ...(request.line === line && damage) }));
      for (const each of ['{SM}', '{CG100}', '{SG}']) await wire.ask(each);
    });
    expect([ended.kind, ended.outcome]).toEqual(['failed', outcome]);
  });

  test('with a caution asks first', async () => {
    const { asked } = await run(() => Promise.reject(fault('bad-input', 'No.')), { caution: 'It costs.' });
    expect(asked).toMatchObject([{ kind: 'confirm', caution: true, consequence: 'It costs.' }]);
  });
});

test('with nobody there, a caution is a warning and the job goes on', async () => {
  const site = await rig('cross', { watch: false });
  const jobs = new Jobs(site.clock, site.console.files);
  const question = { kind: 'confirm', title: 'Go?', consequence: 'It costs.', proceed: 'Go' } as const;
  const [cautious, disruptive] = [{ ...question, caution: true }, question].map((each) =>
    jobs.get(jobs.start({ title: 'Try' }, (job) => job.ask(each).then(() => ({})))),
  );
  await cautious.ended;
  expect(cautious.view).toMatchObject({ state: { kind: 'done' }, output: ['Warning: It costs.'] });
  expect(disruptive.view.state.kind).toBe('asking');
});

describe('a setting', () => {
  const apply = (site: Rig, value: string) =>
    ending(site, site.call(settingsApi.apply, { ...site.on, edits: gain(value) }));

  test('is verified by its read-back, and asks only where its value has a caution', async () => {
    const site = await rig('cross', { watch: false });
    expect(await apply(site, '11.5')).toMatchObject({ outcome: 'verified', asked: [] });
    const { asked } = await apply(site, '30');
    expect(asked).toMatchObject([{ caution: true, title: expect.stringMatching(/^Change ".*Gain"\?$/) }]);
  });

  test('whose read-back fails is not counted as written', async () => {
    const { site, meddle } = await meddledRig('cross');
    meddle(async ({ line }, send) => ({
      ...(await send()),
      ...(line === '{SG}' && site.sent.includes('CG') && REFUSAL),
    }));
    expect(await apply(site, '11.5')).toMatchObject({
      outcome: 'unverified',
      problem: { message: expect.stringMatching(/^0 of 1 change made.*Sent, but not confirmed/) },
    });
  });
});

describe('a restore', () => {
  const restore = (site: Rig, backup) => ending(site, site.call(settingsApi.restore, { ...site.on, backup }));

  test('that reads back unchanged is refused', async () => {
    const meddled = await meddledRig('cross');
    const backup = await backupOf(meddled.site);
    await meddled.site.send('{CG115}');
    ignoreWrites(meddled);
    expect(await restore(meddled.site, backup)).toMatchObject({
      outcome: 'refused',
      problem: { kind: 'NOT TAKEN', message: expect.stringMatching(/^0 of 1 change made.*Refused: /) },
    });
  });

  test('does not say that nothing differs where a value could not be read', async () => {
    const { site, meddle } = await meddledRig('cross');
    const backup = await backupOf(site);
    meddle(async ({ line }, send) => ({ ...(await send()), ...(line === '{SG}' && REFUSAL) }));
    expect(await restore(site, backup)).toMatchObject({
      outcome: 'unverified',
      message: expect.stringMatching(/^Nothing was written\. Not read, so not restored: .*Gain/),
    });
  });

  test('of another unit names its serial number, and that reporting stops, before it writes', async () => {
    const site = await rig('axell-repeater', { watch: false, logEntries: 0 });
    await site.send('SET RCH 0');
    const backup = await backupOf(site, (text) => text.replace('"7QX2"', '"9ZZ9"'));
    await site.send('SET RCH 720');
    site.sent = '';
    const id = await site.call(settingsApi.restore, { ...site.on, backup });
    let asked = '';
    await site
      .finish(id, (question) => {
        asked = question.consequence;
      })
      .catch(() => {});
    expect(asked).toMatch(/another unit: .*9ZZ9.*7QX2.*heartbeat/is);
    expect(site.sent).not.toContain('SET');
  });
});

describe('a script', () => {
  const run = (site: Rig, text: string) => ending(site, site.call(scriptsApi.run, { ...site.on, name: 'a.txt', text }));

  test('is verified only if every write was, and stops at one that is not taken', async () => {
    const meddled = await meddledRig('3gpp');
    const { site } = meddled;
    expect(await run(site, 'AT+CSQ')).not.toHaveProperty('outcome');
    expect(await run(site, 'AT+CREG=1\nAT+CSQ')).toMatchObject({ outcome: 'verified' });
    expect(await run(site, 'AT+CREG=2\nATX1')).toMatchObject({
      outcome: 'unverified',
      message: expect.stringContaining('Line 2 could not be read back'),
    });
    ignoreWrites(meddled);
    expect(await run(site, 'AT+CREG=0\nAT+CSQ')).toMatchObject({ outcome: 'refused', problem: { kind: 'not-taken' } });
  });

  test('asks about a caution, and warns of a comment that would be sent', async () => {
    const site = await rig('axell-repeater', { watch: false, logEntries: 0 });
    const text = [
      'SET TAG Depot # new name',
      'SET TAG Depot // old',
      'SET TAG Mast #2',
      'SET TAG "A # B"',
      'SET RCH 0',
    ].join('\n');
    const lines = await site.call(scriptsApi.preview, { ...site.on, text });
    expect(lines.map(({ warning }) => Boolean(warning))).toEqual([true, true, false, false, false]);
    expect(lines.at(-1)).toMatchObject({ risk: 'write', caution: expect.any(String) });
    const { asked, output } = await run(site, text);
    expect(asked).toMatchObject([{ caution: true, consequence: expect.stringMatching(/^Line 5, SET RCH 0: /) }]);
    expect(output[0]).toMatch(/^Warning: Line 1, .*comment/);
  });
});

test('claims are shown while the check runs, and the report gives what was proved', async () => {
  const site = await rig('cross-bus', { watch: false, cable: { baud: 9600 } });
  const job = await site.call(checkApi.start, site.on);
  await site.clock.until(() => (site.console.jobs.get(job).view.steps[0]?.progress?.done ?? 0) > 1);
  const soFar = await site.call(checkApi.claims, site.on);
  expect(soFar[0]).toMatchObject({ state: 'holds' });
  expect(soFar.some(({ pending }) => pending)).toBe(true);
  const { data } = await site.finish(job);
  expect(data.checklist).toContain('The RF output is on');
  expect(await reportOf(site)).toMatch(/What was proved.*Proved<\/span><\/td><td>The RF output is on/s);
});

describe('a walkthrough step', () => {
  async function stepOn(site: Rig, step: object) {
    const technician = new Technician(site);
    const steps = [{ id: 'one', section: 'All', title: 'One', text: ['Do it.'], ...step }];
    const devices = [site.connection.unit.device.name];
    await technician.start({ version: 1, name: 'own', title: 'Own', summary: 'A test.', devices, steps });
    return { record: await technician.do('one'), run: await technician.run() };
  }
  const verdicts = async (site: Rig, ...checks: object[]) =>
    (
      await stepOn(site, { checks: checks.map((check, at) => ({ label: `Check ${at}`, try: ['Again.'], ...check })) })
    ).record.checks.map(({ verdict }) => verdict);

  test('can rest on claims of the site check, for every node', async () => {
    const site = await rig('cross-bus', { watch: false, profile: { address: '02' } });
    await site.send('{07CM1}');
    const ids = ['answers', 'rf-on', 'rf-on/02', 'rf-on/07', 'rf', 'rf-on/31'];
    expect(await verdicts(site, ...ids.map((id) => ({ claims: [id] })))).toEqual([
      'holds',
      'fails',
      'holds',
      'fails',
      'unknown',
      'unknown',
    ]);
  });

  test('does not pass "none" over a list that is empty, or whose rows were not read', async () => {
    const none = (list: string, where: object) => ({ list, where, take: 'count', is: 0 });
    const modem = await rig('3gpp', { watch: false });
    const { site, meddle } = await meddledRig('cross');
    expect(await verdicts(site, none('signal', { metric: 'gain', value: { above: 90 } }))).toEqual(['holds']);
    meddle(async ({ line }, send) => ({ ...(await send()), ...(line === '{SG}' && { lines: ['{SG~}'] }) }));
    expect(await verdicts(site, none('signal', { metric: 'gain', value: { above: 90 } }))).toEqual(['unknown']);
    expect(await verdicts(site, none('nodes', { state: 'lost' }))).toEqual(['holds']);
    const panels = modem.connection.panels;
    panels.update = (
      (update) => (changes) =>
        update({ ...changes, firmware: [] })
    )(panels.update.bind(panels));
    expect(await verdicts(modem, none('firmware', { mismatch: true }))).toEqual(['unknown']);
  });

  test('whose write cannot be read back says so', async () => {
    const site = await rig('3gpp', { watch: false });
    const { record, run } = await stepOn(site, { tasks: [{ do: 'send', line: 'ATX1' }] });
    expect([describeStep(record), describeRun(run)]).toEqual(['Done, not verified', '1 done (1 not verified)']);
    expect(await reportOf(site)).toContain('<span class="mark warning">Done, not verified</span>');
  });
});
