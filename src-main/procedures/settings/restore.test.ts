import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { settingsApi } from '#shared/api/settings';
import { SettingsRig } from '../../testing/settings-rig';

const repeater = () => SettingsRig.open('axell-repeater', { logEntries: 0 });
const tunnel = (nodes = 2) => SettingsRig.open('axell', { nodes, logEntries: 0 });

async function changed(rig, ...lines) {
  const backup = await rig.backUp();
  for (const line of lines) expect((await rig.send(line)).error).toBeNull();
  rig.sent = '';
  return backup;
}

describe('a backup', () => {
  test('keeps one setting to a line, uses the bulk read, and writes nothing', async () => {
    const rig = await repeater();
    expect(await rig.backUp()).toMatch(
      /^ +"LMT": \{"label": "Sessions: Idle logout", "values": \{"idleMin": "20"\}\},$/m,
    );
    expect(rig.sent.match(/ALARMCONFIG|GET ALA/g)).toEqual(['ALARMCONFIG']);
    expect(rig.writes).toEqual([]);
  });

  test('takes the wire time of its exchanges, and little more', async () => {
    const rig = await SettingsRig.open('axell', { cable: { baud: 9600 }, logEntries: 0 });
    const [startedAt, rxBefore] = [rig.clock.now(), rig.connection.status.rxBytes];
    await rig.backUp();
    const { at, durationMs } = rig.exchanges.at(-1);
    const wireMs = (rig.connection.status.rxBytes - rxBefore) / 0.96;
    expect((at + durationMs - startedAt) / wireMs).toBeLessThan(1.2);
  });

  test('holds no secret, and a restore says so', async () => {
    const rig = await repeater();
    await rig.send('SET SNMP TRAPCOMMUNITY 2 hush2');
    const backup = await rig.backUp();
    expect(backup).not.toMatch(/hush2|private|public|REPEATER/);
    const [{ labels }] = (await rig.restore(backup)).omitted;
    expect(labels).toEqual(expect.arrayContaining(['Destination 2', 'Modem: SIM PIN', 'SNMP: Write community']));
  });

  test('of a system names the node that does not answer, and keeps the others', async () => {
    const rig = await tunnel();
    rig.control('fibre', { state: 'cut', node: '1' });
    const { units } = JSON.parse(await rig.backUp({ withNodes: true }));
    expect(units.map(({ serial, missing }) => [serial, missing])).toEqual([
      ['4JF3', undefined],
      ['56FR', expect.stringContaining('No reply')],
      ['624T', undefined],
    ]);
    expect(units[2].settings['source TEM'].values).toMatchObject({ lower: '-15', upper: '60' });
  });

  test('marks an attribute that the firmware lacks', async () => {
    const rig = await repeater();
    rig.control('lack', { name: 'MAR' });
    expect(JSON.parse(await rig.backUp()).units[0].settings.MAR.missing).toContain('Unknown attribute');
  });

  test('is compared with another', async () => {
    const rig = await repeater();
    const [before, after] = [await changed(rig, 'SET LMT 5'), await rig.backUp()].map((text) => rig.file(text));
    expect((await rig.call(settingsApi.compareBackups, { before, after })).differences).toMatchObject([
      { id: 'LMT', fields: [{ before: '20', after: '5' }] },
    ]);
  });
});

