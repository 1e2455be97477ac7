import { describe, expect, test } from 'vitest';
import { TestBench } from './test-bench';

describe('reporting', () => {
  test.each([
    [['SET DEV 2 MC55I:SMS'], 'modem must be the first'],
    [['SET DEV MC55I:SMS', 'SET DEV 2 MC55I:GPRS'], 'must be the first device'],
    [['SET DEV MC55I:SNMP', 'SET DEV 2 MC55I:DTC'], 'cannot be combined'],
    [['SET DEV MC55I:SMS', 'SET DEV 2 MC55I:SMS', 'SET DEV ETH:TCP'], 'modem must be the first'],
  ])('7.1 refuses the last of %j', async (lines, why) => {
    const bench = new TestBench();
    await bench.set(...lines.slice(0, -1));
    expect(await bench.ask(lines.at(-1))).toContain(why);
  });

  test('ASC and PPO are the first places of RAD and RPO', async () => {
    const bench = new TestBench();
    await bench.set('SET ASC +46705008999', 'SET RAD 3 10.17.114.34', 'SET RPO 1 4711');
    expect(await bench.ask('GET RAD')).toBe('+46705008999 - 10.17.114.34 - - - - -');
    expect(await bench.ask('GET PPO')).toBe('4711');
  });

  test('a heartbeat is delivered only once the whole way is set up', async () => {
    const bench = new TestBench('axell-repeater');
    const delivered = async () => {
      await bench.ask('ACT HBT', 5000);
      return !(await bench.ask('LOGDUMP HEARTBEAT 1 1')).includes('010170');
    };
    await bench.set('SET DEV ETH:TCP', 'SET CDE 1', 'SET ASC 10.20.0.5', 'SET PPO 23');
    expect(await delivered()).toBe(false);
    await bench.set('SET GWY 192.168.1.1');
    expect(await delivered()).toBe(true);
  });

  test('GPRS attaches with a new APN only after apply and restart', async () => {
    const bench = new TestBench('axell-repeater');
    await bench.set('SET DEV MC55I:GPRS', 'SET CDE 1', 'SET GPR APN internet');
    await bench.wait(20_000);
    expect([await bench.ask('GET GPR CHANGES'), await bench.ask('GET GPR STATUS')]).toEqual(['1', '0']);
    await bench.set('ACT GPR APPLY', 'ACT GPR RESTART');
    await bench.wait(5000);
    expect([await bench.ask('GET GPR CHANGES'), await bench.ask('GET NIL')]).toEqual(['0', 'lo eth0 usb0 ppp0']);
  });

  test('secrets cannot be read', async () => {
    const bench = new TestBench();
    await bench.set('SET GPR ASC "another day"', 'SET PIN 1234');
    expect(await bench.ask('GET GPR ASC')).toBe('**********');
    expect(await bench.ask('GET PIN')).toMatch(/^Error:/);
  });

  test('the SNMP menu switches the agent off', async () => {
    const bench = new TestBench();
    expect(await bench.type('snmp\r')).toMatch(/Selection\? $/);
    await bench.type('4\ra\r');
    expect(await bench.ask('GET SRV SNMP')).toBe('0 161');
  });
});

describe('network', () => {
  test.each([
    'SET NIC LO DYNAMIC',
    'SET NIC ETH0 STATIC 10.0.0.1 255.0.255.0 10.0.0.255',
    'SET GWY 10.0.0.256',
    'SET SRV SSH 1 10000',
    'SET DNS 1.1.1.1 1.1.1.2 1.1.1.3 1.1.1.4',
  ])('%s is refused', async (line) => {
    expect(await new TestBench().ask(line)).toMatch(/^Error:/);
  });

  test('DHCP takes a moment', async () => {
    const bench = new TestBench();
    await bench.set('SET NIC ETH0 DYNAMIC');
    expect(await bench.ask('GET DAS ETH0', 5000)).toBe('0');
    expect(await bench.ask('GET DAS ETH0')).toBe('1');
  });

  test('a ping with no count goes on until Ctrl-C, and then sums up', async () => {
    const bench = new TestBench();
    expect((await bench.type('ping 10.20.0.5\r', 2500)).match(/64 bytes/g)).toHaveLength(3);
    expect(await bench.type('\x03')).toMatch(/3 packets transmitted, 3 packets received[\s\S]*> $/);
  });
});

describe('direct access', () => {
  const visit = async () => {
    const bench = new TestBench();
    expect(await bench.type('access node 2\r')).toMatch(/01-10-624T[\s\S]*login: $/);
    await bench.type('axell\raxell\r');
    return bench;
  };

  test('logging out of the node comes back to the master', async () => {
    const bench = await visit();
    expect(await bench.ask('get mdl')).toBe('BSF424-S');
    expect(await bench.type('exit\r')).toMatch(/Over and out\.\r\nAXELL WIRELESS> $/);
    expect(await bench.ask('@2 get tag')).toBe('Platform 1');
  });

  test('dashes among other bytes are no escape', async () => {
    const bench = await visit();
    await bench.wait(2000);
    expect(await bench.type('x---', 2000)).toBe('x---');
  });

  test('an escape strands the node until the bus is paused', async () => {
    const bench = await visit();
    await bench.wait(1000);
    expect(await bench.type('---', 1000)).toContain('Over and out.');
    await bench.wait(600_000);
    expect(await bench.ask('@2 get tag', 1000)).toMatch(/^Error: No reply/);
    await bench.ask('buspause 0 360', 360_000);
    expect(await bench.ask('@2 get tag')).toBe('Platform 1');
  });

  test('ACCESS MODEM leads to AT commands, and three dashes lead back', async () => {
    const bench = new TestBench();
    await bench.type('access modem\r');
    expect(await bench.type('AT+CGMM\r', 500)).toMatch(/MC55i[\s\S]*OK/);
    expect(await bench.type('---', 10)).toMatch(/AXELL WIRELESS> $/);
  });
});

describe('what a technician watches', () => {
  test('the door reads open at once, and alarms after its delay', async () => {
    const bench = new TestBench();
    bench.control('door', { state: 'open' });
    expect([await bench.ask('GET DST'), await bench.ask('GET DOO', 3000)]).toEqual(['1', '0']);
    expect([await bench.ask('GET DOO'), await bench.ask('GET RLY')]).toEqual(['1', '1']);
  });

  test('the relay test goes off, on and off', async () => {
    const bench = new TestBench();
    await bench.set('ACT TRE');
    const states = [await bench.ask('GET RLY', 4000), await bench.ask('GET RLY', 10_000), await bench.ask('GET RLY')];
    expect(states).toEqual(['0', '1', '0']);
  });

  test('a detected node can be added, and its fibre compensated', async () => {
    const bench = new TestBench();
    await bench.ask('ACT NODE DETECT START', 10_000);
    expect(await bench.ask('GET NAN')).toBe('8J77 8J71');
    await bench.set('ACT NODE ADD 8J71', 'ACT OLA 3:2');
    expect(await bench.ask('@8J71 GET PTL')).toBe('-32.0');
  });

  test('a swapped module alarms until it is recorded', async () => {
    const bench = new TestBench();
    bench.control('swap', { old: '4711', new: '56AR' });
    await bench.wait(5000);
    expect(await bench.ask('GET OAI 1')).toContain(' COM 4711 ');
    await bench.set('HARDWARE REPLACE 4711 56AR');
    expect(await bench.ask('GET OAI 1')).toBe('-');
    expect(await bench.ask('HARDWARE LOG')).toContain('Replaced active device serial 4711 with 56AR.');
  });
});
