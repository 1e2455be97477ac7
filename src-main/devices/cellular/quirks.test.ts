// Kinds of reply that real modems send, through the engine and the decoders.
import { describe, expect, test } from 'vitest';
import { rig, scripted } from '../../testing/rig';

const ok = (...lines: string[]) => [...lines, 'OK'].map((line) => `\r\n${line}\r\n`).join('');
const HEADING = '+CMGR: "REC READ","+1555",,"26/03/02,09:15:00+04"\r\n';
const PDU = '00040B915155214365F700006230209051004002C834';

async function answered(line: string, reply: string, family = '3gpp') {
  const modem = await rig(family, { peer: scripted({ [line]: reply }), watch: false });
  return modem.send(line);
}

test.each<[string, string, object, string[]?]>([
  ['AT+CSQ', ok('+CSQ 21,99'), { rssiDbm: -71 }],
  ['AT+CSQ', ok('+CSQ: 21.99'), { rssiDbm: null }],
  ['AT+CSQ', 'AT+CSQ+CSQ: 21,99\r\nOK\r\n', { rssiDbm: -71 }],
  ['AT+CSQ', ok('+CSQ: 2,99', '+CSQ: 21,99'), { rssiDbm: -71 }, ['+CSQ: 2,99']],
  ['AT+CSQ', ok('+CSQ: 21,99', 'SIM:READY'), { rssiDbm: -71 }, ['SIM:READY']],
  ['AT+CSQ', ok('+CUSD: 1,"1 Top up\r\nOK\n2 Exit",15', '+CSQ: 21,0'), {}, ['+CUSD: 1,"1 Top up\nOK\n2 Exit",15']],
  ['AT+CGMI', ok('_OSIGQ: 7,0', '$GNRMC,,V', 'Option'), { text: 'Option' }, ['_OSIGQ: 7,0', '$GNRMC,,V']],
  ['AT+CGMM', ok('+CGMM: "GSM900","MODEL=L6"'), { text: 'GSM900,MODEL=L6' }],
  ['AT+CPIN?', ok('AT+CPIN: SIM PIN'), { code: 'SIM PIN' }],
  ['AT+CCID', ok('+CCID: "8944 1100 6825 6270 054"'), { iccid: '8944110068256270054' }],
  ['AT+CEREG?', ok('+CEREG: 2,80'), { n: 2, stat: 80, area: null }],
  ['AT+CEREG?', ok('+CEREG: 2,1,"00A1",,"01B2C3",7'), { area: 0xa1, cell: 0x1b2c3, act: 7 }],
  ['AT+COPS?', ok('+COPS: 0,0,"4E2D56FD8054901A"'), { operator: '中国联通' }],
  ['AT+COPS?', ok('+COPS: 0,0,"0422043E043D"'), { operator: 'Тон' }],
  ['AT+COPS?', ok('+COPS: 0,0,"R\x05seau"'), { operator: 'Réseau' }],
  ['AT+COPS=?', ok('+COPS: (2,"","","2341500",2),,(0-4)'), { networks: [{ numeric: '2341500' }] }],
  ['AT+COPS=?', ok('+COPS: (2,"A"1","A","23201"),(1,"B","","23203")'), { networks: [{ name: 'A"1' }, { stat: 1 }] }],
  ['AT+COPS=?', ok('+COPS: 2,"A","A","23201",7'), { networks: [{ numeric: '23201', act: 7 }] }],
  ['AT+CCLK?', ok('+CCLK: "26/03/02,09:15:00+05:45"'), { iso: '2026-03-02T09:15:00+05:45' }],
  ['AT+CCLK?', ok('+CCLK: 2026/03/02,09:15:00GMT-3'), { iso: '2026-03-02T09:15:00-03:00' }],
  ['AT+CCLK?', ok('+CCLK: "26/03/02,09:15:00+99"'), { iso: '2026-03-02T09:15:00' }],
  ['AT+CMGR=1', ok(`+CMGR: "REC READ",,21\r\n${PDU}`), { status: 1, from: '+15551234567', text: 'Hi' }],
  ['AT+CMGR=1', ok(`+CMGR: 1,,21\r\n^MODE:5,4\r\n${PDU}`), { text: 'Hi' }, ['^MODE:5,4']],
  ['AT+CMGR=1', ok(`${HEADING}Pump\r\nERROR\r\nRING\r\n\r\nOK\r\nme`), { text: 'Pump\nERROR\nRING\n\nOK\nme' }],
  ['AT+CMGR=1', ok(`${HEADING}Hi`, '^MODE:5,4'), { text: 'Hi' }, ['^MODE:5,4']],
  ['AT+CMGR=1', ok(`${HEADING}Hi`, 'OK'), { text: 'Hi' }],
])('%s: %j', async (line, reply, data, unsolicited = []) => {
  expect(await answered(line, reply)).toMatchObject({ ok: true, data, unsolicited });
});

test.each([
  ['+CME ERROR: 13 (SIM failure)', 'CME', 13],
  ['+CME ERROR: 0x0E', 'CME', 14],
  ['MODEM ERROR: 3', 'ERROR', null],
  ['BLACKLISTED', 'BLACKLISTED', null],
])('%s ends a command', async (final, kind, code) => {
  expect((await answered('ATD112;', `\r\n${final}\r\n`)).error).toMatchObject({ kind, code });
});

