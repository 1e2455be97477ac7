import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { openSerial } from '#main/links/serial';
import { systemClock as clock } from '#main/links/system-clock';
import { openIncoming } from '#main/procedures/transfer/incoming-file';
import { receiveFiles } from '#main/protocols/zmodem/receive';
import { sendFiles } from '#main/protocols/zmodem/send';
import { seededFaults, withBlockFaults } from '#main/testing/block-faults';
import { memoryFile, randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { textOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
import { seededRandom } from '#shared/random';
import { testWith } from '../support/needs';
import { linkTo, plugAdapter, start } from './programs';

const test = testWith('rz', 'socat', 'pty');

const EVERY_VALUE = Uint8Array.from({ length: 256 * 256 * 2 }, (_, at) => (at % 2 ? at >> 1 : at >> 9));
const EDGES = [1, 31, 32, 33, 1023, 1024, 1025, 2047, 2048, 2049, 8191, 8192, 8193, 32_768];
const edgeFiles = () => Object.fromEntries(EDGES.map((size) => [`${size}.bin`, randomBytes(size, size)]));

/** A shell command at the far end of a pty, in a folder that holds `files`. Noise damages both directions. */
async function farEnd(command, { files = {}, flipEvery = Infinity, seed = 1, harm = (bytes) => bytes } = {}) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const adapter = await plugAdapter();
  const link = await openSerial(adapter.path, { ...DEFAULT_LINE, baud: 115200 }, clock);
  onTestFinished(() => link.close());
  const child = start('sh', ['-c', command], folder);
  child.stderr.resume();
  const program = linkTo(child);
  const noisy = (random) => (bytes) => bytes.map((byte) => (random() * flipEvery < 1 ? byte ^ 0x55 : byte));
  const [out, back] = [noisy(seededRandom(seed)), noisy(seededRandom(-seed))];
  adapter.far.received.on((bytes) => program.write(out(bytes)));
  program.received.on((bytes) => adapter.far.write(back(harm(bytes))));
  return { link, folder, adapter, child, status: once(child, 'exit').then(([code]) => code) };
}

function expectFiles(folder, files) {
  expect(readdirSync(folder).sort()).toEqual(Object.keys(files).sort());
  for (const [name, bytes] of Object.entries(files)) {
    expect(Buffer.compare(readFileSync(join(folder, name)), bytes), name).toBe(0);
  }
}

describe('into rz', () => {
  const send = ({ link }, files, options = {}) =>
    sendFiles(
      link,
      Object.entries(files).map(([name, bytes]) => memoryFile(name, bytes)),
      { clock, ...options },
    );

  for (const rz of ['rz -b', 'rz -b --escape', 'rz -b --o-sync'])
    test(`every pair of byte values and every edge: ${rz}`, async () => {
      const files = { 'pairs.bin': EVERY_VALUE, ...edgeFiles() };
      const end = await farEnd(`exec ${rz}`);
      await send(end, files);
      expect(await end.status).toBe(0);
      expectFiles(end.folder, files);
    });

  for (const seed of [1, 2, 3])
    test(`through noise, seed ${seed}`, async () => {
      const files = { 'noisy.bin': randomBytes(100_000, seed) };
      const end = await farEnd('exec rz -b', { flipEvery: 5000, seed });
      const [sent] = await send(end, files);
      expect(sent.resends).toBeGreaterThan(5);
      expectFiles(end.folder, files);
    });

  test('resumes a file of which it has the start', async () => {
    const bytes = randomBytes(50_000);
    const end = await farEnd('exec rz -b', { files: { 'a.bin': bytes.subarray(0, 20_480) } });
    expect(await send(end, { 'a.bin': bytes }, { existing: 'resume' })).toMatchObject([{ resumedAt: 20_480 }]);
    expectFiles(end.folder, { 'a.bin': bytes });
  });

  test('skips a file that it has, and goes on to the next', async () => {
    const [old, fresh] = [randomBytes(100, 1), randomBytes(200, 2)];
    const end = await farEnd('exec rz -b', { files: { 'a.bin': old } });
    expect(await send(end, { 'a.bin': fresh, 'b.bin': fresh })).toMatchObject([{ skipped: true }, { skipped: false }]);
    expectFiles(end.folder, { 'a.bin': old, 'b.bin': fresh });
  });

  test('replaces a file when asked to', async () => {
    const end = await farEnd('exec rz -b', { files: { 'a.bin': randomBytes(900, 1) } });
    await send(end, { 'a.bin': randomBytes(200, 2) }, { existing: 'replace' });
    expectFiles(end.folder, { 'a.bin': randomBytes(200, 2) });
  });

  test('our cancel ends it, and its shell is heard again', async () => {
    const end = await farEnd('rz -b; printf "status $?> "; exec cat >/dev/null');
    const cancel = new AbortController();
    let text = '';
    const sending = send(
      end,
      { 'a.bin': randomBytes(500_000) },
      {
        signal: cancel.signal,
        onProgress: ({ doneBytes }) => doneBytes > 10_000 && cancel.abort(),
        onText: (bytes) => (text += textOf(bytes)),
      },
    );
    await expect(sending).rejects.toMatchObject({ problem: { kind: 'cancelled' } });
    end.link.received.on((bytes) => (text += textOf(bytes)));
    await expect.poll(() => text, { timeout: 30_000 }).toMatch(/status [1-9]\d*> $/);
  });

  test('its cancel ends ours', async () => {
    const end = await farEnd('exec rz -b');
    const onProgress = ({ doneBytes }) => doneBytes > 10_000 && !end.child.killed && end.child.kill('SIGTERM');
    await expect(send(end, { 'a.bin': randomBytes(2_000_000) }, { onProgress })).rejects.toMatchObject({
      problem: { kind: 'transfer-refused' },
    });
  });

  test('a full disk is not a success', async () => {
    const end = await farEnd('trap "" XFSZ; ulimit -f 16; exec rz -b');
    await expect(send(end, { 'a.bin': randomBytes(200_000) })).rejects.toMatchObject({
      problem: { kind: 'transfer-refused', next: expect.stringContaining('room') },
    });
  });

  test('a pulled adapter is reported as that', async () => {
    const end = await farEnd('exec rz -b');
    const onProgress = ({ doneBytes }) => doneBytes > 10_000 && end.adapter.process.kill();
    await expect(send(end, { 'a.bin': randomBytes(2_000_000) }, { onProgress })).rejects.toMatchObject({
      problem: { kind: 'disconnected' },
    });
  });
});

describe('from sz', () => {
  const receive = ({ link }, folder, options = {}) =>
    receiveFiles(link, {
      clock,
      accept: (offer) => openIncoming(folder, offer, { replace: false, placed() {} }),
      ...options,
    });

  for (const [sz, options] of [
    ['sz -b', {}],
    ['sz -b --escape', {}],
    ['sz -b --16-bit-crc', {}],
    ['sz -b --start-8k', {}],
    ['sz -b --windowsize 2048', {}],
    ['sz -b', { limits: { bufferBytes: 1024, halfDuplex: true, crc16: true } }],
  ])
    test(`every pair of byte values and every edge: ${sz} ${JSON.stringify(options)}`, async () => {
      const files = { 'pairs.bin': EVERY_VALUE, 'empty.bin': new Uint8Array(), ...edgeFiles() };
      const [end, folder] = [await farEnd(`exec ${sz} *`, { files }), scratchFolder()];
      await receive(end, folder, options);
      expect(await end.status).toBe(0);
      expectFiles(folder, files);
    });

  for (const seed of [1, 2, 3])
    test(`through noise, seed ${seed}`, async () => {
      const files = { 'noisy.bin': randomBytes(60_000, seed) };
      const [end, folder] = [await farEnd('exec sz -b -w 4096 *', { files, flipEvery: 8000, seed }), scratchFolder()];
      const [received] = await receive(end, folder);
      expect(received.resends).toBeGreaterThan(2);
      expectFiles(folder, files);
    });

  for (const givesCrc of [true, false])
    test(`through lost, repeated and damaged blocks, ${givesCrc ? 'with' : 'without'} its CRC`, async () => {
      const files = { 'a.bin': randomBytes(30_000) };
      const seeded = Array.from({ length: Number(process.env.CRAFTPORT_SEEDS ?? 3) }, (_, at) => seededFaults(at, 28));
      for (const faults of [{ 2: 'lost', 7: 'damaged' }, { 2: 'lost', 7: 'repeated' }, ...seeded]) {
        const harm = withBlockFaults(faults, { givesCrc });
        const [end, folder] = [await farEnd('exec sz -b a.bin', { files, harm }), scratchFolder()];
        await receive(end, folder);
        expectFiles(folder, files);
      }
    });

  test('from a pipe, of which it has no CRC', async () => {
    const [files, folder] = [{ 'a.bin': randomBytes(5000) }, scratchFolder()];
    const command = 'mkdir in; mkfifo in/a.bin; cat a.bin > in/a.bin & exec sz -b in/a.bin';
    await receive(await farEnd(command, { files }), folder);
    expectFiles(folder, files);
  });

  test('our cancel ends it, and the next try resumes', async () => {
    const [files, folder] = [{ 'a.bin': randomBytes(400_000) }, scratchFolder()];
    const first = await farEnd('exec sz -b -w 4096 a.bin', { files });
    const cancel = new AbortController();
    const onProgress = ({ doneBytes }) => doneBytes > 50_000 && cancel.abort();
    await expect(receive(first, folder, { signal: cancel.signal, onProgress })).rejects.toThrow('Cancelled');
    expect(await first.status).not.toBe(0);
    expect(existsSync(join(folder, 'a.bin'))).toBe(false);

    const [received] = await receive(await farEnd('exec sz -b a.bin', { files }), folder);
    expect(received.resumedAt).toBeGreaterThan(50_000);
    expectFiles(folder, files);
  });

  test('a skipped file leaves nothing, and the next one arrives', async () => {
    const files = { 'a.bin': randomBytes(5000, 1), 'b.bin': randomBytes(5000, 2) };
    const folder = scratchFolder();
    const accept = (offer) =>
      offer.name === 'a.bin' ? undefined : openIncoming(folder, offer, { replace: false, placed() {} });
    await receive(await farEnd('exec sz -b *', { files }), folder, { accept });
    expectFiles(folder, { 'b.bin': files['b.bin'] });
  });

  test('a full path stays inside the folder, and overwrites nothing', async () => {
    const [mine, theirs] = [randomBytes(10, 1), randomBytes(10, 2)];
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.bin'), mine);
    await receive(await farEnd('exec sz -b --full-path "$PWD/a.bin"', { files: { 'a.bin': theirs } }), folder);
    expectFiles(folder, { 'a.bin': mine, 'a (2).bin': theirs });
  });
});
