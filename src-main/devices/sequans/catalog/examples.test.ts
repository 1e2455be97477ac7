// The manual's own examples, by section, with the meaning that its text gives them.
import { expect, test } from 'vitest';
import { compose, matchLine } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import { fromWire } from '#shared/catalog/values';
import { modemBook } from '../../cellular/catalog';
import { entries } from '.';

const book = modemBook(entries);

const closed = (socket) => ({ socket, state: 0, remoteAddress: null });

// biome-ignore format: a table
const REPLIES = [
  ['1.9.3', 'ATI', 'Sequans|VZ120Q|UE4.3.0.0-21466', { manufacturer: 'Sequans', model: 'VZ120Q', ueVersion: 'UE4.3.0.0-21466' }],
  ['1.9.3', 'ATI1', 'UE4.3.0.0-21466|LR4.3.1.1-ER1-22900', { ueVersion: 'UE4.3.0.0-21466', lrVersion: 'LR4.3.1.1-ER1-22900' }],
  ['1.10.4', 'AT+ICF?', '+ICF:3,3', { format: 3, parity: 3 }],
  ['1.10.4', 'AT+ICF=?', '+ICF:(0-6),(0-3)', { format: '0-6', parity: '0-3' }],
  ['1.11.4', 'AT+IFC?', '+IFC:2,2', { byTerminal: 2, byModem: 2 }],
  ['1.11.4', 'AT+IFC=?', '+IFC:(0-3),(0-2)', { byTerminal: '0-3', byModem: '0-2' }],
  ['1.12.4', 'AT+IPR?', '+IPR:0', { baud: 0 }],
  ['1.12.4', 'AT+IPR?', '+IPR:9600', { baud: 9600 }],
  ['1.12.4', 'AT+IPR=?', '+IPR:(0,300,9600),(19200,38400,57600)', { baud: '0, 300, 9600, 19200, 38400, 57600' }],
  ['2.3.3', 'AT+CESQ', '+CESQ: 99,99,255,255,1,95', { rssiDbm: null, rsrqDb: -19.5, rsrpDbm: -46 }],
  ['2.7.4', 'AT+CGSN', '490154203237518', { imei: '490154203237518' }],
  ['2.7.4', 'AT+CGSN=1', '+CGSN: "490154203237518"', { imei: '490154203237518' }],
  ['2.14.3', 'AT+CPINR="SIM PIN"', '+CPINR: SIM PIN,2,3', { codes: [{ code: 'SIM PIN', left: 2, total: 3 }] }],
  ['2.19.3', 'AT+CSQ', '+CSQ: 30,99', { rssiDbm: -53, ber: null }],
  ['3.2.3', 'AT+CEREG?', '+CEREG: 2,1,"00C3","01A2D003",7', { stat: 1, area: 195, act: 7 }],
  ['3.2.1', 'AT+CEREG?', '+CEREG: 5,3,"00C3","01A2D003",7,,0,13', { stat: 3, cause: 13 }],
  ['3.2.1', 'AT+CEREG?', '+CEREG: 5,3,"00C3","01A2D003",7,0,13', { stat: 3, cause: 13 }],
  ['3.2.3', 'AT+CEREG?', '+CEREG: 4,1,"00C3","01A2D003",7,,,,"00100100","01000111"', { activeTime: '00100100', periodicUpdate: '01000111' }],
  ['7.1.4', 'AT+SQNSMSCFG=?', '+SQNSMSCFG: ("3GPP","3GPP2","TEXT"),("AUTO","7BIT_ASCII"),(0,1)', { format: '3GPP, 3GPP2, TEXT', deliveryReport: '0, 1' }],
  ['7.1.4', 'AT+SQNSMSCFG="3GPP"', '+SQNSMSCFG: "3GPP","AUTO",0', { format: '3GPP', encoding: 'AUTO', deliveryReport: 0 }],
  ['7.1.4', 'AT+SQNSMSCFG?', '+SQNSMSCFG: "3GPP","7BIT_IA5",1', { encoding: '7BIT_IA5', deliveryReport: 1 }],
  ['7.2.4', 'AT+SQNSMSCOUNT="ME","REC READ"', '+SQNSMSCOUNT: 1,ME,REC READ', { counts: [{ count: 1, memory: 'ME', status: 'REC READ' }] }],
  ['7.2.4', 'AT+SQNSMSCOUNT', '+SQNSMSCOUNT: 0,ME,REC UNREAD|+SQNSMSCOUNT: 2,ME,ALL', { counts: [{ count: 0 }, { count: 2, status: 'ALL' }] }],
  ['7.4.3', 'AT+SQNSMSLIST', '+SQNSMSLIST: 0,1,2,3,4', { indexes: [0, 1, 2, 3, 4] }],
  ['7.5.5', 'AT+SQNSMSMLSEND="+11325476980"', '+SQNSMSMLSEND: ID,4', { ids: [4], stored: [] }],
  ['7.5.5', 'AT+SQNSMSMLSEND="+11325476980",1', '+SQNSMSMLSEND: STORED,ME,1|+SQNSMSMLSEND: 14', { ids: [14], stored: [{ memory: 'ME', index: 1 }] }],
  ['7.6.4', 'AT+SQNSMSREAD=2', '+SQNSMSREAD: "REC READ","SEND UNSET","5714550728", "12/12/04,03:48:20+00", "14/09/17,18:16:21+00",2, "222222222"|Test msg', { status: 'REC READ', from: '5714550728', sentAt: '12/12/04,03:48:20+00', priority: 2, callback: '222222222', text: 'Test msg' }],
  ['7.7.4', 'AT+SQNSMSSEND="1234","0123"', '+SQNSMSSEND: ID,6|+SQNSMSSEND: ID,7', { ids: [6, 7] }],
  ['8.1.3', 'AT+CCLK?', '+CCLK: "94/05/06,22:10:00+08"', { iso: '1994-05-06T22:10:00+02:00' }],
  ['8.3.3', 'AT+SMDTH', '+SMDTH:31', { temperatureC: 31 }],
  ['8.3.3', 'AT+SMDTH', '+SMDTH:-1', { temperatureC: null }],
  ['8.6.1', 'AT+VZWRSRP', '+VZWRSRP: 214, 5230, -91.5, 87, 5230, -104', { cells: [{ cell: 214, earfcn: 5230, rsrpDbm: -91.5 }, { cell: 87, rsrpDbm: -104 }] }],
  ['8.7.1', 'AT+VZWRSRQ?', '+VZWRSRQ: 214,5230,"-10.20"', { cells: [{ cell: 214, rsrqDb: -10.2 }] }],
  ['9.1.4', 'AT+SQNAUTOCONNECT?', '+SQNAUTOCONNECT: 1', { autoConnect: 1 }],
  ['9.4.4', 'AT+SQNCTM?', '+SQNCTM: "3gpp-conformance"', { mode: '3gpp-conformance' }],
  ['9.5.4', 'AT+SQNHPLMN?', '+SQNHPLMN: "00101","TEST","Aeroflex"', { numeric: '00101', shortName: 'TEST', longName: 'Aeroflex' }],
  ['9.6.4', 'AT+SQNSTKAPNE?', '+SQNSTKAPNE: stktest,ipv4v6,1', { apn: 'stktest', ipType: 'ipv4v6', enabled: 1 }],
  ['10.1.4', 'at+sqnsa=?', '+SQNSA: (1-6)[,(0-1)]', { socket: '1-6', mode: '0-1' }],
  ['10.1.4', 'AT+SQNSS', '+SQNSS: 1,2,192.168.15.1,1234,192.168.15.135,41829|+SQNSS: 2,0', { sockets: [{ state: 2, localPort: 1234, remoteAddress: '192.168.15.135', remotePort: 41829 }, closed(2)] }],
  ['10.1.4', 'AT+SQNSRECV=1,10', '+SQNSRECV: 1,6|Test!', { socket: 1, bytes: 6, data: 'Test!' }],
  ['10.2.4', 'at+sqnscfg=?', '+SQNSCFG: (1-6),(0-5),(0-1500),(0-65535),(0,10-1200),(0-255)', { cid: '0-5', connectTimeoutS: '0, 10-1200' }],
  ['10.2.4', 'at+sqnscfg?', '+SQNSCFG: 1,1,300,90,600,50', { sockets: [{ cid: 1, packetBytes: 300, idleTimeoutS: 90, connectTimeoutS: 60, sendDelayS: 5 }] }],
  ['10.3.4', 'at+sqnscfgext=?', '+SQNSCFGEXT: (1-6),(0-2),(0-1),(0-240),(0-1),(0-1),(0),(0)', { ringMode: '0-2', keepAlive: '0-240' }],
  ['10.3.4', 'at+sqnscfgext?', '+SQNSCFGEXT: 1,0,0,0,0,0,0,0', { sockets: [{ socket: 1, ringMode: 0, autoAccept: 0, sendFormat: 0 }] }],
  ['10.4.4', 'at+sqnsd=?', '+SQNSD: (1-6),(0-1),(0-65535),,(0,255),(0-65535),(0-1)', { port: '0-65535', host: null, closure: '0, 255' }],
  ['10.5.4', 'at+sqnsh=?', '+SQNSH: (1-6)', { socket: '1-6' }],
  ['10.6.4', 'AT+SQNSI', '+SQNSI: 1,32,75,8,0', { sockets: [{ sentBytes: 32, receivedBytes: 75, unreadBytes: 8, unacknowledgedBytes: 0 }] }],
  ['10.6.4', 'AT+SQNSI=1', '+SQNSI: 1,0,0,0,0', { sockets: [{ socket: 1, sentBytes: 0 }] }],
  ['10.7.4', 'at+sqnsl=?', '+SQNSL: (1-6),(0-1),(0-65535)[,(0,255)]', { port: '0-65535', closure: '0, 255' }],
  ['10.7.4', 'at+sqnsl?', '', { listening: [] }],
  ['10.7.4', 'at+sqnsl?', '+SQNSL: 1|+SQNSL: 2', { listening: [{ socket: 1 }, { socket: 2 }] }],
  ['10.8.4', 'at+sqnsludp?', '+SQNSLUDP: 1', { listening: [{ socket: 1 }] }],
  ['10.10.1', 'at+sqnsrecv=1,5', '+SQNSSRECV: 1,5|hello', { bytes: 5, data: 'hello' }],
  ['10.12.4', 'at+sqnss', '+SQNSS: 2,4,0.0.0.0,888,,0|+SQNSS: 4,5,192.168.9.2,999,10.10.10.6,45133', { sockets: [{ state: 4, localPort: 888, remoteAddress: null }, { state: 5, remotePort: 45133 }] }],
  ['10.12.4', 'at+sqnss?', '+SQNSS: 1,0', { sockets: [closed(1)] }],
  ['10.14.4', 'at+sqnssendext=?', '+SQNSSENDEXT: (1-6),(1-1500)', { bytes: '1-1500' }],
  ['11.3.4', 'AT+SQNHTTPRCV=1', '<<<<HTML>|</HTML>', { body: '<HTML>\n</HTML>' }],
  ['13.1.1', 'AT+SQNOMABATTST=?', '+SQNOMABATTST: (0..6)', { status: '0-6' }],
  ['13.2.4', 'AT+SQNOMAHDEV?', '+SQNOMAHDEV: 0, 0, HUID0|+SQNOMAHDEV: 1, 3, Some firmware #2', { details: [{ instance: 0, detail: 0, value: 'HUID0' }, { instance: 1, detail: 3, value: 'Some firmware #2' }] }],
  ['14.2.4', 'AT+SQNSUPGRADE?', '+SQNSUPGRADE: "idle"', { state: 'idle', percent: null }],
  ['14.2.1', 'AT+SQNSUPGRADE?', 'SQNSUPGRADE:"downloading",42', { state: 'downloading', percent: 42 }],
  ['14.3.1', 'AT+SQNSUPGRADECFG?', 'SQNSUPGRADECFG:0,1,10', { mode: 0, report: 1, progressStep: 10 }],
];

