import type { Findable } from '../feature';
import { PAGES } from './manual';
import { showHelp } from './place';

export function helpFindables(): Findable[] {
  return PAGES.flatMap(({ path, title, passages }) =>
    passages.map(({ heading, anchor, text }) => ({
      group: 'Help',
      label: heading,
      where: heading === title ? undefined : title,
      text,
      weight: 0.6,
      run: () => showHelp({ path, anchor }),
    })),
  );
}
