import type { Values } from '#shared/catalog/types';
import { linesOf, queriesOf } from '../at/queries';
import type { Modem, ModemPart } from '../cellular/modem';
import { settingFor, whereFitted } from '../cellular/settings';
import { ericssonEntries, greetingMode, greetingText } from './catalog';

export const SCREEN = 'greeting';
const OWN_TEXT = '1';
const line = linesOf(ericssonEntries);

/** The phone takes a text only with mode 1, so another mode is a second step. */
function lines({ mode = '', text = '' }: Values, before: Values | undefined): string[] {
  const choose = line('AT*ETXT=', { mode });
  if (text === before?.text || (text === '' && mode !== OWN_TEXT && !before)) return [choose];
  // A text that is left out stays as it was.
  const write = line('AT*ETXT=', { mode: OWN_TEXT, text }) + (text ? '' : ',""');
  return mode === OWN_TEXT ? [write] : [write, choose];
}

export function greetingPart(modem: Modem): ModemPart {
  const greeting = settingFor(modem, queriesOf(ericssonEntries)('AT*ETXT?'), {
    id: 'greeting',
    screen: SCREEN,
    group: 'Greeting',
    label: 'Shown when the phone is switched on',
    params: [greetingMode, { ...greetingText, optional: true }],
    lines,
  });
  return { screens: [{ id: SCREEN, title: 'Greeting and melodies' }], settings: whereFitted(modem, greeting) };
}
