// A hostile or broken device against the parser of xterm, behind what the window puts before it.
import { Terminal } from '@xterm/headless';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '#shared/bytes';
import { DeviceText } from '#shared/device-text';
import { Emitter } from '#shared/emitter';
import { seededRandom } from '#shared/random';
import { terminalSettingsOf } from '#shared/terminal';
import { guardParser, onPersonsKeys } from './guard';

const settings = terminalSettingsOf({ target: 'COM3' });

function screen() {
  const terminal = new Terminal({ allowProposedApi: true, logLevel: 'off', scrollback: 5000 });
  const text = new DeviceText();
  const keys = new Emitter<{ key: string }>();
  const seen = { typed: '', answered: '', clipboard: '' };
  // Where a clipboard add-on would listen.
  terminal.parser.registerOscHandler(52, (data) => {
    seen.clipboard += data;
    return true;
  });
  terminal.onData((data) => {
    seen.answered += data;
  });
  guardParser(terminal);
  onPersonsKeys({ onKey: (listener) => keys.on(listener), onData: terminal.onData }, (data) => {
    seen.typed += data;
  });
  const lines = (): string[] => {
    const { active } = terminal.buffer;
    const rows = Array.from({ length: active.length }, (_, row) => active.getLine(row));
    return rows
      .map((row) => `${row.isWrapped ? '' : '\n'}${row.translateToString(true)}`)
      .join('')
      .trim()
      .split('\n');
  };
  return {
    terminal,
    seen,
    lines,
    receive: (...chunks: string[]) =>
      new Promise<void>((drawn) =>
        terminal.write(chunks.map((chunk) => text.take(bytesOf(chunk), 0, settings)).join(''), drawn),
      ),
    press(key: string) {
      keys.emit({ key });
      terminal.input(key);
    },
  };
}

test.each(['\x1b[c', '\x1b[>c', '\x1b[5n', '\x1b[6n', '\x1b[?6n', '\x1b[?25$p', '\x1bP$qm\x1b\\'])(
  'the answer to %j is not typed, and the arrow keys still are',
  async (question) => {
    const { receive, press, seen } = screen();
    press('\x1b[A');
    await receive(question);
    press('a');
    expect(seen.answered.length).toBeGreaterThan('\x1b[Aa'.length);
    expect(seen.typed).toBe('\x1b[Aa');
  },
);

test('a device reaches neither the clipboard, the mouse nor the scrollback', async () => {
  const { receive, seen, terminal, lines } = screen();
  await receive(`kept${'\r\n'.repeat(40)}`, '\x1b]52;c;aGk=\x07\x1b[?1000h\x1b[?25;1004h\x1b[?2026h\x1b[3J\x1b', 'c');
  expect(seen.clipboard).toBe('');
  expect(terminal.modes).toMatchObject({
    mouseTrackingMode: 'none',
    sendFocusMode: false,
    synchronizedOutputMode: false,
  });
  expect(lines()[0]).toBe('kept');
});

test('huge repeat counts and an unclosed string hold up nothing', async () => {
  const { receive, lines } = screen();
  await receive('x', ...[...'bILMSTZ'].map((final) => `\x1b[2000000000${final}`), '\x1b]0;never closed', '\r\nafter');
  expect(lines()).toEqual(['x', 'after']);
});

test('an endless line is broken, even within one chunk, and none of it is lost', async () => {
  const { receive, lines } = screen();
  await receive(`start\r\n${'x'.repeat(200_000)}`);
  expect(Math.max(...lines().map(({ length }) => length))).toBeLessThan(25_000);
  expect(lines().join('')).toBe(`start${'x'.repeat(200_000)}`);
});

test('after binary noise nothing has been typed, and the next line can be read', async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const random = seededRandom(seed);
    const byte = (): string => (random() < 0.1 ? '\x1b' : String.fromCharCode(random() * 256));
    const { receive, seen, lines } = screen();
    await receive(
      ...Array.from({ length: 20 }, () => Array.from({ length: 500 }, byte).join('')),
      '\r\n',
      '\r\n0123456789',
    );
    expect(seen.typed).toBe('');
    expect(lines().join('\n')).toContain('0123456789');
  });
  await fc.assert(property, { seed: 8, numRuns: 20 });
});
