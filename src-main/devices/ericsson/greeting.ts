import type { Values } from '#shared/catalog/types';
import { toWire } from '#shared/catalog/values';
import type { Modem } from '../cellular/modem';
import type { Part } from '../cellular/part';
import { settingOf } from '../cellular/settings';
import { greetingMode, greetingText } from './catalog';

export const SCREEN = 'greeting';
const OWN_TEXT = '1';

export function greetingPart(modem: Modem): Part {
  /** The phone takes a text only with mode 1, so another mode is a second step. */
  function lines({ mode = '', text = '' }: Values, before: Values | undefined): string[] {
    const choose = `AT*ETXT=${toWire(greetingMode, mode)}`;
    if (text === before?.text || (text === '' && mode !== OWN_TEXT && !before)) return [choose];
    const write = `AT*ETXT=${OWN_TEXT},${toWire(greetingText, text)}`;
    return mode === OWN_TEXT ? [write] : [write, choose];
  }

  return {
    screens: [{ id: SCREEN, title: 'Greeting and melodies' }],
    settings: settingOf(modem, 'AT*ETXT', {
      id: 'greeting',
      screen: SCREEN,
      group: 'Greeting',
      label: 'Shown when the phone is switched on',
      params: [greetingMode, { ...greetingText, optional: true }],
      valuesIn: ({ mode, text }) => (mode === null ? undefined : { mode: String(mode), text: String(text ?? '') }),
      lines,
    }),
  };
}
