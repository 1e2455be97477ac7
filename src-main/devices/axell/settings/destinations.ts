import type { Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import type { SettingValues } from '#shared/model/settings';
import type { Reader } from '../../kit/reader';
import type { SettingEntry } from '../../kit/settings';
import { get } from '../catalog';
import { paramOf, set } from '../catalog/writes';
import { ifChanged, ifFitted, ifUnderstood, type Topic } from './entries';
import { needed } from './lists';

const NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8];
const FIRST = 'destination 1';
const UNUSED = '-:-';
const METHODS: Record<string, string> = { DTC: 'data call', SMS: 'SMS', GPRS: 'GPRS', TCP: 'TCP', SNMP: 'SNMP' };

function routeOf({ route = UNUSED }: Values = {}): Record<'used' | 'byModem' | 'byIp' | 'bySms', boolean> {
  const [device, method = ''] = route.split(':');
  const used = route !== UNUSED;
  const byIp = ['GPRS', 'TCP', 'SNMP'].includes(method);
  return { used, byModem: used && device !== 'ETH', byIp, bySms: method === 'SMS' };
}

function routeInWords(route: string): string {
  const [device, method = ''] = route.split(':');
  return route === UNUSED ? 'Not used' : `${device === 'ETH' ? 'Ethernet' : device}, ${METHODS[method] ?? method}`;
}

const isAlone = (group: SettingValues): boolean =>
  NUMBERS.slice(1).every((n) => !routeOf(group[`destination ${n}`]).used);

/** Alone, destination 1 goes by ASC and PPO, or for SMS by the number of ADD that MAD picks (7.17, 7.19, 15.1.1). */
function homesOf(first: Values, alone: boolean): { address: 'RAD' | 'ASC' | 'ADD'; port: 'RPO' | 'PPO' } {
  if (!alone) return { address: 'RAD', port: 'RPO' };
  return { address: routeOf(first).bySms ? 'ADD' : 'ASC', port: 'PPO' };
}

/** Besides its address and port, what each of their homes holds: a change of destinations can move them. */
async function readFirst(reader: Reader, route: string, alone: boolean): Promise<Values> {
  const homes = homesOf({ route }, alone);
  for (const name of Object.values(homes)) await reader.read(get(name));
  const slot = (await ifUnderstood(reader, get('MAD')))?.slot;
  if (homes.address === 'ADD') needed(get('MAD'), slot);
  const held = {
    RAD: (await ifUnderstood(reader, get('RAD')))?.addresses[0] ?? '',
    ASC: (await ifUnderstood(reader, get('ASC')))?.address ?? '',
    ADD: (await ifUnderstood(reader, get('ADD')))?.numbers[(slot ?? 1) - 1] ?? '',
    RPO: String((await ifUnderstood(reader, get('RPO')))?.ports[0] ?? ''),
    PPO: String((await ifUnderstood(reader, get('PPO')))?.port ?? ''),
  };
  return { ...held, slot: String(slot ?? 1), address: held[homes.address], port: held[homes.port] };
}

/** The slot that MAD picks, and its number if that is being written as a setting of its own. */
function mainNumber(group: SettingValues, first: Values): { slot: string | undefined; number: string | undefined } {
  const slot = group.MAD?.slot ?? first.slot;
  return { slot, number: group[`ADD ${slot}`]?.number };
}

/** Puts the first destination's address and port where they count. */
function housing(first: Values, before: Values | undefined, group: SettingValues, alone: boolean): string[] {
  const homes = homesOf(first, alone);
  const { address, port } = first;
  const { slot, number = first.ADD } = mainNumber(group, first);
  const isDue = (name: keyof typeof homes): boolean =>
    first[name] !== before?.[name] || first[name] !== (homes[name] === 'ADD' ? number : first[homes[name]]);
  const addressLine = (): string => {
    if (homes.address === 'ADD') return set('ADD', { slot, number: address || '-' });
    return alone || !address ? set('ASC', { address }) : set('RAD', { destination: 1, address });
  };
  const portLine = (): string =>
    alone && port ? set('PPO', { port }) : set('RPO', { destination: 1, port: port || '-' });
  return [...(isDue('address') ? [addressLine()] : []), ...(isDue('port') ? [portLine()] : [])];
}

/** Changes another destination's route. Where that ends or starts the first one's being alone, its address moves along. */
function rerouting(destination: number, values: Values, group: SettingValues): string[] {
  const line = set('DEV', { destination, route: values.route });
  const first = group[FIRST];
  const alone = isAlone({ ...group, [`destination ${destination}`]: values });
  if (destination === 1 || !first || alone === isAlone(group)) return [line];
  const { slot, number } = mainNumber(group, first);
  if (!routeOf(first).bySms || number === undefined) return [...housing(first, first, group, alone), line];
  // The SMS numbers are being written too, and have the last word on ADD.
  if (alone) return [line];
  const putBack = number === first.address ? [] : [set('ADD', { slot, number: number || '-' })];
  return [...housing(first, first, group, alone), line, ...putBack];
}

