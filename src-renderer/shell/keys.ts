export type Keystroke = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const ON_MAC = /Mac/.test(globalThis.navigator?.platform ?? '');

export function matchesShortcut(shortcut: string, stroke: Keystroke, mac = ON_MAC): boolean {
  const parts = shortcut.split(/\+(?=.)/);
  const key = parts.pop()?.toUpperCase() ?? '';
  const held = (modifier: string): boolean => parts.includes(modifier);
  const isSymbol = /^[^A-Z0-9]$/.test(key);
  // Digits go by their place, since some layouts need Shift for them; so do letters that Option turns into symbols.
  const byPlace = stroke.code === `Digit${key}` || (!/^\w$/.test(stroke.key) && stroke.code === `Key${key}`);
  return (
    (stroke.key.toUpperCase() === key || byPlace) &&
    stroke.ctrlKey === (held('Ctrl') || (held('Mod') && !mac)) &&
    stroke.metaKey === (held('Mod') && mac) &&
    stroke.altKey === held('Alt') &&
    (isSymbol || stroke.shiftKey === held('Shift'))
  );
}

/** Ctrl and a letter is a control character, which a terminal must pass to the device. */
export function isControlCharacter({ key, ctrlKey, shiftKey, altKey }: Keystroke): boolean {
  return ctrlKey && !shiftKey && !altKey && /^[a-z[\]\\]$/i.test(key);
}

export function describeShortcut(shortcut: string, mac = ON_MAC): string {
  if (!mac) return shortcut.replace('Mod', 'Ctrl');
  return shortcut.replace('Mod+', '⌘').replace('Ctrl+', '⌃').replace('Alt+', '⌥').replace('Shift+', '⇧');
}
