import { isDeepStrictEqual } from 'node:util';
import type { Exchange } from '#shared/exchange';
import type { Fact } from '#shared/model/site';
import type { Wire } from '../../session/wire';
import type { ActionHandler, Driver, DriverContext } from '../device';
import { prove } from './check';
import type { Claim } from './claims';
import { type FactOptions, factOf } from './facts';
import type { Language } from './language';
import { joinViews, type Part, type View } from './part';
import type { Query } from './query';
import { Reader } from './reader';
import { Replies } from './replies';
import { SettingsTable } from './settings';

/** What only the family itself can say. */
export interface Particulars
  extends Pick<Driver, 'identify' | 'send' | 'verify' | 'logIn' | 'catalog' | 'savesBorrowed'> {
  idleLogoutMs?(): number | undefined;
  /** How long a unit's list of settings is good for. */
  settingsKeptMs?: number;
  /** Has the last word on what the parts show together. */
  finishView?(view: View): View;
}

/** What every driver is built from. Parts share its store of replies, and `assemble` makes one driver of them. */
export class Kit {
  readonly replies: Replies;
  #parts: readonly Part[] = [];
  #finishView: Particulars['finishView'];
  #shown: View = {};
  #bulkReads = 0;

  constructor(
    readonly context: DriverContext,
    readonly language: Language,
  ) {
    this.replies = new Replies(context.clock, language);
  }

  now(): number {
    return this.context.clock.now();
  }

  /** One value of the latest reply. None until that has been asked for, or where the unit lacks the command. */
  fact<T, Key extends keyof T & string>(query: Query<T>, key: Key, options?: FactOptions<NonNullable<T[Key]>>): Fact[] {
    const reading = this.replies.get(query);
    return reading && !this.replies.lacks(query) ? [factOf(query, reading, key, options)] : [];
  }

  reader(wire: Wire, node?: string): Reader {
    return new Reader(wire, this.language, { node });
  }

  /** Gives the panels every part's view. A part calls it after a change that no reply tells of. */
  redraw(): void {
    const joined = joinViews(this.#parts.map((part) => part.view?.() ?? {}));
    const view = this.#finishView?.(joined) ?? joined;
    const before = new Map(Object.entries(this.#shown));
    const changes = Object.entries(view).filter(([key, value]) => !isDeepStrictEqual(value, before.get(key)));
    this.#shown = view;
    if (changes.length > 0) this.context.update(Object.fromEntries(changes));
  }

  /** The panels are drawn once, after `read`. Drawing them between its replies would leave the line idle. */
  async inBulk<T>(read: () => Promise<T>): Promise<T> {
    this.#bulkReads++;
    try {
      return await read();
    } finally {
      this.#bulkReads--;
      this.redraw();
    }
  }

  assemble(parts: readonly Part[], { idleLogoutMs, settingsKeptMs, finishView, ...own }: Particulars): Driver {
    const { language } = this;
    const settings = new SettingsTable(this, parts, settingsKeptMs);
    const thenRedraw = ([id, run]: [string, ActionHandler]): [string, ActionHandler] => [
      id,
      (call) => run(call).finally(() => this.redraw()),
    ];
    this.#parts = parts;
    this.#finishView = finishView;
    this.redraw();
    return {
      ...own,
      polls: parts.flatMap(({ polls = [] }) => polls),
      actions: Object.fromEntries(parts.flatMap(({ actions = {} }) => Object.entries(actions)).map(thenRedraw)),
      files: parts.find(({ files }) => files)?.files,
      ...(parts.some((part) => part.settings) && { settings }),
      ...(parts.some((part) => part.claims) && {
        prove: (wire, onClaim) =>
          this.inBulk(async () =>
            prove(await this.#claims(wire), wire, language, onClaim, parts.find((part) => part.levels)?.levels),
          ),
      }),
      get idleLogoutMs() {
        return idleLogoutMs?.();
      },
      decode: (reply) => language.decode(reply),
      decodeReport: (line) => language.decodeReport?.(line) ?? null,
      observe: (exchange) => this.#observe(exchange),
      observeReport(report) {
        for (const part of parts) part.observeReport?.(report);
      },
      restarted: () => {
        this.replies.expire();
        settings.forget();
        for (const part of parts) part.restarted?.();
      },
      async leave(wire) {
        for (const part of parts.toReversed()) await part.leave?.(wire);
      },
      dispose() {
        for (const part of parts) part.dispose?.();
      },
    };
  }

  async #claims(wire: Wire): Promise<Claim[]> {
    const claims: Claim[] = [];
    for (const part of this.#parts) claims.push(...((await part.claims?.(wire)) ?? []));
    return claims;
  }

  #observe(exchange: Exchange): void {
    let stale = false;
    for (const observation of this.language.observationsIn(exchange)) {
      const changed = observation.keep && this.replies.keep(observation);
      for (const part of this.#parts) part.observe?.(observation, changed);
      const waits = this.#bulkReads > 0 && observation.origin === 'job';
      stale ||= observation.verb !== 'read' || (changed && !waits);
    }
    if (stale) this.redraw();
  }
}
