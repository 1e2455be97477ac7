import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIP, isIPv6 } from 'node:net';
import type { TftpEvent } from '#shared/api/tftp';
import type { Clock } from '#shared/clock';
import { badInput, type Fault, fault, problemOf } from '#shared/problem';
import { errorPacket, type Limits, parsePacket, Refusal, type Request } from '../../protocols/tftp/packets';
import type { ServedFolder } from './served-folder';
import { type Serving, serve } from './serving';

const MAX_TRANSFERS = 64;
/** After an upload, a client that missed the last ACK may ask for it again. */
const DALLY_MS = 6000;

export interface ServerOptions extends Limits {
  clock: Clock;
  folder: ServedFolder;
  host: string;
  port: number;
  onEvent(event: TftpEvent): void;
}

interface Client {
  request: Request;
  /** Each transfer has a port of its own (RFC 1350, 4). */
  socket: Socket;
  serving?: Serving;
}

/** The client has ended the transfer itself, and is not answered. */
class ClientLeft extends Error {}

export class TftpServer {
  readonly #clients = new Map<string, Client>();
  /** How to close each port that is only waiting for a repeated block. */
  readonly #dallying = new Set<() => void>();

  static async listen(options: ServerOptions): Promise<TftpServer> {
    const { host, port } = options;
    if (!isIP(host) || /^(?:::ffff:)?[0.:]+$/i.test(host))
      throw badInput(`"${host}" is not one address of this computer.`, 'Give its IP address on the device’s network.');
    const socket = socketFor(host);
    await once(socket.bind(port, host), 'listening').catch((error) => {
      socket.close();
      throw cannotListen(options, error);
    });
    return new TftpServer(socket, options);
  }

  private constructor(
    private readonly socket: Socket,
    private readonly options: ServerOptions,
  ) {
    socket.on('message', (bytes, from) => {
      const packet = parsePacket(bytes);
      if ((packet?.type === 'read' || packet?.type === 'write') && from.port > 0) this.#accept(packet, from);
    });
  }

  get port(): number {
    return this.socket.address().port;
  }

  get underWay(): { name: string; doneBytes: number; totalBytes: number | null }[] {
    return [...this.#clients.values()].flatMap(({ request: { name }, serving }) =>
      serving ? { name, doneBytes: serving.doneBytes, totalBytes: serving.totalBytes } : [],
    );
  }

  async close(): Promise<void> {
    const closed = once(this.socket.close(), 'close');
    for (const { serving } of this.#clients.values())
      serving?.transfer.end(new Refusal('other', 'The server was stopped'));
    this.#clients.clear();
    for (const close of this.#dallying) close();
    await closed;
  }

  #accept(request: Request, from: RemoteInfo): void {
    const key = `${from.address} ${from.port}`;
    const earlier = this.#clients.get(key);
    // The same request again means only that our answer is slow. Another means that the client has restarted.
    if (earlier && (!earlier.serving || earlier.request.name === request.name)) return;
    earlier?.serving?.transfer.end(new ClientLeft('The client asked for another file'));
    if (this.#clients.size >= MAX_TRANSFERS) {
      const busy = new Refusal('other', `The limit is ${MAX_TRANSFERS} transfers at once`);
      this.socket.send(errorPacket(busy), from.port, from.address);
      this.#log(request, from, undefined, busy);
      return;
    }
    const client: Client = { request, socket: socketFor(this.options.host) };
    this.#clients.set(key, client);
    client.socket.once('error', () => client.serving || (this.#clients.delete(key) && client.socket.close()));
    client.socket.bind(0, this.options.host, () =>
      this.#clients.get(key) === client ? this.#begin(client, from, key) : client.socket.close(),
    );
  }

  #begin(client: Client, from: RemoteInfo, key: string): void {
    const { request, socket } = client;
    const { clock, folder } = this.options;
    const send = (packet: Uint8Array): void => socket.send(packet, from.port, from.address);
    const ended = (error?: unknown): void => {
      this.#clients.delete(key);
      try {
        client.serving?.close();
      } catch {
        // A pulled disk. The transfer has failed already, and says so below.
      }
      if (!error && request.type === 'write') this.#dally(socket);
      else if (!error || error instanceof ClientLeft) socket.close();
      else socket.send(errorPacket(refusalOf(error)), from.port, from.address, () => socket.close());
      this.#log(request, from, client.serving, error);
    };
    socket.on('message', (bytes, { address, port }) => {
      const packet = parsePacket(bytes);
      if (!packet || port === 0) return;
      if (address !== from.address || port !== from.port) {
        if (packet.type !== 'error')
          socket.send(errorPacket(new Refusal('stranger', 'Unknown transfer')), port, address);
      } else if (packet.type === 'error') {
        client.serving?.transfer.end(new ClientLeft(`The client gave up: ${packet.message || `error ${packet.code}`}`));
      } else client.serving?.transfer.hear(packet);
    });
    try {
      client.serving = serve(request, folder, this.options, { clock, send, ended });
    } catch (error) {
      ended(error);
    }
    client.serving?.transfer.start();
  }

  #dally(socket: Socket): void {
    const close = (): void => {
      stop();
      this.#dallying.delete(close);
      socket.close();
    };
    const stop = this.options.clock.after(DALLY_MS, close);
    this.#dallying.add(close);
    const [oldest] = this.#dallying;
    if (this.#dallying.size > MAX_TRANSFERS) oldest?.();
  }

  #log({ type, name }: Request, from: RemoteInfo, serving: Serving | undefined, error: unknown): void {
    this.options.onEvent({
      time: new Date(this.options.clock.now()).toISOString(),
      from: from.address,
      request: type,
      name: name.slice(0, 255),
      ok: !error,
      bytes: serving?.doneBytes ?? 0,
      resends: serving?.transfer.resends ?? 0,
      error: error ? problemOf(error).message : null,
    });
  }
}

/** A packet that cannot be sent is as good as lost, and the transfer's timeout deals with that. */
function socketFor(host: string): Socket {
  return createSocket(isIPv6(host) ? 'udp6' : 'udp4').on('error', () => {});
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const { kind } = problemOf(error);
  if (kind === 'disk-full') return new Refusal('diskFull', 'The disk is full');
  if (kind === 'file-changed') return new Refusal('other', 'The file changed while it was being sent');
  return new Refusal('forbidden', 'The server cannot use that file');
}

function cannotListen({ host, port }: ServerOptions, { code }: NodeJS.ErrnoException): Fault {
  if (code === 'EADDRNOTAVAIL')
    return badInput(`This computer does not have the address ${host}.`, 'Check its network settings and the cable.');
  if (code === 'EADDRINUSE')
    return fault(
      'cannot-listen',
      `Port ${port} of ${host} is in use.`,
      'Stop the other server, or choose another port.',
    );
  const next =
    code === 'EACCES' ? 'Choose a port above 1023, or run with the right to use this one.' : 'Choose another.';
  return fault('cannot-listen', `Craftport cannot serve on port ${port} of ${host} (${code}).`, next);
}
