import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { remoteFilesApi } from '#shared/api/remote-files';
import { bytesOf, textOf } from '#shared/bytes';
import type { Preview } from '#shared/model/files';
import { type Peer, type Rig, type RigOptions, rig, scratchFolder } from '../../../testing/rig';

const CARD = 'BEGIN:VCARD\r\nVERSION:2.1\r\nN:Book;Sven\r\nTEL:+4646123123\r\nEND:VCARD\r\n';
const CONNECTED = '\xa0\x00\x07\x10\x00\x00\xff';
const DONE = '\xa0\x00\x03';

const phoneOn = (options: RigOptions = {}): Promise<Rig> => rig('sony-ericsson', { watch: false, ...options });

async function get(phone: Rig, path: string): Promise<string> {
  const { files: [file] = [] } = await phone.finish(await phone.call(remoteFilesApi.get, { ...phone.on, path }));
  return file ? readFileSync(phone.console.files.pathOf(file), 'latin1') : 'no file';
}

function startPut(phone: Rig, path: string, content: string): Promise<string> {
  const local = join(scratchFolder(), 'object');
  writeFileSync(local, content, 'latin1');
  return phone.call(remoteFilesApi.put, { ...phone.on, path, file: phone.console.files.offer(local) });
}

async function put(phone: Rig, path: string, content: string): Promise<unknown> {
  const job = await startPut(phone, path, content);
  await phone.finish(job).catch(() => {});
  const { state } = phone.console.jobs.get(job).view;
  return state.kind === 'done' ? state.result : state;
}

async function preview(phone: Rig, path: string): Promise<Preview> {
  await phone.finish(await phone.call(remoteFilesApi.peek, { ...phone.on, path }));
  return phone.call(remoteFilesApi.preview, { ...phone.on, path });
}

const takesCommands = async (phone: Rig): Promise<boolean> => (await phone.send('AT')).ok;

/** A phone with packets of 255 bytes, whose answer to each get or put is `answer`'s. */
function standIn(answer: (packet: string) => string, { leaves = true } = {}): RigOptions {
  const attach: Peer['attach'] = (link) => {
    let obex = false;
    const reply = (heard: string): string => {
      if (!obex) {
        obex = heard === 'AT+CPROT=0\r';
        return heard.endsWith('\r') ? `\r\n${obex ? 'CONNECT' : heard.includes('CGSN') ? '1\r\nOK' : 'OK'}\r\n` : '';
      }
      if (heard.startsWith('\x81')) obex = !leaves;
      if (!obex) return `${DONE}\r\nOK\r\n`;
      return heard.startsWith('\x80') ? CONNECTED : heard.startsWith('\xff') ? DONE : answer(heard);
    };
    return link.received.on((bytes) => link.write(bytesOf(reply(textOf(bytes)))));
  };
  return { peer: () => ({ attach }) };
}

const body = (text: string): string =>
  `\xa0\x00${String.fromCharCode(text.length + 6)}\x49\x00${String.fromCharCode(text.length + 3)}${text}`;

