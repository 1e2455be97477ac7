import { alarms } from './commands/alarms';
import { bus } from './commands/bus';
import { directAccess } from './commands/direct-access';
import { gprs } from './commands/gprs';
import { heartbeats } from './commands/heartbeats';
import { help } from './commands/help';
import { inputs } from './commands/inputs';
import { inventory } from './commands/inventory';
import { modem } from './commands/modem';
import { network } from './commands/network';
import { nodes } from './commands/nodes';
import { reporting } from './commands/reporting';
import { rf } from './commands/rf';
import { snmpMenu } from './commands/snmp-menu';
import { users } from './commands/users';
import { firmware } from './firmware';
import type { Chapter } from './grammar';

export const CHAPTERS: readonly Chapter[] = [
  help,
  inputs,
  alarms,
  reporting,
  modem,
  heartbeats,
  inventory,
  users,
  nodes,
  bus,
  directAccess,
  network,
  gprs,
  snmpMenu,
  rf,
  firmware,
];
