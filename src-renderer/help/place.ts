import { create } from 'zustand';
import { showPage } from '../state/view';

export const HELP_PAGE = 'help';

/** Where in the manual. `path` is under docs/, and names a page or a folder of them. */
export interface Place {
  path: string;
  anchor?: string | undefined;
}

const MOST_STEPS_BACK = 50;

/** The places that have been shown, the present one last. */
export const useTrail = create<Place[]>(() => []);

/** Without a place, the manual opens where it was left. */
export function showHelp(place?: Place): void {
  if (place) useTrail.setState((trail) => [...trail.slice(-MOST_STEPS_BACK), place], true);
  showPage(HELP_PAGE);
}

export function goBack(): void {
  useTrail.setState((trail) => trail.slice(0, -1), true);
}
