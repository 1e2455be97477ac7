import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import { expect } from 'vitest';
import { findProgram } from '../../build/programs.mjs';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';

async function chat(port: string, ...script: string[]): Promise<number> {
  const line = openSync(port, constants.O_RDWR | constants.O_NOCTTY);
  const aborts = ['BUSY', 'NO CARRIER', 'NO ANSWER'].flatMap((word) => ['ABORT', word]);
  const child = spawn(findProgram('chat') ?? 'chat', ['-S', '-t', '30', ...aborts, '', 'AT', 'OK', ...script], {
    stdio: [line, line, 'ignore'],
  });
  const [code] = await once(child, 'exit');
  closeSync(line);
  return code;
}

testWith('chat', 'pty')("ppp's chat calls the repeater through the simulated modem, and hears BUSY", async () => {
  const { target } = await simulate('3gpp?nodes=1&log=0', 'pty');
  const login = ['ATDT+447700900334', 'CONNECT', '\\c', 'ogin:', 'axell', 'assword:', 'axell', 'WIRELESS>'];
  expect(await chat(target, ...login, 'GET TAG', 'Tunnel North', '\\d\\p+++\\c', 'OK', 'ATH', 'OK')).toBe(0);
  // chat numbers its ABORT strings from 4.
  expect(await chat(target, 'ATD+447700900335', 'CONNECT')).toBe(4);
});

testWith('pty')('--dial works on the repeater that answers, and says how long the call was', async () => {
  const { target } = await simulate('3gpp?nodes=1&log=0', 'pty');
  const args = ['send', target, 'GET TAG', '--dial', '+447700900334', '--user', 'axell', '--json'];
  const { code, jsonLines, stderr } = await craftport(args, { CRAFTPORT_PASSWORD: 'axell' });
  expect({ code, jsonLines }).toMatchObject({ code: 0, jsonLines: [{ lines: ['Tunnel North'] }] });
  expect(stderr).toMatch(/^Dialling \+447700900334\nThe call to \+447700900334 lasted \d+ s\.\n$/);
});
