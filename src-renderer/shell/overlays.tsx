import { type Findable, paletteCommands } from '../feature';
import { openDialog } from '../ui/ask';
import { attempt } from '../ui/toast';
import { frontScope } from './tabs';

export async function openSearch(words = ''): Promise<void> {
  const { Palette } = await import('./palette');
  const scope = frontScope();
  const commands = paletteCommands(scope);
  const chosen = await openDialog<Findable | null>((close) => (
    <Palette {...{ scope, commands, words }} onChoose={close} />
  ));
  // After the palette has closed and handed the focus back.
  if (chosen) setTimeout(() => attempt(chosen.run));
}

export async function openShortcutList(): Promise<void> {
  const { ShortcutList } = await import('./palette');
  await openDialog((close) => <ShortcutList commands={paletteCommands(frontScope())} onClose={close} />);
}
