import { type Clock, Timer } from '#shared/clock';
import type { ConnectionStatus } from '#shared/model/connection';
import type { Connection } from './connection';

const COUNT_EVERY_MS = 1000;

type Counts = Pick<ConnectionStatus, 'rxBytes' | 'txBytes'>;

/**
 * A status for the window, without what changes at every key and every poll. Redrawing for that would compete with the
 * key's own echo, and keep an idle laptop busy. The counters follow within a second.
 */
export class CalmStatus {
  #shown = new WeakMap<Connection, Counts>();
  readonly #timer: Timer;

  constructor(
    clock: Clock,
    private readonly recounted: () => void,
  ) {
    this.#timer = new Timer(clock);
  }

  of(connection: Connection): ConnectionStatus {
    const { status } = connection;
    const { rxBytes, txBytes, stance } = status;
    const shown = this.#shown.get(connection) ?? { rxBytes, txBytes };
    this.#shown.set(connection, shown);
    if ((shown.rxBytes !== rxBytes || shown.txBytes !== txBytes) && !this.#timer.running) {
      this.#timer.start(COUNT_EVERY_MS, () => {
        this.#shown = new WeakMap();
        this.recounted();
      });
    }
    return { ...status, ...shown, stance: stance.kind === 'engaged' ? { kind: 'idle' } : stance };
  }
}
