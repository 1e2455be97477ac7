import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '#shared/random';
import { ManualClock } from '../../testing/manual-clock';
import { randomBytes } from '../../testing/memory-files';
import { netasciiDecoder, toNetascii } from './netascii';
import { agree, parsePacket } from './packets';
import { Download, Upload } from './transfer';

const request = (options: string) => parsePacket(Buffer.from(`\0\x01a.bin\0OCTET\0${options}`));
const LIMITS = { blockBytes: 1428, windowBlocks: 8 };

test.each([
  ['', undefined],
  ['BlkSize\x009000\0windowsize\x0016\0tsize\x000\0', 'blksize 1428 windowsize 8 tsize 77 '],
  ['blksize\x001024\0timeout\x003\0multicast\0\0', 'blksize 1024 timeout 3 '],
  ['blksize\x007\0windowsize\x000\0timeout\x00-1\0tsize\0', undefined],
])('the options %j are answered with %j', (options, answer) => {
  expect(agree(request(options), LIMITS, 77).answer?.toString('latin1', 2).replaceAll('\0', ' ')).toBe(answer);
});

test('any bytes survive text mode, wherever they are cut', () => {
  const bytes = fc.array(fc.constantFrom(0, 10, 13, 65, 255), { maxLength: 12 });
  fc.assert(
    fc.property(bytes, fc.nat(24), (file, cut) => {
      const [wire, decode] = [toNetascii(Uint8Array.from(file)), netasciiDecoder()];
      expect([...decode(wire.subarray(0, cut), false), ...decode(wire.subarray(cut), true)]).toEqual(file);
    }),
    { seed: 18 },
  );
});

/** Our two halves, facing each other over a network that loses, repeats and reorders. */
async function across(bytes: Uint8Array, windowBlocks: number, seed: number, lossShare: number) {
  const [clock, random] = [new ManualClock(), seededRandom(seed)];
  const terms = { blockBytes: 16, windowBlocks, timeoutMs: 1000, answer: undefined };
  const [stored, endings] = [[], []];
  let [at, packets] = [0, 0];
  const hostFacing = (other) => ({
    clock,
    ended: (error) => endings.push(error?.message ?? 'complete'),
    send(packet) {
      packets++;
      for (let copies = random() < lossShare ? 0 : random() < 0.1 ? 2 : 1; copies > 0; copies--)
        clock.after(random() < 0.1 ? 30 : 5, () => other().hear(parsePacket(packet)));
    },
  });
  const read = (length) => {
    at += length;
    return bytes.subarray(at - length, at);
  };
  const download = new Download(
    hostFacing(() => upload),
    terms,
    read,
  );
  const upload = new Upload(
    hostFacing(() => download),
    terms,
    (data) => stored.push(...data),
  );
  download.start();
  upload.start();
  await clock.until(() => endings.length === 2);
  return { stored, endings, packets };
}

test('a file crosses a bad network whole', async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(400), fc.constantFrom(1, 2, 8), fc.nat(), async (size, windowBlocks, seed) => {
      const bytes = randomBytes(size, seed);
      expect(await across(bytes, windowBlocks, seed, 0.1)).toMatchObject({
        stored: [...bytes],
        endings: ['complete', 'complete'],
      });
    }),
    { seed: 18, numRuns: 40 },
  );
});

test('repeated packets do not multiply', async () => {
  expect((await across(randomBytes(16 * 200), 1, 1, 0)).packets).toBeLessThan(2 * 200 * 1.2);
});

test('silence is no success', async () => {
  expect((await across(randomBytes(5), 1, 1, 1)).endings).toEqual(Array(2).fill('The client stopped answering'));
});
