import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { decode, encode } from '@msgpack/msgpack';
import sirv from 'sirv';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Call, Channel, Return } from '#shared/api/contract';
import { fault } from '#shared/problem';
import type { Console } from '../../console/console';

const LOOPBACK = '127.0.0.1';
const MAX_MESSAGE_BYTES = 8 * 1024 * 1024;
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};
const NO_TOKEN = 'This address has no valid token. Open the address that Craftport printed when it started.';
const FOREIGN = 'Craftport answers only its own page on this computer. Open the address that it printed.';

export interface BrowserHost {
  /** With this launch's token. */
  address: string;
  close(): void;
}

/** Serves the window's files from `folder`, and the API at `/api`, to this computer alone. */
export async function serveBrowser(
  console: Pick<Console, 'serve'>,
  folder: string,
  wantedPort: number,
): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  // Cookies go to every port of a host, so the one that lets a reload fetch the files does not open the API.
  const filesPass = randomBytes(24).toString('base64url');
  const serveFile = sirv(folder, { etag: true, maxAge: 0 });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const server = createServer().listen(wantedPort, LOOPBACK);
  await once(server, 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw fault(
      'port-busy',
      `Port ${wantedPort} cannot be used (${code}).`,
      'Choose another with --port, or leave it out.',
    );
  });
  const { port } = server.address() as AddressInfo;
  const cookie = `craftport-${port}`;

  const isForeign = ({ headers: { host, origin } }: IncomingMessage): boolean =>
    ![`${LOOPBACK}:${port}`, `localhost:${port}`].includes(host ?? '') ||
    (origin !== undefined && origin !== `http://${host}`);
  const hasToken = ({ url = '' }: IncomingMessage): boolean => same(/[?&]token=([^&]*)/.exec(url)?.[1], token);
  const hasPass = ({ headers }: IncomingMessage): boolean =>
    same(new RegExp(`${cookie}=([^;]*)`).exec(headers.cookie ?? '')?.[1], filesPass);

  server.on('request', (request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    const refuse = (status: number, why: string): void =>
      void response.writeHead(status, { 'Content-Type': 'text/plain' }).end(why);
    if (isForeign(request)) return refuse(403, FOREIGN);
    if (hasToken(request))
      response.setHeader('Set-Cookie', `${cookie}=${filesPass}; HttpOnly; SameSite=Strict; Path=/`);
    else if (!hasPass(request)) return refuse(401, NO_TOKEN);
    serveFile(request, response);
  });

  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const refusal = isForeign(request) ? '403 Forbidden' : !hasToken(request) && '401 Unauthorized';
    if (refusal) socket.end(`HTTP/1.1 ${refusal}\r\nConnection: close\r\n\r\n`);
    else sockets.handleUpgrade(request, socket, head, (client) => console.serve(channelOf(client)));
  });

  return {
    address: `http://${LOOPBACK}:${port}/?token=${token}`,
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
    },
  };
}

function same(given: string | undefined, secret: string): boolean {
  const [one, other] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return one.length === other.length && timingSafeEqual(one, other);
}

function channelOf(socket: WebSocket): Channel<Return, Call> {
  return {
    post: (message) => socket.send(encode(message, { ignoreUndefined: true })),
    listen(onMessage, onClose) {
      socket.on('close', onClose).on('error', () => socket.terminate());
      socket.on('message', (bytes: Buffer) => {
        try {
          onMessage(decode(bytes) as Call);
        } catch {
          socket.close(1007, 'Not a call');
        }
      });
    },
  };
}
