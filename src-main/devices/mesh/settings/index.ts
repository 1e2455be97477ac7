import { isDeepStrictEqual } from 'node:util';
import type { Values } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import type { Setting, SettingReading, SettingValues } from '#shared/model/settings';
import { badInput } from '#shared/problem';
import type { SettingsDriver } from '../../../procedures/settings/settings-driver';
import type { Wire } from '../../../session/wire';
import type { Mesh } from '../mesh';
import type { Radio } from '../radio';
import { type Entry, entriesFor, SCREENS } from './entries';
import { barriersTo, breachesIn } from './rules';

/** What the rules need to know, whichever of them is being changed. */
export const INTERLOCKED = ['bands', 'subBands', 'presets', 'channel', 'whitelist'];

export class MeshSettings implements SettingsDriver {
  readonly screens = SCREENS;
  /** As last read from the radio. */
  readonly known: SettingValues = {};

  constructor(
    private readonly radio: Radio,
    private readonly mesh: Mesh,
  ) {}

  async list(wire: Wire): Promise<Setting[]> {
    await this.read(wire, INTERLOCKED);
    await wire.send('AT^DACS?');
    // Some radios list only the port that they use.
    const ports = await this.read(wire, ['usbAddress', 'ethernetAddress']);
    const absent = Object.keys(ports).filter((id) => !this.known[id]);
    const settings = entriesFor(this.radio.twoCells).map(({ setting }) => setting);
    return absent.length === 1 ? settings.filter(({ id }) => id !== absent[0]) : settings;
  }

  async read(wire: Wire, ids: string[]): Promise<Record<string, SettingReading>> {
    const readings: Record<string, SettingReading> = {};
    for (const id of ids) {
      const reading = await this.#read(wire, this.#entry(id));
      if ('values' in reading) this.known[id] = reading.values;
      else delete this.known[id];
      readings[id] = reading;
    }
    return readings;
  }

  lines(id: string, values: Values, before: Values | undefined): string[] {
    return this.#entry(id).lines(values, before ?? this.known[id]);
  }

  /** Only a change is blamed, so that a radio which already breaks a rule can still be worked on. */
  conflicts(wanted: SettingValues): Record<string, string> {
    const values = { ...this.known, ...wanted };
    const changed = (id: string): boolean => !isDeepStrictEqual(values[id], this.known[id]);
    const standing = breachesIn(this.known).map(({ text }) => text);
    const breaches = breachesIn(values).filter(({ text }) => !standing.includes(text));
    const conflicts: Record<string, string> = {};
    for (const { between, text } of [...breaches, ...barriersTo(values, this.mesh.joined, this.radio.twoCells)]) {
      for (const id of between.filter(changed)) conflicts[id] ??= text;
    }
    return conflicts;
  }

  #entry(id: string): Entry {
    const found = entriesFor(this.radio.twoCells).find(({ setting }) => setting.id === id);
    if (!found) throw badInput(`This radio has no setting called ${id}.`);
    return found;
  }

  async #read(wire: Wire, { setting, reads, valuesIn }: Entry): Promise<SettingReading> {
    if (setting.writeOnly) return { problem: { kind: 'write-only', message: `${setting.label} is never shown.` } };
    let last: Exchange | undefined;
    for (const line of reads) {
      last = await wire.send(line);
      const values = last.ok && last.data ? valuesIn(last.data) : undefined;
      if (values) return { values };
    }
    const undecoded = { kind: 'undecoded', message: `The answer to ${last?.command} was not understood.` };
    return { problem: last?.error ?? undecoded, raw: last?.lines.join('\n') ?? '' };
  }
}
