// Pointing one destination at the laptop, and putting it back (7.1, 14.1).
import { randomBytes } from 'node:crypto';
import { Fault, fault, isRefusal } from '#shared/problem';
import type { TrapTestChange as Change, TrapTest } from '../../../records/trap-tests';
import type { Wire } from '../../../session/wire';
import { ask, required } from '../../kit/query';
import { get } from '../catalog';
import { set } from '../catalog/writes';
import { needed } from '../settings/lists';

const NONE = '-';
const UNUSED = '-:-';
const ROUTE = 'ETH:SNMP';
/** The first is the site's main way out, and the modem's only place. */
const BORROWABLE = [2, 3, 4, 5, 6, 7, 8];

/** Each attribute's eight values, as SET takes them. */
type Destinations = (attribute: Change['attribute'], destination: number) => string;

export interface Loan extends Pick<TrapTest, 'destination' | 'changes'> {
  /** What its traps will carry. */
  community: string;
  /** What it costs, in sentences. */
  consequences: string[];
}

async function readDestinations(wire: Wire): Promise<Destinations> {
  const routes = required(await ask(wire, get('DEV'))).routes.map((route) => needed(get('DEV'), route));
  const columns = {
    DEV: routes.map(({ device, method }) => `${device ?? NONE}:${method ?? NONE}`),
    CDE: required(await ask(wire, get('CDE'))).enabled.map((on) => Number(needed(get('CDE'), on))),
    RAD: required(await ask(wire, get('RAD'))).addresses,
    RPO: required(await ask(wire, get('RPO'))).ports,
    'SNMP TRAPCOMMUNITY': required(await ask(wire, get('SNMP TRAPCOMMUNITY'))).communities,
  };
  // The manual's own examples list only seven.
  const unlisted: Partial<Record<Change['attribute'], string>> = { DEV: UNUSED, CDE: '0' };
  return (attribute, destination) => String(columns[attribute][destination - 1] ?? unlisted[attribute] ?? NONE);
}

function lineOf({ attribute, destination }: Pick<Change, 'attribute' | 'destination'>, value: string): string {
  switch (attribute) {
    case 'CDE':
      return set('CDE', { destination, enabled: value });
    case 'DEV':
      return set('DEV', { destination, route: value });
    case 'RAD':
      return set('RAD', { destination, address: value });
    case 'RPO':
      return set('RPO', { destination, port: value });
    case 'SNMP TRAPCOMMUNITY':
      return set('SNMP TRAPCOMMUNITY', { destination, community: value });
  }
}

/** With a second destination, SMS go to the first's RAD and no longer to the number that MAD picks (15.1.1). */
async function mainNumber(wire: Wire): Promise<string> {
  const slot = needed(get('MAD'), required(await ask(wire, get('MAD'))).slot);
  return required(await ask(wire, get('ADD'))).numbers[slot - 1] ?? NONE;
}

/** Reads only. It takes a free destination, then one that is switched off, then the last. */
export async function planLoan(wire: Wire, host: string, port: number): Promise<Loan> {
  if (!required(await ask(wire, get('CSL'))).routes.includes(ROUTE))
    throw fault('unavailable', 'This controller cannot send traps over Ethernet.', 'Ask the SNMP manager instead.');
  const now = await readDestinations(wire);
  const isFree = (number: number): boolean => now('DEV', number) === UNUSED;
  const destination = BORROWABLE.find(isFree) ?? BORROWABLE.findLast((number) => now('CDE', number) === '0') ?? 8;
  const alone = BORROWABLE.every(isFree) && !isFree(1);
  const change = (attribute: Change['attribute'], during: string, number = destination): Change[] =>
    now(attribute, number) === during
      ? []
      : [{ attribute, destination: number, before: now(attribute, number), during }];
  const own = now('SNMP TRAPCOMMUNITY', destination);
  const changes: Change[] = [
    ...(alone && now('DEV', 1).endsWith(':SMS') ? change('RAD', await mainNumber(wire), 1) : []),
    { attribute: 'CDE', destination, before: now('CDE', destination), during: '1' },
    ...change('DEV', ROUTE),
    ...change('RAD', host),
    ...change('RPO', String(port)),
    ...(own === NONE ? [{ attribute: 'SNMP TRAPCOMMUNITY' as const, destination, before: NONE }] : []),
  ];
  const state = isFree(destination)
    ? 'is free'
    : now('CDE', destination) === '0'
      ? 'is switched off'
      : `is IN USE, as all are: ${now('RAD', destination)} gets no alarm meanwhile`;
  const consequences = [
    `Destination ${destination} ${state}. It is pointed at ${host}, port ${port}, for up to a minute, and then put back.`,
    ...(alone ? ['Meanwhile the secondary address is not used.'] : []),
    'A heartbeat goes to every destination.',
  ];
  return { destination, changes, community: own === NONE ? randomBytes(6).toString('hex') : own, consequences };
}

