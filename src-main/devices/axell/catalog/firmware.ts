import { abbreviations, action, attribute, command } from './builders';
import { count, fieldsOf } from './cells';
import { itemNumber, restart, SLOW_MS, versions } from './common';
import { type Layout, prose } from './replies';
import {
  ABANDONS,
  CLEANS_UP,
  DELETES_FILE,
  download,
  downloadStatus,
  file,
  INSTALL_MS,
  installStatus,
  MAY_INSTALL,
  storedFile,
  typedDownload,
} from './transfers';

const INSTALLS = restart('The firmware is replaced.');
const FALLS_BACK = restart('Every setting changed since the last upgrade is lost.');
const VALIDATES = 'The previous firmware is dropped: there is no way back to it.';

/** `Common: 1.4.4 Target: MBF-1.1.0`. A part that is not named has nothing to fall back to. */
const fallback: Layout<Record<keyof typeof versions, string | null>> = {
  fields: fieldsOf(versions),
  decode(lines) {
    const reply = lines.join(' ').trim();
    const part = (name: string): string | null =>
      new RegExp(`${name}:\\s*(\\S.*?)(?=\\s+(?:System|Common|Target):|$)`).exec(reply)?.[1]?.replaceAll('"', '') ??
      null;
    if (!/^(?:-?$|No\b.*fall ?back|(?:System|Common|Target):\s*\S)/.test(reply)) return null;
    return { system: part('System'), common: part('Common'), target: part('Target') };
  },
};

const typed = { section: '15.12', reply: prose };
const typedFallback = { section: '15.13', reply: prose };

