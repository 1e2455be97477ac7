import { alarms } from './commands/alarms';
import { bus } from './commands/bus';
import { heartbeats } from './commands/heartbeats';
import { help } from './commands/help';
import { inputs } from './commands/inputs';
import { inventory } from './commands/inventory';
import { nodes } from './commands/nodes';
import { rf } from './commands/rf';
import { users } from './commands/users';
import type { Chapter } from './grammar';

export const CHAPTERS: readonly Chapter[] = [help, inputs, alarms, heartbeats, inventory, users, nodes, bus, rf];
