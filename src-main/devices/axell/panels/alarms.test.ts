import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { oldestFirst } from '#shared/model/alarm-log';
import { rig, scripted } from '../../../testing/rig';
import { commandsDuring, visit } from '../test-site';

const open = ({ site }) => site.alarms.map(({ node, code }) => `${node} ${code}`).toSorted();
const logOf = (site) => oldestFirst(site.connection.panels.alarmLog.items);
const controller = (reply) => scripted((line) => `${line}\r\n${line && `${reply(line) ?? '-'}\r\n`}AXELL WIRELESS>`);

describe('open alarms', () => {
  test('a new one appears by itself, in words, and goes when it clears', async () => {
    const site = await visit();
    site.control('raise', { code: 'DOO', node: '2' });
    await site.clock.advance(2500);
    expect(site.site.alarms.find(({ code }) => code === 'DOO')).toMatchObject({
      node: '624T',
      title: 'Door open',
      text: 'Door is open',
      time: expect.stringMatching(/^2026-03-02T09:00:\d\d$/),
      advice: expect.stringContaining('Close the door'),
      acknowledged: expect.any(Boolean),
    });
    site.control('clear', { code: 'DOO', node: '2' });
    await site.clock.advance(2500);
    expect(open(site)).toEqual(['56FR EX1', '5TTR RXQ']);
  });

  test('follow any run of raises and clears, even those that leave the counts as they were', async () => {
    const site = await visit('axell', { nodes: 3 });
    const truth = new Set(open(site));
    const change = fc.tuple(fc.constantFrom('4JF3', '624T'), fc.constantFrom('PW1', 'PDL', 'TEM', 'COM'));
    for (const burst of fc.sample(fc.array(change, { minLength: 1, maxLength: 4 }), { seed: 3, numRuns: 30 })) {
      for (const [node, code] of burst) {
        const cleared = truth.delete(`${node} ${code}`);
        if (!cleared) truth.add(`${node} ${code}`);
        site.control(cleared ? 'clear' : 'raise', { node, code });
      }
      await site.clock.advance(3500);
      expect(open(site)).toEqual([...truth].toSorted());
    }
  });

  test('one more does not cause all to be read again', async () => {
    const site = await visit('axell-repeater');
    for (const code of ['EX1', 'EX2', 'EX3', 'EX4', 'DOO']) site.control('raise', { code });
    await site.clock.advance(3000);
    site.control('raise', { code: 'PW1' });
    const sent = await commandsDuring(site, () => site.clock.advance(3000));
    expect(sent.filter((line) => line.includes('OAI'))).toEqual(['GET OAI 6', 'GET OAI 5']);
  });

  test('acknowledging asks first, and is read back', async () => {
    const site = await visit();
    const [{ key, event }] = site.site.alarms;
    await expect(site.act('acknowledge', { subject: key, answer: () => undefined })).rejects.toThrow('Cancelled');
    expect(site.sent).not.toContain('ACT ACK');
    await site.act('acknowledge', { subject: key });
    expect(site.sent).toContain(`ACT ACK ${event}\r`);
    expect(site.site.alarms.map(({ acknowledged }) => acknowledged)).toEqual([true, false]);
  });

  test('one that stays garbled is shown as such', async () => {
    const peer = controller((line) => ({ 'GET OAC': '1 -', 'GET OAI 1': '040820 0þ#' })[line]);
    const { site } = await visit('axell', { peer, watch: false });
    expect(site.alarms).toMatchObject([{ severity: 'indeterminate', raw: '040820 0þ#' }]);
  });
});

