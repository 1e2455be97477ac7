import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { openSerial } from '#main/links/serial';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { bytesOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
import { findProgram } from '../../build/programs.mjs';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';
import { Running } from '../support/processes';
import { listen, soon, start } from './programs';

testWith(
  'gsm0710muxd',
  'dbus-daemon',
  'linux',
)('gsm0710muxd opens two channels to the simulator, and what it leaves when killed is brought back', async () => {
  const { target } = await simulate('3gpp', 'pty');
  const folder = scratchFolder();
  // It is driven over the system's message bus, for which this one stands in.
  const bus = `unix:path=${join(folder, 'bus')}`;
  const { stdout } = start('dbus-daemon', [
    '--session',
    '--nofork',
    '--nosyslog',
    '--print-address',
    `--address=${bus}`,
  ]);
  if (stdout) await once(stdout, 'data');
  const options = ['-s', target, '-m', 'basic', '-f', '64', '-l', join(folder, 'log')];
  const host = new Running(findProgram('gsm0710muxd') ?? 'gsm0710muxd', options, { DBUS_SYSTEM_BUS_ADDRESS: bus });
  onTestFinished(() => host.stop('SIGKILL'));
  const call = async (method: string, ...args: string[]): Promise<string> => {
    const to = [`--bus=${bus}`, '--print-reply=literal', '--dest=org.pyneo.mux', '/org/pyneo/Muxer'];
    return (
      await promisify(execFile)('dbus-send', [...to, `org.pyneo.Powered.${method}`, 'string:test', ...args])
    ).stdout.trim();
  };
  const channel = async () => {
    // It names none until its control channel is open.
    const path = await soon(
      async () => /\/dev\/pts\/\d+/.exec(await call('GetDevice'))?.[0] ?? Promise.reject(new Error('No channel')),
    );
    const link = await openSerial(path, DEFAULT_LINE, systemClock);
    onTestFinished(() => link.close());
    return { type: (keys: string) => link.write(bytesOf(keys)), heard: listen(link) };
  };

  await soon(() => call('SetPower', 'boolean:true'));
  const [first, second] = [await channel(), await channel()];
  first.type('AT+CG');
  second.type(`AT${'+CGMI;'.repeat(20)}+CGMM\r`);
  await soon(() => expect(second.heard()).toMatch(/(\r\nCraftport\r\n){20}\r\nSimulated 3GPP modem\r\n\r\nOK/));
  first.type('SN\r');
  await soon(() => expect(first.heard()).toContain('490154203237518'));

  await host.stop('SIGKILL');
  const after = await craftport(['send', target, 'AT+CGMM', '--baud', '115200', '--json']);
  expect(after).toMatchObject({ code: 0, json: { lines: ['Simulated 3GPP modem'] } });
});
