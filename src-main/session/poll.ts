import type { PanelName } from '#shared/model/site';
import type { Wire } from './wire';

/** A recurring read. It only decides what to ask: the answers reach the panels through `Driver.observe`. */
export interface Poll {
  name: string;
  /** The panels that it fills. They show its age, and its failure if it throws. */
  panels: PanelName[];
  /** From the end of one run to the start of the next. Absent: once, and again when asked. */
  everyMs?: number;
  /** The pace while the person is in one of its panels. */
  shownEveryMs?: number;
  /** Runs only while the person is in one of its panels, or when a survey names one. */
  onlyWhenShown?: boolean;
  /** Takes many requests, so the other polls go on beside it. */
  long?: boolean;
  /** No other panel needs what it reads, so a survey of others leaves it out. */
  standsAlone?: boolean;
  run(wire: Wire): Promise<void>;
  /** In place of `run` for a survey, which wants at once all that `run` reads bit by bit. */
  survey?(wire: Wire): Promise<void>;
}
