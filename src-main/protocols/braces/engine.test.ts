import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { sleep } from '#shared/clock';
import type { Exchange } from '#shared/exchange';
import { seededRandom } from '#shared/random';
import { type Cable, type CableOptions, createCable } from '../../links/cable';
import { Session } from '../../session/session';
import { wireOf } from '../../session/session-wire';
import { ManualClock } from '../../testing/manual-clock';
import { BracesEngine } from './engine';
import { FrameScanner } from './frames';

type Answer = (frame: string, say: (text: string, afterMs?: number) => void) => void;

function line(
  answer: Answer | Record<string, string>,
  { address, echo, ...faults }: CableOptions & { address?: string; echo?: boolean } = {},
) {
  const clock = new ManualClock();
  const session = new Session(clock, {
    catalog: { commands: [], reports: [] },
    createEngine: (host) => new BracesEngine(host, { address, optional: ['Si'] }),
    decode: () => null,
    decodeReport: () => null,
  });
  const seen = { screen: '', frames: [] as string[], exchanges: [] as Exchange[] };
  session.screen.on(({ bytes }) => (seen.screen += textOf(bytes)));
  session.exchanges.on((exchange) => seen.exchanges.push(exchange));
  let cable: Cable;
  let freeAt = 0;
  // A unit answers in the order that it was asked, down whichever cable is plugged in by then.
  const say = (text: string, afterMs = 0) => {
    freeAt = Math.max(freeAt, clock.now() + afterMs);
    clock.after(freeAt - clock.now(), () => cable.far.write(bytesOf(text)));
  };
  const plug = () => {
    cable?.unplug();
    cable = createCable(clock, { baud: 9600, ...faults });
    let open = '';
    cable.far.received.on((bytes) => {
      if (echo) cable.far.write(bytes);
      for (const key of textOf(bytes)) {
        open = key === '{' ? key : open + key;
        if (key !== '}' || !open.startsWith('{')) continue;
        seen.frames.push(open);
        if (typeof answer === 'function') answer(open, say);
        else say(answer[open] ?? '');
        open = '';
      }
    });
    session.attach(cable.near);
  };
  plug();
  const wire = wireOf(session, { origin: 'panel' });
  const type = (keys: string) => session.type(bytesOf(keys));
  return { clock, seen, wire, plug, type, send: (text: string) => clock.run(wire.send(text)) };
}

describe('a request', () => {
  test.each(['{SG155}', '>{SG155}', '{SG155}>', '\r\n{SG155}\r\n>\r\n'])('is answered by %j', async (reply) => {
    const unit = line({ '{SG}': reply, '{CM1}': '' }, { splitBytes: 2 });
    expect(await unit.send('{SG}')).toMatchObject({ ok: true, lines: ['{SG155}'] });
    expect((await unit.send('{CM1}')).error?.kind).toBe('timeout');
    expect(unit.seen.screen).toBe('');
  });

  test('goes to its address, and the echo of the adapter is not its answer', async () => {
    const bus = line(
      { '{07SG}': '{07SG100}>', '{07CG100}': '>', '{02SV}': '{Sv3116-1ver1}' },
      { address: '7', echo: true },
    );
    expect(await bus.send('{SG}')).toMatchObject({ node: '07', lines: ['{07SG100}'] });
    expect(await bus.send('{CG100}')).toMatchObject({ ok: true, lines: [] });
    expect(await bus.send('{02SV}')).toMatchObject({ node: '02', lines: ['{Sv3116-1ver1}'] });
    expect((await bus.send('{03CG100}')).error?.kind).toBe('timeout');
    expect(bus.seen.screen).toBe('');
  });

  test("does not take another unit's answer", async () => {
    const bus = line({ '{01SG}': '{02SG100}>' });
    expect(await bus.send('{01SG}')).toMatchObject({ ok: false, lines: [], unsolicited: ['{02SG100}'] });
  });

  test.each([
    ['{SG155}>{SG100}>', 'collision'],
    ['{{SSGG115050}}>>', 'collision'],
    ['{SG1', 'broken-frame'],
    ['{S\xf0155}>', 'broken-frame'],
    ['\xf0\x80\x00', 'timeout'],
  ])('answered by %j fails as %s, and the next is unharmed', async (reply, kind) => {
    const unit = line({ '{SG}': reply, '{SM}': '{SM0}>' });
    expect((await unit.send('{SG}')).error?.kind).toBe(kind);
    expect(await unit.send('{SM}')).toMatchObject({ ok: true, lines: ['{SM0}'] });
  });

  test('for an option is no error when the unit answers other things, and is one when it is dead', async () => {
    expect(await line({ '{SA}': '{SA0}>' }).send('{Si}')).toMatchObject({ ok: true, lines: [] });
    expect(await line({ '{Si}': '>', '{SA}': '{SA0}>' }).send('{Si}')).toMatchObject({ ok: true, lines: [] });
    expect((await line({}).send('{Si}')).error?.kind).toBe('timeout');
  });

  test.each(['SG', '{SG}{CM1}', '{32SG}', '{sg}'])('%s is refused before the wire', async (text) => {
    const unit = line({});
    expect((await unit.send(text)).error?.kind).toBe('bad-input');
    expect(unit.seen.frames).toEqual([]);
  });

  test('ends in spite of endless noise', async () => {
    const unit = line((_, say) => say('x'.repeat(50_000)));
    expect(await unit.send('{SG}')).toMatchObject({ ok: false, durationMs: expect.toSatisfy((ms) => ms < 2000) });
  });
});

