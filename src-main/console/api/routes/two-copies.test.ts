import { expect, test } from 'vitest';
import { preferencesApi, profilesApi } from '#shared/api/console';
import { macrosApi } from '#shared/api/terminal';
import { systemClock } from '../../../links/system-clock';
import { scratchFolder } from '../../../testing/rig';
import { createConsole } from '../../console';

function twoCopies() {
  const about = { version: '0.0.0', host: 'browser', home: scratchFolder() };
  return [0, 1].map(() => createConsole({ clock: systemClock, about }).api);
}

const macro = (name, text = name) => ({ name, text, enter: true });

test('profiles and preferences that two copies save at once are all kept', async () => {
  const copies = twoCopies();
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  await Promise.all(
    names.flatMap((name, at) => [
      copies[at % 2](profilesApi.save, { profile: { name, target: 'COM3' } }),
      copies[at % 2](preferencesApi.write, { key: name, value: at }),
    ]),
  );
  expect((await copies[0](profilesApi.list, {})).map(({ name }) => name).sort()).toEqual(names);
  expect(Object.keys(await copies[1](preferencesApi.read, {})).sort()).toEqual(names);
});

test('a macro added, edited or deleted in one copy stays so when the other saves', async () => {
  const [one, other] = twoCopies();
  const was = [macro('kept'), macro('edited'), macro('deleted')];
  await one(macrosApi.save, { macros: was });
  await one(macrosApi.save, { was, macros: [macro('kept'), macro('edited', 'new'), macro('added')] });
  await other(macrosApi.save, { was, macros: [...was, macro('mine')] });
  const merged = [macro('kept'), macro('mine'), macro('edited', 'new'), macro('added')];
  expect(await other(macrosApi.list, {})).toEqual(merged);

  const rival = other(macrosApi.save, { was, macros: [macro('edited', 'rival')] });
  await expect(rival).rejects.toThrow('There is a macro called "edited" already');
  expect(await one(macrosApi.list, {})).toEqual(merged);
});
