import type { JobResult } from '#shared/model/job';
import type { Action, Banner } from '#shared/model/site';
import { badInput, fault } from '#shared/problem';
import type { ActionCall } from '../../device';
import type { PartFactory } from '../part';
import { ask, required } from '../readings';
import type { Unit } from '../roster';

const MUTE = {
  label: 'Mute RF',
  risk: 'disruptive',
  consequence: 'All service ends in this unit’s coverage area, calls in progress included, and an alarm is raised.',
} as const;

const UNMUTE = {
  label: 'Unmute RF',
  risk: 'disruptive',
  consequence: 'The unit transmits at once. If it was muted for oscillating or interfering, it will do so again.',
} as const;

/** RF mute (chapter 19): a banner for as long as any unit is muted, and the way to mute and unmute. */
export const mute: PartFactory = ({ driver, readings, roster, cannotWrite }) => {
  /** Nodes are not polled for it: their MMT alarm tells. */
  const isMuted = ({ id, unit }: Unit): boolean => {
    const setting = readings.value('RMM', { unit })?.mute;
    const alarm = driver.site.alarms.some(({ node, code }) => node === id && code === 'MMT');
    return setting ? setting === '1' : alarm;
  };

  const set =
    (wanted: '0' | '1') =>
    async ({ wire, subject }: ActionCall): Promise<JobResult> => {
      const target = subject === undefined ? roster.own : roster.reachable.find(({ id }) => id === subject);
      if (!target) throw badInput(`Node ${subject} is not in contact.`, 'Check its power and its fibre.');
      await wire.ask(`SET RMM ${wanted}`, { node: target.unit });
      const { mute } = required(await ask(wire, 'RMM', target));
      if (mute === wanted) return { message: `${target.label} is ${wanted === '1' ? 'muted' : 'on air'}.` };
      throw fault('not-taken', `${target.label} took the command, but RMM reads ${mute}.`, 'Type INF RMM to see why.');
    };

  return {
    polls: [
      {
        name: 'mute',
        panels: [],
        everyMs: 5000,
        // A node's setting, once seen, outranks its alarm, so it is read again whenever the alarms have moved.
        async run(wire) {
          const seen = roster.reachable.filter(({ unit }) => unit && readings.get('RMM', { unit }));
          for (const { unit } of seen) {
            const alarm = driver.site.alarms.some(({ node, code }) => node === unit && code === 'MMT');
            const muted = readings.value('RMM', { unit })?.mute === '1';
            if (muted || alarm) await readings.fetch(wire, 'RMM', { unit, maxAgeMs: muted === alarm ? 60_000 : 4000 });
          }
        },
      },
    ],
    actions: { mute: set('1'), unmute: set('0'), muteNode: set('1'), unmuteNode: set('0') },
    show() {
      const unavailable = cannotWrite();
      const mutable = roster.reachable.filter((unit) => readings.value('RMM', unit)?.mute !== '2');
      const only = (muted: boolean): string[] => mutable.filter((unit) => isMuted(unit) === muted).map(({ id }) => id);
      const own: Action = isMuted(roster.own)
        ? { id: 'unmute', panel: 'overview', ...UNMUTE, unavailable }
        : { id: 'mute', panel: 'overview', ...MUTE, unavailable };
      const actions: Action[] = [
        ...(['0', '1'].includes(readings.value('RMM')?.mute ?? '') ? [own] : []),
        { id: 'muteNode', panel: 'nodes', on: 'node', only: only(false), ...MUTE, unavailable },
        { id: 'unmuteNode', panel: 'nodes', on: 'node', only: only(true), ...UNMUTE, unavailable },
      ];
      const muted = roster.numbers.map((number) => roster.unitNumbered(number)).filter(isMuted);
      const banners = muted.map(
        ({ id, unit, label }): Banner => ({
          id: `muted/${id}`,
          tone: 'bad',
          text: `RF is muted on ${label}: it gives no coverage.${unit ? ' Unmute it under Nodes.' : ''}`,
          ...(unit === undefined && { action: 'unmute' }),
        }),
      );
      driver.contribute('mute', { actions, banners });
    },
  };
};
