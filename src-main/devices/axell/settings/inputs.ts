import { choice, param } from '#shared/catalog/values';
import type { SettingEntry } from '../../kit/settings';
import { get } from '../catalog';
import { paramOf, set } from '../catalog/writes';
import { ifChanged, ifFitted, isMaster, plain, type Topic, textOf } from './entries';
import { needed } from './lists';

export const INPUTS = [1, 2, 3, 4] as const;

function inputEntry(input: (typeof INPUTS)[number]): SettingEntry {
  return {
    id: `input ${input}`,
    screen: 'inputs',
    group: 'External inputs',
    row: true,
    label: `Input ${input}`,
    live: `level${input}`,
    restore: 'always',
    params: [
      paramOf('SET EAD', 'name', { optional: true }),
      param('named', 'Name in alarm', choice({ 0: 'No', 1: 'Yes' })),
      param('polarity', 'Alarm on', choice({ 0: 'Voltage', 1: 'No voltage' })),
    ],
    async read(reader) {
      const name = await textOf(reader, get('EAD', { args: [input] }));
      // EAC and EXT set all four at once, so each input carries the others' places along.
      const allNamed = await textOf(reader, get('EAC'));
      const polarities = await reader.read(get('EXT'));
      const allPolarities = INPUTS.map((other) => String(Number(needed(get('EXT'), polarities[`input${other}`]))));
      const own = { named: allNamed.charAt(input - 1), polarity: allPolarities[input - 1] ?? '' };
      return { name, ...own, allNamed, allPolarities: allPolarities.join('') };
    },
    lines(values, before, group) {
      const all = (name: string, asRead = ''): string[] =>
        INPUTS.map((other) => (other === input ? values : group[`input ${other}`])?.[name] ?? asRead.charAt(other - 1));
      const [input1, input2, input3, input4] = all('polarity', values.allPolarities);
      const changed = ifChanged(values, before);
      return [
        ...changed(['name'], () => set('EAD', { input, name: values.name })),
        ...changed(['named'], () => set('EAC', { named: all('named', values.allNamed).join('') })),
        ...changed(['polarity'], () => set('EXT', { input1, input2, input3, input4 })),
      ];
    },
  };
}

export const inputs: Topic = async (reader) => {
  const fitted = (await ifFitted(reader, get('SHW')))?.fitted;
  const place = { screen: 'inputs', group: 'Relay' };
  const relay = [
    plain('RPL', 'Polarity', place),
    ...((await isMaster(reader)) ? [plain('RNS', 'Follows the nodes', place)] : []),
    plain('RTN', 'Test: time on', place),
    plain('RTF', 'Test: time off', place),
  ];
  return [
    ...INPUTS.filter((input) => fitted?.[`EX${input}`] !== false).map(inputEntry),
    ...(fitted?.RLY === false ? [] : relay),
  ];
};
