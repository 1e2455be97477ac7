// The programs that the tests run against, and how each system gets them.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const { PATH = '', ProgramFiles, 'ProgramFiles(x86)': ProgramFiles86, CRAFTPORT_CHROMIUM } = process.env;

/** @type {Record<string, { names: string[], apt: string, brew?: string, winget?: string }>} */
export const PROGRAMS = {
  chromium: {
    names: [
      ...(CRAFTPORT_CHROMIUM ? [CRAFTPORT_CHROMIUM] : []),
      'chromium',
      'google-chrome',
      'chromium-browser',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      `${ProgramFiles}\\Google\\Chrome\\Application\\chrome.exe`,
      `${ProgramFiles86}\\Microsoft\\Edge\\Application\\msedge.exe`,
    ],
    apt: 'chromium',
    brew: 'google-chrome',
    winget: 'Google.Chrome',
  },
  rz: { names: ['rz'], apt: 'lrzsz', brew: 'lrzsz' },
  qemu: { names: ['qemu-system-arm'], apt: 'qemu-system-arm', brew: 'qemu' },
  'u-boot': { names: ['/usr/lib/u-boot/qemu_arm/u-boot.bin'], apt: 'u-boot-qemu' },
  tftp: { names: ['tftp'], apt: 'tftp-hpa' },
  curl: { names: ['curl'], apt: 'curl', brew: 'curl' },
  socat: { names: ['socat'], apt: 'socat', brew: 'socat' },
  ser2net: { names: ['ser2net'], apt: 'ser2net', brew: 'ser2net' },
  sshd: { names: ['sshd'], apt: 'openssh-server', brew: 'openssh' },
  gammu: { names: ['gammu'], apt: 'gammu', brew: 'gammu' },
  chat: { names: ['chat'], apt: 'ppp' },
  snmptrap: { names: ['snmptrap'], apt: 'snmp', brew: 'net-snmp' },
  obexftp: { names: ['obexftp'], apt: 'obexftp' },
  gsm0710muxd: { names: ['gsm0710muxd'], apt: 'gsm0710muxd' },
  'dbus-daemon': { names: ['dbus-daemon'], apt: 'dbus' },
  pdftotext: { names: ['pdftotext'], apt: 'poppler-utils', brew: 'poppler' },
  ...(process.platform === 'linux' && {
    openpyxl: { names: ['/usr/lib/python3/dist-packages/openpyxl'], apt: 'python3-openpyxl' },
  }),
  // serialport lists ports through it on Linux.
  ...(process.platform === 'linux' && { udevadm: { names: ['udevadm'], apt: 'udev' } }),
};

/** @param {string} program @returns {string | undefined} its path */
export function findProgram(program) {
  const folders = [...PATH.split(delimiter), '/usr/sbin', '/usr/local/sbin', '/opt/homebrew/sbin'];
  const places = (/** @type {string} */ name) =>
    /[\\/]/.test(name) ? [name] : folders.map((folder) => join(folder, name));
  return PROGRAMS[program]?.names.flatMap(places).find((path) => existsSync(path));
}

/** @param {string[]} programs @returns {string[] | undefined} the command that installs them here */
export function installCommand(programs) {
  const [tool, ...command] = /** @type {const} */ ({
    win32: ['winget', 'winget', 'install'],
    darwin: ['brew', 'brew', 'install'],
  })[String(process.platform)] ?? ['apt', 'apt-get', 'install', '-y', '--no-install-recommends'];
  const packages = programs.flatMap((program) => PROGRAMS[program]?.[tool] ?? []);
  return packages.length > 0 ? [...command, ...packages] : undefined;
}
