import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deviceFilesApi } from '#shared/api/device-files';
import { teachApi } from '#shared/api/teach';
import { textOf } from '#shared/bytes';
import { type Mark, markOf, type Taught, wordsIn } from '#shared/model/lesson';
import { rig, scratchFolder, scripted } from '../../../testing/rig';
import { DeviceLibrary } from '../library';
import { writeDeviceFile } from './lesson-file';
import { readSession } from './session-text';
import { patternFor } from './value-pattern';

/** Clicks the first word with this text. */
function click(lines: readonly string[], text: string, more: Partial<Mark> = {}): Mark {
  const [mark] = lines.flatMap((line, at) =>
    wordsIn(line).flatMap((word) => (word.text === text ? markOf(lines, at, word) : [])),
  );
  return { ...mark, name: mark.name || 'Value', ...more };
}

function fileOf(prompt: string, ...commands: Taught[]): string {
  return writeDeviceFile({ label: 'Acme R48', prompt, habits: { pages: false, errors: [] }, commands }, null, 400).text;
}

describe('a session', () => {
  test.each([
    ['PSU> status\r\nLoad 40 %\r\nPSU> ', 'PSU> '],
    ['\x1b[32msw#\x1b[0mstatsu\b\bus\r\nLoad 40 %\r\nsw#sta', 'sw#'],
    ['Cmd: status\rLoad 40 %\rCmd: ', 'Cmd: '],
    ['[1] psu$ status\r\n --More-- \r          \rLoad 40 %\r\n[2] psu$ ', '[2] psu$ '],
  ])('%j has the prompt %j', (text, prompt) => {
    expect(readSession(text)).toMatchObject({ prompt, commands: [{ command: 'status', lines: ['Load 40 %'] }] });
  });

  test('gives its login and its refusals, but no secret and no reply that has not ended', () => {
    const typed = ['login: admin', 'Password: hunter2', '> set psk s3cr3t', 'OK', '> hunter2', 'ERR no such command'];
    const seen = readSession(
      [...typed, '> cfg', 'radio s3cr3t', 'admin hunter2', 'PIN=1234', '> log', 'one'].join('\r\n'),
    );
    expect(seen).toEqual({
      prompt: '> ',
      habits: { login: 'login: ', pages: false, errors: ['ERR'] },
      commands: [{ command: 'cfg', lines: ['radio ****', 'admin ****', 'PIN=****'] }],
    });
  });
});

describe('a marked value', () => {
  test.each([
    ['Output 53.4 V', '53.4', 'Output  -9 V', '-9'],
    ['Output 53.4 V', '53.4', 'Output 534 mV', undefined],
    ['Output 53.4', '53.4', 'Output 53,4', undefined],
    ['Output 53.4', '53.4', 'Output 1.2k', undefined],
    ['Temp:21 OK', '21', 'Temp: 75 HIGH', '75'],
    ['Temp 21°C', '21', 'Temp 8\xc2\xb0C', '8'],
    ['Up: 120 s, load 40 %', '40', 'Up: 9999 s, load 7 %', '7'],
    ['Module 1: 12.0 A', '12.0', 'Module 2: 11.8 A', undefined],
    ['Fan 1 1200', '1200', 'Fan 2 900', undefined],
    ['Mains OK', 'OK', 'Mains NOT OK', 'NOT OK'],
    ['Mode FLOAT, load 4', 'FLOAT', 'Mode ON BATTERY, load 9', 'ON BATTERY'],
  ])('%j, at %j, reads %j as %j', (line, word, later, value) => {
    const mark = click([line], word);
    expect(new RegExp(patternFor([line], mark, 'it', [mark]) ?? '').exec(later)?.groups?.it).toBe(value);
  });

  test('in any reply, gives a file that passes its check, or is refused in words', () => {
    const library = new DeviceLibrary(scratchFolder());
    const piece = fc.constantFrom(...'Out|53.4|-7|V| | |  |:|(|)|[|\\|.|,|°C|4JF3|"|#|%|\t|1'.split('|'));
    const lines = fc.array(
      fc.array(piece, { maxLength: 9 }).map((pieces) => `L ${pieces.join('')}`.trim()),
      { minLength: 1, maxLength: 3 },
    );
    const property = fc.property(lines, fc.nat(), (reply, pick) => {
      const words = wordsIn(reply[0]);
      const marks = [{ ...markOf(reply, 0, words[pick % words.length]), name: 'Ünit 1' }];
      let text: string;
      try {
        text = fileOf('PSU-1> ', { command: 'status', lines: reply, marks, onlyReads: true });
      } catch (error) {
        expect([reply.length > 1, String(error)]).toEqual([true, expect.stringContaining('Nothing tells')]);
        return;
      }
      expect(library.check('acme.yaml', text)).toMatchObject({ mistakes: [], untested: [] });
    });
    fc.assert(property, { seed: 15, numRuns: 80 });
  });
});

