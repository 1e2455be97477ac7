import { abbreviations, action, attribute, command } from './builders';
import { count, example, names } from './cells';
import { itemNumber, nodeAddress, SLOW_MS } from './common';
import { prose } from './replies';
import {
  ABANDONS,
  CLEANS_UP,
  DELETES_FILE,
  deployStatus,
  download,
  downloadStatus,
  file,
  INSTALL_MS,
  installStatus,
  MAY_INSTALL,
  storedFile,
  typedDownload,
} from './transfers';

const installs = {
  params: { file },
  consequence: 'The package takes effect, and some kinds restart the controller.',
  restarts: true,
};
const typed = { section: '18.5', reply: prose };
const typedInstall = { ...typed, ...installs, notes: 'Needs SYSADMIN first.', timeoutMs: INSTALL_MS };

export const packages = [
  action('PKG CLEANUP', {
    section: '18.4.1',
    summary: 'Frees space for a package',
    consequence: CLEANS_UP,
    timeoutMs: SLOW_MS,
  }),
  action('PKG DELETE', {
    section: '18.4.2',
    summary: 'Deletes a stored package',
    params: { file },
    consequence: DELETES_FILE,
  }),
  action('PKG DOWNLOAD', {
    section: '18.4.3',
    summary: 'Starts fetching a package by HTTP or FTP',
    params: download,
    consequence: MAY_INSTALL,
  }),
  action('PKG DOWNLOAD ABORT', { section: '18.4.4', summary: 'Stops fetching a package', cautions: ABANDONS }),
  attribute('PKG DOWNLOAD STATUS', {
    section: '18.4.5',
    summary: 'How the last package download went',
    access: 'read',
    value: downloadStatus,
  }),
  action('PKG DEPLOY', {
    section: '18.4.6',
    summary: 'Starts copying a stored package to a node, across the fibre',
    params: { file, node: nodeAddress },
  }),
  action('PKG DEPLOY ABORT', {
    section: '18.4.7',
    summary: 'Stops copying to a node',
    params: { node: nodeAddress },
    cautions: ABANDONS,
  }),
  attribute('PKG DEPLOY LIST', {
    section: '18.4.8',
    summary: 'The nodes that have been sent a package since the last restart',
    access: 'read',
    value: { serials: names('Nodes') },
  }),
  attribute('PKG DEPLOY STATUS', {
    section: '18.4.9',
    summary: 'How far the copy to a node has come',
    access: 'read',
    key: { node: example('1', nodeAddress) },
    value: deployStatus,
  }),
  action('PKG INSTALL', {
    ...installs,
    section: '18.4.10',
    summary: 'Starts installing a stored package',
    timeoutMs: SLOW_MS,
  }),
  action('PKG ACTIVATE', { ...installs, section: '18.4.10', summary: 'The same as PKG INSTALL', timeoutMs: SLOW_MS }),
  attribute('PKG INSTALL STATUS', {
    section: '18.4.11',
    summary: 'How the last package installation went',
    access: 'read',
    value: installStatus,
  }),
  attribute('PKG LIST COUNT', {
    section: '18.4.12',
    summary: 'How many packages are stored',
    access: 'read',
    value: { count: count('Packages') },
  }),
  attribute('PKG LIST ITEM', {
    section: '18.4.13',
    summary: 'One stored package, and where it is kept',
    access: 'read',
    key: { number: itemNumber },
    reply: storedFile,
  }),
  action('PKG SAVE', {
    section: '18.4.14',
    summary: 'Moves a package to flash, where it outlives a restart',
    params: { file },
    timeoutMs: SLOW_MS,
  }),
  command('PACKAGE HELP', { ...typed, summary: 'Lists the package commands', harmless: true }),
  command('PACKAGE CLEANUP', {
    ...typed,
    summary: 'Frees space for a package',
    consequence: CLEANS_UP,
    timeoutMs: SLOW_MS,
    spellings: abbreviations('PACKAGE', 'CLEANUP'),
  }),
  command('PACKAGE DELETE', {
    ...typed,
    summary: 'Deletes a stored package',
    params: { file },
    consequence: DELETES_FILE,
    spellings: abbreviations('PACKAGE', 'DELETE'),
  }),
  command('PACKAGE DEPLOY', {
    ...typed,
    summary: 'Copies a stored package to a node, across the fibre',
    notes: 'The manual gives no parameters for it; these are those of PKG DEPLOY.',
    params: { file, node: nodeAddress },
    timeoutMs: INSTALL_MS,
  }),
  command('PACKAGE DOWNLOAD', {
    ...typed,
    summary: 'Fetches a package by HTTP or FTP, and waits for it',
    ...typedDownload,
    timeoutMs: INSTALL_MS,
  }),
  command('PACKAGE UPLOAD', { ...typed, summary: 'Waits for a package by ZMODEM', keywords: ['apf'], endless: true }),
  command('PACKAGE LIST', { ...typed, summary: 'The stored packages', harmless: true }),
  command('PACKAGE VERIFY', {
    ...typed,
    summary: 'Checks that a stored package is whole and suits this unit',
    harmless: true,
    params: { file },
    timeoutMs: SLOW_MS,
  }),
  command('PACKAGE INSTALL', {
    ...typedInstall,
    summary: 'Checks and installs a stored package',
    spellings: abbreviations('PACKAGE', 'INSTALL'),
  }),
  command('PACKAGE ACTIVATE', {
    ...typedInstall,
    summary: 'The same as PACKAGE INSTALL',
    spellings: abbreviations('PACKAGE', 'ACTIVATE'),
  }),
];
