import type { JobResult } from '#shared/model/job';
import type { Fact } from '#shared/model/site';
import { fault } from '#shared/problem';
import type { ActionCall } from '../../../device';
import { unverified, verified } from '../../../kit/outcomes';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { formOf, paramOf, set } from '../../catalog/writes';
import { CLOCK_TOLERANCE_S, clockOf, describeOffset } from '../../device-clock';
import { compensate } from '../../levels/compensation';
import { factsFrom, spaced, words } from '../../panels/facts';
import { levelFacts, levelTables, readLevels } from './levels';
import { resetModules, restartController } from './restart';
import { asCatalogued, type Screen, type Sight, type Task } from './screen';

/** What the line and the two commands may cost. */
const SET_WITHIN_S = 5;

const pairs = (...numbers: number[]): string => numbers.map((it) => String(it % 100).padStart(2, '0')).join('');

/** The time goes first: the old one might pass midnight, and take a new date with it. */
async function setClock({ wire, job }: ActionCall, sight: Sight): Promise<JobResult> {
  const node = sight.unit;
  const clock = await wire.hold('setting the clock', async (held) => {
    const time = new Date(job.clock.now());
    await held.ask(set('TIM', { time: pairs(time.getHours(), time.getMinutes(), time.getSeconds()) }), { node });
    const date = new Date(job.clock.now());
    const today = pairs(date.getDate(), date.getMonth() + 1, date.getFullYear());
    // Each SET sends a heartbeat, so a date that is right is left alone.
    if ((await ask(held, get('DAT', sight))).raw.trim() !== today)
      await held.ask(set('DAT', { date: today }), { node });
    return clockOf(await ask(held, get('DAT', sight)), await ask(held, get('TIM', sight)));
  });
  if (!clock) return unverified('The clock was set, but could not be read back.');
  if (Math.abs(clock.offsetS) <= SET_WITHIN_S) return verified(`The clock is set to ${spaced(clock.time)}.`);
  throw fault('not-taken', `The clock was set, but is ${describeOffset(clock.offsetS)}.`, 'Try again.');
}

function clockFact({ replies, unit }: Sight): Fact[] {
  const [date, time] = [replies.get(get('DAT', { unit })), replies.get(get('TIM', { unit }))];
  if (!date || !time) return [];
  const clock = clockOf(date, time);
  const text = clock ? `${spaced(clock.time)}, ${describeOffset(clock.offsetS)}` : null;
  const tone = clock && Math.abs(clock.offsetS) > CLOCK_TOLERANCE_S ? 'warning' : undefined;
  return [{ id: 'clock', label: 'Clock', text, tone, problem: date.problem ?? time.problem }];
}

const isMaster = ({ roster, unit }: Sight): boolean => roster.role === 'master' && unit === undefined;

function compensation(onMaster: boolean): Task {
  return {
    label: 'Compensate fibre loss',
    ...asCatalogued('ACT OLA'),
    params: onMaster ? [paramOf('ACT OLA', 'port', { optional: false })] : [],
    offered: (sight) => isMaster(sight) === onMaster && sight.replies.value(get('PTL', sight)) !== undefined,
    run(call, sight) {
      const [rack = 0, slot = 0] = call.values.port?.split(':').map(Number) ?? [];
      return compensate(call, sight.unit, onMaster ? { rack, slot } : undefined);
    },
  };
}

export const site: Screen = {
  id: 'site',
  title: 'Site',
  everyMs: 3000,
  async read(wire, sight) {
    const { replies } = sight;
    for (const name of ['DAT', 'TIM'] as const) await ask(wire, get(name, sight));
    if ((await replies.fetch(wire, get('GPS SUPPORT', sight))).data?.supported)
      await ask(wire, get('GPS LOCATION', sight));
    await readLevels(wire, sight);
  },
  show(sight) {
    const fact = factsFrom(sight.replies, sight.unit);
    const position = fact('position', 'Position', 'GPS LOCATION', ({ location }) =>
      words(location ? `${location.latitude}°, ${location.longitude}°` : 'No fix'),
    );
    const facts = [...clockFact(sight), ...position, ...levelFacts(sight)];
    return { facts: [{ id: 'siteNow', title: 'Now', facts }], below: levelTables(sight) };
  },
  tasks: {
    setClock: {
      label: 'Set the clock from the laptop',
      risk: 'disruptive',
      consequence: formOf('SET TIM').consequence,
      run: setClock,
    },
    compensateSlot: compensation(true),
    compensateFibre: compensation(false),
    restartController: { label: 'Restart the controller', ...asCatalogued('ACT RSR'), run: restartController },
    resetModules: { label: 'Reset the modules', ...asCatalogued('ACT RHW'), run: resetModules },
  },
};
