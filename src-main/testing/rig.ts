import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { checkApi } from '#shared/api/check';
import { connectionApi } from '#shared/api/connection';
import type { Method } from '#shared/api/contract';
import { bytesOf, textOf } from '#shared/bytes';
import type { Values } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import type { ConnectionStatus } from '#shared/model/connection';
import type { SiteCheck } from '#shared/model/finding';
import type { JobAnswer, JobResult, Question } from '#shared/model/job';
import type { SentLine } from '#shared/model/outcome';
import type { PanelName, Site } from '#shared/model/site';
import { Fault, fault } from '#shared/problem';
import type { Profile } from '#shared/profile';
import type { Connection } from '../console/connection/connection';
import type { LineRequest } from '../console/connection/requests';
import { type Console, createConsole } from '../console/console';
import { DeviceLibrary } from '../devices/files/library';
import { operate, type Simulator, type SimulatorOptions } from '../devices/simulator';
import { type Cable, type CableOptions, createCable } from '../links/cable';
import type { Link } from '../links/link';
import { ManualClock } from './manual-clock';

/** Whatever can sit at the far end of the cable. */
export type Peer = Pick<Simulator, 'attach'> & Partial<Simulator>;

export interface RigOptions extends Omit<SimulatorOptions, 'clock'> {
  /** Stands in for the named simulator, such as `scripted(...)`. */
  peer?: (clock: ManualClock) => Peer;
  /** With a `baud`, the cable is paced. */
  cable?: CableOptions;
  /** `device: undefined` detects it. */
  profile?: Partial<Profile>;
  /** False: nothing is polled or reopened, as on the command line. */
  watch?: boolean;
  /** To share a data folder with an earlier rig. */
  home?: string;
}

/** Undefined declines. Without one, whatever asks to be confirmed is. */
export type Answerer = (question: Question) => JobAnswer | undefined;

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'craftport-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** The whole console, a cable and a simulator, on a clock that moves only while the test waits. Logged in unless told. */
export async function rig(simulator: string, options: RigOptions = {}): Promise<Rig> {
  const made = new Rig(simulator, options);
  await made.call(connectionApi.ready, made.on);
  return made;
}

export class Rig {
  readonly clock = new ManualClock();
  readonly console: Console;
  readonly connection: Connection;
  /** The start of every input to `connectionApi`. */
  readonly on: { connection: string };
  /** Replace it to find another device on the cable after a reconnection. */
  peer: Peer;
  cable: Cable | undefined;
  /** All that the terminal has been given. */
  screen = '';
  /** All that has reached the device. */
  sent = '';
  #plugged = true;

  constructor(
    name: string,
    { peer, cable, profile, watch = true, home = scratchFolder(), ...options }: RigOptions = {},
  ) {
    const { clock } = this;
    const { device, spec } = new DeviceLibrary(home).simulatorNamed(name);
    this.peer = peer?.(clock) ?? spec.create({ clock, loggedIn: true, ...options });
    const target = 'tcp://rig.invalid:1';
    const openerOf = (asked: Profile) => (asked.target === target ? async () => this.#plugIn(cable) : undefined);
    this.console = createConsole({ clock, about: { version: '0.0.0', host: 'browser', home }, openerOf });
    this.console.jobs.attend();
    onTestFinished(() => clock.run(this.console.close()));
    const line = cable?.baud ? { baud: cable.baud } : undefined;
    this.connection = this.console.connections.open(
      { target, device: device.extension ?? device.name, line, ...profile },
      { watch, detect: false },
    );
    this.on = { connection: this.connection.id };
    this.connection.began.on(({ session }) =>
      session.screen.on(({ bytes }) => {
        this.screen += textOf(bytes);
      }),
    );
  }

  get site(): Site {
    return this.connection.panels.site;
  }

  get status(): ConnectionStatus {
    return this.connection.status;
  }

  /** As the Traffic view has them. */
  get exchanges(): Exchange[] {
    return this.connection.traffic.items.filter((entry) => entry.type === 'exchange');
  }

  /** Calls the API, and lets time pass until it answers. */
  call<Input, Output>(method: Method<Input, Output, unknown>, input: Input): Promise<Output> {
    return this.clock.run(this.console.api(method, input));
  }

  send(line: string, more: Omit<LineRequest, 'line'> = {}): Promise<SentLine> {
    return this.call(connectionApi.send, { ...this.on, line, confirmed: true, ...more });
  }

  /** Presses keys at the terminal, and lets `waitMs` pass. */
  async type(keys: string, waitMs = 0): Promise<void> {
    this.connection.type(bytesOf(keys));
    await this.clock.advance(waitMs);
  }

  survey(...panels: PanelName[]): Promise<Site> {
    return this.call(connectionApi.survey, { ...this.on, panels: panels.length > 0 ? panels : undefined });
  }

  /** Puts the person in these panels. */
  attend(panels: PanelName[], node?: string): Promise<void> {
    return this.call(connectionApi.attend, { ...this.on, panels, node });
  }

  async check(): Promise<SiteCheck> {
    return (await this.finish(await this.call(checkApi.start, this.on))).data as SiteCheck;
  }

  /** Runs one of the site's actions to its end. */
  async act(action: string, more: { subject?: string; values?: Values; answer?: Answerer } = {}): Promise<JobResult> {
    const { subject, values, answer } = more;
    return this.finish(await this.call(connectionApi.act, { ...this.on, action, subject, values }), answer);
  }

  /** Lets a job run to its end, and throws its problem. */
  async finish(id: string, answer: Answerer = ({ kind }) => kind === 'confirm' || undefined): Promise<JobResult> {
    const job = this.console.jobs.get(id);
    for (;;) {
      await this.clock.until(() => job.view.state.kind !== 'running');
      const { state } = job.view;
      if (state.kind === 'done') return state.result;
      if (state.kind === 'failed') throw new Fault(state.problem);
      const given = state.kind === 'asking' ? answer(state.question) : undefined;
      if (given === undefined) job.cancel();
      else job.answer(given);
    }
  }

  /** Uses one of the simulator's controls. */
  control(name: string, values?: Values): void {
    operate({ controls: this.peer.controls ?? [] }, name, values);
  }

  /** Pulls the adapter. The port is missing until `plug`. */
  unplug(): void {
    this.#plugged = false;
    this.cable?.unplug();
  }

  plug(): void {
    this.#plugged = true;
  }

  #plugIn(options: CableOptions | undefined): Link {
    if (!this.#plugged) throw fault('port-missing', 'The adapter is not plugged in.', 'Plug it in.');
    this.cable = createCable(this.clock, options);
    const { near, far } = this.cable;
    far.closed.on(this.peer.attach(far));
    far.received.on((bytes) => {
      this.sent += textOf(bytes);
    });
    return near;
  }
}

/** A peer that answers each line with fixed bytes, and echoes nothing. The empty line is the key `''`. */
export function scripted(replies: Record<string, string> | ((line: string) => string | undefined)): () => Peer {
  return () => ({
    attach(link) {
      let pending = '';
      return link.received.on((bytes) => {
        const lines = (pending + textOf(bytes)).split('\r');
        pending = lines.pop() ?? '';
        for (const line of lines)
          link.write(bytesOf((typeof replies === 'function' ? replies(line) : replies[line]) ?? ''));
      });
    },
  });
}
