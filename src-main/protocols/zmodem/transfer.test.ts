import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, joinBytes, textOf } from '#shared/bytes';
import { type CableOptions, createCable } from '../../links/cable';
import type { Link } from '../../links/link';
import { ManualClock } from '../../testing/manual-clock';
import { MemoryFolder, memoryFile, randomBytes } from '../../testing/memory-files';
import { FrameReader } from './frame-reader';
import { FrameWriter, fileCrc, hexHeader } from './frames';
import { OpeningWatch } from './opening';
import { type ReceiveOptions, receiveFiles } from './receive';
import { type SendOptions, sendFiles } from './send';

function bench(cableOptions: CableOptions = { baud: 115200 }) {
  const clock = new ManualClock();
  const cable = createCable(clock, cableOptions);
  const folder = new MemoryFolder();
  const heardBy = (link: Link) => {
    const chunks: Uint8Array[] = [];
    link.received.on((bytes) => chunks.push(bytes));
    return () => joinBytes(chunks);
  };
  async function transfer(bytes: Uint8Array, send: Partial<SendOptions> = {}, receive: Partial<ReceiveOptions> = {}) {
    const startedAt = clock.now();
    const [sent, received] = await clock.run(
      Promise.allSettled([
        sendFiles(cable.near, [memoryFile('a.bin', bytes)], { clock, ...send }),
        receiveFiles(cable.far, { clock, accept: folder.accept, ...receive }),
      ]),
    );
    const outcome = (result: typeof sent) => (result.status === 'fulfilled' ? result.value[0] : result.reason.problem);
    const arrived = folder.files.get('a.bin');
    const intact = arrived !== undefined && Buffer.compare(arrived, bytes) === 0;
    return { sent: outcome(sent), received: outcome(received), intact, ms: clock.now() - startedAt };
  }
  return { clock, cable, folder, heardBy, transfer };
}

function framesIn(bytes: Uint8Array) {
  const reader = new FrameReader();
  return [...bytes].flatMap((byte) => reader.push(byte) ?? []);
}

describe('frames', () => {
  test('headers are those that lrzsz writes', () => {
    expect(textOf(hexHeader('ZRINIT', 0x23000000))).toBe('**\x18B0100000023be50\r\x8a\x11');
    expect(textOf(hexHeader('ZFIN'))).toBe('**\x18B0800000000022d\r\x8a');
  });

  test('any data survives either checksum and either escaping, with flow control thrown in', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 300 }), fc.boolean(), fc.boolean(), fc.nat(), (data, wide, all, at) => {
        const writer = new FrameWriter(wide, all);
        const packet = [...writer.packet(data, 'ZCRCE')];
        packet.splice(at % packet.length, 0, 0x13, 0x11);
        expect(framesIn(Uint8Array.of(...writer.header('ZDATA', at), ...packet))).toEqual([
          { type: 'ZDATA', value: at },
          { type: 'packet', data, end: 'ZCRCE' },
        ]);
      }),
      { seed: 1 },
    );
  });

  test('a damaged subpacket is never delivered', () => {
    const writer = new FrameWriter(true, false);
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 100 }), fc.nat(), fc.integer({ min: 1, max: 255 }), (data, at, flip) => {
        const packet = writer.packet(data, 'ZCRCE');
        packet[at % packet.length] ^= flip;
        const frames = framesIn(joinBytes([writer.header('ZDATA'), packet]));
        expect(frames.map(({ type }) => type)).not.toContain('packet');
      }),
      { seed: 1 },
    );
  });

  test('the start of a transfer is seen once, even a byte at a time', () => {
    const watch = new OpeningWatch();
    const output = joinBytes([bytesOf('rz waiting to receive.'), hexHeader('ZRINIT'), hexHeader('ZRQINIT')]);
    expect([...output].flatMap((byte) => watch.hear(Uint8Array.of(byte)) ?? [])).toEqual(['receiver', 'sender']);
  });
});

describe('pace', () => {
  const file = randomBytes(192 * 1024);
  const wireMs = file.length / 11.52;

  test('a clean line is kept full, with or without delay', async () => {
    expect((await bench().transfer(file)).ms / wireMs).toBeLessThan(1.04);
    const delayed = await bench({ baud: 115200, delayMs: 150 }).transfer(file);
    // Four exchanges of 300 ms open and close the session.
    expect((delayed.ms - 1200) / wireMs).toBeLessThan(1.045);
  });

  // Seed 23 damages a ZRPOS and the last ZFIN on their way back.
  test.each([1, 2, 3, 23])('one damaged byte in 20,000 costs little (seed %i)', async (seed) => {
    const { intact, sent, ms } = await bench({ baud: 115200, flipEvery: 20_000, seed }).transfer(file);
    expect(intact).toBe(true);
    expect(sent.resends).toBeGreaterThan(3);
    expect(ms / (wireMs * 1.035)).toBeLessThan(1.12);
  });

  test.each([9600, 921600])('a port that claims %i baud is driven at its real rate', async (baud) => {
    const { clock, cable, folder } = bench({ baud: 115200, flipEvery: 20_000 });
    const near = Object.assign(Object.create(null), {
      received: cable.near.received,
      closed: cable.near.closed,
      write: (bytes: Uint8Array) => cable.near.write(bytes),
      control: { settings: { ...cable.near.control?.settings, baud } },
    });
    const startedAt = clock.now();
    void receiveFiles(cable.far, { clock, accept: folder.accept });
    await clock.run(sendFiles(near, [memoryFile('a.bin', file)], { clock }));
    expect((clock.now() - startedAt) / wireMs).toBeLessThan(1.2);
  });
});

