import { stat } from 'node:fs/promises';
import { type Clock, every, sleep } from '#shared/clock';
import { Emitter, type Undo } from '#shared/emitter';
import { Fault, fault, type Problem } from '#shared/problem';
import type { LineSettings } from '#shared/profile';
import { Inbox, type LineControl, type Link } from './link';
import { bytesThrough, type Port, type PortBytes } from './port-bytes';
import { busyPort, groupOf, notAPort, portFault } from './port-faults';
import { holderOf } from './port-locks';
import { calloutPath } from './ports';
import { disconnected, LINGER_MS, MAX_UNSENT_BYTES } from './stream';

export const BREAK_MS = 300;
const PRESENCE_MS = 500;
const READ_BYTES = 64 * 1024;

type OpenPort = (path: string, line: LineSettings) => Promise<Port>;

export async function openSerial(path: string, line: LineSettings, clock: Clock, open = openPort): Promise<Link> {
  const link = new SerialLink(path, { ...line }, clock, open, await open(path, line));
  await link.begin();
  return link;
}

async function openPort(name: string, { baud, dataBits, parity, stopBits, flow }: LineSettings): Promise<Port> {
  const { platform } = process;
  const path = calloutPath(name);
  if (platform !== 'win32') {
    if ((await stat(path).catch(() => undefined))?.isCharacterDevice() === false) throw notAPort(path);
    const holder = await holderOf(path, platform);
    if (holder) throw busyPort(path, { platform, holder });
  }
  // Loaded here, so that a native module that fails to load costs only the serial ports.
  const { SerialPort } = await import('serialport');
  const software = flow === 'xonxoff';
  const options = { path, baudRate: baud, dataBits, parity, stopBits, rtscts: flow === 'rtscts' };
  return SerialPort.binding.open({ ...options, xon: software, xoff: software }).catch(async (error: Error) => {
    throw portFault(path, error.message, { platform, group: platform === 'linux' ? await groupOf(path) : undefined });
  });
}

class SerialLink implements Link, LineControl {
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  readonly control = this;
  #state: 'open' | 'changing' | 'closed' = 'open';
  #bytes: PortBytes;
  #unsent: Buffer[] = [];
  #unsentBytes = 0;
  #writing: Promise<void> | undefined;
  #signals = { dtr: true, rts: true };
  #hasSignals = false;
  #stopWatching: Undo = () => {};
  #freed: Promise<void> = Promise.resolve();

  constructor(
    private readonly path: string,
    readonly settings: LineSettings,
    private readonly clock: Clock,
    private readonly open: OpenPort,
    private port: Port,
  ) {
    this.#bytes = bytesThrough(port);
  }

