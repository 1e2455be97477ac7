import type { Values } from '#shared/catalog/types';
import { toWire } from '#shared/catalog/values';
import { UNKNOWN_CHARSET } from '../at/charset';
import type { Modem } from '../cellular/modem';
import type { Part } from '../cellular/part';
import { settingOf } from '../cellular/settings';
import { greetingMode, greetingText } from './catalog';

export const SCREEN = 'greeting';
const OWN_TEXT = '1';
/** The characters that have one code in GSM, ASCII and Latin 1. */
const SAME_IN_EVERY_SET = /^[ !#%-?A-Za-z]*$/;

export function greetingPart(modem: Modem): Part {
  /** A request goes out in UTF-8, which the phone must be told. */
  function inUtf8(line: string): string[] {
    const { charset } = modem;
    if (charset === 'UTF-8' || charset === UNKNOWN_CHARSET) return [line];
    // Under the two hex sets, the settings driver itself leaves the set and goes back to it.
    return ['AT+CSCS="UTF-8"', line, ...(charset === 'UCS2' || charset === 'HEX' ? [] : [`AT+CSCS="${charset}"`])];
  }

  /** The phone takes a text only with mode 1, so another mode is a second step. */
  function lines({ mode = '', text = '' }: Values, before: Values | undefined): string[] {
    const choose = `AT*ETXT=${toWire(greetingMode, mode)}`;
    if (text === before?.text || (text === '' && mode !== OWN_TEXT && !before)) return [choose];
    const write = `AT*ETXT=${OWN_TEXT},${toWire(greetingText, text)}`;
    const writing = SAME_IN_EVERY_SET.test(text) ? [write] : inUtf8(write);
    return mode === OWN_TEXT ? writing : [...writing, choose];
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
