import { type Clock, Timer } from '#shared/clock';

/** Whether the person is still there. Polling would keep an absent person logged in, so it rests when they are not. */
export class Presence {
  keepWatching = false;
  resting = false;
  seenAt: number;
  readonly #timer: Timer;

  constructor(
    private readonly clock: Clock,
    /** How long the device lets a person idle. Undefined for ever, or while a job stands in for them. */
    private readonly limitMs: () => number | undefined,
    private readonly changed: () => void,
  ) {
    this.seenAt = clock.now();
    this.#timer = new Timer(clock);
    this.#look();
  }

  seen(): void {
    this.seenAt = this.clock.now();
    if (this.resting) this.#look();
  }

  stop(): void {
    this.#timer.stop();
  }

  #look(): void {
    const away = this.clock.now() - this.seenAt > (this.limitMs() ?? Infinity);
    const resting = away && !this.keepWatching;
    this.#timer.start(5000, () => this.#look());
    if (resting === this.resting) return;
    this.resting = resting;
    this.changed();
  }
}