describe('text from a form', () => {
  async function modemIn(charset: string, offered: string) {
    const answers = { 'AT+CSCS?': ok(`+CSCS: "${charset}"`), 'AT+CSCS=?': ok(`+CSCS: (${offered})`) };
    const peer = scripted((line) => answers[line] ?? ok());
    const modem = await rig('3gpp', { peer, watch: false });
    await modem.send('AT+CSCS?');
    return modem;
  }

  test.each([
    ['GSM', '"GSM","IRA"', 'Bob', 'Bob', undefined],
    ['GSM', '"GSM","IRA"', 'a_b@c', 'a_b@c', 'IRA'],
    ['GSM', '"GSM","IRA"', 'Jürgen', 'J~rgen', undefined],
    ['GSM', '"GSM","8859-1","UCS2"', 'Zoé', 'Zo\xe9', '8859-1'],
    ['IRA', '"IRA","UCS2"', 'Ян', '042F043D', 'UCS2'],
    ['UTF-8', '"IRA","UTF-8"', 'Zoé', 'Zo\xc3\xa9', undefined],
    ['UCS2', '"IRA","UCS2"', 'Bob', 'Bob', 'IRA'],
  ])('under %s, of %s: %s', async (charset, offered, name, wire, borrowed) => {
    const modem = await modemIn(charset, offered);
    await modem.send(`AT+CPBF="${name}"`);
    const line = `AT+CPBF="${wire}"`;
    const written = modem.sent.split('\r').filter((each) => each.endsWith('"'));
    expect(written).toEqual(borrowed ? [`AT+CSCS="${borrowed}"`, line, `AT+CSCS="${charset}"`] : [line]);
  });

  test('is refused where no set has its letters', async () => {
    const modem = await modemIn('GSM', '"GSM","IRA"');
    await expect(modem.send('AT+CPBF="Ян"')).rejects.toThrow('no character set');
    expect(modem.sent).not.toContain('CPBF');
  });

  test('is stored as written when it is a message in text mode', async () => {
    const modem = await rig('3gpp', { watch: false });
    await modem.send('AT+CSCS="GSM";+CMGF=1');
    const { data } = await modem.send('AT+CMGW="+1555"', { payload: 'Café @ 5£' });
    expect((await modem.send(`AT+CMGR=${data?.index}`)).data).toMatchObject({ text: 'Café @ 5£' });
  });
});

describe('a Monarch', () => {
  test.each(['one\r\nOK\r\ntwo', 'a\r\n\r\nERROR\r\n\r\nb', 'status\r\nOK'])(
    'gives the whole page %j',
    async (page) => {
      const { data } = await answered('AT+SQNHTTPRCV=1', `\r\n<<<${page}\r\nOK\r\n`, 'sequans');
      expect(data).toEqual({ body: page.replaceAll('\r', '') });
    },
  );

  test('ends a page before the report that follows it', async () => {
    const exchange = await answered('AT+SQNHTTPRCV=1', '\r\n<<<hi\r\nOK\r\n\r\n+SQNNEW: 1\r\n', 'sequans');
    expect(exchange).toMatchObject({ ok: true, data: { body: 'hi' } });
  });

  test.each([
    ['RSRP:-91.50 CINR:-1.00 RSRQ:-8.20', { operator: 'My Net', rsrpDbm: -91.5, snrDb: -1, cell: 17 }],
    ['RSRP:-1 CINR:-1 RSRQ:-1', { rsrpDbm: null, snrDb: null, network: '01' }],
  ])('reads the levels %s', async (levels, data) => {
    const reply = ok(`+SQNMONI: My Net Cc:001 Nc:01 ${levels} TAC:5 Id:17 EARFCN:6300`);
    expect((await answered('AT+SQNMONI=9', reply, 'sequans')).data).toMatchObject(data);
  });

  test('shows its SINR, graded', async () => {
    const { signal } = await (await rig('sequans')).survey();
    expect(signal.find(({ metric }) => metric === 'snr')).toMatchObject({ unit: 'dB', grade: 'good' });
  });

  test('counts two digits a byte on a socket that takes hex, from a form or from the keys', async () => {
    const modem = await rig('sequans');
    await modem.survey();
    await modem.send('AT+SQNSD=1,0,80,"example.com",0,0,1');
    await expect(modem.send('AT+SQNSSENDEXT=1,2', { payload: '4142' })).resolves.toMatchObject({ ok: false });
    await modem.send('AT+SQNSCFGEXT=1,0,0,0,0,1');
    await expect(modem.send('AT+SQNSSENDEXT=1,2', { payload: '4142' })).resolves.toMatchObject({ ok: true });
    await modem.type('AT+SQNSSENDEXT=1,3\r', 200);
    await modem.type('00FF1A', 1000);
    expect((await modem.send('AT+SQNSI=1')).data).toMatchObject({ sockets: [{ sentBytes: 5 }] });
  });
});
