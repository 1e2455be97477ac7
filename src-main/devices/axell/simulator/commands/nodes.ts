import type { Controller } from '../controller';
import { action, type Chapter, reading, stored } from '../grammar';
import { atMost, bit, flag, oneOf, quote, refuse, serialNumber, whole } from '../rules';
import {
  entryFor,
  type Fibre,
  MAX_NODES,
  type NodeEntry,
  type Position,
  placeOf,
  RACKS,
  type RepeaterSystem,
  SLOTS,
  systemAt,
} from '../system';

export const baudRate = oneOf('1200', '2400', '4800', '9600', '19200', '38400', '57600', '115200', '230400');

export function systemOf(unit: Controller): RepeaterSystem {
  return systemAt(unit) ?? refuse('Node not part of a repeater system, parameter not supported.');
}

export function masterOf(unit: Controller): RepeaterSystem {
  const system = systemAt(unit);
  return unit.role === 'master' && system ? system : refuse('Node not a System Node Master, parameter not supported.');
}

const statusOf = (unit: Controller | undefined): string => (unit ? bit(unit.alarms.open.length > 0) : '-');

/** One character for each place in the node list. */
function perNode(system: RepeaterSystem, show: (unit: Controller | undefined, entry: NodeEntry) => string): string {
  const marks = system.nodes.map((entry) => show(system.contact(entry), entry));
  return marks.join('').padEnd(MAX_NODES, '-');
}

function feedOf({ position, standby, secondary }: NodeEntry): string {
  return placeOf(position) + (standby ? ' STANDBY' : secondary ? ` DUALFED ${placeOf(secondary)}` : '');
}

/** 11.4.3. The master remembers a node that it has lost. */
function information(asked: Controller, entry: NodeEntry | undefined): string {
  const system = systemOf(asked);
  const unit = entry ? system.fibreOf(entry.serial)?.unit : system.master;
  const { system: core = '', common = '', target = '' } = unit?.versions ?? {};
  const texts = [unit?.settings.TAG ?? '', core, common, target].map(quote);
  const status = statusOf(entry ? system.contact(entry) : unit);
  const feed = asked.role === 'master' ? [entry ? feedOf(entry) : '-:-'] : [];
  return [status, entry?.serial ?? unit?.serial, unit?.nameplate.model ?? '-', ...texts, ...feed].join(' ');
}

function positionOf(word: string | undefined): Position | undefined {
  if (word === '-:-') return undefined;
  const [rack, slot] = word?.split(':') ?? [];
  return { rack: whole(rack, 1, RACKS), slot: whole(slot, 1, SLOTS) };
}

function detectedAs(system: RepeaterSystem, word: string | undefined): Fibre {
  const serial = serialNumber(word);
  const fibre = system.detected.has(serial) ? system.fibreOf(serial) : undefined;
  return fibre ?? refuse(`Node ${serial} has not been detected.`);
}

/** The long form of 11.6.4.1. */
function describedBy([serial, bus, place, capabilities, ...options]: string[]): NodeEntry {
  const baud = /^\d+$/.test(options[0] ?? '') ? baudRate(options.shift()) : '57600';
  const feed = options[0] && oneOf('STANDBY', 'DUALFED')(options[0]);
  atMost(feed === 'DUALFED' ? 2 : 1, options);
  const position = positionOf(place);
  const secondary = feed === 'DUALFED' ? positionOf(options[1]) : undefined;
  if (secondary && secondary.rack !== position?.rack) refuse('Both fibers must be in the same rack.');
  return {
    serial: serialNumber(serial),
    bus: whole(bus, 0, 1),
    position,
    capabilities: whole(capabilities, 0, 2),
    baud: Number(baud),
    standby: feed === 'STANDBY',
    secondary,
  };
}

const isAll = (word: string | undefined): boolean => word?.toUpperCase() === 'ALL';

function nodeTable(unit: Controller): string[] {
  const system = systemOf(unit);
  const row = (...cells: string[]): string =>
    cells
      .map((cell, at) => cell.padEnd([3, 7, 10, 31, 8, 7][at] ?? 0))
      .join(' ')
      .trimEnd();
  const rows = [undefined, ...system.nodes].map((entry, number) => {
    const node = entry ? system.fibreOf(entry.serial)?.unit : system.master;
    const status = { 0: 'OK', 1: 'ERROR' }[statusOf(entry ? system.contact(entry) : node)] ?? 'Unknown';
    const known = [node?.nameplate.model ?? '-', node?.settings.TAG ?? '-', status, node?.versions.common ?? '-'];
    return row(String(number), entry?.serial ?? system.master.serial, ...known, entry ? feedOf(entry) : '');
  });
  return [row('#', 'Serial', 'Model', 'Tag', 'Status', 'Common', 'Rack:Slot'), ...rows];
}

