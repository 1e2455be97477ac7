import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { fault } from '#shared/problem';
import type { OutgoingFile } from '../../../protocols/zmodem/outgoing-stream';

export interface OneFileServer {
  url: string;
  /** Of the latest request. Null until there has been one. */
  readonly servedBytes: number | null;
  close(): Promise<void>;
}

const CHUNK_BYTES = 64 * 1024;
const MAX_CONNECTIONS = 8;

/** Serves one file on one address, under a path that nobody else on the network can guess. */
export async function serveOneFile(file: OutgoingFile, address: string): Promise<OneFileServer> {
  const path = `/${randomBytes(6).toString('hex')}/${file.name}`;
  let servedBytes: number | null = null;

  function* chunks(): Generator<Uint8Array> {
    for (let at = 0; at < file.size; at += CHUNK_BYTES) {
      const chunk = file.read(at, Math.min(CHUNK_BYTES, file.size - at));
      servedBytes = at + chunk.length;
      yield chunk;
    }
  }

  const server = createServer(({ url, method }, response) => {
    if (url !== path) return void response.writeHead(404).end();
    if (method !== 'GET' && method !== 'HEAD') return void response.writeHead(405, { allow: 'GET, HEAD' }).end();
    response.writeHead(200, { 'content-type': 'application/octet-stream', 'content-length': file.size });
    // A download that breaks off is the controller's to report.
    if (method === 'GET') pipeline(chunks, response).catch(() => {});
    else response.end();
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(0, address), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw fault('cannot-listen', `Craftport cannot serve on ${address} (${code}).`, 'Choose another interface.');
  });

  return {
    url: `http://${address}:${(server.address() as AddressInfo).port}${path}`,
    get servedBytes() {
      return servedBytes;
    },
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
