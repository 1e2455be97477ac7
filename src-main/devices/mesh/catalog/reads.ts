// The reads that several parts of the driver share.
import { query } from '.';

export const SWITCHED_ON = query('AT+CFUN?');
export const TRANSMISSION = query('AT^DSONCTX?');
export const CHANNEL = query('AT^DRPC?');
export const STORED_CHANNEL = query('AT^DRPS?');
export const FIXED_POWER = query('AT^DSONSFTP?');
export const HOPPING = query('AT^DFHC?');
export const CIPHER = query('AT^DCIAC?');
export const WHITELISTING = query('AT^DSONMWLS?');
export const ADDRESSES = query('AT^NETIFCFG?');
export const MACS = query('AT^MACCFG?');

export const ACCESS = query('AT^DACS?');
export const REACHABLE = query('AT^DIPAN=', { query: 2 });
export const MEMBERS = query('AT^DSONIPNN=', { query: 3 });
export const CONTROL_NODE = query('AT^DSONMIRPT=', { query: 2 });
export const ROUTES = query('AT^DSONRIRPT=', { query: 2 });
export const MEASUREMENTS = query('AT^DRPR=', { query: 2 });
