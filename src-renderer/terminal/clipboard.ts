import { fault } from '#shared/problem';
import type { Screen } from './screen';
import { platform } from './screens';

export async function copySelection({ terminal }: Screen): Promise<void> {
  if (terminal.hasSelection()) await navigator.clipboard.writeText(terminal.getSelection());
}

export function readClipboard(): Promise<string> {
  return navigator.clipboard.readText().catch(() => {
    const keys = platform === 'mac' ? '⌘V' : 'Ctrl+Shift+V';
    throw fault('clipboard', 'The browser will not let this page read the clipboard.', `Paste with ${keys}.`);
  });
}

/**
 * Each system's own habit. Ctrl+C and Ctrl+V are the device's on Linux; on Windows Ctrl+V pastes, and Ctrl+C copies
 * while something is selected. macOS has ⌘ for both, which needs no help.
 */
export function clipboardKey(event: KeyboardEvent, selected: boolean): 'copy' | 'paste' | undefined {
  const { ctrlKey, shiftKey, altKey } = event;
  const key = event.key.toLowerCase();
  if (platform === 'mac' || altKey) return undefined;
  if (key === 'insert' && ctrlKey !== shiftKey) return ctrlKey ? 'copy' : 'paste';
  if (ctrlKey && key === 'v' && (shiftKey || platform === 'windows')) return 'paste';
  if (ctrlKey && key === 'c' && (shiftKey || (platform === 'windows' && selected))) return 'copy';
  return undefined;
}