describe('the file', () => {
  const lines = ['Load 40 %', 'Community  Traps', 'north77    3', 'Door x9x9 opened 12 times'];
  const status = { command: 'status', lines, marks: [click(lines, '12'), click(lines, 'x9x9', { kind: 'secret' })] };

  test('holds neither a word that was marked as secret nor a line below a secret’s heading', () => {
    const text = fileOf('PSU> ', { ...status, onlyReads: true });
    expect(text).toContain('Door **** opened 12 times');
    expect(text).not.toMatch(/x9x9|north77/);
  });

  test('needs a command that only reads, and lets detection ask it only at a prompt with a name', () => {
    expect(() => fileOf('PSU> ', { ...status, onlyReads: false })).toThrow('only reads');
    expect(fileOf('PSU> ', { ...status, onlyReads: true })).toContain('recognise');
    expect(fileOf('# ', { ...status, onlyReads: true })).not.toContain('recognise');
  });

  test('turns its tab into panels, polls only what was vouched for, and is detected the next time', async () => {
    const replies: Record<string, string> = {
      '': '',
      status: 'Output 53.4 V\r\nCommunity: north77\r\n',
      test: 'Battery 48.1 V\r\n',
    };
    const peer = scripted((line) => `${line}\r\n${replies[line.trim()] ?? 'ERR\r\n'}PSU> `);
    const home = scratchFolder();
    const psu = await rig('linux', { peer, home, profile: { device: 'terminal' } });
    await psu.type('\rstatus\rtest\r', 100);
    const { commands, ...seen } = await psu.call(teachApi.look, psu.on);
    const taught = commands.map((each) => ({
      ...each,
      marks: [markOf(each.lines, 0, wordsIn(each.lines[0])[1])],
      onlyReads: each.command === 'status',
    }));
    const lesson = { ...seen, label: 'Acme R48', commands: taught };
    await expect(psu.call(teachApi.write, { ...psu.on, lesson: { ...lesson, label: 'Linux' } })).rejects.toThrow(
      'built in',
    );
    const { name, text } = await psu.call(teachApi.write, { ...psu.on, lesson });
    await psu.call(deviceFilesApi.add, { file: { name, text } });
    psu.sent = '';
    replies.status = 'Output 47.9 V\r\nCommunity: south88\r\n';
    await psu.call(teachApi.use, { ...psu.on, device: name });
    await psu.clock.advance(60_000);
    expect(psu.site.signal).toMatchObject([{ label: 'Output', unit: 'V', value: 47.9 }]);
    const { traffic, wireLog } = psu.connection;
    expect(JSON.stringify([traffic.items, psu.site, wireLog.items.map(({ bytes }) => textOf(bytes))])).not.toContain(
      'south88',
    );
    expect(new Set(psu.sent.match(/[!-~]+/g))).toEqual(new Set(['status']));
    expect((await rig('linux', { peer, home, profile: { device: undefined } })).status.device).toBe('acme-r48');
  });
});
