import fc from 'fast-check';
import { Deliver, parse } from 'node-pdu';
import { expect, test } from 'vitest';
import { readPdu, type Sms, splitText, textOfSms, writePdu } from './pdu';

const envelope = {
  direction: 'deliver',
  address: '+447700900456',
  serviceCentre: '+447700900000',
  time: '26/03/02,09:00:00-22',
} as const;

test('the well-known "hellohello" submission is read', () => {
  const sms = readPdu({ hex: '0011000B916407281553F80000AA0AE8329BFD4697D9EC37', length: 23 }) as Sms;
  expect([sms.direction, sms.address, textOfSms(sms)]).toEqual(['submit', '+46708251358', 'hellohello']);
});

test.each(['Door open {Exit 7} €5', 'Тоннель открыт', 'A long report. '.repeat(25), 'Ж'.repeat(100)])(
  'node-pdu reads what is written for %s',
  (text) => {
    const parsed = splitText(text, 9).map((part) => parse(writePdu({ ...envelope, ...part }).hex));
    expect(parsed.map((sms) => (sms instanceof Deliver ? sms.data.getText() : '')).join('')).toBe(text);
  },
);

test('any text survives splitting, writing and reading', () => {
  const texts = fc.oneof(
    fc.string({ maxLength: 400, size: 'max' }),
    fc.string({ unit: 'grapheme', maxLength: 90, size: 'max' }),
  );
  const survives = fc.property(texts, fc.constantFrom('+447700900456', '12345', 'TestNet', 'Rail'), (text, address) => {
    const parts = splitText(text, 1).map((part) => readPdu(writePdu({ ...envelope, address, ...part })) as Sms);
    expect(parts.map(textOfSms).join('')).toBe(text);
    expect(parts[0]).toMatchObject({ ...envelope, address });
  });
  fc.assert(survives, { seed: 1 });
});

test.each(['', 'zz', '00', '0011000B916407281553F80000AA0AE8329BFD4697D9EC'])('%j is no message', (hex) => {
  expect(readPdu({ hex, length: Math.max(0, hex.length / 2 - 1) })).toBeNull();
});
