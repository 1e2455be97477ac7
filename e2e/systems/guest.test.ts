// Craftport on Linux's own ftdi_sio driver, with QEMU's emulated FT232 adapters. The simulators run outside the guest.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { decode, encode } from '@msgpack/msgpack';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { type Api, connectApi } from '#shared/api/client';
import { connectionApi } from '#shared/api/connection';
import { consoleApi } from '#shared/api/console';
import type { Return } from '#shared/api/contract';
import { terminalApi } from '#shared/api/terminal';
import { visitsApi } from '#shared/api/visits';
import type { Profile } from '#shared/profile';
import { simulate } from '../support/cli';
import { BIN } from '../support/processes';
import { Guest } from './guest';

const { uid, gid } = userInfo();
/** The owner of the files, with none of root's powers and no group that may use a port. */
const AS_TECHNICIAN = `setpriv --reuid=${uid} --regid=${gid} --clear-groups --bounding-set=-all`;
const CRAFTPORT = `${AS_TECHNICIAN} "${process.execPath}" "${BIN}"`;

const folder = mkdtempSync(join(tmpdir(), 'guest-'));
const guest = new Guest(process.env.CRAFTPORT_GUEST ?? '', folder);
let api: Api;

const eventually = <T>(check: () => Promise<T> | T): Promise<T> =>
  vi.waitFor(check, { timeout: 120_000, interval: 500 });

// Node takes long to start under emulation, so one browser host serves every test.
beforeAll(async () => {
  await guest.boot();
  await guest.shell(`${CRAFTPORT} serve --no-open >/run/address 2>/run/errors &`);
  const address = await guest.shell(
    'until grep http /run/address; do kill -0 $! || { cat /run/errors; break; }; sleep 1; done',
  );
  const { host, port, search } = new URL(address);
  const tunnel = await guest.tunnelTo(Number(port));
  const socket = new WebSocket(`ws://${host}/api${search}`, { createConnection: () => tunnel });
  await once(socket, 'open');
  api = connectApi({
    post: (call) => socket.send(encode(call, { ignoreUndefined: true })),
    listen: (onMessage, onClose) =>
      void socket.on('message', (bytes: Buffer) => onMessage(decode(bytes) as Return)).on('close', onClose),
  });
});

afterAll(async () => {
  await guest.stop();
  rmSync(folder, { recursive: true });
});

let plugged = 0;

/** An adapter in a USB socket, with its cable to a `tcp://` target. `path` is the name that the kernel gave it. */
async function plug(serial: string, socket: number, target: string) {
  const id = `adapter${plugged++}`;
  const addr = { type: 'inet', data: { host: '127.0.0.1', port: new URL(target).port } };
  await guest.monitor('chardev-add', { id, backend: { type: 'socket', data: { addr, server: false, nodelay: true } } });
  await guest.monitor('device_add', { driver: 'usb-serial', id, chardev: id, serial, port: String(socket) });
  const inSysfs = `/sys/bus/usb/devices/*-${socket}:1.0/ttyUSB*`;
  const path = `/dev/${await eventually(() => guest.shell(`ls ${inSysfs}/tty`))}`;
  await eventually(() => guest.shell(`chmod 666 ${path}`));
  let pulling: Promise<void> | undefined;
  const pull = async (): Promise<void> => {
    await guest.monitor('device_del', { id });
    await eventually(() => guest.shell(`! ls ${inSysfs}`));
    await eventually(() => guest.monitor('chardev-remove', { id }));
  };
  const unplug = (): Promise<void> => (pulling ??= pull());
  onTestFinished(unplug);
  return { path, unplug };
}

