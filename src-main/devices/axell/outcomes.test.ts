// Every action of the settings, the firmware and the modem, on a controller that accepts it and does nothing.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outcomeOf } from '#shared/model/outcome';
import { problemOf } from '#shared/problem';
import { meddledRig, outcomeWhenIgnored } from '../../testing/lies';
import { scratchFolder } from '../../testing/rig';
import { upgrades } from './firmware/part';
import { modemPart } from './modem/part';
import { settingsPart } from './settings/part';

const FILE = 'Cmn256-257.arf2';
const password = { password: 'Wibba45', again: 'Wibba45' };
const url = `http://10.20.0.5/${FILE}`;

const answerer = (site, admin) => (question) => {
  if (question.kind === 'password') return question.role === 'admin' ? admin : 'axell';
  if (question.kind === 'choice') return 'later';
  if (question.kind !== 'file') return true;
  const path = join(scratchFolder(), FILE);
  writeFileSync(path, Buffer.alloc(2000, 1));
  return site.console.files.offer(path);
};

const sends =
  (line, waitMs = 0) =>
  async (site) => {
    await site.send(line);
    await site.clock.advance(waitMs);
  };
const newFibre = (site) => site.control('fibre', { state: 'replace', node: '56FR' });
const detected = sends('ACT NODE DETECT START', 30_000);
const stored = sends(`ACT FMW DOWNLOAD ${url}`, 8000);
const upgraded = (action, subject?) => (site) => site.act(action, { subject, answer: answerer(site, 'sysadmin') });
const unsorted = async (site) => [
  await site.send('ACT NODE ADD 9ZZ9 0 2:1 1'),
  await site.send('ACT NODE ADD 9ZZ8 0 1:5 1'),
];

/** How each ends on a sound controller, and on one that ignores it. */
const ACTIONS = {
  setClock: ['verified', 'refused', { prepare: sends('SET TIM 010101') }],
  compensateSlot: ['verified', 'refused', { prepare: newFibre, values: { port: '1:1' }, screen: 'site' }],
  compensateFibre: ['verified', 'refused', { prepare: newFibre, subject: '56FR', screen: 'site', node: '56FR' }],
  restartController: ['verified', 'refused', { subject: '56FR', screen: 'site', node: '56FR' }],
  resetModules: ['verified', 'refused'],
  testRelay: ['unverified', 'unverified'],
  sendHeartbeat: ['verified', 'unverified'],
  usePrimary: ['unverified', 'unverified'],
  restartSnmp: ['unverified', 'unverified'],
  applyGprs: ['unverified', 'refused', { prepare: sends('SET GPR APN other') }],
  storeGprs: ['verified', 'refused', { prepare: sends('SET GPR APN other') }],
  cycleModem: ['verified', 'unverified'],
  restartInterface: ['unverified', 'unverified'],
  addUser: ['unverified', 'unverified', { values: { user: 'Marvin', ...password } }],
  changeAdminPassword: ['unverified', 'unverified', { values: password }],
  changePassword: ['unverified', 'unverified', { subject: 'viewer', values: password }],
  promoteUser: ['verified', 'unverified', { subject: 'viewer' }],
  demoteUser: ['verified', 'unverified', { subject: 'viewer' }],
  deleteUser: ['verified', 'unverified', { subject: 'viewer' }],
  detectNodes: ['verified', 'unverified'],
  stopDetecting: ['verified', 'refused', { prepare: sends('ACT NODE DETECT START'), atOnce: true }],
  addNodeByHand: ['verified', 'refused', { values: { serial: '9ZZ9', port: '2:1' } }],
  addNode: ['verified', 'refused', { subject: '8J77', prepare: detected }],
  addAllNodes: ['verified', 'refused', { prepare: detected }],
  sortNodes: ['verified', 'refused', { prepare: unsorted }],
  deleteNode: ['verified', 'refused', { subject: '56FR' }],
  forcePath: ['verified', 'unverified', { subject: '56FR' }],
  pauseAnyBus: ['unverified', 'unverified', { values: { bus: '0' } }],
  replaceHardware: ['verified', 'refused', { subject: '4711', values: { newSerial: '56AR' } }],
  'firmware.upgrade': ['verified', 'refused'],
  'firmware.site': ['verified', 'unverified', { values: { nodes: '56FR' } }],
  'firmware.download': ['verified', 'unverified', { values: { url, afterwards: 'store' } }],
  'firmware.install': ['verified', 'refused', { subject: FILE, prepare: stored }],
  'firmware.save': ['verified', 'refused', { subject: FILE, prepare: stored }],
  'firmware.delete': ['verified', 'refused', { subject: FILE, prepare: stored }],
  'firmware.cleanUp': ['verified', 'unverified', { prepare: stored }],
  'firmware.validate': ['verified', 'refused', { prepare: upgraded('firmware.upgrade') }],
  'firmware.validateAll': ['verified', 'refused', { prepare: upgraded('firmware.upgrade') }],
  'firmware.fallBack': ['verified', 'refused', { prepare: upgraded('firmware.upgrade') }],
  'firmware.node': ['verified', 'unverified', { subject: '56FR' }],
  'firmware.validateNode': ['verified', 'refused', { subject: '56FR', prepare: upgraded('firmware.node', '56FR') }],
  'firmware.fallBackNode': ['verified', 'refused', { subject: '56FR', prepare: upgraded('firmware.node', '56FR') }],
};

