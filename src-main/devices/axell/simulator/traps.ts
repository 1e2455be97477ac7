import { createSocket } from 'node:dgram';
import type { Destination } from './settings';

/** We have no MIB of Axell's, so these lie under the number that RFC 5612 keeps for examples: 1.3.6.1.4.1.32473. */
const EXAMPLE = '2b0601040181fd59';
const UPTIME = '2b06010201010300';
const TRAP_OID = '2b060106030101040100';

function element(tag: number, ...contents: Buffer[]): Buffer {
  const content = Buffer.concat(contents);
  return Buffer.concat([Buffer.of(tag, 0x82, content.length >> 8, content.length & 0xff), content]);
}

const small = (value: number, tag = 0x02): Buffer => Buffer.of(tag, 1, value);
const text = (value: string): Buffer => element(0x04, Buffer.from(value));
const oid = (hex: string): Buffer => element(0x06, Buffer.from(hex, 'hex'));
const pair = (name: string, value: Buffer): Buffer => element(0x30, oid(name), value);

/** A real v2c trap (RFC 3416), but only ever to this laptop's loopback address. */
export function sendTrap({ address, port, community }: Destination, message: string): void {
  if (address !== '127.0.0.1') return;
  const values = [
    pair(UPTIME, small(0, 0x43)),
    pair(TRAP_OID, oid(`${EXAMPLE}0001`)),
    pair(`${EXAMPLE}01`, text(message)),
  ];
  const pdu = element(0xa7, small(1), small(0), small(0), element(0x30, ...values));
  const socket = createSocket('udp4').on('error', () => {});
  socket.bind(0, address, () =>
    socket.send(element(0x30, small(1), text(community), pdu), Number(port), address, () => socket.close()),
  );
}
