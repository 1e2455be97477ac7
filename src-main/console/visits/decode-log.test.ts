import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { Fault } from '#shared/problem';
import { decodeText } from '../../records/text-file';
import { rig } from '../../testing/rig';
import { decodeLog } from './decode-log';

const PUTTY = '=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2026.03.02 04:08:20 =~=~=~=~=~=~=~=~=~=~=~=';
const PROMPT = 'AXELL WIRELESS> ';

const decode = (text, device?) => decodeLog(text, { name: 'site.log', device });
const gist = (entries) =>
  entries
    .filter(({ type }) => type === 'exchange')
    .map(({ command, node, lines, data, error }) => ({ command, node, lines, data, error: error?.kind }));
const exchangesOf = async (...lines) => gist((await decode(lines.join('\r\n'))).entries);

test.each([
  [
    'axell',
    ['GET MDL', '@1 GET TAG', 'GET NOPE', 'SET DNA 2', 'GET TAG', 'SET DNA', 'INF DOO', 'GET NIN 1', 'LOGDUMP'],
  ],
  ['3gpp', ['AT+CGMI', 'AT+CSQ;+CREG?', 'AT+CMGF=1', 'AT+CMGL="ALL"', 'AT+NOPE', 'AT+CSCS="UCS2"', 'AT+COPS?']],
  ['sequans', ['AT+CESQ', 'AT+SQNAUTOCONNECT?', 'AT+CGDCONT?', 'AT+CMEE=1', 'AT+CMGR=99']],
  ['ublox', ['AT+CGMI', 'ATI', 'AT+CPIN?']],
  ['sony-ericsson', ['AT+CGMI', 'AT+CMGL=4', 'AT+CBC']],
  ['ericsson', ['AT+CGMI', 'AT+CSQ']],
  ['mesh', ['AT^DACS?', 'AT^DRPS?', 'AT^DSONIPNN=3', 'AT^DRPR=2']],
  ['cross', ['{SV}', '{SG}', '{SA}']],
  ['cross-bus', ['{01SG}', '{01SM}']],
])('what the screen showed of %s gives its family, and the exchanges that the engine made', async (name, commands) => {
  const site = await rig(name, { watch: false, nodes: 2, log: 5 });
  if (site.connection.unit.device.recognise.by === 'at') await site.send('ATE1');
  const before = site.exchanges.length;
  for (const command of commands) await site.type(`${command}\r`, 2000);
  const { device, entries } = await decode(site.screen);
  expect(device).toBe(site.connection.unit.device);
  expect(gist(entries)).toHaveLength(commands.length);
  expect(gist(entries)).toEqual(gist(site.exchanges.slice(before)));
});

describe.each([
  ['a repeater', [`${PROMPT}GET TAG`, 'Malmö Södra', `${PROMPT}@1 GET MDL`, 'SYSEVENT: Door', 'BSF424-S', PROMPT], 2],
  ['a modem', ['AT+CSQ', '+CSQ: 15,99', '', 'OK', '', 'RING', 'AT+COPS?', '+COPS: 0,0,"Télé"', '', 'OK', ''], 2],
  ['a converter', ['{SG}{SG155}>', '{CM1}>', '{SM}{SM1}>'], 3],
])('the log of %s', (_name, lines, count) => {
  const saving = fc.record({
    header: fc.constantFrom([], [PUTTY], ['[04:08:20.001] tio v2.5', '[04:08:20.002] Connected']),
    stamp: fc.constantFrom(
      '',
      '[2026-03-02 04:08:20.123] ',
      '[2026-03-02 04:08:20] ',
      '[2026-03-02T04:08:20.123] ',
      '[Mon Mar  2 04:08:20.123 2026] ',
      '[0 00:01:02.345] ',
      '[04:08:20.123] ',
      '[0.930] ',
    ),
    ending: fc.constantFrom('\r\n', '\n', '\r', '\r\r\n', '\n\r'),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    addBOM: fc.boolean(),
    /** Each leaves the screen as it found it. */
    marks: fc.array(
      fc.tuple(
        fc.nat(),
        fc.nat(),
        fc.constantFrom(
          ...['x\b \b', 'xy\b\b\x1b[K', 'x\x7f', 'x\x1b[D\x1b[P', '\x1b[1;32m', '\x1b[0m', '\x1b[?2004h'],
          ...['\x1b]0;AT+CFUN=0\x07', '\x1b(B', '\x07', '\0', '\x11'],
        ),
      ),
      { maxLength: 6 },
    ),
  });

  test('reads the same however it was saved', async () => {
    const clean = await decode(lines.join('\n'));
    expect(gist(clean.entries).filter(({ error }) => !error)).toHaveLength(count);
    await fc.assert(
      fc.asyncProperty(saving, async ({ header, stamp, ending, encoding, addBOM, marks }) => {
        const rows = lines.map((line) => [...line, '']);
        for (const [row, column, mark] of marks) {
          const cells = rows[row % rows.length];
          cells[column % cells.length] += mark;
        }
        const text = [...header, ...rows.map((cells) => stamp + cells.join(''))].join(ending);
        const bytes = iconv.encode(text, encoding, { addBOM });
        const { device, entries } = await decode(decodeText(bytes, 'site.log', { verbatim: true }));
        expect(device).toBe(clean.device);
        expect(gist(entries)).toEqual(gist(clean.entries));
      }),
      { seed: 8, numRuns: 150 },
    );
  });

  test('cut short anywhere, gives no value that the whole of it does not', async () => {
    const whole = lines.join('\r\n');
    const values = gist((await decode(whole)).entries).map(({ data }) => data);
    for (let end = 0; end < whole.length; end++) {
      const { entries = [] } = await decode(whole.slice(0, end)).catch(() => ({}));
      for (const { data } of gist(entries)) if (data) expect(values).toContainEqual(data);
    }
  });
});

