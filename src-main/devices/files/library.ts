import { rm } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { DeviceInfo } from '#shared/model/connection';
import { type CheckedFile, describeMistakes, type ListedDevice } from '#shared/model/device-file';
import type { Walkthrough } from '#shared/model/walkthrough';
import { badInput, type Fault, type Problem } from '#shared/problem';
import { entriesIn, unwritable, writeSafely } from '../../disk';
import type { DetectOptions } from '../detection/detect';
import type { Device } from '../device';
import { devices as families } from '../registry';
import type { SimulatorSpec } from '../simulator';
import { BUILT_IN_TEXTS, builtIn, builtInFile, type Loaded, labelOf, load, simulatorsOf } from './built-in';
import type { Description } from './description';
import { extended } from './extension';
import { DeviceFolder, type Entry } from './folder';
import { readDeviceFile } from './mistakes';
import { replay } from './replay';
import { Recogniser, type Summary, summaryOf } from './summary';

const MOST_NAMES = 30;

type Usable = Pick<Entry, 'file'> & { summary: Summary };

/** Of two files with one name, the first is used. */
function withoutTwins(entries: readonly Entry[]): Entry[] {
  const first = new Map<string, string>();
  return entries.map((entry) => {
    const { file, stamp, summary } = entry;
    const twin = summary && first.get(summary.name);
    if (summary && !twin) first.set(summary.name, file);
    return twin ? { file, stamp, mistakes: [{ line: 1, message: `${twin} has the same name. Remove one.` }] } : entry;
  });
}

const nameOf = ({ file, summary }: Entry): string => summary?.name ?? parse(file).name.toLowerCase();
const usable = (entries: readonly Entry[]): Usable[] =>
  entries.flatMap(({ file, summary }) => (summary ? { file, summary } : []));
const shipped = (): Usable[] =>
  [...BUILT_IN_TEXTS.keys()].flatMap((name) => {
    const summary = builtInFile(name)?.summary;
    return summary ? { file: `${name}.yaml`, summary } : [];
  });

/** Every device that Craftport knows now: its families, its own files, and those of the data folder. */
export class DeviceLibrary {
  readonly #folder: DeviceFolder;
  readonly #loaded = new WeakMap<Entry, Loaded>();

