import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Emitter } from '#shared/emitter';
import { followAdapter } from './open';
import { portFault } from './port-faults';
import { describePorts, fromSerialport, readSysfs, withRegistryPorts } from './ports';

test('Linux: adapters and real UARTs are read from sysfs, with no udevadm', async () => {
  const root = mkdtempSync(join(tmpdir(), 'craftport-sysfs-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = {
    'usb/1-2': { idVendor: '0403', idProduct: '6001', serial: 'A50285BI', manufacturer: 'FTDI', product: 'FT232R' },
    'usb/1-2/1-2:1.0': { bInterfaceNumber: '00', 'ttyUSB0/uevent': '' },
    'usb/1-4': { idVendor: '1546', idProduct: '1141', '1-4:1.2/bInterfaceNumber': '02' },
    tty: { 'ttyS0/type': '4', 'ttyS1/type': '0', 'tty1/dev': '', 'ttyUSB0/dev': '', 'ttyACM1/dev': '' },
  };
  for (const [folder, contents] of Object.entries(files)) {
    for (const [name, text] of Object.entries(contents)) {
      mkdirSync(dirname(join(root, folder, name)), { recursive: true });
      writeFileSync(join(root, folder, name), `${text}\n`);
    }
  }
  const devices = { ttyUSB0: 'usb/1-2/1-2:1.0/ttyUSB0', ttyACM1: 'usb/1-4/1-4:1.2', ttyS0: 'usb', ttyS1: 'usb' };
  for (const [name, device] of Object.entries(devices))
    symlinkSync(join(root, device), join(root, 'tty', name, 'device'));

  expect(describePorts(await readSysfs(join(root, 'tty')))).toEqual([
    { path: '/dev/ttyACM1', adapter: '1546:1141:1-4:02', socket: '1546:1141:1-4:02' },
    { path: '/dev/ttyUSB0', description: 'FTDI FT232R', adapter: '0403:6001:a50285bi:00', socket: '0403:6001:1-2:00' },
    { path: '/dev/ttyS0' },
  ]);
  expect(await readSysfs(join(root, 'absent'))).toEqual([]);
});

test('Windows and macOS: twins with one serial number are told apart by their USB socket', () => {
  const twin = { vendorId: '10C4', productId: 'EA60', serialNumber: '0001' };
  const listed = [
    { ...twin, path: 'COM10', friendlyName: 'CP210x (COM10)', locationId: 'Port_#0002' },
    { ...twin, path: 'COM9', friendlyName: 'CP210x (COM9)', locationId: 'Port_#0001' },
    { path: '/dev/tty.Bluetooth-Incoming-Port' },
    { path: '/dev/tty.HC-05' },
  ];
  expect(describePorts(listed.map(fromSerialport))).toEqual([
    { path: 'COM9', description: 'CP210x', adapter: '10c4:ea60:port_#0001', socket: '10c4:ea60:port_#0001' },
    { path: 'COM10', description: 'CP210x', adapter: '10c4:ea60:port_#0002', socket: '10c4:ea60:port_#0002' },
    { path: '/dev/cu.HC-05' },
  ]);
});

test('Windows: a port of the Modems class is listed from the registry', () => {
  const registry = [
    '',
    'HKEY_LOCAL_MACHINE\\HARDWARE\\DEVICEMAP\\SERIALCOMM',
    '    \\Device\\VCP0    REG_SZ    COM3',
    '    \\Device\\QCUSB_COM12_1    REG_SZ    COM12',
    '    Winachsf0    REG_SZ    COM4',
  ].join('\r\n');
  expect(describePorts(withRegistryPorts([{ path: 'COM3', description: 'USB Serial Port' }], registry))).toEqual([
    { path: 'COM3', description: 'USB Serial Port' },
    { path: 'COM4', description: 'Winachsf0' },
    { path: 'COM12', description: 'QCUSB_COM12_1' },
  ]);
});

const openFake = async (path: string) => ({ path, closed: new Emitter() });

test('an adapter is followed to its new name, and another that takes its old name is left alone', async () => {
  let ports = { COM3: 'ours', COM4: 'neighbour' };
  const list = async () => Object.entries(ports).map(([path, adapter]) => ({ path, adapter }));
  const open = followAdapter('COM3', list, openFake);
  expect((await open()).path).toBe('COM3');
  ports = { COM3: 'neighbour' };
  await expect(open()).rejects.toThrow('COM3 is now another adapter');
  ports = { COM3: 'neighbour', COM7: 'ours' };
  expect((await open()).path).toBe('COM7');
  ports = { COM3: 'spare' };
  expect((await open()).path).toBe('COM3');
});

test('an adapter that was plugged in during the visit is not taken for a spare', async () => {
  let ports = { ttyUSB0: 'ours' };
  const list = async () => Object.entries(ports).map(([path, adapter]) => ({ path, adapter }));
  const open = followAdapter('ttyUSB0', list, openFake);
  const link = await open();
  ports = { ttyUSB1: 'latecomer' };
  link.closed.emit({ kind: 'disconnected' });
  ports = { ttyUSB0: 'latecomer' };
  await expect(open()).rejects.toThrow('ttyUSB0 is now another adapter');
  ports = { ttyUSB0: 'spare' };
  expect((await open()).path).toBe('ttyUSB0');
});

test('twins with one serial number are not mixed up when only one of them is plugged in', async () => {
  let sockets = { ttyUSB0: '1-1', ttyUSB1: '1-2' };
  const twin = { vendorId: '10c4', productId: 'ea60', serialNumber: '0001' };
  const list = async () =>
    describePorts(Object.entries(sockets).map(([path, location]) => ({ ...twin, path, location })));
  const open = followAdapter('ttyUSB0', list, openFake);
  expect((await open()).path).toBe('ttyUSB0');
  sockets = { ttyUSB0: '1-2' };
  await expect(open()).rejects.toThrow('is now another adapter');
  sockets = { ttyUSB2: '1-1' };
  expect((await open()).path).toBe('ttyUSB2');
  sockets = { ttyUSB0: '1-2', ttyUSB1: '1-1' };
  expect((await open()).path).toBe('ttyUSB1');
});

test.each([
  ['win32', 'Opening COM3: Access denied', 'port-busy', /PuTTY/],
  ['win32', 'Opening COM3: File not found', 'port-missing', /Device Manager/],
  ['win32', 'Open (SetCommState): The parameter is incorrect', 'bad-input', /standard baud/],
  ['win32', 'Open (SetCommState): Unknown error code 31', 'port-failed', /Unplug/],
  ['darwin', 'Error: Resource busy, cannot open /dev/cu.usbserial', 'port-busy', /lsof/],
  ['darwin', 'Error: Operation not permitted, cannot open /dev/cu.usbserial', 'port-forbidden', /Privacy/],
  ['linux', 'Error: Permission denied, cannot open /dev/ttyUSB0', 'port-forbidden', /usermod -aG uucp/],
  ['linux', 'Error: Device or resource busy, cannot open /dev/ttyUSB0', 'port-busy', /ModemManager/],
])('%s: "%s" has a cure', (platform, message, kind, cure) => {
  const { problem } = portFault('the port', message, { platform, group: 'uucp' });
  expect(problem).toMatchObject({ kind, next: expect.stringMatching(cure) });
});
