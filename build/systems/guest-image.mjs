// Debian's kernel, and an initramfs with just enough to reach this computer's files and an FTDI adapter.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../steps.mjs';
import { cached, requireProgram, Unavailable } from './cache.mjs';

const MODULES =
  /\/(virtio(_ring|_pci\w*|_console)?|9p(net(_virtio)?)?|netfs|fscache|usb(core|-common|serial)|xhci-(hcd|pci)|ftdi_sio)\.ko/;

/** @returns {string} a folder with `kernel` and `initramfs` */
export function guestImage() {
  requireProgram('qemu-system-x86_64', ['qemu-system-x86']);
  return cached('guest', (folder) => {
    const [unpacked, root] = [join(folder, 'unpacked'), join(folder, 'root')];
    mkdirSync(unpacked, { recursive: true });
    unpack([kernelPackage(), 'busybox-static'], unpacked);
    for (const path of readdirSync(unpacked, { recursive: true }).map(String)) {
      if (path.startsWith('boot/vmlinuz')) cpSync(join(unpacked, path), join(folder, 'kernel'));
      if (MODULES.test(path) || path.endsWith('bin/busybox'))
        cpSync(join(unpacked, path), join(root, path.replace(/^usr\//, '')));
    }
    const archive = 'find . | bin/busybox cpio -o -H newc > ../initramfs';
    execFileSync('sh', ['-c', archive], { cwd: root });
    for (const used of [unpacked, root]) rmSync(used, { recursive: true });
  });
}

/** @returns {string} */
function kernelPackage() {
  const { stdout } = spawnSync('apt-cache', ['depends', 'linux-image-amd64'], { encoding: 'utf8' });
  const name = /Depends: (linux-image-\S+)/.exec(stdout ?? '')?.[1];
  if (!name) throw new Unavailable("needs Debian's linux-image-amd64, which apt does not know here");
  return name;
}

/** Installs nothing. @param {string[]} packages @param {string} folder */
function unpack(packages, folder) {
  if (!run(['apt-get', 'download', '-qq', ...packages], { cwd: folder }))
    throw new Unavailable(`${packages.join(' and ')} could not be fetched: connect, and run "sudo apt-get update"`);
  for (const file of readdirSync(folder)) execFileSync('dpkg-deb', ['--extract', file, '.'], { cwd: folder });
}
