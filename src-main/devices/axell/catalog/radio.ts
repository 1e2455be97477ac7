// Only mute is in the common manual. The rest belongs to each model, and is known from excerpts of the OMU's.
import { decimal } from '#shared/catalog/values';
import { action, attribute, type Entry, type Usage } from './builders';
import { cell, coded, count, every, flag, whole, word } from './cells';
import { SLOW_MS } from './common';
import { prose } from './replies';

const BY_MODEL = 'Not every model has it, and its format differs between models: INF on the unit tells.';

/** No manual gives a range. Under the thermal noise of one hertz, or over a kilowatt, a number is no measurement. */
const isPossible = (dBm: number): boolean => dBm >= -174 && dBm <= 60;

/** `<x` is a signal too weak to measure. It stays text, so that nobody takes it for a level. */
const level = cell('Level', decimal({ unit: 'dBm' }), (word) => {
  if (!/^<?[+-]?\d+(\.\d+)?$/.test(word)) return undefined;
  return word.startsWith('<') ? word : isPossible(Number(word)) ? Number(word) : undefined;
});

type Attenuates<N extends string> =
  Usage<`SET ${N}`, Record<'rack' | 'attenuationDb', unknown>> | Usage<`SET ${N}`, Record<'attenuationDb', unknown>>;

function attenuation<N extends string>(
  name: N,
  direction: string,
): Entry<N, { attenuationDb: (number | null)[] }, Attenuates<N>> {
  return attribute(name, {
    summary: `${direction} attenuation: of each rack on a master, of the band on a repeater`,
    notes: BY_MODEL,
    keywords: ['gain'],
    access: 'read-write',
    value: { attenuationDb: every('Attenuation', count('Attenuation', 'dB')) },
    set: [
      {
        label: 'On an optical master',
        params: {
          rack: whole('Rack', { min: 1, max: 4 }),
          attenuationDb: whole('Attenuation', { min: 0, max: 21, step: 3, unit: 'dB' }),
        },
      },
      { label: 'On a repeater', params: { attenuationDb: whole('Attenuation', { min: 0, unit: 'dB' }) } },
    ],
    consequence:
      'Live coverage changes. Too little attenuation can overdrive a fibre converter or make a repeater oscillate.',
  });
}

function levels<N extends string>(
  name: N,
  summary: string,
): Entry<N, { levelsDbm: (number | string | null)[] }, never> {
  return attribute(name, { summary, notes: BY_MODEL, access: 'read', value: { levelsDbm: every('Levels', level) } });
}

export const radio = [
  attribute('MMT', {
    section: '19.1',
    summary: 'Whether the RF mute alarm is raised; unknown on a unit that cannot mute',
    access: 'read',
    value: { muted: flag('Muted') },
  }),
  attribute('RMM', {
    section: '19.2',
    summary: 'Mutes every RF path, uplink and downlink',
    access: 'read-write',
    value: { mute: coded('RF', { 0: 'On air', 1: 'Muted', 2: 'Cannot be muted' }) },
    set: [{ params: { mute: coded('RF', { 0: 'On air', 1: 'Muted' }) } }],
    consequence:
      'Muting ends all service in this unit’s coverage area and raises an alarm. Unmuting puts it on air at once.',
  }),
  attenuation('ATD', 'Downlink'),
  attenuation('ATU', 'Uplink'),
  levels('ILV', 'RF input levels'),
  levels('OLV', 'Received optical levels'),
  levels('PTL', 'Received pilot tone levels'),
  action('OLA', {
    summary: 'Measures a fibre’s loss and compensates for up to 10 dB of it',
    notes: BY_MODEL,
    keywords: ['optical loss adjustment'],
    params: {
      port: {
        ...word('Rack and slot', { pattern: '[1-4]:[1-6]', expects: 'two numbers such as 1:3' }),
        optional: true,
      },
    },
    consequence: 'The gain of that fibre’s path changes, and its traffic may be disturbed while it is measured.',
    timeoutMs: SLOW_MS,
    reply: prose,
  }),
];
