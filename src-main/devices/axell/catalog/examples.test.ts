// The manual's reply examples, with the quotes that its text lost, and the meaning that it gives each.
import { expect, test } from 'vitest';
import { parseAxellMessage } from '../../sms/repeater-messages';
import { decodeReply } from '.';

const nulls = (count) => Array(count).fill(null);
const source = (code, more) => ({ source: code, mode: '2', acknowledge: '0', thresholds: '4', ...more });

const BUS_SCREEN = `###### COMMUNICATION STATISTICS FOR BUS 0 ######
Communications Process started: 050505 17:41:03
Last Update: 050505 18:06:58
Tx Bytes Total = 65324
Rx Bytes Total = 233868
Tx-packet RX-packet Timeout CSumError SyncError Error Rate
6780 6673 24 0 0 0.35398 %
# Description Serial Last Update Tx-packet RX-packet Timeout CSumError SyncError Error Rate
0 RCB 62HW 050505 18:06:57 506 495 1 0 0 0.19763 %
10 SYSSLAVE 624T 050505 18:06:58 317 306 11 0 0 3.47003 %
12 SYSSLAVE ^BRO 050505 18:06:54 61 0 0 0 0 0.00000 %
###### COMMUNICATION STATISTICS FOR BUS 1 ######
Tx-packet RX-packet Timeout CSumError SyncError Error Rate
5240 5219 1 0 0 0.01908 %
1 FOMASTER 6KHR 050505 18:06:58 1432 1431 1 0 0 0.06983 %`;

const ALARM_DUMP = `040820 020100 375 EX1 CTRL - 1 WA EN 0 -1 000001 010170 "Error on external alarm 1" 0 -
033023 020100 374 UDE - testing 1 WA PR 0 3 000001 010170 "User testing deleted from system." 0 -
032932 020100 373 LGO - useradmin 1 WA EN 0 3 000001 010170 "User logged out" 0 -
032910 020100 372 VLI - useradmin 1 WA EN 0 3 000001 010170 "User logged in from IP 126.1.24.163" 0 -
032854 020100 371 UPW - useradmin 1 WA PR 0 3 000001 010170 "Password changed for useradmin by user root" 0 -
032643 020100 370 VLI - axell 1 WA EN 0 3 040813 020100 "User logged in from IP 126.1.24.163" 0 -`;

const HEARTBEAT_DUMP = `040843 221206 379 -1 000001 010170 "17 14 0 0 0 0 0 0 0 0 0 0 0 0 1111 1440" 0
030120 231206 367 3 030617 020100 "17 14 0 0 - - - - - 0 - - - - ---- 1440" 0`;

const IFCONFIG = `eth0 Link encap:Ethernet HWaddr 00:14:B1:01:03:E5
inet addr:126.1.24.131 Bcast:126.255.255.255 Mask:255.255.255.0
UP BROADCAST RUNNING MULTICAST MTU:1500 Metric:1`;

const PING = `64 bytes from 192.168.1.42: icmp_seq=4 ttl=64 time=0.8 ms
--- 192.168.1.42 ping statistics ---
10 packets transmitted, 10 packets received, 0% packet loss
round-trip min/avg/max = 0.7/0.8/1.4 ms`;

const HARDWARE_LOG = `2007-10-12 14:45:35 Replaced active device serial 4711 with 56AR. Device type: Reference Generator.
2007-10-12 14:50:03 Replaced passive device serial 540R with 56UU article number J691030A. Device type: External Alarm Interface`;

const transfers = (family, file) => [
  [`GET ${family} DOWNLOAD STATUS`, `0 ${file} 010309 120709`, { state: 'done', file, endedAt: '2009-07-12T01:03:09' }],
  [
    `GET ${family} DOWNLOAD STATUS`,
    `1 ${file} 010309 120709 "Illegal URL for file."`,
    { state: 'failed', message: 'Illegal URL for file.' },
  ],
  [`GET ${family} DOWNLOAD STATUS`, `2 ${file}`, { state: 'running', file, endedAt: null }],
  [`GET ${family} INSTALL STATUS`, `0 ${file}`, { state: 'done', file }],
  [
    `GET ${family} INSTALL STATUS`,
    `1 ${file} 020303 120909 Not compatible.`,
    { state: 'failed', startedAt: '2009-09-12T02:03:03', message: 'Not compatible.' },
  ],
  [`GET ${family} INSTALL STATUS`, `2 ${file} 020841 120909 "Not enough space."`, { state: 'failed-restarting' }],
  [`GET ${family} LIST COUNT`, '2', { count: 2 }],
  [`GET ${family} LIST ITEM 1`, `${file} Flash`, { item: { name: file, storage: 'Flash' } }],
  [`GET ${family} LIST ITEM 9`, '- -', { item: null }],
];

