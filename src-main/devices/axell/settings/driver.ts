import type { Values } from '#shared/catalog/types';
import type { Setting, SettingReading, SettingsScreen, SettingValues } from '#shared/model/settings';
import { badInput } from '#shared/problem';
import type { SettingsDriver } from '../../../procedures/settings/settings-driver';
import type { Wire } from '../../../session/wire';
import type { PartContext } from '../context';
import { alarmSources, sourceConflicts } from './alarm-sources';
import { Asker, Unread } from './asker';
import { destinationConflicts, destinations } from './destinations';
import { inputs } from './inputs';
import { network, networkConflicts } from './network';
import { modem, reporting } from './reporting';
import { site } from './site';
import type { Spec } from './spec';

const TOPICS = [alarmSources, inputs, destinations, reporting, modem, site, network];
/** What a unit is fitted with seldom changes, but a rack may be added during a visit. */
const LIST_KEPT_MS = 5 * 60_000;
/** Up to this many settings are read one by one. */
const FEW = 2;

export class AxellSettings implements SettingsDriver {
  readonly #lists = new Map<string | undefined, { at: number; specs: Spec[] }>();
  /** Of any unit: how a setting is written follows from its id. */
  readonly #specs = new Map<string, Spec>();
  /** What `list` has just read serves the `read` that follows it. */
  readonly #justAsked = new WeakMap<Wire, Asker>();

  constructor(
    private readonly context: Pick<PartContext, 'driver' | 'kit'>,
    private readonly screensNow: () => SettingsScreen[],
  ) {}

  get screens(): SettingsScreen[] {
    return this.screensNow();
  }

  async list(wire: Wire, node?: string): Promise<Setting[]> {
    const overIp = /^(telnet|ssh|tcp):/.test(this.context.driver.profile.target);
    return (await this.#specsOf(wire, node)).map(({ read: _read, lines: _lines, rank: _rank, ...setting }) => ({
      ...setting,
      // A destination's device is also a way in (7.3).
      ...(overIp && setting.group === 'Destinations' && { cutsLink: true }),
    }));
  }

  async read(wire: Wire, ids: string[], node?: string): Promise<Record<string, SettingReading>> {
    const specs = await this.#specsOf(wire, node, Infinity);
    const earlier = this.#justAsked.get(wire);
    const ask = earlier && earlier.node === node ? earlier : new Asker(wire, node);
    this.#justAsked.delete(wire);
    const readings: Record<string, SettingReading> = {};
    await this.context.kit.inBulk(async () => {
      for (const spec of specs.filter(({ id }) => ids.includes(id))) {
        try {
          readings[spec.id] = { values: await spec.read(ask, ids.length <= FEW) };
        } catch (error) {
          if (!(error instanceof Unread)) throw error;
          readings[spec.id] = { problem: error.problem, raw: spec.params.some((it) => it.secret) ? '' : error.raw };
        }
      }
    });
    return readings;
  }

  lines(id: string, values: Values, before: Values | undefined, group: SettingValues = {}): string[] {
    return this.#spec(id).lines(values, before, group);
  }

  rank(id: string, values: Values, before: Values | undefined): number {
    return this.#spec(id).rank?.(values, before) ?? 0;
  }

  conflicts(values: SettingValues): Record<string, string> {
    const found = [sourceConflicts, destinationConflicts, networkConflicts].flatMap((check) => check(values));
    return Object.fromEntries(found.flatMap(([id, why]) => (why ? [[id, why]] : [])));
  }

  /** After a reboot the firmware may be another. */
  forget(): void {
    this.#lists.clear();
  }

  #spec(id: string): Spec {
    const spec = this.#specs.get(id);
    if (!spec) throw badInput(`This controller has no setting called ${id}.`);
    return spec;
  }

  async #specsOf(wire: Wire, node: string | undefined, keptMs = LIST_KEPT_MS): Promise<Spec[]> {
    const at = this.context.driver.clock.now();
    const known = this.#lists.get(node);
    if (known && at - known.at < keptMs) return known.specs;
    const ask = new Asker(wire, node);
    // A unit that refuses everything must not pass for one that is fitted with nothing.
    await ask.data('MDL');
    const specs: Spec[] = [];
    await this.context.kit.inBulk(async () => {
      for (const topic of TOPICS) specs.push(...(await topic(ask)));
    });
    for (const spec of specs) this.#specs.set(spec.id, spec);
    this.#lists.set(node, { at, specs });
    this.#justAsked.set(wire, ask);
    return specs;
  }
}
