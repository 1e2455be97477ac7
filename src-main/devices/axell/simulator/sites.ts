import type { Module, Versions } from './board';
import { Controller } from './controller';
import { MINUTE_MS } from './stamps';
import { entryFor, type Fibre, MAX_NODES, type Position, RACKS, RepeaterSystem, SLOTS } from './system';
import type { World } from './world';

const REPEATERS = `
  56FR Exit 7, 624T Platform 1, 624Q Platform 2, 5TTR Cross passage 4, 3J34 Ticket hall, 5S45 North portal,
  7K2M Vent shaft A, 7K2P Vent shaft B, 8JYB Pump room, 8JYY Escalator well, 8JYN Depot spur, 7A42 South portal,
  60FX Exit 8, 60FY Exit 9, 60FZ Control room, R5M1 Cross passage 1, R5S2 Cross passage 2, R5S3 Cross passage 3,
  R6S1 Siding east, R6S2 Siding west, R6S3 Substation, 9C11 Car park, 9C12 Loading bay, 9C14 Fire stairs,
  8J77 Repeater/Site Name, 8J71 Repeater/Site Name`
  .split(',')
  .map((entry) => ({ serial: entry.trim().slice(0, 4), tag: entry.trim().slice(5) }));

/** What makes the demo worth looking at, by node number. */
const FAILING_FIBRE = 4;
const DUAL_FED = 6;
const OLD_FIRMWARE = [9, 10];
const STANDBY = 12;

function part(serial: string, article: string, description: string, busName?: string): Module {
  return { serial, fittedSerial: serial, article, description, busName, resets: 3 };
}

function repeaterModules(serial: string, fibreFed: boolean): Module[] {
  const serialOf = (letter: string): string => letter + serial.slice(1);
  return [
    part(serialOf('C'), 'H501001A', 'Control Module'),
    part(serialOf('B'), 'J831001C', 'Radio Board', 'RADIO'),
    part(serialOf('P'), 'J791001A', 'Power Supply', 'PSUP'),
    ...(fibreFed ? [part(serialOf('F'), 'J101002B', 'Fibre Optic Slave', 'FOSLAVE')] : []),
    part(serialOf('E'), 'J691030A', 'External Alarm Interface'),
  ];
}

function fibreFed(world: World, number: number, { serial, tag }: { serial: string; tag: string }): Controller {
  const versions: Versions = OLD_FIRMWARE.includes(number)
    ? { system: '2.0.0', common: '2.5.4', target: 'BSF424 1.3.0' }
    : { system: '2.1.0', common: '2.5.6', target: 'BSF424 1.4.0' };
  const unit = new Controller(world, {
    role: 'slave',
    model: 'BSF424-S',
    description: 'Band Selective Fibre Fed Repeater on 400 MHz band',
    serial,
    article: 'A1024240A',
    versions,
    modules: repeaterModules(serial, true),
  });
  Object.assign(unit.settings, { RID: `01-10-${serial}`, TAG: tag, EAC: '1000' });
  unit.settings.inputs[0] = { name: 'UPS power failure', okWhenHigh: false };
  unit.sensors.celsius = Math.round(300 + world.random() * 140) / 10;
  return unit;
}