test('any text gives exchanges or a clear refusal', async () => {
  const words = [
    PROMPT,
    PUTTY,
    'GET NIN 1',
    'AT+CMGL',
    '+CMT: "1",,',
    '+CSQ:',
    'OK',
    'CONNECT',
    'SYSEVENT:',
    '{SG',
    '}',
  ];
  const piece = fc.oneof(
    fc.constantFrom(...words, '\r', '\r\n', '\r\n', '\b', '\x1b[', '\x1b[999999999C', '['),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 40, size: 'max' }), async (pieces) => {
      const { entries = [] } = await decode(pieces.join('')).catch((error) => {
        if (error instanceof Fault && error.problem.kind === 'bad-input') return {};
        throw error;
      });
      for (const { command, lines } of gist(entries)) expect([command, ...lines].join()).not.toMatch(/[\x1b\b\r]/);
    }),
    { seed: 8, numRuns: 400 },
  );
});

describe('a repeater', () => {
  test.each([
    ['began after the prompt', ['GET TAG', 'North', PROMPT]],
    ['went through mail', ['AXELL\u00a0WIRELESS>\u00a0GET\u00a0TAG', 'North', PROMPT]],
    ['has local echo', [`${PROMPT}GGEETT  TTAAGG`, 'North', PROMPT]],
    ['has a line recalled and drawn again', [`${PROMPT}GET MODEL\r${PROMPT}GET TAG\x1b[K`, 'North', PROMPT]],
    ['has a letter put in afterwards', [`${PROMPT}GET TG\bAG\b`, 'North', PROMPT]],
    ['has an event inside the command', [`${PROMPT}GET TSYSEVENT: Door`, 'AG', 'North', PROMPT]],
    ['has an event at the prompt', [PROMPT, 'SYSEVENT: Door', 'GET TAG', 'North', PROMPT]],
    ['has a line given up', [`${PROMPT}ACT RSR^C`, `${PROMPT}GET TAG`, 'North', `${PROMPT}ACT RSR`]],
    ['was appended to', [`${PROMPT}${PUTTY}`, `${PROMPT}GET TAG`, 'North', PROMPT]],
  ])('whose log %s', async (_how, lines) => {
    expect(await exchangesOf(...lines)).toEqual([{ command: 'GET TAG', lines: ['North'], data: { tag: 'North' } }]);
  });

  test('keeps a nested login’s values under its node', async () => {
    const site = await rig('axell', { watch: false, nodes: 2 });
    for (const line of ['ACCESS NODE 1', 'axell', 'axell', 'GET TAG', 'EXIT', '---', '', 'GET TAG'])
      await site.type(`${line}\r`, 3000);
    const tags = (await exchangesOf(site.screen)).filter(({ command }) => command === 'GET TAG');
    expect(tags.map(({ node, data }) => [node, data.tag])).toEqual([
      ['1', 'Exit 7'],
      [undefined, 'Tunnel North'],
    ]);
  });

  test('does not take an example in its help for a reading', async () => {
    const lines = [`${PROMPT}INF TAG`, 'Example:', `${PROMPT}GET TAG`, 'Elsewhere', PROMPT];
    expect((await exchangesOf(...lines)).map(({ command }) => command)).toEqual(['INF TAG']);
  });
});

