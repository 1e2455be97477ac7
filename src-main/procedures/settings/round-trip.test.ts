import { expect, test } from 'vitest';
import type { Param } from '#shared/catalog/types';
import { checkValue } from '#shared/catalog/values';
import { type Random, seededRandom } from '#shared/random';
import { devices } from '../../devices/registry';
import { SettingsRig } from '../../testing/settings-rig';

/** Others can be tried with CRAFTPORT_SEED. */
const SEED = Number(process.env.CRAFTPORT_SEED ?? 1);
const TEXTS = [
  ...['Exit  7 "north"', '"x"', 'Café', 'probe', 'internet', 'AT+CBST=71,0,1', '031500', '+46705008999'],
  ...['10.1.2.3', '10.9.8.7', '255.255.0.0', '1234'],
];

const pick = <T>(random: Random, items: readonly T[]): T => items[Math.floor(random() * items.length)] as T;

function valueFor(param: Param, random: Random): string | undefined {
  const { type, initial } = param;
  if (type.kind === 'choice') return pick(random, type.choices).value;
  if (type.kind === 'text')
    return pick(
      random,
      [...TEXTS, initial ?? ''].filter((text) => !checkValue(param, text)),
    );
  const { min = 0, step = 1, max = min + 30 * step } = type;
  return String(Number((min + step * Math.floor((random() * (max - min)) / step)).toFixed(4)));
}

/** Changes about half of what a restore may write. The device and its rules may refuse any one change. */
async function scramble(rig: SettingsRig, random: Random, node: string | undefined): Promise<void> {
  const { settings, wire } = rig.connection.unit.equipment(rig.connection.wire());
  for (const { id, params, restore } of await rig.clock.run(settings.list(wire, node))) {
    if (restore === 'never' || random() < 0.4) continue;
    const chosen = params
      .filter(({ secret }) => !secret)
      .filter((_, at, all) => all.length === 1 || random() < 0.6 || at === 0);
    const values = Object.fromEntries(chosen.map((param) => [param.name, valueFor(param, random) ?? '']));
    await rig.apply({ node, id, values }).catch((error) => expect(error.problem.kind).not.toBe('internal'));
  }
}

const families = devices.flatMap(({ simulators }) => simulators.slice(0, 1).map(({ name }) => name));
const cases = [...families, 'axell-repeater'].map((name) => [name, SEED] as const);

test.each(cases)(
  '%s, changed at random from seed %i, is restored to no difference',
  { timeout: 60_000 },
  async (name, seed) => {
    const rig = await SettingsRig.open(name, { nodes: name === 'axell' ? 1 : undefined, logEntries: 0 });
    if (!rig.connection.unit.driver.settings) return expect(rig.site.panels).not.toContain('settings');
    const random = seededRandom(seed);
    const { revision } = rig.site;
    const backup = await rig.backUp({ withNodes: true });
    expect(rig.site.revision, 'reading is no change').toBe(revision);
    expect((await rig.compare(backup)).differences).toEqual([]);

    for (const { node } of JSON.parse(backup).units) await scramble(rig, random, node ?? undefined);
    const { differences } = await rig.compare(backup);
    expect(differences.length).toBeGreaterThan(name.startsWith('axell') ? 30 : 0);

    expect(rig.site.revision).toBeGreaterThan(revision);

    const { changes } = await rig.restore(backup, { identity: true });
    expect(changes.map(({ id }) => id).sort()).toEqual(differences.map(({ id }) => id).sort());
    expect((await rig.compare(backup)).differences).toEqual([]);
  },
);