/** Each has its reason not to be in the table. */
const OTHERS = {
  changeNothing: [
    'traceDelivery',
    'traceModem',
    'traceGprs',
    'traceDetection',
    'ping',
    'traceroute',
    'identifyNode',
    'firmware.dismiss',
  ],
  // The rig cannot ignore what is not a command.
  speakInBytes: ['firmware.upload', 'openNodeTerminal', 'checkModem'],
  // They need an upgrade that has failed in part, and then take the path of `firmware.site`.
  testedWithTheSiteUpgrade: ['firmware.continueSite', 'firmware.retryFailed'],
  testedBelow: ['firmware.abort', 'firmware.serve', 'firmware.pauseBus'],
};

async function open({ prepare, screen, node, atOnce } = {}) {
  const meddled = await meddledRig('axell', {
    nodes: 1,
    logEntries: 1,
    profile: { user: 'axell' },
    watch: Boolean(screen),
  });
  const { site } = meddled;
  await site.survey();
  if (!atOnce) await prepare?.(site);
  await site.survey();
  if (screen) await site.attend([`settings/${screen}`], node);
  if (screen) await site.clock.advance(2000);
  if (atOnce) await prepare(site);
  return meddled;
}

const endingOf = (acting) =>
  acting.then(
    ({ outcome }) => outcome,
    (error) => outcomeOf(problemOf(error)),
  );

test('every action is accounted for', () => {
  const context = { driver: { profile: { target: '' } } };
  const all = [settingsPart, upgrades, modemPart].flatMap((part) => Object.keys(part(context).actions));
  expect(all.sort()).toEqual([...Object.keys(ACTIONS), ...Object.values(OTHERS).flat()].sort());
});

test.each(Object.entries(ACTIONS))('%s', async (action, [sound, ignored, setUp = {}]) => {
  const meddled = await open(setUp);
  const { site } = meddled;
  const call = { ...setUp, answer: answerer(site, action.startsWith('firmware') ? 'sysadmin' : 'useradmin') };
  // An ignored command changes nothing, so the same controller then serves as the sound one.
  expect(await outcomeWhenIgnored(meddled, action, call)).toBe(ignored);
  if (setUp.atOnce) await setUp.prepare(site);
  expect((await site.act(action, call)).outcome).toBe(sound);
});

/** The controller gives these replies, and does nothing. */
function script({ site, meddle }, replies) {
  meddle(async ({ line, node }, send) => {
    const reply = replies[`${node ? `@${node} ` : ''}${line}`];
    if (reply === undefined) return send();
    const error = reply.startsWith('Error') ? { kind: 'ERROR', message: reply } : null;
    return { command: line, node, lines: [reply], unsolicited: [], error, startedAt: site.clock.now() };
  });
}

test.each([
  ['deleteUser', { subject: 'viewer' }, { 'ACT USERDEL viewer': 'User viewer deleted.' }, 'refused'],
  [
    'promoteUser',
    { subject: 'viewer' },
    { 'ACT USERPROMOTE viewer -rw': 'User viewer promoted to read and write access.' },
    'refused',
  ],
  ['addUser', { values: { user: 'Marvin', ...password } }, { 'ACT USERADD Marvin': 'User Marvin added.' }, 'refused'],
  [
    'deleteUser',
    { subject: 'viewer' },
    { 'ACT USERDEL viewer': 'User viewer deleted.', 'GET UAI 2': '-' },
    'unverified',
  ],
  ['forcePath', { subject: '56FR' }, { '@56FR GET SWV': 'Error: No reply from node.' }, 'unverified'],
  ['firmware.upload', {}, { 'GET FMW LIST COUNT': '0' }, 'unverified'],
  ['firmware.upload', {}, { 'GET FMW LIST COUNT': '?' }, 'unverified'],
  ['firmware.upload', {}, {}, 'verified'],
  ['firmware.serve', { values: { address: '127.0.0.1', afterwards: 'store' } }, undefined, 'unverified'],
  [
    'firmware.pauseBus',
    { subject: '56FR' },
    { '@56FR GET SWV': 'Error: No reply from node.', 'BUSPAUSE 0 360': '' },
    'unverified',
  ],
  ['restartController', {}, { 'ACT RSR': '' }, 'refused'],
  ['restartController', {}, {}, 'unverified'],
])('%s %j, answered %j, is %s', async (action, call, replies, outcome) => {
  const meddled = await open();
  const answer = answerer(meddled.site, 'useradmin');
  if (replies) script(meddled, replies);
  const ending = replies
    ? endingOf(meddled.site.act(action, { ...call, answer }))
    : outcomeWhenIgnored(meddled, action, { ...call, answer });
  expect(await ending).toBe(outcome);
});

test('an abort is verified only once the transfer has stopped', async () => {
  const meddled = await open();
  const { site } = meddled;
  const abort = () => endingOf(site.act('firmware.abort', { subject: 'FMW download' }));
  await site.send(`ACT FMW DOWNLOAD ${url}`);
  await site.send('GET FMW DOWNLOAD STATUS');
  expect(await abort()).toBe('verified');
  script(meddled, { 'GET FMW DOWNLOAD STATUS': `2 ${FILE}`, 'ACT FMW DOWNLOAD ABORT': '' });
  await site.send('GET FMW DOWNLOAD STATUS');
  expect(await abort()).toBe('refused');
});
