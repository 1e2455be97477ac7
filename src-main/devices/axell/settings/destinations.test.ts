import { expect, test } from 'vitest';
import { SettingsRig } from '../../../testing/settings-rig';

/** From the simulator's own set-up: destination 1 alone, by Ethernet. */
const SET_UPS = {
  ethernet: [],
  'lone SMS': ['DEV 1 MC55I:SMS', 'ADD 2 +4602', 'MAD 2'],
  'two SMS': ['DEV 1 MC55I:SMS', 'RAD 1 +4611', 'DEV 2 MC55I:SMS', 'RAD 2 +4612', 'CDE 2 1'],
  'GPRS and traps': ['DEV 1 MC55I:GPRS', 'RAD 1 aem', 'DEV 3 ETH:SNMP', 'RAD 3 noc', 'RPO 3 162', 'CDE 3 1'],
  'only the second': ['CDE 1 0', 'DEV 2 ETH:TCP', 'RAD 2 other', 'RPO 2 24', 'CDE 2 1'],
};

const open = () => SettingsRig.open('axell', { nodes: 0, logEntries: 0 });

/** Whether, after each of these lines, some destination is switched on and has a device. */
function staysOpen(before: string[], lines: string[]): boolean {
  const [on, routed] = [new Set(['1']), new Set(['1'])];
  const isOpen = (line) => {
    const [name, at, value] = line.replace('SET ', '').split(' ');
    if (name === 'CDE') on[value === '1' ? 'add' : 'delete'](at);
    if (name === 'DEV') routed[value === '-:-' ? 'delete' : 'add'](at);
    return [...on].some((each) => routed.has(each));
  };
  before.forEach(isOpen);
  return lines.every(isOpen);
}

test('any set-up of the destinations is restored over any other, with a way out after every line', async () => {
  const backups = {};
  for (const [name, lines] of Object.entries(SET_UPS)) {
    const rig = await open();
    for (const line of lines) expect((await rig.send(`SET ${line}`)).ok, line).toBe(true);
    backups[name] = await rig.backUp();
  }
  const rig = await open();
  // A tour that takes each set-up to each other one.
  const names = Object.keys(SET_UPS);
  const tour = [1, 2, 3, 4].flatMap((stride) => names.map((_, at) => names[((at + 1) * stride) % names.length]));
  let from = 'ethernet';
  for (const to of tour) {
    rig.sent = '';
    await rig.restore(backups[to]);
    const where = `${from} to ${to}: ${rig.writes.join(', ')}`;
    expect(staysOpen(SET_UPS[from], rig.writes), where).toBe(true);
    expect((await rig.compare(backups[to])).differences, where).toEqual([]);
    from = to;
  }
});

test('an older backup’s unused address does not replace the SMS number', async () => {
  const rig = await open();
  for (const line of SET_UPS['lone SMS']) await rig.send(`SET ${line}`);
  const backup = JSON.parse(await rig.backUp());
  backup.units[0].settings['destination 1'].values.address = '+4699';
  await rig.send('SET ADD 2 +4600');
  await rig.restore(JSON.stringify(backup));
  expect((await rig.send('GET ADD')).data.numbers[1]).toBe('+4602');
});