  async begin(): Promise<void> {
    const { port } = this;
    // Windows opens with RTS low, and a modem that heeds it then never answers. A pty has no signals: not fatal.
    await port.set(this.#signals).catch(() => {});
    this.#hasSignals = await port.get().then(Boolean, () => false);
    const lost = (): void => this.#lose(port);
    // Some drivers never end a waiting read when their adapter is pulled, but all refuse a question about it.
    if (this.#hasSignals) this.#stopWatching = every(this.clock, PRESENCE_MS, () => void port.get().catch(lost));
    this.#read(port, this.#bytes).catch(lost);
  }

  write(bytes: Uint8Array): void {
    if (this.#state === 'closed' || bytes.length === 0) return;
    this.#unsent.push(Buffer.from(bytes));
    this.#unsentBytes += bytes.length;
    if (this.#unsentBytes <= MAX_UNSENT_BYTES) this.#flush();
    else this.#end(disconnected(`${this.path} has stopped taking data.`, 'Check the flow control setting.'));
  }

  async drain(): Promise<void> {
    while (this.#writing) await this.#writing;
    // Under flow control the system's drain can wait for ever, and would hold a worker thread all that time.
    if (this.#state === 'open' && this.settings.flow === 'none') await this.port.drain().catch(() => {});
  }

  async close(): Promise<void> {
    if (this.#state !== 'closed') this.#end(undefined, await this.#linger());
    await this.#freed;
  }

  async configure(changes: Partial<LineSettings>): Promise<void> {
    const wanted = { ...this.settings, ...changes };
    const changed = (Object.keys(wanted) as (keyof LineSettings)[]).filter((key) => wanted[key] !== this.settings[key]);
    if (changed.length === 0) return;
    // A change of rate throws away what has not left yet.
    await this.#linger();
    this.#requireOpen();
    if (changed.some((key) => key !== 'baud')) await this.#reopen(wanted);
    else {
      await this.port.update({ baudRate: wanted.baud }).catch(() => {
        throw fault('line-refused', `${this.path} cannot run at ${wanted.baud} baud.`, 'Try a standard rate.');
      });
      // Windows sets the whole line afresh with the rate, which drops RTS.
      if (this.#hasSignals) await this.port.set(this.#signals).catch(() => {});
    }
    Object.assign(this.settings, wanted);
  }

  setSignals({ dtr = this.#signals.dtr, rts = this.#signals.rts }: { dtr?: boolean; rts?: boolean }): Promise<void> {
    return this.#set({ dtr, rts }, false);
  }

  async readSignals(): Promise<{ cts: boolean; dsr: boolean; dcd: boolean } | null> {
    const read = this.#hasSignals ? await this.port.get().catch(() => null) : null;
    return read && { cts: read.cts, dsr: read.dsr, dcd: read.dcd };
  }

  async sendBreak(): Promise<void> {
    await this.#set(this.#signals, true);
    await sleep(this.clock, BREAK_MS);
    await this.#set(this.#signals, false);
  }

  async #set(signals: { dtr: boolean; rts: boolean }, brk: boolean): Promise<void> {
    this.#requireOpen();
    await this.port.set({ ...signals, brk }).catch(() => {
      throw fault('line-refused', `${this.path} has no control lines.`, 'A virtual port has no DTR, RTS or break.');
    });
    this.#signals = signals;
  }

  /** serialport changes nothing but the rate of an open port. Settings that are refused leave the old ones. */
  async #reopen(wanted: LineSettings): Promise<void> {
    this.#state = 'changing';
    this.#stopWatching();
    await this.port.close().catch(() => {});
    let refusal: unknown;
    const port = await this.open(this.path, wanted).catch((error) => {
      refusal = error;
      return this.open(this.path, this.settings).catch(() => undefined);
    });
    if (!port) this.#end(this.#gone());
    else if (this.#state !== 'changing') await port.close();
    else {
      this.port = port;
      this.#bytes = bytesThrough(port);
      this.#state = 'open';
      await this.begin();
      this.#flush();
    }
    if (refusal) throw refusal;
  }

  async #read(port: Port, bytes: PortBytes): Promise<void> {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    while (port.isOpen) {
      const length = await bytes.read(buffer);
      // Handed on outside this loop, so that a listener's mistake is not taken for a pulled adapter.
      const piece = new Uint8Array(buffer.subarray(0, length));
      if (length > 0) queueMicrotask(() => this.received.emit(piece));
    }
  }

  #flush(): void {
    if (this.#writing || this.#state !== 'open' || this.#unsent.length === 0) return;
    const { port } = this;
    const bytes = Buffer.concat(this.#unsent.splice(0));
    this.#writing = this.#bytes
      .write(bytes)
      .catch(() => this.#lose(port))
      .then(() => {
        this.#unsentBytes -= bytes.length;
        this.#writing = undefined;
        this.#flush();
      });
  }

  /** Whether the last bytes left in time. */
  #linger(): Promise<boolean> {
    return new Promise((resolve) => {
      const stop = this.clock.after(LINGER_MS, () => resolve(false));
      void this.drain()
        .then(() => resolve(true))
        .then(stop);
    });
  }

  #requireOpen(): void {
    if (this.#state !== 'open') throw new Fault(disconnected(`${this.path} is not open.`));
  }

  #gone(): Problem {
    return disconnected(`${this.path} was unplugged.`, 'Plug the adapter in again.');
  }

  #lose(port: Port): void {
    if (port === this.port && this.#state === 'open') this.#end(this.#gone());
  }

  #end(problem: Problem | undefined, drained = false): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.#unsent = [];
    this.#stopWatching();
    // Linux holds a closing port for half a minute while bytes wait behind flow control.
    const emptied = drained && this.settings.flow === 'none' ? Promise.resolve() : this.port.flush().catch(() => {});
    this.#freed = emptied.then(() => this.port.close()).catch(() => {});
    this.closed.emit(problem);
  }
}
