import type { Modem } from '../cellular/modem';
import type { Part } from '../cellular/part';
import { type ModemSetting, rowSettingsOf, settingOf } from '../cellular/settings';

const SCREEN = 'phone';

/** What a person chooses and expects to stay. The profile is first, since it brings its own sounds. */
export function settingsPart(modem: Modem): Part {
  const one = (
    command: string,
    id: string,
    group: string,
    label: string,
    more: Partial<ModemSetting> & { only?: string[] } = {},
  ): ModemSetting[] => settingOf(modem, `AT${command}`, { id, screen: SCREEN, group, label, ...more });
  const byAccessory = (command: string, id: string, label: string): ModemSetting[] =>
    rowSettingsOf(modem, `AT${command}`, [0, 1, 2], { id, screen: SCREEN, group: label, label }).map((setting, at) => ({
      ...setting,
      label: ['Car handsfree', 'Portable handsfree', 'Speakerphone'][at] ?? setting.label,
    }));
  return {
    screens: [{ id: SCREEN, title: 'Phone' }],
    settings: [
      ...one('*EAPS', 'profile', 'General', 'Profile', { help: 'A profile carries its own call diverts.' }),
      ...one('+CLAN', 'language', 'General', 'Language'),
      ...one('*EDST', 'summerTime', 'General', 'Daylight saving', {
        restore: 'on-request',
        help: 'It moves the clock.',
      }),
      ...one('*ESKL', 'keyLock', 'General', 'Automatic key lock'),
      ...one('+CLIR', 'ownNumber', 'General', 'Own number on outgoing calls'),
      ...one('+CSIL', 'silent', 'Sound', 'Silent mode'),
      ...one('+CRSL', 'ringVolume', 'Sound', 'Ring volume', { only: ['level'] }),
      ...one('+CLVL', 'callVolume', 'Sound', 'Call volume'),
      ...one('*ESKS', 'keySound', 'Sound', 'Key sound'),
      ...byAccessory('*EVAA', 'voiceAnswer', 'Answering by voice'),
      ...byAccessory('*EMWS', 'magicWord', 'Magic word'),
      ...one('*EWDT', 'downloadTimeout', 'Browser', 'Download timeout'),
      ...one('*EWCT', 'connectionTimeout', 'Browser', 'Connection timeout'),
    ],
  };
}
