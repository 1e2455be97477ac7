// Secrets that no catalog lists are typed, and then sought in everything that was stored or can be exported.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { visitsApi } from '#shared/api/visits';
import { bytesOf, textOf } from '#shared/bytes';
import { type Peer, type Rig, rig } from '../../../testing/rig';
import { everythingStored } from '../../../testing/stored-visit';
import { startTextLog } from '../../terminal/logging';
import { startScript } from '../../terminal/script-run';
import { decodeLog } from '../decode-log';

/** No four of these characters in a row turn up by chance, as digits would in a time. */
const secret = fc.stringMatching(/^[JQXZ][jqxz][2-9][JQXZjqxz2-9]{7}$/);
const way = fc.constantFrom('keys', 'slips', 'paste');
const runsOf = (text: string) => [...text.slice(3)].map((_, at) => text.slice(at, at + 4));

async function enter(site: Rig, how: string, line: string): Promise<void> {
  if (how === 'send') await site.send(line).catch(() => {});
  else if (how === 'paste') await site.type(`${line}\r`);
  else {
    const keys = how === 'slips' ? line.replace(/(?<=^.{5}|^.{12})/g, 'w\b') : line;
    for (const key of `${keys}\r`) await site.type(key, 10);
  }
  await site.clock.advance(1500);
}

