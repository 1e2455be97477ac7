// net-snmp reads a packet that is cut short as one with fewer values, and answers v3 probes. This goes before it.

export const PDU = { v1Trap: 0xa4, inform: 0xa6, v2Trap: 0xa7, response: 0xa2 };
const [INTEGER, OCTETS, OID, SEQUENCE] = [0x02, 0x04, 0x06, 0x30];

interface Element {
  tag: number;
  at: number;
  start: number;
  end: number;
}

/** The BER elements that fill `start` to `end` exactly. None if they do not. */
function elementsIn(packet: Buffer, { start, end }: Pick<Element, 'start' | 'end'>): Element[] | undefined {
  const elements: Element[] = [];
  for (let at = start; at < end; ) {
    const [tag = 0, first = 0x80] = packet.subarray(at, Math.min(at + 2, end));
    const lengthBytes = first > 0x80 ? first - 0x80 : 0;
    const content = at + 2 + lengthBytes;
    if (first === 0x80 || lengthBytes > 4 || content > end) return undefined;
    const next = content + (lengthBytes > 0 ? packet.readUIntBE(at + 2, lengthBytes) : first);
    if (next > end) return undefined;
    elements.push({ tag, at, start: content, end: next });
    at = next;
  }
  return elements;
}

/** Which PDU a whole v1 or v2c notification holds, where its tag is, and how many values it has. */
export function envelopeOf(packet: Buffer): { tag: number; at: number; values: number } | undefined {
  const inside = (element: Element | undefined, tag: number): Element[] | undefined =>
    element?.tag === tag ? elementsIn(packet, element) : undefined;
  const [message, ...extra] = elementsIn(packet, { start: 0, end: packet.length }) ?? [];
  const [version, community, pdu, ...more] = inside(message, SEQUENCE) ?? [];
  if (version?.tag !== INTEGER || community?.tag !== OCTETS || !pdu || extra.length + more.length > 0) return undefined;
  const allowed = [[PDU.v1Trap], [PDU.v2Trap, PDU.inform]][packet[version.start] ?? -1];
  if (version.end - version.start !== 1 || !allowed?.includes(pdu.tag)) return undefined;
  const fields = elementsIn(packet, pdu);
  const values = fields?.length === (pdu.tag === PDU.v1Trap ? 6 : 4) ? inside(fields.at(-1), SEQUENCE) : undefined;
  const isPair = (value: Element): boolean => {
    const pair = inside(value, SEQUENCE);
    return pair?.length === 2 && pair[0]?.tag === OID;
  };
  return values?.every(isPair) ? { tag: pdu.tag, at: pdu.at, values: values.length } : undefined;
}
