import { bytesOf, textOf } from '#shared/bytes';
import {
  type Args,
  cme,
  connect,
  counted,
  type DataPeer,
  final,
  later,
  prompt,
  type Reaction,
  type Setting,
} from '../../modem-simulator/at';
import { hexOf, isHex } from '../../modem-simulator/character-set';
import type { Modem } from '../../modem-simulator/modem';
import { answerOn, ROUND_TRIP_MS, resolve } from './internet';
import { declareRows } from './rows';

const IDS = [1, 2, 3, 4, 5, 6];
const ID = '(1-6)';
const MAX_BYTES = 1500;
const BUFFER_BYTES = 8 * MAX_BYTES;
const GIVE_UP_MS = 8000;
const CALLER = { address: '203.0.113.77', port: 45133 };

interface Socket extends DataPeer {
  id: number;
  phase: 'listening' | 'called' | 'open';
  udp: boolean;
  localPort: number;
  remote: { address: string; port: number };
  sent: number;
  received: number;
  unread: string;
}

/** The six sockets of chapter 10. */
export class Sockets {
  readonly #sockets = new Map<number, Socket>();
  readonly #setup: (id: number) => Setting;
  readonly #formats: (id: number) => Setting;

  constructor(private readonly modem: Modem) {
    const { port, network } = modem;
    this.#setup = declareRows(port, '+SQNSCFG', IDS, '(0-6),(0-1500),(0-65535),(0,10-1200),(0-255)', '1,300,90,600,50');
    this.#formats = declareRows(port, '+SQNSCFGEXT', IDS, '(0-2),(0-1),(0-240),(0-1),(0-1),(0),(0)', '0,0,0,0,0,0,0');
    const states = (): string[] => IDS.map((id) => `+SQNSS: ${id},${this.#state(id)}`);
    port.define({
      '+SQNSD': { set: (args) => this.#dial(args), test: '(1-6),(0-1),(0-65535),,(0,255),(0-65535),(0-1)' },
      '+SQNSH': { set: (args) => void this.#sockets.delete(args.number(0, ID)), test: ID },
      '+SQNSO': { set: (args) => this.#resume(this.#socket(args, 'open')), test: ID },
      '+SQNSA': { set: (args) => this.#accept(args), test: '(1-6)[,(0-1)]' },
      '+SQNSL': {
        set: (args) => this.#listen(args, false),
        read: () => this.#listeners('+SQNSL', false),
        test: '(1-6),(0-1),(0-65535)[,(0,255)]',
      },
      '+SQNSLUDP': {
        set: (args) => this.#listen(args, true),
        read: () => this.#listeners('+SQNSLUDP', true),
        test: '(1-6),(0-1),(0-65535)',
      },
      '+SQNSS': { run: states, read: states, test: '' },
      '+SQNSI': {
        run: () => IDS.map((id) => this.#traffic(id)),
        set: (args) => this.#traffic(args.number(0, ID)),
        test: ID,
      },
      '+SQNSRECV': { set: (args) => this.#read(args), test: '(1-6),(1-1500)' },
      '+SQNSSEND': {
        set: (args) => {
          const socket = this.#socket(args, 'open');
          return prompt((data) => this.#sendTyped(socket, data));
        },
        test: ID,
      },
      '+SQNSSENDEXT': {
        set: (args) => {
          const socket = this.#socket(args, 'open');
          const characters = args.number(1, '(1-1500)') * (this.#takesHex(socket) ? 2 : 1);
          return counted(characters, (data) => this.#sendTyped(socket, data));
        },
        test: '(1-6),(1-1500)',
      },
    });
    network.changed.on(() => network.registered || this.closeAll());
  }

  /** Someone calls the first socket that listens. */
  call(): void {
    const socket = [...this.#sockets.values()].find(({ phase }) => phase === 'listening');
    if (!socket) return;
    socket.remote = CALLER;
    socket.phase = this.#formats(socket.id).number(3) === 1 ? 'open' : 'called';
    this.modem.port.report(`+SQNSRING: ${socket.id}`);
  }

  closeAll(): void {
    const { port } = this.modem;
    for (const socket of this.#sockets.values()) {
      if (port.carries(socket)) port.hangUp();
      else port.report(socket.udp && socket.phase === 'listening' ? '+SQNSLUDP: ABORTED' : `+SQNSH: ${socket.id}`);
    }
    this.#sockets.clear();
  }

  #localAddress(id: number): string | undefined {
    return this.modem.contexts.addressOf(this.#setup(id).number(0));
  }

  #socket(args: Args, phase: Socket['phase']): Socket {
    const socket = this.#sockets.get(args.number(0, ID));
    if (socket?.phase !== phase) throw cme(3);
    return socket;
  }

  #create(details: Pick<Socket, 'id' | 'phase' | 'udp' | 'localPort' | 'remote'>): Socket {
    const socket: Socket = {
      ...details,
      sent: 0,
      received: 0,
      unread: '',
      receive: (data) => this.#send(socket, data),
    };
    this.#sockets.set(socket.id, socket);
    return socket;
  }

  #freeId(args: Args): number {
    const id = args.number(0, ID);
    if (this.#sockets.has(id)) throw cme(3);
    if (!this.#localAddress(id)) throw cme(30);
    return id;
  }

  #dial(args: Args): Reaction {
    const id = this.#freeId(args);
    const udp = args.number(1, '(0,1)') === 1;
    const port = args.number(2, '(0-65535)');
    const address = resolve(args.text(3));
    const localPort = (udp && args.number(5, '(0-65535)', 0)) || 49_152 + id;
    const online = args.number(6, '(0,1)', 0) === 0;
    if (!address) return later(GIVE_UP_MS, () => final('NO CARRIER'));
    return later(2 * ROUND_TRIP_MS, () => {
      const socket = this.#create({ id, phase: 'open', udp, localPort, remote: { address, port } });
      return online ? this.#resume(socket) : undefined;
    });
  }

  #listen(args: Args, udp: boolean): void {
    if (args.number(1, '(0,1)') === 0) this.#sockets.delete(args.number(0, ID));
    else
      this.#create({
        id: this.#freeId(args),
        phase: 'listening',
        udp,
        localPort: args.number(2, '(0-65535)'),
        remote: { address: '', port: 0 },
      });
  }

  #listeners(name: string, udp: boolean): string[] {
    return [...this.#sockets.values()]
      .filter((socket) => socket.phase === 'listening' && socket.udp === udp)
      .map(({ id }) => `${name}: ${id}`);
  }

  #accept(args: Args): Reaction {
    const socket = this.#socket(args, 'called');
    const online = args.number(1, '(0,1)', 0) === 0;
    socket.phase = 'open';
    return online ? this.#resume(socket) : undefined;
  }

  #resume(socket: Socket): Reaction {
    const { port } = this.modem;
    port.after(0, () => port.write(this.#drain(socket, BUFFER_BYTES)));
    return connect(socket);
  }

  #state(id: number): string {
    const socket = this.#sockets.get(id);
    if (!socket) return '0';
    const state = { listening: 4, called: 5, open: socket.unread ? 3 : 2 }[socket.phase];
    const local = socket.phase === 'listening' ? '0.0.0.0' : this.#localAddress(id);
    return [state, local, socket.localPort, socket.remote.address, socket.remote.port].join();
  }

  #traffic(id: number): string {
    const { sent = 0, received = 0, unread = '' } = this.#sockets.get(id) ?? {};
    return `+SQNSI: ${id},${sent},${received},${unread.length},0`;
  }

  #takesHex({ id }: Socket): boolean {
    return this.#formats(id).number(4) === 1;
  }

  #shown({ id }: Socket, data: string): string {
    return this.#formats(id).number(1) === 1 ? hexOf(bytesOf(data)) : data;
  }

  #sendTyped(socket: Socket, typed: string): void {
    if (this.#takesHex(socket) && !isHex(typed)) throw cme(50);
    const data = this.#takesHex(socket) ? textOf(Buffer.from(typed, 'hex')) : typed;
    if (data.length > MAX_BYTES) throw cme(24);
    this.#send(socket, data);
  }

  #send(socket: Socket, data: string): void {
    socket.sent += data.length;
    const answer = answerOn(socket.remote.port, data);
    if (answer) this.modem.port.after(ROUND_TRIP_MS, () => this.#arrive(socket, answer));
  }

  #arrive(socket: Socket, data: string): void {
    const { port } = this.modem;
    if (this.#sockets.get(socket.id) !== socket || socket.unread.length + data.length > BUFFER_BYTES) return;
    socket.received += data.length;
    if (port.carries(socket)) {
      port.write(data);
      return;
    }
    socket.unread += data;
    const details = [socket.id, data.length, this.#shown(socket, data)];
    port.report(`+SQNSRING: ${details.slice(0, 1 + this.#formats(socket.id).number(0)).join()}`);
  }

  #drain(socket: Socket, bytes: number): string {
    const data = socket.unread.slice(0, bytes);
    socket.unread = socket.unread.slice(bytes);
    return data;
  }

  #read(args: Args): string[] {
    const socket = this.#socket(args, 'open');
    const data = this.#drain(socket, args.number(1, '(1-1500)'));
    if (data === '') throw cme(3);
    return [`+SQNSRECV: ${socket.id},${data.length}`, this.#shown(socket, data)];
  }
}
