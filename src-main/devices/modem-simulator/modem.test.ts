import { expect, test } from 'vitest';
import { BareTerminal } from '../../testing/bare-terminal';
import { cellularSimulators } from '.';

async function plugIn() {
  const modem = new BareTerminal(cellularSimulators[0]);
  await modem.ask('ATE0+CMEE=1');
  return modem;
}

test('three wrong PINs need the PUK, which sets a new PIN', async () => {
  const modem = await plugIn();
  modem.control('lock-sim');
  expect(await modem.ask('AT+CIMI')).toEqual(['+CME ERROR: 11']);
  expect(await modem.ask('AT+CPIN="0000"')).toEqual(['+CME ERROR: 16']);
  expect(await modem.ask('AT+CPINR="SIM PIN"')).toEqual(['+CPINR: SIM PIN,2,3', 'OK']);
  await modem.ask('AT+CPIN="0000"\rAT+CPIN="0000"');
  expect(await modem.ask('AT+CPIN?;+CPIN="1234"')).toEqual(['+CPIN: SIM PUK', '+CME ERROR: 12']);
  expect(await modem.ask('AT+CEREG=1;+CPIN="12345678","4321"', 5000)).toEqual(['OK', '+CEREG: 2', '+CEREG: 1']);
  modem.control('restart');
  await modem.wait(5000);
  expect(await modem.ask('AT+CPIN?;+CPIN="4321"')).toEqual(['+CPIN: SIM PIN', 'OK']);
});

test('without a SIM there is no network, no address and no inbox', async () => {
  const modem = await plugIn();
  modem.control('remove-sim');
  expect(await modem.ask('AT+CREG?;+COPS?;+CGPADDR;+CMGL=4')).toEqual([
    '+CREG: 0,0',
    '+COPS: 0',
    '+CGPADDR: 1',
    '+CMS ERROR: 310',
  ]);
});

test('a scan takes time, and a manual choice roams or is refused', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+COPS=?', 11_000)).toEqual([]);
  expect((await modem.wait(1000))[0]).toContain('(2,"Test Network","TestNet","00101",7),(1,"North, Mobile"');
  expect(await modem.ask('AT+COPS=1,2,"00102";+CEREG?', 2000)).toEqual(['+CEREG: 0,5', 'OK']);
  expect(await modem.ask('AT+COPS=1,2,"99970"', 2000)).toEqual(['+CME ERROR: 32']);
});

test('the signal moves, and follows its control', async () => {
  const modem = await plugIn();
  const readings = new Set();
  for (let count = 0; count < 10; count++) readings.add((await modem.ask('AT+CESQ', 5000))[0]);
  expect(readings.size).toBeGreaterThan(2);
  modem.control('signal', { rsrpDbm: '-100' });
  expect(await modem.ask('AT+CESQ;+CSQ')).toEqual(['+CESQ: 99,99,255,255,16,41', '+CSQ: 17,99', 'OK']);
});

test('a context comes up only on an access point that the network knows', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+CGDCONT=2,"IP","intrenet";+CGACT=1,2', 1000)).toEqual(['+CME ERROR: 133']);
  expect(await modem.ask('AT+CGDCONT=2,"IP","m2m";+CGACT=1,2;+CGPADDR=2', 1000)).toEqual([
    '+CGPADDR: 2,"10.64.2.27"',
    'OK',
  ]);
});

test('under UCS2 every name turns to hex', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+CSCS="UCS2";+COPS=3,2;+COPS?')).toEqual(['+COPS: 0,2,"00300030003100300031",7', 'OK']);
});

test("the inbox holds a repeater's alarm, and a message that is unread until it is listed", async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+CMGF=1;+CMGR=5')).toEqual([
    expect.stringMatching(/^\+CMGR: "REC READ","\+447700900334",,"26\/03\/02,09:00:00[+-]\d\d"$/),
    '01-01-0334 17 ALARM 020326 090000 DOO MA EN 1 CTRL - "Door open"',
    'OK',
  ]);
  expect(await modem.ask('AT+CMGL')).toEqual([
    expect.stringMatching(/^\+CMGL: 2,"REC UNREAD"/),
    expect.any(String),
    'OK',
  ]);
  expect(await modem.ask('AT+CMGL')).toEqual(['OK']);
});

test('an SMS to its own number comes back', async () => {
  const modem = await plugIn();
  await modem.ask('AT+CMGF=1;+CMGS="+447700900123"');
  await modem.type('Ping\x1a');
  expect(await modem.wait(5000)).toEqual(['+CMGS: 1', 'OK', '+CMTI: "SM",6']);
  expect((await modem.ask('AT+CMGR=6'))[1]).toBe('Ping');
  expect(await modem.ask('AT+CMGD=6;+CMGR=6')).toEqual(['+CMS ERROR: 321']);
});

test('a PDU of the wrong length is refused', async () => {
  const modem = await plugIn();
  await modem.ask('AT+CMGS=22');
  expect(await modem.type('0011000B916407281553F80000AA0AE8329BFD4697D9EC37\x1a')).toContain('+CMS ERROR: 304');
});

test('the clock runs on from what it is set to', async () => {
  const modem = await plugIn();
  await modem.ask('AT+CCLK="24/02/29,23:59:30-20"', 60_000);
  expect(await modem.ask('AT+CCLK?')).toEqual(['+CCLK: "24/03/01,00:00:30-20"', 'OK']);
});
