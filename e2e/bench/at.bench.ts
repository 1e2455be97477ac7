import { SerialPort } from 'serialport';
import { expect, onTestFinished } from 'vitest';
import { createConsole } from '#main/console/console';
import { modemBook, standard } from '#main/devices/cellular/catalog/index';
import { openSerial } from '#main/links/serial';
import { systemClock } from '#main/links/system-clock';
import { AtEngine } from '#main/protocols/at/engine';
import { scratchFolder } from '#main/testing/rig';
import { connectionApi } from '#shared/api/connection';
import { bytesOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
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

/** The engine on our own serial link, with its reply decoded. */
async function engineRoundTrip(): Promise<() => Promise<unknown>> {
  const link = await openSerial(await instantModem(), { ...DEFAULT_LINE, baud: 115200 }, systemClock);
  onTestFinished(() => link.close());
  const book = modemBook(standard);
  const ignore = (): void => {};
  const deaf = { show: ignore, typed: ignore, unsolicited: ignore, changed: ignore, restarted: ignore };
  const engine = new AtEngine({ ...deaf, clock: systemClock, write: (bytes) => link.write(bytes) }, book);
  link.received.on((bytes) => engine.receive(bytes));
  engine.start();
  return async () => book.decode(await engine.request({ line: 'AT+CSQ' }));
}

testWith('socat', 'pty')('the round trip of an AT command', async () => {
  const bare = await bareRoundTrip();
  const engine = await engineRoundTrip();
  const services = createConsole({
    clock: systemClock,
    about: { version: '0.0.0', host: 'cli', home: scratchFolder() },
  });
  onTestFinished(() => services.close());
  const profile = { target: await instantModem(), device: '3gpp', line: { baud: 115200 } };
  const connection = await services.api(connectionApi.open, { profile, watch: false });
  await services.api(connectionApi.ready, { connection });
  const wire = services.connections.get(connection).wire();

  const times = { bare: [] as number[], engine: [] as number[], panels: [] as number[] };
  const trips = { bare, engine, panels: () => wire.ask('AT+CSQ') };
  const order = ['bare', 'panels', 'engine'] as const;
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    // Both ways round, since whatever follows the panels' turn pays for some of their work.
    for (const name of round % 2 ? order : order.toReversed()) times[name].push(await timeMs(trips[name]));
  }
  expect(await wire.ask('AT+CSQ')).toMatchObject({ rssiDbm: -73 });
  expect(await engine()).toMatchObject({ rssiDbm: -73 });
  const [bareMs, engineMs, panelsMs] = Object.values(times).map((each) => median(each.slice(WARM_UP)));
  report({
    name: "The AT engine's round trip over a pty, decoded",
    measured: `${engineMs.toFixed(3)} ms (${panelsMs.toFixed(3)} ms with the panels and Traffic updated)`,
    baseline: `bare serialport ${bareMs.toFixed(3)} ms`,
    value: engineMs / bareMs,
    unit: '×',
    target: { atMost: 1.5 },
  });
});
