import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compose, matchLine, readLineOf } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import { testCommandList } from '../../testing/command-list';
import { rig } from '../../testing/rig';
import { book, formOf } from './catalog';

testCommandList('mesh', book.catalog);

const decode = (command: string, ...lines: string[]) => book.decode({ command, lines });
const REPORT =
  '0,14300,16,0,"192.168.1.13",4020096,1,"-61",88,"-84","+17",420,"+10",52000,2,9000000,20,50,18,50,11,2,1,"+21","+12"';

test.each<[string, string, object | null]>([
  ['AT+CFUN?', '+CFUN:1', { fun: 1 }],
  ['AT^DACS?', '^DACS: 1, 0', { reporting: 1, joined: 0 }],
  ['AT^DACS=2', '^DACSI: 1', { joined: 1 }],
  ['AT^DRPS?', '^DRPS: 14379,2,"5"', { frequencyMhz: 1437.9, bandwidthMhz: 5, powerDbm: 5, secondCell: null }],
  [
    'AT^DRPS?',
    '^DRPS: (14300,3,"40"),(6550,5,"-15"),0',
    { powerDbm: 40, secondCell: { frequencyMhz: 655, bandwidthMhz: 20, powerDbm: -15 } },
  ],
  ['AT^DRPS?', '^DRPS: (14300,3,"40"),(14500,"10"),1', { secondCell: { bandwidth: null, powerDbm: 10 } }],
  [
    'AT^DRPC?',
    '^DRPC (14300, 3), (14600, 3), 1',
    { frequencyMhz: 1430, secondCell: { frequencyMhz: 1460, bandwidthMhz: 10 } },
  ],
  [
    'AT^DRPS?',
    '^DRPS: 8100,1,"12", ( 0,0,"0")',
    { frequencyMhz: 810, bandwidthMhz: 3, powerDbm: 12, secondCell: null },
  ],
  ['AT^DRPC?', '^DRPC: 14400,5,"9", (6000,2,"9")', { frequencyMhz: 1440, secondCell: { frequencyMhz: 600 } }],
  ['AT^DACS?', '^DACS: 1,2', { joined: null }],
  ['AT^DAOCNDI?', '^DAOCNDI: 0004,0400', { bands: '04', secondBands: '400' }],
  ['AT^DIPAN=1', '^DIPAN: 0', { count: 0, nodes: [] }],
  ['AT^DIPAN=2', '^DIPAN:2, 0020001, 12E4567<>', { nodes: [{ serial: '0020001' }, { serial: '12E4567' }] }],
  ['AT^DIPAN=2', '^DIPAN: 3,A020001', null],
  [
    'AT^DSONIPNN=3',
    '^DSONIPNN: 2, 1\nA023456, 170.168.1.56\nA120345,"170.168.1.45"',
    { complete: 1, nodes: [{ address: '170.168.1.56' }, { serial: 'A120345' }] },
  ],
  [
    'AT^DSONRIRPT=2',
    '^DSONRIRPT: 0,4134567,2,4123450',
    { routes: [{ destination: '4134567', hops: 2, nextHop: '4123450' }] },
  ],
  ['AT^DSONMIRPT=2', '^DSONMIRPT: 4023456', { controlNode: '4023456' }],
  ['AT^DSONNST=?', '^DSONNST: 4', { settlingS: 60 }],
  ['AT^DSONSFTP?', '1,"-10","0",0', { fixed: 1, powerDbm: -10, secondPowerDbm: 0 }],
  ['AT^DSONSBR?', '^DSONSBR: 66,14200,14800', { subBands: [{ band: 66, fromMhz: 1420, toMhz: 1480 }] }],
  ['AT^DSONSMFL=?', '^DSONSOMFL: (0-3)', { size: '0-3' }],
  ['AT^DSONPFCFG?', '^DSONPFCFG: 2,51600,47,52050,8', { presets: [{ frequencyMhz: 5160 }, { bandwidths: 8 }] }],
  ['AT^DSONPFCFG?', '^DSONPFCFG: 1,(14300,47)', { presets: [{ frequencyMhz: 1430, bandwidths: 47 }] }],
  [
    'AT^DSONMWLM?',
    '^DSONMWLM: 2,1,"00:01:00:12:23:34"\n^DSONMWLM: 2,1,"00:01:02:12:34:ab"',
    { addresses: ['00:01:00:12:23:34', '00:01:02:12:34:AB'] },
  ],
  [
    'AT^DSONCTX?',
    '^ DSONCTX: 1, 14500, 5, "23", 0, 0',
    { transmitting: 1, frequencyMhz: 1450, bandwidthMhz: 20, powerDbm: 23 },
  ],
  ['AT^ELFUN?', '^ELFUN : 0', { radioLog: 0 }],
  ['AT^NETIFCFG?', '^NETIFCFG: 0,"192.168.43.128"', { ports: [{ port: 0, address: '192.168.43.128' }] }],
  [
    'AT^DRPR=2',
    `^DRPR: ${REPORT}\n^DRPR: 1,2,3`,
    { measurements: [{ rsrpDbm: -84 }], notUnderstood: ['^DRPR: 1,2,3'] },
  ],
])('%s answered by %j', (command, reply, data) => {
  expect({ data: decode(command, ...reply.split('\n')) }).toMatchObject({ data });
});

