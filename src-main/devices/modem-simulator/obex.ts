// An OBEX server behind AT+CPROT=0 (IrOBEX 1.2, chapter 3).
import { type AtPort, type ProtocolLine, protocol } from './at';
import { check } from './shorthand';

const [CONNECT, DISCONNECT, PUT, GET, SET_PATH, ABORT, FINAL] = [0x80, 0x81, 0x02, 0x03, 0x85, 0xff, 0x80];
const OPERATIONS = [CONNECT, DISCONNECT, PUT, PUT | FINAL, GET, GET | FINAL, SET_PATH, ABORT];
const [NAME, BODY, END_OF_BODY, LENGTH] = [0x01, 0x48, 0x49, 0xc3];
export const ANSWER = {
  more: 0x90,
  done: 0xa0,
  badRequest: 0xc0,
  forbidden: 0xc3,
  notFound: 0xc4,
  tooLarge: 0xcd,
  wrongType: 0xcf,
};
const PACKET_BYTES = 512;
/** obexftp fails on a response that fills all 512. */
const RESPONSE_BYTES = 480;
const LEAST_PACKET_BYTES = 255;
const MAX_OBJECT_BYTES = 8 * 1024 * 1024;
const MAX_INBOX_OBJECTS = 20;
/** A packet that stops for this long is given up. */
const GAP_MS = 2000;

/** Names carry their whole path. Contents are one byte to a character. */
export interface Objects {
  get(name: string): string | undefined;
  /** Answers with one of `ANSWER`. */
  put(name: string, content: string): number;
}

/** Takes any object that has no path, and keeps the latest few. */
export class Inbox implements Objects {
  readonly #objects = new Map<string, string>();

  get(name: string): string | undefined {
    return this.#objects.get(name);
  }

  put(name: string, content: string): number {
    if (name.includes('/')) return ANSWER.notFound;
    this.#objects.set(name, content);
    for (const old of [...this.#objects.keys()].slice(0, -MAX_INBOX_OBJECTS)) this.#objects.delete(old);
    return ANSWER.done;
  }
}

const chars = String.fromCharCode;
const word = (value: number): string => chars((value >> 8) & 0xff, value & 0xff);
const wordAt = (text: string, at: number): number => text.charCodeAt(at) * 256 + text.charCodeAt(at + 1);

/** Undefined where one runs past the packet's end. */
function headersIn(text: string): [id: number, value: string][] | undefined {
  const headers: [number, string][] = [];
  for (let at = 0; at < text.length; ) {
    const id = text.charCodeAt(at);
    const [lead, length] = id < 0x80 ? [3, wordAt(text, at + 1)] : [1, id < 0xc0 ? 2 : 5];
    if (!(length >= lead && at + length <= text.length)) return undefined;
    headers.push([id, text.slice(at + lead, at + length)]);
    at += length;
  }
  return headers;
}

class Server {
  #heard = '';
  #heardAt = 0;
  #clientBytes = LEAST_PACKET_BYTES;
  #folder: string[] = [];
  #operation: { name: string; incoming: string; outgoing?: string } | undefined;

  constructor(
    private readonly port: AtPort,
    private readonly line: ProtocolLine,
    private readonly objects: Objects,
  ) {}

  take(data: string): string | undefined {
    const now = this.port.clock.now();
    this.#heard = (now - this.#heardAt > GAP_MS ? '' : this.#heard) + data;
    this.#heardAt = now;
    while (this.#heard !== '') {
      const [code, length] = [this.#heard.charCodeAt(0), wordAt(this.#heard, 1)];
      if (!OPERATIONS.includes(code) || length < 3 || length > PACKET_BYTES) {
        this.#heard = this.#heard.slice(1);
        continue;
      }
      if (!(this.#heard.length >= length)) break;
      const content = this.#heard.slice(3, length);
      this.#heard = this.#heard.slice(length);
      this.#obey(code, content);
      if (code !== DISCONNECT) continue;
      this.line.end('OK');
      return this.#heard;
    }
    return undefined;
  }

  #obey(code: number, content: string): void {
    const headers = headersIn(content.slice(code === CONNECT ? 4 : code === SET_PATH ? 2 : 0));
    const valuesOf = (...ids: number[]): string[] =>
      (headers ?? []).flatMap(([id, value]) => (ids.includes(id) ? value : []));
    const name = new TextDecoder('utf-16be').decode(Buffer.from(valuesOf(NAME).join(''), 'latin1')).replace(/\0$/, '');
    if (code === DISCONNECT || code === ABORT) this.#answer(ANSWER.done);
    else if (!headers) this.#answer(ANSWER.badRequest);
    else if (code === CONNECT) {
      this.#clientBytes = Math.min(RESPONSE_BYTES, Math.max(LEAST_PACKET_BYTES, wordAt(content, 2) || 0));
      this.#answer(ANSWER.done, `\x10\x00${word(PACKET_BYTES)}`);
    } else if (code === SET_PATH) {
      const goesUp = content.charCodeAt(0) & 1;
      this.#folder = [...(goesUp ? this.#folder.slice(0, -1) : name ? this.#folder : []), name].filter(Boolean);
      this.#answer(ANSWER.done);
    } else {
      this.#operation ??= { name: '', incoming: '' };
      if (name) this.#operation.name = [...this.#folder, name].join('/');
      this.#operation.incoming += valuesOf(BODY, END_OF_BODY).join('');
      this.#carryOn(code, this.#operation);
    }
  }

  #carryOn(code: number, operation: { name: string; incoming: string; outgoing?: string }): void {
    const { name, incoming, outgoing } = operation;
    if (incoming.length > MAX_OBJECT_BYTES) this.#answer(ANSWER.tooLarge);
    else if (!(code & FINAL)) this.#answer(ANSWER.more);
    else if (name === '') this.#answer(ANSWER.badRequest);
    else if (code === (PUT | FINAL)) this.#answer(this.objects.put(name, incoming));
    else {
      const left = outgoing ?? this.objects.get(name);
      if (left === undefined) return void this.#answer(ANSWER.notFound);
      const size = outgoing === undefined ? chars(LENGTH) + word(left.length >> 16) + word(left.length) : '';
      const piece = left.slice(0, this.#clientBytes - 6 - size.length);
      operation.outgoing = left.slice(piece.length);
      const [answer, id] = operation.outgoing === '' ? [ANSWER.done, END_OF_BODY] : [ANSWER.more, BODY];
      this.#answer(answer, size + chars(id) + word(piece.length + 3) + piece);
    }
  }

  #answer(code: number, content = ''): void {
    if (code !== ANSWER.more) this.#operation = undefined;
    this.line.write(chars(code) + word(content.length + 3) + content);
  }
}

/** Answers with what starts it, for a maker that has a second command for that. */
export function addObex(port: AtPort, objects: Objects): () => ReturnType<typeof protocol> {
  const start = (): ReturnType<typeof protocol> =>
    protocol('CONNECT', (line) => {
      const server = new Server(port, line, objects);
      return (data) => server.take(data);
    });
  port.define({
    '+CPROT': {
      set: (args) => {
        check(args, '(0),,(8)');
        return start();
      },
      test: '0,("1.2"),(8)',
    },
  });
  return start;
}
