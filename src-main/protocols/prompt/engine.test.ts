import { spawn } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { systemClock } from '../../links/system-clock';
import { ManualClock } from '../../testing/manual-clock';
import { answerOnce } from '../answer-once';
import { PromptEngine } from './engine';
import type { Platform } from './platform';

function bench(platform, clock, write) {
  const seen = { screen: '', typed: [], reports: [], waiting: [] };
  const engine = new PromptEngine(
    {
      clock,
      write: (bytes) => write(textOf(bytes)),
      show: (bytes) => (seen.screen += textOf(bytes)),
      typed: (reply) => seen.typed.push(reply),
      unsolicited: (line) => seen.reports.push(line),
      changed: () => engine.lineState.kind === 'idle' && seen.waiting.splice(0).map((resolve) => resolve()),
      restarted() {},
    },
    platform,
  );
  const idle = () => new Promise((resolve) => seen.waiting.push(resolve));
  return { engine, seen, idle };
}

const SWITCH: Platform = {
  modes: [
    { name: 'user', prompt: String.raw`\w+>` },
    { name: 'enabled', prompt: String.raw`\w+#`, enter: { from: 'user', command: 'enable' }, leave: 'disable' },
    {
      name: 'config',
      prompt: String.raw`\w+\(config\)#`,
      enter: { from: 'enabled', command: 'configure terminal' },
      leave: 'end',
      pauses: 'you are configuring it',
    },
  ],
  pager: { prompt: '--More--$', key: ' ' },
  errors: ['^% '],
  unasked: String.raw`%[A-Z]+-\d-[A-Z]+:`,
  probes: [{ line: 'show clock', answer: String.raw`^\d\d:\d\d` }],
  reads: '^show ',
};
const LOG = '%LINK-3-UPDOWN: Interface Gi0/1 is down';
const OUTPUT = {
  'show clock': '09:00:00 UTC\r\n',
  'show ports': 'Gi0/1 up\r\n\fGi0/2 down\r\n\fGi0/3 up\r\n',
  'show history': 'sw1>show clock\r\nsw1#\r\nthe end\r\n',
  'show log': `one\r\n${LOG}\r\ntwo\r\n`,
  'show quote': 'one\r\n--More--\r\ntwo\r\n--More--\r\n',
  [`banner ${LOG}`]: '',
  'show vlan': '1 default\r\n',
  'hostname sw1': '',
  '': '',
};
const MOVES = { disable: '>', 'configure terminal': '(config)#', end: '#' };

/** A console with a pager at each form feed, whose output comes `chunk` bytes at a time. */
async function onSwitch(chunk, platform = SWITCH) {
  const clock = new ManualClock();
  const device = { ran: [], mode: '>', line: '', pages: [], secret: false, lateMs: 0, afterPrompt: '', afterPager: '' };
  const say = (text) => {
    for (let at = 0; at < text.length; at += chunk)
      clock.after(1, () => made.engine.receive(bytesOf(text.slice(at, at + chunk))));
  };
  const page = () =>
    say(
      device.pages.shift() +
        (device.pages.length ? ` --More-- ${device.afterPager}` : `sw1${device.mode}${device.afterPrompt}`),
    );
  const enter = (line) => {
    const { secret } = device;
    device.secret = line === 'enable';
    if (!secret) device.ran.push(line);
    if (device.secret) return say('Password: ');
    device.mode = secret ? (line === 'right' ? '#' : '>') : (MOVES[line] ?? device.mode);
    device.pages = (secret || MOVES[line] ? '' : (OUTPUT[line] ?? '% Invalid input\r\n')).split('\f');
    clock.after(device.lateMs, page);
    device.lateMs = 0;
  };
  const made = bench(platform, clock, (keys) => {
    for (const key of keys) {
      if (key === ' ' && device.pages.length > 0) {
        say(`${'\b'.repeat(10)}${' '.repeat(10)}${'\b'.repeat(10)}`);
        page();
      } else if (key === '\r') {
        say('\r\n');
        enter(device.line);
        device.line = '';
      } else if (key >= ' ') {
        device.line += key;
        if (!device.secret) say(key);
      }
    }
  });
  made.engine.start(true);
  await clock.run(made.idle());
  made.seen.screen = '';
  const type = (keys) => {
    made.engine.type(bytesOf(keys));
    return clock.advance(1000);
  };
  return { ...made, clock, device, type, ask: (line, more) => clock.run(made.engine.request({ line, ...more })) };
}