describe('a bad line', () => {
  test.each([
    { baud: 115200, flipEvery: 300 },
    { baud: 9600, flipEvery: 2000, delayMs: 400, splitBytes: 7 },
    { baud: 1200, flipEvery: 5000 },
    { flipEvery: 3000 },
  ])('%o', async (options) => {
    for (const seed of [1, 2, 3]) {
      expect(await bench({ ...options, seed }).transfer(randomBytes(8000))).toMatchObject({
        intact: true,
        sent: { skipped: false },
      });
    }
  });

  test('a cable that comes back within the timeout costs only the wait', async () => {
    const { clock, cable, transfer } = bench();
    clock.after(500, () => Object.assign(cable.faults, { dead: true }));
    clock.after(20_000, () => Object.assign(cable.faults, { dead: false }));
    expect(await transfer(randomBytes(20_000))).toMatchObject({ intact: true });
  });

  test('one that stays dead ends both sides, with no file', async () => {
    const { clock, cable, transfer } = bench();
    clock.after(500, () => Object.assign(cable.faults, { dead: true }));
    const timeout = { kind: 'timeout' };
    expect(await transfer(randomBytes(20_000))).toMatchObject({ intact: false, sent: timeout, received: timeout });
  });

  test('an unplugged adapter ends it at once', async () => {
    const { clock, cable, transfer } = bench();
    clock.after(500, cable.unplug);
    expect(await transfer(randomBytes(20_000))).toMatchObject({ sent: { kind: 'disconnected' }, ms: 500 });
  });

  test('a hopeless line is given up', async () => {
    const { clock, cable, transfer } = bench();
    clock.after(500, () => Object.assign(cable.faults, { flipEvery: 8 }));
    const { sent, intact } = await transfer(randomBytes(20_000));
    expect(intact).toBe(false);
    expect(sent.kind).toMatch(/line-noise|timeout|transfer-refused/);
  });
});

describe('what the receiver asks for', () => {
  const endsOf = (bytes: Uint8Array) =>
    framesIn(bytes).flatMap((frame) => (frame.type === 'packet' ? [`${frame.end} ${frame.data.length}`] : []));

  test('a small buffer is never overfilled', async () => {
    const { cable, heardBy, transfer } = bench();
    const heard = heardBy(cable.far);
    expect(await transfer(randomBytes(3500), {}, { limits: { bufferBytes: 1500 } })).toMatchObject({ intact: true });
    expect(endsOf(heard()).slice(1)).toEqual(['ZCRCQ 1024', 'ZCRCW 476', 'ZCRCQ 1024', 'ZCRCW 476', 'ZCRCE 500']);
  });

  test('half duplex waits after every block, and CRC-16 is used when CRC-32 is not offered', async () => {
    const { cable, heardBy, transfer } = bench();
    const heard = heardBy(cable.far);
    await transfer(randomBytes(2500), {}, { limits: { halfDuplex: true, crc16: true } });
    expect(endsOf(heard()).slice(1)).toEqual(['ZCRCW 1024', 'ZCRCW 1024', 'ZCRCE 452']);
    expect(textOf(heard())).toContain('*\x18A\x0a');
  });

  test('escaped control characters', async () => {
    const { cable, heardBy, transfer } = bench();
    const heard = heardBy(cable.far);
    expect(await transfer(randomBytes(3000), {}, { escapeControls: true })).toMatchObject({ intact: true });
    expect(textOf(heard())).not.toMatch(/[\x00-\x0c\x1b]/);
  });

  test('skipping', async () => {
    const skipped = { skipped: true };
    const outcome = await bench().transfer(randomBytes(100), {}, { accept: () => undefined });
    expect(outcome).toMatchObject({ sent: skipped, received: skipped });
  });

  test.each([
    ['the same file resumes', 1, 5000],
    ['another file of that name starts again', 2, 0],
  ])('%s', async (_, seed, resumedAt) => {
    const partial = { bytes: 5000, crc: fileCrc(memoryFile('', randomBytes(5000, seed)).read, 5000) };
    const appended: number[] = [];
    const accept = () => ({ partial, begin() {}, append: (data) => appended.push(...data), end() {} });
    expect(await bench().transfer(randomBytes(9000), {}, { accept })).toMatchObject({ sent: { resumedAt } });
    expect(appended).toEqual([...randomBytes(9000).subarray(resumedAt)]);
  });

  test('ZNAK brings the offer again', async () => {
    const { clock, cable, heardBy } = bench({});
    const heard = heardBy(cable.far);
    void sendFiles(cable.near, [memoryFile('a.bin', randomBytes(10))], { clock }).catch(() => {});
    cable.far.write(joinBytes([hexHeader('ZRINIT'), hexHeader('ZNAK')]));
    await clock.advance(10);
    expect(framesIn(heard()).filter(({ type }) => type === 'ZFILE')).toHaveLength(2);
  });
});

