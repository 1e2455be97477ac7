import { compose } from '#shared/catalog/lines';
import type { Form, Param, Values } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import type { Setting, SettingReading, SettingsScreen } from '#shared/model/settings';
import { badInput, isRefusal } from '#shared/problem';
import type { SettingsDriver } from '../../procedures/settings/settings-driver';
import type { Wire } from '../../session/wire';
import type { Modem } from './modem';
import { spelledOut } from './spelling';

export interface ModemSetting extends Setting {
  /** The line that reads it. Settings that share one are read together. Absent for one that is `writeOnly`. */
  query?: string;
  /** Undefined when the answer does not hold it. */
  valuesIn(data: Data): Values | undefined;
  lines(values: Values, before: Values | undefined): string[];
}

type Placing = Pick<Setting, 'id' | 'screen' | 'group' | 'label'> &
  Partial<ModemSetting> & {
    /** The parameters to keep, where not all of them. */
    only?: string[];
  };

function valuesOf(params: readonly Param[], data: Data): Values {
  return Object.fromEntries(params.map(({ name, secret }) => [name, secret ? '' : String(data[name] ?? '')]));
}

function formsOf(modem: Modem, name: string): { set: Form; query: string } | undefined {
  const forms = modem.command(name)?.forms ?? [];
  const set = forms.find(({ verb }) => verb === 'set');
  const query = forms.find(({ verb }) => verb === 'read')?.head;
  return set && query ? { set, query } : undefined;
}

/** The setting of a command such as `AT+CTZU`, whose read form answers with what its set form takes. None if unlisted. */
export function settingOf(modem: Modem, name: string, { only, ...placing }: Placing): ModemSetting[] {
  const forms = formsOf(modem, name);
  if (!forms) return [];
  const { set, query } = forms;
  const params = set.params.filter((param) => only?.includes(param.name) ?? true);
  const setting: ModemSetting = {
    params,
    restore: 'always',
    ...(set.consequence && { consequence: set.consequence }),
    query,
    valuesIn: (data) =>
      params.some((param) => (data[param.name] ?? null) !== null) ? valuesOf(params, data) : undefined,
    lines: (values) => [compose(set, values)],
    ...placing,
  };
  return [setting];
}

/** A setting for each of `keys`, where a command's first value picks a row: `AT+CGDCONT`. Ids are `id/key`. */
export function rowSettingsOf(
  modem: Modem,
  name: string,
  keys: number[],
  { only, ...placing }: Placing,
): ModemSetting[] {
  const forms = formsOf(modem, name);
  const [keyParam, ...others] = forms?.set.params ?? [];
  if (!forms || !keyParam) return [];
  const params = others.filter((param) => only?.includes(param.name) ?? true);
  return keys.flatMap((key) =>
    settingOf(modem, name, {
      params,
      row: true,
      valuesIn(data) {
        const rows: Data[] = Object.values(data).find(Array.isArray) ?? [];
        return valuesOf(params, rows.find((row) => row[keyParam.name] === key) ?? {});
      },
      lines: (values) => [compose(forms.set, { ...values, [keyParam.name]: String(key) })],
      ...placing,
      id: `${placing.id}/${key}`,
      label: `${placing.label} ${key}`,
    }),
  );
}

async function readAll(wire: Wire, settings: ModemSetting[]): Promise<Record<string, SettingReading>> {
  const readings: Record<string, SettingReading> = {};
  for (const query of new Set(settings.flatMap((setting) => setting.query ?? []))) {
    const { error, data, lines } = await wire.send(query);
    for (const { id, params, valuesIn } of settings.filter((setting) => setting.query === query)) {
      const values = error ? undefined : data && valuesIn(data);
      const problem = error ?? { kind: 'undecoded', message: `The answer to ${query} was not understood.` };
      const raw = params.some(({ secret }) => secret) ? {} : { raw: lines.join('\n') };
      readings[id] = values ? { values } : { problem, ...raw };
    }
  }
  return readings;
}

/** `all` is asked afresh each time, as which rows there are depends on what the modem has said. */
export function modemSettings(modem: Modem, screens: SettingsScreen[], all: () => ModemSetting[]): SettingsDriver {
  const named = (id: string): ModemSetting => {
    const setting = all().find((each) => each.id === id);
    if (!setting) throw badInput(`This modem has no setting called ${id}.`);
    return setting;
  };
  return {
    screens,
    async list(wire) {
      await modem.readOnce(wire, 'AT+CSCS?', 'AT+CSCS=?', 'AT+CPIN?', 'AT+CGDCONT=?');
      for (const query of new Set(all().flatMap((setting) => setting.query ?? []))) await modem.readOnce(wire, query);
      // Without a SIM, a bare ERROR does not show that the modem lacks a command.
      const lacks = ({ query = '' }: ModemSetting): boolean => {
        const error = modem.answer(query)?.error;
        return Boolean(error && isRefusal(error)) && !modem.has(query) && modem.text('AT+CPIN?', 'code') === 'READY';
      };
      return all()
        .filter((setting) => !lacks(setting))
        .map(({ query: _query, valuesIn: _valuesIn, lines: _lines, ...setting }) => setting);
    },
    read: (wire, ids) => readAll(wire, ids.map(named)),
    lines: (id, values, before) => spelledOut(modem, named(id).lines(values, before)),
  };
}
