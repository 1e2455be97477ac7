import { matchLine } from '#shared/catalog/lines';
import type { Catalog } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import type { Query } from '../../kit/query';
import { alarmSources } from './alarm-sources';
import { alarms, heartbeats, relay } from './alarms';
import type { Entry } from './builders';
import { firmware } from './firmware';
import { help } from './help';
import { inputs } from './inputs';
import { inventory } from './inventory';
import { gprs, modem } from './modem';
import { networking } from './network';
import { nodeSetup } from './node-setup';
import { nodes } from './nodes';
import { packages } from './packages';
import { radio } from './radio';
import { reporting, sms, snmp } from './reporting';
import { system } from './system';
import { users } from './users';

const TOPICS = {
  Help: help,
  System: system,
  'Inputs and door': inputs,
  Alarms: alarms,
  'Alarm sources': alarmSources,
  Relay: relay,
  Heartbeats: heartbeats,
  Nodes: nodes,
  'Adding and reaching nodes': nodeSetup,
  RF: radio,
  Reporting: reporting,
  SNMP: snmp,
  SMS: sms,
  Modem: modem,
  GPRS: gprs,
  Network: networking,
  Users: users,
  Inventory: inventory,
  Firmware: firmware,
  Packages: packages,
};

export type AnyEntry = (typeof TOPICS)[keyof typeof TOPICS][number];
export type Name = AnyEntry['name'];
/** The decoded reply of a command. */
export type ReplyOf<N extends Name> = NonNullable<ReturnType<Extract<AnyEntry, { name: N }>['decode']>>;

const topics = Object.entries<readonly Entry[]>(TOPICS);
const entries = new Map(topics.flatMap(([, list]) => list.map((entry) => [entry.name, entry])));

export const axellCatalog: Catalog = {
  commands: topics.flatMap(([topic, list]) => list.map(({ decode: _decode, ...command }) => ({ ...command, topic }))),
  reports: [
    {
      name: 'SYSEVENT',
      summary: 'Something has happened on the controller, such as a login',
      fields: [{ name: 'text', label: 'Event' }],
    },
  ],
  address: '^\\s*@[\\w-]+\\s+',
  addressing: { at: '^(?=(?:GET|SET|ACT) (?!DNA))', text: '@NODE ' },
};

/** Null where there is nothing to decode, or the reply is not understood. */
export function decodeReply(line: string, lines: readonly string[]): Data | null {
  const match = matchLine(axellCatalog, line);
  if (!match || match.form.reply.length === 0) return null;
  const filled = lines.filter((text) => text.trim() !== '');
  return entries.get(match.command.name)?.decode(filled, match.args) ?? null;
}

/** The line that reads `name`: `GET OAI 1 3`, `LOGDUMP ALARM 1 4`. */
export function readLine(name: Name, args: readonly (string | number)[] = []): string {
  return [entries.get(name)?.forms[0]?.head.trimEnd(), ...args].join(' ');
}

export interface Where {
  /** A node's serial number. Absent for the device on the cable. */
  unit?: string | undefined;
  args?: readonly (string | number)[];
}

/** The read of `name`, whose reply is typed by the catalog. */
export function get<N extends Name>(name: N, { unit, args = [] }: Where = {}): Query<ReplyOf<N>> {
  // Only the name of a network interface has a letter case.
  const spelt = name === 'NIC' || name === 'NID' ? args : args.map((arg) => String(arg).toUpperCase());
  return { name, line: readLine(name, spelt), fields: entries.get(name)?.forms[0]?.reply ?? [], node: unit };
}

export const getAll = (names: readonly Name[], where?: Where): Query<unknown>[] =>
  names.map((name) => get(name, where));

export const isName = (name: string): name is Name => entries.has(name);

/** The line that reads any attribute by the name that HELP gives it, such as one of the model's own. */
export const readOwn = (attribute: string): string => `GET ${attribute}`;
