import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '#shared/problem';
import { parseJoined, parseOutput } from './parse';
import { matchAtStart, pythonPattern } from './python-pattern';
import { readTemplate } from './template';
import { TemplateIndex } from './template-index';

const template = (values, ...rules) =>
  readTemplate(`${values.map((value) => `Value ${value}\n`).join('')}\nStart\n${rules.join('\n')}\n`, 'fans');
const FANS = 'Rack 1\nFan A 900\nFan B 0\nRack 2\nFan C 850\n';

test('a value fills down, and a record without a required value is dropped', () => {
  const fans = template(
    ['Filldown RACK (\\d)', 'Required FAN (\\w)', 'RPM (\\d+)'],
    '  ^Rack $RACK',
    '  ^Fan $FAN $RPM$$ -> Record',
  );
  expect(parseOutput(fans, FANS)).toEqual([
    { rack: '1', fan: 'A', rpm: '900' },
    { rack: '1', fan: 'B', rpm: '0' },
    { rack: '2', fan: 'C', rpm: '850' },
  ]);
});

test('lists gather items, Continue tries the same line again, and the end of the output records', () => {
  const racks = template(
    ['RACK (\\d)', 'List FANS ((?P<id>\\w) (?P<rpm>\\d+))'],
    '  ^Rack -> Continue.Record',
    '  ^Rack $RACK',
    '  ^Fan $FANS',
  );
  expect(parseOutput(racks, FANS)).toEqual([
    {
      rack: '1',
      fans: [
        { id: 'A', rpm: '900' },
        { id: 'B', rpm: '0' },
      ],
    },
    { rack: '2', fans: [{ id: 'C', rpm: '850' }] },
  ]);
});

test('a value fills up, and an EOF state keeps the last record out', () => {
  const fans = template(['FAN (\\w)', 'Fillup SUM (\\d+)'], '  ^Fan $FAN -> Record', '  ^Sum $SUM', '', 'EOF');
  expect(parseOutput(fans, 'Fan A\nFan B\nSum 7')).toEqual([
    { fan: 'A', sum: '7' },
    { fan: 'B', sum: '7' },
  ]);
});

test('states change, Clearall forgets, and End stops', () => {
  const fans = template(
    ['Filldown RACK (\\d)', 'FAN (\\w)'],
    '  ^Rack $RACK -> Fans',
    '',
    'Fans',
    '  ^Fan A -> Clearall',
    '  ^Fan $FAN -> Record End',
  );
  expect(parseOutput(fans, FANS)).toEqual([{ rack: '', fan: 'B' }]);
});

test('an Error rule names the line of the output', () => {
  expect(() => parseOutput(template(['RACK (\\d)'], '  ^Rack $RACK', '  ^. -> Error "Odd"'), FANS)).toThrow(
    'line 2 of the output ("Odd"): Fan A 900',
  );
});

test('a pattern that runs away is stopped and named', () => {
  expect(() => parseOutput(template(['X ((a+)+)'], '  ^b', '  ^$X$$'), `${'a'.repeat(60)}!`)).toThrow(
    'fans, line 5: the pattern was stopped',
  );
});

test('templates are joined by their key', () => {
  const speeds = template(['Key FAN (\\w)', 'RPM (\\d+)'], '  ^Fan $FAN $RPM -> Record');
  const faults = template(['FAN (\\w)', 'FAULT (.+)'], '  ^Fault $FAN $FAULT -> Record');
  expect(parseJoined([speeds, faults], 'Fan A 900\nFan B 0\nFault B stuck')).toEqual([
    { fan: 'A', rpm: '900', fault: '' },
    { fan: 'B', rpm: '0', fault: 'stuck' },
  ]);
});

test.each([
  ['Value X \\d\n\nStart', 'line 1: Write a value as'],
  ['Value Sticky X (a)\n\nStart', 'line 1: Sticky is no option'],
  ['Value X (a)\nValue X (b)\n\nStart', 'line 2: The value X is declared twice'],
  ['Value X (a)\nStart', 'line 2: A blank line must follow'],
  ['Value X (a)\n\nStart\n^a', 'line 4: A rule starts with'],
  ['Value X (a)\n\nStart\n  ^$Y', 'line 4: No value is called Y'],
  ['Value X (a)\n\nStart\n  ^(a', 'line 4: Unterminated group'],
  ['Value X (a)\n\nStart\n  ^a -> Continue Start', 'line 4: Continue cannot'],
  ['Value X (a)\n\nStart\n  ^a -> Other', 'line 4: No state is called Other'],
  ['Value X (a)\n\nBegin', 'no state called Start'],
])('the mistake in %j is named', (text, message) => {
  expect(() => readTemplate(text, 'fans')).toThrow(message);
});

test.each([
  ['(?P<x>a{,2})', 'aaa', 'aa'],
  ['(?P<x>[]a]+)', ']a-', ']a'],
  ['(?P<x>[^]]+)', 'a]', 'a'],
  ['(?P<x>[\\w-]+)', 'Łódź-7 x', 'Łódź-7'],
  ['a(?<=a)?(?P<x>b)', 'ab', 'b'],
  ['a(?P<x>b*)?c', 'ac', ''],
  ['(?i)(a)(?#note)(?P<x>b)(?P=x)\\Z', 'ABB', 'B'],
  ['((?P<x>\\w+)?\\s)+-', 'BR   -', 'BR'],
  ['(\\s*-*)*(?P<x>x)$', `${'- '.repeat(200)}1`, undefined],
  ['(?P<x>b)', 'ab', undefined],
])('%s reads %s as Python does', (source, text, found) => {
  const pattern = pythonPattern(source);
  expect(matchAtStart(pattern, text)?.[pattern.groups.get('x')]).toBe(found);
});

test('an index knows abbreviations, and names no file outside its folder', () => {
  const header = '# Fans\nTemplate, Hostname, Platform, Command\n';
  const index = new TemplateIndex(`${header}a:b, .*, acme, sh[[ow]] f[[ans]]$\n`, 'index');
  expect(['sho fa', 'show fans', 'show fun'].map((line) => index.filesFor('acme', line))).toEqual([
    ['a', 'b'],
    ['a', 'b'],
    undefined,
  ]);
  expect(index.filesFor('other', 'show fans')).toBeUndefined();
  expect(() => new TemplateIndex(`${header}../a, .*, acme, show\n`, 'index')).toThrow('line 3');
});

test('any template gives records or a fault of ours', () => {
  const piece = fc.constantFrom(
    'Value ',
    'List ',
    'X ',
    '(',
    ')',
    '\\',
    '[',
    ']',
    '\n',
    '\n\nStart\n',
    '  ^',
    '$X',
    '$',
    '.*',
    '?',
    ' -> ',
    'Record',
    'End',
    '{,',
  );
  const property = fc.property(fc.array(piece, { maxLength: 12 }), fc.string(), (pieces, output) => {
    try {
      expect(parseOutput(readTemplate(`Value X (.)\n\nStart\n  ^${pieces.join('')}`, 't'), output)).toBeInstanceOf(
        Array,
      );
    } catch (error) {
      expect(error).toBeInstanceOf(Fault);
    }
  });
  fc.assert(property, { seed: 15, numRuns: 1000 });
});