describe('the log', () => {
  test.each([
    ['newest', 150],
    ['oldest', 150],
    ['newest', 2000],
    ['oldest', 2000],
  ])('with entry 1 the %s of %i, loses nothing while it shifts', async (from, logEntries) => {
    const baud = logEntries > 150 ? 115_200 : 19_200;
    const site = await visit('axell-repeater', { logEntries, cable: { baud }, watch: false });
    site.control('logdump', { from });
    for (let turn = 1; turn <= 8; turn++) {
      site.clock.after(turn * 700, () => site.control(turn % 2 ? 'raise' : 'clear', { code: 'PW1' }));
    }
    await site.survey('alarms/log');
    const read = logOf(site).map(({ raw }) => raw);
    const held = [];
    for (let first = 1; first <= logEntries + 8; first += 100) {
      held.push(...(await site.send(`LOGDUMP ALARM ${first} ${first + 99}`)).lines);
    }
    expect(held).toHaveLength(Math.min(2000, logEntries + 8));
    expect(read.slice(-held.length)).toEqual(from === 'newest' ? held.toReversed() : held);
    expect(site.site.alarmLog).toEqual({ read: held.length, total: held.length });
  });

  test('pairs each clear with its raise, and gets only what is new afterwards', async () => {
    const site = await visit('axell', { logEntries: 100 });
    await site.attend(['alarms/log']);
    await site.clock.advance(1000);
    site.control('clear', { code: 'EX1', node: '1' });
    const sent = await commandsDuring(site, () => site.clock.advance(2500));
    expect(sent.filter((line) => line.startsWith('LOGDUMP')).length).toBeLessThanOrEqual(2);
    const log = logOf(site);
    expect(log.filter(({ condition }) => condition === log.at(-1).condition)).toMatchObject([
      { node: '56FR', code: 'EX1', severity: 'warning' },
      { node: '56FR', code: 'EX1', severity: 'cleared' },
    ]);
    expect(log.filter(({ code, condition }) => code === 'VLI' && condition)).toEqual([]);
  });

  test('pairs by source where a clear does not name its raise, and keeps a record that stays garbled', async () => {
    const entry = (event, code, severity) => `040820 020100 ${event} ${code} CTRL - 1 ${severity} EN 0 3 - - "x" 0 -`;
    const held = [
      entry(6, 'DOO', 'CL'),
      entry(5, 'EX1', 'WA'),
      '0408þ#',
      entry(3, 'DOO', 'WA'),
      entry(2, 'DOO', 'CL'),
      entry(1, 'DOO', 'WA'),
    ];
    const peer = controller((line) => {
      const [, first, last] = /^LOGDUMP ALARM (\d+) (\d+)/.exec(line) ?? [];
      return first ? held.slice(first - 1, last).join('\r\n') : { 'GET LLN': '6' }[line];
    });
    const site = await visit('axell', { peer, watch: false, cable: { baud: 4800 } });
    await site.survey('alarms/log');
    const log = logOf(site);
    expect(log.flatMap(({ event, condition }) => (event ? `${event} ${condition}` : []))).toEqual([
      '1 0/1',
      '2 0/1',
      '3 0/3',
      '5 0/5',
      '6 0/3',
    ]);
    expect(log.filter(({ event }) => !event)).toMatchObject([{ severity: 'indeterminate', raw: '0408þ#' }]);
  });

  test('a record that is garbled once is read again', async () => {
    const site = await visit('axell', { watch: false });
    site.control('garble');
    await site.survey('alarms/log');
    expect(logOf(site).map(({ event }) => typeof event)).toEqual(Array(20).fill('number'));
  });

  test('goes on where it was after the cable is pulled', async () => {
    const site = await visit('axell-repeater', { logEntries: 120, cable: { baud: 9600 } });
    await site.attend(['alarms/log']);
    await site.clock.until(() => site.site.alarmLog.read > 80);
    site.unplug();
    site.plug();
    const sent = await commandsDuring(site, () => site.clock.until(() => site.site.alarmLog.read === 120));
    expect(sent.filter((line) => line.startsWith('LOGDUMP')).length).toBeLessThan(15);
  });

  test('the copies for several destinations are one alarm', async () => {
    const site = await visit('axell', { watch: false });
    for (const line of ['SET DEV 2 ETH:SNMP', 'SET RAD 2 10.20.0.9', 'SET CDE 2 1', 'ACT CLO']) await site.send(line);
    site.control('raise', { code: 'DOO' });
    await site.survey('alarms/log');
    const doors = logOf(site).filter(({ code }) => code === 'DOO');
    expect(doors.map(({ details }) => details.filter(({ id }) => id.startsWith('delivery')).length)).toEqual([2]);
    expect(site.site.alarmLog.read).toBe(site.site.alarmLog.total);
  });

  test('asked for by itself, it is read without the other panels', async () => {
    const site = await rig('axell', { nodes: 2, logEntries: 20, watch: false });
    await site.survey('alarms/log');
    expect(logOf(site)).toHaveLength(20);
    expect(site.sent).not.toMatch(/RQL|SPC|FMW LIST/);
  });

  test('heartbeats are listed newest first, and one that is garbled once is read again', async () => {
    const site = await visit('axell', { watch: false });
    site.control('garble');
    expect(site.site.tables.map(({ id }) => id)).not.toContain('heartbeats');
    const { rows } = (await site.survey('alarms/heartbeats')).tables.find(({ id }) => id === 'heartbeats');
    expect(rows).toHaveLength((await site.send('GET HLN')).data.count);
    expect(rows[0].cells).toMatchObject({ time: '2026-03-02 03:00:00', delivery: expect.stringMatching(/^Delivered/) });
  });
});
