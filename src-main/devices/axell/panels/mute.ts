import type { JobResult } from '#shared/model/job';
import type { Action, Banner } from '#shared/model/site';
import { badInput } from '#shared/problem';
import type { ActionCall } from '../../device';
import { readBack } from '../../kit/outcomes';
import { get } from '../catalog';
import { set } from '../catalog/writes';
import type { PartFactory } from '../context';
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
export const mute: PartFactory = ({ replies, roster, openAlarms, cannotWrite }) => {
  /** Nodes are not polled for it: their MMT alarm tells. */
  const isMuted = ({ number, unit }: Unit): boolean => {
    const setting = replies.value(get('RMM', { unit }))?.mute;
    const alarm = openAlarms.has(number, 'MMT');
    return setting ? setting === '1' : alarm;
  };

  const switchTo =
    (wanted: '0' | '1') =>
    async (call: ActionCall): Promise<JobResult> => {
      const { wire, subject } = call;
      const target = subject === undefined ? roster.own : roster.reachable.find(({ id }) => id === subject);
      if (!target) throw badInput(`Node ${subject} is not in contact.`, 'Check its power and its fibre.');
      await wire.ask(set('RMM', { mute: wanted }), { node: target.unit });
      return readBack(call, get('RMM', target), {
        shows: ({ mute }) => mute === wanted,
        done: `${target.label} is ${wanted === '1' ? 'muted' : 'on air'}.`,
        undone: ({ mute }) => `${target.label} took the command, but RMM reads ${mute}.`,
        next: 'Type INF RMM to see why.',
      });
    };

  return {
    polls: [
      {
        name: 'mute',
        panels: [],
        everyMs: 5000,
        // A node's setting, once seen, outranks its alarm, so it is read again whenever the alarms have moved.
        async run(wire) {
          const seen = roster.reachable.filter(({ unit }) => unit && replies.get(get('RMM', { unit })));
          for (const { unit, number } of seen) {
            const alarm = openAlarms.has(number, 'MMT');
            const muted = replies.value(get('RMM', { unit }))?.mute === '1';
            if (muted || alarm) await replies.fetch(wire, get('RMM', { unit }), muted === alarm ? 60_000 : 4000);
          }
        },
      },
    ],
    actions: { mute: switchTo('1'), unmute: switchTo('0'), muteNode: switchTo('1'), unmuteNode: switchTo('0') },
    view() {
      const unavailable = cannotWrite();
      const mutable = roster.reachable.filter((unit) => replies.value(get('RMM', unit))?.mute !== '2');
      const only = (muted: boolean): string[] => mutable.filter((unit) => isMuted(unit) === muted).map(({ id }) => id);
      const own: Action = isMuted(roster.own)
        ? { id: 'unmute', panel: 'overview', ...UNMUTE, unavailable }
        : { id: 'mute', panel: 'overview', ...MUTE, unavailable };
      const actions: Action[] = [
        ...(['0', '1'].includes(replies.value(get('RMM'))?.mute ?? '') ? [own] : []),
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
      return { actions, banners };
    },
  };
};
