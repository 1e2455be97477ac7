import { type PaletteCommand, paletteCommands } from '../feature';
import { openDialog } from '../ui/ask';
import { attempt } from '../ui/toast';
import { frontScope } from './tabs';

export async function openPalette(): Promise<void> {
  const { Palette } = await import('./palette');
  const commands = paletteCommands(frontScope());
  const chosen = await openDialog<PaletteCommand | null>((close) => <Palette commands={commands} onChoose={close} />);
  // After the palette has closed and handed the focus back.
  if (chosen) setTimeout(() => attempt(chosen.run));
}

export async function openShortcutList(): Promise<void> {
  const { ShortcutList } = await import('./palette');
  await openDialog((close) => <ShortcutList commands={paletteCommands(frontScope())} onClose={close} />);
}