/** Equipment that says nothing, and keeps what it is sent. */
async function bystander(): Promise<{ target: string; heard: () => string }> {
  let heard = '';
  const server = createServer((socket) => socket.on('error', () => {}).on('data', (bytes) => (heard += bytes)));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { target: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`, heard: () => heard };
}

async function open(profile: Profile) {
  const on = { connection: await api(connectionApi.open, { profile }) };
  onTestFinished(() => api(connectionApi.close, on));
  const status = async () => {
    const { changes } = await api(consoleApi.watch, { since: 0, wait: false });
    return changes.connections?.find(({ id }) => id === on.connection);
  };
  return { on, until: (wanted: object) => eventually(async () => expect(await status()).toMatchObject(wanted)) };
}

const OPEN = { link: { kind: 'open' } };

test('adapters are listed first and in words, and known by serial number, or by socket where they share one', async () => {
  const { target } = await bystander();
  await plug('FT4ALONE', 1, target);
  await plug('A50285BI', 2, target);
  await plug('A50285BI', 3, target);
  const ports = JSON.parse(await guest.shell(`${CRAFTPORT} ports --json`));
  const description = 'QEMU QEMU USB SERIAL';
  expect(ports).toEqual([
    { path: '/dev/ttyUSB0', description, adapter: '0403:6001:ft4alone:00', socket: '0403:6001:1-1:00' },
    { path: '/dev/ttyUSB1', description, adapter: '0403:6001:1-2:00', socket: '0403:6001:1-2:00' },
    { path: '/dev/ttyUSB2', description, adapter: '0403:6001:1-3:00', socket: '0403:6001:1-3:00' },
    { path: '/dev/ttyS0' },
  ]);
});

test('an adapter that comes back under another name keeps its visit, and the one with its old name hears nothing', async () => {
  const [site, other] = [await simulate('axell-repeater?login=no', 'tcp'), await bystander()];
  const first = await plug('FT4VISIT', 1, site.target);
  const { on, until } = await open({ target: first.path, device: 'axell', timeoutMs: 60_000 });
  await api(connectionApi.ready, on);
  expect(await api(connectionApi.send, { ...on, line: 'SET TAG Exit 9' })).toMatchObject({ outcome: 'verified' });
  const visits = async () => (await api(visitsApi.list, {})).visits.map(({ id, state }) => ({ id, state }));
  const before = await visits();
  expect(before).toContainEqual({ id: expect.any(String), state: 'recording' });

  const neighbour = await plug('FT4OTHER', 3, other.target);
  await first.unplug();
  await until({ link: { kind: 'reconnecting', problem: { kind: 'port-missing' } } });
  await neighbour.unplug();
  expect((await plug('FT4OTHER', 1, other.target)).path).toBe(first.path);
  await until({ link: { problem: { message: `${first.path} is now another adapter.` } } });
  expect((await plug('FT4VISIT', 2, site.target)).path).not.toBe(first.path);
  await until({ ...OPEN, notice: null });
  await api(connectionApi.ready, on);
  expect(await api(connectionApi.send, { ...on, line: 'GET TAG' })).toMatchObject({ lines: ['Exit 9'] });
  expect([await visits(), other.heard()]).toEqual([before, '']);
});

test('a busy port names its holder, and opens once that lets go', async () => {
  const { path } = await plug('FT4BUSY', 1, (await bystander()).target);
  const pid = await guest.shell(
    `flock --no-fork ${path} sleep 900 & until grep -q FLOCK /proc/locks; do :; done; echo $!`,
  );
  const { until } = await open({ target: path, device: 'terminal' });
  await until({ link: { problem: { kind: 'port-busy', message: `${path} is in use by sleep (process ${pid}).` } } });
  await guest.shell(`kill ${pid}`);
  await until(OPEN);
});

test('a forbidden port names the group to join, and opens once it is allowed', async () => {
  const { path } = await plug('FT4GROUP', 1, (await bystander()).target);
  await guest.shell(`chown nobody:dialout ${path} && chmod 660 ${path}`);
  const { until } = await open({ target: path, device: 'terminal' });
  await until({ link: { problem: { kind: 'port-forbidden', next: expect.stringContaining('usermod -aG dialout') } } });
  await guest.shell(`chmod 666 ${path}`);
  await until(OPEN);
});

/** FTDI's vendor requests, as Linux's ftdi_sio.h has them. */
const [SET_MODEM_CTRL, SET_DATA, BREAK_BIT] = [0x4001, 0x4004, 1 << 14];

/** Each state that the adapter's outputs have been put in since request number `from`. */
function levelsSince(from: number): string[] {
  const levels = { DTR: false, RTS: false, break: false };
  const states = guest.usbRequests.map(({ request, value }) => {
    if (request === SET_MODEM_CTRL && value & 0x100) levels.DTR = Boolean(value & 1);
    if (request === SET_MODEM_CTRL && value & 0x200) levels.RTS = Boolean(value & 2);
    if (request === SET_DATA) levels.break = Boolean(value & BREAK_BIT);
    return Object.entries(levels)
      .flatMap(([name, on]) => (on ? [name] : []))
      .join(' ');
  });
  return states.filter((state, at) => at >= from && state !== states[at - 1]);
}

test('DTR, RTS and break reach the adapter, and nothing else moves them', async () => {
  const { path } = await plug('FT4LINES', 1, (await bystander()).target);
  const { on, until } = await open({ target: path, device: 'terminal' });
  await until(OPEN);
  const inputs = { cts: true, dsr: true, dcd: true };
  expect(await api(terminalApi.signals, on)).toEqual({ dtr: true, rts: true, inputs });
  expect(levelsSince(0).at(-1)).toBe('DTR RTS');

  const from = guest.usbRequests.length;
  await api(terminalApi.setSignal, { ...on, name: 'dtr', on: false });
  await api(terminalApi.setLine, { ...on, line: { baud: 115_200 } });
  await api(terminalApi.sendBreak, on);
  await api(terminalApi.setSignal, { ...on, name: 'rts', on: false });
  await api(terminalApi.setSignal, { ...on, name: 'dtr', on: true });
  await api(connectionApi.release, on);
  await eventually(() => expect(levelsSince(from)).toEqual(['RTS', 'RTS break', 'RTS', '', 'DTR', '']));
});
