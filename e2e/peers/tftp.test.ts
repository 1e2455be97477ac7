// The built command line's server on loopback, with curl and tftp-hpa as its clients.
import { once } from 'node:events';
import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';
import { startCraftport } from '../support/processes';
import { soon, start } from './programs';

const test = testWith('curl', 'tftp', 'pty');
const BYTES = Buffer.from(randomBytes(70_000));

async function serving(...flags: string[]) {
  const [above, here] = [scratchFolder(), scratchFolder()];
  const folder = join(above, 'served');
  mkdirSync(join(folder, 'images'), { recursive: true });
  for (const path of [join(folder, 'images', 'a.bin'), join(here, 'up.bin')]) writeFileSync(path, BYTES);
  writeFileSync(join(above, 'private'), 'private');
  const args = ['tftp', 'serve', folder, '--host', '127.0.0.1', '--port', '0', '--json', ...flags];
  const server = startCraftport(args, { CRAFTPORT_HOME: scratchFolder() });
  onTestFinished(() => server.stop('SIGKILL'));
  const port = await soon(() => /Listening on 127.0.0.1:(\d+)/.exec(server.stderr)[1]);
  const run = async (program: string, words: string[]) => {
    const child = start(program, words, here);
    const [said, more, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    return { code, said: said + more };
  };
  return {
    ...{ above, folder, here, server, port },
    tftp: async (mode: string, ...words: string[]) =>
      (await run('tftp', ['-m', mode, '127.0.0.1', port, '-c', ...words])).said,
    curl: async (name: string, ...words: string[]) =>
      (await run('curl', ['-s', '--noproxy', '*', ...words, `tftp://127.0.0.1:${port}/${name}`])).code,
    log: async () => {
      await server.stop('SIGINT');
      return server.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    },
  };
}

test('files are taken whole, and the log says by whom', async () => {
  const { folder, here, tftp, curl, log, server } = await serving();
  const files = { empty: Buffer.of(), even: BYTES.subarray(0, 1024), 'images/a.bin': BYTES };
  for (const [name, bytes] of Object.entries(files)) {
    writeFileSync(join(folder, name), bytes);
    await tftp('binary', 'get', `/${name}`, 'octet');
    await tftp('ascii', 'get', name, 'text');
    expect(await curl(name, '-o', 'curl', '--tftp-blksize', '1428')).toBe(0);
    for (const copy of ['octet', 'text', 'curl']) expect(readFileSync(join(here, copy)).equals(bytes), copy).toBe(true);
  }
  const events = await log();
  expect(events.map(({ ok }) => ok)).toEqual(Array(9).fill(true));
  expect(events.at(-1)).toMatchObject({ from: '127.0.0.1', request: 'read', name: 'images/a.bin', bytes: 70_000 });
  expect(await server.ended).toBe(0);
});

test('nothing outside the folder is served, and nothing is written', async () => {
  const { above, folder, tftp, curl, log, port } = await serving();
  symlinkSync(join(above, 'private'), join(folder, 'soft'));
  symlinkSync(above, join(folder, 'up'));
  linkSync(join(above, 'private'), join(folder, 'hard'));
  symlinkSync('images/a.bin', join(folder, 'latest'));
  const names = ['../private', 'images/../../private', '..\\private', 'soft', 'up/private', 'up/none', 'hard'];
  for (const name of names) expect(await tftp('binary', 'get', name, 'got'), name).toContain('Error code 2');
  for (const name of [join(above, 'private'), 'images', 'none'])
    expect(await tftp('binary', 'get', name, 'got'), name).toContain('Error code 1');
  expect(await tftp('binary', 'put', 'up.bin')).toContain('read-only');
  expect(await curl('latest', '-o', 'got')).toBe(0);
  const second = await craftport(['tftp', 'serve', folder, '--host', '127.0.0.1', '--port', port]);
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('is in use') });
  expect((await log()).filter(({ ok }) => ok)).toMatchObject([{ name: 'latest' }]);
});

test('with --writable, new files arrive whole, inside the folder alone', async () => {
  const { above, folder, tftp, curl } = await serving('--writable');
  symlinkSync(above, join(folder, 'up'));
  expect(await curl('curl.bin', '-T', 'up.bin', '--tftp-blksize', '8192')).toBe(0);
  await tftp('ascii', 'put', 'up.bin', 'images/text.bin');
  for (const name of ['curl.bin', 'images/text.bin']) expect(readFileSync(join(folder, name)).equals(BYTES)).toBe(true);
  expect(await tftp('binary', 'put', 'up.bin', 'curl.bin')).toContain('Error code 6');
  for (const name of ['../new', 'up/new'])
    expect(await tftp('binary', 'put', 'up.bin', name)).toContain('Error code 2');
  expect(readdirSync(above).sort()).toEqual(['private', 'served']);
});
