// Controllers written from the manual alone, which have nothing in common with the simulator.
import { expect, test } from 'vitest';
import { rig, scripted } from '../../../testing/rig';

const DAY_MS = 86_400_000;
const pairs = (...numbers) => numbers.map((number) => String(number % 100).padStart(2, '0')).join('');
const time = (at) => pairs(at.getHours(), at.getMinutes(), at.getSeconds());
const date = (at) => pairs(at.getDate(), at.getMonth() + 1, at.getFullYear());
const stamp = (ms) => `${time(new Date(ms))} ${date(new Date(ms))}`;
const beat = (now, event, omc, ageMs = 3_600_000) =>
  `${stamp(now - ageMs)} ${event} 3 ${stamp(now - ageMs)} "17 14 0 0 1111 1440" ${omc}`;
const lostBeat = (now, event, omc) => `${stamp(now - 3_600_000)} ${event} -1 - - "17 14 0 0 1111 1440" ${omc}`;
const ALARM = '101500 020326 77 PW1 4711 - 1 CR EQ 0 3 - - "Power supply 1" 0 77';
const LACKING = 'Error: Unknown attribute.';
const serialOf = (number) => `N${String(number).padStart(3, '0')}`;

/** Only what no controller lacks. */
const unit = (now) => ({
  'GET SWV': '"2.0.0" "2.0.1" "BSF 2.0.0"',
  'GET RMM': '2',
  'GET FMW FALLBACK LIST': '-',
  'GET DAT': date(new Date(now)),
  'GET TIM': time(new Date(now)),
  'GET SPC': '0.1 0.1 0.1 45.3 87.0 2.0 25.0 0 21 6 0 0',
});
const repeater = (now) => ({
  ...unit(now),
  'GET MDL': 'BSR424',
  'GET OAC': '0',
  ALARMCONFIG: 'EX1: 2 0 4 0 0 3 WA EN\r\nRBT: 2 0 1 -200 600 CR EQ',
  'GET CDE': '1 0 0 0 0 0 0',
  'GET DEV': 'MC55I:DTC -:- -:- -:- -:- -:- -:- -:-',
  'GET RAD': '+46705008999 - - - - - - -',
  'GET HLN': '1',
  'GET HIT 1': beat(now, 379, 0),
});
const node = (now) => ({
  ...unit(now),
  'GET AL1': `${'2 0 4 0 0 3 '.repeat(5)}10 2 0 4 0 0 1`,
  'GET AL2': '1 0 4 0 0 3 '.repeat(5).trim(),
  'GET ALA TEM': '0 0 1 -150 600 5',
  'GET RQL': '998',
  'GET RXQ': '0',
});

function master(now, nodes) {
  const shown = Math.min(nodes, 24);
  const numbers = Array.from({ length: nodes + 1 }, (_, number) => number);
  return {
    ...repeater(now),
    'GET MDL': 'OMU-M',
    'GET NON': String(nodes + 1),
    'GET NAN': '-',
    'GET NCO': '0'.repeat(shown).padEnd(24, '-'),
    'GET NST': '0'.repeat(shown + 1).padEnd(25, '-'),
    'GET OAC': Array.from({ length: 49 }, (_, at) => (at <= nodes ? 0 : '-')).join(' '),
    ...Object.fromEntries(
      numbers.map((at) => [`GET NIN ${at}`, `0 ${serialOf(at)} BSF424-S "Site" "2.0.0" "2.0.1" "BSF 2.0.0" 1:1`]),
    ),
  };
}

/** With no `nodes`, a repeater on its own. `changes` gives the replies that differ, a node's with its address. */
function standIn(changes = () => ({}), nodes = undefined) {
  const peer = (clock) =>
    scripted((line) => {
      const now = clock.now();
      const [, address, asked] = /^(@\S+ )?(.*)$/.exec(line);
      const usual = address ? node(now) : nodes === undefined ? repeater(now) : master(now, nodes);
      const reply = changes(now, line)[line] ?? usual[asked] ?? LACKING;
      return `${line}\r\n${line && reply ? `${reply}\r\n` : ''}AXELL WIRELESS>`;
    })();
  return rig('axell', { peer, watch: false });
}
const found = async (changes, nodes) => (await (await standIn(changes, nodes)).check()).findings.map(({ id }) => id);

const TWO = {
  'GET CDE': '1 1 0 0 0 0 0 0',
  'GET DEV': 'ETH:TCP ETH:SNMP -:- -:- -:- -:- -:- -:-',
  'GET RAD': '10.0.0.1 10.0.0.2 - - - - - -',
  'GET EEN': '1',
  'GET HLN': '2',
};
const SMS = { 'GET DEV': 'MC55I:SMS -:-', 'GET ADD': '1 +46705511125 2 - 3 +46705521334 4 -' };

