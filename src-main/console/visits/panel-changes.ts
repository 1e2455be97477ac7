import type { Site } from '#shared/model/site';
import { type Patch, patchBetween } from '#shared/patch';
import type { SiteBoard } from '../connection/site-board';

/** Follows the panels, and says how they have changed each time that it is asked. */
export class PanelChanges {
  /** As of the last patch. Undefined before the first, which is the whole. */
  site: Site | undefined;
  #cursor = 0;

  constructor(private readonly panels: SiteBoard) {}

  async next(): Promise<Patch> {
    const { changes, cursor } = await this.panels.board.read({ since: this.#cursor, wait: false });
    const before = this.site;
    this.#cursor = cursor;
    // A reading that the link's end cut short says nothing of the device, and many a visit ends in one.
    const answered = Object.entries(changes.freshness ?? {}).filter(
      ([, read]) => read.problem?.kind !== 'disconnected',
    );
    const freshness = { ...before?.freshness, ...Object.fromEntries(answered) };
    // Nothing can be done to a device of the past.
    this.site = { ...before, ...changes, freshness, actions: [] } as Site;
    return patchBetween(before, this.site);
  }
}
