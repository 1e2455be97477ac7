import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { createCable } from '../../links/cable';
import { ManualClock } from '../../testing/manual-clock';
import { MemoryFolder, memoryFile, randomBytes } from '../../testing/memory-files';
import { ACK, blockOf, EOT, NAK } from './blocks';
import { InvitationWatch } from './invitation';
import { receiveBlocks } from './receive';
import { sendBlocks } from './send';

const UNNAMED = { name: 'a.bin', size: null, modifiedAt: null };
const outcomeOf = (work) => work.then((files) => ({ files })).catch(({ problem }) => ({ problem }));

/** A far end that follows a script: `reply` is given each thing that we write, and answers with bytes, perhaps late. */
function scripted(opening, reply) {
  const clock = new ManualClock();
  const { near, far } = createCable(clock, { delayMs: 5 });
  const heard = [];
  const say = (what, afterMs = 0) =>
    clock.after(afterMs, () => far.write(typeof what === 'string' ? bytesOf(what) : Uint8Array.from([what].flat())));
  far.received.on((bytes) => {
    heard.push(bytes);
    const answer = reply(bytes, heard.length, say);
    if (answer !== undefined) say(answer instanceof Uint8Array ? [...answer] : answer);
  });
  if (opening) say(opening);
  const folder = new MemoryFolder();
  return {
    heard,
    folder,
    send: (bytes, protocol = 'xmodem') =>
      clock.run(outcomeOf(sendBlocks(near, [memoryFile('a.bin', bytes)], { clock, protocol }))),
    receive: (protocol = 'xmodem', unnamed = UNNAMED) =>
      clock.run(outcomeOf(receiveBlocks(near, { clock, protocol, unnamed, accept: folder.accept }))),
  };
}

test('on any line, a file that is kept is the sender’s, and a sender is never done without one', async () => {
  let arrived = 0;
  const line = fc.record({
    seed: fc.nat(),
    flipEvery: fc.constantFrom(600, 3000, Infinity),
    delayMs: fc.nat(150),
    splitBytes: fc.integer({ min: 30, max: 300 }),
  });
  const protocols = fc.constantFrom('xmodem', 'xmodem-1k', 'ymodem');
  const sizes = fc.oneof(fc.constantFrom(1, 127, 128, 129, 896, 897, 1024, 1025), fc.integer({ min: 1, max: 5000 }));
  await fc.assert(
    fc.asyncProperty(line, protocols, sizes, fc.nat(4000), async (faults, protocol, size, dropoutAtMs) => {
      const clock = new ManualClock();
      const cable = createCable(clock, { baud: 115_200, ...faults });
      clock.after(dropoutAtMs, () => Object.assign(cable.faults, { dead: true }));
      clock.after(dropoutAtMs + 200, () => Object.assign(cable.faults, { dead: false }));
      const [bytes, folder] = [randomBytes(size, faults.seed), new MemoryFolder()];
      const [sent] = await clock.run(
        Promise.all([
          outcomeOf(sendBlocks(cable.near, [memoryFile('a.bin', bytes)], { clock, protocol })),
          outcomeOf(
            receiveBlocks(cable.far, { clock, protocol, unnamed: { ...UNNAMED, size }, accept: folder.accept }),
          ),
        ]),
      );
      const copy = folder.files.get('a.bin');
      if (copy || sent.files) expect(Buffer.compare(copy, bytes)).toBe(0);
      if (sent.files) arrived++;
    }),
    { seed: 18, numRuns: 80 },
  );
  expect(arrived).toBeGreaterThan(70);
});

describe('sending', () => {
  test('block numbers go on from 0 after 255', async () => {
    const peer = scripted('C', () => ACK);
    await peer.send(randomBytes(257 * 128));
    expect(peer.heard.slice(254, 257).map(([, number]) => number)).toEqual([255, 0, 1]);
  });

  test.each([
    ['silence', ''],
    ['words with a C in them', 'Cannot open CDC\r\nAT 0x1C'],
    ['a prompt', 'loadx: not found\r\n=> '],
  ])('%s gets no block', async (_what, opening) => {
    const peer = scripted(opening, () => {});
    expect(await peer.send(randomBytes(300))).toMatchObject({ problem: { kind: 'timeout' } });
    expect(peer.heard.flatMap((bytes) => [...bytes]).filter(Boolean)).toEqual([]);
  });

  test('a receiver that has gone back to its prompt gets no more', async () => {
    const peer = scripted('C', (_bytes, count) => (count === 1 ? ACK : '\r\nFlash is Cold and locked\r\n=> '));
    expect((await peer.send(randomBytes(1000))).problem.message).toContain('Flash is Cold and locked');
    expect(peer.heard).toHaveLength(2);
  });

  test('an end that is not confirmed is no success, and EOT is not repeated into a shell', async () => {
    const peer = scripted('C', ([start]) => (start === EOT ? undefined : start < EOT ? ACK : undefined));
    expect((await peer.send(randomBytes(100))).problem.message).toContain('did not confirm its end');
    expect(peer.heard.filter(([start]) => start === EOT)).toHaveLength(1);
  });

  test.each(['$ ', '\r\ngate:~# ', '\x1b[?2004h\x1b]0;gate\x07gate:~$ '])('the prompt %j ends it', async (prompt) => {
    const atEnd = scripted('C', ([start]) => (start === EOT ? prompt : ACK));
    expect(await atEnd.send(randomBytes(100))).toMatchObject({ files: [{ unconfirmed: true }] });
    expect(atEnd.heard).toHaveLength(2);

    const early = scripted('C', () => prompt);
    expect((await early.send(randomBytes(100))).problem.message).toContain('left the transfer');
    expect(early.heard).toHaveLength(1);
  });

  test('a complaint in place of the last ACK is a failure', async () => {
    const peer = scripted('C', ([start]) => (start === EOT ? 'rx: no space left\r\n$ ' : ACK));
    expect((await peer.send(randomBytes(100))).problem.message).toMatch(/did not confirm its end.*no space left/);
  });

  test('a late ACK does not stand in for the last block’s', async () => {
    // The first block is answered only after its second copy has gone out. The last is refused once.
    const peer = scripted('C', (_bytes, count, say) => {
      if (count === 2) say(ACK, 100);
      if (count === 3) say(NAK, 200);
      return count === 1 || count === 3 ? undefined : ACK;
    });
    expect(await peer.send(randomBytes(200))).toMatchObject({ files: [{ paddingBytes: 56 }] });
    expect(peer.heard.map(([start, number]) => (start === EOT ? 'end' : number))).toEqual([1, 1, 2, 2, 'end']);
  });

  test('a receiver that asks with NAK gets checksums', async () => {
    const peer = scripted([NAK], () => ACK);
    await peer.send(Uint8Array.of(1, 2, 3));
    expect([peer.heard[0].length, peer.heard[0].at(-1)]).toEqual([132, (6 + 125 * 0x1a) % 256]);
  });
});

