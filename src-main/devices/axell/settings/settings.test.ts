import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { settingsApi } from '#shared/api/settings';
import { SettingsRig } from '../../../testing/settings-rig';

const tunnel = () => SettingsRig.open('axell', { nodes: 2, logEntries: 0 });
const edit = (id, values, node?) => ({ id, values, node });

describe('the lines', () => {
  test.each([
    // The example of 6.8.
    [[edit('source TEM', { lower: '0', delayS: '20' })], ['SET ALA TEM 0 0 1 0 600 20']],
    [[edit('source DOO', { report: 'logged', severity: 'CR' })], ['SET ALA DOO 3 0 4 0 0 3', 'SET ASE DOO CR']],
    [[edit('source RXQ', { lower: '92.5' }, '56FR')], ['@56FR SET ALA RXQ 0 0 2 925 0 10']],
    [
      [edit('input 3', { polarity: '1' }), edit('input 4', { polarity: '1', name: 'Radio Hut Door' })],
      ['SET EXT 0 0 1 0', 'SET EAD 4 Radio Hut Door', 'SET EXT 0 0 1 1'],
    ],
    [
      [edit('destination 2', { enabled: '1', route: 'ETH:SNMP', address: 'noc', port: '162' })],
      ['SET DEV 2 ETH:SNMP', 'SET RAD 2 noc', 'SET RPO 2 162', 'SET CDE 2 1'],
    ],
    [[edit('destination 1', { enabled: '0', address: '' })], ['SET CDE 1 0', 'SET ASC']],
    [
      [edit('ATD 1', { attenuationDb: '6' }), edit('ATU 1', { attenuationDb: '12' }), edit('RMM', { mute: '1' })],
      ['SET RMM 1', 'SET ATU 1 12', 'SET ATD 1 6'],
    ],
    [
      [edit('NIC eth0', { method: 'DYNAMIC' }), edit('LMT', { idleMin: '15' }), edit('LMT', { idleMin: '9' }, '624T')],
      ['@624T SET LMT 9', 'SET LMT 15', 'SET NIC eth0 DYNAMIC'],
    ],
  ])('%j', async (edits, lines) => {
    const rig = await tunnel();
    const before = await rig.backUp({ node: edits[0].node });
    const { changes, undo } = await rig.apply(...edits);
    expect(rig.writes).toEqual(lines);
    expect(changes.flatMap((change) => change.lines)).toEqual(lines.map((line) => line.replace(/^@\w+ /, '')));
    await rig.apply(...undo);
    expect((await rig.compare(before)).differences).toEqual([]);
  });

  test('the other destinations let go of the modem before the first takes GPRS', async () => {
    const rig = await tunnel();
    const sms = { route: 'MC55I:SMS', address: '+4670' };
    await rig.apply(edit('destination 2', sms), edit('destination 1', sms));
    rig.sent = '';
    await rig.apply(edit('destination 1', { route: 'MC55I:GPRS' }), edit('destination 2', { route: '-:-' }));
    expect(rig.writes).toEqual(['SET DEV 2 -:-', 'SET DEV 1 MC55I:GPRS']);
  });

  test.each([
    [[edit('destination 1', { address: 'noc', port: '24' })], ['SET ASC noc', 'SET PPO 24']],
    [
      [edit('destination 1', { route: 'MC55I:SMS', address: '+4670' }), edit('MAD', { slot: '2' })],
      ['SET MAD 2', 'SET DEV 1 MC55I:SMS', 'SET ADD 2 +4670'],
    ],
    [
      [
        edit('destination 1', { enabled: '0' }),
        edit('destination 2', { enabled: '1', route: 'ETH:TCP', address: 'b', port: '23' }),
      ],
      ['SET DEV 2 ETH:TCP', 'SET RAD 2 b', 'SET RPO 2 23', 'SET CDE 2 1', 'SET CDE 1 0'],
    ],
    [[edit('GPR ASC', { password: '-' })], ['SET GPR ASC -']],
  ])('beside a lone destination, %j', async (edits, lines) => {
    const rig = await tunnel();
    await rig.apply(...edits);
    expect(rig.writes).toEqual(lines);
  });

  test('a lone SMS destination is the number that MAD picks, and keeps it when a second one joins', async () => {
    const rig = await tunnel();
    for (const line of ['SET DEV 1 MC55I:SMS', 'SET ADD 3 +4673', 'SET MAD 3']) await rig.send(line);
    const backup = JSON.parse(await rig.backUp());
    expect(backup.units[0].settings['destination 1'].values.address).toBe('+4673');
    rig.sent = '';
    await rig.apply(edit('destination 2', { route: 'ETH:SNMP' }));
    expect(rig.writes).toEqual(['SET RAD 1 +4673', 'SET DEV 2 ETH:SNMP']);
  });

  test('a locked tag is unlocked for the moment', async () => {
    const rig = await tunnel();
    await rig.send('SET LTG 1');
    expect((await rig.apply(edit('TAG', { tag: 'A  b' }))).changes[0].lines).toEqual([
      'SET LTG 0',
      'SET TAG "A  b"',
      'SET LTG 1',
    ]);
  });

  test('a secret is sent, and shown nowhere', async () => {
    const rig = await tunnel();
    const plan = await rig.apply(
      edit('destination 1', { community: 'hush1' }),
      edit('GPR ASC', { password: 'hush two' }),
    );
    expect(rig.writes).toEqual(['SET GPR ASC "hush two"', 'SET SNMP TRAPCOMMUNITY 1 hush1']);
    expect(plan.changes.at(-1).lines).toEqual(['SET SNMP TRAPCOMMUNITY 1 ••••']);
    expect((await rig.send('SET SNMP TRAPCOMMUNITY hush3 1')).ok).toBe(false);
    expect(plan.awaits).toEqual(['applyGprs']);
    const screen = await rig.call(settingsApi.read, { ...rig.on, screen: 'reporting' });
    expect(JSON.stringify([plan, screen, rig.exchanges, rig.console.jobs.all])).not.toMatch(/hush|private/);
  });
});

