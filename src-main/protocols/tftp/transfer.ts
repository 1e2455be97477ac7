// One file's way to or from one client. It knows neither sockets nor folders.
import { type Clock, Timer } from '#shared/clock';
import { ackPacket, BLOCK_NUMBERS, dataPacket, type Packet, Refusal, type Terms } from './packets';

/** A boot loader may pause this many timeouts to erase its flash. */
const MAX_SILENCES = 15;

export interface TransferHost {
  clock: Clock;
  send(packet: Uint8Array): void;
  /** Called once. With no error, the whole file has been acknowledged or stored. */
  ended(error?: unknown): void;
}

export abstract class Transfer {
  resends = 0;
  protected over = false;
  readonly #timer: Timer;
  #silences = 0;

  constructor(
    protected readonly host: TransferHost,
    protected readonly terms: Terms,
  ) {
    this.#timer = new Timer(host.clock);
  }

  start(): void {
    this.#guarded(() => this.advance());
  }

  hear(packet: Packet): void {
    this.#guarded(() => this.take(packet));
  }

  end(error?: unknown): void {
    if (this.over) return;
    this.over = true;
    this.#timer.stop();
    this.host.ended(error);
  }

  protected abstract take(packet: Packet): void;
  /** Sends whatever the client has yet to answer. */
  protected abstract speak(): void;

  /** The client has moved on. */
  protected advance(speaks = true): void {
    this.#silences = 0;
    if (speaks) this.speak();
    this.#wait();
  }

  #wait(): void {
    this.#timer.start(this.terms.timeoutMs, () =>
      this.#guarded(() => {
        if (++this.#silences > MAX_SILENCES) throw new Refusal('other', 'The client stopped answering');
        this.resends++;
        this.speak();
        this.#wait();
      }),
    );
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.end(error);
    }
  }
}

export class Download extends Transfer {
  /** Sent and not yet acknowledged. */
  #window: Uint8Array[] = [];
  #acknowledged = 0;
  #agreed = this.terms.answer === undefined;
  #readAll = false;

  /** `read` gives the next bytes, and fewer than asked only at the end. */
  constructor(
    host: TransferHost,
    terms: Terms,
    private readonly read: (length: number) => Uint8Array,
  ) {
    super(host, terms);
  }

  protected speak(): void {
    const { answer, blockBytes, windowBlocks } = this.terms;
    if (answer && !this.#agreed) {
      this.host.send(answer);
      return;
    }
    while (this.#window.length < windowBlocks && !this.#readAll) {
      const data = this.read(blockBytes);
      this.#readAll = data.length < blockBytes;
      this.#window.push(dataPacket(this.#acknowledged + this.#window.length + 1, data));
    }
    for (const packet of this.#window) this.host.send(packet);
  }

  protected take(packet: Packet): void {
    if (packet.type !== 'ack' || this.over) return;
    const count = (packet.block - (this.#acknowledged % BLOCK_NUMBERS) + BLOCK_NUMBERS) % BLOCK_NUMBERS;
    // To answer a repeated ACK would double every packet from then on (RFC 1123, 4.2.3.1).
    if (count > this.#window.length || (count === 0 && this.#agreed)) return;
    this.#agreed = true;
    this.#acknowledged += count;
    this.#window = this.#window.slice(count);
    if (this.#window.length > 0) this.resends++;
    if (this.#readAll && this.#window.length === 0) this.end();
    else this.advance();
  }
}

export class Upload extends Transfer {
  #stored = 0;
  #acknowledged = 0;
  #complete = false;
  #toldOfGap = false;

  /** The last block is acknowledged only once `write` has returned. */
  constructor(
    host: TransferHost,
    terms: Terms,
    private readonly write: (data: Uint8Array, last: boolean) => void,
  ) {
    super(host, terms);
  }

  protected speak(): void {
    this.#acknowledged = this.#stored;
    this.host.send((this.#stored === 0 && this.terms.answer) || ackPacket(this.#stored));
  }

  protected take(packet: Packet): void {
    if (packet.type !== 'data' || (this.over && !this.#complete)) return;
    const { blockBytes, windowBlocks } = this.terms;
    if (this.#complete || packet.block !== (this.#stored + 1) % BLOCK_NUMBERS) {
      // Once for a gap, and whenever the client shows that it missed our last ACK.
      if (!this.#toldOfGap || packet.block === this.#stored % BLOCK_NUMBERS) this.speak();
      this.#toldOfGap = true;
      return;
    }
    if (packet.data.length > blockBytes) throw new Refusal('illegal', 'A block is larger than was agreed');
    const last = packet.data.length < blockBytes;
    this.write(packet.data, last);
    this.#stored++;
    this.#toldOfGap = false;
    this.#complete = last;
    this.advance(last || this.#stored - this.#acknowledged >= windowBlocks);
    if (last) this.end();
  }
}
