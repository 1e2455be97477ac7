import type { Profile } from '#shared/profile';
import type { SettingEntry, SettingsSource } from '../../kit/settings';
import { get } from '../catalog';
import { alarmSources, sourceConflict } from './alarm-sources';
import { destinationConflict, destinations, withMainNumber } from './destinations';
import { inputs } from './inputs';
import { network, networkConflict } from './network';
import { modem, reporting } from './reporting';
import { site } from './site';

/** In the order of writing: an input before its alarm, and what a destination relies on before the destination. */
const TOPICS = [inputs, alarmSources, reporting, modem, destinations, site, network];
const RULES = [sourceConflict, destinationConflict, networkConflict];

/** The profile says how the controller is reached. */
export function settingsTable({ target, dial }: Profile): SettingsSource {
  const overIp = /^(telnet|ssh|tcp):/.test(target);
  // A destination's device is also a way in (7.3).
  const carriesUs = ({ group, screen }: SettingEntry): boolean =>
    dial === undefined ? overIp && group === 'Destinations' : group === 'Destinations' || screen === 'modem';
  return {
    async settings(reader) {
      // A unit that refuses everything must not pass for one that is fitted with nothing.
      await reader.read(get('MDL'));
      const entries: SettingEntry[] = [];
      for (const topic of TOPICS) entries.push(...(await topic(reader)));
      return entries.map((entry) => (carriesUs(entry) ? { ...entry, cutsLink: true } : entry));
    },
    reconcile: withMainNumber,
    conflicts(values) {
      const found = Object.entries(values).flatMap(([id, own]) => RULES.map((rule) => [id, rule(id, own, values)]));
      return Object.fromEntries(found.filter(([, why]) => why));
    },
  };
}
