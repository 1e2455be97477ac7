import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { either, factsFrom } from '../../panels/facts';
import { INPUTS } from '../inputs';
import { type Screen, unseen } from './screen';

export const alarms: Screen = {
  id: 'alarms',
  title: 'Alarms',
  help: 'A disabled source always reads OK, and so can hide a real fault. A threshold with no unit is in the model’s own.',
};

export const inputs: Screen = {
  id: 'inputs',
  title: 'Inputs and relay',
  everyMs: 1000,
  async read(wire, sight) {
    for (const name of ['EST', 'DST', 'RLY'] as const) await ask(wire, get(name, sight));
  },
  show({ replies, unit }) {
    const fact = factsFrom(replies, unit);
    const now = [
      ...fact('door', 'Door', 'DST', ({ open }) => either(open, ['Closed'], ['Open', 'warning'])),
      ...fact('relay', 'Relay', 'RLY', ({ tripped }) =>
        either(tripped, ['At rest'], ['Signalling an alarm', 'warning']),
      ),
    ];
    const live = INPUTS.flatMap((input) =>
      fact(`level${input}`, 'Level now', 'EST', ({ high }) => either(high[input - 1], ['No voltage'], ['Voltage'])),
    );
    return { facts: [{ id: 'wiringNow', title: 'Now', facts: now }], live };
  },
  tasks: {
    testRelay: unseen(
      'ACT TRE',
      'Test the relay',
      'The relay should go off, on, and off again. Only its far end shows that.',
    ),
  },
};
