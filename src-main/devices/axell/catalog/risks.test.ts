import { describe, expect, test } from 'vitest';
import { cautionOf } from '#shared/catalog/cautions';
import { matchLine } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import { rig } from '../../../testing/rig';
import { axellCatalog, decodeReply } from '.';
import { objectionIn } from './acceptance';
import { set } from './writes';

const formOf = (line) => matchLine(axellCatalog, line)?.form;
const list = (text) => text.trim().split(/\s*[|\n]\s*/);

test('what can silence, cut or destroy has a caution, and needs no new flag', () => {
  const lines = list(`
    firmware fallback | firmware fall | firmware fallback act | firmware fallback activate now | @3 ACT FMW FALLBACK
    firmware fallback validate | firmware val | firmware inst a.arf2 | firmware reboot now | package act a.apf
    firmware download http://a/b.arf2 save activate | reboot now | reboot -f | ACT RSR 1 | ACT CLO ALL | logout now
    SET CDE 1 0 | SET CDE 0 | set cde 2 00 | SET ASC | SET ASC "" | SET DEV 1 -:- | SET DEV -:- | SET RAD 2 - | SET RAD 2
    SET RPO 2 - | SET ADD 1 - | SET SMC | SET RCH 0 | @56FR SET ALA TEM 4 0 1 0 600 5 | SET ALA TEM 4 | SET ALA DOO 1 0 4 0 0 3
    SET ALA DOO 3 0 4 0 0 3 | SET RNS 0 | SET RPL 1 | SET EXT 0 0 1 1 | SET DNS | SET MIS AT+CFUN=0 | SET GPR EXF noauth debug
    SET GPR ASC - | ACT GPR RESET | ACT PASSWORD | ACT PASSWD | ACT USERDEMOTE Arthur -rw | nodestat 0 clear | ACT NODE SORT
    ACT NODE ADD 8J71 0 1:4 1 STANDBY | ACT NODE ADD 8J71 0 1:4 1 57600 STANDBY | ACT PKG DEPLOY ABORT 3
  `);
  expect(lines.filter((line) => !cautionOf(axellCatalog, line) || formOf(line).risk !== 'write')).toEqual([]);
});

test('their harmless twins have none', () => {
  const lines = list(`
    firmware | firmware fallback list | firmware fallback verify | firmware version | firmware list | GET FMW FALLBACK LIST
    firmware download http://a/b.arf2 save | SET CDE 1 | SET CDE 1 1 | SET ASC 10.0.0.5 | SET DEV 1 ETH:TCP | SET DEV ETH:TCP
    SET RAD 2 noc | SET RPO 2 162 | SET ADD 1 +4670 | SET RCH 10 | SET ALA TEM 0 0 1 0 600 4 | SET ALA DOO 2 0 4 0 0 3
    SET RNS 1 | SET DNS 10.0.0.1 | SET TAG 0 | GET RCH | nodestat 0 | nodestat 0 -c | ACT NODE ADD 8J71 0 1:4 1 57600
  `);
  expect(lines.filter((line) => cautionOf(axellCatalog, line) || formOf(line).risk === 'disruptive')).toEqual([]);
});

test('a variant never stands in for the form that it resembles', () => {
  for (const form of axellCatalog.commands.flatMap(({ forms }) => forms)) {
    if (form.params.length === 0) expect(formOf(form.head.trim()), form.head).toBe(form);
  }
  expect(redactLine(axellCatalog, 'ACT PASSWD Rutger Wibba45')).not.toContain('Wibba45');
});

test('whatever reboots is marked, however it is spelt', () => {
  const lines = list(`
    reboot | reboot now | ACT RSR | ACT FMW REBOOT | firmware reboot | firmware fallback | firmware fallback activate
    ACT FMW FALLBACK ACTIVATE | ACT FMW INSTALL a | firmware install a | ACT PKG INSTALL a | ACT PKG ACTIVATE a | package activate a
  `);
  expect(lines.filter((line) => !formOf(line).restarts)).toEqual([]);
  expect(formOf('firmware fallback list').restarts).toBeUndefined();
});

test('what runs until Ctrl+C is known to', () => {
  const endless = list('ping noc | nodestat -c | nodestat 0 -c | nodestat -c 1');
  expect([...endless, 'ping -c 2 noc', 'nodestat 1'].filter((line) => formOf(line).endless)).toEqual(endless);
});

