import { join } from 'node:path';
import { z } from 'zod';
import type { Clock } from '#shared/clock';
import type { Problem } from '#shared/problem';
import { DEFAULT_LINE, type LineSettings, type Profile } from '#shared/profile';
import { type Detection, detect } from '../../devices/detection/detect';
import type { Device } from '../../devices/device';
import type { DeviceLibrary } from '../../devices/files/library';
import type { Link } from '../../links/link';
import { adapterOf } from '../../links/open';
import type { Opener } from '../../links/opener';
import { StoredFile } from '../../records/stored-file';

const adaptersSchema = z.object({
  adapters: z.record(
    z.string(),
    z.object({
      device: z.string(),
      baud: z.int(),
      address: z
        .string()
        .regex(/^\d\d$/)
        .optional(),
      model: z.string().nullable().optional(),
      maker: z.string().nullable().optional(),
    }),
  ),
});
export type AdapterMemory = StoredFile<z.infer<typeof adaptersSchema>>;

/** What was last found on each adapter. It only shortens the search, so losing it loses nothing. */
export function adapterMemory(home: string): AdapterMemory {
  return new StoredFile(join(home, 'adapters.json'), { version: 1, schema: adaptersSchema, empty: { adapters: {} } });
}

export interface DiallerOptions {
  clock: Clock;
  opener: Opener;
  devices: DeviceLibrary;
  /** The family, where it is known without asking. */
  device: Device | undefined;
  /** Looks for the rate of a known family too. */
  search: boolean;
  memory?: AdapterMemory;
}

/** Opens a profile's link with the right line settings, and finds out what is on it. */
export class Dialler {
  /** Of the last search. */
  found: Detection | undefined;
  /** A device file's, which the search had to stop. */
  slowPattern: Problem | undefined;
  #device: Device | undefined;
  #settled = false;
  #lastLine: LineSettings | undefined;

  constructor(
    private readonly profile: Profile,
    private readonly options: DiallerOptions,
  ) {
    this.#device = options.device;
  }

  get problem(): Problem | undefined {
    return this.found?.device === null ? this.found.problem : undefined;
  }

  /** The person has said what is on the line. It holds from the next opening on. */
  choose(device: Device): void {
    this.#device = device;
    this.#settled = true;
    this.found = undefined;
  }

  /** Reopens at the settings last in use, which a search or the person may have changed. */
  async open(signal: AbortSignal): Promise<Link> {
    const usual = { ...DEFAULT_LINE, ...this.#device?.line, ...this.profile.line };
    const link = await this.options.opener(this.#lastLine ?? usual, signal);
    link.closed.on(() => {
      if (link.control) this.#lastLine = { ...link.control.settings };
    });
    return link;
  }

  /** An unknown device gets the plain terminal, and is searched for again the next time. */
  async recognise(
    link: Link,
    signal: AbortSignal,
    onStep: (step: string) => void,
  ): Promise<{ device: Device; heard?: Uint8Array }> {
    const { clock, search, memory, devices: library } = this.options;
    const { line, address } = this.profile;
    const known = this.#device;
    const rateIsOpen = link.control !== undefined && line?.baud === undefined;
    if (known && (this.#settled || !search || !known.recognise || !rateIsOpen)) return { device: known };

    const adapter = memory && link.control && (await adapterOf(this.profile));
    const remembered = adapter ? (await memory.read().catch(() => undefined))?.adapters[adapter] : undefined;
    const wanted = { baud: line?.baud, device: known?.name, address, remembered };
    const stopped = (problem: Problem): void => void Object.assign(this, { slowPattern: problem });
    const devices = known ? [known] : await library.suspects(stopped);
    this.found = await detect(link, { clock, devices, signal, onStep, ...wanted });
    const { device, baud, maker, model, heard, problem } = this.found;
    const said = [maker, model].flatMap((words) => words ?? []);
    this.#device = device === null ? undefined : (known ?? library.detected(device, said, stopped));
    if (problem && this.slowPattern) problem.message += ` ${this.slowPattern.message}`;
    this.#settled = problem === undefined;
    const { address: unit } = this.found;
    const changed = Object.entries({ device, baud, address: unit, model, maker }).some(
      ([key, value]) => value !== Reflect.get(remembered ?? {}, key),
    );
    if (adapter && device && baud && !problem && changed) {
      await memory
        .change(({ adapters }) => ({
          adapters: { ...adapters, [adapter]: { device, baud, address: unit, model, maker } },
        }))
        .catch(() => {});
    }
    return { device: this.#device ?? library.named('terminal'), heard };
  }
}
