import { expect, test } from 'vitest';
import { BareTerminal } from '../../../testing/bare-terminal';
import { sonyEricssonSimulator } from '.';

async function plugIn() {
  const phone = new BareTerminal(sonyEricssonSimulator);
  await phone.ask('ATE0+CMEE=1');
  return phone;
}

test("the manual's monitored call: dialled, held, taken back and ended", async () => {
  const phone = await plugIn();
  expect(await phone.ask('AT*ECAM=1')).toEqual(['*ECAM: 1,0,1', 'OK']);
  expect(await phone.ask('ATD046193000;', 3000)).toEqual([
    'OK',
    '*ECAV: 1,1,1,,,"046193000",129',
    '*ECAV: 1,2,1',
    '*ECAV: 1,3,1',
  ]);
  expect(await phone.ask('AT+CHLD=2')).toEqual(['OK', '*ECAV: 1,4,1']);
  expect(await phone.ask('AT+CHLD=2')).toEqual(['OK', '*ECAV: 1,3,1']);
  expect(await phone.ask('ATH')).toEqual(['OK', '*ECAV: 1,0,1,8,16']);
});

test('a second call waits, and joins the first in a conference', async () => {
  const phone = await plugIn();
  await phone.ask('AT+CCWA=1;D>SM2;', 3000);
  phone.control('incoming-call', { from: '+46706123456' });
  expect(await phone.wait(0)).toEqual(['+CCWA: "+46706123456",145,1']);
  expect(await phone.ask('AT+CHLD=2;+CHLD=3;+CLCC')).toEqual([
    '+CLCC: 1,0,0,0,1,"90510",129',
    '+CLCC: 2,1,0,0,1,"+46706123456",145',
    'OK',
  ]);
});

test('an unanswered call names its caller, and ends among the missed calls', async () => {
  const phone = await plugIn();
  await phone.ask('AT+CRC=1;+CLIP=1;*EIPS=1,1');
  phone.control('incoming-call');
  expect(await phone.wait(0)).toEqual(['+CRING: VOICE', '+CLIP: "+447700900456",145', '*ELIP: "Control room"']);
  await phone.wait(30_000);
  expect((await phone.ask('AT+CPAS;+CPBS="MC";+CPBR=1')).join('\n')).toMatch(
    /^\+CPAS: 0\n\+CPBR: 1,"\+447700900456",145,"Control room","/,
  );
});

test('a new contact takes the first free position', async () => {
  const phone = await plugIn();
  await phone.ask('AT+CPBS="SM";+CPBW=50,"+4612",,"Mast rigger";+CPBW=1');
  expect(await phone.ask('AT+CPBR=1,3')).toEqual([
    '+CPBR: 2,"90510",129,"Dieter"',
    '+CPBR: 3,"+4612",145,"Mast rigger"',
    'OK',
  ]);
  expect(await phone.ask('AT+CPBF="rig"')).toEqual(['+CPBF: 3,"+4612",145,"Mast rigger"', 'OK']);
});

test('an alarm rings on its day, and again after a snooze', async () => {
  const phone = await plugIn();
  await phone.ask('AT+CCLK="26/12/21,06:09:00+00";+CALA="06:10",2,,,"1,2,3,4,5";+CALA="06:10",3,,,"7"');
  expect(await phone.wait(60_000)).toEqual(['+CALV: 2']);
  expect(await phone.ask('AT+CAPD=540', 540_000)).toEqual(['OK', '+CALV: 2']);
});

test('a packet account and its context are one', async () => {
  const phone = await plugIn();
  expect(await phone.ask('AT*EIAC=1,"Telemetry";*EIAPSW=2,,"m2m"')).toEqual(['*EIAC: 2,"Telemetry"', 'OK']);
  expect(await phone.ask('AT+CGDCONT?')).toContain('+CGDCONT: 2,"IP","m2m","",0,0');
  expect(await phone.ask('AT+CGDCONT=2,"IP","iot";*EIAPSR=2')).toEqual(['*EIAPSR: 2,1,"iot",4,0,0', 'OK']);
  expect(await phone.ask('AT*EIAD=2,1;*EIAR=0,0;*EIAR=0,1')).toEqual(['*EIAR: 1,1,"Account 1"', '+CME ERROR: 50']);
});

test('a dialog needs a session, and reports what the user did', async () => {
  const phone = await plugIn();
  expect(await phone.ask('AT*SEYNQ="Site","Done?",1')).toEqual(['+CME ERROR: 3']);
  expect(await phone.ask('AT*SEUIS=1;*SEYNQ="Site","Done?",1')).toEqual(['*SEYNQ: 1', 'OK', '*SESFI: 1']);
  phone.control('accept-dialog');
  expect(await phone.wait(0)).toEqual(['*SEGUII: 1,3']);
});

test('the ring volume is one setting under two commands', async () => {
  const phone = await plugIn();
  expect(await phone.ask('AT+CRSL=7;*SEVOL=2,1;*SEVOL?;+CLVL?')).toEqual([
    '*SEVOL: 1,7',
    '*SEVOL: 2,1',
    '*SEVOL: 3,9',
    '+CLVL: 1',
    'OK',
  ]);
});

test('it takes the Latin 1 character set that the soft keys need', async () => {
  expect(await (await plugIn()).ask('AT+CSCS="8859-1";+CKPD="["')).toEqual(['OK']);
});

test('it has no text mode, and none of the later 3GPP commands', async () => {
  const phone = await plugIn();
  expect(await phone.ask('AT+CMGF=1')).toEqual(['+CME ERROR: 50']);
  expect(await phone.ask('AT+CESQ')).toEqual(['ERROR']);
});

test('the multiplexer and OBEX keep the line until they are closed', async () => {
  const phone = await plugIn();
  expect(await phone.ask('AT+CMUX=0')).toEqual(['OK']);
  expect(await phone.ask('AT')).toEqual([]);
  expect(await phone.type('\xf9\x03\xef\x05\xc3\x01\xf2\xf9')).toBe('\xf9\x01\xef\x05\xc1\x01\x93\xf9');
  expect(await phone.ask('AT+CPROT=0')).toEqual(['CONNECT']);
  expect(await phone.type('\x80\x00\x07\x10\x00\x02\x00')).toBe('\xa0\x00\x07\x10\x00\x02\x00');
  expect(await phone.type('\x81\x00\x03')).toBe('\xa0\x00\x03\r\nOK\r\n');
});
