import { choice, param } from '#shared/catalog/values';
import { bit, linesOfChanged, phrase, phraseType, plain, type Spec, type Topic } from './spec';

export const INPUTS = [1, 2, 3, 4] as const;

function inputSpec(input: (typeof INPUTS)[number]): Spec {
  return {
    id: `input ${input}`,
    screen: 'inputs',
    group: 'External inputs',
    row: true,
    label: `Input ${input}`,
    live: `level${input}`,
    restore: 'always',
    params: [
      param('name', 'Name', phraseType(35), { optional: true }),
      param('named', 'Name in alarm', choice({ 0: 'No', 1: 'Yes' })),
      param('polarity', 'Alarm on', choice({ 0: 'Voltage', 1: 'No voltage' })),
    ],
    async read(ask) {
      const name = await ask.text('EAD', input);
      // EAC and EXT set all four at once, so each input carries the others' places along.
      const allNamed = await ask.text('EAC');
      const polarities = await ask.data('EXT');
      const allPolarities = INPUTS.map((other) => bit(polarities[`input${other}`]));
      const own = { named: allNamed.charAt(input - 1), polarity: allPolarities[input - 1] ?? '' };
      return { name, ...own, allNamed, allPolarities: allPolarities.join('') };
    },
    lines(values, before, group) {
      const all = (name: string, asRead = ''): string[] =>
        INPUTS.map((other) => (other === input ? values : group[`input ${other}`])?.[name] ?? asRead.charAt(other - 1));
      return linesOfChanged(values, before, [
        [['name'], `SET EAD ${input} ${phrase(values.name)}`],
        [['named'], `SET EAC ${all('named', values.allNamed).join('')}`],
        [['polarity'], `SET EXT ${all('polarity', values.allPolarities).join(' ')}`],
      ]);
    },
  };
}

export const inputs: Topic = async (ask) => {
  const fitted = (await ask.ifFitted('SHW'))?.fitted;
  const isMaster = (await ask.ifFitted('SNI'))?.role === 'master';
  const place = { screen: 'inputs', group: 'Relay' };
  const relay = [
    plain('RPL', 'Polarity', place),
    ...(isMaster ? [plain('RNS', 'Follows the nodes', place)] : []),
    plain('RTN', 'Test: time on', place),
    plain('RTF', 'Test: time off', place),
  ];
  return [
    ...INPUTS.filter((input) => fitted?.[`EX${input}`] !== false).map(inputSpec),
    ...(fitted?.RLY === false ? [] : relay),
  ];
};
