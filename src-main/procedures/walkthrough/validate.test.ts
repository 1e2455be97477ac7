import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '#shared/problem';
import { devices, walkthroughs } from '../../devices/registry';
import { fill, sumOf } from './blanks';
import { parseWalkthrough } from './validate';

const catalogs = new Map(devices.map(({ name, catalog }) => [name, catalog]));
const parse = (json: unknown): unknown => parseWalkthrough(JSON.stringify(json), 'own.json', catalogs);

const step = { id: 'one', section: 'All', title: 'One', text: ['Do it.'] };
const file = (more: object, top: object = {}): object => ({
  ...{ version: 1, name: 'own', title: 'Own', summary: 'Ours.', devices: ['axell'], steps: [{ ...step, ...more }] },
  ...top,
});
const check = (more: object): object => ({ checks: [{ label: 'It is so', try: ['Look.'], ...more }] });

test.each(walkthroughs)('$name passes the checks that a team’s file must', (walkthrough) => {
  expect(parse(walkthrough)).toEqual(walkthrough);
});

test('so does the example in the manual', () => {
  const [, example = ''] =
    /```json\n(.*?)```/s.exec(readFileSync('docs/walkthroughs.md', 'utf8').split('## Writing')[1] ?? '') ?? [];
  expect(parseWalkthrough(example, 'example', catalogs).name).toBe('yearly-visit');
});

test.each<[object, string]>([
  [file({}, { version: 2 }), 'newer Craftport'],
  [file({}, { devices: ['toaster'] }), '"toaster" is not one of'],
  [file({}, { steps: [step, step] }), 'Step 2 (one): An earlier step has the same id'],
  [file({ script: 'x()' }), 'Step 1: Unrecognized key: "script"'],
  [file({ title: undefined }), 'Step 1, title: It is missing'],
  [file({ text: ['Hello {nobody}'] }), '{nobody} has not been asked for'],
  [file({ text: ['{each.id}'] }), '{each.id} has not been asked for'],
  [file(check({ reply: 'ACT RSR', is: 1 })), '"ACT RSR" does more than read'],
  [file(check({ reply: 'GET DST\rACT RSR', is: 1 })), 'line end'],
  [file(check({ reply: 'AT+CSQ;+CFUN=0', is: 1 }), { devices: ['3gpp'] }), 'is not one command'],
  [file(check({ reply: 'GET SNMP ROCOMMUNITY', is: 1 })), 'holds a secret'],
  [file(check({ reply: 'GET DST' })), 'Step 1, checks 1: Give one of is,'],
  [file(check({ reply: 'GET DST', fact: 'door', is: 1 })), 'Give exactly one of'],
  [file(check({ fact: 'temperatureC', atMost: 'process.exit()' })), 'is not a number'],
  [file({ tasks: [{ do: 'send', line: 'MAKE TEA' }] }), 'is not one command'],
  [file({ tasks: [{ do: 'send', line: 'SET LMT 500' }] }), 'from 1 to 99'],
])('mistake %#: the file is refused, with the place named', (json, message) => {
  expect(() => parse(json)).toThrow(message);
});

test('whatever stands in a step, the file is taken or refused as bad input', () => {
  const key = fc.constantFrom('ask', 'tasks', 'checks', 'when', 'each', 'diagram', 'text', 'watchS');
  fc.assert(
    fc.property(key, fc.jsonValue(), (name, value) => {
      try {
        parse(file({ [name]: value }));
      } catch (error) {
        expect(error instanceof Fault && error.problem.kind).toBe('bad-input');
      }
    }),
    { seed: 7, numRuns: 200 },
  );
});

test.each([
  ['{a} and {b}', '{b} and 2'],
  ['{empty|b}', '2'],
  ['{SG} {constructor}', '{SG} '],
  ['{broadcast(ip,mask)}', '172.16.7.255'],
])('%s is filled in as "%s"', (text, filled) => {
  expect(fill(text, { a: '{b}', b: '2', empty: '', ip: '172.16.5.9', mask: '255.255.252.0' })).toBe(filled);
});

test.each([
  ['85 - 70.1 + 15', 29.9],
  ['-70 - -5', -65],
  [' - 15', undefined],
  ['', undefined],
])('"%s" comes to %s', (text, sum) => {
  expect(sumOf(text)).toBe(sum);
});
