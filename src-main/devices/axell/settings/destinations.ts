import type { TextType, Values } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import type { SettingValues } from '#shared/model/settings';
import { bit, linesOfChanged, orDash, paramOf, type Spec, type Topic } from './spec';

const NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8];
const UNUSED = '-:-';
const METHODS: Record<string, string> = { DTC: 'data call', SMS: 'SMS', GPRS: 'GPRS', TCP: 'TCP', SNMP: 'SNMP' };
const oneWord = (maxLength: number): TextType =>
  text({ maxLength, pattern: '(?!-$)[!#-~]+', expects: `one word of up to ${maxLength} characters` });

function routeOf({ route = UNUSED }: Values = {}): { byModem: boolean; byIp: boolean } {
  const [device, method = ''] = route.split(':');
  return { byModem: route !== UNUSED && device !== 'ETH', byIp: ['GPRS', 'TCP', 'SNMP'].includes(method) };
}

function routeInWords(route: string): string {
  const [device, method = ''] = route.split(':');
  return route === UNUSED ? 'Not used' : `${device === 'ETH' ? 'Ethernet' : device}, ${METHODS[method] ?? method}`;
}

function specOf(number: number, routes: string[]): Spec {
  const at = number - 1;
  const labels = Object.fromEntries([UNUSED, ...routes].map((route) => [route, routeInWords(route)]));
  return {
    id: `destination ${number}`,
    screen: 'reporting',
    group: 'Destinations',
    row: true,
    label: `Destination ${number}`,
    restore: 'always',
    params: [
      paramOf('CDE', 'enabled'),
      param('route', 'Device and method', choice(labels)),
      param('address', 'Address', oneWord(30), { optional: true }),
      paramOf('RPO', 'port', { optional: true }),
      param('community', 'Community', oneWord(64), { optional: true, secret: true }),
    ],
    async read(ask) {
      const route = (await ask.data('DEV')).routes[at];
      const community = (await ask.ifFitted('SNMP TRAPCOMMUNITY'))?.communities[at];
      return {
        enabled: bit((await ask.data('CDE')).enabled[at] ?? false),
        route: `${route?.device ?? '-'}:${route?.method ?? '-'}`,
        address: (await ask.data('RAD')).addresses[at] ?? '',
        port: String((await ask.data('RPO')).ports[at] ?? ''),
        ...(community && { community }),
      };
    },
    lines(values, before) {
      const { enabled, route, address, port, community } = values;
      const switched = linesOfChanged(values, before, [[['enabled'], `SET CDE ${number} ${enabled}`]]);
      const setUp = linesOfChanged(values, before, [
        [['route'], `SET DEV ${number} ${route}`],
        [['address'], number === 1 && !address ? 'SET ASC' : `SET RAD ${number} ${orDash(address)}`],
        [['port'], `SET RPO ${number} ${orDash(port)}`],
        [['community'], `SET SNMP TRAPCOMMUNITY ${number} ${orDash(community)}`],
      ]);
      // No alarm leaves for a destination that is half set up.
      return enabled === '1' ? [...setUp, ...switched] : [...switched, ...setUp];
    },
    // The others let go of the modem before the first changes, so that 7.1 holds after every line.
    rank: (values) => (number > 1 && !routeOf(values).byModem ? -1 : 0),
  };
}

export const destinations: Topic = async (ask) => {
  const routes = (await ask.ifFitted('CSL'))?.routes ?? [];
  return NUMBERS.map((number) => specOf(number, routes));
};

/** 7.1 */
function conflictOf(number: number, own: Values, first: Values | undefined): string | undefined {
  const { byModem, byIp } = routeOf(own);
  const head = routeOf(first);
  if (number > 1 && byModem) {
    if (byIp) return 'GPRS, and SNMP through the modem, can only be destination 1.';
    if (first && !head.byModem) return 'The modem starts only if destination 1 uses it too.';
    if (head.byIp) return 'While destination 1 uses GPRS, the modem can neither send SMS nor make data calls.';
  }
  if (own.enabled !== '1' || !own.address || own.route === UNUSED) return undefined;
  if (byIp) return own.port ? undefined : 'A destination on an IP network needs a port.';
  return /^\+?\d+$/.test(own.address) ? undefined : 'SMS and data calls need a phone number as their address.';
}

export function destinationConflicts(values: SettingValues): [id: string, why: string | undefined][] {
  return NUMBERS.map((number) => {
    const id = `destination ${number}`;
    return [id, values[id] && conflictOf(number, values[id], values['destination 1'])];
  });
}
