import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { type Console, createConsole } from '#main/console/console';
import { simulatorNamed } from '#main/devices/registry';
import { createCable } from '#main/links/cable';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { connectionApi } from '#shared/api/connection';
import { remoteFilesApi } from '#shared/api/remote-files';
import { bytesOf, textOf } from '#shared/bytes';
import { whenFound } from '#shared/emitter';
import type { JobResult } from '#shared/model/job';
import { plugAdapter } from '../peers/programs';
import { report, timeMs } from '../support/figures';
import { testWith } from '../support/needs';

const BAUD = 115_200;
const DELAY_MS = 8;
const BYTES = 40_000;
const WHERE = `at ${BAUD} baud, ${DELAY_MS} ms each way`;
const wireMs = (bytes: number): number => (bytes * 10_000) / BAUD;

interface Count {
  toDevice: number;
  fromDevice: number;
  /** How often the laptop spoke after the device had. */
  turns: number;
}

/** The console on a pty, whose bytes cross a paced cable to a simulator. */
async function connect(device: string, mux: boolean) {
  const { path, far: port } = await plugAdapter();
  const { near, far } = createCable(systemClock, { baud: BAUD, delayMs: DELAY_MS });
  const simulator = simulatorNamed(device).spec.create({ clock: systemClock });
  let count: Count = { toDevice: 0, fromDevice: 0, turns: 0 };
  let answered = true;
  simulator.attach(far);
  port.received.on((bytes) => {
    count.toDevice += bytes.length;
    count.turns += Number(answered);
    answered = false;
    near.write(bytes);
  });
  near.received.on((bytes) => {
    count.fromDevice += bytes.length;
    answered = true;
    port.write(bytes);
  });
  const services = createConsole({
    clock: systemClock,
    about: { version: '0.0.0', host: 'cli', home: scratchFolder() },
  });
  onTestFinished(() => services.close().then(() => simulator.stop()));
  const profile = { target: path, device, mux, line: { baud: BAUD } };
  const connection = await services.api(connectionApi.open, { profile, watch: false });
  await services.api(connectionApi.ready, { connection });

  const measure = async (
    name: string,
    work: () => Promise<unknown>,
    leastMs: (count: Count) => number,
  ): Promise<void> => {
    count = { toDevice: 0, fromDevice: 0, turns: 0 };
    const ms = await timeMs(work);
    report({
      name: `${name} ${WHERE}`,
      measured: `${(ms / 1000).toFixed(2)} s`,
      baseline: `wire time and waits ${(leastMs(count) / 1000).toFixed(2)} s`,
      value: ms / leastMs(count),
      unit: '×',
      target: { atMost: 1.15 },
    });
  };
  return { services, connection, measure };
}

async function resultOf({ jobs }: Console, id: string): Promise<JobResult> {
  const { ended, view } = jobs.get(id);
  await ended;
  if (view.state.kind !== 'done') throw new Error(JSON.stringify(view.state));
  return view.state.result;
}

testWith('socat', 'pty')('an OBEX transfer, from AT commands and back to them', async () => {
  const { services, connection, measure } = await connect('sony-ericsson', false);
  const { api, files } = services;
  const [local, content] = [join(scratchFolder(), 'photo.jpg'), randomBytes(BYTES)];
  writeFileSync(local, content);
  const object = { connection, path: 'photo.jpg' };
  // Each request waits for its response.
  const inTurns = ({ toDevice, fromDevice, turns }: Count): number =>
    wireMs(toDevice + fromDevice) + turns * 2 * DELAY_MS;
  const put = async () => resultOf(services, await api(remoteFilesApi.put, { ...object, file: files.offer(local) }));
  const get = async () => {
    const { files: [file] = [] } = await resultOf(services, await api(remoteFilesApi.get, object));
    expect(file && readFileSync(files.pathOf(file)).equals(content)).toBe(true);
  };
  await measure('OBEX put of 40 kB', put, inTurns);
  await measure('OBEX get of 40 kB', get, inTurns);
});

testWith('socat', 'pty')('a multiplexed stream, through a data call that echoes it', async () => {
  for (const [device, frameBytes] of [
    ['3gpp', 127],
    ['sony-ericsson', 31],
  ] as const) {
    const { services, connection, measure } = await connect(device, true);
    const { screen } = services.connections.get(connection).unit.session;
    const text = randomBytes(BYTES / 2).toString('hex');
    let shown = '';
    screen.on(({ bytes }) => {
      shown += textOf(bytes);
    });
    const type = async (keys: string, until: string): Promise<void> => {
      await services.api(connectionApi.type, { connection, bytes: bytesOf(keys) });
      await whenFound(screen, () => shown.endsWith(until) || undefined);
    };
    await type('ATD*99#\r', 'CONNECT\r\n');
    // The two directions run together.
    const streamed = ({ toDevice, fromDevice }: Count): number => wireMs(Math.max(toDevice, fromDevice)) + 2 * DELAY_MS;
    await measure(`Multiplexed stream of 40 kB in frames of ${frameBytes} bytes`, () => type(text, text), streamed);
  }
});
