import type { Undo } from '#shared/emitter';
import { paletteCommands } from '../feature';
import { attempt } from '../ui/toast';
import { isControlCharacter, matchesShortcut } from './keys';
import { frontScope } from './tabs';

/** Listens ahead of the terminal, so that a shortcut never reaches the device as well. */
export function listenForShortcuts(): Undo {
  const pressed = (event: KeyboardEvent): void => {
    const plain = !event.ctrlKey && !event.metaKey && !event.altKey && !/^F\d/.test(event.key);
    if (plain || document.querySelector('dialog[open]')) return;
    if (isControlCharacter(event) && event.target instanceof Element && event.target.closest('.xterm')) return;
    const command = paletteCommands(frontScope()).find(
      ({ shortcuts, passive }) => !passive && shortcuts?.some((shortcut) => matchesShortcut(shortcut, event)),
    );
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    // A key that is held down must not send a macro again and again.
    if (!event.repeat) void attempt(command.run);
  };
  addEventListener('keydown', pressed, true);
  return () => removeEventListener('keydown', pressed, true);
}