describe('the simulated phone', () => {
  test('shows contacts, calendar entries, its information and its clock as such', async () => {
    const phone = await phoneOn({ cable: { baud: 9600, splitBytes: 3 } });
    const cells = async (path: string) => (await preview(phone, path)).tables?.[0]?.rows.map((row) => row.cells);
    expect(await cells('telecom/pb.vcf')).toMatchObject([
      { name: 'Control room', numbers: '+447700900456 (work)' },
      { name: 'Björn Åkesson' },
      { name: 'Łucja Wójcik' },
      { name: 'Диспетчер', numbers: '+447700900654' },
    ]);
    expect(await cells('telecom/cal.vcs')).toMatchObject([
      { start: '2026-03-02 23:00:00', summary: 'Handover with Björn', location: 'Exit 7' },
      { start: '2026-03-09', end: '2026-03-11' },
    ]);
    expect((await preview(phone, 'telecom/devinfo.txt')).facts).toContainEqual(
      expect.objectContaining({ label: 'Serial number', text: '004601012345675' }),
    );
    expect((await preview(phone, 'telecom/rtc.txt')).facts?.[0]?.text).toMatch(/^2026-03-02 09:00:/);
    expect(await takesCommands(phone)).toBe(true);
    expect(phone.screen).toBe('');
  });

  test('has every file that the panel lists', async () => {
    const phone = await phoneOn();
    for (const path of [undefined, 'telecom/pb', 'telecom/cal']) {
      const { entries } = await phone.call(remoteFilesApi.list, { ...phone.on, path });
      const readable = entries.filter(({ kind, only }) => kind === 'file' && only !== 'put');
      expect(readable.length).toBeGreaterThan(2);
      for (const entry of readable) expect(await get(phone, entry.path)).not.toBe('');
    }
  });

  test('takes any bytes under any name, and only what is read back is verified', async () => {
    const phone = await phoneOn();
    const bytes = textOf(Uint8Array.from({ length: 5000 }, (_, at) => at * 7));
    expect(await put(phone, 'Łódź 📡.bin', bytes)).toMatchObject({ outcome: 'unverified' });
    expect(await get(phone, 'Łódź 📡.bin')).toBe(bytes);
    expect(await put(phone, 'telecom/pb/luid/.vcf', CARD)).toMatchObject({ outcome: 'verified' });
    expect(await get(phone, 'telecom/pb.vcf')).toMatch(/Control room.*Book;Sven/s);
    expect(await put(phone, 'telecom/rtc.txt', '20270101T120000')).toMatchObject({ outcome: 'verified' });
    expect((await phone.send('AT+CCLK?')).lines[0]).toContain('27/01/01,12:00');
    expect(await put(phone, 'telecom/devinfo.txt', 'x')).toMatchObject({ outcome: 'refused', problem: { code: 0xc3 } });
    await expect(get(phone, 'telecom/none.txt')).rejects.toThrow('it has no such object');
    expect(await put(phone, 'n'.repeat(300), 'x')).toMatchObject({ problem: { kind: 'bad-input' } });
    expect(await takesCommands(phone)).toBe(true);
  });

  test('keeps its phone book unless the person agrees', async () => {
    const phone = await phoneOn();
    const declined = phone.finish(await startPut(phone, 'telecom/pb.vcf', CARD), () => undefined);
    await expect(declined).rejects.toThrow('Cancelled');
    expect(phone.sent).not.toContain('CPROT');
    expect(await put(phone, 'telecom/pb.vcf', CARD)).toMatchObject({ outcome: 'verified' });
    expect(await get(phone, 'telecom/pb.vcf')).toBe(CARD);
  });

  test.each([5, 40, 900, 2500])('is back at AT commands after a Cancel %i ms in, with nothing stored', async (ms) => {
    const phone = await phoneOn({ cable: { baud: 9600 } });
    const job = await startPut(phone, 'photo.jpg', 'x'.repeat(20_000));
    await phone.clock.advance(ms);
    const at = phone.clock.now();
    phone.console.jobs.get(job).cancel();
    await expect(phone.finish(job)).rejects.toThrow('Cancelled');
    expect(phone.clock.now() - at).toBeLessThan(1000);
    expect(await takesCommands(phone)).toBe(true);
    await expect(get(phone, 'photo.jpg')).rejects.toThrow('no such object');
  });

  test('shows progress, pauses the panels meanwhile, and lets them go on', async () => {
    const phone = await rig('sony-ericsson', { cable: { baud: 115200 } });
    await phone.clock.advance(5000);
    const job = await startPut(phone, 'photo.jpg', 'x'.repeat(50_000));
    await phone.clock.advance(2000);
    expect(phone.status.paused).toBe('an object is being transferred');
    expect(phone.console.jobs.get(job).view.steps[0]?.progress).toMatchObject({
      total: 50_000,
      leftMs: expect.any(Number),
    });
    await phone.finish(job);
    await phone.survey();
    expect(phone.status.paused).toBeNull();
    expect(phone.exchanges.filter(({ error }) => error?.kind === 'timeout')).toEqual([]);
  });
});

