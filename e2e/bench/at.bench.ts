import { SerialPort } from 'serialport';
import { expect, onTestFinished } from 'vitest';
import { createConsole } from '#main/console/console';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { connectionApi } from '#shared/api/connection';
import { bytesOf } from '#shared/bytes';
import { plugAdapter } from '../peers/programs';
import { median, report, timeMs } from '../support/figures';
import { testWith } from '../support/needs';

const WARM_UP = 1000;
const ROUNDS = 3000;
const REPLY = bytesOf('\r\n+CSQ: 20,99\r\n\r\nOK\r\n');

/** A pty whose far end answers at once, so that as little as possible hides our own share. */
async function instantModem(): Promise<string> {
  const { path, far } = await plugAdapter();
  far.received.on((bytes) => bytes.includes(0x0d) && far.write(REPLY));
  return path;
}

async function bareRoundTrip(): Promise<() => Promise<void>> {
  const port = new SerialPort({ path: await instantModem(), baudRate: 115200 });
  onTestFinished(() => void port.close());
  let heard = '';
  let answered = (): void => {};
  port.on('data', (bytes: Buffer) => {
    heard += bytes.toString('latin1');
    if (heard.endsWith('OK\r\n')) answered();
  });
  return () =>
    new Promise((resolve) => {
      heard = '';
      answered = resolve;
      port.write('AT+CSQ\r');
    });
}

testWith('socat', 'pty')('the round trip of an AT command', async () => {
  const bare = await bareRoundTrip();
  const desk = createConsole({ clock: systemClock, about: { version: '0.0.0', host: 'cli', home: scratchFolder() } });
  onTestFinished(() => desk.close());
  const profile = { target: await instantModem(), device: '3gpp', line: { baud: 115200 } };
  const connection = await desk.api(connectionApi.open, { profile, watch: false });
  await desk.api(connectionApi.ready, { connection });
  const wire = desk.connections.get(connection).wire();

  const times = { bare: [] as number[], ours: [] as number[] };
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    times.bare.push(await timeMs(bare));
    times.ours.push(await timeMs(() => wire.ask('AT+CSQ')));
  }
  expect(await wire.ask('AT+CSQ')).toMatchObject({ rssiDbm: -73 });
  const [bareMs, oursMs] = [median(times.bare.slice(WARM_UP)), median(times.ours.slice(WARM_UP))];
  report({
    name: 'AT round trip over a pty, decoded and shown in the panels',
    measured: `${oursMs.toFixed(3)} ms`,
    baseline: `bare serialport ${bareMs.toFixed(3)} ms`,
    value: oursMs / bareMs,
    unit: '×',
    target: { atMost: 1.5 },
  });
});