describe.each([1, 1000])('a switch, %i bytes at a time', (chunk) => {
  test('a paged reply is read whole, and stays off the terminal', async () => {
    const { ask, seen } = await onSwitch(chunk);
    expect(await ask('show ports')).toMatchObject({ error: null, lines: ['Gi0/1 up', 'Gi0/2 down', 'Gi0/3 up'] });
    expect(await ask('show nothing')).toMatchObject({ error: { kind: 'ERROR', message: '% Invalid input' } });
    expect(seen.screen).toBe('');
  });

  test('a pager that a log line has pushed up still gets its key', async () => {
    const { ask, device } = await onSwitch(chunk);
    device.afterPager = `\r\n${LOG}\r\n`;
    expect(await ask('show ports')).toMatchObject({ error: null, lines: ['Gi0/1 up', 'Gi0/2 down', 'Gi0/3 up'] });
  });

  test('an echo that reads like a log line is an echo', async () => {
    const { ask } = await onSwitch(chunk);
    expect(await ask(`banner ${LOG}`)).toMatchObject({ error: null, lines: [], unsolicited: [] });
  });

  test('the person turns their own pages', async () => {
    const { type, engine, seen } = await onSwitch(chunk);
    await type('show ports\r');
    await type(' ');
    expect(engine.lineState.kind).toBe('running');
    await type(' ');
    expect([engine.lineState.kind, seen.typed[0].lines]).toEqual(['idle', ['Gi0/1 up', 'Gi0/2 down', 'Gi0/3 up']]);
  });

  test('a prompt inside output is output, and a log line is not', async () => {
    const { ask, seen, device } = await onSwitch(chunk);
    expect((await ask('show history')).lines).toEqual(['sw1>show clock', 'sw1#', 'the end']);
    expect(await ask('show log')).toMatchObject({ lines: ['one', 'two'], unsolicited: [LOG] });
    expect(seen.screen).toContain(LOG);
    device.afterPrompt = `\r\n${LOG}\r\n`;
    expect(await ask('show vlan')).toMatchObject({ error: null, lines: ['1 default'] });
  });

  test('a command goes in its mode, and the person is put back in theirs', async () => {
    const { ask, device } = await onSwitch(chunk);
    expect((await ask('hostname sw1', { mode: 'config', converse: answerOnce('wrong') })).error?.kind).toBe(
      'password-refused',
    );
    expect((await ask('hostname sw1', { mode: 'config', converse: answerOnce('right') })).error).toBeNull();
    expect(device.ran).toEqual(['', 'enable', 'enable', 'configure terminal', 'hostname sw1', 'end', 'disable']);
  });

  test('panels wait while the person configures', async () => {
    const { type, engine } = await onSwitch(chunk);
    await type('configure terminal\r');
    expect(engine.lineState).toEqual({ kind: 'away', reason: 'you are configuring it' });
  });

  test("a late reply is not the next command's", async () => {
    const { ask, device, clock, idle } = await onSwitch(chunk);
    device.lateMs = 1500;
    expect((await ask('show ports', { timeoutMs: 1000 })).error?.kind).toBe('timeout');
    await clock.run(idle());
    expect((await ask('show vlan')).lines).toEqual(['1 default']);
    expect(device.ran).toEqual(['', 'show ports', 'show clock', 'show vlan']);
  });
});

test("a pager's prompt that more output follows is output", async () => {
  const { ask } = await onSwitch(1000);
  expect((await ask('show quote')).lines).toEqual(['one', '--More--', 'two', '--More--']);
});

test('where an empty line repeats the last command, none is sent', async () => {
  const { device } = await onSwitch(1000, { ...SWITCH, emptyLineRepeats: true });
  expect(device.ran).toEqual(['show clock']);
});