describe('a restore', () => {
  const LINES = ['SET SRV TELNET 0 23', 'SET RID 09-09-0009', 'SET TAG New', 'SET GWY 192.168.1.9', 'SET LMT 5'];

  test('writes what differs, never the ID, and the link last', async () => {
    const rig = await repeater();
    const { omitted } = await rig.restore(await changed(rig, ...LINES));
    expect(rig.writes).toEqual(['SET LMT 20', 'SET SRV telnet 1 23']);
    expect(omitted.slice(1)).toEqual([
      { reason: expect.stringContaining('only on request'), labels: ['Identity: Tag', 'Routing: Default gateway'] },
      { reason: expect.stringContaining('never'), labels: ['Identity: Repeater ID'] },
    ]);
  });

  test('writes the tag and the addresses when asked', async () => {
    const rig = await repeater();
    await rig.restore(await changed(rig, ...LINES), { identity: true });
    expect(rig.writes).toEqual(['SET LMT 20', 'SET TAG Quarry Road', 'SET GWY', 'SET SRV telnet 1 23']);
  });

  test('first stores how the device stood', async () => {
    const rig = await repeater();
    const { backup } = await rig.restore(await changed(rig, 'SET LMT 5'));
    expect(JSON.parse(readFileSync(backup, 'utf8')).units[0].settings.LMT.values).toEqual({ idleMin: '5' });
    expect(await rig.call(settingsApi.backups, rig.on)).toContainEqual(expect.objectContaining({ before: 'restore' }));
  });

  test('that is declined writes nothing', async () => {
    const rig = await repeater();
    await expect(rig.restore(await changed(rig, ...LINES), {}, () => undefined)).rejects.toThrow('Cancelled');
    expect(rig.writes).toEqual([]);
  });

  test('that is cut off says what was written, and a second run finishes it', async () => {
    const rig = await repeater();
    const backup = await changed(rig, 'SET MAR 4', 'SET RCA 7', 'SET LMT 5');
    const stop = rig.cable.far.received.on(() => rig.sent.includes('SET RCA') && rig.unplug());
    await expect(rig.restore(backup)).rejects.toThrow(
      /1 of 3 changes made.*Written: All sources: Least time between repeats\. Sent, but not confirmed: Alarm delivery: Time between retries\. Not written: Sessions: Idle logout\./,
    );
    stop();
    rig.plug();
    await rig.connection.reopen();
    await rig.clock.run(rig.connection.ready());
    expect((await rig.restore(backup)).changes.map(({ id }) => id)).toEqual(['LMT']);
    expect((await rig.compare(backup)).differences).toEqual([]);
  });

  test('goes on past a value that the device refuses, and names it', async () => {
    const rig = await repeater();
    const backup = (await changed(rig, 'SET LMT 5')).replace('"timeoutS": "45"', '"timeoutS": "9999"');
    await expect(rig.restore(backup)).rejects.toThrow(/Written: Sessions: Idle logout\. Refused: Modem: Call timeout/);
  });

  test('takes one node’s settings to another', async () => {
    const rig = await tunnel();
    await rig.send('SET LMT 7', { node: '56FR' });
    const backup = await rig.backUp({ node: '56FR' });
    rig.sent = '';
    await rig.restore(backup, { node: '624T' });
    expect(rig.writes).toEqual(['@624T SET LMT 7']);
  });

  test.each(['Exit  7   "north"', '"Quoted"', 'a"b', '"', 'Café', ''])('brings back the tag %j', async (tag) => {
    const rig = await repeater();
    await rig.apply({ id: 'TAG', values: { tag } });
    await rig.restore(await changed(rig, 'SET TAG other', 'SET LTG 1'), { identity: true });
    expect((await rig.send('GET TAG')).lines.join()).toBe(tag);
  });
});

describe('a file', () => {
  const edit = (from, to) => (text) => text.replace(from, to);

  test.each([
    ['cut short', (text) => text.slice(0, text.length / 2), 'site.json is cut short'],
    ['empty', () => '', 'site.json is empty'],
    ['of something else', () => '{"name": "x"}', 'not a Craftport backup'],
    ['newer', edit('"version": 1', '"version": 2'), 'format 2, which is newer'],
    ['with a comma lost', edit('"version": 1,', '"version": 1'), 'damaged near line 4'],
    ['with a misspelt key', edit('"values": {"idleMin"', '"value": {"idleMin"'), 'settings > LMT'],
    ['with a misspelt value', edit('"idleMin"', '"idle"'), 'Idle logout: It has no value called "idle"'],
    ['with a setting twice', edit('"RCR":', '"LMT":'), '"LMT" twice'],
    ['out of range', edit('"idleMin": "20"', '"idleMin": "100"'), 'Idle logout: Idle time must be'],
    ['with a line end in a value', edit('External alarm 1"', 'x\\rACT RSR"'), 'Input 1: Name holds a line end'],
    ['against 7.1', edit(/("destination 2".*)-:-/, '$1MC55I:SMS'), 'Destination 2: The modem starts only'],
    ['of another family', edit('"axell"', '"mesh"'), 'another kind of device: mesh'],
    ['of another model', edit('"BSR424"', '"MBF-40"'), 'another model: MBF-40'],
  ])('%s is refused by name, before anything is written', async (_, spoil, message) => {
    const rig = await repeater();
    const backup = spoil(await changed(rig, 'SET MAR 4'));
    await expect(rig.restore(backup)).rejects.toMatchObject({
      problem: { kind: 'bad-input', message: expect.stringContaining(message) },
    });
    expect(rig.writes).toEqual([]);
  });

  test('with a setting that the device lacks is flagged', async () => {
    const rig = await repeater();
    const { omitted } = await rig.restore((await rig.backUp()).replace('"LMT"', '"constructor"'));
    expect(omitted).toContainEqual({
      reason: 'This device has no such setting.',
      labels: [expect.stringContaining('constructor')],
    });
  });

  test('with its last setting’s line deleted still opens', async () => {
    const rig = await repeater();
    await rig.apply({ id: 'TAG', values: { tag: 'a, ] b,}' } });
    const text = (await rig.backUp()).replace(/^ +"UEN".*\n/m, '');
    expect(text).toMatch(/,\s+\}/);
    expect((await rig.compare(text)).differences.map(({ id }) => id)).toEqual(['UEN']);
  });

  test('saved again by Notepad still opens', async () => {
    const rig = await repeater();
    await rig.apply({ id: 'TAG', values: { tag: 'Café' } });
    const text = `\ufeff${(await rig.backUp()).replaceAll('\n', '\r\n')}`;
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      expect((await rig.compare(bytes)).differences).toEqual([]);
    }
  });
});
