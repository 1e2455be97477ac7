import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { walkthroughsApi as api } from '#shared/api/walkthroughs';
import type { Step, Walkthrough } from '#shared/model/walkthrough';
import { simulatorNamed } from '../../../devices/registry';
import { type RigOptions, rig, scratchFolder } from '../../../testing/rig';
import { scratchFile, Technician } from '../../../testing/walk-rig';

const step = (id: string, more: Partial<Step> = {}): Step => ({
  id,
  section: 'All',
  title: id,
  text: ['Do it.'],
  ...more,
});
const own = (...steps: Step[]): Walkthrough => ({
  version: 1,
  name: 'own',
  title: 'Own',
  summary: 'Ours.',
  devices: ['axell'],
  steps,
});

const named = step('name', { ask: [{ name: 'name', label: 'Name' }] });
const tagged = step('tag', { tasks: [{ do: 'set', setting: 'TAG', values: { tag: '{name}' } }] });
const door = step('door', {
  watchS: 20,
  checks: [{ label: 'The door is open', reply: 'GET DST', field: 'open', is: true, try: ['Open it.'] }],
});

async function technician(options: RigOptions = {}, simulator = 'axell-repeater'): Promise<Technician> {
  return new Technician(await rig(simulator, { watch: false, logEntries: 0, nodes: 1, ...options }));
}

test('a step whose values are not known yet is put in whole sentences', async () => {
  const person = await technician({}, 'axell');
  const early = step('early', {
    text: ['Call it {name}.'],
    ask: [{ name: 'slot', label: 'Slot' }],
    tasks: [
      { do: 'set', setting: 'TAG', values: { tag: '{name}' } },
      { do: 'set', setting: 'LMT', values: { idleMin: '5' } },
      { do: 'send', line: 'ACT OLA 1:{slot}' },
    ],
  });
  await person.start(own(named, early));
  await person.skip('name', 'Later');
  expect(await person.open('early')).toMatchObject({
    text: ['Call it (not known yet).'],
    intentions: [
      'Set "Identity: Tag" from the answers',
      'Set "Sessions: Idle logout" to 5 min',
      expect.stringMatching(/^Send ACT OLA with values from this step: Measures/),
    ],
  });
});

test('a run resumes the next morning with its answers, and only on the same device', async () => {
  const home = scratchFolder();
  const first = await technician({ home });
  await first.start(own(named, tagged));
  await first.do('name', { name: 'Mill Lane' });

  const elsewhere = await technician({ home }, 'axell');
  await expect(elsewhere.start(own(named, tagged), 'resume')).rejects.toThrow('has not been run on this device');

  const again = await technician({ home });
  await again.start(own(step('edited-since')), 'resume');
  await again.walk();
  expect(again.rig.sent).toContain('SET TAG Mill Lane');
});

test('a unit with no serial number is resumed only on the person’s word', async () => {
  const home = scratchFolder();
  const forConverters = { ...own(named), devices: ['cross'] };
  await (await technician({ home }, 'cross')).start(forConverters);
  const again = await technician({ home }, 'cross');
  const { clock, console } = again.rig;
  const file = console.files.offer(scratchFile('own.json', JSON.stringify(forConverters)));
  const started = console.api(api.start, { ...again.rig.on, walkthrough: file, how: 'resume' });
  const refused = expect(started).rejects.toThrow('Cancelled');
  await clock.until(() => console.jobs.all.some(({ state }) => state.kind === 'asking'));
  expect(console.jobs.all).toMatchObject([{ title: 'Is this the same unit?' }]);
  await clock.run(console.jobs.stop());
  await refused;
});

test('nothing is written to another device that has been put on the cable', async () => {
  const person = await technician();
  await person.start(own(named, tagged));
  await person.do('name', { name: 'Mill Lane' });
  await person.open();
  const { rig: site } = person;
  site.peer = simulatorNamed('axell').spec.create({ clock: site.clock, loggedIn: true, nodes: 1, logEntries: 0 });
  await site.clock.run(site.connection.reopen());
  await site.clock.run(site.connection.ready());
  const job = await site.call(api.perform, { ...site.on, key: 'tag' });
  await expect(site.finish(job)).rejects.toThrow('started on another device');
  expect(site.sent).not.toContain('SET TAG');
});

