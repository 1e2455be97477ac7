import type { Fact } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { Replies } from '../../kit/replies';
import { get, getAll } from '../catalog';
import type { PartContext, PartFactory } from '../context';
import { either, factsFrom, fieldFact, type Said, UNKNOWN } from './facts';
import { clockFacts, controllerFacts, doorFact, muteFact } from './vitals';

const INPUTS = ['EX1', 'EX2', 'EX3', 'EX4'] as const;
/** For what has an alarm of its own: the alarm counters tell when to read it sooner. */
const ALARMED_MS = 120_000;
const SLOW_MS = 28_000;

/** Firmware without SHW is asked for everything. */
function isFitted(replies: Replies, part: (typeof INPUTS)[number] | 'DOO' | 'RLY'): boolean {
  return replies.value(get('SHW'))?.fitted[part] !== false;
}

async function read(wire: Wire, { replies, roster }: PartContext): Promise<void> {
  await replies.fetch(wire, get('SCN'), 4000);
  // These two tell the state of every node, long before each one's entry has been read.
  if (roster.role === 'master') await replies.fetchAll(wire, getAll(['NST', 'NCO']), ALARMED_MS);
  await replies.fetchAll(wire, getAll(['SHW', 'GPS SUPPORT']));
  const inputs = INPUTS.filter((input) => isFitted(replies, input));
  await replies.fetch(wire, get('RMM'), SLOW_MS);
  if (isFitted(replies, 'DOO')) {
    await replies.fetch(wire, get('DST'), 0);
    await replies.fetch(wire, get('DOO'), ALARMED_MS);
  }
  if (inputs.length > 0) {
    await replies.fetch(wire, get('EST'), 0);
    await replies.fetchAll(wire, getAll(inputs), ALARMED_MS);
    await replies.fetch(wire, get('EAD'));
  }
  if (isFitted(replies, 'RLY')) await replies.fetch(wire, get('RLY'), 0);
  await replies.fetchAll(wire, getAll(['DAT', 'TIM', 'SUT', 'CTM', 'SPC']), SLOW_MS);
  if (replies.value(get('GPS SUPPORT'))?.supported) await replies.fetch(wire, get('GPS LOCATION'), SLOW_MS);
}

function inputFacts(replies: Replies): Fact[] {
  const fact = factsFrom(replies);
  const inputs = INPUTS.flatMap((code, at) => {
    if (!isFitted(replies, code)) return [];
    const name = replies.value(get('EAD'))?.names[at];
    const high = replies.value(get('EST'))?.high[at];
    const level = typeof high === 'boolean' ? (high ? ', voltage present' : ', no voltage') : '';
    return fact(`input${at + 1}`, name || `Input ${at + 1}`, code, ({ inError }) =>
      either(inError, [`OK${level}`, 'good'], [`Alarm${level}`, 'bad']),
    );
  });
  const relay = fact('relay', 'Relay', 'RLY', ({ tripped }) =>
    either(tripped, ['At rest', 'good'], ['Signalling an alarm', 'bad']),
  );
  return [
    ...(isFitted(replies, 'DOO') ? doorFact(replies) : []),
    ...inputs,
    ...(isFitted(replies, 'RLY') ? relay : []),
  ];
}

function gpsFact(replies: Replies): Fact[] {
  const fact = factsFrom(replies);
  if (!replies.value(get('GPS SUPPORT'))?.supported && !replies.value(get('GPS LOCATION'))) {
    const none: Said = { text: 'No receiver', value: false };
    return fact('gps', 'Position', 'GPS SUPPORT', ({ supported }) => (supported === false ? none : UNKNOWN));
  }
  return fact('gps', 'Position', 'GPS LOCATION', ({ location }) => {
    const { latitude = null, longitude = null } = location ?? {};
    if (latitude === null || longitude === null) return { text: 'No fix', value: null, tone: 'warning' };
    return { text: `${latitude}, ${longitude}`, value: `${latitude};${longitude}` };
  });
}

export const overview: PartFactory = (context) => ({
  polls: [
    {
      name: 'overview',
      panels: ['overview'],
      standsAlone: true,
      everyMs: 60_000,
      // The door and the inputs raise alarms, which make this due at once.
      shownEveryMs: 10_000,
      run: (wire) => read(wire, context),
    },
  ],
  view() {
    const { replies } = context;
    const groups = [
      {
        id: 'service',
        title: 'Service',
        facts: [
          ...muteFact(replies),
          ...fieldFact(replies, get('SCN'), 'unacknowledged', { label: 'Alarms not acknowledged' }),
        ],
      },
      { id: 'inputs', title: 'Door, inputs and relay', facts: inputFacts(replies) },
      { id: 'controller', title: 'Controller', facts: controllerFacts(replies) },
      { id: 'whereabouts', title: 'Time and place', facts: [...clockFacts(replies), ...gpsFact(replies)] },
    ];
    return { facts: groups.map((group) => ({ ...group, panel: 'overview' })) };
  },
});
