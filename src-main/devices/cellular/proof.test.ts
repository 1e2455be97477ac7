import { describe, expect, test } from 'vitest';
import { verdictOn } from '#shared/model/finding';
import { expectCheckCannotLie, type MeddledRig, meddledRig, outcomeWhenIgnored } from '../../testing/lies';
import { type Rig, rig } from '../../testing/rig';

const FAMILIES = ['3gpp', 'sequans', 'ublox', 'sony-ericsson', 'ericsson'];
const absent = { kind: 'ERROR', message: 'The modem refused the command' };
const refused = { kind: 'CME', code: 100, message: 'Unknown error' };

const stateOf = ({ claims }, id: string) => claims.find((claim) => claim.id === id)?.state;
const idsOf = ({ findings }) => findings.map(({ id }) => id);
const control = (name: string, values?) => (site: Rig) => site.control(name, values);
const sent = (line: string) => (site: Rig) => site.send(line);

/** A reply of `ERROR` refuses the command. */
function answering({ meddle }: MeddledRig, rows: Record<string, string>): void {
  meddle(async ({ line }, send) => {
    const [reply, row] = [await send(), rows[line]];
    if (row === undefined) return reply;
    return { ...reply, ...(row === 'ERROR' ? { lines: [], error: absent } : { lines: row.split('\n'), error: null }) };
  });
}

test.each(FAMILIES)('the check of %s cannot lie', { timeout: 60_000 }, async (name) => {
  const aged = ({ command }) => (command === 'AT+CCLK?' ? { lines: ['+CCLK: "04/01/01,00:00:00+00"'] } : undefined);
  expect(await expectCheckCannotLie(await meddledRig(name), { absent, refused, aged })).toBeGreaterThanOrEqual(70);
});

describe('a claim holds on a healthy modem, and fails on its broken twin', () => {
  const fillMemory = (site: Rig) => {
    for (let count = 0; count < 25; count++) site.control('incoming-sms');
  };
  const pinOn = sent('AT+CLCK="SC",1,"1234"');
  const install = (site: Rig) => site.send('AT+SQNSUPGRADE="https://example.com/a.sfp",0');
  const noAddress = ({ peer }) => peer.port.define({ '+CGPADDR': { set: '1,"0.0.0.0"' } });
  const TWINS: [string, string, (site: Rig) => unknown, string][] = [
    ['3gpp', 'radio-on', sent('AT+CFUN=4'), 'radio-off'],
    ['3gpp', 'supply', control('supply', { source: '3' }), 'power-fault'],
    ['3gpp', 'supply', control('supply', { source: '0', percent: '9' }), 'battery-low'],
    ['3gpp', 'sim-ready', (site) => site.send('AT+CMEE=1').then(() => site.control('remove-sim')), 'no-sim'],
    ['3gpp', 'sim-ready', control('lock-sim', { code: 'puk' }), 'puk-needed'],
    ['3gpp', 'no-pin', pinOn, 'pin-enabled'],
    ['3gpp', 'message-centre', sent('AT+CSCA=""'), 'no-message-centre'],
    ['3gpp', 'message-room', fillMemory, 'messages-full'],
    ['3gpp', 'registered', control('lose-network'), 'not-registered'],
    ['3gpp', 'registered', control('deny-service', { service: 'data' }), 'registration-denied'],
    ['3gpp', 'home-network', sent('AT+COPS=4,2,"00102"'), 'roaming'],
    ['3gpp', 'any-operator', sent('AT+COPS=1,2,"00101"'), 'manual-operator'],
    ['3gpp', 'reachable', sent('AT+CPSMS=1'), 'power-saving'],
    ['3gpp', 'data', sent('AT+CGACT=0,1'), 'no-data'],
    ['3gpp', 'data', sent('AT+CGDCONT=1,"IP","ims"'), 'no-data'],
    ['3gpp', 'data', sent('AT+CGDCONT=1,"IP","internet","",0,0,0,1'), 'no-data'],
    ['3gpp', 'address', noAddress, 'no-address'],
    ['3gpp', 'signal-level', control('signal', { rsrpDbm: '-101' }), 'weak-signal'],
    ['3gpp', 'signal-quality', control('interference'), 'poor-quality'],
    ['3gpp', 'clock', sent('AT+CCLK="04/01/01,00:00:00+00"'), 'clock'],
    ['ublox', 'plain-text', sent('AT+CSCS="UCS2"'), 'character-set'],
    ['sequans', 'sinr', control('interference', { db: '19' }), 'poor-sinr'],
    ['sequans', 'field-mode', sent('AT+SQNCTM="verizon-conformance"'), 'test-mode'],
    ['sequans', 'auto-connect', sent('AT+SQNAUTOCONNECT=0'), 'no-auto-connect'],
    ['sequans', 'auto-internet', sent('AT+SQNAUTOINTERNET=0'), 'no-auto-internet'],
    ['sequans', 'temperature', control('temperature', { celsius: '85' }), 'overheating'],
    ['sequans', 'no-upgrade', install, 'upgrade-waiting'],
    ['sequans', 'no-upgrade', control('network-upgrade'), 'upgrade-running'],
    ['sony-ericsson', 'on-charger', control('battery', { percent: '80' }), 'on-battery'],
  ];

  test.each(TWINS)('%s: %s, case %#', async (family, claim, damage, finding) => {
    const site = await rig(family, { watch: false });
    expect(stateOf(await site.check(), claim)).toBe('holds');
    await damage(site);
    const check = await site.check();
    expect(stateOf(check, claim)).toBe('fails');
    expect(idsOf(check)).toContain(finding);
  });

  test.each(FAMILIES)('%s has no claim that is left out here', async (family) => {
    const { claims } = await (await rig(family, { watch: false })).check();
    expect(TWINS.map(([, claim]) => claim)).toEqual(expect.arrayContaining(claims.map(({ id }) => id)));
  });

  test.each([
    ['3gpp', control('restart'), 'restart'],
    ['sony-ericsson', control('battery', { percent: '50', celsius: '52', charger: 'in' }), 'not-charging'],
  ])('what only watching a %s notices is a finding too', async (family, damage, finding) => {
    const site = await rig(family);
    await site.survey();
    damage(site);
    await site.clock.advance(20_000);
    await site.survey();
    expect(idsOf(await site.check())).toEqual([finding]);
  });
});

