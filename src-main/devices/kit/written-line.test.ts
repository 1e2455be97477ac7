import { describe, expect, test } from 'vitest';
import { compose } from '#shared/catalog/lines';
import type { Form, Param } from '#shared/catalog/types';
import { checkValue } from '#shared/catalog/values';
import { ignoreWrites, meddledRig } from '../../testing/lies';
import { rig } from '../../testing/rig';
import { devices } from '../registry';

const TEXTS = ['Depot', 'north7', '10.1.2.3', '10.9.8.7', '255.255.0.0', '+4670123456', '+4670765432', '0101', '1010'];

function samplesOf(param: Param): string[] {
  const { type, initial = '' } = param;
  const numbers = ({ min = 0, max = min + 9, step = 1 }) => [min + step, max, min].map(String);
  const all =
    type.kind === 'choice' ? type.choices.map(({ value }) => value) : type.kind === 'number' ? numbers(type) : TEXTS;
  return [...all.slice(0, 9), initial].filter((value) => value !== '' && !checkValue(param, value)).slice(0, 4);
}

/** Each with its needed values alone, and with all of them. */
function linesOf(form: Form): string[] {
  const lines = [0, 1, 2, 3].flatMap((round) =>
    [form.params.filter(({ optional }) => !optional), form.params].flatMap((params) => {
      const values = params.map((param) => [param.name, samplesOf(param).at(round) ?? samplesOf(param)[0] ?? '']);
      try {
        return compose(form, Object.fromEntries(values));
      } catch {
        return [];
      }
    }),
  );
  return [...new Set(lines)];
}

const simulators = devices.flatMap(({ simulators, catalog }) => simulators.map(({ name }) => ({ name, catalog })));

const swept = new Set<string>();

describe.each(simulators)('every set form on $name', ({ name, catalog }) => {
  const forms = catalog.commands.flatMap(({ forms }) => {
    const readable = (form: Form) => form.readBack ?? forms.some(({ verb }) => verb === 'read');
    return forms.filter((form) => form.verb === 'set' && form.risk !== 'read' && !form.restarts && readable(form));
  });

  // A form that several simulators share is tried on the first of them, and with SWEEP=all on each.
  const lines = forms.flatMap(linesOf).filter((line) => process.env.SWEEP === 'all' || !swept.has(line));
  for (const line of lines) swept.add(line);

  test.skipIf(lines.length === 0)(
    'is never refused once taken, and never verified when ignored',
    { timeout: 60_000 },
    async () => {
      const wrong: string[] = [];
      let verified = 0;
      let meddled = await meddledRig(name);
      const node = name === 'cross-bus' ? (await meddled.site.survey('nodes')).nodes[0]?.address : undefined;
      for (const line of lines) {
        if (meddled.site.connection.unit.session.lineState.kind !== 'idle') meddled = await meddledRig(name);
        const { site, meddle } = meddled;
        const send = async () => ({ ...(await site.send(line, { node })), read: site.exchanges.at(-1)?.lines.join() });
        ignoreWrites(meddled);
        const ignored = await send();
        meddle(undefined);
        const taken = await send();
        // A model's own range may be narrower than the catalog's, and it then keeps its value.
        if (taken.error?.kind === 'not-taken' && line !== '{CG995}')
          wrong.push(`${line} is refused: ${taken.error.message}`);
        if (taken.outcome === 'verified') verified++;
        // To write what a device holds already changes nothing, and is rightly verified.
        if (ignored.outcome === 'verified' && taken.ok && ignored.read !== taken.read)
          wrong.push(`${line} is verified by ${ignored.read}, where it gives ${taken.read}`);
      }
      expect(wrong).toEqual([]);
      expect(verified).toBeGreaterThanOrEqual(Math.floor(lines.length / 4));
    },
  );
});

test('a write is read back on the node that it went to', async () => {
  const site = await rig('axell', { watch: false });
  const [, node] = (await site.survey('nodes')).nodes;
  await site.send(`SET DNA ${node?.id}`, { asTyped: true });
  expect(await site.send('SET TAG Depot', { asTyped: true })).toMatchObject({ ok: true, outcome: 'verified' });
  expect(site.exchanges.at(-1)).toMatchObject({ command: 'GET TAG', node: node?.id });

  const bus = await rig('cross-bus', { watch: false });
  const address = (await bus.survey('nodes')).nodes[1]?.address;
  expect(await bus.send(`{${address}CG100}`, { asTyped: true })).toMatchObject({ outcome: 'verified' });
  expect(bus.sent).toContain(`{${address}CG100}{${address}SG}`);
});

test.each([
  ['cross', '{CG115}', /^Gain reads back as .* dB, not 11.5 dB\.$/],
  ['cross', '{CE1}', /reads back as (Internal|Auto), not External/],
  ['axell', 'SET TAG Depot', /reads back as .*, not Depot/],
  ['axell', 'SET LMT 77', /not 77 min/],
  ['3gpp', 'AT+CGDCONT=1,"IP","depot.example"', /not depot.example|reads back as/],
])('%s that accepts %s and does nothing has refused it', async (simulator, line, message) => {
  const meddled = await meddledRig(simulator);
  ignoreWrites(meddled);
  expect(await meddled.site.send(line)).toMatchObject({
    ok: false,
    outcome: 'refused',
    error: { kind: 'not-taken', message: expect.stringMatching(message) },
  });
});

test.each([
  ['fails', { lines: [], error: { kind: 'ERROR', message: 'No.' } }],
  ['gets no answer', { lines: [], error: { kind: 'timeout', message: 'No answer.' } }],
  ['is garbled', { lines: ['~ÿ~'] }],
  ['is empty', { lines: [] }],
])('a write whose read-back %s is unverified, and still ok', async (_, damage) => {
  const { site, meddle } = await meddledRig('axell');
  meddle(async ({ line }, send) => ({ ...(await send()), ...(line === 'GET LMT' && damage) }));
  expect(await site.send('SET LMT 77')).toMatchObject({ ok: true, error: null, outcome: 'unverified' });
});

test('what cannot be compared is unverified, and a read has no outcome', async () => {
  const site = await rig('3gpp', { watch: false });
  const outcomeOf = async (line: string, readBack = true) => (await site.send(line, { readBack })).outcome;
  expect(await outcomeOf('AT+CGAUTH=1,1,"me","Zq7horse"')).toBe('unverified');
  expect(await outcomeOf('AT+CMEE=2;+CMEE=1')).toBe('unverified');
  expect(await outcomeOf('AT+CMEE=1;+CREG=2')).toBe('verified');
  expect(await outcomeOf('AT+NOSUCH=1')).toBe('refused');
  expect(await outcomeOf('AT+NOSUCH?')).toBeUndefined();
  expect(await outcomeOf('AT+CSQ')).toBeUndefined();
  expect(await outcomeOf('AT+CREG=1', false)).toBe('unverified');
  expect(site.exchanges.at(-1)?.command).toBe('AT+CREG=1');
});