test.each([
  ['a repeater with the least that there is', () => ({}), []],
  ['one destination in ASC alone', () => ({ 'GET ASC': '+4670', 'GET RAD': '- - - - - - - -' }), []],
  ['ASC emptied, whatever RAD has', () => ({ 'GET ASC': '' }), ['no-destination/local']],
  ['TCP with no port', () => ({ 'GET DEV': 'ETH:TCP', 'GET EEN': '1', 'GET PPO': '-' }), ['no-destination/local']],
  ['SMS to a slot with a number', () => ({ ...SMS, 'GET MAD': '3' }), []],
  ['SMS to an empty slot', () => ({ ...SMS, 'GET MAD': '2' }), ['no-destination/local']],
  ['two destinations', (now) => ({ ...TWO, 'GET HIT 1': beat(now, 9, 0), 'GET HIT 2': beat(now, 9, 1) }), []],
  ['two, counted from 1', (now) => ({ ...TWO, 'GET HIT 1': beat(now, 9, 1), 'GET HIT 2': beat(now, 9, 2) }), []],
  [
    'two, of which the first is deaf',
    (now) => ({ ...TWO, 'GET HIT 1': lostBeat(now, 9, 0), 'GET HIT 2': beat(now, 9, 1) }),
    ['undelivered/local'],
  ],
  [
    'two, of which one has had none',
    (now) => ({ ...TWO, 'GET HIT 1': beat(now, 8, 0), 'GET HIT 2': beat(now, 9, 0) }),
    ['undelivered/local'],
  ],
  [
    'a log that runs newest first',
    (now) => ({ 'GET HLN': '2', 'GET HIT 1': lostBeat(now, 9, 0), 'GET HIT 2': beat(now, 8, 0) }),
    ['undelivered/local'],
  ],
  ['a log shorter than its count', () => ({ 'GET HLN': '2', 'GET HIT 2': '-' }), ['unread/hit/2/local']],
  ['a weekly heartbeat, 6 days old', (now) => ({ 'GET RCH': '10080', 'GET HIT 1': beat(now, 9, 0, 6 * DAY_MS) }), []],
  [
    'a daily one, 2 days old',
    (now) => ({ 'GET RCH': '1440', 'GET HIT 1': beat(now, 9, 0, 2 * DAY_MS) }),
    ['heartbeat-overdue/local'],
  ],
  [
    'one from next week',
    (now) => ({ 'GET RCH': '1440', 'GET HIT 1': beat(now, 9, 0, -7 * DAY_MS) }),
    ['heartbeat-overdue/local'],
  ],
  [
    'one older than any interval',
    (now) => ({ 'GET HIT 1': beat(now, 9, 0, 80 * DAY_MS) }),
    ['heartbeat-overdue/local'],
  ],
  ['an address of all zeros', () => ({ 'GET DEV': 'ETH:TCP', 'GET ASC': '0.0.0.0' }), ['no-destination/local']],
  ['Ethernet with no switch', () => ({ 'GET DEV': 'ETH:TCP' }), []],
  ['Ethernet switched off', () => ({ 'GET DEV': 'ETH:TCP', 'GET EEN': '0' }), ['no-destination/local']],
  ['no word on disks or fallback', () => ({ 'GET SPC': LACKING, 'GET FMW FALLBACK LIST': LACKING }), []],
  ['no word on its alarm sources', () => ({ ALARMCONFIG: LACKING }), []],
  [
    'a source disabled in AL1 alone',
    () => ({ ALARMCONFIG: LACKING, 'GET AL1': '4 0 4 0 0 3' }),
    ['sources-disabled/local'],
  ],
  ['a refusal that is no lack', () => ({ 'GET RCH': 'Error: Database busy.' }), ['unread/rch/local']],
  ['an alarm that only SCN counts', () => ({ 'GET SCN': '1 0 0 114' }), ['unlisted-alarms/local']],
  ['an alarm that OAI does not list', () => ({ 'GET OAC': '1', 'GET OAI 1': '-' }), ['alarm/open/0/1']],
  ['an installation', () => ({ 'GET FMW INSTALL STATUS': '3 C.arf2 022311 120909 "Patching"' }), ['installing/local']],
])('%s', async (_, changes, ids) => {
  expect(await found(changes)).toEqual(ids);
});