describe('a phone that misbehaves', () => {
  test.each([
    ['a length below 3', '\xa0\x00\x01', 'a packet of 1 bytes'],
    ['a length above what was agreed', '\xa0\xff\xff', 'a packet of 65535 bytes'],
    ['a header of no length', '\xa0\x00\x06\x49\x00\x00', 'does not fit'],
    ['a header past the end', '\xa0\x00\x07\x49\x00\x20x', 'does not fit'],
    ['less than it announced', '\xa0\x00\x0c\xc3\x00\x00\x00\x09\x49\x00\x04x', 'having announced 9'],
    ['empty packets without end', '\x90\x00\x03', 'nothing in it'],
    ['success without the object', DONE, 'sent nothing'],
    ['NO CARRIER', '\r\nNO CARRIER\r\n', 'broke off'],
    ['text', '\r\nRING\r\n', 'not OBEX'],
    ['half a packet', '\xa0\x00\x20\x49', 'did not finish'],
    ['nothing', '', 'did not finish'],
  ])('sending %s gives an error, and is left at AT commands', async (_, answer, message) => {
    const phone = await phoneOn(standIn(() => answer));
    await expect(get(phone, 'telecom/pb.vcf')).rejects.toThrow(message);
    expect(await takesCommands(phone)).toBe(true);
  });

  test('is sent no packet above its 255 bytes, and the name in UTF-16 with its NUL', async () => {
    const packets: string[] = [];
    const phone = await phoneOn(
      standIn((packet) => (packets.push(packet) && packet[0] === '\x82' ? DONE : '\x90\x00\x03')),
    );
    await put(phone, 'é.txt', 'x'.repeat(1000));
    expect(packets[0]).toContain('\x01\x00\x0f\x00\xe9\x00.\x00t\x00x\x00t\x00\x00\xc3\x00\x00\x03\xe8');
    expect(packets.map(({ length }) => length)).toEqual([255, 255, 255, 255, 30]);
  });

  test.each([
    ['telecom/pb.vcf', CARD, CARD.replace('Book;Sven', 'Other').replace('123123', '9'), 'refused'],
    ['telecom/pb.vcf', CARD, '', 'refused'],
    ['telecom/pb.vcf', CARD, CARD.replace('Book;Sven', 'Boo;Sven'), 'unverified'],
    ['telecom/pb.vcf', CARD, CARD.replace('END', 'X-IRMC-LUID:01\r\nEND'), 'verified'],
    ['telecom/pb.vcf', CARD, CARD + CARD.replace('Book', 'Other'), 'unverified'],
    ['telecom/rtc.txt', '20270101T120000', '20260302T090000', 'refused'],
  ])('accepting %s and then giving back something else: case %#', async (path, sent, stored, outcome) => {
    const phone = await phoneOn(standIn((packet) => (packet[0] === '\x83' ? body(stored) : DONE)));
    expect(await put(phone, path, sent)).toMatchObject({ outcome });
  });

  test('saying "done" before the end is no success', async () => {
    const phone = await phoneOn(standIn(() => DONE));
    expect(await put(phone, 'a.txt', 'x'.repeat(1000))).toMatchObject({ kind: 'failed', outcome: 'unverified' });
  });

  test('staying in OBEX is named', async () => {
    const phone = await phoneOn(standIn((packet) => (packet[0] === '\x83' ? body('x') : ''), { leaves: false }));
    await expect(get(phone, 'a.txt')).rejects.toThrow('has not come back to AT commands');
  });
});
