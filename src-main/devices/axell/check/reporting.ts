// What is checked on the controller that speaks for the site: a master, or a repeater on its own.
import type { Finding } from '#shared/model/finding';
import { deliveryOf } from '../panels/alarm-view';
import { type Inspection, noDashes } from './inspection';

const REPORTING = 'settings/reporting';
const MODEM = 'settings/modem';
/** The manual's own examples (14.2), and the usual defaults of SNMP. */
const WELL_KNOWN_COMMUNITIES = ['public', 'private', 'secret'];

interface Route {
  device: string;
  method: string;
}

/** Why nothing can leave by this route, if that is so. */
async function obstacleTo(unit: Inspection, { device, method }: Route): Promise<string | undefined> {
  if (device === 'ETH') {
    const ethernet = await unit.read('EEN', 'The state of Ethernet', { isKnown: noDashes });
    return ethernet?.data.enabled === false ? 'Ethernet is switched off' : undefined;
  }
  if (method !== 'GPRS' && method !== 'SNMP') return undefined;
  const gprs = await unit.read('GPR STATUS', 'The state of GPRS', { isKnown: noDashes });
  return gprs?.data.attached === false ? 'GPRS is not attached' : undefined;
}

/** With one destination, SMS goes to one of four numbers of its own (15.1.1). */
async function smsNumber(unit: Inspection): Promise<string | null | undefined> {
  const slot = (await unit.read('MAD', 'The SMS main address'))?.data.slot;
  return slot ? (await unit.read('ADD', 'The SMS numbers'))?.data.numbers[slot - 1] : undefined;
}

async function destinations(unit: Inspection): Promise<void> {
  const what = 'The alarm destinations';
  const switches = await unit.read('CDE', what);
  const routes = await unit.read('DEV', what);
  const addresses = await unit.read('RAD', what);
  if (!switches || !routes || !addresses) return;
  const configured = routes.data.routes.filter((route) => route?.device).length;
  const inUse = switches.data.enabled.flatMap((enabled, at) => (enabled ? at : []));
  const faults: string[] = [];
  for (const at of inUse) {
    const { device, method } = routes.data.routes[at] ?? {};
    const bySlot = method === 'SMS' && configured === 1 ? await smsNumber(unit) : undefined;
    const address = bySlot ?? addresses.data.addresses[at];
    const obstacle =
      !device || !method
        ? 'it has no device'
        : !address
          ? 'it has no address'
          : await obstacleTo(unit, { device, method });
    if (obstacle) faults.push(`Destination ${at + 1}: ${obstacle}`);
  }
  const evidence = [...faults, switches.evidence, routes.evidence, addresses.evidence];
  const fix = { text: 'Set up a destination under Reporting, then send a heartbeat to prove it.', panel: REPORTING };
  if (faults.length === inUse.length) {
    unit.find('no-destination', 'major', 'No alarm destination works, so nobody hears of a fault', evidence, fix);
    return;
  }
  if (faults.length > 0) unit.find('bad-destination', 'minor', faults.join('; '), evidence, fix);
  await lastHeartbeat(unit, fix);
}

/** Settings can be right and the far end deaf: the last heartbeat tells. Entry 1 may be the oldest or the newest. */
async function lastHeartbeat(unit: Inspection, fix: Finding['fix']): Promise<void> {
  const what = 'The heartbeat log';
  const length = await unit.read('HLN', what, { isKnown: noDashes });
  const ends = [];
  for (const position of length?.data.count ? new Set([1, length.data.count]) : []) {
    const entry = await unit.read('HIT', what, { args: [position], isKnown: noDashes });
    if (!entry?.data.item) return;
    ends.push({ ...entry.data.item, evidence: entry.evidence });
  }
  const [last] = ends.sort((a, b) => b.event - a.event);
  if (!length || last?.deliveredAt) return;
  const givenUp = last !== undefined && (last.retransmissionsLeft ?? 0) <= 0;
  const text = last
    ? `The last heartbeat has not arrived (${deliveryOf(last)})`
    : 'No heartbeat has proved the reporting';
  unit.find('undelivered', givenUp ? 'major' : 'warning', text, [(last ?? length).evidence], fix);
}

async function gprs(unit: Inspection): Promise<void> {
  const changes = await unit.read('GPR CHANGES', 'Pending GPRS changes', { isKnown: noDashes });
  if (changes?.data.pending) {
    const fix = { text: 'Apply them (ACT GPR APPLY), then restart GPRS (ACT GPR RESTART).', panel: MODEM };
    unit.find('gprs-unapplied', 'minor', 'GPRS changes have not been applied', [changes.evidence], fix);
  }
  // The other flags stay out of the evidence: pppd takes a password as one.
  const flags = await unit.read('GPR EXF', 'The GPRS flags');
  if (flags && /(^|[\s"])debug([\s"]|$)/i.test(flags.data.flags ?? '')) {
    const fix = { text: 'Take DEBUG out of the GPRS flags, apply, and restart GPRS.', panel: MODEM };
    const evidence = [`${flags.command} has the flag DEBUG`];
    unit.find('gprs-debug', 'minor', 'GPRS debugging is on, and will fill the disk', evidence, fix);
  }
}

async function communities(unit: Inspection): Promise<void> {
  const what = 'An SNMP community';
  const read = await unit.read('SNMP ROCOMMUNITY', what);
  const write = await unit.read('SNMP RWCOMMUNITY', what);
  const traps = await unit.read('SNMP TRAPCOMMUNITY', what);
  const isDefault = (community: string | null): boolean =>
    WELL_KNOWN_COMMUNITIES.includes(community?.toLowerCase() ?? '');
  const exposed = [
    read && isDefault(read.data.community) ? read : [],
    write && isDefault(write.data.community) ? write : [],
    traps?.data.communities.some(isDefault) ? traps : [],
  ].flat();
  if (exposed.length === 0) return;
  const evidence = exposed.map(({ command }) => `${command} gives a well-known default`);
  const fix = { text: 'Set the communities that the network’s owner has chosen.', panel: REPORTING };
  unit.find('snmp-default', 'warning', 'SNMP has a default community', evidence, fix);
}

export const REPORTING_CHECKS = [destinations, gprs, communities];
