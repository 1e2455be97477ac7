import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';
import { BIN, Running, startCraftport, startSimulator } from '../support/processes';
import { UNDER_WINE } from '../support/wine';

function saved(content: string | Buffer): string {
  const path = join(scratchFolder(), 'site.txt');
  writeFileSync(path, content);
  return path;
}

describe('run', () => {
  test('a script from Notepad runs to its end', async () => {
    const script = saved(
      Buffer.from('\ufeffAT+CGDCONT=1,“IP”,“north”\r\nAT+CGDCONT?\u00a0\r\n:expect north\r\n', 'utf16le'),
    );
    const result = await craftport(['run', 'sim:3gpp', script, '--json']);
    expect(result.jsonLines).toMatchObject([{ command: 'AT+CGDCONT=1,"IP","north"', ok: true }, { ok: true }]);
    expect([result.code, result.stderr]).toEqual([0, expect.stringContaining('2 commands ran')]);
  });

  test("the device's error stops it with 1, and a line that needs --yes with 2 before anything is sent", async () => {
    const failed = await craftport(['run', 'sim:axell', saved('GET RID\nFROB\nGET MDL\n')]);
    expect(failed.jsonLines).toMatchObject([{ ok: true }, { command: 'FROB', ok: false }]);
    expect([failed.code, failed.stderr]).toEqual([1, expect.stringContaining('stopped at line 2')]);
    const unconfirmed = await craftport(['run', 'sim:axell', saved('GET RID\nREBOOT\n')]);
    expect(unconfirmed).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/Line 2, REBOOT.*--yes/) });
  });

  test('a comment that would be sent is warned of, in the preview and in the run', async () => {
    const script = saved('SET TAG Malmo\u0308 # new name\n');
    for (const more of [['--preview', '--device', 'axell'], []]) {
      const { code, stderr } = await craftport(['run', 'sim:axell', script, ...more]);
      expect([code, stderr]).toEqual([
        0,
        expect.stringMatching(/Warning: Line 1, SET TAG Malmö # new name: .*comment/),
      ]);
    }
  });

  test('on a plain terminal, a secret comes from the environment and a kept value is printed', async () => {
    const server = createServer((socket) => {
      socket.on('error', () => {}).write('Code: ');
      socket.on('data', (keys) => socket.write(String(keys) === '4711\r' ? '\r\nUnit 1207\r\n' : '\r\nNo\r\n'));
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const target = `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const script = saved(`:secret door\n:await "Code:"\n:send \${door}\n:keep unit after "Unit"`);
    const env = { CRAFTPORT_HOME: scratchFolder(), CRAFTPORT_DOOR: '4711' };
    const running = startCraftport(['run', target, script, '--device', 'terminal'], env);
    expect([await running.ended, JSON.parse(running.stdout)]).toEqual([0, { kept: { unit: '1207' } }]);
    expect(running.stderr).not.toContain('4711');
  });

  test('a preview for a named family opens no port', async () => {
    const args = [
      'run',
      join(scratchFolder(), 'unplugged'),
      saved('GET RID\nSET LMT 500\n'),
      '--preview',
      '--device',
      'axell',
    ];
    const { code, stdout } = await craftport(args);
    expect(stdout).toMatch(/1 +GET RID +read .*\n2 +SET LMT 500 +mistake/);
    expect(code).toBe(2);
  });
});

describe('terminal', () => {
  test("pipes keys in and text out, keeps a device's tricks from the shell, and ends when the peer does", async (context) => {
    context.skip(UNDER_WINE, 'under Wine, Node cannot exit while it is reading a Unix pipe');
    let heard = '';
    const server = createServer((socket) =>
      socket.on('data', (keys) => {
        heard += keys.toString('latin1');
        socket.end(Buffer.from('\x1b]52;c;aGk=\x07\x1b[6n41\xf8C\r\n', 'latin1'));
      }),
    );
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const target = `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const running = startCraftport(['terminal', target, '--enter', 'crlf', '--encoding', 'cp437'], {
      CRAFTPORT_HOME: scratchFolder(),
    });
    onTestFinished(() => running.stop());
    running.child.stdin.write('é\n');
    expect(await running.ended).toBe(1);
    expect([heard, running.stdout]).toEqual(['\x82\r\n', '41°C\r\n']);
  });

  testWith('linux')('a paste waits for the prompt after each line, and Ctrl+C drops the rest', async () => {
    const heard: string[] = [];
    const server = createServer((socket) =>
      socket.setEncoding('latin1').on('data', (keys: string) => {
        heard.push(keys);
        socket.write(keys === 'three\r' ? 'three\r\nworking' : `${keys}\nrack# `);
      }),
    );
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const line = `"${process.execPath}" "${BIN}" terminal tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const shell = new Running('script', ['-qefc', line, '/dev/null'], { CRAFTPORT_HOME: scratchFolder() });
    onTestFinished(() => shell.stop());
    await shell.printed(/Connected to/);
    shell.child.stdin.write('one\rtwo\rthree\rfour\r');
    await shell.printed(/working/);
    const from = shell.stdout.length;
    shell.child.stdin.write('\x03');
    await shell.printed(/dropped[^#]*rack#/, 'stdout', from);
    shell.child.stdin.write('\x1dq');
    expect([await shell.ended, heard]).toEqual([0, ['one\r', 'two\r', 'three\r', '\x03']]);
  });

  // util-linux's `script` gives the command a terminal of its own.
  testWith('linux')(
    'in a real terminal it logs in, passes Ctrl+C on, logs no password, outlasts a pulled adapter, and leaves by its menu',
    async () => {
      const site = await simulate('axell', 'pty');
      const home = scratchFolder();
      const log = join(home, 'visit.log');
      const line = `"${process.execPath}" "${BIN}" terminal "${site.target}" --log "${log}"`;
      const shell = new Running('script', ['-qefc', line, '/dev/null'], { CRAFTPORT_HOME: home });
      onTestFinished(() => shell.stop());
      await shell.printed(/Connected to .* at 9600 8N1/);
      const steps = [
        ['\r', /login: /i],
        ['axell\r', /Password:/],
        ['axell\r', /AXELL WIRELESS>/],
        ['GET M\x03', /AXELL WIRELESS>/],
        ['GET RID\r', /01-01-0334/],
        ['\x1db', /no control lines/],
      ] as const;
      for (const [keys, answer] of steps) {
        const from = shell.stdout.length;
        shell.child.stdin.write(keys);
        await shell.printed(answer, 'stdout', from);
      }
      await site.process.stop();
      await shell.printed(/was unplugged/);
      const again = await startSimulator(['axell', '--pty', site.target]);
      onTestFinished(() => again.process.stop());
      await shell.printed(/Connected again/);
      shell.child.stdin.write('\x1dq');
      expect(await shell.ended).toBe(0);
      expect(readFileSync(log, 'utf8')).toMatch(/Password:\n.*GET RID\n01-01-0334/s);
    },
  );
});
