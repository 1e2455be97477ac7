import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '#shared/problem';
import { findProfiles } from '#shared/profile';
import { SshConfig } from '../../links/ssh-config';
import { scratchFolder } from '../../testing/rig';
import { Profiles } from '../profiles';
import { findSessions, markSaved, readSessions } from './read';
import { writeTeamFile } from './team';

const account = { name: 'tech', home: '/nowhere', env: {} };
const read = (text: string, name = 'file') => readSessions(text, name, account);
const brief = (text: string, name?: string) =>
  read(text, name).sessions.map(({ name, profile, notes }) => [name, profile?.target ?? null, ...notes]);

const KEY = '[HKEY_CURRENT_USER\\Software\\SimonTatham\\PuTTY\\Sessions';
const REGISTRY = String.raw`Windows Registry Editor Version 5.00

${KEY}]
${KEY}\Default%20Settings]
"HostName"=""
${KEY}\Troms%F8%20rack]
"Protocol"="serial"
"SerialLine"="COM7"
"SerialSpeed"=dword:0001c200
"SerialDataBits"=dword:00000007
"SerialStopHalfbits"=dword:00000004
"SerialParity"=dword:00000002
"SerialFlowControl"=dword:00000003
"BackspaceIsDelete"=dword:00000000
"LineCodePage"="ISO-8859-1:1998 (Latin-1, West Europe)"
${KEY}\Gate]
"HostName"="noc@[2001:db8::5]"
"PortNumber"=dword:000008ae
"PublicKeyFile"="C:\\Keys\\noc.ppk"
${KEY}\North]
"HostName"="192.168.1.253"
"UserName"="avitec"
"ProxyMethod"=dword:00000006
"ProxyHost"="Gate"
"ProxyPassword"="Tr0mso!"
"PortForwardings"="L8080=localhost:80"
${KEY}\Socks]
"HostName"="192.168.1.253"
"ProxyMethod"=dword:00000002
${KEY}\Old]
"HostName"="vax"
"Protocol"="rlogin"
`;
const SETUP = String.raw`[Tera Term]
Port="serial"
ComPort=12 ; the USB adapter
BaudRate=38400
FlowCtrl=hard
DelayPerLine=20
CRSend=CRLF
[TTSSH]
Enabled=1
[Hosts]
Host1=avitec@10.0.0.1:2222 /ssh /auth=password /passwd="Tr0mso! ;x" /W="Tunnel North"
Host2=10.0.0.2 4001 /T=0 /L=visit.log
Host3=telnet://10.0.0.3/
Host4=/C=3 /BAUD=9600 /CPARITY=odd ;Rectifier
Host5=10.0.0.5
Host6=\\.\pipe\com1
`;
const CONFIG = `Host gate
  HostName 10.0.0.1
Host north
  HostName 192.168.1.253
  User avitec
  ProxyJump noc@gate:2222
  IdentityFile ~/.ssh/north
  LocalForward 8080 localhost:80
Host cloud
  ProxyCommand login --token Tr0mso!
Host "open
  User nobody
Include more/*
`;
const MACRO = `host = '10.0.0.9'
line = host
strconcat line ':22 /ssh /2 /user=axell'
strconcat line ' /passwd=Tr0mso!' ; the same everywhere
connect line
connect inputstr
`;

test("PuTTY's registry export", () => {
  expect(brief(REGISTRY)).toEqual([
    ['Tromsø rack', 'COM7', 'DSR/DTR flow control becomes none.'],
    ['Gate', 'ssh://noc@[2001:db8::5]:2222', expect.stringContaining('C:\\Keys\\noc.ppk')],
    ['North', 'ssh://avitec@192.168.1.253', 'Port forwarding is left behind.', expect.stringContaining('password')],
    ['Socks', null, expect.stringContaining('proxy')],
    ['Old', null, 'Craftport has no rlogin link.'],
  ]);
  const [rack, , north] = read(REGISTRY).sessions;
  expect(rack.profile.line).toEqual({ baud: 115200, dataBits: 7, parity: 'even', stopBits: 2, flow: 'none' });
  expect(rack.profile.terminal).toEqual({ backspace: 'bs', encoding: 'latin1' });
  expect(north.profile.ssh).toEqual({ jump: 'noc@[2001:db8::5]:2222' });
});

