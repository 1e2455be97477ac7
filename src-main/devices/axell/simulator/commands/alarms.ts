import type { AlarmEntry } from '../alarm-book';
import type { Controller } from '../controller';
import { type Attribute, action, type Chapter, reading, stored } from '../grammar';
import { atMost, between, bit, flag, oneOf, type Rule, refuse, whole } from '../rules';
import type { AlarmSource } from '../settings';
import { systemAt } from '../system';
import { masterOf } from './nodes';

const MAX_DUMP = 100;
/** OAC has a field for twice as many nodes as the node list holds (6.13). */
const COUNTED_NODES = 48;
const MAX_EVENT = 2 ** 31;

function sourceOf({ settings }: Controller, code: string | undefined): AlarmSource {
  return settings.sources[code?.toUpperCase() ?? ''] ?? refuse('Unknown alarm source.');
}

const limitsOf = ({ enable, noAck, usage, lower, upper, delayS }: AlarmSource): string =>
  [enable, noAck, usage, lower, upper, delayS].join(' ');
const gradeOf = (source: AlarmSource): string => `${source.severity} ${source.class}`;

function compact(name: string, codes: string, show: (source: AlarmSource) => string): Attribute {
  const list = codes.split(' ');
  return reading(name, `Alarm configuration of ${list[0]} to ${list.at(-1)}, in one line.`, (unit) =>
    list.map((code) => show(sourceOf(unit, code))).join(' '),
  );
}

function perSource(name: string, about: string, key: 'severity' | 'class', rule: Rule): Attribute {
  return {
    name,
    about,
    get: ({ unit, args }) => sourceOf(unit, args[0])[key],
    set: ({ unit, args }) => {
      sourceOf(unit, args[0])[key] = rule(atMost(2, args)[1]);
    },
  };
}

export function itemOf<T>(log: readonly T[], word: string | undefined, record: (entry: T) => string): string {
  const entry = log[whole(word, 1, MAX_EVENT) - 1];
  return entry ? record(entry) : '-';
}

/** 6.26, 8.9 */
export function dump<T>({ world }: Controller, log: readonly T[], args: string[]): T[] {
  const start = whole(args[0], 1, MAX_EVENT);
  const stop = Math.min(whole(args[1], start, MAX_EVENT), start + MAX_DUMP - 1);
  return (world.quirks.logdumpFrom === 'newest' ? log.toReversed() : log).slice(start - 1, stop);
}

export function unacknowledged({ alarms }: Controller): AlarmEntry[] {
  return alarms.log.filter((entry) => !entry.acknowledged);
}

/** The nodes that answer the master, with a gap for each that does not. Nothing for any other controller. */
export function nodesOf(unit: Controller): (Controller | undefined)[] {
  const system = systemAt(unit);
  return unit.role === 'master' && system ? system.nodes.map((entry) => system.contact(entry)) : [];
}

function openAlarm(unit: Controller, [item, address]: string[]): string {
  const entry = address ? masterOf(unit).entryAt(address) : undefined;
  const open = entry ? (masterOf(unit).contact(entry)?.alarms.open ?? []) : unit.alarms.open;
  // A master shows its own copy, which knows how far the delivery has come.
  const filed = (alarm: AlarmEntry): AlarmEntry => unit.alarms.log.find(({ event }) => event === alarm.event) ?? alarm;
  return itemOf(open, item, (alarm) => unit.alarms.record(filed(alarm)));
}

function drivesRelay(unit: Controller): boolean {
  const own = unit.alarms.open.some(({ code }) => [2, 3].includes(sourceOf(unit, code).enable));
  return own || (unit.settings.RNS === '1' && nodesOf(unit).some((node) => node?.alarms.open.length));
}

const relayTests = new WeakMap<Controller, number>();

/** During a test the relay is off, on and off again, whatever the alarms are (6.25). */
function relayOf(unit: Controller): boolean {
  const [offS, onS] = [Number(unit.settings.RTF), Number(unit.settings.RTN)];
  const elapsedS = (unit.clock.now() - (relayTests.get(unit) ?? -Infinity)) / 1000;
  return elapsedS < 2 * offS + onS ? elapsedS >= offS && elapsedS < offS + onS : drivesRelay(unit);
}