function entryOf(destination: number, routes: string[]): SettingEntry {
  const at = destination - 1;
  const labels = Object.fromEntries([UNUSED, ...routes].map((route) => [route, routeInWords(route)]));
  return {
    id: `destination ${destination}`,
    screen: 'reporting',
    group: 'Destinations',
    row: true,
    label: `Destination ${destination}`,
    restore: 'always',
    params: [
      paramOf('SET CDE', 'enabled'),
      param('route', 'Device and method', choice(labels)),
      paramOf('SET ASC', 'address'),
      paramOf('SET PPO', 'port', { optional: true }),
      paramOf('SET SNMP ROCOMMUNITY', 'community', { optional: true }),
    ],
    async read(reader) {
      const all = (await reader.read(get('DEV'))).routes.map((one) => {
        const { device, method } = needed(get('DEV'), one);
        return `${device ?? '-'}:${method ?? '-'}`;
      });
      const route = all[at] ?? UNUSED;
      // The manual's own example lists only seven.
      const { [at]: enabled = false } = (await reader.read(get('CDE'))).enabled;
      const community = (await ifUnderstood(reader, get('SNMP TRAPCOMMUNITY')))?.communities[at];
      const own = { enabled: String(Number(needed(get('CDE'), enabled))), route, ...(community && { community }) };
      const alone = all.slice(1).every((other) => other === UNUSED);
      if (destination === 1) return { ...own, ...(await readFirst(reader, route, alone)) };
      const address = (await reader.read(get('RAD'))).addresses[at] ?? '';
      return { ...own, address, port: String((await reader.read(get('RPO'))).ports[at] ?? '') };
    },
    lines(values, before, group) {
      const { enabled, address, port, community } = values;
      const changed = ifChanged(values, before);
      const switched = changed(['enabled'], () => set('CDE', { destination, enabled }));
      const setUp = [
        ...(values.route === before?.route ? [] : rerouting(destination, values, group)),
        ...(destination === 1
          ? housing(values, before, group, isAlone(group))
          : [
              ...changed(['address'], () => set('RAD', { destination, address: address || '-' })),
              ...changed(['port'], () => set('RPO', { destination, port: port || '-' })),
            ]),
        ...changed(['community'], () => set('SNMP TRAPCOMMUNITY', { destination, community: community || '-' })),
      ];
      // No alarm leaves for a destination that is half set up.
      return enabled === '1' ? [...setUp, ...switched] : [...switched, ...setUp];
    },
    rank(values, before) {
      // The others let go of the modem before the first changes, so that 7.1 holds after every line.
      if (destination > 1 && routeOf(before).byModem && !routeOf(values).byModem) return -1;
      // New ways out are opened before old ones are closed. The others' modem needs the first one's route, though.
      const closes = values.enabled !== '1' || !routeOf(values).used;
      return closes && (destination > 1 || !routeOf(values).byModem) ? 1 : 0;
    },
  };
}

export const destinations: Topic = async (reader) => {
  const routes = (await ifFitted(reader, get('CSL')))?.routes ?? [];
  return NUMBERS.map((number) => entryOf(number, routes));
};

/** Older backups hold RAD's address for a lone SMS destination. It must not overwrite the number that counted. */
export function withMainNumber(saved: SettingValues): SettingValues {
  const first = saved[FIRST];
  if (!first || !routeOf(first).bySms || !isAlone(saved)) return saved;
  const { number = first.address ?? '' } = mainNumber(saved, first);
  return { ...saved, [FIRST]: { ...first, address: number } };
}

/** 7.1 */
export function destinationConflict(id: string, own: Values, { [FIRST]: first }: SettingValues): string | undefined {
  if (!id.startsWith('destination ')) return undefined;
  const { used, byModem, byIp } = routeOf(own);
  const head = routeOf(first);
  if (id !== FIRST && byModem) {
    if (byIp) return 'GPRS, and SNMP through the modem, can only be destination 1.';
    if (first && !head.byModem) return 'The modem starts only if destination 1 uses it too.';
    if (head.byIp) return 'While destination 1 uses GPRS, the modem can neither send SMS nor make data calls.';
  }
  if (own.enabled !== '1' || !own.address || !used) return undefined;
  if (byIp) return own.port ? undefined : 'A destination on an IP network needs a port.';
  return /^\+?\d+$/.test(own.address) ? undefined : 'SMS and data calls need a phone number as their address.';
}
