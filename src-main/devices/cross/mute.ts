import { compose } from '#shared/catalog/lines';
import type { JobResult } from '#shared/model/job';
import type { Action, Banner } from '#shared/model/site';
import { badInput } from '#shared/problem';
import type { ActionCall } from '../device';
import { readBack } from '../kit/outcomes';
import type { Part } from '../kit/part';
import { onNode } from '../kit/query';
import type { Bus } from './bus';
import { CM, SM } from './catalog';

const MUTE = { label: 'Mute', risk: 'disruptive', consequence: 'The carrier goes off the air.' } as const;
const UNMUTE = { label: 'Unmute', risk: 'disruptive', consequence: 'The converter transmits at once.' } as const;

const stateOf = (muted: boolean): string => (muted ? 'muted' : 'on');

/** A banner for as long as any converter is muted, and the way to mute and unmute. */
export function mutePart(bus: Bus): Part {
  const set =
    (wanted: boolean) =>
    async (call: ActionCall): Promise<JobResult> => {
      const converter = call.subject === undefined ? bus.main : bus.all.find(({ id }) => id === call.subject);
      if (!converter) throw badInput('That converter has not answered.', 'Check its cable, then scan the bus.');
      const { address, label } = converter;
      await call.wire.ask(compose(CM.form, { mute: wanted ? '1' : '0' }), { node: address });
      return readBack(call, onNode(address, SM), {
        shows: ({ muted }) => muted === wanted,
        done: `${label}: the RF output is ${stateOf(wanted)}.`,
        undone: `${label} acknowledged, but its output is still ${stateOf(!wanted)}.`,
        next: 'Check that remote control is on.',
      });
    };

  return {
    actions: { mute: set(true), unmute: set(false), muteNode: set(true), unmuteNode: set(false) },
    view() {
      const { all, main } = bus;
      const only = (muted: boolean): string[] => all.filter((each) => each.muted === muted).map(({ id }) => id);
      const actions: Action[] = [
        main?.muted ? { id: 'unmute', panel: 'overview', ...UNMUTE } : { id: 'mute', panel: 'overview', ...MUTE },
        { id: 'muteNode', panel: 'nodes', on: 'node', only: only(false), ...MUTE },
        { id: 'unmuteNode', panel: 'nodes', on: 'node', only: only(true), ...UNMUTE },
      ];
      const banners = all
        .filter(({ muted }) => muted)
        .map(
          (converter): Banner => ({
            id: `muted/${converter.id}`,
            tone: 'warning',
            text: `${converter.label}: the RF output is muted.`,
            ...(converter === main && { action: 'unmute' }),
          }),
        );
      return { actions: main ? actions : [], banners };
    },
  };
}