describe('the check and the panels agree', () => {
  const onlyFiveG = (steps: string) => ({
    'AT+CSQ': '+CSQ: 99,99',
    'AT+CESQ': `+CESQ: 99,99,255,255,255,255,${steps}`,
  });
  const without = (...lines: string[]) => Object.fromEntries(lines.map((line) => [line, 'ERROR']));
  const lacking = without('AT+CBC', 'AT+CPSMS?', 'AT+C5GREG?', 'AT+CESQ', 'AT+CGATT?', 'AT+CGPADDR=1');
  const DATA_REGISTERS = ['AT+CGREG?', 'AT+CEREG?', 'AT+C5GREG?'];

  test.each<[string, Record<string, string>, string[], string[]]>([
    ['few commands', lacking, [], []],
    ['no clock, PIN lock or SMS', without('AT+CCLK?', 'AT+CLCK="SC",2', 'AT+CSCA?', 'AT+CPMS?'), [], []],
    ['no packet data at all', without(...DATA_REGISTERS, 'AT+CGACT?', 'AT+CGATT?'), [], []],
    ['packet data with no word on contexts', without(...DATA_REGISTERS, 'AT+CGACT?'), ['unread/cgact'], []],
    ['a data registration with no word on contexts', without('AT+CGACT?', 'AT+CGATT?'), ['unread/cgact'], []],
    ['a strong signal full of errors', { ...without('AT+CESQ'), 'AT+CSQ': '+CSQ: 25,7' }, ['poor-quality'], []],
    ['a SIM for data alone', { 'AT+CREG?': '+CREG: 0,3' }, [], []],
    ['a supply given in volts', { 'AT+CBC': '+CBC: 3.912V' }, [], []],
    ['good 5G', onlyFiveG('70,80,80'), [], []],
    ['good LTE beside weak 5G', { 'AT+CESQ': '+CESQ: 99,99,255,255,22,60,70,40,60' }, [], []],
    ['5G at a SINR of -12 dB', onlyFiveG('70,80,23'), ['poor-quality'], ['poor-quality']],
    ['weak 5G', onlyFiveG('70,40,80'), ['weak-signal'], ['weak-signal']],
    ['RSRQ at its floor', { 'AT+CESQ': '+CESQ: 99,99,255,255,0,60' }, ['poor-quality'], ['poor-quality']],
    ['RSRQ one step above it', { 'AT+CESQ': '+CESQ: 99,99,255,255,1,60' }, [], []],
    [
      'LTE refused beside a voice registration',
      { 'AT+CEREG?': '+CEREG: 0,3' },
      ['registration-denied'],
      ['registration-denied'],
    ],
    ['a power fault', { 'AT+CBC': '+CBC: 3,0' }, ['power-fault'], ['power-fault']],
    ['a busy SIM', { 'AT+CPIN?': '+CPIN: NOT READY' }, ['sim-unknown'], ['sim-unknown']],
    ['an RSRP past its range', { 'AT+CESQ': '+CESQ: 99,99,255,255,20,120' }, ['signal-unknown'], []],
    ['a state past its range', { 'AT+CEREG?': '+CEREG: 0,42' }, ['registration-unknown'], []],
    ['a level of the maker’s own', { 'AT+CFUN?': '+CFUN: 7' }, ['unread/cfun'], []],
    ['a charge past its range', { 'AT+CBC': '+CBC: 0,255' }, ['unread/supply'], []],
    ['a context up while detached', { 'AT+CGATT?': '+CGATT: 0' }, ['unread/data'], []],
    ['a context with no definition', { 'AT+CGACT?': '+CGACT: 5,1' }, ['unread/contexts'], []],
    [
      'a default APN that is the one for calls',
      { 'AT+CGDCONT?': '+CGDCONT: 1,"IP",""', 'AT+CGCONTRDP=1': '+CGCONTRDP: 1,5,"ims.mnc001.mcc001.gprs"' },
      ['no-data'],
      [],
    ],
  ])('on %s', async (_, rows, findings, alarms) => {
    const meddled = await meddledRig('3gpp');
    answering(meddled, rows);
    expect(idsOf(await meddled.site.check())).toEqual(findings);
    expect((await meddled.site.survey()).alarms.map(({ code }) => code)).toEqual(alarms);
  });

  test('that a SIM which stays busy is no Yes', async () => {
    const site = await rig('3gpp');
    await site.survey();
    site.control('hang-sim');
    const check = await site.check();
    expect(stateOf(check, 'sim-ready')).toBe('unknown');
    expect(verdictOn(check.findings).text).toMatch(/^Not yet/);
  });

  test('that a SIM state with no OK after it counts', async () => {
    const { site, meddle } = await meddledRig('3gpp');
    const error = { kind: 'timeout', message: 'No final result.' };
    meddle(async ({ line }, send) => ({ ...(await send()), ...(line === 'AT+CPIN?' && { error }) }));
    expect(idsOf(await site.check())).toEqual([]);
    expect((await site.survey()).alarms).toEqual([]);
  });

  test.each([
    [{ 'AT+CEREG?': '+CEREG: 2,1,"00A1","00B2C3D4",8' }, 'technology', 'LTE-M'],
    [{ 'AT+CEREG?': 'ERROR', 'AT+CGREG?': '+CGREG: 2,1,"00A1","B2C3",8' }, 'technology', 'EC-GSM-IoT'],
    [{ 'AT+CEREG?': '+CEREG: 0,3' }, 'registration', 'Registration denied'],
  ])('and %j shows its %s as %s', async (rows, id, text) => {
    const meddled = await meddledRig('3gpp');
    answering(meddled, rows);
    const { facts } = await meddled.site.survey();
    expect(facts.flatMap((group) => group.facts)).toContainEqual(expect.objectContaining({ id, text }));
  });
});

