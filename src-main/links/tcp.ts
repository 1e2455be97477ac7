import { Socket } from 'node:net';
import type { Clock } from '#shared/clock';
import { cancelled, type Fault, fault } from '#shared/problem';
import type { Link } from './link';
import { streamLink } from './stream';
import { type Address, describeAddress } from './target';

const CONNECT_MS = 10_000;
/** Node then probes ten times, a second apart: an idle peer that died is noticed in 15 s. */
const KEEPALIVE_AFTER_MS = 5000;

export async function openTcp(address: Address, clock: Clock, signal: AbortSignal): Promise<Link> {
  return streamLink(await connectSocket(address, clock, signal), describeAddress(address));
}

export function connectSocket(address: Address, clock: Clock, signal: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) return reject(cancelled());
    const socket = new Socket();
    const settle = (failure?: Fault): void => {
      stopTimer();
      signal.removeEventListener('abort', abort);
      if (failure) {
        socket.destroy();
        reject(failure);
      } else resolve(socket.setNoDelay(true).setKeepAlive(true, KEEPALIVE_AFTER_MS));
    };
    const abort = (): void => settle(cancelled());
    const failed = (error: NodeJS.ErrnoException): void => settle(connectFault(address, error.code ?? error.message));
    const stopTimer = clock.after(CONNECT_MS, () => settle(connectFault(address, 'ETIMEDOUT')));
    signal.addEventListener('abort', abort);
    socket.once('error', failed).connect(address.port, address.host, () => {
      socket.off('error', failed);
      settle();
    });
  });
}

function connectFault(address: Address, code: string): Fault {
  const name = describeAddress(address);
  switch (code) {
    case 'ECONNREFUSED':
      return fault(
        'unreachable',
        `${name} refused the connection.`,
        'Check the port number, that the service is switched on, and that nobody else is connected to it.',
      );
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return fault('unreachable', `No host is named ${address.host}.`, 'Check the spelling, or use its IP address.');
    default:
      return fault(
        'unreachable',
        code === 'ETIMEDOUT' ? `${name} does not answer.` : `${name} cannot be reached (${code}).`,
        "Check the network cable, the address, and that this laptop has an address on the device's subnet.",
      );
  }
}
