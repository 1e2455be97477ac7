import { expect, test } from 'vitest';
import { searchOf } from './search';

const LABELS = [
  'Attenuation',
  'Check against the label',
  'Back up the settings',
  'Restart the controller',
  'Received optical levels',
  'Temperature',
];
const search = searchOf(LABELS.map((label) => ({ group: 'Device', label, run() {} })));

test.each([
  ['gain', ['Attenuation']],
  ['atten', ['Attenuation']],
  ['backup', ['Back up the settings']],
  ['how do I reboot the controller?', ['Restart the controller']],
  ['fiber level', ['Received optical levels']],
  ['temprature', ['Temperature']],
  ['cabinet temperature', ['Temperature']],
  ['constructor', []],
  ['(*', []],
])('%j finds %j', (typed, labels) => {
  expect(search(typed).map(({ entry }) => entry.label)).toEqual(labels);
});

test('a long passage is shown where it has the words, and leaves room for other groups', () => {
  const text = `${'Other words. '.repeat(30)}A backup comes first.`;
  const passages = Array.from({ length: 20 }, (_, at) => ({ group: 'Help', label: `Page ${at}`, text, run() {} }));
  const found = searchOf(passages)('backups');
  expect(found).toHaveLength(5);
  expect(found[0]?.excerpt).toMatch(/^….{0,45}backup comes first\.$/);
});