test.each(REPLIES)('%s: %s answers %s', (_section, command, reply, meaning) => {
  expect(book.decode({ command, lines: reply.split('|').filter(Boolean) })).toMatchObject(meaning);
});

test.each([
  ['+SQNSMSMLSENDRES: SENT OK,4,44', { outcome: 'SENT OK', id: 4, reference: 44 }],
  ['+SQNSMSMLSENDRES: ACK OK,14', { outcome: 'ACK OK', id: 14 }],
  ['+SQNSMSSENDRES: SENT ERROR,6,500', { outcome: 'SENT ERROR', id: 6, cause: 500 }],
  ['+SQNSMSSENDRES: ACK ERROR,7,1', { outcome: 'ACK ERROR', id: 7, cause: 1 }],
  ['+SQNSRING : 1', { socket: 1, bytes: null }],
  ['+SQNSR I NG: 2,1500', { socket: 2, bytes: 1500 }],
  ['+SQNSRING: 3,264,fdk,kkk', { socket: 3, bytes: 264, data: 'fdk,kkk' }],
  ['+SQNSH: 2', { socket: 2 }],
  ['+SQNSLUDP: ABORTED', { event: 'ABORTED' }],
  ['+SQNHTTPRING: 1,200,"text/html; charset=iso-8859-1",5223', { profile: 1, status: 200, bytes: 5223 }],
  ['+SQNSUPGRADE: "downloading",40', { state: 'downloading', percent: 40 }],
  ['+SQNSUPGRADE: "installed"', { state: 'installed' }],
])('the report %s', (line, meaning) => {
  expect(book.decodeReport(line)).toMatchObject(meaning);
});

