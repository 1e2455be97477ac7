import { fromWire } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import { parseFrame } from '../../protocols/braces/frames';
import type { Part } from '../kit/part';
import { type SettingEntry, settingOf } from '../kit/settings';
import type { Bus } from './bus';
import { type Adjustment, CE, CG, CM, CO } from './catalog';

function entry({ form, readBack, value }: Adjustment, group: string, more: Partial<SettingEntry> = {}): SettingEntry {
  return settingOf(form, readBack, {
    id: value.name,
    screen: 'converter',
    group,
    valuesIn: (_data, raw) => ({ [value.name]: fromWire(value, parseFrame(raw)?.data.trim() ?? '') }),
    ...more,
  });
}

export const SETTINGS: SettingEntry[] = [
  entry(CG, 'Output'),
  // The trim corrects this unit's own oscillator, and would put another's off frequency.
  entry(CO, '10 MHz reference', { restore: 'on-request' }),
  entry(CE, '10 MHz reference'),
  // The output goes off before anything else changes, and on after everything else has.
  entry(CM, 'Output', { rank: ({ mute }) => (mute === '1' ? -1 : 1) }),
];

export function settingsPart(bus: Bus): Part {
  return {
    screens: [{ id: 'converter', title: 'Converter', help: 'Frequency and output path are set on the front panel.' }],
    settings({ node }) {
      if (node !== undefined || bus.address !== undefined || !bus.isShared) return SETTINGS;
      throw badInput('This cable leads to an RS-485 bus.', 'Choose one converter, or connect with its address.');
    },
  };
}
