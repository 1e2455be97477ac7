import { bytesOf, textOf } from '#shared/bytes';
import type { Values } from '#shared/catalog/types';
import { createCable } from '../../../links/cable';
import { ManualClock } from '../../../testing/manual-clock';
import type { Simulator, SimulatorOptions } from '../../simulator';
import { axellSimulators } from '.';

/** A bare terminal on a simulator, for tests that read like the wire. */
export class TestBench {
  readonly clock = new ManualClock();
  readonly simulator: Simulator;
  readonly #cable = createCable(this.clock);
  #screen = '';

  constructor(name = 'axell', options: Partial<SimulatorOptions> = {}) {
    const spec = axellSimulators.find((one) => one.name === name);
    if (!spec) throw new Error(`There is no simulator ${name}.`);
    this.simulator = spec.create({ clock: this.clock, loggedIn: true, ...options });
    this.simulator.attach(this.#cable.far);
    this.#cable.near.received.on((bytes) => {
      this.#screen += textOf(bytes);
    });
  }

  /** All that arrives while `ms` pass. */
  async wait(ms: number): Promise<string> {
    await this.clock.advance(ms);
    const screen = this.#screen;
    this.#screen = '';
    return screen;
  }

  type(keys: string, waitMs = 0): Promise<string> {
    this.#cable.near.write(bytesOf(keys));
    return this.wait(waitMs);
  }

  /** The reply, without its echo and the prompt after it. */
  async ask(line: string, waitMs = 0): Promise<string> {
    return (await this.type(`${line}\r`, waitMs)).split('\r\n').slice(1, -1).join('\n');
  }

  /** Each line must be taken in silence. */
  async set(...lines: string[]): Promise<void> {
    for (const line of lines) {
      const reply = await this.ask(line);
      if (reply) throw new Error(`${line}: ${reply}`);
    }
  }

  control(name: string, values: Values = {}): void {
    const control = this.simulator.controls.find((one) => one.name === name);
    if (!control) throw new Error(`There is no control ${name}.`);
    control.run(values);
  }
}
