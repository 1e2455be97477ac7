import type { Fact } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { PartContext, PartFactory } from '../part';
import type { Readings } from '../readings';
import { amount, either, factsFrom, type Said, UNKNOWN } from './facts';
import { clockFacts, controllerFacts, doorFact, muteFact } from './vitals';

const INPUTS = ['EX1', 'EX2', 'EX3', 'EX4'] as const;
/** For what has an alarm of its own: the alarm counters tell when to read it sooner. */
const ALARMED = { maxAgeMs: 120_000 };
const SLOW = { maxAgeMs: 28_000 };
const NOW = { maxAgeMs: 0 };

/** Firmware without SHW is asked for everything. */
function isFitted(readings: Readings, part: (typeof INPUTS)[number] | 'DOO' | 'RLY'): boolean {
  return readings.value('SHW')?.fitted[part] !== false;
}

async function read(wire: Wire, { readings, roster }: PartContext): Promise<void> {
  await readings.fetch(wire, 'SCN', { maxAgeMs: 4000 });
  // These two tell the state of every node, long before each one's entry has been read.
  if (roster.role === 'master') await readings.fetchAll(wire, ['NST', 'NCO'], ALARMED);
  await readings.fetchAll(wire, ['SHW', 'GPS SUPPORT']);
  const inputs = INPUTS.filter((input) => isFitted(readings, input));
  await readings.fetch(wire, 'RMM', SLOW);
  if (isFitted(readings, 'DOO')) {
    await readings.fetch(wire, 'DST', NOW);
    await readings.fetch(wire, 'DOO', ALARMED);
  }
  if (inputs.length > 0) {
    await readings.fetch(wire, 'EST', NOW);
    await readings.fetchAll(wire, inputs, ALARMED);
    await readings.fetch(wire, 'EAD');
  }
  if (isFitted(readings, 'RLY')) await readings.fetch(wire, 'RLY', NOW);
  await readings.fetchAll(wire, ['DAT', 'TIM', 'SUT', 'CTM', 'SPC'], SLOW);
  if (readings.value('GPS SUPPORT')?.supported) await readings.fetch(wire, 'GPS LOCATION', SLOW);
}

function serviceFacts(readings: Readings): Fact[] {
  const fact = factsFrom(readings);
  return [
    ...muteFact(readings),
    ...fact('unacknowledged', 'Alarms not acknowledged', 'SCN', ({ unacknowledged }) => amount(unacknowledged)),
  ];
}

function inputFacts(readings: Readings): Fact[] {
  const fact = factsFrom(readings);
  const inputs = INPUTS.flatMap((code, at) => {
    if (!isFitted(readings, code)) return [];
    const name = readings.value('EAD')?.names[at];
    const high = readings.value('EST')?.high[at];
    const level = typeof high === 'boolean' ? (high ? ', voltage present' : ', no voltage') : '';
    return fact(`input${at + 1}`, name || `Input ${at + 1}`, code, ({ inError }) =>
      either(inError, [`OK${level}`, 'good'], [`Alarm${level}`, 'bad']),
    );
  });
  const relay = fact('relay', 'Relay', 'RLY', ({ tripped }) =>
    either(tripped, ['At rest', 'good'], ['Signalling an alarm', 'bad']),
  );
  return [
    ...(isFitted(readings, 'DOO') ? doorFact(readings) : []),
    ...inputs,
    ...(isFitted(readings, 'RLY') ? relay : []),
  ];
}

function gpsFact(readings: Readings): Fact[] {
  const fact = factsFrom(readings);
  if (!readings.value('GPS SUPPORT')?.supported && !readings.value('GPS LOCATION')) {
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
  show() {
    const { driver, readings } = context;
    const groups = [
      { id: 'service', title: 'Service', facts: serviceFacts(readings) },
      { id: 'inputs', title: 'Door, inputs and relay', facts: inputFacts(readings) },
      { id: 'controller', title: 'Controller', facts: controllerFacts(readings) },
      { id: 'whereabouts', title: 'Time and place', facts: [...clockFacts(readings), ...gpsFact(readings)] },
    ];
    driver.contribute('overview', { facts: groups.map((group) => ({ ...group, panel: 'overview' })) });
  },
});