describe('an action that the modem accepts and does not carry out is never verified', () => {
  interface Case {
    family?: string;
    before?: (site: Rig) => unknown;
    subject?: string;
    values?: Record<string, string>;
    ends: string;
  }
  const url = 'https://example.com/a.sfp';
  const CASES: Record<string, Case> = {
    radioOn: { before: sent('AT+CFUN=4'), ends: 'refused' },
    restart: { family: 'sequans', ends: 'unverified' },
    enterPin: { before: control('lock-sim'), values: { pin: '1234' }, ends: 'refused' },
    enterPuk: {
      before: control('lock-sim', { code: 'puk' }),
      values: { puk: '12345678', newPin: '1111' },
      ends: 'refused',
    },
    useNetwork: { before: sent('AT+COPS=?'), subject: '00102/7', ends: 'refused' },
    anyNetwork: { before: sent('AT+COPS=1,2,"00101"'), ends: 'refused' },
    setApn: { values: { apn: 'm2m' }, ends: 'refused' },
    contextUp: { before: sent('AT+CGACT=0,1'), subject: '1', ends: 'refused' },
    contextDown: { subject: '1', ends: 'refused' },
    sendMessage: { values: { to: '+15550100', text: 'Hi' }, ends: 'unverified' },
    deleteMessage: { before: (site) => site.survey('messages'), subject: '1', ends: 'refused' },
    chooseMemory: { values: { readMemory: 'ME' }, ends: 'refused' },
    testConnection: { family: 'sequans', values: { host: 'example.com', protocol: 'tcp' }, ends: 'unverified' },
    upgrade: { family: 'sequans', values: { url }, ends: 'unverified' },
    finishUpgrade: { family: 'sequans', before: sent(`AT+SQNSUPGRADE="${url}",0`), ends: 'unverified' },
    cancelUpgrade: { family: 'sequans', before: sent(`AT+SQNSUPGRADE="${url}",0`), ends: 'refused' },
    writeMelody: { family: 'ericsson', subject: '2', values: { melody: 'cde' }, ends: 'refused' },
  };
  const SEND_NO_WRITE = ['scan', 'rereadMessages', 'readNewMessages', 'dismissRestart'];
  /** Their proof comes from a repeater: parts/repeaters.test.ts. */
  const BY_SMS = ['sendCommandBySms', 'acknowledge', 'watchSmsAlarms', 'stopSmsAlarms'];

  test.each(Object.entries(CASES))('%s', async (action, { family = '3gpp', before, ends, ...given }) => {
    const meddled = await meddledRig(family);
    await before?.(meddled.site);
    await meddled.site.survey();
    expect(await outcomeWhenIgnored(meddled, action, given)).toBe(ends);
    await meddled.site.survey();
    const { outcome } = await meddled.site.act(action, given);
    expect(outcome).toBe(action === 'sendMessage' ? 'unverified' : 'verified');
  });

  test.each(FAMILIES)('%s has no action that is left out here', async (family) => {
    const { actions = {} } = (await rig(family, { watch: false })).connection.unit.driver;
    expect([...Object.keys(CASES), ...SEND_NO_WRITE, ...BY_SMS]).toEqual(expect.arrayContaining(Object.keys(actions)));
  });
});
