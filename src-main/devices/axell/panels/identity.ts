import type { Wire } from '../../../session/wire';
import type { PartFactory } from '../part';
import { factsFrom, words } from './facts';

/** Somebody logged in elsewhere may rename the unit. */
const MAX_AGE_MS = 200_000;
const ROLES = { master: 'Master', slave: 'Slave', 'stand-alone': 'Stand-alone' };

/** What the device on the cable is. */
export const identity: PartFactory = ({ driver, readings, roster }) => {
  const run = async (wire: Wire): Promise<void> => {
    // MDL and RID tell the engine how to reach this unit past a person's SET DNA, so they go first.
    await readings.fetchAll(wire, ['MDL', 'RID', 'TAG', 'SNI', 'SIS', 'SWV', 'LMT', 'MDD'], { maxAgeMs: MAX_AGE_MS });
    if (roster.role !== 'slave') return;
    await readings.fetchAll(wire, ['NNO', 'MID', 'NLS'], { maxAgeMs: MAX_AGE_MS });
    await readings.fetch(wire, 'NIN', { args: [0], maxAgeMs: MAX_AGE_MS });
  };
  return {
    polls: [{ name: 'identity', panels: [], everyMs: 60_000, run }],
    check: (wire) => run(wire).then(() => []),
    show() {
      const fact = factsFrom(readings);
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
      driver.contribute('identity', { facts: [{ id: 'identity', panel: 'overview', title: 'Identity', facts }] });
      driver.update({
        identity: {
          model: readings.value('MDL')?.model ?? null,
          name: readings.value('TAG')?.tag || null,
          id: readings.value('RID')?.id ?? null,
          serial: roster.ownSerial ?? null,
        },
      });
    },
  };
};
