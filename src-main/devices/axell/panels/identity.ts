import type { Wire } from '../../../session/wire';
import { get, getAll } from '../catalog';
import type { PartFactory } from '../context';
import { factsFrom, words } from './facts';

/** Somebody logged in elsewhere may rename the unit. */
const MAX_AGE_MS = 200_000;
const ROLES = { master: 'Master', slave: 'Slave', 'stand-alone': 'Stand-alone' };

/** What the device on the cable is. */
export const identity: PartFactory = ({ replies, roster }) => {
  const run = async (wire: Wire): Promise<void> => {
    // MDL and RID tell the engine how to reach this unit past a person's SET DNA, so they go first.
    await replies.fetchAll(wire, getAll(['MDL', 'RID', 'TAG', 'SNI', 'SIS', 'SWV', 'LMT', 'MDD']), MAX_AGE_MS);
    if (roster.role !== 'slave') return;
    await replies.fetchAll(wire, getAll(['NNO', 'MID', 'NLS']), MAX_AGE_MS);
    await replies.fetch(wire, get('NIN', { args: [0] }), MAX_AGE_MS);
  };
  return {
    polls: [{ name: 'identity', panels: [], everyMs: 60_000, run }],
    view() {
      const fact = factsFrom(replies);
      const facts = [
        ...fact('name', 'Name', 'TAG', ({ tag }) => ({ text: tag || 'Not named', value: tag })),
        ...fact('model', 'Model', 'MDL', ({ model }) => words(model)),
        ...fact('description', 'Description', 'MDD', ({ description }) => words(description)),
        ...fact('role', 'Role', 'SNI', ({ role }) => ({ text: ROLES[role], value: role })),
        ...fact('repeaterId', 'Repeater ID', 'RID', ({ id }) => words(id)),
        ...(roster.role === 'slave' ? fact('masterId', 'Its master', 'MID', ({ id }) => words(id)) : []),
        ...fact('serial', 'Serial number', 'SIS', ({ serial }) => words(serial)),
        ...fact('firmware', 'Common firmware', 'SWV', ({ common }) => words(common)),
      ];
      return {
        facts: [{ id: 'identity', panel: 'overview', title: 'Identity', facts }],
        identity: {
          model: replies.value(get('MDL'))?.model ?? null,
          name: replies.value(get('TAG'))?.tag || null,
          id: replies.value(get('RID'))?.id ?? null,
          serial: roster.ownSerial ?? null,
        },
      };
    },
  };
};
