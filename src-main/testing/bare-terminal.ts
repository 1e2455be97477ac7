import { bytesOf, textOf } from '#shared/bytes';
import type { Values } from '#shared/catalog/types';
import { operate, type Simulator, type SimulatorSpec } from '../devices/simulator';
import { createCable } from '../links/cable';
import type { Link } from '../links/link';
import { ManualClock } from './manual-clock';

/** A simulator with nothing but a cable on it: no engine stands between a test and its bytes. */
export class BareTerminal {
  readonly clock = new ManualClock();
  readonly simulator: Simulator;
  readonly #link: Link;
  #screen = '';

  constructor(spec: Pick<SimulatorSpec, 'create'>) {
    const { near, far } = createCable(this.clock);
    this.simulator = spec.create({ clock: this.clock });
    this.simulator.attach(far);
    this.#link = near;
    near.received.on((bytes) => {
      this.#screen += textOf(bytes);
    });
  }

  /** Presses keys, and returns all that has come by `waitMs` later. */
  async type(keys: string, waitMs = 0): Promise<string> {
    this.#link.write(bytesOf(keys));
    await this.clock.advance(waitMs);
    const screen = this.#screen;
    this.#screen = '';
    return screen;
  }

  /** Sends a line, and returns the lines that came without its echo. */
  async ask(line: string, waitMs = 0): Promise<string[]> {
    return linesOf(await this.type(`${line}\r`, waitMs)).filter((answer) => answer !== line);
  }

  async wait(ms: number): Promise<string[]> {
    return linesOf(await this.type('', ms));
  }

  control(name: string, values: Values = {}): void {
    operate(this.simulator, name, values);
  }
}

function linesOf(screen: string): string[] {
  return screen.split(/[\r\n]+/).filter(Boolean);
}
