// The built-in device files, against the programs that they describe.
import { readFileSync } from 'node:fs';
import { hostname, release } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { bytesOf } from '#shared/bytes';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';
import { linkTo, listen, onCable, soon, start, startUBoot } from './programs';

testWith(
  'qemu',
  'u-boot',
  'socat',
  'pty',
)('U-Boot is detected without its last command being repeated', async () => {
  const { board, screen } = await startUBoot();
  const runs = (): number => screen().match(/^ran\r/gm)?.length ?? 0;
  board.write(bytesOf('echo ran\r\rhalf typed'));
  await soon(() => expect([runs(), screen()]).toEqual([2, expect.stringMatching(/half typed$/)]));
  const port = await onCable(board);

  const status = await craftport(['status', port, '--json']);
  expect([status.code, runs()]).toEqual([0, 2]);
  expect(screen()).not.toContain('Unknown command');
  expect(status.json).toMatchObject({
    device: 'uboot',
    identity: { model: 'U-Boot', name: 'qemu-arm' },
    firmware: [{ component: 'u-boot', version: /U-Boot (\S+)/.exec(screen())?.[1] }],
  });

  const [flags, backup] = [['--device', 'uboot', '--json'], join(scratchFolder(), 'board.json')];
  await craftport(['config', 'backup', port, backup, ...flags]);
  const sent = await craftport(['send', port, 'setenv bootdelay 7', 'nonsense', 'echo ran', ...flags]);
  expect(sent.jsonLines).toMatchObject([{ outcome: 'verified' }, { error: { kind: 'ERROR' } }, { lines: ['ran'] }]);
  const restored = await craftport(['config', 'restore', port, backup, '--yes', ...flags]);
  expect([restored.json, runs()]).toMatchObject([{ outcome: 'verified' }, 3]);
  expect(
    screen()
      .match(/^bootdelay=\d+/gm)
      ?.slice(-2),
  ).toEqual(['bootdelay=7', 'bootdelay=2']);
});

testWith('socat', 'linux')('bash with a coloured prompt is detected, and fills the panels', async () => {
  const PS1 = String.raw`\[\e]0;title\a\e[1;32m\]tech@gw\[\e[0m\]:\[\e[34m\]~\[\e[0m\]$ `;
  const command = `stty cols 40 rows 24; TERM=xterm HISTFILE=/dev/null PS1='${PS1}' exec bash --norc --noprofile -i`;
  const shell = linkTo(start('script', ['-qfc', command, '/dev/null'], scratchFolder()));
  const screen = listen(shell);
  await soon(() => expect(screen()).toContain('tech@gw'));
  const port = await onCable(shell);

  const status = await craftport(['status', port, '--json']);
  expect(status.json).toMatchObject({
    device: 'linux',
    identity: { model: 'Linux', name: hostname() },
    firmware: [{ component: 'kernel', version: release() }],
    facts: expect.arrayContaining([
      expect.objectContaining({ id: 'totalKb', value: Number(/\d+/.exec(readFileSync('/proc/meminfo', 'utf8'))) }),
    ]),
    problems: [],
  });
  const sent = await craftport(['send', port, 'cat no-such-file', 'echo done', '--device', 'linux', '--json']);
  expect(sent.jsonLines).toMatchObject([{ error: { kind: 'ERROR' } }, { ok: true, lines: ['done'] }]);
});
