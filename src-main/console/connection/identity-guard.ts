import { Fault, type Problem, problemOf } from '#shared/problem';
import type { Wire } from '../../session/wire';

const OTHER_DEVICE: Problem = {
  kind: 'other-device',
  message: 'Another device is on the cable now, so Craftport has stopped sending.',
  next: 'Plug the first one back in, or go on with this one as a new visit.',
};

const UNCONFIRMED: Problem = {
  kind: 'unconfirmed-device',
  message: 'The device has not said who it is since the line was interrupted, so nothing else was sent.',
  next: 'Check the cable, then try again.',
};

/** A device that gives no identity this often has none to give. */
const FIRST_TRIES = 2;
const MOST_READINGS = 4;

/** After any break, nothing of ours is sent until the device has proved to be the same one. */
export class IdentityGuard {
  #known: string | undefined;
  #state: 'doubted' | 'confirmed' | 'stranger' = 'doubted';
  #tries = 0;

  constructor(
    private readonly identify: (wire: Wire) => Promise<string | null>,
    private readonly changed: () => void,
  ) {}

  get problem(): Problem | undefined {
    return this.#state === 'stranger' ? OTHER_DEVICE : undefined;
  }

  /** The link was reopened, the device restarted, or it fell silent: the cable may have been moved. */
  doubt(): void {
    this.#state = 'doubted';
  }

  async check(wire: Wire): Promise<void> {
    if (this.#state === 'doubted') await this.#ask(wire);
    if (this.problem) throw new Fault(this.problem);
  }

  async #ask(wire: Wire): Promise<void> {
    const identity = await this.#read(wire).catch((error: unknown) => {
      if (problemOf(error).kind === 'cancelled') throw error;
      return null;
    });
    if (identity === null) {
      if (this.#known !== undefined) throw new Fault(UNCONFIRMED);
      if (++this.#tries >= FIRST_TRIES) this.#state = 'confirmed';
      return;
    }
    this.#known ??= identity;
    this.#state = identity === this.#known ? 'confirmed' : 'stranger';
    this.changed();
  }

  /** Noise can turn one serial number into another, so a stranger has to say the same twice running. */
  async #read(wire: Wire): Promise<string | null> {
    let last: string | undefined;
    for (let count = 0; count < MOST_READINGS; count++) {
      const identity = await this.identify(wire);
      if (identity === null || identity === last || identity === (this.#known ?? identity)) return identity;
      last = identity;
    }
    return null;
  }
}