const EXAMPLES = [
  [
    'help',
    'ACK x Acknowledges entries.\nACL rw Alarm classes.\nAGC r Status of the AGC.',
    {
      items: [
        { name: 'ACK', access: 'x' },
        { name: 'ACL', access: 'rw' },
        { name: 'AGC', access: 'r', summary: 'Status of the AGC.' },
      ],
    },
  ],
  ['INF DOO', 'Reply format:\nX', { text: 'Reply format:\nX' }],
  ['GET CTM', '-23.7', { temperatureC: -23.7 }],
  ['GET CTM', '42.8', { temperatureC: 42.8 }],
  ...['DOO', 'EX1', 'EX2', 'EX3', 'EX4', 'RXQ'].flatMap((name) => [
    [`GET ${name}`, '0', { inError: false }],
    [`GET ${name}`, '1', { inError: true }],
    [`GET ${name}`, '-', { inError: null }],
  ]),
  ['GET DST', '1', { open: true }],
  ['GET EAC', '0010', { named: [false, false, true, false] }],
  ['GET EAD 3', 'UPS Power Failure', { names: ['UPS Power Failure'] }],
  [
    'GET EAD',
    '"Door alarm" "Flood alarm" "UPS Power Failure" ""',
    { names: ['Door alarm', 'Flood alarm', 'UPS Power Failure', ''] },
  ],
  // The format puts pin 1 first; the sentence under this example contradicts itself.
  ['GET EST', '0110', { high: [false, true, true, false] }],
  ['GET EXT', '0 0 1 0', { input1: false, input2: false, input3: true, input4: false }],
  ['GET ACL PDL', 'QS', { class: 'QS' }],
  [
    'GET AL1',
    `${'2 0 4 0 0 3 '.repeat(5)}10 2 0 4 0 0 1`,
    {
      sources: [
        ...['EX1', 'EX2', 'EX3', 'EX4', 'DOO'].map((code) => source(code, { delayS: 3 })),
        source('MMT', { delayS: 1 }),
      ],
    },
  ],
  [
    'GET ALA TEM',
    '0 0 1 -150 600 5',
    { mode: '0', acknowledge: '0', thresholds: '1', lower: -150, upper: 600, delayS: 5 },
  ],
  ['GET ASE EX1', 'MI', { severity: 'MI' }],
  ['GET LIT 3000', '-', { item: null }],
  ['GET NUA', '-', { item: null }],
  ['GET LLN', '89', { count: 89 }],
  ['GET OAC', `89 3 0 15${' -'.repeat(45)}`, { counts: [89, 3, 0, 15, ...nulls(45)] }],
  ['GET MAR', '3', { intervalMin: 3 }],
  ['GET MNR', '3', { retransmissions: 3 }],
  ['GET RCA', '10', { intervalMin: 10 }],
  ['GET RNS', '0', { followsNodes: false }],
  ['GET RTN', '10', { onS: 10 }],
  ['GET RTF', '3', { offS: 3 }],
  [
    'LOGDUMP ALARM 15 20',
    ALARM_DUMP,
    {
      unreadable: [],
      items: [
        {
          node: null,
          time: '2000-01-02T04:08:20',
          event: 375,
          code: 'EX1',
          hardware: 'CTRL',
          position: null,
          inError: true,
          severity: 'warning',
          class: 'EN',
          acknowledged: false,
          retransmissionsLeft: -1,
          deliveredAt: null,
          text: 'Error on external alarm 1',
          gps: null,
          destination: 0,
          raisedBy: null,
        },
        { event: 374, hardware: null, position: 'testing', class: 'PR' },
        { event: 373 },
        { event: 372 },
        { event: 371 },
        { event: 370, retransmissionsLeft: 3, deliveredAt: '2000-01-02T04:08:13' },
      ],
    },
  ],
  [
    'alarmconfig',
    'EX1: 2 0 4 0 0 3 WA EN\nRBT: 2 0 1 -200 600 CR EQ',
    {
      items: [
        source('EX1', { delayS: 3, severity: 'WA', class: 'EN' }),
        source('RBT', { thresholds: '1', lower: -200, upper: 600, delayS: null, severity: 'CR', class: 'EQ' }),
      ],
    },
  ],
  ['GET ASC', '+46705008999', { address: '+46705008999' }],
  ['GET CDE', '0 0 0 0 0 0 0', { enabled: Array(7).fill(false) }],
  ['GET CMD DTC', 'DataCall/Circuit Switched Data', { description: 'DataCall/Circuit Switched Data' }],
  ['GET CSL', 'MC45:DTC MC45:SMS MC45:GPRS ETH:TCP', { routes: ['MC45:DTC', 'MC45:SMS', 'MC45:GPRS', 'ETH:TCP'] }],
  [
    'GET DEV',
    `MC55I:DTC${' -:-'.repeat(7)}`,
    { routes: [{ device: 'MC55I', method: 'DTC' }, ...Array(7).fill({ device: null, method: null })] },
  ],
  ['GET DDS TRM-1', 'TrioRail GSM-R Module', { description: 'TrioRail GSM-R Module' }],
  ['GET LPC', '201300 110503', { time: '2003-05-11T20:13:00' }],
  ['GET MCT', '45', { timeoutS: 45 }],
  ['GET MIS', 'AT+CBST=7,0,1', { init: 'AT+CBST=7,0,1' }],
  ['GET MPE', '1', { enabled: true }],
  ['GET MPT', '010000', { time: '01:00:00' }],
  ['GET NCT', '15', { waitS: 15 }],
  ['GET PIS', '1', { supported: true }],
  ['GET PPO', '23', { port: 23 }],
  [
    'GET RAD',
    '+46705008999 +4670118118 10.17.114.34 10.17.114.38 - - - -',
    { addresses: ['+46705008999', '+4670118118', '10.17.114.34', '10.17.114.38', ...nulls(4)] },
  ],
  ['GET RPO', '- - 28801 28802 - - - -', { ports: [null, null, 28801, 28802, ...nulls(4)] }],
  ['GET SFT', '15', { fallbackMin: 15 }],
  ['GET SPO', '1025', { port: 1025 }],
  ['GET SSC', '118118', { address: '118118' }],
  ['GET HLN', '42', { count: 42 }],
  ['GET HOS', '0', { enabled: false }],
  ['GET MRR', '3', { retransmissions: 3 }],
  ['GET RCH', '1440', { intervalMin: 1440 }],
  ['GET RCR', '3', { intervalMin: 3 }],
  [
    'LOGDUMP HEARTBEAT 1 5',
    HEARTBEAT_DUMP,
    {
      items: [
        { time: '2006-12-22T04:08:43', event: 379, retransmissionsLeft: -1, deliveredAt: null, destination: 0 },
        { event: 367, deliveredAt: '2000-01-02T03:06:17', message: '17 14 0 0 - - - - - 0 - - - - ---- 1440' },
      ],
    },
  ],
  ['GET ADC', '4', { count: 4 }],
  ['GET DAT', '181005', { date: '2005-10-18' }],
  ['GET HDC', '12', { count: 12 }],
  [
    'GET HDI 1',
    '4711 H411001A "Control Module"',
    { item: { serial: '4711', article: 'H411001A', description: 'Control Module' } },
  ],
  ['GET HDI 4000', '-', { item: null }],
  ['GET HWV', 'H421001C', { version: 'H421001C' }],
  ['GET LTG', '0', { locked: false }],
  ...['MBF-D-9-18', 'CSFT922-ER', 'OMU-M', 'BSF424-S', 'HUB'].map((model) => ['GET MDL', model, { model }]),
  [
    'GET MDD',
    'Channel Selective EDGE/GSM 4-channel Repeater',
    { description: 'Channel Selective EDGE/GSM 4-channel Repeater' },
  ],
  ['GET MSG', '16471 14471 0 0', { alarm: 16471, heartbeat: 14471, utilization: 0, location: 0 }],
  ['GET RID', '01-01-0334', { id: '01-01-0334' }],
  ['GET SCN', '3 2 0 114', { openAlarms: 3, nodesInError: 2, unacknowledged: 0, logEntries: 114 }],
  ['GET SHW', '111101', { fitted: { EX1: true, EX2: true, EX3: true, EX4: true, DOO: false, RLY: true } }],
  [
    'GET SIS',
    '"AviBoot 1.02" 42JG "H501001A" 4JF3 A1013410A 120333 051101 174200 051220 "MWTST"',
    {
      boot: 'AviBoot 1.02',
      controllerSerial: '42JG',
      controllerHardware: 'H501001A',
      serial: '4JF3',
      article: 'A1013410A',
      factory: 'MWTST',
    },
  ],
  ['GET SIT', '135207 211005', { time: '2005-10-21T13:52:07' }],
  // The manual reads these seconds as 13:52, in its author's zone. They count from midnight UTC.
  ['GET SIT -N', '1129895527', { time: '2005-10-21T11:52:07' }],
  [
    'GET SPC',
    '7.81 7.10 5.50 45.3 87.0 2.0 25.0 0 21 6 0 0',
    {
      load: 7.81,
      load5Min: 7.1,
      load15Min: 5.5,
      memoryPercent: 45.3,
      systemDiskPercent: 87,
      firmwareDiskPercent: 2,
      tempDiskPercent: 25,
      openAlarms: 0,
      logEntries: 21,
      heartbeatEntries: 6,
    },
  ],
  ['GET SUT', '10987735', { uptimeS: 10987735 }],
  ['GET SUT -F', '127 days, 4:08.55', { uptimeS: 10987735 }],
  ['GET SWV', '"2.0.0" "2.0.1" "OMU 2.0.0"', { system: '2.0.0', common: '2.0.1', target: 'OMU 2.0.0' }],
  ['GET TAG', 'SiteID:VF37 Sundbyberg Metro', { tag: 'SiteID:VF37 Sundbyberg Metro' }],
  ['@01-01-5S45 GET TAG', 'SITE3_TUNNEL_OPENING', { tag: 'SITE3_TUNNEL_OPENING' }],
  ['@3 GET ATD', '14', { attenuationDb: [14] }],
  ['GET TIM', '145000', { time: '14:50:00' }],
  [
    'HARDWARE LOG',
    HARDWARE_LOG,
    {
      changes: [
        {
          time: '2007-10-12T14:45:35',
          kind: 'active',
          oldSerial: '4711',
          newSerial: '56AR',
          article: null,
          device: 'Reference Generator',
        },
        { kind: 'passive', oldSerial: '540R', newSerial: '56UU', article: 'J691030A' },
      ],
    },
  ],
  [
    'NODESTAT',
    BUS_SCREEN,
    {
      buses: [
        { bus: 0, sent: 6780, received: 6673, timeouts: 24, errorPercent: 0.35398 },
        { bus: 1, sent: 5240 },
      ],
      peers: [
        { serial: '62HW', description: 'RCB' },
        { bus: 0, serial: '624T', sent: 317, timeouts: 11, errorPercent: 3.47003 },
        { serial: '^BRO' },
        { bus: 1, serial: '6KHR' },
      ],
    },
  ],
  ['GET LIU', 'omcuname zaphod', { users: ['omcuname', 'zaphod'] }],
  ['GET LIU', '-', { users: [] }],
  ['GET LMT', '20', { idleMin: 20 }],
  ['GET MNU', '10', { count: 10 }],
  ['GET UAC', '3', { count: 3 }],
  ['GET UAI 5', 'Arthur ReadWrite', { item: { user: 'Arthur', access: 'ReadWrite' } }],
  ['GET MID', '01-17-0042', { id: '01-17-0042' }],
  [
    'GET NIN 1',
    '1 56FR BSF424-S "Emergency exit 7" "1.1.0" "1.0.2" "BSF424 1.0.0"',
    {
      item: {
        inError: true,
        serial: '56FR',
        model: 'BSF424-S',
        tag: 'Emergency exit 7',
        system: '1.1.0',
        common: '1.0.2',
        target: 'BSF424 1.0.0',
        port: null,
        standby: false,
      },
    },
  ],
  ['GET NST', '000100-------------------', { inError: [false, false, false, true, false, false, ...nulls(19)] }],
  ['GET NLS', '1', { granted: true }],
  ['GET NMC', '1', { master: '1' }],
  ['GET RQL', '998', { qualityPercent: 99.8 }],
  [
    'GET SST',
    '123444 10023 1234 2233 839 2 0 0 0 0 839 0 3.4 122334 070507 122331 070507',
    {
      receivedBytes: 123444,
      sentBytes: 10023,
      broadcasts: 1234,
      packets: 2233,
      ownPackets: 839,
      checksumErrors: 2,
      sentPackets: 839,
      packetsPerS: 3.4,
      lastReceivedAt: '2007-05-07T12:23:34',
      lastSentAt: '2007-05-07T12:23:31',
    },
  ],
  ['GET NAN', '8J77 8J71', { serials: ['8J77', '8J71'] }],
  ['GET NCO', '00100000----------------', { contact: ['0', '0', '1', '0', '0', '0', '0', '0', ...nulls(16)] }],
  ['GET NLU', '00100000----------------', { loggedIn: [false, false, true, ...Array(5).fill(false), ...nulls(16)] }],
  ['GET NODE DETECT STATUS', '1', { running: true }],
  [
    'ACT NODE IDENTIFY 60FX',
    '60FX 0 1:1 1 57600',
    { serial: '60FX', bus: 0, port: { rack: 1, slot: 1 }, kind: '1', baud: 57600 },
  ],
  ['ACT PATHFORCE 7642', 'Failed to gain repeater communication, please try again.', { gained: false }],
  ['ACT PATHFORCE 7642 2 -d 120', 'Successfully gained access to repeater.', { gained: true }],
  ['GET DAS ETH0', '0', { received: false }],
  ['GET DNS', '192.168.1.45 192.168.1.46', { servers: ['192.168.1.45', '192.168.1.46'] }],
  ['GET EEN', '0', { enabled: false }],
  ['GET MAC', '00:14:B1:01:03:E5', { mac: '00:14:B1:01:03:E5' }],
  ['GET NID ETH0', 'Ethernet Interface 10/100 Mbit/s', { description: 'Ethernet Interface 10/100 Mbit/s' }],
  ['GET NIL', 'lo eth0 usb0', { interfaces: ['lo', 'eth0', 'usb0'] }],
  ['GET SSR', 'ssh telnet', { services: ['ssh', 'telnet'] }],
  ['GET SRV SSH', '0 22', { enabled: false, port: 22 }],
  ['GET UEN', '1', { enabled: true }],
  [
    'ifconfig eth0',
    IFCONFIG,
    {
      interfaces: [
        { name: 'eth0', mac: '00:14:B1:01:03:E5', address: '126.1.24.131', netmask: '255.255.255.0', up: true },
      ],
    },
  ],
  ['ping -c 5 192.168.1.42', PING, { sent: 10, received: 10, lossPercent: 0, averageMs: 0.8 }],
  ['GET GPR AAD', '126.1.24.1', { address: '126.1.24.1' }],
  ['GET GPR ACL', '*', { client: '*' }],
  ['GET GPR APN', 'network.bbdb.com', { apn: 'network.bbdb.com' }],
  ['GET GPR ASC', '**********', { passwordSet: true }],
  ['GET GPR ASC', '-', { passwordSet: false }],
  ['GET GPR ASV', '*', { server: '*' }],
  ['GET GPR ATH', 'C', { method: 'C' }],
  ['GET GPR CHANGES', '1', { pending: true }],
  ['GET GPR CPI', '90', { intervalS: 90 }],
  ['GET GPR CTY', 'PPP', { type: 'PPP' }],
  ['GET GPR EXF', 'noauth', { flags: 'noauth' }],
  ['GET GPR MDS', 'ATDT*99***1#', { dial: 'ATDT*99***1#' }],
  ['GET GPR MDT', '15', { timeoutS: 15 }],
  ['GET GPR MRU', '576', { sizeBytes: 576 }],
  ['GET GPR PTR', '35', { intervalS: 35 }],
  ['GET GPR STATUS', '0', { attached: false }],
  ['GET SNMP ROCOMMUNITY', 'public', { community: 'public' }],
  ['GET SNMP RWCOMMUNITY', 'secret', { community: 'secret' }],
  [
    'GET SNMP TRAPCOMMUNITY',
    'trapstring1 trapstring2 trapstring3 - - - -',
    { communities: ['trapstring1', 'trapstring2', 'trapstring3', ...nulls(4)] },
  ],
  ['GET SNMP MIB', 'MIB-AW-AMFM', { mib: 'MIB-AW-AMFM' }],
  ['GET ADD', '1 +46705511125 2 - 3 +46705521334 4 -', { numbers: ['+46705511125', null, '+46705521334', null] }],
  ['GET MAD', '3', { slot: 3 }],
  ['GET SAC', '0', { acknowledged: '0' }],
  ['GET SMC', '+46705008990', { number: '+46705008990' }],
  ['GET FMW', '"1.2.3" "1.5.0" "MBF-1.1.1"', { system: '1.2.3', common: '1.5.0', target: 'MBF-1.1.1' }],
  ['GET FMW FALLBACK LIST', 'Common: 1.4.4 Target: MBF-1.1.0', { system: null, common: '1.4.4', target: 'MBF-1.1.0' }],
  [
    'GET FMW INSTALL STATUS',
    '3 Cmn144-150.arf2 022311 120909 Patching...',
    { state: 'running', message: 'Patching...' },
  ],
  ...transfers('FMW', 'Cmn144-150.arf2'),
  ['GET GPS LOCATION', '35.173808;-20.742187', { location: { latitude: 35.173808, longitude: -20.742187 } }],
  ['GET GPS SUPPORT', '1', { supported: true }],
  ['GET GPS CONFIG', '0', { enabled: false }],
  ...transfers('PKG', 'NewPolygonFile.apf'),
  ['GET PKG INSTALL STATUS', '4 NewPolygonFile.apf 022311 120909 Verifying...', { state: 'running' }],
  ['GET PKG DEPLOY LIST', '8JYB 8JYY 8JYN', { serials: ['8JYB', '8JYY', '8JYN'] }],
  [
    'GET PKG DEPLOY STATUS 8JYN',
    '0 Cmn200-201.arf2 45 45 1 215901 100811 221001 100811',
    { state: 'done', blocks: 45, totalBlocks: 45, retransmissions: 1, endedAt: '2011-08-10T22:10:01' },
  ],
  [
    'GET PKG DEPLOY STATUS 8JYY',
    '1 Cmn200-201.arf2 0 45 3 221822 100811 221832 100811 "No reply from node"',
    { state: 'failed', blocks: 0, message: 'No reply from node' },
  ],
  [
    'GET PKG DEPLOY STATUS 8JYB',
    '2 Cmn200-201.arf2 23 45 0 231821 100811 - -',
    { state: 'running', blocks: 23, endedAt: null },
  ],
  ['GET MMT', '1', { muted: true }],
  ['GET RMM', '0', { mute: '0' }],
];