  constructor(home: string) {
    this.#folder = new DeviceFolder(home, (file, text) => {
      const read = readDeviceFile(file, text, builtIn);
      return Array.isArray(read) ? read : summaryOf(read, builtIn.family(read.file.extends ?? ''));
    });
  }

  /** An extension's device has its family's name. The folder is looked at only for a name that is not built in. */
  named(given: string): Device {
    const name = given.toLowerCase();
    const device = families.find((family) => family.name === name) ?? this.#file(name)?.device;
    if (device) return device;
    throw this.#choose(`Craftport knows no device "${given}".`, this.#infos(this.#own()));
  }

  simulatorNamed(given: string): { device: Device; spec: SimulatorSpec } {
    const name = given.toLowerCase();
    const has = ({ simulators }: Device): SimulatorSpec | undefined => simulators.find((spec) => spec.name === name);
    const device = families.find(has) ?? this.#file(name)?.device;
    const spec = device && has(device);
    if (device && spec) return { device, spec };
    if (device && name !== 'terminal') throw badInput(`${name} has no simulator.`, 'Give its file some transcripts.');
    const all = this.#infos(this.#own()).flatMap(({ simulators }) => simulators);
    throw this.#choose(`There is no simulator "${given}".`, all);
  }

  async infos(): Promise<DeviceInfo[]> {
    return this.#infos(withoutTwins(await this.#folder.catchUp()));
  }

  /** A file that cannot be used is listed with its mistakes. */
  async list(): Promise<ListedDevice[]> {
    // A folder that cannot be read must not pass for an empty one.
    await entriesIn(this.#folder.path);
    const own = withoutTwins(await this.#folder.catchUp());
    const listed = (name: string, label: string, summary?: Summary): Omit<ListedDevice, 'origin'> => ({
      ...{ name, label, extends: summary?.extends ?? null, unconfirmed: summary?.unconfirmed ?? false },
      ...{ path: null, mistakes: [] },
    });
    return [
      ...families.map(({ name, label }): ListedDevice => ({ ...listed(name, label), origin: 'family' })),
      ...shipped().map(
        ({ summary }): ListedDevice => ({ ...listed(summary.name, summary.label, summary), origin: 'built-in' }),
      ),
      ...own.map((entry): ListedDevice => {
        const { file, summary, mistakes } = entry;
        const path = join(this.#folder.path, file);
        return { ...listed(nameOf(entry), summary?.label ?? file, summary), origin: 'own', path, mistakes };
      }),
    ];
  }

  /** What detection looks for: a team's own files before the built-in ones. */
  async suspects(stopped: (problem: Problem) => void): Promise<DetectOptions['devices']> {
    const files = [...usable(withoutTwins(await this.#folder.catchUp())), ...shipped()];
    const shells = files.flatMap(({ file, summary }) => {
      const { name, line, shell } = summary;
      return shell ? { name, line, recognise: new Recogniser(file, summary, stopped).signature } : [];
    });
    return [...families, ...shells];
  }

  /** A family that detection has found, with the extension that fits what it `said` of itself, or will say. */
  detected(name: string, said: readonly string[], stopped: (problem: Problem) => void): Device {
    const family = this.named(name);
    const candidates = [...usable(this.#own()), ...shipped()].filter(({ summary }) => summary.extends === name);
    const fitting = (words: readonly string[]): Description | undefined => {
      const found = candidates.find(({ file, summary }) => new Recogniser(file, summary, stopped).isModel(words));
      return found && this.#file(found.summary.name)?.description;
    };
    return candidates.length > 0 ? extended(family, fitting(said), (model) => fitting([model])) : family;
  }

  async walkthroughs(): Promise<Walkthrough[]> {
    const files = [...shipped(), ...usable(withoutTwins(await this.#folder.catchUp()))];
    return files.flatMap(({ summary: { name, walkthroughs } }) =>
      walkthroughs > 0 ? (this.#file(name)?.description.walkthroughs ?? []) : [],
    );
  }

  textOf(name: string): string {
    return BUILT_IN_TEXTS.get(name) ?? this.#folder.textOf(this.#ownEntry(name, 'has no file').file);
  }

  /** Reads a file and replays its transcripts. `name` is what messages call it. */
  check(name: string, text: string): CheckedFile {
    const isShipped = [...BUILT_IN_TEXTS.values()].includes(text);
    const read = readDeviceFile(name, text, isShipped ? { ...builtIn, isTaken: () => false } : builtIn);
    if (Array.isArray(read))
      return { name: null, transcripts: 0, untested: [], mistakes: read.sort((a, b) => a.line - b.line) };
    const { file, commands } = read;
    const tested = file.transcripts.flatMap(({ send, values }) => (values && read.match(send)?.command) ?? []);
    const untested = commands.filter((command) => command.reader.columns.length > 0 && !tested.includes(command));
    const transcripts = file.transcripts.length;
    return { name: file.name, transcripts, untested: untested.map(({ line }) => line), mistakes: replay(read) };
  }

  /** Stores a file that passes its check, in place of an earlier one for the same device. Open connections keep theirs. */
  async add(name: string, text: string): Promise<CheckedFile & { path: string; replaced: boolean }> {
    const checked = this.check(name, text);
    const { name: device, mistakes } = checked;
    if (device === null || mistakes.length > 0)
      throw badInput(`${name} was not added.\n${describeMistakes(name, mistakes)}`);
    if (builtIn.isTaken(device)) throw badInput(`"${device}" is built in.`, 'Give your copy another name.');
    const own = withoutTwins(await this.#folder.catchUp());
    const earlier =
      own.find(({ summary }) => summary?.name === device) ?? own.find((entry) => nameOf(entry) === device);
    let file = earlier?.file ?? `${device}.yaml`;
    for (let count = 2; !earlier && own.some((entry) => entry.file.toLowerCase() === file); count++)
      file = `${device}-${count}.yaml`;
    const path = join(this.#folder.path, file);
    await writeSafely(path, text);
    return { ...checked, path, replaced: earlier !== undefined };
  }

  async remove(name: string): Promise<void> {
    const path = join(this.#folder.path, this.#ownEntry(name, 'cannot be removed').file);
    await rm(path).catch((error: unknown) => Promise.reject(unwritable(path, error)));
  }

  #own(): Entry[] {
    return withoutTwins(this.#folder.entries());
  }

  #entry(name: string): Entry | undefined {
    const own = this.#own();
    return own.find(({ summary }) => summary?.name === name) ?? own.find((entry) => nameOf(entry) === name);
  }

  #ownEntry(name: string, ifBuiltIn: string): Entry {
    const entry = this.#entry(name.toLowerCase());
    if (entry) return entry;
    if (builtIn.isTaken(name.toLowerCase())) throw badInput(`"${name}" is built in, and ${ifBuiltIn}.`);
    throw badInput(`There is no device file "${name}".`, 'List the devices to see their names.');
  }

  /** Throws for a file with mistakes. */
  #file(name: string): Loaded | undefined {
    const entry = BUILT_IN_TEXTS.has(name) ? undefined : this.#entry(name);
    if (!entry) return builtInFile(name);
    const known = this.#loaded.get(entry);
    if (known) return known;
    const { file, summary, mistakes } = entry;
    const read = summary ? readDeviceFile(file, this.#folder.textOf(file), builtIn) : mistakes;
    if (Array.isArray(read)) throw badInput(`${file} cannot be used.\n${describeMistakes(file, read)}`, 'Mend it.');
    return this.#loaded.set(entry, load(read)).get(entry);
  }

  #infos(own: readonly Entry[]): DeviceInfo[] {
    const infoOf = ({ summary }: Usable, file: DeviceInfo['file']): DeviceInfo => {
      return {
        name: summary.name,
        label: labelOf(summary),
        line: summary.line,
        simulators: simulatorsOf(summary),
        file,
      };
    };
    return [
      ...families.map(({ name, label, line, simulators }) => ({
        ...{ name, label, line },
        simulators: simulators.map(({ create: _, ...info }) => info),
      })),
      ...shipped().map((each) => infoOf(each, 'built-in')),
      ...usable(own).map((each) => infoOf(each, 'own')),
    ];
  }

  #choose(message: string, among: readonly { name: string }[]): Fault {
    const broken = this.#own().flatMap(({ file, summary }) => (summary ? [] : file));
    const unused =
      broken.length > 0 ? ` Files with mistakes are not used: ${broken.slice(0, MOST_NAMES).join(', ')}.` : '';
    const names = among.slice(0, MOST_NAMES).map(({ name }) => name);
    return badInput(
      message + unused,
      `Choose one of ${names.join(', ')}${among.length > MOST_NAMES ? ', or another of your files' : ''}.`,
    );
  }
}
