import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '#shared/random';
import { BareTerminal } from '../../../testing/bare-terminal';
import { AtPort, abortable, cme, connect, counted, mischiefControls, prompt } from '.';

function bench() {
  return new BareTerminal({
    create({ clock }) {
      const port = new AtPort(clock);
      port.setting('+MODE', '(0-2,9),("IP","Non-IP")', '0,"IP"');
      port.setting('^KEPT', '(-40-40)', '0', { saved: true });
      port.define({
        '+CSQ': { run: '20,99' },
        '+FAIL': {
          run: (): never => {
            throw cme(10);
          },
        },
        '+SCAN': { run: () => abortable(30_000, () => 'found') },
        '+TEXT': { run: () => prompt((text) => JSON.stringify(text)) },
        '+BIN': { set: (args) => counted(args.number(0), (data) => JSON.stringify(data)) },
        D: { run: () => connect({ receive: (data) => port.write(data.toUpperCase()) }) },
      });
      port.booted.on(() => port.report('+SYSSTART'));
      const controls = mischiefControls(port, seededRandom(1), 'RING');
      return { attach: (link) => port.attach(link), controls, stop: () => port.stop() };
    },
  });
}

test.each([
  ['AT+CSQ\r', 'AT+CSQ\r\r\n+CSQ: 20,99\r\n\r\nOK\r\n'],
  ['\0xat+csx\bq\r\n', '\0xat+csx\bq\r\r\n+CSQ: 20,99\r\n\r\nOK\r\n'],
  ['ATE0V0\rAT+CSQ\rAT+NONE\r', 'ATE0V0\r0\r+CSQ: 20,99\r\n0\r4\r'],
  ['ATE0Q1\rATS3?\r', 'ATE0Q1\r\r\n013\r\n'],
  ['hello\r', 'hello\r'],
])('%j is answered with %j', async (keys, screen) => {
  expect(await bench().type(keys)).toBe(screen);
});

test.each([
  ['AT+MODE=?', ['+MODE: (0-2,9),("IP","Non-IP")', 'OK']],
  ['AT +MODE = 9; +MODE=,"non-ip";+MODE?', ['+MODE: 9,"Non-IP"', 'OK']],
  ['AT+CSQ;+FAIL;+CSQ', ['+CSQ: 20,99', 'ERROR']],
  ['AT+CMEE=1;+MODE=3', ['+CME ERROR: 50']],
  ['AT+CMEE=2;+FAIL', ['+CME ERROR: SIM not inserted']],
  ['AT+MODE="open', ['ERROR']],
])('%s gives %j', async (line, lines) => {
  expect(await bench().ask(line)).toEqual(lines);
});

test('a prompt takes lines up to Ctrl-Z, and a counted payload takes any byte', async () => {
  const modem = bench();
  await modem.ask('ATE0');
  expect(await modem.type('AT+TEXT\ra\rb\x1a')).toBe('\r\n> \r\n> \r\n"a\\nb"\r\n\r\nOK\r\n');
  expect(await modem.type('AT+TEXT\ra\x1b')).toBe('\r\n> \r\nOK\r\n');
  expect(await modem.type('AT+BIN=2\r\r\x1a')).toBe('\r\n> \r\n"\\r\\u001a"\r\n\r\nOK\r\n');
});

test('+++ leaves data mode only between two silences', async () => {
  const modem = bench();
  expect(await modem.ask('ATD*99#')).toEqual(['CONNECT']);
  expect(await modem.type('a+++', 1000)).toBe('A+++');
  expect(await modem.type('+++', 999)).toBe('');
  expect(await modem.wait(1)).toEqual(['OK']);
});

test('a key aborts a scan, and reports wait for its end', async () => {
  const modem = bench();
  await modem.ask('AT+SCAN');
  modem.control('report');
  expect(await modem.wait(1000)).toEqual([]);
  expect(await modem.type('x', 60_000)).toBe('\r\nOK\r\n\r\nRING\r\n');
});

test('it misbehaves once when told to', async () => {
  const modem = bench();
  modem.control('late-reply');
  modem.control('interrupt-reply');
  expect(await modem.ask('AT+CSQ', 9999)).toEqual([]);
  expect(await modem.wait(1)).toEqual(['+CSQ: 20,99', 'RING', 'OK']);
  expect(await modem.ask('AT')).toEqual(['OK']);
});

test('a restart keeps only saved settings', async () => {
  const modem = bench();
  await modem.ask('AT+MODE=1;^KEPT=-7');
  modem.control('restart');
  expect(await modem.ask('AT', 2000)).toEqual(['+SYSSTART']);
  expect(await modem.ask('AT+MODE?;^KEPT?')).toEqual(['+MODE: 0,"IP"', '^KEPT: -7', 'OK']);
});

test('any extended command line gets a final result', async () => {
  const answered = fc.asyncProperty(fc.string(), async (rest) => {
    expect((await bench().ask(`AT+MODE=${rest.replaceAll(';', '')}`)).at(-1)).toMatch(/^(OK|ERROR)$/);
  });
  await fc.assert(answered, { seed: 1 });
});