test.each(EXAMPLES)('%s (%#)', (command, reply, meaning) => {
  expect(decodeReply(command, reply.split('\n'))).toMatchObject(meaning);
});

test('AC1 names its sources in the order of 6.4, and leaves the surplus of its example nameless', () => {
  const reply = `${'CR EN '.repeat(4)}${'WA EN '.repeat(3)}MI EN ${'WA PR '.repeat(5)}WA EN WA PR WA EN WA PR ${'CR EN '.repeat(4)}`;
  const { sources } = decodeReply('GET AC1', [reply]);
  expect(sources[0]).toEqual({ source: 'EX1', severity: 'CR', class: 'EN' });
  expect(sources[7]).toEqual({ source: 'CLR', severity: 'MI', class: 'EN' });
  expect(sources.slice(18).map((each) => each.source)).toEqual(['MMT', null, null]);
});

test('a dynamic heartbeat (16.2)', () => {
  expect(
    parseAxellMessage('01-01-0223 10022 STATE 220510 080234 DYN LOC=54.12333;0.34444 IP=10.0.1.223'),
  ).toMatchObject({
    repeaterId: '01-01-0223',
    number: 10022,
    time: '2010-05-22T08:02:34',
    values: { LOC: '54.12333;0.34444', IP: '10.0.1.223' },
  });
});
