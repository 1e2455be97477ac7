import { expect, test } from 'vitest';
import { formOf, paramOf, run, set } from './writes';

test('a line is spelt by the form that takes its values', () => {
  expect(set('RMM', { mute: 1 })).toBe('SET RMM 1');
  expect(set('ATD', { rack: 2, attenuationDb: 9 })).toBe('SET ATD 2 9');
  expect(set('ATD', { attenuationDb: 10 })).toBe('SET ATD 10');
  expect(set('NIC', { interface: 'eth0', method: 'DYNAMIC' })).toBe('SET NIC eth0 DYNAMIC');
  expect(set('ASC')).toBe('SET ASC');
  expect(run('ACT PATHFORCE', { node: '56FR', holdS: 60 })).toBe('ACT PATHFORCE 56FR -d 60');
  expect(run('ACT NODE ADD ALL')).toBe('ACT NODE ADD ALL');
  expect(run('ACT NODE SORT POSITION')).toBe('ACT NODE SORT POSITION');
  expect(run('ACT PASSWORD', { user: 'viewer' })).toBe('ACT PASSWORD viewer');
  expect(run('FIRMWARE INSTALL', { file: 'a.arf2' })).toBe('FIRMWARE INSTALL a.arf2');
  expect(formOf('ACT NODE ADD', 'secondPort').label).toBe('Fed by two fibres from one rack');
  expect(paramOf('SET LMT', 'idleMin').type).toMatchObject({ min: 1, max: 99 });
});

test('a value that will not do is refused before it reaches the wire', () => {
  expect(() => set('RMM', { mute: 2 })).toThrow('must be one of');
  expect(() => run('ACT USERDEL', { user: 'viewer\rLOGOUT' })).toThrow('control character');
  expect(() => run('ACT USERDEL', { user: undefined })).toThrow('is needed');
});

test('what is misspelt neither compiles nor runs', () => {
  // @ts-expect-error
  expect(() => set('RMM', { muted: 1 })).toThrow();
  // @ts-expect-error
  expect(() => set('MDL', { model: 'OMU' })).toThrow();
  // @ts-expect-error
  expect(() => run('ACT PATHFORSE', { node: 1 })).toThrow();
  // @ts-expect-error
  expect(() => run('ACT PATHFORCE')).toThrow();
  // @ts-expect-error
  expect(() => run('ACT HBT', { node: 1 })).toThrow();
});