function opticalMaster(world: World, racks: number): Controller {
  const rackModules = (rack: number): Module[] => [
    part(`62H${rack + 1}`, 'J641001B', `Rack Communication Board ${rack + 1}`, 'RCB'),
    part(`62B${rack + 1}`, 'J101001D', `Fibre Optic Master ${rack + 1}`, 'FOMASTER'),
  ];
  const master = new Controller(world, {
    role: 'master',
    model: 'OMU-M',
    description: 'Optical Master Unit, node master for up to 24 fibre fed repeaters',
    serial: '4JF3',
    article: 'A1013410A',
    versions: { system: '2.1.0', common: '2.5.6', target: 'OMU 2.1.0' },
    modules: [
      part('42JG', 'H501001A', 'Control Module'),
      part('4711', 'J451001A', 'Reference Generator', 'REFGEN'),
      ...Array.from({ length: racks }, (_, rack) => rackModules(rack)).flat(),
      part('540R', 'J691030A', 'External Alarm Interface'),
    ],
  });
  const { settings } = master;
  Object.assign(settings, { RID: '01-01-0334', TAG: 'Tunnel North', GWY: '10.20.4.1', EAC: '1100' });
  settings.inputs[0] = { name: 'UPS power failure', okWhenHigh: false };
  settings.inputs[1] = { name: 'Flood alarm', okWhenHigh: false };
  settings.nameServers = ['10.20.0.2'];
  settings.interfaces.eth0 = {
    method: 'STATIC',
    address: '10.20.4.10',
    mask: '255.255.255.0',
    broadcast: '10.20.4.255',
  };
  settings.destinations[0] = { device: 'ETH:TCP', enabled: true, address: '10.20.0.5', port: '23', community: '' };
  settings.attenuationDb = { ATD: [9, 9, 12, 9].slice(0, racks), ATU: [6, 6, 9, 6].slice(0, racks) };
  return master;
}

const positionAt = (index: number): Position => ({
  rack: (Math.floor(index / SLOTS) % RACKS) + 1,
  slot: (index % SLOTS) + 1,
});

/** "Tunnel North": `count` added nodes, and two more repeaters on free slots for detection to find. */
export function tunnel(world: World, count: number): RepeaterSystem {
  const added = Math.min(count, MAX_NODES);
  const free = Math.min(MAX_NODES - added, 3);
  const system = new RepeaterSystem(opticalMaster(world, Math.ceil((added + free) / SLOTS)));
  const plug = (repeater: (typeof REPEATERS)[number], index: number): Fibre =>
    system.plug(fibreFed(world, index + 1, repeater), positionAt(index));
  for (const [index, repeater] of REPEATERS.slice(0, added).entries()) {
    const fibre = plug(repeater, index);
    const entry = entryFor(fibre);
    if (index + 1 === FAILING_FIBRE) Object.assign(fibre, { quality: 872, lossDb: 11.5 });
    if (index + 1 === STANDBY) entry.standby = fibre.elsewhere = true;
    system.nodes.push(entry);
  }
  pairSpareFibre(system, free > 2 ? added + 2 : undefined);
  for (const [at, repeater] of REPEATERS.slice(MAX_NODES, MAX_NODES + free).entries()) {
    const fibre = plug(repeater, added + at);
    fibre.compensatedDb = 0;
    if (at === 0) system.detected.add(repeater.serial);
  }
  return system;
}

/** Both fibres of a dual-fed node leave one rack (11.1.2), so its neighbour makes way, to the free slot. */
function pairSpareFibre(system: RepeaterSystem, freeIndex: number | undefined): void {
  const dualFed = system.fibres[DUAL_FED - 1];
  const entry = system.nodes[DUAL_FED - 1];
  const neighbour = system.fibres[DUAL_FED - 2];
  const neighbourEntry = system.nodes[DUAL_FED - 2];
  if (freeIndex === undefined || !dualFed || !entry || !neighbour || !neighbourEntry) return;
  dualFed.spare = entry.secondary = neighbour.position;
  neighbour.position = positionAt(freeIndex);
  Object.assign(neighbourEntry, entryFor(neighbour));
}

/** As it comes out of its box: no reporting, and a clock that has drifted. */
export function offAirRepeater(world: World): Controller {
  const unit = new Controller(world, {
    role: 'stand-alone',
    model: 'BSR424',
    description: 'Band Selective Off Air Repeater on 400 MHz band',
    serial: '7QX2',
    article: 'A1034240A',
    versions: { system: '2.1.0', common: '2.5.6', target: 'BSR424 1.4.0' },
    modules: repeaterModules('7QX2', false),
    location: '59.361200;17.971100',
  });
  Object.assign(unit.settings, { RID: '02-01-0077', TAG: 'Quarry Road' });
  unit.wallMs -= 7 * MINUTE_MS;
  return unit;
}