test.each<[string, object | null]>([
  [
    REPORT,
    {
      serial: '4020096',
      port: 1,
      rssiDbm: -61,
      pathLossDb: 88,
      rsrpDbm: -84,
      snrDb: 17,
      distanceM: 420,
      receivedBytes: 52000,
      errorPercent: 2,
      minSnrDb: 12,
    },
  ],
  [REPORT.replace('"-61",88', '"+32767",32767'), { rssiDbm: null, pathLossDb: null, rsrpDbm: -84 }],
  [
    '2,14300,16,"-50",90,"-75","-105","+20",300,"-6",100,200,3,10,50,15,1,"+22","+18",0',
    { port: 2, rsrpDbm: -75, rsrqDb: -10.5, errorPercent: 3 },
  ],
  [
    '1,0,14300,16,"-50",90,"-75",14300,"+20",300,"-6",100,200,3,10,50,15,1,"+22","+18",0,2',
    { rsrpDbm: -75, snrDb: 20, distanceM: 300 },
  ],
  ['0,1,1000,16,"192.168.1.13",4020096,"-46",20,"-60","-195","0",4000,"-36",10000000,500000,10,1,15,3,15', null],
  [`${REPORT},7`, null],
])('the report ^DRPRI: %s', (body, data) => {
  expect({ data: book.decodeReport(`^DRPRI: ${body}`) }).toMatchObject({ data });
});

test('forms take MHz, dBm and seconds, and write what the manual shows', () => {
  expect(compose(formOf('AT^DRPS='), { frequencyMhz: '1437.9', bandwidth: '2', powerDbm: '-10' })).toBe(
    'AT^DRPS=14379,2,"-10"',
  );
  expect(compose(formOf('AT^DSONNST='), { settlingS: '45' })).toBe('AT^DSONNST=3');
  expect(() => compose(formOf('AT^DRPS='), { frequencyMhz: '14300', bandwidth: '2', powerDbm: '0' })).toThrow('MHz');
});

test.each([
  ['AT^DRPR=2', 'read'],
  ['AT^DRPR=1', 'write'],
  ['AT+CFUN=0', 'disruptive'],
  ['AT+CFUN=', 'disruptive'],
  ['AT+CFUN=1', 'write'],
  ['AT^DSONCTX=1,14500,5,"23",0,0', 'disruptive'],
  ['AT^DSONCTX=0', 'write'],
  ['AT^DSONNST=?', 'read'],
  ['AT^DSONNST=2', 'write'],
])('%s is %s', (line, risk) => {
  expect(matchLine(book.catalog, line)?.form.risk).toBe(risk);
});

test('every read and test line is answered, and every read decoded', async () => {
  const site = await rig('mesh', { watch: false });
  for (const command of book.catalog.commands) {
    expect((await site.send(`${command.name}=?`)).ok, command.name).toBe(true);
    const line = readLineOf(command);
    if (line === null) expect(command.name).toBe('AT^DSONRICFG');
    else
      expect(
        Object.values((await site.send(line)).data ?? {}).filter((value) => value !== null),
        line,
      ).not.toEqual([]);
  }
});

test('the key stays out of the records', async () => {
  const site = await rig('mesh', { watch: false });
  await site.send('AT^DAPI?');
  expect(JSON.stringify([site.exchanges, site.site, redactLine(book.catalog, 'AT^DAPI="30313233FBFA"')])).not.toContain(
    '30313233',
  );
});

test('no answer or report makes a decoder throw, or give a number that is none', () => {
  const lines = book.catalog.commands.flatMap(({ name }) => ['?', '=?', '=2', '=3'].map((end) => name + end));
  const body = fc.array(fc.constantFrom('', '1', '"-3"', '(', ')', '"', 'A020001', '32767', '1.2.3.4'), {
    maxLength: 26,
  });
  const property = fc.property(fc.constantFrom(...lines), body, (line, values) => {
    const name = line.slice(2).replace(/[=?].*/, '');
    JSON.stringify([decode(line, `${name}: ${values}`), book.decodeReport(`${name}I: ${values}`)], (_, value) => {
      expect(value).not.toBeNaN();
      return value;
    });
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});