test('a watch outlasts a pulled cable, and takes it for no pass meanwhile', async () => {
  const person = await technician({ watch: true });
  const { rig: site } = person;
  await person.start(own({ ...door, watchS: 600 }));
  await person.open();
  const job = await site.call(api.perform, { ...site.on, key: 'door' });
  const verdict = async (): Promise<unknown> => (await person.record('door'))?.checks[0]?.verdict;
  while ((await verdict()) !== 'fails') await site.clock.advance(100);
  site.unplug();
  await site.clock.advance(5000);
  expect(await verdict()).toBe('unknown');
  site.control('door', { state: 'open' });
  site.plug();
  await site.finish(job);
  expect(await person.record('door')).toMatchObject({ outcome: 'passed', checks: [{ evidence: ['GET DST: 1'] }] });
});

test('a failed check says what to try, and a skip needs its reason', async () => {
  const person = await technician();
  await person.start(own(door));
  expect(await person.do('door')).toMatchObject({ outcome: 'failed', checks: [{ advice: ['Open it.'] }] });
  await expect(person.skip('door', ' ')).rejects.toThrow('Say why');
  await person.skip('door', 'No switch');
  expect(await person.run()).toMatchObject({
    finishedAt: expect.any(Number),
    steps: [{ outcome: 'skipped', reason: 'No switch' }],
  });
});

test('the answer of a skipped step is not written as an empty one', async () => {
  const person = await technician();
  await person.start(own(named, tagged));
  await person.skip('name', 'Not known yet');
  expect(await person.do('tag')).toMatchObject({ outcome: 'failed', problem: { kind: 'unanswered' } });
  expect(person.rig.sent).not.toContain('SET TAG');
});

test('a disruptive line is not sent once it is declined, and an answer cannot add a command', async () => {
  const person = await technician();
  await person.start(own({ ...named, tasks: [{ do: 'send', line: 'SET RMM {name}' }] }));
  person.answer = () => undefined;
  expect(await person.do('name', { name: '1' })).toMatchObject({ outcome: 'waiting' });
  await expect(person.do('name', { name: '1\rACT RSR' })).rejects.toThrow('line end');
  expect(person.rig.sent).not.toMatch(/SET RMM|RSR/);
});

test('a file that is no image is refused as a photo', async () => {
  const person = await technician();
  const { rig: site } = person;
  await person.start(own(step('shot', { photo: 'The rack' })));
  await person.open();
  const file = site.console.files.offer(scratchFile('rack.jpg', '<svg/>'));
  await expect(site.call(api.addPhoto, { ...site.on, key: 'shot', file })).rejects.toThrow('not a JPEG');
  await expect(site.call(api.perform, { ...site.on, key: 'shot' })).rejects.toThrow('needs a photo');
});

test('progress that cannot be stored is said so, and the run goes on', async () => {
  const home = scratchFolder();
  writeFileSync(join(home, 'runs'), 'in the way');
  const person = await technician({ home });
  await person.start(own(named));
  expect(await person.do('name', { name: 'x' })).toMatchObject({ outcome: 'done' });
  const { changes } = await person.rig.call(api.watch, { ...person.rig.on, since: 0 });
  expect(changes.unsaved).toMatchObject({ kind: 'unwritable' });
});

test('a team’s file is kept and offered, and a broken one or a damaged run costs only itself', async () => {
  const home = scratchFolder();
  const person = await technician({ home });
  const { rig: site } = person;
  await site.call(api.add, { file: site.console.files.offer(scratchFile('ours.json', JSON.stringify(own(named)))) });
  await person.start('own');
  mkdirSync(join(home, 'walkthroughs'), { recursive: true });
  writeFileSync(join(home, 'walkthroughs', 'broken.json'), '{');
  writeFileSync(join(home, 'runs', readdirSync(join(home, 'runs'))[0] ?? '', 'run.json'), '{"version":1,"progress":3}');
  const { offers, problems } = await site.call(api.list, site.on);
  expect(offers.filter((offer) => offer.own)).toMatchObject([{ name: 'own' }]);
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringContaining('is not JSON'),
    expect.stringContaining('is damaged'),
  ]);
  await person.start('own');
  await expect(site.call(api.remove, { name: 'converter' })).rejects.toThrow('built in');
});