/** No alarm leaves for a destination that is half set up: it is off while the rest is written. */
function linesFor(changes: readonly Change[], now: Destinations, wanted: (change: Change) => string): string[] {
  const differs = (change: Change): boolean => now(change.attribute, change.destination) !== wanted(change);
  const rest = changes.filter((change) => change.attribute !== 'CDE' && differs(change));
  const switches = changes.filter(({ attribute }) => attribute === 'CDE');
  return [
    ...switches.filter(({ destination }) => now('CDE', destination) === '1').map((each) => lineOf(each, '0')),
    ...rest.map((change) => lineOf(change, wanted(change))),
    ...switches.filter((each) => wanted(each) === '1').map((each) => lineOf(each, '1')),
  ];
}

/** The person may have taken long to agree, and what is stored must be what the controller holds now. */
export async function requireUnchanged(wire: Wire, { changes }: Loan): Promise<void> {
  const now = await readDestinations(wire);
  if (changes.some(({ attribute, destination, before }) => now(attribute, destination) !== before))
    throw fault('changed', 'The destinations have changed meanwhile, so nothing was written.', 'Try again.');
}

export async function borrow(wire: Wire, { destination, changes, community }: Loan): Promise<void> {
  const wanted = ({ during = community }: Change): string => during;
  for (const line of linesFor(changes, await readDestinations(wire), wanted)) await wire.ask(line);
  const now = await readDestinations(wire);
  const untaken = changes.find((change) => now(change.attribute, change.destination) !== wanted(change));
  if (untaken)
    throw fault(
      'not-taken',
      `The controller accepted ${untaken.attribute} of destination ${destination}, but did not take it.`,
    );
}

type Return = { kind: 'back' } | { kind: 'reused' } | { kind: 'harmless'; left: string };

/** Throws while the destination could still lose an alarm, or send one to the laptop. */
export async function putBack(wire: Wire, { destination, changes }: TrapTest): Promise<Return> {
  const found = await readDestinations(wire);
  const isForeign = ({ attribute, destination: number, before, during }: Change): boolean =>
    during !== undefined && ![before, during].includes(found(attribute, number));
  if (changes.some((change) => change.destination === destination && change.attribute !== 'CDE' && isForeign(change)))
    return { kind: 'reused' };

  const ours = changes.filter((change) => change.attribute === 'CDE' || !isForeign(change)).toReversed();
  const leftIn = (now: Destinations): Change[] =>
    ours.filter(({ attribute, destination: number, before }) => now(attribute, number) !== before);
  if (leftIn(found).length === 0) return { kind: 'back' };
  for (const line of linesFor(ours, found, ({ before }) => before)) {
    // The manual does not say how a place is emptied, so a refusal is judged by what reads back.
    const { error } = await wire.send(line);
    if (error && !isRefusal(error)) throw new Fault(error);
  }
  const now = await readDestinations(wire);
  const stuck = leftIn(now);
  if (stuck.length === 0) return { kind: 'back' };
  const left = stuck.map(({ attribute, destination: number }) => `${attribute} ${number}`).join(', ');
  if (stuck.every(({ attribute, before }) => before === NONE && attribute !== 'DEV')) return { kind: 'harmless', left };
  const message = `Destination ${destination} has not been put back: ${left} did not take the old value.`;
  throw fault('not-taken', message, 'Try again, or mend it under Settings, Reporting.');
}
