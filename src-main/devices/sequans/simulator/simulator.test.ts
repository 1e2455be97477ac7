import { rootCertificates } from 'node:tls';
import { expect, test } from 'vitest';
import { BareTerminal } from '../../../testing/bare-terminal';
import { sequansSimulator } from '.';

const IMAGE = '"https://example.com/monarch.dup"';

async function plugIn() {
  const modem = new BareTerminal(sequansSimulator);
  await modem.ask('ATE0+CMEE=1');
  return modem;
}

test('a socket in command mode carries any byte there and back', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+SQNSD=1,0,7,"example.com",0,0,1', 1000)).toEqual(['OK']);
  expect(await modem.type('AT+SQNSSENDEXT=1,3\r\x1a\b\0', 1000)).toBe('\r\n> \r\nOK\r\n\r\n+SQNSRING: 1\r\n');
  expect(await modem.ask('AT+SQNSI=1')).toEqual(['+SQNSI: 1,3,3,3,0', 'OK']);
  expect(await modem.type('AT+SQNSRECV=1,10\r')).toBe('\r\n+SQNSRECV: 1,3\r\n\x1a\b\0\r\n\r\nOK\r\n');
  expect(await modem.ask('AT+SQNSRECV=1,10')).toEqual(['+CME ERROR: 3']);
});

test('a socket in data mode is suspended by +++, resumed, and lost with the network', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+SQNSD=2,0,7,"example.com"', 1000)).toEqual(['CONNECT']);
  expect(await modem.type('hello', 1000)).toBe('hello');
  expect(await modem.type('+++', 1000)).toBe('\r\nOK\r\n');
  expect(await modem.ask('AT+SQNSS')).toContain('+SQNSS: 2,2,10.64.1.27,49154,203.0.113.10,7');
  expect(await modem.ask('AT+SQNSO=2')).toEqual(['CONNECT']);
  modem.control('lose-network');
  expect(await modem.wait(0)).toEqual(['NO CARRIER']);
});

test('a caller is accepted on a listening socket', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+SQNSL=1,1,1234;+SQNSL?;+SQNSA=1,1')).toEqual(['+SQNSL: 1', '+CME ERROR: 3']);
  modem.control('call-socket');
  expect(await modem.ask('AT+SQNSA=1,1')).toEqual(['+SQNSRING: 1', 'OK']);
});

test('HTTP needs its context, then rings and gives the body', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+SQNHTTPCFG=1,"example.com";+SQNHTTPQRY=1,0,"/"')).toEqual(['+CME ERROR: 30']);
  expect(await modem.ask('AT+CGACT=1,3;+SQNHTTPSND=1,0,"/status/201",2', 1000)).toEqual(['>>>']);
  expect(await modem.type('hi', 2000)).toContain('+SQNHTTPRING: 1,201,"text/html",51');
  expect(await modem.ask('AT+SQNHTTPRCV=1')).toEqual([
    '<<<<html>',
    '<body>Simulated server: 201</body>',
    '</html>',
    'OK',
  ]);
});

test('a certificate is stored, described and removed', async () => {
  const modem = await plugIn();
  const [pem] = rootCertificates;
  expect(await modem.type(`AT+SQNSNVW="certificate",5,${pem.length}\r${pem}`)).toContain('OK');
  expect((await modem.ask('AT+SQNSNVR="certificate"'))[0]).toMatch(/^\+SQNSNVR: "certificate",5,".*"sha1"/);
  expect(await modem.ask('AT+SQNSNVW="certificate",5,0;+SQNSNVR="certificate",5')).toEqual(['+CME ERROR: 22']);
});

test('a long message is listed once, read whole and deleted whole', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+SQNSMSLIST')).toEqual(['+SQNSMSLIST: 1,2,3,5', 'OK']);
  expect((await modem.ask('AT+SQNSMSREAD=4'))[1]).toMatch(/^Access to .* off the air\.$/);
  expect(await modem.ask('AT+SQNSMSDELETE=3;+SQNSMSCOUNT="SM","ALL"')).toEqual(['+SQNSMSCOUNT: 3,SM,ALL', 'OK']);
});

test('an upgrade reports its steps, and the new version shows after the restart', async () => {
  const modem = await plugIn();
  expect(await modem.ask(`AT+SQNSUPGRADE=${IMAGE},1,50,1`, 40_000)).toEqual([
    'OK',
    '+SQNSUPGRADE: "downloading",50',
    '+SQNSUPGRADE: "downloading",100',
    '+SQNSUPGRADE: "installed"',
    '+SQNSUPGRADE: "rebooting"',
    '+SYSSTART',
  ]);
  expect(await modem.ask('AT+CGMR')).toEqual(['UE5.0.0.0-41066', 'OK']);
});

test.each(['528', '529', '530', '531'])('an upgrade can fail with %s', async (code) => {
  const modem = await plugIn();
  modem.control('fail-upgrade', { code });
  expect(await modem.ask(`AT+SQNSUPGRADE=${IMAGE}`, 40_000)).toEqual([`+CME ERROR: ${code}`]);
});

test('only one upgrade runs at a time, and only a running one is cancelled', async () => {
  const modem = await plugIn();
  await modem.ask(`AT+SQNSUPGRADE=${IMAGE},1,0,1`, 1000);
  expect(await modem.ask(`AT+SQNSUPGRADE=${IMAGE}`)).toEqual(['+CME ERROR: 532']);
  expect(await modem.ask('AT+SQNSUPGRADE="",0,0,2', 60_000)).toEqual(['OK', '+SQNSUPGRADE: "canceled"']);
  expect(await modem.ask('AT+SQNSUPGRADE="",0,0,2')).toEqual(['+CME ERROR: 533']);
});

test('with auto-connect off the radio stays off after a reset, until a factory reset', async () => {
  const modem = await plugIn();
  expect(await modem.ask('AT+SQNAUTOCONNECT=0;^RESET', 10_000)).toEqual(['OK', '+SHUTDOWN', '+SYSSTART']);
  expect(await modem.ask('AT+CFUN?;+CEREG?')).toEqual(['+CFUN: 0', '+CEREG: 0,0', 'OK']);
  await modem.ask('AT+SQNSFACTORYRESET;^RESET', 10_000);
  expect(await modem.ask('AT+CEREG?')).toEqual(['+CEREG: 0,1', 'OK']);
});
