import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { scratchFolder } from '../../testing/rig';
import { serveBrowser } from './server';

async function host() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'index.html'), 'the window');
  const serve = vi.fn();
  const { address, close } = await serveBrowser({ serve }, folder, 0);
  onTestFinished(close);
  const { origin, search } = new URL(address);
  const fetched = async (path, headers) => (await once(get(origin + path, { headers }), 'response'))[0].resume();
  const upgraded = (query, headers) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`${origin.replace('http', 'ws')}/api${query}`, { headers });
      socket.on('open', () => resolve(101)).on('unexpected-response', (_, { statusCode }) => resolve(statusCode));
    });
  return { origin, search, serve, fetched, upgraded };
}

test('the token opens the page and the API, and a reload still gets the page', async () => {
  const { origin, search, serve, fetched, upgraded } = await host();
  const { statusCode, headers } = await fetched(`/${search}`);
  expect(statusCode).toBe(200);
  const cookie = headers['set-cookie'][0].split(';')[0];
  expect((await fetched('/', { cookie })).statusCode).toBe(200);
  expect(await upgraded('', { origin, cookie })).toBe(401);
  expect(await upgraded(search, { origin })).toBe(101);
  expect(serve).toHaveBeenCalledOnce();
});

test.each([
  ['no token', () => '', {}, 401],
  ['a wrong token', (search) => `${search.slice(0, -1)}!`, {}, 401],
  ['a foreign Origin', (search) => search, { origin: 'http://elsewhere.example' }, 403],
  ['a foreign Host', (search) => search, { host: 'elsewhere.example' }, 403],
])('a caller with %s is refused', async (_, query, headers, status) => {
  const { search, serve, fetched, upgraded } = await host();
  expect((await fetched(`/${query(search)}`, headers)).statusCode).toBe(status);
  expect(await upgraded(query(search), headers)).toBe(status);
  expect(serve).not.toHaveBeenCalled();
});
