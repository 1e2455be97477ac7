// Firmware (15.7 to 15.14) and packages (chapter 18). The manual shows no output of the typed commands: theirs is ours.
import { choice, param } from '#shared/catalog/values';
import { versionsOf } from '../commands/inventory';
import { masterOf } from '../commands/nodes';
import type { Controller } from '../controller';
import { node, unitOf } from '../controls';
import { type Attribute, action, type Call, type Chapter, type Handler, reading, type ShellCommand } from '../grammar';
import { refuse, whole } from '../rules';
import { deploy, download, nodeAt, upload } from './arrivals';
import { fallBack, fallbackList, fallbackOf, install, objectionTo } from './installer';
import { type Errand, MISHAPS, type Mishap, type Shelf, type StoredFile, storeOf } from './store';

const NEVER_ASKED = '- - - - ""';

const fileOf = ({ unit, args: [name] }: Call): StoredFile => storeOf(unit).find(name);
const remove = (call: Call): void => storeOf(call.unit).remove(fileOf(call).name);

function cleanUp({ unit }: Call): void {
  const store = storeOf(unit);
  store.files = [];
  store.mishaps.delete('full');
}

function validate({ unit }: Call): void {
  storeOf(unit).fallback = undefined;
}

function abort(errand: Errand | undefined, what: string): void {
  if (!errand?.abort) refuse(`No ${what} is in progress.`);
  errand.abort();
}

function installAction(name: string, shelf: Shelf): Attribute {
  return action(name, 'Installs a stored file.', (call) => void install(call.unit, shelf, fileOf(call)));
}

function shelfAttributes(shelf: Shelf): Attribute[] {
  return [
    action(`${shelf} CLEANUP`, 'Frees space.', cleanUp),
    action(`${shelf} DELETE`, 'Deletes a stored file.', remove),
    action(`${shelf} SAVE`, 'Moves a file to flash.', (call) => storeOf(call.unit).save(fileOf(call))),
    action(`${shelf} DOWNLOAD`, 'Fetches a file by HTTP or FTP.', (call) => void download(call, shelf)),
    action(`${shelf} DOWNLOAD ABORT`, 'Stops a download.', ({ unit }) =>
      abort(storeOf(unit).downloads[shelf], 'download'),
    ),
    reading(`${shelf} DOWNLOAD STATUS`, 'How the last download went.', (unit) => {
      return storeOf(unit).downloads[shelf]?.status ?? NEVER_ASKED;
    }),
    installAction(`${shelf} INSTALL`, shelf),
    reading(`${shelf} INSTALL STATUS`, 'How the last installation went.', (unit) => {
      return storeOf(unit).installs[shelf] ?? '- - - -';
    }),
    reading(`${shelf} LIST COUNT`, 'How many files are stored.', (unit) => storeOf(unit).on(shelf).length),
    reading(`${shelf} LIST ITEM`, 'One stored file.', (unit, [number]) => {
      const file = storeOf(unit).on(shelf)[whole(number, 0, 9999) - 1];
      return file ? `${file.name} ${file.storage}` : '- -';
    }),
  ];
}

type Typed = [words: string, about: string, run: Handler, needs?: ShellCommand['needs']];

const outcome = (failure: string | undefined, success: string): string => (failure ? refuse(failure) : success);

function typedInstall(words: string, shelf: Shelf): Typed {
  const run = async (call: Call): Promise<string> =>
    outcome(
      await install(call.unit, shelf, fileOf(call), (line) => call.session.print(line)),
      'Installation completed.',
    );
  return [words, 'Verifies and installs a stored file.', run, 'sysadmin'];
}

