// Cells and consequences that several topics share.
import { ipv4 } from '#shared/catalog/values';
import { example, flag, quoted, shaped, whole, word } from './cells';

export const ADDRESS = '\\d{1,2}|\\w{4}|\\w\\w-\\w\\w-\\w{4}';

export const inError = flag('State', 'OK', 'In error');
export const enabled = flag('Enabled', 'Off', 'On');
export const itemNumber = example('1', whole('Number', { min: 1 }));
export const port = whole('Port', { min: 1, max: 65535 });
export const destination = whole('Destination', { min: 1, max: 8 });
export const bus = whole('Bus', { min: 0, max: 1 });

export const serial = word('Serial number', {
  pattern: '[0-9A-NP-Za-np-z]{4}',
  expects: 'four letters or digits, with no letter O',
});

export const nodeAddress = word('Node', { pattern: ADDRESS, expects: "a node's number, serial number or ID" });

export const host = word('Host', { pattern: '\\w[\\w.-]*', expects: 'an IP address or a host name' });

export const repeaterId = (label: string): ReturnType<typeof word> =>
  shaped(label, { pattern: '\\w\\w-\\w\\w-\\w{4}', expects: 'ten characters such as 01-01-0334' });

export const ipAddress = (label: string): ReturnType<typeof word> =>
  shaped(label, { pattern: ipv4.pattern ?? '', expects: ipv4.expects });

export const versions = { system: quoted('System'), common: quoted('Common'), target: quoted('Target') };

/** The entries to dump. One dump gives at most 100. */
export const logRange = {
  first: example('1', whole('First entry', { min: 1 })),
  last: example('3', whole('Last entry', { min: 1 })),
};

/** The manual promises unbroken RF only for REBOOT (9.25), so no other restart does. */
export function restart(before = '', after = ''): { consequence: string; restarts: true } {
  const cost = 'The controller restarts: this login ends, and alarms go unwatched for about 45 seconds.';
  return { consequence: [before, cost, after].join(' ').trim(), restarts: true };
}

/** For `Caution.when`. */
export const ZERO = '[+-]?0+';
export const NOTHING = '-?';

export const CUTS_NETWORK = 'A connection over the network, ours or the element manager’s, may be cut.';

/** For work on flash memory or across the fibre, of which the manual gives no duration. */
export const SLOW_MS = 60_000;