describe('nothing is written', () => {
  test.each([
    [edit('destination 2', { route: 'MC55I:SMS' }), 'only if destination 1'],
    [edit('destination 2', { route: 'MC55I:GPRS' }), 'can only be destination 1'],
    [edit('destination 1', { port: '' }), 'needs a port'],
    [edit('destination 1', { route: 'MC55I:SMS' }), 'need a phone number'],
    [edit('source TEM', { lower: '70' }), 'below the upper'],
    [edit('source DOO', { report: 'disabled' }), 'cannot trip the relay'],
    [edit('SRV ssh', { port: '10001' }), 'itself uses port 10001'],
    [edit('NIC eth0', { netmask: '255.0.255.0' }), 'a netmask'],
    [edit('TAG', { tag: 'a\nACT RSR' }), 'line end'],
    [edit('ATD 1', { attenuationDb: '10' }), 'steps of 3'],
    [edit('XYZ', {}), 'no setting called XYZ'],
  ])('for %j', async (wrong, message) => {
    const rig = await tunnel();
    await expect(rig.apply(edit('LMT', { idleMin: '9' }), wrong)).rejects.toThrow(message);
    expect(rig.writes).toEqual([]);
  });

  test('where the device has changed since the review', async () => {
    const rig = await tunnel();
    const edits = [edit('input 1', { polarity: '1' })];
    const reviewed = (await rig.plan(...edits)).changes.flatMap(({ lines }) => lines);
    await rig.send('SET EXT 0 1 0 0');
    const job = await rig.call(settingsApi.apply, { ...rig.on, edits, reviewed });
    await expect(rig.finish(job)).rejects.toThrow('changed since the review');
    expect(rig.writes).toEqual(['SET EXT 0 1 0 0']);
  });

  test('by a read-only account', async () => {
    const rig = new SettingsRig('axell', { loggedIn: false, nodes: 1, watch: false });
    await rig.call(connectionApi.ready, rig.on);
    await rig.call(connectionApi.logIn, { ...rig.on, user: 'viewer', password: 'viewer' });
    await expect(rig.apply(edit('LMT', { idleMin: '9' }))).rejects.toThrow('read-only');
    expect(rig.writes).toEqual([]);
  });
});

test('a value that does not read back stops the rest', async () => {
  const rig = await tunnel();
  // A controller that takes the command and keeps its old value.
  const { near } = rig.cable;
  const write = near.write.bind(near);
  near.write = (bytes) => write(Buffer.from(Buffer.from(bytes).toString('latin1').replace('MAR 4', 'MAR 0'), 'latin1'));
  const { far } = rig.cable;
  const answer = far.write.bind(far);
  far.write = (bytes) => answer(Buffer.from(Buffer.from(bytes).toString('latin1').replace('MAR 0', 'MAR 4'), 'latin1'));
  await expect(rig.apply(edit('MAR', { intervalMin: '4' }), edit('LMT', { idleMin: '9' }))).rejects.toThrow(
    /reads back as None, not 4 min.*Not written: Sessions: Idle logout/,
  );
});