function shelfCommands(command: string, shelf: Shelf, own: Typed[]): ShellCommand[] {
  const list = ({ unit }: Call): string[] => {
    const files = storeOf(unit).on(shelf);
    return files.length > 0 ? files.map(({ name, storage }) => `${name} ${storage}`) : ['No files are stored.'];
  };
  const fetch = async (call: Call): Promise<string> => outcome(await download(call, shelf), 'Download complete.');
  const help = (): string[] => all.map(([words, about]) => `${`${command} ${words}`.toLowerCase().padEnd(28)}${about}`);
  const all: Typed[] = [
    ['HELP', 'Prints this text.', help],
    ['CLEANUP', 'Frees space.', cleanUp, 'write'],
    ['DELETE', 'Deletes a stored file.', remove, 'write'],
    ['DOWNLOAD', 'Fetches a file by HTTP or FTP.', fetch, 'write'],
    ['UPLOAD', 'Receives a file by Z-modem.', upload, 'write'],
    ['LIST', 'Lists the stored files.', list],
    ['VERIFY', 'Checks a stored file.', (call) => outcome(objectionTo(call.unit, fileOf(call)), 'The file is valid.')],
    typedInstall('INSTALL', shelf),
    ...own,
  ];
  return all.map(([words, about, run, needs]) => ({ name: `${command} ${words}`.trim(), about, run, needs }));
}

function freeSpace({ unit }: Call): string[] {
  const kB = (storage: StoredFile['storage']): number => Math.floor(storeOf(unit).freeBytes(storage) / 1024);
  return [`Free flash memory: ${kB('Flash')} kB`, `Free RAM: ${kB('RAM')} kB`];
}

const deployAsked: Handler = ({ unit, args: [name, address] }) => deploy(unit, name, address);
const deploymentTo = (unit: Controller, address: string | undefined): Errand | undefined =>
  storeOf(unit).deployments.get(nodeAt(unit, address));
const running: Handler = ({ unit, args }) => (args.length > 0 ? refuse('Unknown option.') : versionsOf(unit));

export const firmware: Chapter = {
  attributes: [
    reading('FMW', 'System, common and target software versions.', versionsOf),
    ...shelfAttributes('FMW'),
    reading('FMW FALLBACK LIST', 'The versions to fall back to.', fallbackList),
    action('FMW FALLBACK ACTIVATE', 'Goes back to the previous firmware.', ({ unit }) => fallBack(unit)),
    action('FMW REBOOT', 'Restarts the controller.', ({ unit }) => unit.rebootSoon()),
    action('FMW VALIDATE', 'Drops the previous firmware.', validate),
    ...shelfAttributes('PKG'),
    installAction('PKG ACTIVATE', 'PKG'),
    action('PKG DEPLOY', 'Copies a stored file to a node.', deployAsked),
    action('PKG DEPLOY ABORT', 'Stops a deployment.', ({ unit, args: [address] }) =>
      abort(deploymentTo(unit, address), 'deployment'),
    ),
    reading('PKG DEPLOY LIST', 'The nodes that have been sent a file.', (unit) =>
      [...storeOf(masterOf(unit).master).deployments.keys()].join(' '),
    ),
    reading('PKG DEPLOY STATUS', 'How far a deployment has come.', (unit, [address]) => {
      return deploymentTo(unit, address)?.status ?? '- - - - - - - - - ""';
    }),
  ],
  commands: [
    ...shelfCommands('FIRMWARE', 'FMW', [
      ['', 'Prints the running versions.', running],
      ['VERSION', 'Prints the running versions.', running],
      ['STATUS', 'Prints the free space.', freeSpace],
      ['REBOOT', 'Restarts the controller.', ({ unit }) => unit.rebootSoon(), 'sysadmin'],
      ['VALIDATE', 'Drops the previous firmware.', validate, 'sysadmin'],
      ['FALLBACK HELP', 'Lists the fallback options.', () => 'firmware fallback list | verify | activate'],
      ['FALLBACK LIST', 'Prints the versions to fall back to.', ({ unit }) => fallbackList(unit) || 'No fallback.'],
      ['FALLBACK VERIFY', 'Checks the previous firmware.', ({ unit }) => fallbackOf(unit) && 'Fallback is possible.'],
      ['FALLBACK ACTIVATE', 'Goes back to the previous firmware.', ({ unit }) => fallBack(unit), 'sysadmin'],
    ]),
    ...shelfCommands('PACKAGE', 'PKG', [
      typedInstall('ACTIVATE', 'PKG'),
      ['DEPLOY', 'Copies a stored file to a node.', deployAsked, 'write'],
    ]),
  ],
  controls: (units) => [
    {
      name: 'upgrade',
      summary: 'Make an upgrade go wrong',
      params: [param('mishap', 'What happens', choice(MISHAPS)), node],
      run: (values) => void storeOf(unitOf(units, values)).mishaps.add(values.mishap as Mishap),
    },
  ],
};