test("Tera Term's setup file and macros", () => {
  expect(brief(SETUP)).toEqual([
    ['COM12', 'COM12'],
    ['Tunnel North', 'ssh://avitec@10.0.0.1:2222', expect.stringContaining('password')],
    ['10.0.0.2', 'tcp://10.0.0.2:4001', 'Left behind: /L.'],
    ['10.0.0.3', 'telnet://10.0.0.3'],
    ['Rectifier', 'COM3'],
    ['10.0.0.5', 'ssh://10.0.0.5', expect.stringContaining('SSH is assumed')],
    [expect.any(String), null, 'It is neither a host nor a serial port.'],
  ]);
  expect(read(SETUP).sessions[4].profile).toMatchObject({
    line: { baud: 9600, parity: 'odd', flow: 'rtscts' },
    terminal: { enter: 'crlf', pacing: 'line', pacingMs: 20 },
  });
  expect(brief(MACRO, 'south.ttl')).toEqual([
    ['south', 'ssh://axell@10.0.0.9', expect.stringContaining('password')],
    ['south 2', null, 'The macro works out its host as it runs.'],
  ]);
  const eitherHost = "host = 'a'\nif result then\nhost = 'b'\nendif\nconnect host";
  expect(read(eitherHost).sessions[0].profile).toBeNull();
});

test('a host that is listed twice comes along once, but one port at two rates is two sessions', () => {
  const { sessions } = markSaved(read('[Hosts]\nHost1=/C=3\nHost2=/C=3 /BAUD=1200\nHost3=/C=3'), []);
  expect(sessions.map(({ profile, notes }) => profile?.line.baud ?? notes[0])).toEqual([
    9600,
    1200,
    'It is listed twice.',
  ]);
});

test("another laptop's SSH configuration is spelled out", () => {
  expect(brief(CONFIG)).toEqual([
    ['gate', 'ssh://tech@10.0.0.1'],
    ['north', 'ssh://avitec@192.168.1.253', 'Left behind: LocalForward.'],
    ['cloud', null, expect.stringContaining('ProxyCommand, which Craftport never runs')],
  ]);
  expect(read(CONFIG).sessions[1].profile.ssh).toEqual({ jump: 'noc@10.0.0.1:2222', keyFile: '~/.ssh/north' });
  expect(read(CONFIG).notes).toEqual([expect.stringContaining('Line 11'), expect.stringContaining('more/*')]);
});

test("this laptop's sessions are found, saved once, searched, and shared with nothing private", async () => {
  const own = { ...account, home: scratchFolder() };
  for (const folder of ['.ssh', '.putty/sessions']) mkdirSync(join(own.home, folder), { recursive: true });
  writeFileSync(join(own.home, '.ssh/config'), CONFIG);
  writeFileSync(join(own.home, '.putty/sessions/Exit%207'), 'HostName=10.0.0.7\nProtocol=telnet\nPortNumber=2007\n');
  const found = (await findSessions(own)).flatMap(({ sessions }) => sessions.flatMap(({ profile }) => profile ?? []));
  expect(found.map(({ target }) => target)).toEqual(['ssh://gate', 'ssh://north', 'telnet://10.0.0.7:2007']);
  const chosen = readSessions(CONFIG, 'config', own).sessions.flatMap(({ profile }) => profile ?? []);
  expect(chosen).toEqual(found.slice(0, 2));

  const profiles = new Profiles(scratchFolder());
  expect([(await profiles.add([...found, ...found])).length, (await profiles.add(found)).length]).toEqual([3, 0]);
  expect(findProfiles(await profiles.list(), '7 EXIT')).toMatchObject([{ name: 'Exit 7' }]);
  const north = { ...found[1], id: 'mine', group: 'Line 1', ssh: { keyFile: '/keys/north', rememberPassword: true } };
  expect(read(writeTeamFile([north], SshConfig.of(own))).sessions[0].profile).toEqual({
    name: 'north',
    group: 'Line 1',
    target: 'ssh://avitec@192.168.1.253',
    ssh: { jump: 'noc@10.0.0.1:2222' },
  });
  await expect(profiles.save({ target: 'ssh://a@b', ssh: { jump: 'noc:Tr0mso!@gate' } })).rejects.toThrow('password');
});

test('whatever lines are lost or cut short, it is read or refused in words, and no password comes along', () => {
  const damaged = fc
    .constantFrom(REGISTRY, SETUP, CONFIG, MACRO)
    .chain((text) =>
      fc
        .tuple(fc.subarray(text.split('\n')), fc.nat(text.length))
        .map(([lines, end]) => lines.join('\n').slice(0, end)),
    );
  const readable = (text: string): void => {
    try {
      expect(JSON.stringify(read(text))).not.toContain('Tr0m');
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
    }
  };
  for (const whole of [REGISTRY, SETUP, CONFIG, MACRO]) readable(whole);
  fc.assert(fc.property(damaged, readable), { seed: 18, numRuns: 500 });
});
