import { z } from 'zod';
import type { Clock } from '#shared/clock';
import type { ConnectionStatus } from '#shared/model/connection';
import { badInput } from '#shared/problem';
import type { Device } from '../../devices/device';
import type { DeviceLibrary } from '../../devices/files/library';
import type { Simulator, SimulatorSpec } from '../../devices/simulator';
import { createCable } from '../../links/cable';
import type { Link } from '../../links/link';

/** What a simulated modem's calls and messages reach. */
const REMOTE_SITE = 'axell';

const count = (max: number) => z.coerce.number().int().min(0).max(max).optional();
const optionsSchema = z.strictObject({
  nodes: count(32),
  log: count(50_000),
  seed: count(2 ** 31),
  lively: z.stringbool().optional(),
  login: z.stringbool().optional(),
});

/** A built-in simulator, named as in `axell` or `axell?nodes=24&lively=no`. It outlives its cables. */
export class Demo {
  readonly device: Device;
  readonly simulator: Simulator;
  readonly #spec: SimulatorSpec;

  constructor(
    written: string,
    devices: DeviceLibrary,
    private readonly clock: Clock,
    usually: { lively: boolean; login: boolean },
  ) {
    const [name = '', query] = written.split('?', 2);
    const options = optionsSchema.safeParse(Object.fromEntries(new URLSearchParams(query))).data;
    if (!options) {
      throw badInput(
        `"${query}" are not options of a simulator.`,
        'Write them as nodes=8&log=500&seed=2&lively=no&login=yes.',
      );
    }
    const { nodes, log: logEntries, seed, lively = usually.lively, login = usually.login } = options;
    ({ device: this.device, spec: this.#spec } = devices.simulatorNamed(name));
    const remoteSite = devices.simulatorNamed(REMOTE_SITE).spec.create;
    this.simulator = this.#spec.create({ clock, nodes, logEntries, seed, lively, loggedIn: !login, remoteSite });
  }

  get info(): NonNullable<ConnectionStatus['simulator']> {
    const { create: _, ...info } = this.#spec;
    return {
      ...info,
      controls: this.simulator.controls.map(({ name, summary, params }) => ({ name, summary, params })),
    };
  }

  /** With no rate, bytes cross at once. */
  plugIn(baud: number | undefined): Link {
    const { near, far } = createCable(this.clock, { baud });
    far.closed.on(this.simulator.attach(far));
    return near;
  }
}