describe('receiving', () => {
  const DATA = randomBytes(128);
  const header = (text) => blockOf(0, bytesOf(text), 'crc', 0);
  const block = (number, data = DATA) => blockOf(number, data, 'crc');
  const damaged = (bytes, ...places) => bytes.map((byte, at) => (places.includes(at) ? byte ^ 0x80 : byte));
  const sending = (...steps) => scripted('', (_bytes, count) => steps[count - 1]);

  test.each([
    ['a block is skipped', 'xmodem', [block(1), block(3)]],
    ['a block comes again with other data', 'xmodem', [block(1), block(1, randomBytes(128, 2))]],
    ['the last block was damaged, and the end follows', 'xmodem', [block(1), damaged(block(2), 9), EOT, EOT]],
    ['noise looks like the end', 'xmodem', [block(1), EOT]],
    ['the sender cancels', 'xmodem', [block(1), '\x18\x18\x18']],
    ['it is shorter than offered', 'ymodem', [header('a.bin\x00200'), undefined, block(1), EOT, EOT]],
    ['it is longer than offered', 'ymodem', [header('a.bin\x00100'), undefined, block(1), block(2), EOT]],
    ['the sender uses YMODEM', 'xmodem', [header('a.bin\x00100')]],
  ])('nothing is kept when %s', async (_when, protocol, steps) => {
    const peer = sending(...steps);
    expect(await peer.receive(protocol)).toMatchObject({ problem: { next: expect.any(String) } });
    expect(peer.folder.files.size).toBe(0);
  });

  test('padding is kept and counted, unless the length is given, and a wrong length is refused', async () => {
    const steps = [block(1, bytesOf('abc\x1a')), EOT, EOT];
    expect(await sending(...steps).receive()).toMatchObject({ files: [{ bytes: 128, paddingBytes: 125 }] });
    const peer = sending(...steps);
    await peer.receive('xmodem', { ...UNNAMED, size: 4 });
    expect(textOf(peer.folder.files.get('a.bin'))).toBe('abc\x1a');
    expect((await sending(...steps).receive('xmodem', { ...UNNAMED, size: 2 })).problem.message).toContain('longer');
  });

  test('with checksums on a noisy line, damage that cancels out is not kept', async () => {
    const [first, second] = [1, 2].map((number) => blockOf(number, DATA, 'checksum'));
    const steps = [first, damaged(second, 9), damaged(second, 9, 10), second, second, EOT, EOT];
    let begun = false;
    const peer = scripted('', ([byte]) => {
      begun ||= byte === NAK;
      return begun ? steps.shift() : undefined;
    });
    await peer.receive();
    expect([...peer.folder.files.get('a.bin')]).toEqual([...DATA, ...DATA]);
  });
});

test.each([
  [['## Ready for binary (ymodem) download to 0x40200000 at 115200 bps...\r\nC'], 'receiver', 'ymodem'],
  [['rx: ready to receive a.bin\r\n', '\x15'], 'receiver', 'xmodem'],
  [['C', 'C'], 'receiver', null],
  [['Sending a.bin, 3 blocks: Give your local XMODEM receive command now.\r\n'], 'sender', 'xmodem'],
  [['C'], undefined, undefined],
  [['CCCC'], undefined, undefined],
  [['xmodem 23 C\r\n=> '], undefined, undefined],
  [['C', 'C', '\r\n=> '], undefined, undefined],
  [['xmodem ^C'], undefined, undefined],
])('who waits after %j', (chunks, role, protocol) => {
  const watch = new InvitationWatch();
  for (const [second, chunk] of chunks.entries()) watch.hear(bytesOf(chunk), second * 1000);
  expect(watch.waiting(chunks.length * 1000)).toEqual(role ? { role, protocol } : null);
});

test('the echo of typed letters is no receiver', () => {
  const watch = new InvitationWatch();
  for (const second of [0, 1, 2]) {
    watch.typed(bytesOf('C'));
    watch.hear(bytesOf('C'), second * 1000);
  }
  expect(watch.waiting(3000)).toBeNull();
});
