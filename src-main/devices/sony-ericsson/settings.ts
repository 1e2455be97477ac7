import { queriesOf } from '../at/queries';
import type { Modem, ModemPart } from '../cellular/modem';
import { rowSettingFor, settingFor, whereFitted } from '../cellular/settings';
import { sonyEricssonEntries } from './catalog';

const ask = queriesOf(sonyEricssonEntries);
const SCREEN = 'phone';
const ACCESSORIES = ['Car handsfree', 'Portable handsfree', 'Speakerphone'];

const as = (id: string, group: string, label: string) => ({ id, screen: SCREEN, group, label });

/** What a person chooses and expects to stay. The profile is first, since it brings its own sounds. */
export function settingsPart(modem: Modem): ModemPart {
  return {
    screens: [{ id: SCREEN, title: 'Phone' }],
    settings: whereFitted(
      modem,
      settingFor(modem, ask('AT*EAPS?'), {
        ...as('profile', 'General', 'Profile'),
        help: 'A profile carries its own call diverts.',
      }),
      settingFor(modem, ask('AT+CLAN?'), as('language', 'General', 'Language')),
      settingFor(modem, ask('AT*EDST?'), {
        ...as('summerTime', 'General', 'Daylight saving'),
        restore: 'on-request',
        help: 'It moves the clock.',
      }),
      settingFor(modem, ask('AT*ESKL?'), as('keyLock', 'General', 'Automatic key lock')),
      settingFor(modem, ask('AT+CLIR?'), as('ownNumber', 'General', 'Own number on outgoing calls')),
      settingFor(modem, ask('AT+CSIL?'), as('silent', 'Sound', 'Silent mode')),
      settingFor(modem, ask('AT+CRSL?'), { ...as('ringVolume', 'Sound', 'Ring volume'), only: ['level'] }),
      settingFor(modem, ask('AT+CLVL?'), as('callVolume', 'Sound', 'Call volume')),
      settingFor(modem, ask('AT*ESKS?'), as('keySound', 'Sound', 'Key sound')),
      ...ACCESSORIES.map((label, key) =>
        rowSettingFor(modem, ask('AT*EVAA?'), key, as('voiceAnswer', 'Answering by voice', label)),
      ),
      ...ACCESSORIES.map((label, key) =>
        rowSettingFor(modem, ask('AT*EMWS?'), key, as('magicWord', 'Magic word', label)),
      ),
      settingFor(modem, ask('AT*EWDT?'), as('downloadTimeout', 'Browser', 'Download timeout')),
      settingFor(modem, ask('AT*EWCT?'), as('connectionTimeout', 'Browser', 'Connection timeout')),
    ),
  };
}
