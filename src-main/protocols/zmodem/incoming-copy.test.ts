import { describe, expect, test } from 'vitest';
import { bytesOf, joinBytes } from '#shared/bytes';
import { createCable } from '../../links/cable';
import { seededFaults, withBlockFaults } from '../../testing/block-faults';
import { ManualClock } from '../../testing/manual-clock';
import { MemoryFolder, memoryFile, randomBytes } from '../../testing/memory-files';
import { FrameReader } from './frame-reader';
import { FrameWriter, fileCrc, hexHeader } from './frames';
import { receiveFiles } from './receive';
import { sendFiles } from './send';

const BLOCK = 128;
const FILE = randomBytes(20 * BLOCK);
const PADDED = joinBytes([randomBytes(4 * BLOCK), new Uint8Array(16 * BLOCK)]);
const SEEDS = Array.from({ length: 60 }, (_, at) => at + 1);

/** Streams equal blocks to the end of the file, as sz does. `offered` is the file when it was offered. */
function streamer(link, file, offered = file) {
  const [reader, writer] = [new FrameReader(), new FrameWriter(true, false)];
  let wasOffered = false;
  const answers = {
    ZRINIT() {
      if (wasOffered) return [hexHeader('ZFIN')];
      wasOffered = true;
      return [writer.header('ZFILE'), writer.packet(bytesOf(`a.bin\0${offered.length}`), 'ZCRCW')];
    },
    ZCRC: (length) => [writer.header('ZCRC', fileCrc(memoryFile('', offered).read, length))],
    ZRPOS: (from) => [
      writer.header('ZDATA', from),
      ...Array.from({ length: Math.max(0, (file.length - from) / BLOCK) }, (_, at) =>
        writer.packet(file.subarray(from + at * BLOCK, from + (at + 1) * BLOCK), 'ZCRCG'),
      ),
      writer.packet(Uint8Array.of(), 'ZCRCE'),
      writer.header('ZEOF', Math.max(from, file.length)),
    ],
  };
  link.received.on((bytes) => {
    for (const frame of [...bytes].flatMap((byte) => reader.push(byte) ?? []))
      link.write(joinBytes(answers[frame.type]?.(frame.value) ?? []));
  });
}

async function receive(send, faults = {}, givesCrc = true) {
  const clock = new ManualClock();
  const { near, far } = createCable(clock, {});
  const [write, harm] = [near.write.bind(near), withBlockFaults(faults, { givesCrc })];
  near.write = (bytes) => write(harm(bytes));
  const folder = new MemoryFolder();
  send(near, clock);
  const result = await clock.run(receiveFiles(far, { clock, accept: folder.accept })).then(
    ([{ resends }]) => ({ resends }),
    ({ problem }) => ({ failed: problem.kind }),
  );
  const kept = folder.files.get('a.bin');
  return { ...result, kept: kept && hex(kept) };
}

const hex = (bytes) => Buffer.from(bytes).toString('hex');

describe.each([true, false])('where the sender gives its CRC: %s', (givesCrc) => {
  const streamed = (file, faults, offered) => receive((link) => streamer(link, file, offered), faults, givesCrc);

  test('a clean line sends nothing twice', async () => {
    for (const file of [FILE, PADDED]) expect(await streamed(file, {})).toEqual({ kept: hex(file), resends: 0 });
  });

  test.each([
    ['a block lost, and a byte damaged five blocks later', FILE, { 2: 'lost', 7: 'damaged' }],
    ['the same, with only padding after the loss', PADDED, { 3: 'lost', 8: 'damaged' }],
    ['a block repeated', FILE, { 2: 'repeated' }],
    ['a block lost and another repeated, which leaves the count right', FILE, { 2: 'lost', 7: 'repeated' }],
    ['repeats that run past the end before a damaged byte', FILE, { 17: 'repeated', 18: 'repeated', 19: 'damaged' }],
  ])('%s is mended', async (_, file, faults) => {
    expect((await streamed(file, faults)).kept).toBe(hex(file));
  });

  test('seeded faults in a stream are mended', async () => {
    for (const seed of SEEDS) expect((await streamed(FILE, seededFaults(seed, 30))).kept, `${seed}`).toBe(hex(FILE));
  });

  test('seeded faults behind our own sender give its file or none', async () => {
    const file = randomBytes(12_000);
    const send = (link, clock) => sendFiles(link, [memoryFile('a.bin', file)], { clock }).catch(() => {});
    for (const seed of SEEDS.slice(0, 30)) {
      const { kept, failed } = await receive(send, seededFaults(seed, 11), givesCrc);
      expect(kept, `${seed}`).toBe(failed ? undefined : hex(file));
    }
  });

  test('a log that has grown since it was offered arrives whole', async () => {
    expect((await streamed(FILE, { 3: 'damaged' }, FILE.subarray(0, 1000))).kept).toBe(hex(FILE));
  });

  test('a file that ends short of its offered length is not kept', async () => {
    expect(await streamed(FILE.subarray(0, 1024), {}, FILE)).toEqual({ failed: 'transfer-damaged' });
  });

  test('a line that loses a block from every try is given up', async () => {
    const faults = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [at * 10, 'lost']));
    expect(await streamed(FILE, faults)).toEqual({ failed: 'transfer-damaged' });
  });
});

test("with the sender's CRC, a damaged byte costs one resend and no second copy", async () => {
  expect(await receive((link) => streamer(link, FILE), { 7: 'damaged' })).toEqual({ kept: hex(FILE), resends: 1 });
});

test("a file that never matches the sender's CRC is not kept", async () => {
  const outcome = await receive((link) => streamer(link, FILE, randomBytes(FILE.length, 2)));
  expect(outcome).toEqual({ failed: 'transfer-damaged' });
});
