import { isDeepStrictEqual } from 'node:util';
import type { Values } from '#shared/catalog/types';
import type { SettingValues } from '#shared/model/settings';
import { BANDS } from '../catalog/values';
import { PRESETS, parse, STATIC_ROUTES, WHITELIST } from './lists';
import { channelFault, overlapFault, type Plan, presetsFault, type SubBand } from './plan';

/** A rule that does not hold, and the settings that it is between. */
interface Breach {
  between: string[];
  text: string;
}

export function subBandsIn(values: Values): SubBand[] {
  return BANDS.filter(({ number }) => values[`from${number}`] || values[`to${number}`]).map(({ number }) => ({
    band: number,
    fromMhz: Number(values[`from${number}`] || Number.NaN),
    toMhz: Number(values[`to${number}`] || Number.NaN),
  }));
}

export function planIn({ bands, subBands, presets }: SettingValues): Plan {
  return {
    bands: bands?.bands,
    subBands: subBands && subBandsIn(subBands),
    presets:
      presets &&
      parse(PRESETS, presets.entries).map((each) => ({
        frequencyMhz: Number(each.frequencyMhz),
        bandwidths: Number(each.bandwidths),
      })),
  };
}

/** The rules that any set of values must meet, whether it is on the radio or about to be sent. */
export function breachesIn(values: SettingValues): Breach[] {
  const plan = planIn(values);
  const { fixedPower, mac, bands } = values;
  const breach = (text: string | false | undefined, ...between: string[]): Breach[] =>
    text ? [{ between, text }] : [];
  const channel = (id: string): Breach[] => {
    const { frequencyMhz, bandwidth } = values[id] ?? {};
    const own = id === 'channel' ? plan : { ...plan, bands: bands?.secondBands || undefined };
    return breach(
      frequencyMhz && channelFault(own, Number(frequencyMhz), Number(bandwidth)),
      id,
      'presets',
      'subBands',
      'bands',
    );
  };
  const unordered = plan.subBands?.some(({ fromMhz, toMhz }) => !(fromMhz <= toMhz));
  const entries = parse(WHITELIST, values[WHITELIST.id]?.entries).length;
  const either = [bands?.bands, bands?.secondBands].reduce((all, hex) => all | Number.parseInt(hex || '0', 16), 0);
  const forPresets = bands ? { ...plan, bands: either.toString(16) } : plan;
  const destinations = parse(STATIC_ROUTES, values[STATIC_ROUTES.id]?.entries).map(({ destination }) => destination);
  return [
    ...breach(plan.subBands?.length === 0 && 'At least one sub-band is needed.', 'subBands'),
    ...breach(unordered && 'A sub-band needs both ends, the lower one first.', 'subBands'),
    ...breach(overlapFault(plan), 'bands', 'subBands'),
    ...breach(presetsFault(forPresets), 'presets', 'subBands', 'bands'),
    ...channel('channel'),
    ...channel('secondChannel'),
    ...breach(fixedPower?.fixed === '1' && !fixedPower.powerDbm && 'Give the power to transmit at.', 'fixedPower'),
    ...breach(mac?.source === '1' && !mac.mac && 'Give the MAC address to use.', 'mac'),
    ...breach(mac?.source === '0' && mac.mac && 'Leave the address empty to use the factory one.', 'mac'),
    ...breach(
      entries > (WHITELIST.capacity ?? 0) && `The whitelist holds at most ${WHITELIST.capacity} addresses.`,
      WHITELIST.id,
    ),
    ...breach(
      new Set(destinations).size < destinations.length && 'A destination can have only one static route.',
      STATIC_ROUTES.id,
    ),
  ];
}

/** The rules about making a change, as against about the values (sections 7, 28 and 29). */
function barriersTo(values: SettingValues, joined: boolean | null, twoCells: boolean): Breach[] {
  const barriers: [boolean, string, string][] = [
    [joined === false, 'whitelist', 'The radio must have joined a mesh before the whitelist is turned on or off.'],
    [values.whitelist?.whitelist === '0', WHITELIST.id, 'Turn the whitelist on before you change its addresses.'],
    [twoCells && !values.bands?.secondBands, 'bands', 'This radio has two cells. Choose the bands of both.'],
  ];
  return barriers.flatMap(([stands, id, text]) => (stands ? [{ between: [id], text }] : []));
}

/** Only a change is blamed, so that a radio which already breaks a rule can still be worked on. */
export function conflictsIn(
  wanted: SettingValues,
  known: SettingValues,
  joined: boolean | null,
  twoCells: boolean,
): Record<string, string> {
  const values = { ...known, ...wanted };
  const changed = (id: string): boolean => !isDeepStrictEqual(values[id], known[id]);
  const standing = breachesIn(known).map(({ text }) => text);
  const breaches = breachesIn(values).filter(({ text }) => !standing.includes(text));
  const conflicts: Record<string, string> = {};
  for (const { between, text } of [...breaches, ...barriersTo(values, joined, twoCells)]) {
    for (const id of between.filter(changed)) conflicts[id] ??= text;
  }
  return conflicts;
}
