import { type Clock, Timer } from '#shared/clock';
import type { ConnectionStatus } from '#shared/model/connection';
import type { Connection } from '../connection/connection';

const COUNT_EVERY_MS = 1000;
/** Less than this is the panels' polling, or typing. */
const TRICKLE_BYTES = 1000;
const TRICKLE_EVERY_MS = 10_000;

type Counts = Pick<ConnectionStatus, 'rxBytes' | 'txBytes'>;

/**
 * A status for the window, without what changes at every key and every poll. Redrawing for that would compete with the
 * key's own echo, and keep an idle laptop busy. The counters follow within a second, or ten for a trickle.
 */
export class ThrottledStatus {
  #shown = new WeakMap<Connection, Counts>();
  #dueAt = 0;
  readonly #timer: Timer;

  constructor(
    private readonly clock: Clock,
    private readonly recounted: () => void,
  ) {
    this.#timer = new Timer(clock);
  }

  of(connection: Connection): ConnectionStatus {
    const { status } = connection;
    const { rxBytes, txBytes, stance } = status;
    const shown = this.#shown.get(connection) ?? { rxBytes, txBytes };
    this.#shown.set(connection, shown);
    const behind = Math.abs(rxBytes - shown.rxBytes) + Math.abs(txBytes - shown.txBytes);
    if (behind > 0)
      this.#recountWithin(behind < TRICKLE_BYTES && shown.rxBytes > 0 ? TRICKLE_EVERY_MS : COUNT_EVERY_MS);
    return { ...status, ...shown, stance: stance.kind === 'engaged' ? { kind: 'idle' } : stance };
  }

  #recountWithin(ms: number): void {
    const dueAt = this.clock.now() + ms;
    if (this.#timer.running && this.#dueAt <= dueAt) return;
    this.#dueAt = dueAt;
    this.#timer.start(ms, () => {
      this.#shown = new WeakMap();
      this.recounted();
    });
  }
}
