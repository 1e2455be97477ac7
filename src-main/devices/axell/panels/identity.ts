import type { Wire } from '../../../session/wire';
import { get, getAll } from '../catalog';
import type { PartFactory } from '../context';
import { fieldFact } from './facts';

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
      const facts = [
        ...fieldFact(replies, get('TAG'), 'tag', { id: 'name', words: (tag) => tag || 'Not named' }),
        ...fieldFact(replies, get('MDL'), 'model'),
        ...fieldFact(replies, get('MDD'), 'description'),
        ...fieldFact(replies, get('SNI'), 'role', { words: (role) => ROLES[role] }),
        ...fieldFact(replies, get('RID'), 'id', { id: 'repeaterId' }),
        ...(roster.role === 'slave'
          ? fieldFact(replies, get('MID'), 'id', { id: 'masterId', label: 'Its master' })
          : []),
        ...fieldFact(replies, get('SIS'), 'serial', { label: 'Serial number' }),
        ...fieldFact(replies, get('SWV'), 'common', { id: 'firmware', label: 'Common firmware' }),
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