/** 11.4, and the node list of 11.6 */
export const nodes: Chapter = {
  attributes: [
    {
      name: 'DNA',
      about: 'Sends the attributes that follow to another node.',
      set: ({ unit, session, args }) => {
        const system = systemOf(unit);
        const [address] = atMost(1, args);
        if (address) system.entryAt(address);
        session.redirect = address?.replace(/^@?/, '@');
      },
    },
    reading('MID', 'Repeater ID of the master.', (unit) => systemOf(unit).master.settings.RID),
    reading('NIN', 'Status, name and versions of a node.', (unit, [address]) =>
      information(unit, systemOf(unit).entryAt(address)),
    ),
    reading('NNO', 'Place of this node in the node list.', (unit) => systemOf(unit).numberOf(unit) ?? '-'),
    reading('NON', 'Number of nodes, with the master.', (unit) => systemOf(unit).nodes.length + 1),
    reading(
      'NST',
      'Status of every node.',
      (unit) => statusOf(systemOf(unit).master) + perNode(systemOf(unit), statusOf),
    ),
    reading('SNI', 'Master, slave or neither.', ({ role }) => ({ master: 'M', slave: 'S', 'stand-alone': '-' })[role]),
    reading('NAN', 'Nodes that are detected but not added.', (unit) => {
      const serials = masterOf(unit).unadded.map((fibre) => fibre.unit.serial);
      return serials.join(' ') || '-';
    }),
    reading('NCO', 'Contact with every node.', (unit) =>
      perNode(masterOf(unit), (node, { standby }) => (node ? '0' : standby ? '2' : '1')),
    ),
    reading('NLU', 'Nodes that somebody is logged in to.', (unit) =>
      perNode(masterOf(unit), (node) => (node ? bit(node.sessions.size > 0) : '-')),
    ),
    action('NODE ADD', 'Adds a node.', ({ unit, args }) => {
      const system = masterOf(unit);
      if (args.length > 1) return system.add(describedBy(args));
      for (const fibre of isAll(args[0]) ? system.unadded : [detectedAs(system, args[0])]) system.add(entryFor(fibre));
    }),
    {
      ...stored('NODE AUTOADD', 'Whether detected nodes are added by themselves.', flag),
      fitted: ({ role }) => role === 'master',
    },
    action('NODE DELETE', 'Deletes a node.', ({ unit, args: [which] }) => {
      const system = masterOf(unit);
      const doomed = isAll(which) ? system.nodes : [system.entryAt(which) ?? refuse('The master cannot be deleted.')];
      for (const entry of doomed) system.remove(entry);
    }),
    {
      name: 'NODE DETECT',
      about: 'Whether, and for how many minutes, nodes are looked for.',
      get: ({ unit }) => {
        const { enabled, minutes } = masterOf(unit).master.settings.detect;
        return `${bit(enabled)} ${minutes}`;
      },
      set: ({ unit, args: [enabled, minutes] }) => {
        const { settings } = masterOf(unit).master;
        settings.detect = {
          enabled: flag(enabled) === '1',
          minutes: minutes ? whole(minutes, 1, 1440) : settings.detect.minutes,
        };
      },
    },
    action('NODE DETECT START', 'Looks for new nodes.', ({ unit }) => {
      const system = masterOf(unit);
      if (!unit.settings.detect.enabled) refuse('Node detection is disabled (enable using SET NODE DETECT).');
      system.startDetection();
    }),
    action('NODE DETECT STOP', 'Stops looking for nodes.', ({ unit }) => masterOf(unit).stopDetection()),
    reading('NODE DETECT STATUS', 'Whether nodes are being looked for.', (unit) => bit(masterOf(unit).detecting)),
    action('NODE IDENTIFY', 'Tells where a detected node is.', ({ unit, args }) => {
      const { serial, bus, position, capabilities, baud } = entryFor(detectedAs(masterOf(unit), args[0]));
      return [serial, bus, placeOf(position), capabilities, baud].join(' ');
    }),
    action('NODE SORT', 'Orders the node list by rack and slot.', ({ unit, args }) => {
      const system = masterOf(unit);
      oneOf('POSITION')(args[0]);
      system.nodes.sort((one, other) => placeOf(one.position).localeCompare(placeOf(other.position)));
    }),
  ],
  commands: [
    { name: 'NODES', about: 'Prints the node list.', run: ({ unit }) => nodeTable(unit) },
    {
      name: 'TRACE NODEDETECT',
      about: 'Follows the search for nodes.',
      run: ({ unit, session }) => session.follow('Node Detection', masterOf(unit).detectTrace),
    },
  ],
};