/** Chapter 6 */
export const alarms: Chapter = {
  attributes: [
    action('AAS', 'Fetches the open alarms of a node again.', ({ unit, args }) => {
      const system = masterOf(unit);
      const entry = system.entryAt(args[0]);
      if (!entry || !system.contact(entry)) refuse(`No reply from node ${args[0]}.`);
      system.survey();
    }),
    perSource('ACL', 'Class of an alarm source.', 'class', oneOf('CO', 'QS', 'PR', 'EQ', 'EN')),
    perSource('ASE', 'Severity of an alarm source.', 'severity', oneOf('CR', 'MA', 'MI', 'WA')),
    compact('AC1', 'EX1 EX2 EX3 EX4 DOO VLI LGO CLR FWU FWF UAD UDE UPM UDM UPW RXQ FWE PKG MMT', gradeOf),
    compact('AL1', 'EX1 EX2 EX3 EX4 DOO MMT', limitsOf),
    compact('AL2', 'VLI LGO CLR FWU FWF RXQ FWE', limitsOf),
    compact('AL3', 'UAD UDE UPM UDM UPW PKG', limitsOf),
    {
      name: 'ALA',
      about: 'Use, thresholds and delay of an alarm source.',
      get: ({ unit, args }) => limitsOf(sourceOf(unit, args[0])),
      set: ({ unit, args }) => {
        const [code = '', enable, noAck, usage, lower, upper, delayS] = atMost(7, args);
        Object.assign(sourceOf(unit, code), {
          enable: whole(enable, 0, 4),
          noAck: whole(noAck, 0, 1),
          usage: whole(usage, 1, 4),
          lower: whole(lower, -MAX_EVENT, MAX_EVENT),
          upper: whole(upper, -MAX_EVENT, MAX_EVENT),
          delayS: whole(delayS, 0, 86_400),
        });
        unit.alarms.review(code.toUpperCase());
        systemAt(unit)?.survey();
      },
    },
    reading('LIT', 'One entry of the alarm log.', ({ alarms }, [item]) =>
      itemOf(alarms.log, item, (entry) => alarms.record(entry)),
    ),
    reading('LLN', 'Length of the alarm log.', ({ alarms }) => alarms.log.length),
    reading('OAI', 'One open alarm.', openAlarm),
    reading('OAC', 'Number of open alarms, here and in each node.', (unit) => {
      const nodes = nodesOf(unit);
      const counts = Array.from({ length: COUNTED_NODES }, (_, at) => nodes[at]?.alarms.open.length ?? '-');
      return [unit.alarms.open.length, ...counts].join(' ');
    }),
    stored('MAR', 'Minutes before a source may raise its alarm again.', between(0, 99)),
    stored('MNR', 'How often an alarm is sent again.', between(0, 99), (unit) => {
      for (const entry of unacknowledged(unit)) entry.triesLeft = -1;
    }),
    reading('NUA', 'The oldest alarm that is still to be acknowledged.', ({ alarms }) => {
      const at = alarms.log.findIndex((entry) => !entry.acknowledged && entry.triesLeft >= 0);
      const entry = alarms.log[at];
      return entry ? `${at + 1} ${alarms.record(entry)}` : '-';
    }),
    stored('RCA', 'Minutes between two tries to send an alarm.', between(1, 1440)),
    reading('RLY', 'Whether the relay signals an alarm.', (unit) => bit(relayOf(unit))),
    stored('RNS', 'Whether alarms in the nodes drive the relay.', flag),
    stored('RPL', 'Whether an alarm opens or closes the relay.', flag),
    stored('RTN', 'Seconds that the relay is on during a test.', between(1, 3600)),
    stored('RTF', 'Seconds that the relay is off during a test.', between(1, 3600)),
    action('ACK', 'Acknowledges an alarm.', ({ unit, args }) => {
      const event = whole(args[0], 0, MAX_EVENT);
      for (const entry of [...unit.alarms.log, ...unit.alarms.open]) entry.acknowledged ||= entry.event === event;
    }),
    action('CLO', 'Empties the alarm log.', ({ unit }) => {
      unit.alarms.log = [];
    }),
    action('TRE', 'Tests the relay.', ({ unit }) => void relayTests.set(unit, unit.clock.now())),
  ],
  commands: [
    {
      name: 'LOGDUMP ALARM',
      about: 'Prints a part of the alarm log.',
      run: ({ unit, args }) => dump(unit, unit.alarms.log, args).map((entry) => unit.alarms.record(entry)),
    },
    {
      name: 'ALARMCONFIG',
      about: 'Prints the configuration of every alarm source.',
      run: ({ unit }) =>
        Object.entries(unit.settings.sources).map(([code, one]) => `${code}: ${limitsOf(one)} ${gradeOf(one)}`),
    },
  ],
};
