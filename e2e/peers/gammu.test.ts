import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { sonyEricssonSimulator } from '#main/devices/sony-ericsson/simulator/index';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { testWith } from '../support/needs';
import { plugAdapter } from './programs';

async function phoneOnCable() {
  const { path, far } = await plugAdapter();
  const phone = sonyEricssonSimulator.create({ clock: systemClock });
  phone.attach(far);
  onTestFinished(() => phone.stop());
  const config = join(scratchFolder(), 'gammurc');
  writeFileSync(config, `[gammu]\ndevice = ${path}\nconnection = at115200\n`);
  const options = { env: { ...process.env, LC_ALL: 'C.UTF-8' }, timeout: 50_000 };
  const gammu = async (...args: string[]) =>
    (await promisify(execFile)('gammu', ['-c', config, ...args], options)).stdout;
  return { phone, gammu };
}

testWith(
  'gammu',
  'socat',
  'pty',
)('gammu identifies the Sony Ericsson simulator', async () => {
  const { gammu } = await phoneOnCable();
  const identity = await gammu('identify');
  // gammu files both makers under one name, and finds the model in its own table.
  expect(identity).toMatch(/Manufacturer +: (Sony )?Ericsson/);
  expect(identity).toMatch(/Model +: K750i.*AAB-1022011-BV/);
  expect(identity).toMatch(/IMEI +: 004601012345675/);
  expect(identity).toMatch(/SIM IMSI +: 001010123456789/);
});

testWith(
  'gammu',
  'socat',
  'pty',
)('gammu reads its messages: one just come, one in UCS2 and one in two parts', async () => {
  const { phone, gammu } = await phoneOnCable();
  phone.controls.find(({ name }) => name === 'incoming-sms')?.run({ from: '+447700900777', text: 'Mast 4 is up {ok}' });
  const inbox = await gammu('geteachsms');
  expect(inbox).toMatch(/Remote number +: "\+447700900777"\nStatus +: UnRead\n\nMast 4 is up \{ok\}/);
  expect(inbox).toContain('Привет! Тоннель открыт.');
  expect(inbox).toContain('call the control room before you take any repeater off the air.');
});
