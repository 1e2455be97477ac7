import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Walkthrough } from '#shared/model/walkthrough';
import { badInput, type Problem, problemOf } from '#shared/problem';
import type { Device } from '../../devices/device';
import type { DeviceLibrary } from '../../devices/files/library';
import { walkthroughs } from '../../devices/registry';
import { entriesIn, unwritable, writeSafely } from '../../disk';
import { parseWalkthrough } from '../../procedures/walkthrough/validate';
import { readTextFile } from '../../records/text-file';

const MAX_FILE_BYTES = 1_000_000;

export const formatWalkthrough = (walkthrough: Walkthrough): string => `${JSON.stringify(walkthrough, null, 2)}\n`;

export const isFor = ({ devices }: Walkthrough, { name, extension }: Device): boolean =>
  devices.some((device) => device === name || device === extension);

/** The built-in walkthroughs, those of device files, and a team's own in the data folder. */
export class WalkthroughLibrary {
  readonly #folder: string;

  constructor(
    home: string,
    private readonly devices: DeviceLibrary,
  ) {
    this.#folder = join(home, 'walkthroughs');
  }

  async read(path: string, name: string): Promise<Walkthrough> {
    const text = await readTextFile(path, { name, maxBytes: MAX_FILE_BYTES });
    // Only a device file that the text mentions is worth reading.
    const infos = (await this.devices.infos()).filter((info) => !info.file || text.includes(info.name));
    const catalogs = new Map(infos.map((info) => [info.name, this.devices.named(info.name).catalog]));
    const walkthrough = parseWalkthrough(text, name, catalogs);
    if (!(await this.#given()).some((other) => other.name === walkthrough.name)) return walkthrough;
    throw badInput(`${name} has the name "${walkthrough.name}", as a built-in walkthrough does.`, 'Give it another.');
  }

  async #given(): Promise<Walkthrough[]> {
    return [...walkthroughs, ...(await this.devices.walkthroughs())];
  }

  /** One file that cannot be used costs only itself. */
  async list(): Promise<{ entries: { walkthrough: Walkthrough; path?: string }[]; problems: Problem[] }> {
    const entries: { walkthrough: Walkthrough; path?: string }[] = (await this.#given()).map((walkthrough) => ({
      walkthrough,
    }));
    const problems: Problem[] = [];
    const found = await entriesIn(this.#folder).catch((error: unknown) => void problems.push(problemOf(error)));
    const names = (found ?? []).map(({ name }) => name);
    for (const path of names.filter((name) => /\.json$/i.test(name)).map((name) => join(this.#folder, name))) {
      try {
        const walkthrough = await this.read(path, path);
        const twin = entries.find((other) => other.walkthrough.name === walkthrough.name);
        if (twin) throw badInput(`${path} has the same name as ${twin.path}.`, 'Rename or delete one of them.');
        entries.push({ walkthrough, path });
      } catch (error) {
        problems.push(problemOf(error));
      }
    }
    return { entries, problems };
  }

  async find(name: string): Promise<{ walkthrough: Walkthrough; path?: string }> {
    const { entries } = await this.list();
    const found = entries.find(({ walkthrough }) => walkthrough.name === name.toLowerCase());
    if (found) return found;
    const names = entries.map(({ walkthrough }) => walkthrough.name).join(', ');
    throw badInput(`There is no walkthrough "${name}".`, `Choose one of ${names}.`);
  }

  /** Replaces an earlier one of the same name. */
  async add(walkthrough: Walkthrough): Promise<void> {
    const earlier = (await this.list()).entries.find((entry) => entry.walkthrough.name === walkthrough.name);
    await writeSafely(earlier?.path ?? join(this.#folder, `${walkthrough.name}.json`), formatWalkthrough(walkthrough));
  }

  async remove(name: string): Promise<void> {
    const { path } = await this.find(name);
    if (!path) throw badInput(`"${name}" is built in, and cannot be removed.`);
    await rm(path).catch((error: unknown) => Promise.reject(unwritable(path, error)));
  }
}