test.each([
  'AT+CGSN=1',
  'AT+SQNSMSCFG=,"7BIT_IA5",1',
  'AT+SQNSMSDELETE=0',
  'AT+SQNSMSSEND="123456789","This is the SMS content",0,,"11111"',
  'AT+SCPWD="SC",1234,5678,A0000000871004010203040506070809',
  'AT+SQNAUTOCONNECT=1',
  'AT+SQNCTM="3gpp-conformance"',
  'AT+SQNSTKAPNE="stktest","ipv4v6",1',
  'AT+SQNSA=2,1',
  'AT+SQNSL=1,1,1234',
  'AT+SQNSCFG=1,3,0,90,600,50',
  'AT+SQNSCFGEXT=1,0,0,0',
  'AT+SQNSD=1,0,80,"www.example.com",0,0,1',
  'AT+SQNSLUDP=1,1,456',
  'AT+SQNSSENDEXT=1,11',
  'AT+SQNHTTPCFG=1,"www.w3.org"',
  'AT+SQNHTTPQRY=1,0,"/Summary.html"',
  'AT+SQNHTTPSND=0,0,"/",100,"3:boundary=----FormBoundary"',
  'AT+SQNSNVR="certificate",5',
  'AT+SQNSNVW="certificate",5,0',
  'AT+SQNOMAHDEV=0,2,"Some module #1"',
])('a form can write %s', (line) => {
  const { form, args } = matchLine(book.catalog, line);
  const values = form.params.map((param, at) => [param.name, fromWire(param, args[at] ?? '')]);
  expect(compose(form, Object.fromEntries(values))).toBe(line);
});

