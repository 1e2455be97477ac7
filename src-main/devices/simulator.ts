import { acceptValues } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import type { Clock } from '#shared/clock';
import type { Source, Undo } from '#shared/emitter';
import type { SimulatorControl, SimulatorInfo } from '#shared/model/connection';
import { badInput } from '#shared/problem';
import type { Link } from '../links/link';

export interface SimulatorOptions {
  clock: Clock;
  seed?: number;
  /** Starts at the prompt, with no login. */
  loggedIn?: boolean;
  /** Things happen by themselves: alarms come and go, nodes move. Off unless a demo or a test asks. */
  lively?: boolean;
  /** How many nodes, for a system that has them. */
  nodes?: number;
  /** How many entries its log starts with, for a device that keeps one. */
  logEntries?: number;
  /** For a modem: makes the repeater that its calls and messages reach. */
  remoteSite?(options: SimulatorOptions): Simulator;
  /** For such a repeater: the number that it takes commands from, and reports to. */
  operator?: string;
}

export interface Control extends SimulatorControl {
  /** Values are checked against `params` first. */
  run(values: Values): void;
}

export interface SimulatedSms {
  /** Absent for a simulator that has no number of its own. */
  from?: string;
  to: string;
  text: string;
}

/** A device in software. It writes its replies from the manual and never uses our decoders or catalogs. */
export interface Simulator {
  /** Plugs a cable in. Its state outlives the cable, as a real device's does. */
  attach(link: Link): Undo;
  controls: Control[];
  /** The text messages that it sends. They reach the other built-in simulators that are open. */
  smsSent?: Source<SimulatedSms>;
  /** It keeps those that are for its own number. */
  hearSms?(sms: SimulatedSms): void;
  /** Takes a data call, until either end closes the link. */
  answerCall?(link: Link): void;
  stop(): void;
}

export interface SimulatorSpec extends SimulatorInfo {
  create(options: SimulatorOptions): Simulator;
}

export function operate({ controls }: Pick<Simulator, 'controls'>, name: string, values: Values = {}): void {
  const control = controls.find((other) => other.name === name);
  if (!control) {
    const names = controls.map((other) => other.name).join(', ');
    throw badInput(`This simulator has no control "${name}".`, `Choose one of ${names}.`);
  }
  control.run(acceptValues(control.params, values));
}
