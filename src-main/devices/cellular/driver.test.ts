import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { compose, matchLine } from '#shared/catalog/lines';
import type { Fault } from '#shared/problem';
import { meddledRig } from '../../testing/lies';
import { type Rig, type RigOptions, rig, scripted } from '../../testing/rig';
import type { Modem } from '../modem-simulator/modem';
import { addressInWords } from './parts/contexts';

async function visit(options?: RigOptions) {
  const modem = await rig('3gpp', options);
  await modem.clock.advance(1000);
  return modem;
}

const facts = ({ site }: Rig) =>
  Object.fromEntries(site.facts.flatMap((group) => group.facts.map(({ id, text }) => [id, text])));
const alarms = ({ site }: Rig) => site.alarms.map(({ code }) => code);
const writes = ({ sent }: Rig) =>
  sent.split('\r').filter((line) => /=(?!\?)/.test(line) && !/CPINR|CGPADDR|CGCONTRDP|CLCK="SC",2/.test(line));
const check = async (modem: Rig) => (await modem.check()).findings;

describe('watching', () => {
  test('fills the panels, and leaves the terminal empty', async () => {
    const modem = await visit();
    expect(facts(modem)).toMatchObject({
      imei: '490154203237518',
      sim: 'Ready',
      iccid: '8900101234567890120',
      registration: 'Registered, home network',
      operator: 'Test Network',
      technology: 'LTE',
      address: '10.64.1.27',
      battery: '86 %',
    });
    expect(modem.site).toMatchObject({
      alarms: [],
      firmware: [{ version: '1.4.2' }],
      nodes: [
        { id: '490154203237518', state: 'ok' },
        { id: '1A2D003', role: 'Serving cell' },
      ],
      signal: [{ metric: 'rsrp', grade: 'good' }, { metric: 'rsrq' }, { metric: 'rssi' }],
    });
    expect(modem.screen).toBe('');
  });

  test('writes only its switches, puts them back, and leaves alone one that the person set', async () => {
    const modem = await visit();
    await modem.type('AT+CREG=1\r', 120_000);
    await modem.call(connectionApi.close, modem.on);
    expect(writes(modem)).toEqual([
      'AT+CMEE=1',
      'AT+CREG=2',
      'AT+CGREG=2',
      'AT+CEREG=2',
      'AT+CREG=1',
      'AT+CEREG=0',
      'AT+CGREG=0',
      'AT+CMEE=0',
    ]);
    expect(modem.sent).not.toMatch(/CMG[LR]/);
  });

  test('still puts them back after the cable was pulled', async () => {
    const modem = await visit();
    modem.unplug();
    modem.plug();
    await modem.clock.advance(20_000);
    await modem.call(connectionApi.close, modem.on);
    expect(writes(modem).slice(4)).toEqual(['AT+CEREG=0', 'AT+CGREG=0', 'AT+CREG=0', 'AT+CMEE=0']);
  });

  test.each<[string, (modem: Rig) => Promise<unknown>]>([
    ['pasted', (modem) => modem.type('AT+CSQ\rAT&W\r')],
    ['typed', (modem) => [...'at&w\r'].reduce((done, key) => done.then(() => modem.type(key, 150)), Promise.resolve())],
    ['sent in a chain', (modem) => modem.send('ATE1&W0')],
    ['sent by a job', (modem) => modem.clock.run(modem.connection.wire().send('AT&W'))],
    ['repeated', (modem) => modem.type('AT&W\r', 5000).then(() => modem.type('A/'))],
  ])('a profile that is saved by a line %s holds no borrowed switch', async (how, save) => {
    const modem = await visit();
    const { port } = modem.peer as Modem;
    const switches = () => ['+CMEE', '+CREG', '+CGREG', '+CEREG'].map((name) => port.stored(name).number());
    const saved: number[][] = [];
    port.define({ '&W': { run: () => void saved.push(switches()) } });
    await save(modem);
    await modem.clock.advance(30_000);
    expect(saved).toEqual(Array(how === 'repeated' ? 2 : 1).fill([0, 0, 0, 0]));
    expect(switches()).toEqual([1, 2, 2, 2]);
    expect(alarms(modem)).toEqual([]);
    expect(modem.screen).not.toContain('CMEE');
  });

  test.each(['ATE0', 'ATV0', 'AT+CSCS="UCS2"', 'AT+CSCS="HEX"', 'AT+CSCS="GSM"', 'AT+CMEE=2', 'ATZ'])(
    'shows the same after %s',
    async (line) => {
      const modem = await visit();
      const before = facts(modem);
      await modem.type(`${line}\r`, 45_000);
      expect(facts(modem)).toEqual(before);
      expect(modem.exchanges.filter(({ error }) => error?.kind === 'timeout')).toEqual([]);
    },
  );

  test('takes 99,99 for unknown, and no alarm, when +CESQ knows better', async () => {
    const replies: Record<string, string> = {
      'AT+CSQ': '+CSQ: 99,99',
      'AT+CESQ': '+CESQ: 99,99,255,255,20,70',
      'AT+CPIN?': '+CPIN: READY',
    };
    const modem = await visit({
      peer: scripted((line) => (replies[line] ? `\r\n${replies[line]}\r\n\r\nOK\r\n` : '\r\nERROR\r\n')),
    });
    expect(modem.site.signal).toMatchObject([
      { value: -71, grade: 'excellent' },
      { value: -10 },
      { metric: 'rssi', value: null },
    ]);
    expect(alarms(modem)).toEqual([]);
    expect((await check(modem)).map(({ id, severity }) => [id, severity]).sort()).toEqual([
      ['registration-unknown', 'indeterminate'],
      ['unread/cfun', 'indeterminate'],
    ]);
  });

  test('pauses after +CMUX', async () => {
    const modem = await visit({ peer: scripted((line) => (line === 'AT+CMUX=0' ? '\r\nOK\r\n' : '\r\nERROR\r\n')) });
    await modem.type('AT+CMUX=0\r', 60_000);
    expect(modem.status.paused).toContain('multiplexer');
    expect(modem.sent).toMatch(/AT\+CMUX=0\r$/);
  });

  test('narrows a form to what the modem answers to =?', async () => {
    const modem = await visit();
    await modem.type('AT+CGDCONT=?\r', 100);
    const form =
      matchLine(await modem.call(connectionApi.catalog, modem.on), 'AT+CGDCONT=1')?.form ?? expect.unreachable();
    expect(() => compose(form, { cid: '9' })).toThrow('from 1 to 8');
    expect(() => compose(form, { cid: '1', type: 'PPP' })).toThrow('one of IP');
  });
});

