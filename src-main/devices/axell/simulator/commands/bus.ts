import type { Controller } from '../controller';
import { action, type Call, type Chapter, reading } from '../grammar';
import { bit, refuse, whole } from '../rules';
import { ddmmyy, isoTime, stamp } from '../stamps';
import type { Fibre } from '../system';
import { systemAt } from '../system';
import { activeModules } from './inventory';
import { masterOf, systemOf } from './nodes';

/** The master and its modules trade this many packets a second. */
const MODULE_POLLS_PER_S = 0.4;
const PACKET_BYTES = 24;

export function fibreTo(unit: Controller): Fibre {
  return systemOf(unit).fibreOf(unit.serial) ?? refuse('Node not a System Slave, parameter not supported.');
}

const hearsMaster = (unit: Controller): boolean => systemOf(unit).reach('0', unit) !== undefined;

/** 11.5.7 */
function slaveStatistics(unit: Controller): string {
  const system = systemOf(unit);
  const counted = system.count(fibreTo(unit));
  const [mine, lost] = [Math.floor(counted.sent - counted.lost), Math.floor(counted.lost)];
  const all = mine * system.nodes.length;
  const tooShort = Math.floor(lost / 5);
  const last = hearsMaster(unit) ? stamp(unit.wallMs) : '000000 010170';
  const received = [all * PACKET_BYTES, mine * PACKET_BYTES, Math.floor(mine / 4), all, mine];
  return [...received, lost - tooShort, tooShort, 0, 0, 0, mine, 0, '3.4', last, last].join(' ');
}

interface Peer {
  bus: number;
  kind: string;
  serial: string;
  sent: number;
  lost: number;
}

const clearedAt = new WeakMap<Controller, number>();
const countingSince = (unit: Controller): number => Math.max(clearedAt.get(unit) ?? 0, unit.bootedAt);

function peersOf(unit: Controller): Peer[] {
  const sent = ((unit.clock.now() - countingSince(unit)) / 1000) * MODULE_POLLS_PER_S;
  const modules = activeModules(unit).map(({ busName = '', serial, fittedSerial }) => {
    return { bus: 0, kind: busName, serial, sent, lost: serial === fittedSerial ? sent / 5000 : sent };
  });
  const system = unit.role === 'master' ? systemAt(unit) : undefined;
  const slaves = system?.nodes.map(({ bus, serial }) => {
    const fibre = system.fibreOf(serial);
    return { bus, kind: 'SYSSLAVE', serial, ...(fibre ? system.count(fibre) : { sent, lost: sent }) };
  });
  return [...modules, ...(slaves ?? [])];
}

const COUNT_HEADINGS = 'Tx-packet RX-packet Timeout CSumError SyncError Error Rate';

function counts(peers: Peer[]): string {
  const sum = (key: 'sent' | 'lost'): number => peers.reduce((total, peer) => total + Math.floor(peer[key]), 0);
  const [sent, lost] = [sum('sent'), sum('lost')];
  const damaged = Math.floor(lost / 4);
  const cells = [sent, sent - lost, lost - damaged, damaged, 0].map((count) => String(count).padStart(9));
  return `${cells.join(' ')} ${(sent ? (100 * lost) / sent : 0).toFixed(5)} %`;
}

/** 9.26 */
function busStatistics(unit: Controller, wanted: number | undefined): string[] {
  const at = (wallMs: number): string => `${ddmmyy(wallMs)} ${isoTime(wallMs)}`;
  const now = at(unit.wallMs);
  const everyone = peersOf(unit);
  return (wanted === undefined ? [0, 1] : [wanted]).flatMap((bus) => {
    const peers = everyone.filter((peer) => peer.bus === bus);
    if (peers.length === 0) return [];
    const packets = Math.floor(peers.reduce((total, { sent }) => total + sent, 0));
    return [
      `###### COMMUNICATION STATISTICS FOR BUS ${bus} ######`,
      `Communications Process started: ${at(unit.wallMs - unit.clock.now() + countingSince(unit))}`,
      `Last Update: ${now}`,
      `Tx Bytes Total = ${packets * 10}`,
      `Rx Bytes Total = ${packets * PACKET_BYTES}`,
      COUNT_HEADINGS,
      counts(peers),
      `#  Description Serial Last Update     ${COUNT_HEADINGS}`,
      ...peers.map(
        (peer, row) => `${String(row).padEnd(2)} ${peer.kind.padEnd(11)} ${peer.serial}   ${now} ${counts([peer])}`,
      ),
    ];
  });
}

async function nodestat({ unit, args, session }: Call): Promise<string[] | undefined> {
  const options = args.map((word) => word.toLowerCase());
  if (options.includes('clear')) {
    clearedAt.set(unit, unit.clock.now());
    if (unit.role === 'master') systemAt(unit)?.clearCounters();
    return undefined;
  }
  const busWord = options.find((word) => word !== '-c');
  const bus = busWord === undefined ? undefined : whole(busWord, 0, 1);
  while (options.includes('-c')) {
    session.print(...busStatistics(unit, bus));
    await session.sleep(1000);
  }
  return busStatistics(unit, bus);
}

/** The traffic between a master and its nodes: 9.26, 11.5 and 11.6.6 */
export const bus: Chapter = {
  attributes: [
    reading('NLS', 'Whether other nodes can be reached from here.', (unit) => bit(hearsMaster(unit))),
    reading('NMC', 'Whether the master is of the newer kind.', (unit) => bit(systemOf(unit).master.role === 'master')),
    reading('RXQ', 'Whether the data quality alarm is raised.', (unit) => bit(fibreTo(unit).unit.alarms.isOpen('RXQ'))),
    reading('RQL', 'Packets in a thousand that arrive whole.', (unit) => {
      const { quality } = fibreTo(unit);
      return Math.min(1000, Math.round(quality + unit.world.jitter(1 + (1000 - quality) / 6)));
    }),
    reading('SST', 'Packet counts of the slave interface.', slaveStatistics),
    action('SSP', 'Ignores the master for some seconds.', ({ unit, args: [seconds = '5'] }) => {
      const fibre = fibreTo(unit);
      unit.clock.after(whole(seconds, 1, 120) * 1000, () => systemOf(unit).change(fibre, { deaf: undefined }));
      systemOf(unit).change(fibre, { deaf: 'paused' });
    }),
    action('PATHFORCE', 'Makes a node listen to this master.', ({ unit, args }) => {
      const system = masterOf(unit);
      const { serial } = system.entryAt(args[0]) ?? refuse('The master has no path to itself.');
      const timerAt = args.findIndex((word) => word.toLowerCase() === '-d');
      const holdS = timerAt < 0 ? 60 : whole(args[timerAt + 1], 1, 86_400);
      if (args[1] && timerAt !== 1) whole(args[1], 1, 2);
      const fibre = system.fibreOf(serial);
      if (!fibre?.unit.up || (fibre.cut && !fibre.spare))
        return 'Failed to gain repeater communication, please try again.';
      if (fibre.elsewhere) unit.world.clock.after(holdS * 1000, () => system.change(fibre, { elsewhere: true }));
      system.change(fibre, { elsewhere: false });
      return 'Successfully gained access to repeater.';
    }),
  ],
  commands: [{ name: 'NODESTAT', about: 'Prints the error counts of the buses.', run: nodestat }],
};
