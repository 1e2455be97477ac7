import { expect, test } from 'vitest';
import { type Keystroke, matchesShortcut } from './keys';

const NONE = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };

test.each<[string, string, Partial<Keystroke>, boolean, boolean]>([
  ['Ctrl+K on a PC', 'Mod+K', { key: 'k', ctrlKey: true }, false, true],
  ['Ctrl+K on a Mac', 'Mod+K', { key: 'k', ctrlKey: true }, true, false],
  ['⌘K', 'Mod+K', { key: 'k', metaKey: true }, true, true],
  ['Option making a symbol', 'Alt+Shift+C', { key: 'Ç', code: 'KeyC', altKey: true, shiftKey: true }, true, true],
  ['a French digit row', 'Alt+1', { key: '&', code: 'Digit1', altKey: true }, false, true],
  ['AltGr typing a brace', 'Alt+7', { key: '{', code: 'Digit7', altKey: true, ctrlKey: true }, false, false],
])('%s', (_name, shortcut, stroke, mac, matches) => {
  expect(matchesShortcut(shortcut, { ...NONE, key: '', code: '', ...stroke }, mac)).toBe(matches);
});