describe('alarms', () => {
  test.each([
    ['remove-sim', {}, 'no-sim', 'insert-sim', {}],
    ['deny-registration', {}, 'registration-denied', 'restore-network', {}],
    ['lose-network', {}, 'not-registered', 'restore-network', {}],
    ['signal', { rsrpDbm: '-115' }, 'weak-signal', 'signal', { rsrpDbm: '-85' }],
  ])('%s raises one, which the check finds, and which clears', async (cause, values, code, cure, cureValues) => {
    const modem = await visit();
    modem.control(cause, values);
    await modem.clock.advance(12_000);
    expect(alarms(modem)).toEqual([code]);
    expect(modem.site.nodes[0]?.state).toBe('alarm');
    expect(await check(modem)).toContainEqual(expect.objectContaining({ id: code }));
    modem.control(cure, cureValues);
    await modem.clock.advance(15_000);
    expect(alarms(modem)).toEqual([]);
    const log = modem.connection.panels.alarmLog.items.filter((entry) => entry.code === code);
    expect(log.map(({ severity }) => severity === 'cleared')).toEqual([false, true]);
  });

  test('a restart without a word is noticed by the switches it forgot', async () => {
    const modem = await visit();
    modem.control('restart');
    await modem.clock.advance(40_000);
    expect(alarms(modem)).toEqual(['restart']);
    expect(facts(modem).cell).toBe('27447299 (hex 1A2D003)');
    await modem.act('dismissRestart', { subject: 'restart' });
    expect(alarms(modem)).toEqual([]);
  });

  test('a radio that is off is the only alarm, and can be turned on', async () => {
    const modem = await visit();
    await modem.type('AT+CFUN=4\r', 12_000);
    expect(alarms(modem)).toEqual(['radio-off']);
    await modem.act('radioOn');
    await modem.clock.advance(12_000);
    expect(alarms(modem)).toEqual([]);
  });

  test('the check only reads, and says what it could not', async () => {
    const { site: modem, meddle } = await meddledRig('3gpp');
    const silence = { kind: 'timeout', message: 'No answer.' };
    expect(await check(modem)).toEqual([]);
    expect(writes(modem)).toEqual([]);
    meddle(async ({ line }, send) => ({
      ...(await send()),
      ...(line === 'AT+CPIN?' && { lines: [], error: silence }),
    }));
    expect(await check(modem)).toContainEqual(expect.objectContaining({ id: 'unread/sim', severity: 'indeterminate' }));
  });
});

