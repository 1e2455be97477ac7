// XMODEM and YMODEM through the built command line, against lrzsz and a real U-Boot.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect } from 'vitest';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { bytesOf } from '#shared/bytes';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';
import { pacedLine } from '../support/paced-line';
import { onCable, soon, startSer2net, startUBoot, startWhenTyped } from './programs';

const test = testWith('rz', 'socat', 'ser2net', 'pty');

/** What telnet acts on, and then anything. */
const BYTES = Buffer.concat([bytesOf('\xff\xff\xff\xf4\r\0\r\n\x11\x13\x18\x18\x04'), randomBytes(8_155)]);
const PADDED = Buffer.concat([BYTES, Buffer.alloc(24, 0x1a)]);

function fileOf(bytes: Uint8Array, name = 'a.bin', folder = scratchFolder()): string {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

async function lineTo(command: string, folder: string, faults = {}): Promise<string> {
  return (await pacedLine(() => startWhenTyped(command, folder), { baud: 3_000_000, ...faults })).path;
}

const transfer = (way: string, target: string, protocol: string, ...rest: string[]) =>
  craftport(['transfer', way, target, ...rest, '--protocol', protocol, '--start', 'go', '--json']);

for (const [protocol, receiver, link, copy] of [
  ['xmodem', 'rx -q a.bin', 'telnet', PADDED],
  ['xmodem-1k', 'rx -cq a.bin', 'tcp', PADDED],
  ['ymodem', 'rb -q', 'rfc2217', BYTES],
] as const)
  test(`${protocol} into ${receiver}, through ser2net by ${link}`, async () => {
    const folder = scratchFolder();
    const { target } = await startSer2net(link, await lineTo(receiver, folder));
    const { json } = await transfer('send', target, protocol, fileOf(BYTES));
    expect(json).toMatchObject([{ bytes: BYTES.length, resends: 0, paddingBytes: copy.length - BYTES.length }]);
    expect(readFileSync(join(folder, 'a.bin')).equals(copy)).toBe(true);
  });

test('a noisy line into rb', async () => {
  const folder = scratchFolder();
  const { json } = await transfer('send', await lineTo('rb -q', folder, { flipEvery: 6000 }), 'ymodem', fileOf(BYTES));
  expect(json[0].resends).toBeGreaterThan(0);
  expect(readFileSync(join(folder, 'a.bin')).equals(BYTES)).toBe(true);
});

for (const [protocol, sender, files] of [
  ['xmodem', 'sx -q a.bin', { 'xmodem.bin': PADDED }],
  ['ymodem', 'sb -kq a.bin empty b.bin', { 'a.bin': BYTES, empty: Buffer.of(), 'b.bin': Buffer.of(0x1a) }],
] as const)
  test(`a noisy line from ${sender}`, async () => {
    const [theirs, ours] = [scratchFolder(), scratchFolder()];
    for (const [name, bytes] of Object.entries({ 'a.bin': BYTES, ...files })) fileOf(bytes, name, theirs);
    const { json } = await transfer('receive', await lineTo(sender, theirs, { flipEvery: 4000 }), protocol, ours);
    expect(json[0].resends).toBeGreaterThan(0);
    expect(Object.fromEntries(readdirSync(ours).map((name) => [name, readFileSync(join(ours, name))]))).toEqual(files);
  });

test('--start starts a ZMODEM receiver too', async () => {
  const folder = scratchFolder();
  expect((await transfer('send', await lineTo('rz -bq', folder), 'zmodem', fileOf(BYTES))).code).toBe(0);
  expect(readFileSync(join(folder, 'a.bin')).equals(BYTES)).toBe(true);
});

testWith(
  'qemu',
  'u-boot',
  'socat',
  'pty',
)('U-Boot’s crc32 agrees after loadx and loady', async () => {
  const { board, screen } = await startUBoot();
  const path = await onCable(board);

  for (const [seed, [protocol, command]] of [
    ['xmodem-1k', 'loadx'],
    ['ymodem', 'loady'],
  ].entries()) {
    const bytes = randomBytes(5000, seed + 1);
    const flags = ['--protocol', protocol, '--start', `${command} 0x40200000`, '--json'];
    const [sent] = (await craftport(['transfer', 'send', path, fileOf(bytes), ...flags])).json;
    await soon(() => expect(screen()).toMatch(/= 5000 Bytes\r\n(.*\r\n)?=> $/));
    board.write(bytesOf('crc32 0x40200000 $filesize\r'));
    await soon(() => expect(screen()).toMatch(new RegExp(`==> ${sent.crc32}\r\n=> $`)));
    expect(Number.parseInt(sent.crc32, 16)).toBe(crc32(bytes));
  }
});
