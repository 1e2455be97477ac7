import { isUtf8 } from 'node:buffer';
import { EventEmitter } from 'node:events';
import type { Pdu, Varbind } from 'net-snmp';
import { genericTrapOid, type Trap } from '#shared/model/trap';
import { envelopeOf, PDU } from './envelope';

const UPTIME = '1.3.6.1.2.1.1.3.0';
const TRAP_OID = '1.3.6.1.6.3.1.1.4.1.0';
const ENTERPRISE_SPECIFIC = 6;
const OBJECT_ID = 0x06;
const COUNTER_64 = 0x46;

export interface Notification {
  trap: Omit<Trap, 'from' | 'at'>;
  community: string;
  /** What an inform is to be answered with. */
  acknowledgement?: Buffer;
}

/** The library splits the first number by 40 throughout, but under the root 2 it counts on from 80 (X.690, 8.19.4). */
function mended(oid: string): string {
  return oid.replace(/^(\d+)\.(\d+)/, (both, root, arc) => (root > 2 ? `2.${(root - 2) * 40 + Number(arc)}` : both));
}

/** Text as text, other bytes in hex, and a counter that a number cannot hold as its digits. */
function plainValue({ type, value }: Varbind): string | number | null {
  if (type === OBJECT_ID && typeof value === 'string') return mended(value);
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (!Buffer.isBuffer(value)) return value === null || value === undefined ? null : String(value);
  if (type === COUNTER_64) {
    const count = BigInt(`0x0${value.toString('hex')}`);
    return count <= Number.MAX_SAFE_INTEGER ? Number(count) : String(count);
  }
  const text = value.toString().replace(/(?<=[^\0])\0$/, '');
  return isUtf8(value) && !/[^\P{Cc}\t\r\n]/u.test(text) ? text : value.toString('hex').replace(/..(?!$)/g, '$& ');
}

function trapOf(pdu: Pdu, tag: number): Notification['trap'] | undefined {
  const values = pdu.varbinds.map((varbind) => ({ oid: mended(varbind.oid), value: plainValue(varbind) }));
  if (tag === PDU.v1Trap) {
    const { enterprise, generic = -1, specific, upTime = 0 } = pdu;
    if (!enterprise || generic < 0 || generic > ENTERPRISE_SPECIFIC) return undefined;
    // RFC 3584, 3.1.
    const oid = generic === ENTERPRISE_SPECIFIC ? `${mended(enterprise)}.0.${specific}` : genericTrapOid(generic);
    return { oid, values, kind: 'v1 trap', uptimeS: upTime / 100 };
  }
  const [ticks, oid] = [UPTIME, TRAP_OID].map((name) => values.find((each) => each.oid === name)?.value);
  if (typeof ticks !== 'number' || typeof oid !== 'string' || !/^\d+(\.\d+)+$/.test(oid)) return undefined;
  const own = values.filter((each) => each.oid !== UPTIME && each.oid !== TRAP_OID);
  return { oid, values: own, kind: tag === PDU.inform ? 'inform' : 'v2c trap', uptimeS: ticks / 100 };
}

function withTag(packet: Buffer, at: number, tag: number): Buffer {
  return Buffer.from(packet).fill(tag, at, at + 1);
}

/** Reads one packet with net-snmp, which is given no socket of its own. Undefined for anything but a notification. */
export async function notificationDecoder(): Promise<(packet: Buffer) => Notification | undefined> {
  const { default: snmp } = await import('net-snmp');
  const feed = Object.assign(new EventEmitter(), { bind: () => {} });
  const decoded: Pdu[] = [];
  snmp.createReceiver(
    { disableAuthorization: true, includeAuthentication: true, dgramModule: { createSocket: () => feed } },
    (_error, notification) => notification && decoded.push(notification.pdu),
  );
  return (packet) => {
    const envelope = envelopeOf(packet);
    if (!envelope) return undefined;
    const { tag, at } = envelope;
    // An inform is a trap under another tag, and so is its answer (RFC 3416, 4.2.7). The library would spell that anew.
    feed.emit('message', tag === PDU.inform ? withTag(packet, at, PDU.v2Trap) : packet, {});
    const pdu = decoded.pop();
    const trap = pdu?.varbinds.length === envelope.values ? trapOf(pdu, tag) : undefined;
    const acknowledgement = tag === PDU.inform ? withTag(packet, at, PDU.response) : undefined;
    return trap && { trap, community: pdu?.community ?? '', acknowledgement };
  };
}
