import { action, type Chapter, reading, stored } from '../grammar';
import { between, flag } from '../rules';
import { dump, itemOf } from './alarms';

/** Chapter 8 */
export const heartbeats: Chapter = {
  attributes: [
    reading('HIT', 'One entry of the heartbeat log.', ({ reporter }, [item]) =>
      itemOf(reporter.heartbeats, item, (beat) => reporter.record(beat)),
    ),
    reading('HLN', 'Length of the heartbeat log.', ({ reporter }) => reporter.heartbeats.length),
    stored('HOS', 'Whether a heartbeat is sent after a start.', flag),
    stored('MRR', 'How often a report is sent again.', between(0, 9)),
    stored('RCH', 'Minutes between two heartbeats.', between(0, 100_000), ({ reporter }) => reporter.planBeat()),
    stored('RCR', 'Minutes between two tries to send a report.', between(1, 20)),
    action('HBT', 'Sends a heartbeat now.', ({ unit }) => unit.reporter.beat()),
    action('CHB', 'Empties the heartbeat log.', ({ unit }) => {
      unit.reporter.heartbeats = [];
    }),
  ],
  commands: [
    {
      name: 'LOGDUMP HEARTBEAT',
      about: 'Prints a part of the heartbeat log.',
      run: ({ unit, args }) => dump(unit, unit.reporter.heartbeats, args).map((beat) => unit.reporter.record(beat)),
    },
  ],
};
