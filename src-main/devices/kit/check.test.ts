import { expect, test } from 'vitest';
import { prove } from './check';
import { about, claim, fails, failsIfAny, holds, optionalClaim, unknown } from './claims';

const ABSENT = { kind: 'ERROR', message: 'Unknown attribute.' };
const BUSY = { kind: 'CME', message: 'SIM busy' };
const SILENT = { kind: 'timeout', message: 'No answer.' };
const language = {
  catalog: { commands: [], reports: [] },
  lacks: ({ kind }) => kind === 'ERROR',
  unreadId: ({ name }) => `unread/${name}`,
};
const query = (name, node) => ({ name, line: `GET ${name}`, fields: [], node });

/** Each reply is its data, or a problem. */
async function check(claims, replies, onClaim) {
  const sent = [];
  const send = async (command) => {
    sent.push(command);
    const reply = replies[command.slice(4)];
    const ending = reply?.kind
      ? { error: reply, data: null, lines: [] }
      : { error: null, data: reply, lines: ['said'] };
    return { command, at: 1, durationMs: 1, ...ending };
  };
  const { claims: settled, findings } = await prove(claims, { send }, language, onClaim);
  return { settled, findings, sent, states: settled.map(({ state }) => state), ids: findings.map(({ id }) => id) };
}

const muted = { id: 'muted', severity: 'critical', text: 'Muted' };
const judgeMute = async ({ read }) => ((await read(query('RMM'))).muted ? fails(muted) : holds());
const rfOn = claim('rf-on', 'RF is on', judgeMute);
const alive = claim('alive', 'It answers', async ({ read }) => holds((await read(query('MDL'))).model));
const MDL = { model: 'X' };

test.each([
  [{ muted: false }, 'holds', []],
  [{ muted: true }, 'fails', ['muted']],
  [{ muted: null }, 'unknown', ['unread/RMM']],
  [null, 'unknown', ['unread/RMM']],
  [ABSENT, 'unknown', ['unread/RMM']],
  [SILENT, 'unknown', ['unread/RMM']],
])('the reply %j makes a claim that %s', async (RMM, state, ids) => {
  expect(await check([rfOn], { RMM })).toMatchObject({ states: [state], ids });
});

test.each([
  [ABSENT, true, []],
  [BUSY, undefined, ['unread/RMM']],
  [SILENT, undefined, ['unread/RMM']],
])('an optional claim that meets %j is not checked: %s', async (RMM, notChecked, ids) => {
  const found = await check([optionalClaim('rf-on', 'RF is on', judgeMute), alive], { RMM, MDL });
  expect(found).toMatchObject({ states: ['unknown', 'holds'], ids });
  expect(found.settled[0].notChecked).toBe(notChecked);
});

test('a check in which nothing holds is no Yes', async () => {
  expect((await check([optionalClaim('rf-on', 'RF is on', judgeMute)], { RMM: ABSENT })).ids).toEqual(['unread']);
  expect((await check([], {})).ids).toEqual(['unread']);
});

test('a claim cannot hold on nothing, or over a refusal that it has seen', async () => {
  const careless = claim('careless', 'All is well', async ({ attempt }) => holds((await attempt(query('RMM'))).raw));
  const baseless = claim('baseless', 'All is well', async () => holds());
  expect(await check([careless, baseless], { RMM: BUSY })).toMatchObject({ ids: ['unread/RMM', 'unread/baseless'] });
});

test.each([
  [{ A: ABSENT, B: { up: true } }, 'holds'],
  [{ A: BUSY, B: { up: true } }, 'unknown'],
  [{ A: ABSENT, B: ABSENT }, 'unknown'],
])('of two ways to ask, %j gives %s', async (replies, state) => {
  const either = claim('up', 'It is up', async ({ readIfPresent }) => {
    for (const name of ['A', 'B']) await readIfPresent(query(name));
    return holds();
  });
  expect((await check([either], replies)).states).toEqual([state]);
});

test('each line goes out once, a garbled one twice, and a silent node is given up on', async () => {
  expect((await check([rfOn, rfOn], { RMM: { muted: false } })).sent).toEqual(['GET RMM']);
  expect((await check([rfOn], { RMM: null })).sent).toEqual(['GET RMM', 'GET RMM']);
  const onNode = ['A', 'B', 'C'].map((name) =>
    claim(name, name, async ({ read }) => holds(await read(query(name, '7')))),
  );
  expect(await check(onNode, { A: SILENT, B: SILENT })).toMatchObject({ sent: ['GET A', 'GET B'], ids: { length: 3 } });
});

test('claims that one leads to are settled next, and each is told of twice', async () => {
  const told = [];
  const first = claim('nodes', 'Nodes are listed', async (proof) => {
    proof.follow(...about({ id: '56FR', label: 'Exit 7' }, [rfOn]));
    return alive.prove(proof);
  });
  const { settled } = await check([first, alive], { MDL, RMM: { muted: false } }, ({ id, pending }) =>
    told.push(pending ? `${id}?` : id),
  );
  expect(told).toEqual(['nodes?', 'alive?', 'nodes', 'rf-on/56FR?', 'rf-on/56FR', 'alive']);
  expect(settled[1]).toMatchObject({ text: 'Exit 7: RF is on', node: '56FR', evidence: ['GET RMM: said'] });
});

