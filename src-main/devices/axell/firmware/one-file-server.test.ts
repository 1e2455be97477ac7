import { expect, test } from 'vitest';
import { laptopAddresses } from '../../../links/laptop-addresses';
import { memoryFile, randomBytes } from '../../../testing/memory-files';
import { serveOneFile } from './one-file-server';

test('serves that one file, and only until it is closed', async () => {
  const bytes = randomBytes(200_000);
  const server = await serveOneFile(memoryFile('Cmn256-257.arf2', bytes), '127.0.0.1');
  expect(server.servedBytes).toBeNull();
  expect(Buffer.compare(Buffer.from(await (await fetch(server.url)).arrayBuffer()), bytes)).toBe(0);
  expect(server.servedBytes).toBe(200_000);

  for (const other of ['/', '/Cmn256-257.arf2', './', './other.arf2']) {
    expect((await fetch(new URL(other, server.url))).status).toBe(404);
  }
  expect((await fetch(server.url, { method: 'PUT' })).status).toBe(405);

  await server.close();
  await expect(fetch(server.url)).rejects.toThrow();
});

test('loopback is offered last', () => {
  expect(laptopAddresses().at(-1)?.label).toContain('this laptop only');
});
