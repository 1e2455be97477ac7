// A Linux guest in QEMU, with no network. It runs this computer's files, read-only, on Debian's kernel and its drivers.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Running } from '../support/processes';

const BOOT = `
  /bin/busybox --install -s /bin; mkdir /proc /host; mount -t proc proc /proc; stty -echo; depmod
  modprobe -a virtio_pci virtio_console 9pnet_virtio 9p xhci-pci ftdi_sio
  mount -t 9p -o trans=virtio,version=9p2000.L,ro,cache=loose,msize=512000 host /host
  mount -t proc proc /host/proc; mount -t sysfs sys /host/sys; mount -t devtmpfs dev /host/dev
  mount -t tmpfs run /host/run; mkdir -m 1777 /host/run/lock /host/run/tmp; cp /bin/busybox /host/run
  ip link set lo up
  export PATH=/usr/sbin:/usr/bin:/sbin:/bin TMPDIR=/run/tmp HOME=/run/tmp PS1= PS2=; exec /bin/chroot /host /bin/sh -c 'echo Booted $?; exec /bin/sh'
`;

/** QEMU's options are split at commas. */
const escaped = (path: string): string => path.replaceAll(',', ',,');

export class Guest {
  readonly #qemu: Running;
  #monitor: { socket: Socket; lines: AsyncIterator<string> } | undefined;

  constructor(
    image: string,
    private readonly folder: string,
  ) {
    const socket = (id: string): string => `socket,id=${id},path=${escaped(join(folder, id))},server=on,wait=off`;
    this.#qemu = new Running(
      'qemu-system-x86_64',
      [
        ['-accel', 'tcg', '-m', '1024', '-nodefaults', '-nic', 'none', '-display', 'none', '-no-reboot'],
        ['-kernel', join(image, 'kernel'), '-initrd', join(image, 'initramfs'), '-serial', 'stdio'],
        ['-append', 'console=ttyS0 loglevel=1 panic=-1 mitigations=off rdinit=/bin/busybox -- sh'],
        ['-virtfs', 'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap'],
        ['-chardev', socket('monitor'), '-mon', 'chardev=monitor,mode=control'],
        ['-chardev', socket('tunnel'), '-device', 'virtio-serial', '-device', 'virtserialport,chardev=tunnel,nr=1'],
        ['-device', 'qemu-xhci', '-trace', 'usb_serial_handle_control'],
      ].flat(),
    );
  }

  async boot(): Promise<void> {
    await this.#qemu.printed(/# /);
    this.#qemu.child.stdin.write(`${BOOT.trim().replace(/\n */g, '; ')}\n`);
    await this.#qemu.printed(/Booted 0/);
    const socket = connect(join(this.folder, 'monitor'));
    this.#monitor = { socket, lines: createInterface(socket)[Symbol.asyncIterator]() };
    await this.monitor('qmp_capabilities');
  }

  /** Runs a line in the guest's shell, as root. It must succeed. */
  async shell(line: string): Promise<string> {
    const from = this.#qemu.stdout.length;
    this.#qemu.child.stdin.write(`${line}\necho "[ended $?]"\n`);
    const ending = await this.#qemu.printed(/\[ended \d+\]\r\n/, 'stdout', from);
    const output = this.#qemu.stdout.slice(from).replace(ending, '').replaceAll('\r', '').trim();
    if (!ending.startsWith('[ended 0]')) throw new Error(`In the guest, "${line}" failed:\n${output}`);
    return output;
  }

  /** A command of QEMU's machine protocol. */
  async monitor(execute: string, args: object = {}): Promise<void> {
    this.#monitor?.socket.write(`${JSON.stringify({ execute, arguments: args })}\n`);
    for (;;) {
      const answer = JSON.parse((await this.#monitor?.lines.next())?.value);
      if (answer.error) throw new Error(`QEMU refused ${execute}: ${answer.error.desc}`);
      if (answer.return) return;
    }
  }

  /** One connection to a port on the guest's loopback. */
  async tunnelTo(port: number): Promise<Socket> {
    const socket = connect(join(this.folder, 'tunnel'));
    await once(socket, 'connect');
    const device = await this.shell('ls /dev/vport*p1');
    await this.shell(`/run/busybox nc 127.0.0.1 ${port} <>${device} >&0 &`);
    return socket;
  }

  /** The control requests that the emulated adapters have been sent over USB, oldest first. */
  get usbRequests(): { request: number; value: number }[] {
    return [...this.#qemu.stderr.matchAll(/got control 0x(\w+), value 0x(\w+)\n/g)].map(([, request, value]) => ({
      request: Number(`0x${request}`),
      value: Number(`0x${value}`),
    }));
  }

  stop(): Promise<void> {
    this.#monitor?.socket.destroy();
    return this.#qemu.stop('SIGKILL');
  }
}
