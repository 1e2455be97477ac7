import { AtEngine } from '../../protocols/at/engine';
import type { EngineHost, Reply, Request } from '../../protocols/engine';
import { book } from './catalog';

function followBaud(host: EngineHost, reply: Reply): Reply {
  const baud = /\^DUBR\s*=\s*(\d+)/i.exec(reply.command)?.[1];
  if (baud && !reply.error) host.followBaud?.(Number(baud));
  return reply;
}

/** AT, with a port whose rate any command may change, whoever sends it (section 10). */
export class MeshEngine extends AtEngine {
  readonly #host: EngineHost;

  constructor(host: EngineHost) {
    super({ ...host, typed: (reply) => host.typed(followBaud(host, reply)) }, book);
    this.#host = host;
  }

  override async request(request: Request): Promise<Reply> {
    return followBaud(this.#host, await super.request(request));
  }
}