describe('the PIN', () => {
  async function locked() {
    const modem = await visit();
    modem.control('lock-sim', { code: 'pin' });
    await modem.clock.advance(6000);
    return modem;
  }
  const tries = ({ sent }: Rig) => sent.match(/AT\+CPIN="/g)?.length;
  const enter = (modem: Rig, pin: string) =>
    modem.act('enterPin', { values: { pin } }).catch(({ problem }: Fault) => problem);

  test('counts its tries down, warns before the last, and then asks for the PUK', async () => {
    const modem = await locked();
    const action = () => modem.site.actions.find(({ id }) => id.startsWith('enter'));
    expect(alarms(modem)).toEqual(['pin-needed']);
    expect(action()).toMatchObject({ help: '3 tries left.', risk: 'write' });
    expect(await enter(modem, '7391')).toMatchObject({ code: 16, next: 'The SIM needs its PIN. 2 tries left.' });
    await enter(modem, '7391');
    expect(action()).toMatchObject({ help: '1 try left.', risk: 'disruptive' });
    expect(await enter(modem, '7391')).toMatchObject({ next: 'The SIM needs its PUK. 10 tries left.' });
    await modem.act('enterPuk', { values: { puk: '12345678', newPin: '7391' } });
    await modem.clock.advance(15_000);
    expect(alarms(modem)).toEqual([]);
    expect(tries(modem)).toBe(4);
    expect(JSON.stringify([modem.site, modem.exchanges]) + modem.screen).not.toContain('7391');
    expect(await check(modem)).toMatchObject([{ id: 'pin-enabled' }]);
  });

  test('is not sent again when its answer is lost', async () => {
    const modem = await visit({
      peer: scripted((line) =>
        line.startsWith('AT+CPIN=') ? '' : line === 'AT+CPIN?' ? '\r\n+CPIN: SIM PIN\r\n\r\nOK\r\n' : '\r\nERROR\r\n',
      ),
    });
    expect(await enter(modem, '1234')).toMatchObject({
      kind: 'timeout',
      next: expect.stringContaining('counted as a try'),
    });
    await modem.clock.advance(120_000);
    expect(tries(modem)).toBe(1);
    expect(facts(modem).triesLeft).toBeNull();
  });

  test('is not sent to a card that has come to want its PUK', async () => {
    const modem = await locked();
    modem.control('lock-sim', { code: 'puk' });
    expect(await enter(modem, '1234')).toMatchObject({ kind: 'not-asked' });
    expect(tries(modem)).toBeUndefined();
  });

  test('is written in ASCII while the modem is set to UCS2', async () => {
    const modem = await locked();
    await modem.type('AT+CSCS="UCS2"\r', 500);
    expect(await enter(modem, '1234')).toEqual({ outcome: 'verified', message: 'The SIM is unlocked.' });
    expect(writes(modem).slice(-3)).toEqual(['AT+CSCS="IRA"', 'AT+CPIN="1234"', 'AT+CSCS="UCS2"']);
  });
});

describe('networks and data', () => {
  test('a scan lists the networks, and one can be chosen and given up', async () => {
    const modem = await visit();
    expect(await modem.act('scan')).toEqual({ outcome: 'verified', message: '3 networks were found.' });
    expect(modem.site.tables.find(({ id }) => id === 'networks')?.rows[1]?.cells).toEqual({
      name: 'North, Mobile',
      code: '00102',
      technology: 'LTE',
      state: 'Available',
    });
    expect(await modem.act('useNetwork', { subject: '00102/7' })).toEqual({
      outcome: 'verified',
      message: 'Registered, roaming',
    });
    expect((await check(modem)).map(({ id }) => id)).toEqual(['roaming', 'manual-operator']);
    await modem.act('anyNetwork');
    expect(await check(modem)).toEqual([]);
  });

  test('an APN is written, read back and brought up, and its password is kept nowhere', async () => {
    const modem = await visit();
    await modem.act('setApn', {
      values: { cid: '2', type: 'IP', apn: 'm2m.example', protocol: '1', user: 'me', password: 'hush' },
    });
    expect(await modem.act('contextUp', { subject: '2' })).toEqual({
      outcome: 'verified',
      message: 'Context 2 is up.',
    });
    expect(modem.site.tables.find(({ id }) => id === 'contexts')?.rows[1]?.cells).toMatchObject({
      apn: 'm2m.example',
      address: '10.64.2.27',
    });
    expect(JSON.stringify([modem.site, modem.exchanges])).not.toContain('hush');
    await expect(modem.act('setApn', { values: { cid: '2', type: 'IP', apn: 'a";+CFUN=0' } })).rejects.toThrow('APN');
  });

  test('settings are listed, read, written and read back', async () => {
    const modem = await visit({ watch: false });
    const settings = modem.connection.unit.driver.settings ?? expect.unreachable();
    const wire = modem.connection.wire();
    const ids = (await modem.clock.run(settings.list(wire))).map(({ id }) => id);
    const read = () => modem.clock.run(settings.read(wire, ids));
    const before = await read();
    expect(Object.entries(before).filter(([, reading]) => 'problem' in reading)).toEqual([]);
    expect(before).toMatchObject({
      'context/1': { values: { type: 'IP', apn: 'internet' } },
      operator: { values: { mode: '0', operator: '' } },
    });
    const wanted = {
      'context/1': { type: '', apn: '' },
      'context/8': { type: 'IPV6', apn: '' },
      messageCentre: { number: '+15550100' },
    };
    for (const [id, values] of Object.entries(wanted))
      for (const line of settings.lines(id, values, undefined)) await modem.send(line);
    expect(await read()).toMatchObject(
      Object.fromEntries(Object.entries(wanted).map(([id, values]) => [id, { values }])),
    );
  });

  test('an IPv6 address in dotted bytes is shown the usual way', () => {
    expect(addressInWords('32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.1')).toBe('2001:db8::1');
  });
});
