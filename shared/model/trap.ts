export const TRAP_PORT = 162;
/** Where a device that sends traps shows the receiver. */
export const TRAPS_PANEL = 'alarms/traps';
/** The action that undoes what a trap test has left on a device. */
export const PUT_BACK = 'putBackTrapTest';

/** One SNMP trap or inform. Its community is a password, and is not kept. */
export interface Trap {
  /** The sender's address. */
  from: string;
  /** What happened. For a v1 trap, as RFC 3584 translates it. */
  oid: string;
  values: { oid: string; value: string | number | null }[];
  kind: 'v1 trap' | 'v2c trap' | 'inform';
  /** How long the sender's agent has been running. */
  uptimeS: number;
  /** On the laptop's clock. */
  at: number;
}

export interface TrapReceiverStatus {
  /** Null while it does not listen. */
  address: { host: string; port: number } | null;
  received: number;
  /** Packets that were no v1 or v2c trap or inform. */
  malformed: number;
}

/** The generic traps of RFC 3418 and RFC 2863. All others need their maker's MIB. */
const STANDARD = ['Cold start', 'Warm start', 'Link down', 'Link up', 'Authentication failure', 'EGP neighbour loss'];

export const genericTrapOid = (generic: number): string => `1.3.6.1.6.3.1.1.5.${generic + 1}`;

export function trapName({ oid }: Trap): string | undefined {
  return STANDARD.find((_, generic) => genericTrapOid(generic) === oid);
}