describe('the end', () => {
  test.each(['sent', 'received'] as const)('a cancel where it is %s reaches the other side', async (side) => {
    const { clock, transfer } = bench();
    const stop = new AbortController();
    clock.after(500, () => stop.abort());
    const own = { signal: stop.signal };
    const outcome = await transfer(randomBytes(50_000), side === 'sent' ? own : {}, side === 'sent' ? {} : own);
    expect(outcome[side].kind).toBe('cancelled');
    expect(outcome[side === 'sent' ? 'received' : 'sent'].message).toBe('The other side cancelled the transfer.');
    expect(outcome.ms).toBeLessThan(2000);
  });

  test("a receiver's last words are the reason", async () => {
    const { clock, cable } = bench({});
    cable.far.write(bytesOf(`${'\x18'.repeat(10)}${'\b'.repeat(10)}\r\nrz: No space left on device\r\n# `));
    await expect(clock.run(sendFiles(cable.near, [], { clock }))).rejects.toThrow(/: rz: No space left on device$/);
  });

  test('a prompt that follows ZFIN is handed on, and gets no "OO" typed at it', async () => {
    const { clock, cable, heardBy } = bench({});
    const heard = heardBy(cable.far);
    let text = '';
    cable.far.write(joinBytes([hexHeader('ZRINIT'), hexHeader('ZFIN'), bytesOf('AXELL WIRELESS> ')]));
    await clock.run(sendFiles(cable.near, [], { clock, onText: (bytes) => (text = textOf(bytes)) }));
    await clock.advance(10);
    expect(text).toBe('AXELL WIRELESS> ');
    expect(textOf(heard())).not.toContain('OO');
  });

  test.each(['OO$ ', '$ '])('a sender may end with %j', async (ending) => {
    const { clock, cable, folder } = bench({});
    let text = '';
    cable.far.write(joinBytes([hexHeader('ZFIN'), bytesOf(ending)]));
    const onText = (bytes: Uint8Array) => (text = textOf(bytes));
    expect(await clock.run(receiveFiles(cable.near, { clock, accept: folder.accept, onText }))).toEqual([]);
    expect(text).toBe('$ ');
  });

  test('a command from the sender is refused', async () => {
    const { clock, cable, folder } = bench({});
    cable.far.write(hexHeader('ZCOMMAND'));
    await expect(clock.run(receiveFiles(cable.near, { clock, accept: folder.accept }))).rejects.toThrow(/never does/);
  });

  test('with no receiver, it says so', async () => {
    const { clock, cable } = bench();
    await expect(clock.run(sendFiles(cable.near, [], { clock }))).rejects.toThrow('No ZMODEM receiver answered.');
  });
});

test('no frame is empty where the receiver may not have got to, which would hang lrzsz', async () => {
  const { cable, transfer } = bench({ baud: 115200, flipEvery: 1500 });
  const written: Uint8Array[] = [];
  const write = cable.near.write.bind(cable.near);
  cable.near.write = (bytes) => {
    written.push(bytes);
    write(bytes);
  };
  expect(await transfer(randomBytes(100_000))).toMatchObject({ intact: true });
  const frames = framesIn(joinBytes(written));
  const firstPackets = frames.filter((_, at) => frames[at - 1]?.type === 'ZDATA' && frames[at - 1].value < 100_000);
  expect(Math.min(...firstPackets.map(({ data }) => data.length))).toBe(1);
});

test('a receiver that has lost a whole block from a stream asks for the stream again', async () => {
  const { clock, cable, folder, heardBy } = bench();
  const heard = heardBy(cable.near);
  const writer = new FrameWriter(true, false);
  const say = async (...parts) => {
    cable.near.write(joinBytes(parts));
    await clock.advance(500);
    return framesIn(heard()).at(-1);
  };
  const stream = (...blocks) => [
    writer.header('ZDATA', 0),
    ...blocks.map((text, at) => writer.packet(bytesOf(text), at < blocks.length - 1 ? 'ZCRCG' : 'ZCRCE')),
    writer.header('ZEOF', 6),
  ];
  const receiving = receiveFiles(cable.far, { clock, accept: folder.accept });
  await say(writer.header('ZFILE', 0), writer.packet(bytesOf('a.bin\x006'), 'ZCRCW'));
  expect(await say(...stream('aa', 'cc'))).toEqual({ type: 'ZRPOS', value: 0 });
  await say(...stream('aa', 'bb', 'cc'));
  await say(hexHeader('ZFIN'));
  expect(await clock.run(receiving)).toMatchObject([{ bytes: 6, resends: 1 }]);
  expect(textOf(folder.files.get('a.bin'))).toBe('aabbcc');
});