describe('a modem', () => {
  test.each([
    ['has a bare backspace', ['AT+CSQQ\b', '+CSQ: 15,99', 'OK']],
    ['has local echo', ['AT+CSQ', 'AT+CSQ', '+CSQ: 15,99', 'OK']],
    ['has echo off', ['', '+CSQ: 15,99', '', 'OK']],
    ['has numeric results', ['AT+CSQ\r+CSQ: 15,99', '0\r']],
    ['has other words that start with AT', ['Attached', 'AT&T', 'AT+CSQ', '+CSQ: 15,99', 'OK']],
  ])('whose log %s', async (_how, lines) => {
    expect(await exchangesOf(...lines)).toMatchObject([
      { command: 'AT+CSQ', data: { rssiDbm: -83 }, error: undefined },
    ]);
  });

  test('has messages that read like results and commands', async () => {
    const heading = (index) => `+CMGL: ${index},"REC READ","+447700900123",,"26/03/02,04:08:20+00"`;
    const lines = [heading(1), 'OK', heading(2), 'AT+CFUN=0'];
    expect(await exchangesOf('AT+CMGL="ALL"', ...lines, '', 'OK')).toMatchObject([{ lines, error: undefined }]);
  });

  test('has a call whose data is passed over, and a command that never ended', async () => {
    const lines = ['ATD123', 'CONNECT 9600', 'AT+CSQ', '+CSQ: 1,1', 'NO CARRIER', 'AT+COPS=?', 'AT', 'OK'];
    expect((await exchangesOf(...lines)).map(({ command, error }) => [command, error])).toEqual([
      ['ATD123', undefined],
      ['AT+COPS=?', 'unfinished'],
      ['AT', undefined],
    ]);
  });

  test('is not given a maker by a command that it refused', async () => {
    expect((await decode('AT+SQNAUTOCONNECT?\nERROR\nAT+CSQ\n+CSQ: 15,99\nOK\n')).device.name).toBe('3gpp');
  });
});

test.each([
  ['login: tech', 'Password: hunter2', `${PROMPT}SYSADMIN`, 'Password: hunter2', PROMPT],
  [`${PROMPT}@1 SET SNMP ROCOMMUNITY hunter2`, `${PROMPT}GET SNMP ROCOMMUNITY`, 'hunter2', PROMPT],
  ['AT+CPIN="hunter2"', 'OK'],
])('secrets are masked: %s', async (...lines) => {
  const { entries } = await decode(lines.join('\n'));
  expect(JSON.stringify(entries)).toContain('••••');
  expect(JSON.stringify(entries)).not.toContain('hunter2');
});

test('an exchange has the time of its reply, where the log has dates', async () => {
  const lines = [`${PROMPT}GET TAG`, 'North', `${PROMPT}GET MDL`, 'OMU-M'];
  const stamped = (stamp) => decode(lines.map((line, at) => `[${stamp(at)}] ${line}\n`).join(''));
  const { timed, entries } = await stamped((at) => `Mon Mar 02 04:08:0${at}.500 2026`);
  expect(timed).toBe(true);
  expect(entries.map(({ at }) => at)).toEqual([1, 3].map((second) => +new Date(2026, 2, 2, 4, 8, second, 500)));
  expect((await stamped((at) => `04:08:0${at}.500`)).timed).toBe(false);
});

test('what is no log, or not that device’s, or too long, is refused', async () => {
  await expect(decode('login: root\nPassword:\n# ls\nattic\n')).rejects.toThrow('not a terminal log of any device');
  await expect(decode('AT\nOK\n', 'axell')).rejects.toThrow('nothing that reads as "Axell repeater"');
  await expect(decode('\n'.repeat(1_000_001))).rejects.toThrow('a million lines');
});