test('a half-typed frame keeps the panels off the line, and its answer feeds them', async () => {
  const bus = line({ '{01SG}': '{01SG155}>', '{01SM}': '{01SM0}>' }, { echo: true });
  bus.type('{01S');
  const poll = bus.wire.send('{01SM}');
  await bus.clock.advance(5000);
  expect(bus.seen).toMatchObject({ frames: [], screen: '{01S' });
  bus.type('G}');
  await bus.clock.run(poll);
  expect(bus.seen.screen).toBe('{01SG}{01SG155}>\r\n');
  expect(bus.seen.exchanges[0]).toMatchObject({ origin: 'typed', node: '01', lines: ['{01SG155}'] });
});

test.each([true, false])('what is typed shows once, whether the adapter echoes or not: %s', async (echo) => {
  const unit = line({ '{SG}': '{SG155}>' }, { echo });
  for (const key of '{SG}{SG}') {
    unit.type(key);
    await unit.clock.advance(100);
  }
  expect(unit.seen.screen).toBe('{SG}{SG155}>\r\n'.repeat(2));
});

test('the scanner loses no character, and does not care where chunks are cut', () => {
  const chunk = fc.string({ unit: fc.constantFrom(...'{}>SGC01\r\xff') });
  const scan = (chunks: string[]) => {
    const scanner = new FrameScanner();
    return [...chunks.flatMap((text) => scanner.push(text)), ...scanner.flush()];
  };
  const framed = (chunks: string[]) => scan(chunks).filter(({ kind }) => kind !== 'noise');
  const property = fc.property(fc.array(chunk), (chunks) => {
    expect(
      scan(chunks)
        .map(({ text }) => text)
        .join(''),
    ).toBe(chunks.join(''));
    expect(framed(chunks)).toEqual(framed([chunks.join('')]));
  });
  fc.assert(property, { seed: 5 });
});

const SEEDS = Array.from({ length: Number(process.env.FAULT_SEEDS ?? 12) }, (_, seed) => seed);

test.each(SEEDS)('under faults no reply reaches the wrong command, and no write goes twice: seed %i', async (seed) => {
  const random = seededRandom(seed);
  const pick = <T>(...items: T[]) => items[Math.floor(random() * items.length)] as T;
  const asked: { frame: string; at: number; acknowledged: boolean }[] = [];
  const ack = pick('>%', '%>', '%');
  const addresses = pick([''], ['01', '02']);
  const bus = line(
    (frame, say) => {
      const dropped = random() < 0.08;
      asked.push({ frame, at: bus.clock.now(), acknowledged: !dropped });
      // Each answer names the request that it is for.
      const reply = frame.includes('C') ? '>' : ack.replace('%', `${frame.slice(0, -1)}${asked.length - 1}}`);
      if (!dropped) say(reply, random() < 0.08 ? random() * 3000 : random() * 30);
    },
    { seed, splitBytes: 4, echo: addresses.length > 1 },
  );
  let serial = 0;
  const frame = () => `{${pick(...addresses)}${random() < 0.3 ? `CO${++serial}` : pick('SG', 'SM', 'SA', 'Si')}}`;
  let running = true;
  const person = async () => {
    while (running) {
      for (const key of frame()) {
        bus.type(key);
        await sleep(bus.clock, random() * 100);
      }
      await sleep(bus.clock, random() * 3000);
      if (random() < 0.1) bus.plug();
    }
  };
  const panels = async () => {
    for (let count = 0; count < 120; count++) await bus.wire.send(frame());
    running = false;
  };
  await bus.clock.run(Promise.all([person(), panels()]));

  const answered = bus.seen.exchanges.filter(({ ok }) => ok);
  expect(answered.length).toBeGreaterThan(50);
  for (const { command, node = '', lines, at, durationMs } of answered) {
    const sent = `{${node}${command.slice(1)}`;
    if (command.startsWith('{C'))
      expect(
        asked.find((request) => request.frame === sent),
        sent,
      ).toMatchObject({ acknowledged: true });
    for (const reply of lines) {
      const request = asked[Number(/(\d+)\}/.exec(reply)?.[1])];
      expect(request?.frame).toBe(sent);
      expect(request?.at, reply).toSatisfy((time) => time >= at && time <= at + durationMs);
    }
  }
  const writes = bus.seen.frames.filter((text) => text.includes('C'));
  expect(new Set(writes).size).toBe(writes.length);
});
