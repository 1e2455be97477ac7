import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIP } from 'node:net';
import type { Clock } from '#shared/clock';
import type { Trap } from '#shared/model/trap';
import { badInput, fault } from '#shared/problem';
import { notificationDecoder } from './decode';

/** Past this, an inform goes unanswered, and its sender repeats it. */
const MAX_UNSENT_ANSWERS = 64;
/** Holds a burst of alarms from a whole system while the program is busy. */
const RECEIVE_BUFFER_BYTES = 1024 * 1024;

const NEXT_STEPS: Record<string, string> = {
  EACCES: 'Ports below 1024 need an administrator here. Choose a higher one, such as 1162.',
  EADDRINUSE: 'Another program listens there. Stop it, or choose another port.',
  EADDRNOTAVAIL: 'That is not an address of this laptop. Choose one that is.',
};

export interface TrapListener {
  readonly port: number;
  /** Lets the last answers leave first. */
  close(): Promise<void>;
}

export interface TrapListening {
  host: string;
  port: number;
  clock: Clock;
  onTrap(trap: Trap, community: string): void;
  onMalformed?(): void;
}

/** Takes v1 and v2c traps and informs of any community, on that one address. It keeps none of them. */
export async function listenForTraps({ host, port, clock, onTrap, onMalformed }: TrapListening): Promise<TrapListener> {
  const address = host === 'localhost' ? '127.0.0.1' : host;
  if (!isIP(address))
    throw badInput(`"${host}" is not an IP address.`, 'Give the address of one of this laptop’s ports.');
  const decode = await notificationDecoder();
  const socket = createSocket(isIP(address) === 6 ? 'udp6' : 'udp4');
  await once(socket.bind(port, address), 'listening').catch(({ code = '' }: NodeJS.ErrnoException) => {
    socket.close();
    throw fault('cannot-listen', `Craftport cannot listen on ${host}, port ${port} (${code}).`, NEXT_STEPS[code]);
  });
  try {
    socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
  } catch {
    // The system's own size will do.
  }

  const answering = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;
  // Windows reports an answer that found nobody as an error of the socket.
  socket.on('error', () => {});
  socket.on('message', (packet, sender) => {
    if (closing) return;
    const notification = decode(packet);
    if (!notification) return onMalformed?.();
    const { trap, community, acknowledgement } = notification;
    if (acknowledgement && sender.port > 0 && answering.size < MAX_UNSENT_ANSWERS) {
      const sent = new Promise((done) => socket.send(acknowledgement, sender.port, sender.address, done));
      answering.add(sent);
      void sent.then(() => answering.delete(sent));
    }
    onTrap({ from: sender.address, ...trap, at: clock.now() }, community);
  });

  return {
    port: socket.address().port,
    close() {
      closing ??= Promise.all(answering).then(() => new Promise<void>((done) => socket.close(done)));
      return closing;
    },
  };
}
