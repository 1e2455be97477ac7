import type { Clock } from '#shared/clock';
import type { Random } from '#shared/random';

export interface Cell {
  id: number;
  earfcn: number;
  rsrpDbm: number;
  rsrqDb: number;
}

const CELLS = [
  { id: 214, earfcn: 6300, belowServingDb: 0 },
  { id: 87, earfcn: 6300, belowServingDb: 9 },
  { id: 301, earfcn: 1815, belowServingDb: 16 },
];
/** The carrier's whole power stands about this far above one reference signal. */
const RSSI_ABOVE_RSRP_DB = 22;

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

/** What the antenna hears. It fades with the clock, so it needs no timer. */
export class Radio {
  interferenceDb = 0;
  #rsrpDbm = -88;
  #swingDb: number;
  readonly #phase: number;

  constructor(
    private readonly clock: Clock,
    random: Random,
    private readonly lively: boolean,
  ) {
    this.#swingDb = lively ? 6 : 1.5;
    this.#phase = random() * 100 - clock.now() / 1000;
  }

  /** Outside a demo the level then stays put, so that a test can count on it. */
  setLevel(rsrpDbm: number): void {
    this.#rsrpDbm = rsrpDbm;
    this.#swingDb = this.lively ? 2 : 0;
  }

  get serving(): Cell {
    return this.cells[0] as Cell;
  }

  /** The serving cell, then its neighbours. */
  get cells(): Cell[] {
    const seconds = this.clock.now() / 1000 + this.#phase;
    return CELLS.map(({ id, earfcn, belowServingDb }) => {
      const fade = 0.7 * Math.sin(seconds / 9 + id) + 0.3 * Math.sin(seconds / 1.3 + id);
      const rsrpDbm = clamp(this.#rsrpDbm - belowServingDb + this.#swingDb * fade, -140, -44);
      return { id, earfcn, rsrpDbm, rsrqDb: clamp(-9 + (rsrpDbm + 88) / 4 - this.interferenceDb / 2, -20, -3) };
    });
  }

  get rssiDbm(): number {
    return this.serving.rsrpDbm + RSSI_ABOVE_RSRP_DB;
  }
}
