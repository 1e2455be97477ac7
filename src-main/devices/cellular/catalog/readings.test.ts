import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { rig, scripted } from '../../../testing/rig';
import { modemBook, standard } from '.';

const book = modemBook(standard);
const decode = (command: string, reply: string) => book.decode({ command, lines: reply.split('\n') });

test.each([
  [
    'AT+CESQ',
    '+CESQ: 99,99,255,255,255,255,63,71,88',
    { ssRsrqDb: -12, ssRsrpDbm: -86, ssSinrDb: 20.5, rsrpDbm: null },
  ],
  ['AT+CESQ', '+CESQ: 99,99,255,255,18,44,255,255,255', { rsrpDbm: -97, ssRsrpDbm: null, ssSinrDb: null }],
  ['AT+CESQ', '+CESQ: 99,99,255,255,18,44,127,127,128', { ssRsrqDb: null, ssRsrpDbm: null, ssSinrDb: null }],
  ['AT+CESQ', '+CESQ: 99,99,255,255,18,44,31', { rsrpDbm: -97, ssRsrqDb: null }],
  ['AT+CESQ', '+CESQ: 18,44', { rssiDbm: null, rsrpDbm: null }],
  ['AT+CSQ', '+CSQ: 47,9', { rssiDbm: null, rssi: null, ber: null }],
  [
    'AT+C5GREG?',
    '+C5GREG: 2,1,"00A1B2","0F1234ABCD",11,9,"01.00000A"',
    { stat: 1, area: 0xa1b2, cell: 0xf1234abcd, act: 11, cause: null },
  ],
  ['AT+C5GREG?', '+C5GREG: 3,3,"00A1B2","0000000012",11,0,"",0,62', { n: 3, stat: 3, cell: 0x12, cause: 62 }],
  ['AT+C5GREG?', '+C5GREG: 3,3,,,,,,0,27', { n: 3, stat: 3, area: null, cause: 27 }],
  ['AT+CGATT?', '+CGATT: 4', { attached: null }],
  ['AT+CGACT?', '+CGACT: 1,7', { contexts: [{ cid: 1, active: null }] }],
  ['AT+CLCK="SC",2', '+CLCK: 9', { status: null }],
  ['AT+CGMM?', '+CGMM: "FM-7"', { text: 'FM-7' }],
  ['AT+CGSN?', '+CGSN: "356938035643809"', { imei: '356938035643809' }],
  ['AT+CIMI?', '+CIMI: 240011234567890', { imsi: '240011234567890' }],
])('%s answered by %j', (command, reply, data) => {
  expect(decode(command, reply)).toMatchObject(data);
});

test.each([
  ['1,40', 1, 40, null],
  ['0,91,4102', 0, 91, 4102],
  ['1,100,4.150V', 1, 100, 4150],
  ['2,3312', 2, null, 3312],
  ['77,3950', null, 77, 3950],
  ['4.02V', null, null, 4020],
  ['3711 mV', null, null, 3711],
  ['0,255', 0, null, null],
  ['0,60,0', 0, 60, null],
  ['0,60,3900,25', 0, 60, null],
  ['3', null, null, null],
  ['9,50', null, 50, null],
])('+CBC: %s', (body, supply, chargePercent, voltageMv) => {
  expect(decode('AT+CBC', `+CBC: ${body}`)).toEqual({ supply, chargePercent, voltageMv });
});

test('whatever numbers come, no level or charge is off its scale', () => {
  const scales = {
    rssiDbm: [-113, -48],
    rsrpDbm: [-141, -44],
    ssRsrpDbm: [-157, -31],
    ssSinrDb: [-23.5, 40],
    chargePercent: [0, 100],
  };
  const numbers = fc.array(fc.oneof(fc.integer({ min: -5, max: 260 }), fc.integer()), { maxLength: 10 });
  const holds = fc.property(fc.constantFrom('+CSQ', '+CESQ', '+CBC'), numbers, (name, values) => {
    const data = decode(`AT${name}`, `${name}: ${values.join()}`);
    return Object.entries(scales).every(
      ([key, [min, max]]) => data[key] == null || (data[key] >= min && data[key] <= max),
    );
  });
  fc.assert(holds, { seed: 12, numRuns: 500 });
});

test.each([
  [
    'AT+COPS?;+COPS=3,2;+COPS?',
    '+COPS: 0,0,"North",2\n+COPS: 0,2,"24007",2',
    [{ operator: 'North' }, null, { operator: '24007' }],
  ],
  [
    'AT+CGPADDR=1;+CGPADDR=3',
    '+CGPADDR: 1,"10.1.1.1"\n+CGPADDR: 3,"10.3.3.3"',
    [{ contexts: [{ cid: 1 }] }, { contexts: [{ cid: 3 }] }],
  ],
  [
    'AT+CGACT?;+CGACT=1,2;+CGACT?',
    '+CGACT: 1,1\n+CGACT: 2,0\n+CGACT: 1,1\n+CGACT: 2,1',
    [{ contexts: [{ cid: 1 }, { active: 0 }] }, null, { contexts: [{ cid: 1 }, { active: 1 }] }],
  ],
  ['AT+CREG?;+CSQ;+CREG?', '+CREG: 0,2\n+CSQ: 9,0\n+CREG: 0,5', [{ stat: 2 }, { rssi: 9 }, { stat: 5 }]],
])('each command of %s has its own answer', (command, reply, answers) => {
  expect(book.decodeEach({ command, lines: reply.split('\n') }).map(({ data }) => data)).toMatchObject(answers);
});

test("a chain's record loses no value, and mixes no two answers that disagree", () => {
  expect(decode('AT+CSQ;+CESQ', '+CSQ: 9,99\n+CESQ: 99,99,255,255,18,44')).toMatchObject({
    rssiDbm: -95,
    rsrpDbm: -97,
  });
  expect(decode('AT+CREG?;+CEREG?', '+CREG: 2,1,"00AB","12CD"\n+CEREG: 0,3')).toMatchObject({ stat: 3, cell: null });
  expect(decode('AT+CGPADDR=1;+CGPADDR=3', '+CGPADDR: 1,"10.1.1.1"\n+CGPADDR: 3,"10.3.3.3"').contexts).toHaveLength(2);
});

test.each([
  ['3gpp', 'AT+QISEND=0,7', 'ping 42'],
  ['sequans', 'AT+QFUPL="a.txt",7', 'ping 42'],
  ['3gpp', 'AT+QISEND=0', 'ping 42\x1a'],
])('on %s, %s is followed by %j', async (family, line, sent) => {
  const peer = scripted((heard) => (heard === line ? '\r\n> ' : '\r\nOK\r\n'));
  const modem = await rig(family, { peer, watch: false });
  const exchange = modem.console.api(connectionApi.send, { ...modem.on, line, payload: 'ping 42', confirmed: true });
  await modem.clock.until(() => modem.sent.includes('ping 42'));
  await modem.clock.advance(100);
  modem.cable.far.write(Buffer.from('\r\nSEND OK\r\n'));
  expect(await modem.clock.run(exchange)).toMatchObject({ ok: true });
  expect(modem.sent.split(`${line}\r`)[1]).toBe(sent);
});
