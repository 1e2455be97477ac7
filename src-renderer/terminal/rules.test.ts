import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lookout } from './lookout';
import { matcherOf, mistakeIn, USUAL_RULES } from './rules';

const rule = (text) => ({ text, mark: 'info', notify: true });
const marked = (text, rules = USUAL_RULES) =>
  matcherOf(rules)(text)
    .filter((match) => match.rule.mark !== 'none')
    .map((match) => `${match.rule.mark} ${text.slice(match.start, match.end)}`);

test.each([
  ['+CME ERROR: 10', ['bad ERROR']],
  ['Login failed, NO  CARRIER', ['bad failed', 'bad NO  CARRIER']],
  ['0 errors, no alarms, 10 errors', ['bad errors']],
  ['Gi0/1 is up, line protocol is down', ['good is up', 'bad is down']],
  ['port 0 failed', ['bad failed']],
  ['Self-test NOT OK', ['bad NOT OK']],
  ['token broken; terror; is update', []],
])('the usual rules on %j', (text, marks) => expect(marked(text)).toEqual(marks));

test('a rule is text, whatever it holds', () => {
  expect(marked('a+CREG: (5) a.b axb Tromsø', [rule('+creg: (5), a.b, TROMSØ')])).toHaveLength(3);
  expect([mistakeIn(rule('*')), mistakeIn(rule('a*b*c*d')), mistakeIn(rule('a*, b,'))].map(Boolean)).toEqual([
    true,
    true,
    false,
  ]);
  const anyRule = fc.property(fc.string(), fc.string(), (text, line) =>
    (matcherOf([rule(text)])?.(line) ?? []).every(({ start, end }) => end > start),
  );
  fc.assert(anyRule, { seed: 18 });
});

test('each sighting is told once, however the text is cut, and a prompt once it has stood', () => {
  const text = 'link \x1b[32mup\x1b[0m on 1\r\nlink update\r\nlink up, link up\rnorth login';
  const matcher = matcherOf([rule('link up, login')]);
  const anyCuts = fc.property(fc.array(fc.nat(text.length)), (cuts) => {
    let settle = () => {};
    const told = [];
    const after = (_ms, run) => {
      settle = run;
      return () => {};
    };
    const lookout = new Lookout({ now: () => 0, after }, (sighting) => told.push(sighting));
    const ends = [...cuts.toSorted((one, other) => one - other), text.length];
    for (const [at, end] of ends.entries()) lookout.take(text.slice(ends[at - 1] ?? 0, end), matcher);
    expect(told.reduce((sum, { count }) => sum + count, 0)).toBe(3);
    settle();
    expect(told.at(-1)).toEqual({ line: 'north login', count: 1 });
  });
  fc.assert(anyCuts, { seed: 18, numRuns: 300 });
});
