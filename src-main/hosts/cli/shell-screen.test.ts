import { Terminal } from '@xterm/headless';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '#shared/bytes';
import { terminalSettingsOf } from '#shared/terminal';
import { shellScreen } from './shell-screen';

function shown(chunks: string[]): string {
  const screen = shellScreen(terminalSettingsOf({ target: 'COM3' }));
  return chunks.map((chunk) => screen(bytesOf(chunk), 0)).join('');
}

test('colours and cursor movement pass, and the clipboard, the title and questions do not', () => {
  const kept = '\x1b[1;31mred\x1b[0m\x1b[2J\x1b[5;10H\x1b[K\b\r\n';
  expect(shown([...`\x1b]52;c;aGk=\x07\x1b]0;title\x1b\\\x05\x1b[6n${kept}\x1b[3J\x1b[?1000h`])).toBe(kept);
});

test("no mixture of fragments makes the person's terminal answer, or reaches its clipboard", async () => {
  const fragments = [
    '\x1b',
    '\x1b[',
    '\x1b]',
    '\x1bP',
    '\xc2\x9b',
    '[',
    '6n',
    'c',
    '52;c;aGk=',
    '$qm',
    '\x07',
    '\x1b\\',
    '\0',
    '\n',
    'm',
  ];
  const outputs = fc.sample(fc.array(fc.constantFrom(...fragments), { maxLength: 12 }), { seed: 8, numRuns: 2000 });
  const effectsOf = async (text: string): Promise<string[]> => {
    const terminal = new Terminal({ allowProposedApi: true, logLevel: 'off' });
    const effects: string[] = [];
    terminal.onData((answer) => effects.push(answer));
    terminal.parser.registerOscHandler(52, (data) => effects.push(data) > 0);
    await new Promise<void>((done) => terminal.write(text, done));
    return effects;
  };
  expect(await effectsOf(outputs.flat().join(''))).not.toEqual([]);
  expect(await effectsOf(outputs.map(shown).join(''))).toEqual([]);
});