const IN_ERROR = { 'GET NST': '010'.padEnd(25, '-'), 'GET SCN': '0 1 0 114' };
const OWN_WORD = { '@N001 GET OAC': '1', '@N001 GET OAI 1': ALARM };
const STANDBY = { 'GET NCO': '02-', 'GET NST': '00--', 'GET OAC': '0 0 - -', '@N002 GET RMM': 'Error: No reply.' };
const entry26 = (status, more = '') => ({ 'GET NIN 26': `${status} N026 BSF424-S "Site" "-" "-" "-" 4:6${more}` });

test.each([
  ['a master with the least that there is', {}, 2, []],
  ['a node on standby', STANDBY, 2, []],
  ['an alarm that the master has not copied', { ...IN_ERROR, ...OWN_WORD }, 2, ['alarm/1/77']],
  ['one that the master has not even noticed', OWN_WORD, 2, ['alarm/1/77']],
  ['a node in error that will not say why', IN_ERROR, 2, ['node-in-error/N001']],
  ['a node that only SCN has in error', { 'GET SCN': '0 1 0 114' }, 2, ['unlisted-alarms/N000']],
  ['a node that only its master hears', { '@N002 GET RMM': 'Error: No reply from node.' }, 2, ['unread/node/N002']],
  ['a node whose state its master lacks', { 'GET NST': '00--' }, 2, ['unread/oac/N000']],
  ['more nodes counted than listed', { 'GET NON': '4' }, 2, ['unread/node-list']],
  ['a damaged source in AL1', { '@N001 GET AL1': '2 0 4 0 0 3 # 0 4 0 0 3' }, 2, ['unread/al1/N001']],
  ['a link quality beyond its range', { '@N001 GET RQL': '9980' }, 2, ['unread/rql/N001']],
  ['an optical master with no node', {}, 0, ['no-nodes/N000']],
  ['a repeater that could feed others', { 'GET MDL': 'BSR424-M' }, 0, []],
  [
    'a node on older firmware',
    { 'GET NIN 2': '0 N002 BSF424-S "Site" "2.0.0" "1.9.0" "BSF 2.0.0" 1:2' },
    2,
    ['mixed-firmware'],
  ],
  ['a node’s full disk', { '@N001 GET SPC': '0.1 0.1 0.1 45.3 20.0 95.0 25.0 0 21 6 0 0' }, 2, ['disk-full/N001']],
  ['a node’s upgrade', { '@N001 GET FMW FALLBACK LIST': 'Common: 1.4.4' }, 2, ['firmware-unvalidated/N001']],
  ['26 nodes', {}, 26, []],
  ['a mute past the end of NCO', { '@N026 GET RMM': '1' }, 26, ['rf-muted/N026']],
  ['a node lost past the end', entry26('-'), 26, ['node-lost/N026']],
  ['a standby past the end', entry26('-', ' STANDBY'), 26, []],
])('%s', async (_, changes, nodes, ids) => {
  expect(await found(() => changes, nodes)).toEqual(ids);
});

test('a master that first passed for a repeater on its own does not get Yes with its nodes unchecked', async () => {
  const roles = ['-', 'M'];
  const site = await standIn((_, line) => (line === 'GET SNI' ? { [line]: roles.shift() } : {}), 2);
  expect((await site.check()).findings.map(({ id }) => id)).toContain('unread/role/local');
});

test('what a unit lacks is listed as not checked', async () => {
  const { claims } = await (await standIn()).check();
  const unchecked = ['not-installing', 'input-level', 'counters', 'heartbeats-on', 'gprs-applied', 'gprs-quiet'];
  expect(claims.filter(({ state }) => state !== 'holds').map(({ id, notChecked }) => notChecked && id)).toEqual(
    [...unchecked, 'own-communities'].map((id) => `${id}/local`),
  );
});

test.each([
  [OWN_WORD, { node: 'N001', code: 'PW1', severity: 'critical' }],
  [{}, { node: 'N001', title: expect.stringContaining('In error') }],
])('Alarms shows a node in error that its master lists nothing for, until it is well', async (own, alarm) => {
  let changes = { ...IN_ERROR, ...own };
  const site = await standIn(() => changes, 2);
  expect((await site.survey('alarms')).alarms).toMatchObject([alarm]);
  await site.clock.advance(100_000);
  expect((await site.survey('alarms')).alarms).toMatchObject([alarm]);
  changes = { 'GET SCN': '0 0 0 115' };
  await site.clock.advance(10_000);
  expect((await site.survey('alarms')).alarms).toEqual([]);
});
