import type { Dialect } from '../../protocols/at/dialect';
import { AtEngine } from '../../protocols/at/engine';
import { argumentsOf, bodyOf, commandsOf, nameOf, prefixOf, splitValues } from '../../protocols/at/syntax';
import type { EngineHost, Reply, Request } from '../../protocols/engine';

const FORMATS = '+SQNSCFGEXT';
const SEND_FORMAT_AT = 5;

/** By socket: whether it takes its data as hex. */
type HexSockets = Map<number, boolean>;

function noteFormats(takesHex: HexSockets, reply: Reply): Reply {
  const written = reply.error ? [] : commandsOf(reply.command).filter((command) => nameOf(command) === FORMATS);
  const read = reply.lines.filter((line) => prefixOf(line) === FORMATS);
  for (const values of [...written.map(argumentsOf), ...read.map((line) => splitValues(bodyOf(line)))]) {
    if (/^[01]$/.test(values[SEND_FORMAT_AT] ?? '')) takesHex.set(Number(values[0]), values[SEND_FORMAT_AT] === '1');
  }
  return reply;
}

function countingHex(takesHex: HexSockets, dialect: Dialect): Dialect {
  return {
    report: (line) => dialect.report(line),
    explain: (kind, code) => dialect.explain(kind, code),
    conduct(command, payload = '') {
      const conduct = dialect.conduct(command, payload);
      if (nameOf(command) !== '+SQNSSENDEXT' || !conduct.payloadBytes) return conduct;
      const digits = 2 * conduct.payloadBytes;
      // Until the socket's format has been heard, the data speaks for itself.
      const hex =
        takesHex.get(Number(argumentsOf(command)[0])) ?? (payload.length === digits && /^[\dA-F]+$/i.test(payload));
      return hex ? { ...conduct, payloadBytes: digits } : conduct;
    },
  };
}

/** AT, with sockets that may be set to take two hex digits for each byte that a command counts (10.3, 10.14). */
export class MonarchEngine extends AtEngine {
  readonly #takesHex: HexSockets;

  constructor(host: EngineHost, dialect: Dialect) {
    const takesHex: HexSockets = new Map();
    super({ ...host, typed: (reply) => host.typed(noteFormats(takesHex, reply)) }, countingHex(takesHex, dialect));
    this.#takesHex = takesHex;
  }

  override async request(request: Request): Promise<Reply> {
    return noteFormats(this.#takesHex, await super.request(request));
  }
}
