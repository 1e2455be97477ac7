import { compose } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import { fromWire } from '#shared/catalog/values';
import type { Setting, SettingReading } from '#shared/model/settings';
import { badInput } from '#shared/problem';
import type { SettingsDriver } from '../../procedures/settings/settings-driver';
import { parseFrame } from '../../protocols/braces/frames';
import type { Wire } from '../../session/wire';
import { ADJUSTMENTS, type Adjustment } from './catalog';

function adjustmentFor(id: string): Adjustment {
  const found = ADJUSTMENTS.find((adjustment) => adjustment.id === id);
  if (!found) throw badInput(`A converter has no setting called ${id}.`);
  return found;
}

function settingOf({ id, value, form }: Adjustment): Setting {
  const group = id.startsWith('reference') ? '10 MHz reference' : 'Output';
  const consequence = form.consequence && { consequence: form.consequence };
  return { id, screen: 'converter', group, label: value.label, params: [value], restore: 'always', ...consequence };
}

export async function readSetting(wire: Wire, id: string, node: string | undefined): Promise<SettingReading> {
  const { readBack, value } = adjustmentFor(id);
  const { error, data, lines } = await wire.send(`{${readBack}}`, node === undefined ? {} : { node });
  const raw = lines.join(' ');
  if (error) return { problem: error, raw };
  if (!data) return { problem: { kind: 'undecoded', message: `The answer to {${readBack}} was not understood.` }, raw };
  return { values: { [id]: fromWire(value, parseFrame(lines[0] ?? '')?.data.trim() ?? '') } };
}

export function linesFor(id: string, values: Values): string[] {
  return [compose(adjustmentFor(id).form, values)];
}

/** `needsAddress`: the cable leads to a bus, and the connection names no unit on it. */
export function converterSettings(needsAddress: () => boolean): SettingsDriver {
  const requireUnit = (node: string | undefined): void => {
    if (node !== undefined || !needsAddress()) return;
    throw badInput('This cable leads to an RS-485 bus.', 'Choose one converter, or connect with its address.');
  };
  return {
    screens: [{ id: 'converter', title: 'Converter', help: 'Frequency and output path are set on the front panel.' }],
    async list(_wire, node) {
      requireUnit(node);
      return ADJUSTMENTS.map(settingOf);
    },
    async read(wire, ids, node) {
      requireUnit(node);
      const readings: Record<string, SettingReading> = {};
      for (const id of ids) readings[id] = await readSetting(wire, id, node);
      return readings;
    },
    lines: linesFor,
  };
}
