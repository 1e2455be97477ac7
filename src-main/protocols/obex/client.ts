// OBEX over an AT port: in by AT+CPROT=0 (27.007, 8.35), and out by a disconnect, whatever happened in between.
import { bytesOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import { badInput, cancelled, Fault, fault, originOf, problemOf } from '#shared/problem';
import type { Link } from '../../links/link';
import { BorrowedLine, wireMs } from '../borrowed-line';
import {
  CONTINUE,
  decodePacket,
  encodePacket,
  FINAL,
  HEADER,
  type Header,
  isSuccess,
  LEAD_BYTES,
  LEAST_PACKET_BYTES,
  malformed,
  OPERATION,
  type Packet,
} from './packets';
import { refusal } from './refusals';

/** A phone may ask its owner before it answers, or gather a whole phone book. */
const ANSWER_MS = 30_000;
const ENTER_MS = 5000;
const LEAVE_MS = 1500;
const LEAVE_TRIES = 2;
const SETTLE_MS = 300;
const MOST_PACKET_BYTES = 4096;
/** Cancel waits for the packet under way. */
const LONGEST_PACKET_MS = 1000;
/** A phone that says "more" this often with nothing in it will never end. */
const MAX_EMPTY_PACKETS = 100;
const VERSION = 0x10;
const CONNECT_FIELD_BYTES = 4;

export interface ObexOptions {
  clock: Clock;
  signal: AbortSignal;
  /** How long the phone may stay silent. */
  timeoutMs?: number | undefined;
}

export interface OutgoingObject {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

/** `total` is 0 where the phone has not said. */
type OnProgress = (done: number, total: number) => void;

export class ObexClient {
  readonly #line: BorrowedLine;
  #phoneBytes = LEAST_PACKET_BYTES;
  #connection: Header[] = [];
  /** `waiting`: a response is owed, or is not to be trusted. `midway`: between two packets of one operation. */
  #state: 'idle' | 'waiting' | 'midway' = 'idle';

  private constructor(
    private readonly link: Link,
    private readonly options: ObexOptions,
  ) {
    this.#line = new BorrowedLine(link, options.clock);
  }

  /** Takes a phone from AT commands to OBEX, runs `work`, and takes it back. */
  static async session<T>(link: Link, options: ObexOptions, work: (client: ObexClient) => Promise<T>): Promise<T> {
    const client = new ObexClient(link, options);
    try {
      const entered = await client.#line.command('AT+CPROT=0', options.timeoutMs ?? ENTER_MS);
      if (entered && !entered.connected) {
        const message = `The phone would not start OBEX. ${entered.error?.message ?? 'It did not say CONNECT'}.`;
        throw new Fault({ kind: 'ERROR', ...entered.error, message, next: 'Unlock it, and end any call or transfer.' });
      }
      const result = await client
        .#connect(entered !== undefined)
        .then(() => work(client))
        .catch(async (error: unknown) => {
          throw await client.#leave().then(
            () => error,
            (stuck: unknown) => both(error, stuck),
          );
        });
      await client.#leave();
      return result;
    } finally {
      client.#line.release();
    }
  }

  /** Gives the object to `take`, piece by piece. */
  async get(name: string, take: (bytes: Uint8Array) => void, onProgress?: OnProgress): Promise<void> {
    let headers = this.#opening(name);
    let [done, empty] = [0, 0];
    let total: number | undefined;
    let hadBody = false;
    do {
      const response = await this.#exchange({ code: OPERATION.get, headers }, name);
      const before = done;
      for (const [id, value] of response.headers) {
        if (id === HEADER.length && typeof value === 'number') total = value;
        if ((id !== HEADER.body && id !== HEADER.endOfBody) || typeof value !== 'object') continue;
        hadBody = true;
        done += value.length;
        take(value);
      }
      empty = done > before ? 0 : empty + 1;
      if (empty > MAX_EMPTY_PACKETS) throw malformed('packet after packet with nothing in it');
      onProgress?.(done, total ?? 0);
      headers = [];
    } while (this.#state === 'midway');
    if (total && done !== total) throw malformed(`${done} bytes of ${name}, having announced ${total}`);
    if (!hadBody && total !== 0)
      throw fault(
        'no-content',
        `The phone agreed to send ${name}, but sent nothing.`,
        'It may be empty. Otherwise unlock the phone, and try again.',
      );
  }

  async put(name: string, object: OutgoingObject, onProgress?: OnProgress): Promise<void> {
    let headers = this.#opening(name, [HEADER.length, object.size]);
    for (let done = 0, last = false; !last; headers = []) {
      const room = this.#phoneBytes - encodePacket({ code: OPERATION.put, headers }).length - LEAD_BYTES;
      const piece = object.read(done, Math.min(room, object.size - done));
      done += piece.length;
      last = done === object.size;
      const body: Header = [last ? HEADER.endOfBody : HEADER.body, piece];
      await this.#exchange({ code: OPERATION.put | (last ? FINAL : 0), headers: [...headers, body] }, name);
      if (last === (this.#state === 'midway')) {
        throw malformed(last ? `no final answer to ${name}` : `its final answer before all of ${name} had gone`);
      }
      onProgress?.(done, object.size);
    }
  }

  /** The first headers of an operation, which must leave room for a byte of the body. */
  #opening(name: string, ...more: Header[]): Header[] {
    const headers: Header[] = [...this.#connection, [HEADER.name, name], ...more];
    if (name.length < this.#phoneBytes && encodePacket({ code: 0, headers }).length + LEAD_BYTES < this.#phoneBytes) {
      return headers;
    }
    throw badInput('The name is too long for this phone.', 'Give a shorter one.');
  }

  async #connect(entered: boolean): Promise<void> {
    if (!entered) throw fault('timeout', 'The phone did not answer AT+CPROT=0.', 'Check its power and the cable.');
    const fitting = Math.floor(LONGEST_PACKET_MS / wireMs(this.link, 1));
    const ours = Math.max(LEAST_PACKET_BYTES, Math.min(MOST_PACKET_BYTES, fitting));
    const request = { code: OPERATION.connect, fields: Uint8Array.of(VERSION, 0, ours >> 8, ours), headers: [] };
    const { fields: [, , high = 0, low = 0] = [], headers } = await this.#exchange(request, 'the connection');
    const theirs = high * 256 + low;
    if (theirs < LEAST_PACKET_BYTES) throw malformed(`a packet size of ${theirs} bytes, which OBEX does not allow`);
    this.#phoneBytes = Math.min(ours, theirs);
    this.#connection = headers.filter(([id]) => id === HEADER.connection);
  }

  /** Throws a refusal of `what`. */
  async #exchange(request: Packet, what: string): Promise<Packet> {
    const { signal, timeoutMs = ANSWER_MS } = this.options;
    if (signal.aborted) throw cancelled();
    this.#state = 'waiting';
    this.#line.say(encodePacket(request));
    const bytes = await this.#response(timeoutMs, signal);
    if (!bytes) {
      const message = `The phone did not finish its answer within ${timeoutMs / 1000} s.`;
      throw fault('timeout', message, 'Look at its screen, check the cable, and try again.');
    }
    const [code = 0] = bytes;
    if (code !== CONTINUE && !isSuccess(code)) {
      this.#state = 'idle';
      throw refusal(code, what);
    }
    const response = decodePacket(bytes, request.code === OPERATION.connect ? CONNECT_FIELD_BYTES : 0);
    this.#state = code === CONTINUE ? 'midway' : 'idle';
    return response;
  }

  #response(silenceMs: number, signal?: AbortSignal): Promise<Uint8Array | undefined> {
    const line = this.#line;
    const look = (): Uint8Array | undefined => {
      // The line feed of CONNECT may come late.
      line.heard = line.heard.replace(/^[\r\n]+/, '');
      const [code, high = 0, low] = bytesOf(line.heard.slice(0, LEAD_BYTES));
      if (line.heard.startsWith('NO CARRIER'))
        throw fault('ERROR', 'The phone broke off the transfer (NO CARRIER).', 'Look at its screen, and try again.');
      if (code !== undefined && (code < CONTINUE || code > 0xef)) throw malformed('something that is not OBEX');
      if (low === undefined) return undefined;
      const length = high * 256 + low;
      if (length < LEAD_BYTES || length > MOST_PACKET_BYTES) throw malformed(`a packet of ${length} bytes`);
      if (line.heard.length < length) return undefined;
      const packet = bytesOf(line.heard.slice(0, length));
      line.heard = line.heard.slice(length);
      return packet;
    };
    return line.until(look, silenceMs, signal);
  }

  /** Goes on through a Cancel. Throws unless the phone has been heard at AT commands again. */
  async #leave(): Promise<void> {
    const line = this.#line;
    const owed = (): Promise<unknown> => this.#response(LEAVE_MS).catch(() => line.quiet(SETTLE_MS));
    if (this.#state === 'waiting') await owed();
    if (this.#state !== 'idle') {
      line.say(encodePacket({ code: OPERATION.abort, headers: this.#connection }));
      await owed();
    }
    for (let tries = 0; tries < LEAVE_TRIES; tries++) {
      line.say(encodePacket({ code: OPERATION.disconnect, headers: this.#connection }));
      const answered = await this.#response(LEAVE_MS).catch(() => undefined);
      if (await line.result(answered ? LEAVE_MS : SETTLE_MS)) return;
      if (answered) break;
    }
    // It may have left without a word, or never have entered.
    if (await line.command('AT', LEAVE_MS)) return;
    throw fault('timeout', 'The phone has not come back to AT commands.', 'Pull its cable, and plug it in again.');
  }
}

/** The first failure, with what became of the phone. */
function both(first: unknown, second: unknown): Fault {
  const [cause, stuck] = [problemOf(first), problemOf(second)];
  if (originOf(stuck) === 'line') return new Fault(originOf(cause) === 'line' ? cause : stuck);
  return new Fault({ ...stuck, message: `${cause.message} ${stuck.message}` });
}