async function logged(site: Rig): Promise<() => Promise<Record<string, string>>> {
  const { files, visits, about } = site.console;
  const log = await startTextLog(site.connection, join(about.home, 'text.log'));
  return async () => {
    await site.clock.advance(2000);
    await log.close();
    const zip = await site.call(visitsApi.export, { visit: visits.of(site.connection.id).id });
    const packed = Object.entries(unzipSync(readFileSync(files.pathOf(zip))));
    const stored = Object.entries(await everythingStored(about.home));
    return Object.fromEntries([
      ...stored.map(([name, text]) => [name.replace(/.*[\\/ ]/, ''), text]),
      ...packed.map(([name, bytes]) => [name.replace(/.*\//, 'zip '), textOf(bytes)]),
    ]);
  };
}

function expectNone(stored: Record<string, string>, cases: { value: string }[]): void {
  expect(Object.keys(stored)).toEqual(expect.arrayContaining(['rx', 'tx', 'text.log', 'zip report.html']));
  const leaks = cases.flatMap((each) =>
    Object.entries(stored).flatMap(([name, text]) =>
      runsOf(each.value).some((run) => text.includes(run)) ? `${name}: ${JSON.stringify(each)}` : [],
    ),
  );
  expect(leaks).toEqual([]);
}

const MODEM = ['AT+CPNI="%"', 'AT+UAUTHREQ=1,1,"me","%"', 'AT+CPIN "%"', 'AT+CSQ;+QICSGP=1,"%"', 'at+cpas=%'];
const FAMILIES = {
  axell: [
    ...['SET GRP ASC "%"', 'SET GPR ACS %', 'STE PIN %', 'SET PNI %', '@1 SET SNMP ROCOMUNITY %', 'SYSADMIN %'],
    ...['SET MIS AT+CPIN="%"\rGET MIS', 'SET MIS AT+CPNI=%\rGET MIS', 'ACT PASWORD tech %', 'SET LMT %'],
  ],
  '3gpp': [...MODEM, 'ATE1+CPNI=%', 'AT+CGAUTH=1,1,"%","me"', 'TA+CPIN="%"', '%', 'AT+CMEE=1,%', 'AT+X=ab;%'],
  sequans: [...MODEM, 'AT+SQNHTPCFG=0,"example.com",80,1,"me","%"'],
  'sony-ericsson': ['AT*EIAUAW=1,1,"me","%"', 'AT*EAIAUW=1,"%"'],
  mesh: ['AT^DPAI="%"', 'AT^DAPI "%"', 'AT+DAPI="%"'],
  cross: ['{CK1%}', '{CG1%}', '%'],
};

test.each(Object.entries(FAMILIES))('%s stores no value of a mistyped or unlisted command', async (family, lines) => {
  const site = await rig(family, { cable: { baud: 115_200 } });
  await site.clock.advance(3000);
  const finish = await logged(site);
  const planned = lines.flatMap((line) => ['keys', 'slips', 'paste', 'send'].map((how) => ({ line, how })));
  const values = fc.sample(fc.noBias(secret), { seed: 12, numRuns: planned.length });
  const cases = planned.map((each, at) => ({ ...each, value: values[at] }));
  for (const { line, how, value } of cases) {
    for (const each of line.replace('%', value).split('\r')) await enter(site, how, each);
  }
  expect(site.sent).toContain(values[0]);
  expectNone(await finish(), cases);
});

test('a recalled line is masked, and ordinary work beside it is not', async () => {
  const site = await rig('axell', { cable: { baud: 115_200 } });
  await site.clock.advance(3000);
  const finish = await logged(site);
  await enter(site, 'keys', 'SET GRP ASC Zq7xJx4z');
  await enter(site, 'paste', '\x1b[A');
  await enter(site, 'keys', 'SET TAG North');
  await enter(site, 'paste', 'GET XYZ');
  const stored = await finish();
  expectNone(stored, [{ value: 'Zq7xJx4z' }]);
  for (const name of ['rx', 'tx', 'text.log', 'exchanges.jsonl']) {
    expect(stored[name], name).toMatch(/SET GRP .*SET TAG North.*GET XYZ/s);
  }
  expect(stored['text.log']).toContain('Unknown attribute');
  expect(site.screen).toContain('Zq7xJx4z');
});

test('a script that stops at a mistyped command quotes none of its values in the task or the note', async () => {
  const site = await rig('3gpp');
  const finish = await logged(site);
  const script = { name: 'Unlock', text: 'AT+CPNI="Zq7xJx4z"', checked: true, confirmed: true };
  await expect(site.finish(startScript(site.connection, script))).rejects.toThrow('stopped at line 1');
  const stored = await finish();
  expectNone(stored, [{ value: 'Zq7xJx4z' }]);
  for (const name of ['events.jsonl', 'exchanges.jsonl']) expect(stored[name]).toContain('stopped at line 1, AT+CPNI=');
});

const utf8 = (text: string) => textOf(Buffer.from(text));
const LOG_LINE = '\r\n[  81.20] eth0: link up\r\n';
const PROMPTS = [
  ...['\x1b[1mPassword:\x1b[0m ', '\x1b[31mPIN\x1b[0m: ', 'Password> ', 'Enter password', 'Enter password\r\n'],
  ...['Passwort:', 'Mot de passe de tech : ', 'Enter enable secret: ', 'Wachtwoord: ', 'Senha: ', 'Enter PIN'],
  ...['Contraseña: ', 'Пароль: ', '密码：', 'パスワード:'].map(utf8),
  ...[`Password: ${LOG_LINE}`, `Password: ${LOG_LINE.trimStart()}`, '[sudo] password for tech: '],
];

interface Question {
  prompt: string;
  echoes: boolean;
  /** As a tty does, it echoes keys as they come, before it has read the line ahead of them. */
  early: boolean;
  chunk: number;
}

/** A shell that asks `next` after `login` and a user name, and has a history of one line. */
function shell(next: () => Question): () => Peer {
  return () => ({
    attach(link) {
      let [line, last, state] = ['', '', 'shell'];
      const answer = (): string => {
        [last, line] = [line, ''];
        if (state === 'user') state = 'secret';
        else state = state === 'shell' && last === 'again' ? 'user' : 'shell';
        if (state !== 'shell') return state === 'user' ? 'gw login: ' : next().prompt;
        return `${last === 'show version' ? 'Gateway OS 4.2, up 3 days\r\n' : ''}gw# `;
      };
      return link.received.on((bytes) => {
        const { echoes, early, chunk } = next();
        let [echo, said] = ['', ''];
        for (const key of textOf(bytes).replace('\x1b[A', last)) {
          const shown = key === '\r' ? '\r\n' : state === 'secret' && !echoes ? '' : key.replace('\b', '\b \b');
          if (early) echo += shown;
          else said += shown;
          if (key === '\r') said += answer();
          else line = key === '\b' ? line.slice(0, -1) : line + key;
        }
        const all = echo + said;
        for (let at = 0; at < all.length; at += chunk) link.write(bytesOf(all.slice(at, at + chunk)));
      });
    },
  });
}

describe('a plain terminal', () => {
  const open = (next: () => Question) => rig('axell', { profile: { device: 'terminal' }, peer: shell(next) });
  const manner = { early: fc.boolean(), chunk: fc.constantFrom(1, 3, 500), value: fc.noBias(secret) };

  test('stores no answer to a question about a secret, echoed or not, and keeps the work between them', async () => {
    const question = fc.record({
      ...manner,
      prompt: fc.constantFrom(...PROMPTS),
      echoes: fc.boolean(),
      how: fc.oneof(way, fc.constant('together')),
    });
    const cases = fc.sample(question, { seed: 12, numRuns: 200 });
    let now = cases[0];
    const site = await open(() => now);
    const finish = await logged(site);
    await enter(site, 'paste', '');
    for (now of cases) {
      await enter(site, 'paste', 'again');
      for (const line of now.how === 'together' ? [`tech\r${now.value}`] : ['tech', now.value])
        await enter(site, now.how.replace('together', 'paste'), line);
      await enter(site, now.how === 'keys' ? 'keys' : 'paste', 'show version');
    }
    const stored = await finish();
    expectNone(stored, cases);
    for (const name of ['rx', 'text.log'])
      expect(stored[name].match(/show version\r?\nGateway OS 4.2, up 3 days/g), name).toHaveLength(cases.length);
    expect(stored.tx.match(/show version/g)).toHaveLength(cases.length);
    expect(stored.tx).toHaveLength(site.sent.length);
  });

  test('stores nothing that follows a keyword, in a line that is typed, corrected or recalled', async () => {
    const lines = [
      'enable secret %',
      'snmp-server community % ro',
      'AT+CPIN="%"',
      'set wpa-psk %',
      'wget ftp://me:%@h/',
    ];
    const cases = fc.sample(fc.record({ ...manner, how: way, line: fc.constantFrom(...lines) }), {
      seed: 12,
      numRuns: 60,
    });
    let now = cases[0];
    const site = await open(() => ({ ...now, prompt: '', echoes: true }));
    const finish = await logged(site);
    for (now of cases) {
      await enter(site, now.how, now.line.replace('%', now.value));
      await enter(site, 'paste', '\x1b[A');
    }
    await enter(site, 'keys', 'ping 192.0.2.1');
    const stored = await finish();
    expectNone(stored, cases);
    expect(stored['text.log']).toMatch(/enable secret \*+\n.*ping 192.0.2.1/s);
  });

  test('stores no key that was not echoed, whatever was asked', async () => {
    const cases = fc.sample(fc.record({ ...manner, how: way }), { seed: 12, numRuns: 12 });
    const site = await rig('axell', { profile: { device: 'terminal' }, peer: () => ({ attach: () => () => {} }) });
    const finish = await logged(site);
    for (const { how, value } of cases) {
      site.cable.far.write(bytesOf('\r\nSpeak, friend: '));
      await site.clock.advance(100);
      await enter(site, how, value);
    }
    expectNone(await finish(), cases);
  });
});

test('a decoded log keeps the name of an unknown command, and neither its values nor their repeats', async () => {
  const log = [
    'AT+CSQ',
    '+CSQ: 15,99',
    'OK',
    'AT+UXYZ=1,"Zq7xJx4z"',
    '+UXYZ: bad value Zq7xJ',
    '+UXYZ: try later',
    'OK',
  ];
  const later = ['AT+UXYZ?', '+UXYZ: 1,"5a7137"', 'OK', 'AT+UTEMP', '+UTEMP: 31', 'OK'];
  const { entries } = await decodeLog([...log, ...later, ''].join('\n'), { name: 'log' });
  expect(entries.slice(1)).toMatchObject([
    { command: 'AT+UXYZ=••••', lines: ['••••', '+UXYZ: try later'] },
    { command: 'AT+UXYZ?', lines: ['••••'] },
    { command: 'AT+UTEMP', lines: ['+UTEMP: 31'] },
  ]);
});