test.each([
  ['AT+SCPWD="SC",1234,5678', /1234|5678/],
  ['AT+SQNHTTPCFG=0,"example.com",80,1,"me","hunter2"', /hunter2/],
  ['AT+SQNHTTPQRY=0,0,"/","Authorization: Bearer abc"', /abc/],
  ['AT+SQNSUPGRADE="https://me:hunter2@example.com/a.sfp",1', /hunter2/],
])('%s is masked', (line, secret) => {
  expect(redactLine(book.catalog, line)).not.toMatch(secret);
});

test.each([
  [
    'AT+VZWRSRP',
    '+VZWRSRP: 4,1300,-201.5,9,1300,-101.25,2,1300,0.00',
    { cells: [{ rsrpDbm: null }, { rsrpDbm: -101.25 }, { rsrpDbm: null }] },
  ],
  ['AT+VZWRSRQ', '+VZWRSRQ: 4,1300,-88.00,9,1300,-11.50', { cells: [{ rsrqDb: null }, { rsrqDb: -11.5 }] }],
  [
    'AT+SQNMONI=9',
    '+SQNMONI: North Cc:240 Nc:07 RSRP:-327.68 CINR:99.00 RSRQ:-9.00',
    { rsrpDbm: null, snrDb: null, rsrqDb: -9 },
  ],
  ['AT+SMDTH', '+SMDTH: 65535', { temperatureC: null }],
])('%s: what no modem can measure is unknown', (command, line, meaning) => {
  expect(book.decode({ command, lines: [line] })).toMatchObject(meaning);
});
