// A feature is the default export of `<folder>/feature.ts(x)`. Keep that file light: `lazy()` what it shows.
import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { ConnectionStatus } from '#shared/model/connection';
import type { PanelName, Site } from '#shared/model/site';
import type { Profile } from '#shared/profile';

/** One connection, as it stands. */
export interface Scope {
  status: ConnectionStatus;
  site: Site;
}

/** Something drawn inside a connection's workspace, where `useConnectionId`, `useStatus` and `useSite` work. */
export interface Part {
  name: string;
  /** Lower comes first. */
  order: number;
  view: ComponentType;
  shown?(scope: Scope): boolean;
}

/** A tab beside the terminal. Without `shown`, it is there when `site.panels` names it. */
export interface Panel extends Part {
  name: PanelName;
  label: string;
  /** Other words that people search for it by. */
  keywords?: string;
  count?(site: Site): number;
}

/** Drawn at the end of another panel. */
export interface Section extends Part {
  panel: PanelName;
}

/** Terminal, Traffic, Hex. */
export interface ConsoleView extends Part {
  label: string;
  /** Mounted for as long as the connection, and only hidden behind another view. */
  keepMounted?: boolean;
}

/** Fills the window, in a tab of its own. Opened with `showPage(name)`. */
export interface WholePage {
  name: string;
  title: string;
  view: ComponentType;
}

export interface StartEntry {
  label: string;
  description: string;
  icon: LucideIcon;
  order: number;
  run(): unknown;
}

/** More fields for the connection form. */
export interface ProfileFields {
  name: string;
  order: number;
  view: ComponentType<{ profile: Profile; onChange(profile: Profile): void }>;
}

/** Something that the search finds. */
export interface Findable {
  label: string;
  group: string;
  /** Other words that people search for it by. They are not shown. */
  keywords?: string | undefined;
  /** The panel, screen or page that holds it. */
  where?: string | undefined;
  /** What it says, of which the search shows a line. */
  text?: string | undefined;
  /** Above 1, it comes sooner than its words alone would put it. */
  weight?: number;
  /** A failure is shown as a toast. */
  run(): unknown;
}

/** An action that the search lists before anything is typed. */
export interface PaletteCommand extends Findable {
  /**
   * `Mod+Shift+F`, `Alt+1`, `F6`; `Mod` is ⌘ or Ctrl. They work in the terminal too, except for plain Ctrl and a
   * letter, which the device gets.
   */
  shortcuts?: string[];
  /** Its shortcuts are only listed: the browser or the terminal acts on them. */
  passive?: boolean;
}

interface Contributions {
  panels: Panel;
  sections: Section;
  consoleViews: ConsoleView;
  /** To the right of the console's tabs. */
  consoleTools: Part;
  underTerminal: Part;
  headerItems: Part;
  statusItems: Part;
  /** A column at the workspace's edge, beside both terminal and panels. It may draw nothing. */
  sidebars: Part;
  pages: WholePage;
  /** Across the window, above whichever tab is in front. It may draw nothing. */
  strips: Omit<Part, 'shown'>;
  /** At the foot of the window, with the jobs: what comes unasked, and so must not move what is above. */
  notices: Omit<Part, 'shown'>;
  startEntries: StartEntry;
  profileFields: ProfileFields;
}

type Finder = (scope: Scope | null, signal: AbortSignal) => Promise<Findable[]>;

export type Feature = { [Slot in keyof Contributions]?: Contributions[Slot][] } & {
  /** Asked on each shortcut and when the palette opens. `scope` is null outside a connection's tab. */
  commands?(scope: Scope | null): PaletteCommand[];
  /** Asked once words are typed into the search. It is never told them, so they can reach no device. */
  findables?: Finder;
};

let features: readonly Feature[] = [];

export function installFeatures(found: readonly Feature[]): void {
  features = found;
}

export function contributions<Slot extends keyof Contributions>(slot: Slot): Contributions[Slot][] {
  const orderOf = (item: object): number => ('order' in item ? Number(item.order) : 0);
  return features
    .flatMap((feature) => (feature[slot] ?? []) as Contributions[Slot][])
    .sort((one, other) => orderOf(one) - orderOf(other));
}

export function finders(): Finder[] {
  return features.flatMap(({ findables }) => findables ?? []);
}

export function paletteCommands(scope: Scope | null): PaletteCommand[] {
  return features.flatMap((feature) => feature.commands?.(scope) ?? []);
}