test('a finding carries its evidence and its node, and one id is given once', async () => {
  const second = {
    id: 'hot',
    severity: 'minor',
    text: 'Hot',
    evidence: ['Own'],
    fix: { text: 'Cool', panel: 'nodes' },
  };
  const twoFaults = claim('well', 'RF is well', async (proof) => {
    await proof.read(query('RMM', '7'));
    proof.cite('A report');
    return failsIfAny([muted, second]);
  });
  const again = claim('again', 'It is on', async () => fails({ ...muted, text: 'Later' }));
  const { settled, findings } = await check([...about({ id: '7', label: 'Exit' }, [twoFaults]), again], { RMM: {} });
  expect(settled[0]).toMatchObject({ detail: 'Muted; Hot', sources: [{ command: 'GET RMM', node: '7', at: 1 }] });
  expect(findings).toEqual([
    { ...muted, text: 'Exit: Muted', evidence: ['GET RMM on 7: said', 'A report'] },
    { ...second, text: 'Exit: Hot', fix: { ...second.fix, node: '7' } },
  ]);
});

test('an unknown claim says why once, and what to do', async () => {
  const torn = claim('torn', 'The counts agree', async () => unknown('They differ.'));
  const { findings } = await check([torn, rfOn], { RMM: BUSY });
  expect(findings).toMatchObject([
    { text: 'It is not known whether the counts agree', severity: 'indeterminate', evidence: ['They differ.'] },
    { text: 'It is not known whether RF is on', evidence: ['GET RMM: SIM busy'], fix: { text: /^Type GET RMM/ } },
  ]);
});

test('a refusal may be the fault itself, and a claim no longer rests on what it has forgotten', async () => {
  const noSim = claim('sim', 'A SIM is in', async ({ attempt }) => (await attempt(query('RMM'))) && fails(muted));
  const retried = claim('retried', 'It answers', async (proof) => {
    await proof.attempt(query('RMM'));
    proof.forget(query('RMM'));
    return (await proof.readIfPresent(query('A'))) ?? alive.prove(proof);
  });
  const { states, settled, sent } = await check([noSim, retried, noSim], { RMM: BUSY, A: ABSENT, MDL });
  expect([states, settled[1].detail]).toEqual([['fails', 'holds', 'fails'], 'X']);
  expect(settled[1].sources.map(({ command }) => command)).toEqual(['GET MDL']);
  expect(sent).toEqual(['GET RMM', 'GET A', 'GET MDL', 'GET RMM']);
});

test('a gap deep in a reply is no value, and a secret is no evidence', async () => {
  const everyUp = claim('up', 'All are up', async ({ readIfPresent }) => {
    const { nodes } = await readIfPresent({ ...query('A'), secret: true });
    return failsIfAny(nodes.filter(({ down }) => down).map(() => muted));
  });
  const { settled } = await check([everyUp], { A: { nodes: [{ down: false }, { down: null }] } });
  expect(settled).toMatchObject([
    { state: 'unknown', evidence: ['GET A: ••••'], detail: expect.stringContaining('"down"') },
  ]);
  expect((await check([everyUp], { A: { nodes: [{ down: false }] } })).states).toEqual(['holds']);
});

test('the device on the cable is never given up on, and a mistake of ours is no finding', async () => {
  const own = ['A', 'B', 'C'].map((name) => claim(name, name, async ({ read }) => holds(await read(query(name)))));
  expect((await check(own, { A: SILENT, B: SILENT, C: SILENT })).sent).toHaveLength(3);
  await expect(check([claim('bug', 'Bug', async ({ nothing }) => nothing())], {})).rejects.toThrow(TypeError);
});

test.each(['attempt', 'readWithGaps'])('what %s found absent is a gap, though another reply was good', async (way) => {
  const careless = claim('careless', 'All is well', async (proof) => {
    await proof.read(query('MDL'));
    await proof[way](query('RMM')).catch(() => {});
    return holds();
  });
  expect((await check([careless], { MDL, RMM: ABSENT })).ids).toEqual(['unread/RMM']);
});

test('once the line is lost nothing more is asked, and evidence has a bound', async () => {
  const gone = { kind: 'disconnected', message: 'Unplugged.' };
  expect(await check([rfOn, alive], { RMM: gone, MDL })).toMatchObject({
    sent: ['GET RMM'],
    states: ['unknown', 'unknown'],
  });
  const send = async (command) => ({ command, error: null, data: MDL, lines: ['x'.repeat(3000)] });
  const { claims, levels } = await prove([{ ...alive, optional: true }], { send }, language, undefined, async () => [
    1,
  ]);
  expect([claims[0].evidence, claims[0].optional, levels]).toEqual([[`GET MDL: ${'x'.repeat(2000)}…`], true, [1]]);
});
