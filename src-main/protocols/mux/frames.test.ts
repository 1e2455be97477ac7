import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinBytes } from '#shared/bytes';
import { ASK_LEFT_OVER, showsMultiplexer } from '../left-over';
import { offeredFrameBytes, settingsIn } from './entering';
import { CLOSE_DOWN, encodeFrame, encodeMessage, type Frame, FrameReader, MESSAGE, messagesIn } from './frames';

const SEEDED = { seed: 27010, numRuns: 300 };
const hex = (text: string): Uint8Array => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));

function framesIn(stream: Uint8Array, pieceBytes = stream.length): Frame[] {
  const reader = new FrameReader();
  const found = [];
  for (let at = 0; at < stream.length; at += pieceBytes)
    found.push(...reader.push(stream.subarray(at, at + pieceBytes)));
  return [...found, ...reader.giveUp()].filter((each) => 'kind' in each);
}

const data = fc.record({
  channel: fc.integer({ min: 1, max: 61 }),
  information: fc.uint8Array({ min: 0xe0, maxLength: 300, size: 'max' }),
});
const streamOf = (frames: Pick<Frame, 'channel' | 'information'>[]): Uint8Array =>
  joinBytes(frames.map(({ channel, information }) => encodeFrame(channel, 'UIH', information)));

// The frames of channel 1 are those that oFono's own tests expect of a host.
test.each([
  ['F9 03 3F 01 1C F9', encodeFrame(0, 'SABM')],
  ['F9 07 3F 01 DE F9', encodeFrame(1, 'SABM')],
  ['F9 07 53 01 3F F9', encodeFrame(1, 'DISC')],
  ['F9 07 EF 07 12 34 56 D3 F9', encodeFrame(1, 'UIH', hex('123456'))],
  ['F9 03 EF 05 C3 01 F2 F9', CLOSE_DOWN],
])('we send %s', (bytes, frame) => expect(frame).toEqual(hex(bytes)));

test('frames may share a flag, and a check byte may look like one', () => {
  expect(framesIn(hex('F9 03 73 01 D7 F9 07 73 01 15 F9'))).toMatchObject([
    { channel: 0, kind: 'UA' },
    { channel: 1, kind: 'UA' },
  ]);
  const all = Array.from({ length: 300 }, (_, length) => encodeFrame(1, 'UIH', new Uint8Array(length).fill(0xf9)));
  expect(all.some((frame) => frame.at(-2) === 0xf9)).toBe(true);
  expect(framesIn(joinBytes(all), 7).map(({ information }) => information.length)).toEqual([...all.keys()]);
});

test('any frames come back, however the stream is cut', () => {
  const property = fc.property(
    fc.array(data, { maxLength: 5 }),
    fc.integer({ min: 1, max: 64 }),
    (frames, pieceBytes) => {
      expect(framesIn(streamOf(frames), pieceBytes)).toMatchObject(frames);
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 100 });
});

test('noise, or a frame with a damaged header, costs none of the frames after it', () => {
  const text = fc.uint8Array({ max: 0x7f, maxLength: 127 });
  const flipped = fc
    .tuple(text, fc.integer({ min: 1, max: 3 }), fc.nat(7))
    .map(([information, place, bit]) =>
      encodeFrame(1, 'UIH', information).map((byte, at) => (at === place ? byte ^ (1 << bit) : byte)),
    );
  const property = fc.property(fc.oneof(flipped, fc.uint8Array()), text, (damage, information) => {
    const after = [{ channel: 2, information }];
    expect(framesIn(joinBytes([damage, streamOf(after)]), 5)).toMatchObject(after);
  });
  fc.assert(property, SEEDED);
});

test('control messages come back, and no bytes make more than they hold', () => {
  const message = fc.record({
    type: fc.constantFrom(...Object.values(MESSAGE)),
    command: fc.boolean(),
    value: fc.uint8Array(),
  });
  const property = fc.property(message, fc.uint8Array(), (sent, rubbish) => {
    expect(messagesIn(framesIn(encodeMessage(sent))[0]?.information ?? rubbish)).toEqual([sent]);
    expect(messagesIn(rubbish).reduce((bytes, { value }) => bytes + 1 + value.length, 0)).toBeLessThanOrEqual(
      rubbish.length,
    );
  });
  fc.assert(property, SEEDED);
});

test('the settings are the modem’s, within the standard’s ranges', () => {
  expect(settingsIn('+CMUX: 0,0,5,20,25,2,50,10')).toEqual({
    frameBytes: 20,
    acknowledgeMs: 250,
    resends: 2,
    responseMs: 500,
  });
  expect(offeredFrameBytes('+CMUX: (0,1),(0),(1-7),(1-1509),(1-255)')).toBe(127);
  expect(offeredFrameBytes('+CMUX: (0),(0),(1-7),(31,64),(10)')).toBe(64);
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(...'0129,()- x'), maxLength: 60, size: 'max' }),
    (text) => {
      const { frameBytes, acknowledgeMs, resends, responseMs } = settingsIn(`+CMUX: ${text}`);
      expect(frameBytes >= 1 && frameBytes <= 31 && acknowledgeMs >= 10 && responseMs >= 20 && resends <= 100).toBe(
        true,
      );
      expect(offeredFrameBytes(`+CMUX: ${text}`)).toBeLessThanOrEqual(127);
    },
  );
  fc.assert(property, SEEDED);
});

test('what is asked of an unknown device holds no Ctrl+C or line end, and its echo is no answer', () => {
  const asked = Buffer.from(ASK_LEFT_OVER).toString('latin1');
  expect(asked).not.toMatch(/[\x03\x04\r\n]/);
  expect(showsMultiplexer(asked)).toBe(false);
  expect(showsMultiplexer('\xf9\x07\x73\x01\x15\xf9')).toBe(true);
});
