import { at, caution, flag, num, optional, pick, str, urc } from '../../at';
import { ensemble, more, stored, supports } from './common';

const AS_IF_BY_HAND = 'The phone acts as if its keys were pressed: it may dial, delete or switch off.';
const KEYS =
  'Digits, # and *; < > ^ V arrows; [ ] soft keys (not in the GSM character set); C clear; U D volume; P power; ' +
  'S send; :J select; :R back; :F focus and :C camera; :M video call; :O operator; :S media player.';

const tenths = <N extends string>(name: N, label: string) =>
  num(name, label, { min: 0, max: 25.5, step: 0.1, scale: 10, unit: 's' });
const keyCount = num('count', 'Number of keys', { min: 1, max: 20, initial: '1' });
const keyLock = pick('locked', 'Key lock', { 0: 'Held off', 1: 'As it was' });

/** Keys are secret, since this is how a PIN or the phone's lock code is entered. */
export const keypad = [
  ...ensemble('S9', 'Keypad', [
    at('+CKPD', {
      summary: 'Press a series of keys',
      set: {
        params: [
          str('keys', 'Keys', { secret: true, minLength: 1, help: `${KEYS} Text goes between semicolons.` }),
          ...optional(tenths('pressS', 'Hold each for'), tenths('pauseS', 'Pause between')),
        ],
        consequence: AS_IF_BY_HAND,
      },
    }),
    at('*EKEY', {
      summary: 'Press or release keys and the joystick',
      set: {
        params: [
          keyCount,
          str('key', 'Key', { secret: true, pattern: ':?.', expects: 'one character, or a colon and one', help: KEYS }),
          pick('action', 'Action', { 0: 'Press', 1: 'Release', 2: 'Press and release' }),
          { ...more('Further keys', '":?[^"]",[0-2]', '":=",1'), secret: true },
        ],
        consequence: AS_IF_BY_HAND,
      },
      test: supports(keyCount),
    }),
    at('*EKSE', {
      summary: 'Type one character into the phone',
      set: [num('code', 'Unicode value', { min: 0, max: 65_535, secret: true })],
      cautions: [caution(AS_IF_BY_HAND)],
    }),
    urc('+CKEV', 'A key was pressed or released', [
      // The manual's example gives the key as its ASCII code, and its table as the character.
      str('key', 'Key', { read: (wire) => (/^\d{2,3}$/.test(wire) ? String.fromCharCode(Number(wire)) : wire) }),
      pick('pressed', 'Action', { 0: 'Released', 1: 'Pressed' }),
    ]),
    stored('*ESKL', 'Lock the keys automatically', [flag('automatic', 'Automatic key lock')]),
    stored('*ESKS', 'The sound of a key', [pick('sound', 'Key sound', { 0: 'Silent', 1: 'Click', 2: 'Tone' })]),
    stored('+CLAN', "The language of the phone's menus", [
      str('language', 'Language', {
        pattern: '[a-zA-Z]{2}|AUTO',
        expects: "two letters such as sv, or AUTO for the SIM's",
      }),
    ]),
  ]),
  ...ensemble('S35', 'Keypad', [
    at('*SEDISKL', {
      summary: 'Hold the key lock off while connected',
      notes: 'Only on the models of appendix 4.',
      set: { params: [keyLock], reply: [keyLock] },
      read: true,
      readBack: false,
    }),
  ]),
];