describe('words after a write', () => {
  test.each([
    ['ACT PATHFORCE 7642', 'Failed to gain repeater communication, please try again.', 'ERROR'],
    ['ACT PATHFORCE 7642 2 -d 120', 'Successfully gained access to repeater.', undefined],
    ['ACT PASSWORD Rutger', 'Enter new password:|Passwords do not match.', 'ERROR'],
    ['ACT PASSWORD Rutger', 'Enter new password:|Password not changed.', 'ERROR'],
    ['ACT PASSWORD Rutger', 'Enter new password:|Re-enter new password:', 'doubtful'],
    ['ACT PASSWORD Rutger', 'Enter new password:|Password changed.', undefined],
    ['ACT PASSWORD Rutger Wibba45Res', 'Password for Rutger changed successfully.', undefined],
    ['ACT USERADD failed', 'Password:|User failed added.', undefined],
    ['ACT USERADD Marvin', 'User Marvin not added.', 'doubtful'],
    ['ACT OLA 1:1', 'Adjustment not completed', 'doubtful'],
    ['SET LMT 5', 'Value out of range', 'doubtful'],
    ['SET XYZ 5', 'Hm', 'doubtful'],
    ['ACT RSR', 'Restarting', undefined],
    ['ACT RSR', 'Permission denied', 'ERROR'],
    ['firmware install failed.arf2', 'Installing failed.arf2', undefined],
    ['firmware install a.arf2', 'Verifying|Installation failed.', 'ERROR'],
    ['GET TAG', 'Failed', undefined],
    ['SET LMT 5', '', undefined],
  ])('%s answered "%s": %s', (line, reply, kind) => {
    expect(objectionIn(line, reply.split('|'))?.kind).toBe(kind);
  });

  test('a path that was not gained is not ok', async () => {
    const site = await rig('axell', { nodes: 2, watch: false, logEntries: 0 });
    site.control('fibre', { state: 'cut', node: '2' });
    expect(await site.send('ACT PATHFORCE 624T')).toMatchObject({ ok: false, error: { kind: 'ERROR' } });
  });
});

test.each([
  ['GET RQL', '1200', { qualityPercent: null }],
  ['GET RQL', '1000', { qualityPercent: 100 }],
  ['GET RCH', '100001', { intervalMin: null }],
  ['GET RCH', '0', { intervalMin: 0 }],
  ['GET MAD', '5', { slot: null }],
  ['GET LLN', '1.5', { count: null }],
  ['GET SCN', '-1 0 0 4', { openAlarms: null, logEntries: 4 }],
  ['GET SPC', '1 1 1 45.3 187.0 2.0 25.0 0 21 6 0 0', { memoryPercent: 45.3, systemDiskPercent: null }],
  ['GET FMW INSTALL STATUS', '3 a 022311 120909 "" "Patching"', { message: 'Patching', progress: 'Patching' }],
  ['GET PKG INSTALL STATUS', '1 a 022311 120909 "No space" "Patching"', { message: 'No space', progress: 'Patching' }],
  ['GET FMW INSTALL STATUS', '- - - - "" ""', { state: null, message: null, progress: null }],
])('%s reads "%s"', (line, reply, data) => {
  expect(decodeReply(line, [reply])).toMatchObject(data);
});

test('other words than the list are not taken for an empty list', () => {
  expect(decodeReply('GET FMW FALLBACK LIST', ['No reply from node'])).toBeNull();
});

test('a garbled level is not taken for an empty rack', () => {
  expect(decodeReply('GET ILV', ['-5.0 1þ.0 - -'])).toBeNull();
  for (const impossible of ['-999', '255']) expect(decodeReply('GET ILV', [impossible])).toBeNull();
  expect(decodeReply('GET ILV', ['-5.0 <-30 - -'])).toEqual({ levelsDbm: [-5, '<-30', null, null] });
});

test('quotes go on only where they are needed', () => {
  expect(['-', 'hush', 'hush two'].map((password) => set('GPR ASC', { password }))).toEqual(
    list('SET GPR ASC - | SET GPR ASC hush | SET GPR ASC "hush two"'),
  );
  expect(['', 'Exit 7', 'A  b'].map((tag) => set('TAG', { tag }))).toEqual(
    list('SET TAG "" | SET TAG Exit 7 | SET TAG "A  b"'),
  );
});

test('a ping ends at the person’s limit, with or without a count', async () => {
  const site = await rig('axell-repeater', { watch: false, logEntries: 0, profile: { timeoutMs: 3000 } });
  expect(await site.send('PING 127.0.0.1')).toMatchObject({ ok: true });
  expect(await site.send('PING -c 100 127.0.0.1')).toMatchObject({ ok: false, error: { kind: 'timeout' } });
  expect(await site.send('PING -c 1 127.0.0.1')).toMatchObject({ ok: true, data: { received: 1 } });
});

test('no SET that a sound controller carries out is called refused', async () => {
  const site = await rig('axell', { nodes: 1, watch: false, logEntries: 0 });
  const lines = list(`
    TAG Two  spaces | TAG "Two  spaces" | EAD 2 Flood | EAC 1100 | EXT 0 0 1 1 | ALA TEM 0 0 1 0 600 20 | ase doo cr | MPT 160000
    DAT 241205 | TIM 150542 | CDE 1 | CDE 2 1 | DEV 2 ETH:SNMP | DEV 2 -:- | RAD 2 noc | RAD 2 - | RPO 2 162 | RPO 2 - | ASC | SSC
    ADD 3 +4670 | ADD 3 - | SMC | SNMP TRAPCOMMUNITY 2 hush | SNMP ROCOMMUNITY hush | GPR ASC hush | GPR ASC - | GPR EXF a "b c"
    GPR EXF | DNS 10.0.0.1 10.0.0.2 | DNS | GWY | SRV ssh 1 2222 | NIC eth0 DYNAMIC | NODE DETECT 1 | NODE DETECT 1 5 | ATD 1 9
    LMT 05 | RID 01-01-abcd | PIN 1234 | RMM 1
  `);
  const refused = [];
  for (const line of lines) {
    const { outcome, error } = await site.send(`SET ${line}`);
    if (outcome === 'refused' || !outcome) refused.push(`${line}: ${error?.message}`);
  }
  expect(refused).toEqual([]);
});