test.runIf(process.platform === 'linux')(
  'a real bash on a pty: colours, bracketed paste and an echo that wraps',
  async () => {
    const PS1 = String.raw`\[\e[1;32m\]tech@gw\[\e[0m\]:\[\e[34m\]~\[\e[0m\]$ `;
    const command = `stty cols 40 rows 24; PS1='${PS1}' exec bash --norc --noprofile -i`;
    const env = { PATH: process.env.PATH, TERM: 'xterm', SHELL: '/bin/sh', HISTFILE: '/dev/null' };
    const shell = spawn('script', ['-qfc', command, '/dev/null'], { env });
    onTestFinished(() => void shell.kill('SIGKILL'));
    const linux: Platform = {
      modes: [{ name: 'shell', prompt: String.raw`\w+@\w+:\S*\$ ` }],
      errors: ['command not found$'],
      probes: [{ line: 'echo $((6*7))', answer: '^42$' }],
    };
    const { engine, seen, idle } = bench(linux, systemClock, (keys) => shell.stdin.write(bytesOf(keys)));
    onTestFinished(() => engine.stop({ kind: 'disconnected', message: '' }));
    const first = await new Promise((resolve) => shell.stdout.once('data', resolve));
    engine.start();
    const ready = idle();
    engine.receive(first);
    shell.stdout.on('data', (bytes) => engine.receive(bytes));
    await ready;
    expect(seen.screen).toContain('\x1b[1;32m');

    const ask = (line) => engine.request({ line });
    const words = 'one two three four five six seven eight nine ten eleven twelve thirteen fourteen';
    expect(await ask(`echo ${words}`)).toMatchObject({ error: null, lines: [words] });
    expect((await ask(String.raw`printf '\e[31mred\e[0m\ntech@gw:~$ ls\n'`)).lines).toEqual(['red', 'tech@gw:~$ ls']);
    expect((await ask('no-such-thing')).error?.kind).toBe('ERROR');
    expect(seen.screen).not.toContain('thirteen');
  },
);

describe.each(['late', 'early', 'no'])('on a console with %s echo, a reply that must be whole', (echo) => {
  /** It prints each piece a second after the last, and reads no line meanwhile. */
  async function asked(pieces, platform = SWITCH) {
    const clock = new ManualClock();
    let freeAt = 0;
    const say = (text, pauseMs = 1) => {
      freeAt = Math.max(freeAt, clock.now()) + pauseMs;
      clock.after(freeAt - clock.now(), () => engine.receive(bytesOf(text)));
    };
    const { engine } = bench(platform, clock, (keys) => {
      const line = keys.replace(/[^ -~]/g, '').trim();
      if (echo === 'early') clock.after(0, () => engine.receive(bytesOf(`${line}\r\n`)));
      else say(echo === 'late' ? `${line}\r\n` : '\r\n');
      const [first, ...rest] = line === 'show rows' ? pieces : [`${OUTPUT[line]}sw1>`];
      say(first);
      for (const piece of rest) say(piece, 1000);
    });
    engine.start();
    await clock.advance(2000);
    await clock.run(engine.request({ line: 'show vlan' }));
    const reply = await clock.run(engine.request({ line: 'show rows', whole: true }));
    await clock.until(() => engine.lineState.kind === 'idle');
    expect((await clock.run(engine.request({ line: 'show vlan' }))).lines).toEqual(['1 default']);
    return reply;
  }
  const CUT = ['one\r\nsw1>', ' is quoted\r\ntwo\r\nsw1>'];

  test('is given as it came', async () => {
    expect(await asked(['one\r\n', 'two\r\nsw1>'])).toMatchObject({ lines: ['one', 'two'], error: null });
  });

  test('is doubtful where it paused at a quoted prompt', async () => {
    expect((await asked(CUT)).error).toMatchObject({ kind: 'doubtful' });
  });

  test('outlasts that pause where the device is known to make one', async () => {
    const patient = { ...SWITCH, promptSettleMs: 1500 };
    if (echo !== 'no') expect(await asked(CUT, patient)).toMatchObject({ lines: { length: 3 }, error: null });
    else expect((await asked(CUT, patient)).error).not.toBeNull();
  });
});

test('the answer to the probe that draws a prompt is no boot, though a boot begins with the same line', async () => {
  const clock = new ManualClock();
  const probes = [{ line: 'version', answer: '^U-Boot \\d' }];
  const { engine } = bench(
    { modes: [{ name: 'shell', prompt: '=> ' }], probes, emptyLineRepeats: true },
    clock,
    () => {},
  );
  const after = (text) => {
    engine.receive(bytesOf(text));
    return engine.lineState.problem?.kind ?? engine.lineState.kind;
  };
  engine.start(true);
  await clock.advance(300);
  const BANNER = 'U-Boot 2023.01 (Jun 22 2026)\r\n';
  expect([after(`version\r\n${BANNER}`), after('=> '), after(`\r\n${BANNER}`)]).toEqual([
    'unknown',
    'idle',
    'restarting',
  ]);
});