export const firmware = [
  attribute('FMW', {
    section: '15.11.1',
    summary: 'The running firmware versions, as SWV gives them',
    access: 'read',
    value: versions,
  }),
  action('FMW CLEANUP', {
    section: '15.11.2',
    summary: 'Frees space for an upgrade',
    consequence: CLEANS_UP,
    timeoutMs: SLOW_MS,
  }),
  action('FMW DELETE', {
    section: '15.11.3',
    summary: 'Deletes a stored firmware file',
    params: { file },
    consequence: DELETES_FILE,
  }),
  action('FMW DOWNLOAD', {
    section: '15.11.4',
    summary: 'Starts fetching a firmware file by HTTP or FTP',
    params: download,
    consequence: MAY_INSTALL,
  }),
  action('FMW DOWNLOAD ABORT', { section: '15.11.5', summary: 'Stops fetching a firmware file', cautions: ABANDONS }),
  attribute('FMW DOWNLOAD STATUS', {
    section: '15.11.6',
    summary: 'How the last firmware download went',
    access: 'read',
    value: downloadStatus,
  }),
  attribute('FMW FALLBACK LIST', {
    section: '15.11.7',
    summary: 'The versions that the controller can go back to',
    access: 'read',
    reply: fallback,
  }),
  action('FMW FALLBACK ACTIVATE', {
    section: '15.11.8',
    summary: 'Goes back to the previous firmware',
    ...FALLS_BACK,
    timeoutMs: SLOW_MS,
    spellings: ['ACT FMW FALLBACK', 'ACT FALLBACK', ...abbreviations('ACT FMW', 'FALLBACK')],
  }),
  action('FMW INSTALL', {
    section: '15.11.9',
    summary: 'Starts installing a stored firmware file',
    params: { file },
    ...INSTALLS,
    timeoutMs: SLOW_MS,
  }),
  attribute('FMW INSTALL STATUS', {
    section: '15.11.10',
    summary: 'How the last firmware installation went',
    access: 'read',
    value: installStatus,
  }),
  attribute('FMW LIST COUNT', {
    section: '15.11.11',
    summary: 'How many firmware files are stored',
    access: 'read',
    value: { count: count('Files') },
  }),
  attribute('FMW LIST ITEM', {
    section: '15.11.12',
    summary: 'One stored firmware file, and where it is kept',
    access: 'read',
    key: { number: itemNumber },
    reply: storedFile,
  }),
  action('FMW REBOOT', {
    section: '15.11.13',
    summary: 'Restarts the controller, as ACT RSR does',
    ...restart(),
  }),
  action('FMW SAVE', {
    section: '15.11.14',
    summary: 'Moves a firmware file to flash, where it outlives a restart',
    params: { file },
    timeoutMs: SLOW_MS,
  }),
  action('FMW VALIDATE', {
    section: '15.11.15',
    summary: 'Accepts the running firmware for good',
    consequence: VALIDATES,
    timeoutMs: SLOW_MS,
  }),
  command('FIRMWARE', { ...typed, summary: 'The running firmware versions', harmless: true }),
  command('FIRMWARE HELP', { ...typed, summary: 'Lists the firmware commands', harmless: true }),
  command('FIRMWARE CLEANUP', {
    ...typed,
    summary: 'Frees space for an upgrade',
    consequence: CLEANS_UP,
    timeoutMs: SLOW_MS,
    spellings: abbreviations('FIRMWARE', 'CLEANUP'),
  }),
  command('FIRMWARE DELETE', {
    ...typed,
    summary: 'Deletes a stored firmware file',
    params: { file },
    consequence: DELETES_FILE,
    spellings: abbreviations('FIRMWARE', 'DELETE'),
  }),
  command('FIRMWARE DOWNLOAD', {
    ...typed,
    summary: 'Fetches a firmware file by HTTP or FTP, and waits for it',
    ...typedDownload,
    timeoutMs: INSTALL_MS,
  }),
  command('FIRMWARE UPLOAD', {
    ...typed,
    summary: 'Waits for a firmware file by ZMODEM',
    keywords: ['arf2'],
    endless: true,
  }),
  command('FIRMWARE STATUS', { ...typed, summary: 'Free flash and memory for an upgrade', harmless: true }),
  command('FIRMWARE LIST', { ...typed, summary: 'The stored firmware files', harmless: true }),
  command('FIRMWARE REBOOT', {
    ...typed,
    summary: 'Restarts the controller',
    ...restart(),
    spellings: abbreviations('FIRMWARE', 'REBOOT'),
  }),
  command('FIRMWARE VALIDATE', {
    ...typed,
    summary: 'Accepts the running firmware for good',
    consequence: VALIDATES,
    timeoutMs: SLOW_MS,
    // 15.13 speaks of a “fallback validate” command.
    spellings: [...abbreviations('FIRMWARE', 'VALIDATE'), 'FIRMWARE FALLBACK VALIDATE'],
  }),
  command('FIRMWARE VERIFY', {
    ...typed,
    summary: 'Checks that a stored file is whole and suits this unit',
    harmless: true,
    params: { file },
    timeoutMs: SLOW_MS,
  }),
  command('FIRMWARE VERSION', { ...typed, summary: 'The running firmware versions', harmless: true }),
  command('FIRMWARE INSTALL', {
    ...typed,
    summary: 'Checks and installs a stored firmware file',
    notes: 'Needs SYSADMIN first.',
    params: { file },
    ...INSTALLS,
    timeoutMs: INSTALL_MS,
    spellings: abbreviations('FIRMWARE', 'INSTALL'),
  }),
  command('FIRMWARE FALLBACK HELP', { ...typedFallback, summary: 'Lists the fallback commands', harmless: true }),
  command('FIRMWARE FALLBACK LIST', {
    ...typedFallback,
    summary: 'The versions that the controller can go back to',
    harmless: true,
  }),
  command('FIRMWARE FALLBACK VERIFY', {
    ...typedFallback,
    summary: 'Checks that the previous firmware is still usable',
    harmless: true,
    timeoutMs: SLOW_MS,
  }),
  command('FIRMWARE FALLBACK ACTIVATE', {
    ...typedFallback,
    summary: 'Goes back to the previous firmware',
    ...FALLS_BACK,
    timeoutMs: INSTALL_MS,
    spellings: ['FIRMWARE FALLBACK', ...abbreviations('FIRMWARE', 'FALLBACK')],
  }),
];
