import { expect, onTestFinished, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { togetherApi } from '#shared/api/together';
import { bytesOf, textOf } from '#shared/bytes';
import { createCable } from '../../links/cable';
import { ManualClock } from '../../testing/manual-clock';
import { scratchFolder } from '../../testing/rig';
import { createConsole } from '../console';

/** North and South are typed to together. West is not. */
async function rack() {
  const clock = new ManualClock();
  const units = ['North', 'South', 'West'].map((name) => ({ name, cable: createCable(clock), heard: '', id: '' }));
  const openerOf =
    ({ name }) =>
    async () =>
      units.find((unit) => unit.name === name).cable.near;
  const console = createConsole({ clock, about: { version: '0', host: 'browser', home: scratchFolder() }, openerOf });
  onTestFinished(() => clock.run(console.close()));
  const call = (method, input = {}) => clock.run(console.api(method, input));
  for (const unit of units) {
    const terminal = unit.name === 'South' ? { enter: 'crlf', encoding: 'latin1' } : {};
    const profile = { name: unit.name, target: 'tcp://rig.invalid:1', device: 'terminal', terminal };
    unit.id = await call(connectionApi.open, { profile, watch: false });
    await call(connectionApi.ready, { connection: unit.id });
    unit.cable.far.received.on((bytes) => {
      unit.heard += textOf(bytes);
    });
  }
  const [north, south, west] = units;
  await call(togetherApi.set, { connections: [north.id, south.id] });
  return {
    ...{ north, south, west, call },
    state: async () => (await call(togetherApi.watch, { since: 0 })).changes,
    async say({ cable }, text) {
      cable.far.write(bytesOf(text));
      await clock.advance(10);
    },
    /** What each of the three hears of it. */
    async type({ id }, keys) {
      await call(togetherApi.type, { connection: id, keys });
      await clock.advance(10);
      const heard = units.map((unit) => unit.heard);
      for (const unit of units) unit.heard = '';
      return heard;
    },
  };
}

test('keys reach every member in its own line end, and nobody else', async () => {
  const { north, west, type } = await rack();
  expect(await type(north, 'show\r')).toEqual(['show\r', 'show\r\n', '']);
  await expect(type(north, '€')).rejects.toThrow();
  expect(await type(west, 'x')).toEqual(['', '', 'x']);
});

test.each(['Password: ', '\x1b[1m[sudo] password for noc:\x1b[0m ', 'Password: \r\n%LINK-3-UPDOWN: Gi0/1\r\n'])(
  'after %j a password reaches one terminal, also when it is typed again, until the person resumes',
  async (prompt) => {
    const { north, south, type, say, state, call } = await rack();
    await say(south, prompt);
    expect(await state()).toMatchObject({ paused: 'South asks for a password' });
    expect(await type(south, 'wrong\r')).toEqual(['', 'wrong\r\n', '']);
    await say(south, '\r\nSorry.\r\n');
    expect(await type(south, 'Tr0mso!')).toEqual(['', 'Tr0mso!', '']);
    await say(south, 'Password: ');
    await expect(call(togetherApi.resume)).rejects.toThrow('South asks for a password');
    await say(south, '\r\nsouth# ');
    await call(togetherApi.resume);
    expect(await type(north, 'x')).toEqual(['x', 'x', '']);
  },
);

test('a lost link pauses it, and it ends when one member is left', async () => {
  const { north, south, type, state, call } = await rack();
  south.cable.unplug();
  expect(await type(north, 'x')).toEqual(['x', '', '']);
  expect(await state()).toMatchObject({ paused: 'South is not connected' });
  await call(connectionApi.close, { connection: south.id });
  expect(await state()).toMatchObject({ members: [] });
});
