import { execFile } from 'node:child_process';
import { readdir, readFile, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import type { PortInfo } from '#shared/profile';

/** A port as the system describes it. */
export interface SystemPort {
  path: string;
  description?: string | undefined;
  vendorId?: string | undefined;
  productId?: string | undefined;
  serialNumber?: string | undefined;
  /** The USB socket. */
  location?: string | undefined;
  /** Which of the adapter's ports: a modem or a quad adapter has several under one serial number. */
  channel?: string | undefined;
}

/** Every Mac has these, and nothing can be plugged into them. */
const MAC_INTERNAL = /^\/dev\/cu\.(?:Bluetooth-Incoming-Port|debug-console|wlan-debug)$/;

const REGISTRY_MS = 3000;

/** The serial ports of this computer, USB adapters first. */
export async function listPorts(): Promise<PortInfo[]> {
  if (process.platform === 'linux') return describePorts(await readSysfs('/sys/class/tty'));
  const { SerialPort } = await import('serialport');
  const [listed, registry] = await Promise.all([SerialPort.list(), process.platform === 'win32' ? readRegistry() : '']);
  return describePorts(withRegistryPorts(listed.map(fromSerialport), registry));
}

/** Every port that a Windows driver offers. Nothing where there is none, or where policy forbids reg.exe. */
async function readRegistry(): Promise<string> {
  const reg = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe');
  const query = ['query', 'HKLM\\HARDWARE\\DEVICEMAP\\SERIALCOMM'];
  return promisify(execFile)(reg, query, { windowsHide: true, timeout: REGISTRY_MS }).then(
    ({ stdout }) => stdout,
    () => '',
  );
}

/** serialport lists only Device Manager's Ports class, and a modem's AT port is often under Modems. */
export function withRegistryPorts(listed: SystemPort[], registry: string): SystemPort[] {
  const ports = new Map(listed.map((port) => [port.path, port]));
  for (const [, driver = '', path = ''] of registry.matchAll(/^\s+(?:\\Device\\)?(.+?)\s+REG_SZ\s+(COM\d+)/gm)) {
    if (!ports.has(path)) ports.set(path, { path, description: driver });
  }
  return [...ports.values()];
}

export function describePorts(ports: SystemPort[]): PortInfo[] {
  const keyBy = (port: SystemPort, mark: string | undefined): string | undefined =>
    mark && [port.vendorId, port.productId, mark, port.channel].filter(Boolean).join(':').toLowerCase();
  // Cheap adapters share one serial number, or have none. A key that fits two ports identifies neither.
  const unique = (port: SystemPort, by: 'serialNumber' | 'location'): string | undefined => {
    const key = keyBy(port, port[by]);
    return ports.some((other) => other !== port && keyBy(other, other[by]) === key) ? undefined : key;
  };
  return ports
    .filter(({ path }) => !MAC_INTERNAL.test(path))
    .toSorted(
      (a, b) => Number(!a.vendorId) - Number(!b.vendorId) || a.path.localeCompare(b.path, 'en', { numeric: true }),
    )
    .map((port) => {
      const socket = unique(port, 'location');
      const adapter = unique(port, 'serialNumber') ?? socket;
      return {
        path: port.path,
        ...(port.description && { description: port.description }),
        ...(adapter && { adapter }),
        ...(socket && { socket }),
      };
    });
}

type Listed = Omit<SystemPort, 'description' | 'location' | 'channel'> &
  Partial<Record<'manufacturer' | 'friendlyName' | 'locationId' | 'pnpId', string | undefined>>;

/** Windows and macOS. */
export function fromSerialport({ friendlyName, manufacturer, locationId, pnpId, ...port }: Listed): SystemPort {
  const channel = /&MI_(\w\w)|^FTDIBUS.*([A-H])\\/i.exec(pnpId ?? '');
  return {
    ...port,
    path: calloutPath(port.path),
    description: friendlyName?.replace(/ \(COM\d+\)$/, '') ?? manufacturer,
    // Windows makes up a serial number, with ampersands in it, for an adapter that has none.
    serialNumber: port.serialNumber?.includes('&') ? undefined : port.serialNumber,
    location: locationId,
    channel: channel?.[1] ?? channel?.[2],
  };
}

/** macOS lists `tty.` devices, which wait for a carrier. Their `cu.` twins do not. */
export function calloutPath(path: string): string {
  return path.replace(/^\/dev\/tty\./, '/dev/cu.');
}

/** Linux. serialport would run udevadm, which may be missing, takes a second, and does not give the USB socket. */
export async function readSysfs(folder: string): Promise<SystemPort[]> {
  const names = await readdir(folder).catch(() => []);
  const ports = await Promise.all(names.map((name) => readSysfsPort(folder, name)));
  return ports.filter((port) => port !== undefined);
}

async function readSysfsPort(folder: string, name: string): Promise<SystemPort | undefined> {
  const path = `/dev/${name}`;
  if (name.startsWith('rfcomm')) return { path, description: 'Bluetooth' };
  const device = await realpath(join(folder, name, 'device')).catch(() => undefined);
  // Type 0 is a UART that the kernel reserves a name for and has not found.
  if (!device || (await attribute(join(folder, name), 'type')) === '0') return undefined;

  const usbInterface = basename(device) === name ? dirname(device) : device;
  const channel = await attribute(usbInterface, 'bInterfaceNumber');
  if (channel === undefined) return { path };
  const usb = dirname(usbInterface);
  const [vendorId, productId, serialNumber, maker, product] = await Promise.all(
    ['idVendor', 'idProduct', 'serial', 'manufacturer', 'product'].map((file) => attribute(usb, file)),
  );
  const description = [maker, product].filter(Boolean).join(' ');
  return { path, description, vendorId, productId, serialNumber, location: basename(usb), channel };
}

async function attribute(folder: string, name: string): Promise<string | undefined> {
  return (await readFile(join(folder, name), 'utf8').catch(() => undefined))?.trim();
}
